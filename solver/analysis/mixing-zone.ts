// Mixing zones, measured on the map of peak concentration, which comes from the solver's own steps.
import type { MixingZoneLimits } from '../case/schema.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { Model, Source } from '../model/model.ts'
import type { ScenarioResults } from '../record/results.ts'
import type { LimitCheck, MixingZone } from './answer-types.ts'
import { greatestSize, type ZoneSize } from './hidden-zone.ts'
import { effluentConcentration, hasOtherLoads, regulatedReleases } from './loads.ts'
import { neighboursIn } from './paths.ts'
import { extendToShore, signedDepth } from './shoreline.ts'
import { nearestFrame, valueRange } from '../presentation/variables.ts'
import { channelSurveyor, type Origin, riverSurveyor, type Surveyor } from './zone-shape.ts'
import { type Beside, boundaryNodes, entryNodes, joinedTo, otherEntries } from './zone-water.ts'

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

/** Patches that add less than this share to a zone of particles are taken for noise. */
const SPECKS = 0.1

const UNBOUNDED: ZoneSize = { length: Infinity, width: Infinity, widthShare: Infinity, area: Infinity }

function surveyorOf(
  results: ScenarioResults,
  source: Source,
  origin: Origin,
  peak: Float64Array,
  background: number,
  threshold: number,
  beside: Beside,
): Surveyor {
  const { model, maxima, times } = results
  const { mesh, bed } = model
  if (mesh.kind === 'channel') return channelSurveyor(mesh, origin, peak, background, threshold)
  const { u, v } = results.flow(
    Math.max(times.length > 1 ? 1 : 0, nearestFrame(times, Math.min(source.end, model.duration))),
  )
  const depth = signedDepth(mesh, bed, maxima.depth)
  const concentration = extendToShore(mesh, peak, maxima.depth)
  const field = { mesh, locator: meshLocator(mesh), depth, concentration, background, u, v }
  return riverSurveyor(field, origin, threshold, beside)
}

const areaOf = ({ mesh }: Model, nodes: number[]): number =>
  nodes.reduce((sum, node) => sum + mesh.area[node], 0)

/** More than 1% of the zone first passed the threshold in the last twentieth of the run. */
function isGrowing(
  { model, maxima }: ScenarioResults,
  substance: number,
  zone: number[],
  area: number,
): boolean {
  const { arrival } = maxima.substances[substance]
  const late = zone.filter((node) => arrival[node] > 0.95 * model.duration)
  return areaOf(model, late) > 0.01 * area
}

function cellSizeIn(model: Model, nodes: number[]): number {
  const mean = areaOf(model, nodes) / nodes.length
  return model.mesh.kind === 'channel' ? mean / model.mesh.width : Math.sqrt(mean)
}

/**
 * The nodes of the zone, and the `doubtful` ones: over the threshold, but joined to nothing that brings the substance.
 * Those can only be a lone source's own, unless they are the noise of particles.
 */
function zoneNodes(
  { model, maxima }: ScenarioResults,
  source: Source,
  substance: number,
  entries: number[],
  isOver: (node: number) => boolean,
  beside: Beside,
): { zone: number[]; doubtful: number[] } {
  const joined = joinedTo(entries, isOver, beside)
  const others = joinedTo(otherEntries(model, source, substance, maxima.depth, beside), isOver, beside)
  const apart = [...model.bed.keys()].filter((node) => isOver(node) && !joined.has(node) && !others.has(node))
  const areSpecks = isNoisy(model) && areaOf(model, apart) < SPECKS * areaOf(model, [...joined])
  const areOwn = !hasOtherLoads(model, source, substance) && !areSpecks
  return areOwn ? { zone: [...joined, ...apart], doubtful: [] } : { zone: [...joined], doubtful: apart }
}

const isNoisy = ({ mesh, transport }: Model): boolean =>
  transport.method === 'particles' && (mesh.kind === 'triangles' || transport.dispersion !== 0)

/** `substance` must have a threshold. */
export function mixingZone(
  results: ScenarioResults,
  source: Source,
  substance: number,
  limits: Partial<MixingZoneLimits> = {},
): MixingZone {
  const { model, maxima } = results
  const isChannel = model.mesh.kind === 'channel'
  const threshold = model.substances[substance].threshold!
  const peak = maxima.substances[substance].peak.map((value, i) => (maxima.depth[i] > WET_DEPTH ? value : 0))
  const background = valueRange(peak, maxima.depth)?.min ?? 0
  const beside = neighboursIn(model.mesh)
  const entries = entryNodes(model, source, maxima.depth, beside)
  const top = entries.reduce((most, node) => Math.max(most, peak[node]), 0)
  const { zone, doubtful } = zoneNodes(
    results,
    source,
    substance,
    entries,
    (i) => peak[i] > threshold,
    beside,
  )
  const origin = { at: source.at, nodes: entries }
  const { shapeOf, decline, riverWidth } = surveyorOf(
    results,
    source,
    origin,
    peak,
    background,
    threshold,
    beside,
  )
  const shape = shapeOf(new Set(zone))
  const reachesBoundary = (nodes: number[]): boolean => {
    const open = new Set(model.boundaries.flatMap((boundary) => boundaryNodes(model, boundary)))
    return nodes.some((node) => open.has(node))
  }
  const leavesModel = reachesBoundary(zone)
  const stillGrowing = isGrowing(results, substance, zone, shape.area)
  const effluent = effluentConcentration(model, source, substance)
  const cellSize = cellSizeIn(model, zone.length ? zone : [...source.stencil.nodes])
  const missesWater = zone.length === 0 && !(top > 0)
  const unresolved = zone.length
    ? (isChannel ? shape.length : shape.width) < LEAST_CELLS * cellSize
    : !missesWater && (effluent ?? Infinity) > threshold

  // The sizes that the true zone may have. A limit holds only if it holds for them all.
  const possible: ZoneSize[] = []
  if (leavesModel || stillGrowing || missesWater || reachesBoundary(doubtful)) possible.push(UNBOUNDED)
  else if (doubtful.length && Object.keys(limits).length)
    possible.push(shapeOf(new Set([...zone, ...doubtful])))
  if (unresolved && isChannel) {
    const length = LEAST_CELLS * cellSize
    // A channel has no dispersion across it, from which to tell how far an unmixed plume would run.
    possible.push(zone.length ? { ...shape, length, area: 2 * length * shape.width } : UNBOUNDED)
  } else if (unresolved) {
    const cells = zone.length ? LEAST_CELLS : Math.sqrt((top - background) / (threshold - background) || 0)
    possible.push(greatestSize(results, entries, cells * cellSize, riverWidth))
  }
  const checks = (Object.keys(MEASURES) as LimitCheck['measure'][]).flatMap((measure) => {
    const limit = limits[MEASURES[measure].key]
    if (typeof limit !== 'number') return []
    const value = shape[measure]
    const holds = value > limit ? false : possible.every((size) => size[measure] <= limit) ? true : null
    return [{ measure, value, limit, holds }]
  })
  const reference = effluent ?? top
  const diluted = decline.filter(([, highest]) => highest > background && reference > background)
  return {
    source: source.name,
    substance: model.substances[substance].name,
    threshold,
    ...shape,
    ...{ leavesModel, stillGrowing, cellSize, unresolved, missesWater, checks },
    detachedArea: areaOf(model, doubtful),
    noisy: isNoisy(model),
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
