// Where to refine and how far, from a first run on the mesh's own cells.
import { RunError, type Problem } from '../../base/errors.ts'
import { LIMITS, WET_DEPTH } from '../../base/limits.ts'
import { interpolate } from '../../mesh/locate.ts'
import type { TriangleMesh } from '../../mesh/mesh.ts'
import { lineLength } from '../../model/diffuser.ts'
import type { Model, Substance } from '../../model/model.ts'
import type { Refinement } from '../../model/refined.ts'
import type { FlowMaxima, Sharpness, SubstanceResult } from '../../record/results.ts'

const PARTS = [1, 2, 4, 8]
/** "auto" wants a cloud, and the depth under it, to change by its own size over no fewer cells than this, */
const ENOUGH_CELLS = 7
/** and the mesh to mix it by no more than this share of the dispersion. */
const MOST_MIXING = 0.5
/** No cells are fine enough for a point without dispersion. */
const PARTS_FOR_A_POINT = 4
/** It stops short of that at this many steps of a cell for a substance, or this many cells. */
export const AUTO_LIMITS = { cellSteps: 1.5e8, cells: 400_000 }
/** Refining a window of an unsteady flow costs as much as this many steps. */
const STEPS_IN_A_WINDOW = 15
/** A substance has gone where it reached this share of its mean peak, or of its threshold if that is less. */
const TRACE = 0.01
/** Rings of triangles round that, since the fine cloud is not quite the coarse one. */
const MARGIN = 2

export interface Choice extends Refinement {
  /** What "auto" would have taken without its limits. */
  wanted: number
}

/** "auto" leaves the papers' schemes as they are. */
export function mayRefine({ mesh, flow, transport, substances }: Model): boolean {
  if (mesh.kind === 'channel' || substances.length === 0 || transport.method === 'every-step') return false
  if (transport.refine !== 'auto') return transport.refine > 1
  return transport.order === 2 && flow.cfl === null && flow.scheme === 'kinetic'
}

/** The model of the first run. Finite volumes show where particles will go, in a fraction of their time. */
export const scoutOf = (model: Model): Model =>
  model.transport.method === 'particles'
    ? { ...model, transport: { ...model.transport, method: 'two-step' } }
    : model

export function chooseRefinement(
  model: Model,
  flow: { maxima: Pick<FlowMaxima, 'depth'>; windowCount: number },
  carried: SubstanceResult[],
): Choice {
  const mesh = model.mesh as TriangleMesh
  const { refine } = model.transport
  const reached = new Uint8Array(mesh.x.length)
  const cellsWith = (triangles: Uint8Array, parts: number): number =>
    mesh.x.length + (triangles.reduce((sum, flag) => sum + flag, 0) * (parts * parts - 1)) / 2
  let [parts, wanted] = refine === 'auto' ? [1, 1] : [refine, refine]
  carried.forEach((result, s) => {
    const own = reachedBy(mesh, flow.maxima.depth, model.substances[s], result)
    if (refine === 'auto') {
      const sharpness = result.sharpness!
      const needed = partsNeeded(model, s, sharpness)
      const triangles = trianglesRound(mesh, own)
      const windows = model.flow.steady ? 0 : flow.windowCount
      const isAffordable = (n: number): boolean =>
        n ** 3 * (sharpness.flowSteps + n * sharpness.mixingSteps) +
          STEPS_IN_A_WINDOW * windows * cellsWith(triangles, n) <=
        AUTO_LIMITS.cellSteps
      const affordable = PARTS.findLast((n) => n <= needed && isAffordable(n)) ?? 1
      wanted = Math.max(wanted, needed)
      parts = Math.max(parts, affordable)
      if (affordable === 1) return
    }
    own.forEach((flag, node) => (reached[node] |= flag))
  })
  const triangles = trianglesRound(mesh, reached)
  if (refine === 'auto') while (parts > 1 && cellsWith(triangles, parts) > AUTO_LIMITS.cells) parts /= 2
  else if (cellsWith(triangles, parts) > LIMITS.nodes)
    throw new RunError({
      place: 'transport.refine',
      cause: `Cutting each side into ${parts} would give the transport over ${LIMITS.nodes / 1e6} million cells.`,
      remedy: 'Choose a smaller number, or "auto".',
    })
  return { parts, wanted, triangles }
}

/** Particles are not mixed by the mesh, and need only the speed that goes with the depth. */
function partsNeeded(model: Model, substance: number, { cloudCells, depthCells, mixing }: Sharpness): number {
  const ofCloud =
    model.transport.method === 'particles'
      ? 0
      : Math.max(ENOUGH_CELLS / cloudCells, mixing / MOST_MIXING, partsForSources(model, substance))
  return PARTS.find((n) => n >= Math.max(ofCloud, ENOUGH_CELLS / depthCells)) ?? PARTS.at(-1)!
}

/** Without dispersion a plume stays as narrow as its source, however wide the first run has made it. */
function partsForSources({ mesh, sources, transport }: Model, substance: number): number {
  if (transport.dispersion !== 0) return 0
  const own = sources.filter((source) =>
    source.kind === 'mass'
      ? source.mass[substance] > 0
      : source.concentration[substance].values.some(Boolean),
  )
  const parts = own.map(({ stencil, radius, line }) => {
    const side = Math.sqrt(interpolate(stencil, mesh.area))
    return (ENOUGH_CELLS * side) / (line ? lineLength(line) / 2 : radius)
  })
  return Math.min(PARTS_FOR_A_POINT, Math.max(0, ...parts))
}

/** A setting that cannot be followed. */
export function unrefinable({ mesh, transport }: Model): Problem[] {
  const isChannel = mesh.kind === 'channel'
  if (!(Number(transport.refine) > 1 && (isChannel || transport.method === 'every-step'))) return []
  return [
    {
      place: 'transport.refine',
      cause: `${isChannel ? 'A 1D channel' : 'Transport at every flow step'} is not refined, so the mesh's own cells were used.`,
      remedy: isChannel ? 'Give the channel more cells.' : 'Use the method "two-step".',
    },
  ]
}

/** A flag for each node. An even background is nowhere, unless something lowers it: peaks do not show where. */
function reachedBy(
  { area }: TriangleMesh,
  depth: Float64Array,
  { initial, threshold }: Substance,
  { min, maxima: { peak } }: SubstanceResult,
): Uint8Array {
  const background = initial.every((value) => value === initial[0] && value <= min) ? initial[0] : 0
  let [mass, volume] = [0, 0]
  peak.forEach((value, node) => {
    if (!(value > background && depth[node] > WET_DEPTH)) return
    mass += area[node] * depth[node] * (value - background)
    volume += area[node] * depth[node]
  })
  const margin = threshold !== null && threshold > background ? threshold - background : Infinity
  const least = background + TRACE * Math.min(mass / (volume || 1), margin)
  return Uint8Array.from(peak, (value) => Number(value > least))
}

function trianglesRound({ triangles }: TriangleMesh, nodes: Uint8Array): Uint8Array {
  const flags = new Uint8Array(triangles.length / 3)
  const near = nodes.slice()
  for (let ring = 0; ring < MARGIN; ring++) {
    for (let t = 0; t < flags.length; t++)
      flags[t] = near[triangles[3 * t]] | near[triangles[3 * t + 1]] | near[triangles[3 * t + 2]]
    for (let k = 0; k < triangles.length; k++) near[triangles[k]] |= flags[Math.floor(k / 3)]
  }
  return flags
}
