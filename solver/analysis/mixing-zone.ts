// Mixing zones, measured on the map of peak concentration, which comes from the solver's own steps.
import type { MixingZoneLimits } from '../case/schema.ts'
import { WET_DEPTH } from '../limits.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { Model, Source } from '../model/model.ts'
import type { ScenarioResults } from '../run/results.ts'
import type { LimitCheck, MixingZone } from './answer-types.ts'
import { effluentConcentration, regulatedReleases } from './loads.ts'
import { neighboursIn } from './paths.ts'
import { extendToShore, signedDepth } from './shoreline.ts'
import { nearestFrame, valueRange } from './variables.ts'
import { channelZone, type Origin, riverZone, type ZoneShape } from './zone-shape.ts'

export const MEASURES: Record<
  LimitCheck['measure'],
  { name: string; unit: string; key: keyof MixingZoneLimits }
> = {
  length: { name: 'Length', unit: 'm', key: 'maxLength' },
  width: { name: 'Greatest width', unit: 'm', key: 'maxWidth' },
  widthShare: { name: "Share of the river's width", unit: '', key: 'maxWidthShare' },
  area: { name: 'Area', unit: 'm²', key: 'maxArea' },
}

/** A zone must span this many cells for its size to mean anything. */
const LEAST_CELLS = 2

/** Particles start at the source's very point, and may be this many cells away when they are first counted. */
const FIRST_FLIGHT = 4

function originOf({ mesh, transport }: Model, { at, stencil }: Source): Origin {
  const nodes = new Set(stencil.nodes)
  if (transport.method === 'particles') {
    const beside = neighboursIn(mesh)
    for (let ring = 0; ring < FIRST_FLIGHT; ring++)
      for (const node of [...nodes].flatMap(beside)) nodes.add(node)
  }
  return { at, nodes: [...nodes] }
}

function shapeOf(
  results: ScenarioResults,
  source: Source,
  origin: Origin,
  peak: Float64Array,
  background: number,
  threshold: number,
): ZoneShape {
  const { model, maxima, times } = results
  const { mesh, bed } = model
  if (mesh.kind === 'channel') return channelZone(mesh, origin, peak, background, threshold)
  const { u, v } = results.flow(
    Math.max(times.length > 1 ? 1 : 0, nearestFrame(times, Math.min(source.end, model.duration))),
  )
  const depth = signedDepth(mesh, bed, maxima.depth)
  const concentration = extendToShore(mesh, peak, maxima.depth)
  const field = { mesh, locator: meshLocator(mesh), depth, concentration, background, u, v }
  return riverZone(field, origin, threshold)
}

const boundaryNodes = ({ boundaries, mesh }: Model): number[] =>
  boundaries.flatMap(({ on }) => (on === 'west' ? [0] : on === 'east' ? [mesh.x.length - 1] : [...on]))

/** More than 1% of the zone first passed the threshold in the last twentieth of the run. */
function isGrowing({ model, maxima }: ScenarioResults, substance: number, shape: ZoneShape): boolean {
  const { arrival } = maxima.substances[substance]
  const late = model.mesh.area.reduce(
    (sum, area, node) => (shape.has(node) && arrival[node] > 0.95 * model.duration ? sum + area : sum),
    0,
  )
  return late > 0.01 * shape.area
}

function cellSizeIn({ mesh }: Model, source: Source, shape: ZoneShape): number {
  const areas = mesh.area.filter((_, node) =>
    shape.area ? shape.has(node) : source.stencil.nodes.includes(node),
  )
  const mean = areas.reduce((sum, area) => sum + area, 0) / areas.length
  return mesh.kind === 'channel' ? mean / mesh.width : Math.sqrt(mean)
}

/** `substance` must have a threshold. */
export function mixingZone(
  results: ScenarioResults,
  source: Source,
  substance: number,
  limits: Partial<MixingZoneLimits> = {},
): MixingZone {
  const { model, maxima } = results
  const threshold = model.substances[substance].threshold!
  const peak = maxima.substances[substance].peak.map((value, i) => (maxima.depth[i] > WET_DEPTH ? value : 0))
  const background = valueRange(peak, maxima.depth)?.min ?? 0
  const origin = originOf(model, source)
  const shape = shapeOf(results, source, origin, peak, background, threshold)
  const { length, width, widthShare, area, axis, outline, decline } = shape
  const leavesModel = boundaryNodes(model).some(shape.has)
  const stillGrowing = isGrowing(results, substance, shape)
  const effluent = effluentConcentration(model, source, substance)
  const cellSize = cellSizeIn(model, source, shape)
  const unresolved = area
    ? (model.mesh.kind === 'channel' ? length : width) < LEAST_CELLS * cellSize
    : model.mesh.kind === 'triangles' && (effluent ?? Infinity) > threshold
  const reference = effluent ?? origin.nodes.reduce((most, node) => Math.max(most, peak[node]), 0)
  const diluted = decline.filter(([, highest]) => highest > background && reference > background)
  const checks = (Object.keys(MEASURES) as LimitCheck['measure'][]).flatMap((measure) => {
    const limit = limits[MEASURES[measure].key]
    if (typeof limit !== 'number') return []
    const value = shape[measure]
    return [
      { measure, value, limit, holds: value > limit ? false : leavesModel || stillGrowing ? null : true },
    ]
  })
  return {
    source: source.name,
    substance: model.substances[substance].name,
    threshold,
    ...{
      length,
      width,
      widthShare,
      area,
      leavesModel,
      stillGrowing,
      cellSize,
      unresolved,
      axis,
      outline,
      checks,
    },
    dilution: {
      distance: Float64Array.from(diluted, ([distance]) => distance),
      concentration: Float64Array.from(diluted, ([, highest]) => highest),
      factor: Float64Array.from(diluted, ([, highest]) => (reference - background) / (highest - background)),
      reference,
      referenceKind: effluent === null ? 'source' : 'effluent',
      background,
    },
  }
}

/** One for each source and each substance with a threshold that it releases, checked against the model's limits. */
export function mixingZones(results: ScenarioResults): MixingZone[] {
  const { model } = results
  return regulatedReleases(model).flatMap(({ source, substance }) => {
    const limits = model.mixingZones.filter(
      (zone) => zone.source === source.name && zone.substance === model.substances[substance].name,
    )
    return (limits.length ? limits : [{}]).map((limit) => mixingZone(results, source, substance, limit))
  })
}
