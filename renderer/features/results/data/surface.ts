// A map's values on the terrain within the cells, as it is drawn.
import { Detail, detailDivisions, type DetailedWater, type MapVariable } from '../../../../solver/index.ts'
import type { Surface } from '../../../map/scene.ts'
import { isRefined, loadFineSurface } from './fine-surface.ts'
import { nodeValues } from './frames.ts'
import type { Run } from './run.ts'

/** More would slow the playing of frames. */
const MOST_NODES = 150_000

interface Laid {
  run: Run
  detail: Detail
  bed: Float32Array
  /** By the cells' depths, so that a steady flow is laid out once. */
  waters: WeakMap<Float32Array, DetailedWater & { drawn: Float32Array }>
}

let last: Laid | undefined

function hasSameGround(a: Run, b: Run): boolean {
  const [ours, theirs] = [a, b].map(({ model }) => model.subgrid?.relief)
  if (a.model.mesh !== b.model.mesh || a.bed !== b.bed || ours?.length !== theirs?.length) return false
  return ours === theirs || ours!.every((height, i) => height === theirs![i])
}

/** An unchanged terrain keeps its identity from run to run, so that it is not sent to the graphics card again. */
function laidOut(run: Run): Laid {
  if (last && hasSameGround(last.run, run)) return (last = { ...last, run })
  const detail = new Detail(run.model, detailDivisions(run.model, 1, MOST_NODES))
  return (last = { run, detail, bed: new Float32Array(detail.bed), waters: new WeakMap() })
}

/** `own` says that the values are the variable's own, and no difference. Undefined where the cells show all there is. */
export async function loadSurface(
  run: Run,
  variable: MapVariable,
  values: Float32Array,
  own: boolean,
): Promise<Surface | undefined> {
  if (own && 'substance' in variable && isRefined(run)) return loadFineSurface(run, variable)
  if (run.model.mesh.kind === 'channel' || !run.model.subgrid) return undefined
  const { detail, bed, waters } = laidOut(run)
  const { mesh } = detail
  if (variable.kind === 'bed')
    return { mesh, bed, values: own ? bed : new Float32Array(detail.carry(values)) }
  const wanted: MapVariable[] =
    'frame' in variable
      ? (['depth', 'level'] as const).map((kind) => ({ kind, frame: variable.frame }))
      : [{ kind: 'maxDepth' }, { kind: 'maxLevel' }]
  const [depth, level] = await Promise.all(wanted.map((each) => nodeValues(run, each)))
  const known = waters.get(depth)
  const found = known ?? detail.water(depth, level)
  const water = known ?? { ...found, drawn: new Float32Array(found.depth) }
  if (run.model.flow.steady) waters.set(depth, water)
  const isDepth = own && variable.kind === wanted[0].kind
  return {
    mesh,
    bed,
    depth: water.drawn,
    values: isDepth ? water.drawn : new Float32Array(detail.carry(values, water.weights)),
  }
}
