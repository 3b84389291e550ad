// Lays the bed's and the friction's layers on the lattice inside the cells.
import type { Field, Layer } from '../case/values.ts'
import { seriesFromPairs, valueAt } from '../base/series.ts'
import { elementCount, latticePoints, latticeSize, type LatticePoints } from '../mesh/lattice.ts'
import type { Mesh } from '../mesh/mesh.ts'
import type { BuildContext } from './context.ts'
import { crestProbes, raiseCrests } from './crests.ts'
import type { Domain } from './domain.ts'
import { isSurvey, layersOf, surveyData, surveySamples } from './fields.ts'
import type { Quantity } from './inputs.ts'
import { BESIDE, sampleData, SPARSE, type Samples } from './sampling.ts'
import { nodesInShape } from './shapes.ts'
import { frictionIn, terrainIn, type Subgrid } from './subgrid.ts'

/** Each fits the medians of a triangle, or is cut further by the lattice of 6 that the tables use. */
const DIVISIONS = [24, 12, 6, 3, 2]
/** Points that are cheap for any terrain, and the most that a fine survey is given. */
const CHEAP_POINTS = 4e4
const MOST_POINTS = 5e6

/** Points that take values as a mesh's nodes do. */
const asNodes = (mesh: Mesh, x: Float64Array, y: Float64Array): Mesh =>
  mesh.kind === 'channel' ? { ...mesh, x, y } : { ...mesh, x, y, triangles: new Uint32Array() }

/** `bed` and `roughness` are the nodes' values, the second in the case's own law. */
export function buildSubgrid(
  context: BuildContext,
  domain: Domain,
  nodeBed: Float64Array,
  roughness?: Float64Array,
): Promise<Subgrid> {
  const { draft } = context
  const bed = { field: draft.bed ?? [], nodeValues: nodeBed }
  const [law, field] = (Object.entries(draft.friction ?? {})[0] ?? []) as [string, Field]
  const friction = roughness && { field, nodeValues: roughness }
  return context.remember(['subgrid', draft.mesh, draft.bed, draft.friction], async () => {
    const { mesh } = domain
    const ofBed = await detailOf(context, mesh, bed.field, 'bed')
    const ofFriction = friction && (await detailOf(context, mesh, friction.field, 'friction'))
    if (!ofBed && !ofFriction) return { divisions: 1, relief: null, friction: null }
    const divisions = divisionsFor(mesh, Math.min(ofBed ?? Infinity, ofFriction ?? Infinity))
    const lattice = latticePoints(mesh, divisions)
    const spread = (values: Float64Array): Float32Array => {
      const { pointAt } = lattice
      const spread = new Float32Array(pointAt.length)
      for (let place = 0; place < pointAt.length; place++) spread[place] = values[pointAt[place]]
      return spread
    }
    const subgrid: Subgrid = { divisions, relief: null, friction: null }
    if (ofBed) {
      const between = (nodes: ArrayLike<number>): Float64Array =>
        onLattice(mesh, divisions, lattice, terrainIn.bind(null, { mesh, bed: nodes }))
      const linear = between(bed.nodeValues)
      const probes = await crestProbes(context, mesh, bed.field, divisions, lattice, ofBed, MOST_POINTS)
      const extend = (
        values: Float64Array,
        more: Float64Array = probes.nearEnd.map((end) => values[end]),
      ): Float64Array => {
        const all = new Float64Array(values.length + more.length)
        all.set(values)
        all.set(more, values.length)
        return all
      }
      const points = asNodes(mesh, extend(lattice.x, probes.x), extend(lattice.y, probes.y))
      const under = domain.bed ? extend(between(domain.bed)) : new Float64Array(points.x.length)
      const terrain = await lay(
        context,
        domain,
        points,
        bed.field,
        'bed',
        under,
        extend(linear),
        lattice,
        divisions,
      )
      raiseCrests(terrain, lattice.x.length, probes)
      for (let point = 0; point < linear.length; point++) terrain[point] -= linear[point]
      subgrid.relief = spread(terrain)
    }
    if (ofFriction) {
      const nearest = onLattice(
        mesh,
        divisions,
        lattice,
        frictionIn.bind(null, { mesh }, friction.nodeValues),
      )
      const points = asNodes(mesh, lattice.x, lattice.y)
      const values = await lay(
        context,
        domain,
        points,
        friction.field,
        'friction',
        nearest.slice(),
        nearest,
        lattice,
        divisions,
      )
      // A value that the nodes would have been refused for marks a gap in the data.
      const sound = values.map((value, point) => (value > 0 ? value : nearest[point]))
      subgrid.friction = spread(law === 'strickler' ? sound.map((value) => 1 / value) : sound)
    }
    return subgrid
  })
}

/** The spacing of a field's finest survey, Infinity for shapes and profiles alone, and null if its nodes say all. */
async function detailOf(
  context: BuildContext,
  mesh: Mesh,
  field: Field,
  quantity: Quantity,
): Promise<number | null> {
  let detail: number | null = null
  for (const layer of layersOf(field)) {
    if (typeof layer === 'number' || 'material' in layer) continue
    const spacing = isSurvey(layer) ? (await surveySamples(context, mesh, layer, quantity)).spacing : Infinity
    if (spacing > 0) detail = Math.min(detail ?? Infinity, spacing)
  }
  return detail
}

function divisionsFor(mesh: Mesh, spacing: number): number {
  const elements = elementCount(mesh)
  const points = (n: number): number => elements * (mesh.kind === 'channel' ? n : (n * n) / 2)
  const side = mesh.kind === 'channel' ? (mesh.faces[elements] - mesh.faces[0]) / elements : meanSide(mesh)
  const isWorthIt = (n: number): boolean => n <= 6 || points(n) <= CHEAP_POINTS || side / spacing > n / 2
  return DIVISIONS.find((n) => points(n) <= MOST_POINTS && isWorthIt(n)) ?? 2
}

const meanSide = (mesh: Mesh): number =>
  Math.sqrt(mesh.area.reduce((sum, area) => sum + area, 0) / elementCount(mesh) / 0.433)

function onLattice(
  mesh: Mesh,
  n: number,
  { x, pointAt }: LatticePoints,
  valueIn: (element: number, s: number, t: number) => number,
): Float64Array {
  const values = new Float64Array(x.length)
  const rows = mesh.kind === 'channel' ? 0 : n
  for (let element = 0, place = 0; place < pointAt.length; element++)
    for (let j = 0; j <= rows; j++)
      for (let i = 0; i + j <= n; i++) values[pointAt[place++]] = valueIn(element, i / n, j / n)
  return values
}

/** As `buildField`, whose checks the layers have passed. A gap in them takes `fallback`, from the nodes. */
async function lay(
  context: BuildContext,
  { mesh, materials }: Domain,
  points: Mesh,
  field: Field,
  quantity: Quantity,
  values: Float64Array,
  fallback: Float64Array,
  lattice: LatticePoints,
  divisions: number,
): Promise<Float64Array> {
  const layers = layersOf(field)
  if (layers.length > 0 && isSurvey(layers[0])) values.fill(NaN)
  let surveyed = false
  const laySurvey = ({ values: found, support }: Samples): void => {
    for (let point = 0; point < found.length; point++) {
      const yields = support[point] === BESIDE || (support[point] === SPARSE && surveyed)
      if (Number.isFinite(found[point]) && !(yields && Number.isFinite(values[point])))
        values[point] = found[point]
    }
    surveyed = true
  }
  const layMaterial = (layer: Extract<Layer, { material: unknown }>): void => {
    const inside = new Uint8Array(mesh.x.length)
    for (const node of materials.find(({ name }) => name === String(layer.material))!.nodes) inside[node] = 1
    const covered = onLattice(mesh, divisions, lattice, frictionIn.bind(null, { mesh }, inside))
    covered.forEach((isIn, point) => isIn && (values[point] = layer.value))
  }
  for (const layer of layers) {
    if (typeof layer === 'number') values.fill(layer)
    else if (isSurvey(layer))
      laySurvey(await sampleData(await surveyData(context, layer, quantity), points, false))
    else if ('material' in layer) layMaterial(layer)
    else if ('profile' in layer) {
      const profile = seriesFromPairs(layer.profile)
      for (let point = 0; point < values.length; point++) values[point] = valueAt(profile, points.x[point])
    } else
      for (const point of await nodesInShape(context, points, layer.in))
        values[point] = 'value' in layer ? layer.value : values[point] + layer.add
  }
  for (let point = 0; point < values.length; point++)
    if (!(Math.abs(values[point]) < NO_VALUE)) values[point] = fallback[point]
  return values
}

/** The usual marks for missing data lie beyond this. */
const NO_VALUE = 9000

export const isSoundSubgrid = (mesh: Mesh, { divisions, relief, friction }: Subgrid): boolean =>
  [1, ...DIVISIONS].includes(divisions) &&
  [relief, friction].every(
    (values) =>
      values === null ||
      (values instanceof Float32Array && values.length === elementCount(mesh) * latticeSize(mesh, divisions)),
  )
