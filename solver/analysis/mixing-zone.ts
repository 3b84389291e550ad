// Mixing zones, measured on the map of peak concentration, which comes from the solver's own steps.
import { cellWidth } from '../mesh/mesh.ts'
import type { MixingZoneLimits } from '../case/schema.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { Model, Source } from '../model/model.ts'
import type { ScenarioResults } from '../record/results.ts'
import { fineView } from '../record/fine-view.ts'
import { judge } from '../run/verdict.ts'
import type { AnsweredResults, AnswerFilter, LimitCheck, MixingZone } from './answer-types.ts'
import { rangeAt, zonePath } from './check/paths.ts'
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

/** The share of the run in which a zone must have stopped growing. */
export const LAST_PART = 0.05

export const DOUBTS = {
  leavesModel: 'The zone reaches an open boundary, so the true one is larger.',
  stillGrowing: 'The run ended too soon: the zone was still spreading.',
  missesWater: 'The release does not reach the water.',
  detached: 'Patches apart from the zone are over the threshold too, and may belong to it.',
  unresolved: 'The cells at the source are too large to measure the zone.',
}

const HOLDS = { holds: true, exceeded: false, 'not settled': null }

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

/** More than 1% of the zone first passed the threshold in the run's last part. */
function isGrowing(model: Model, arrival: Float64Array, zone: number[], area: number): boolean {
  const late = zone.filter((node) => arrival[node] > (1 - LAST_PART) * model.duration)
  return areaOf(model, late) > 0.01 * area
}

function cellSizeIn(model: Model, nodes: number[]): number {
  const mean = areaOf(model, nodes) / nodes.length
  return model.mesh.kind === 'channel' ? mean / cellWidth(model.mesh, nodes[0]) : Math.sqrt(mean)
}

/**
 * The nodes of the zone, and the `doubtful` ones: over the threshold, but joined to nothing that brings the substance.
 * Those can only be a lone source's own, unless they may be the noise of particles.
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
  const areOwn = !hasOtherLoads(model, source, substance) && !(isNoisy(model) && joined.size > 0)
  return areOwn ? { zone: [...joined, ...apart], doubtful: [] } : { zone: [...joined], doubtful: apart }
}

const isNoisy = ({ mesh, transport }: Model): boolean =>
  transport.method === 'particles' && (mesh.kind === 'triangles' || transport.dispersion !== 0)

/** A substance's maps, with the source's load at `factor` times the scenario's. */
export interface ZoneMaps {
  peak: Float64Array
  /** In place of the peak, where the threshold is on a running mean. */
  highestMean?: Float64Array
  arrival: Float64Array
  factor: number
}

type MeasuredZone = Omit<MixingZone, 'dilution'> & { dilution(): MixingZone['dilution'] }

function measureZone(
  results: AnsweredResults,
  source: Source,
  substance: number,
  limits: Partial<MixingZoneLimits>,
  maps: ZoneMaps,
): MeasuredZone {
  const { model, maxima } = results
  const isChannel = model.mesh.kind === 'channel'
  const threshold = model.substances[substance].threshold!
  const peak = (maps.highestMean ?? maps.peak).map((value, i) => (maxima.depth[i] > WET_DEPTH ? value : 0))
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
  const surveyor = surveyorOf(results, source, origin, peak, background, threshold, beside)
  const shape = surveyor.shapeOf(new Set(zone))
  const reachesBoundary = (nodes: number[]): boolean => {
    const open = new Set(model.boundaries.flatMap((boundary) => boundaryNodes(model, boundary)))
    return nodes.some((node) => open.has(node))
  }
  const leavesModel = reachesBoundary(zone)
  const stillGrowing = isGrowing(model, maps.arrival, zone, shape.area)
  const strength = effluentConcentration(model, source, substance)
  const effluent = strength === null ? null : maps.factor * strength
  const cellSize = cellSizeIn(model, zone.length ? zone : [...source.stencil.nodes])
  const missesWater = zone.length === 0 && !(top > 0)
  const unresolved = zone.length
    ? (isChannel ? shape.length : shape.width) < LEAST_CELLS * cellSize
    : !missesWater && (effluent ?? Infinity) > threshold
  const measures = (Object.keys(MEASURES) as LimitCheck['measure'][]).filter(
    (measure) => typeof limits[MEASURES[measure].key] === 'number',
  )

  // The sizes that the true zone may have.
  const possible: [ZoneSize, string][] = []
  if (leavesModel) possible.push([UNBOUNDED, DOUBTS.leavesModel])
  if (stillGrowing) possible.push([UNBOUNDED, DOUBTS.stillGrowing])
  if (missesWater) possible.push([UNBOUNDED, DOUBTS.missesWater])
  if (doubtful.length && measures.length) {
    const whole = reachesBoundary(doubtful) ? UNBOUNDED : surveyor.shapeOf(new Set([...zone, ...doubtful]))
    possible.push([whole, DOUBTS.detached])
  }
  if (unresolved && isChannel) {
    const length = LEAST_CELLS * cellSize
    // A channel has no dispersion across it, from which to tell how far an unmixed plume would run.
    possible.push([
      zone.length ? { ...shape, length, area: 2 * length * shape.width } : UNBOUNDED,
      DOUBTS.unresolved,
    ])
  } else if (unresolved && measures.length) {
    const cells = zone.length ? LEAST_CELLS : Math.sqrt((top - background) / (threshold - background) || 0)
    possible.push([
      greatestSize(results, entries, cells * cellSize, surveyor.riverWidth()),
      DOUBTS.unresolved,
    ])
  }
  const { name } = model.substances[substance]
  const checks = measures.map((measure): LimitCheck => {
    const [value, limit] = [shape[measure], limits[MEASURES[measure].key] as number]
    const doubts = possible.map(([size, reason]) => ({ value: size[measure], reason }))
    const range = maps.factor === 1 ? rangeAt(results.check, zonePath(source.name, name, measure)) : undefined
    const judgement = judge({ value, range, doubts }, { side: 'upper', value: limit })
    return { measure, value, limit, holds: HOLDS[judgement.verdict], ...judgement }
  })
  return {
    source: source.name,
    substance: name,
    threshold,
    ...shape,
    ...{ leavesModel, stillGrowing, cellSize, unresolved, missesWater, checks },
    detachedArea: areaOf(model, doubtful),
    noisy: isNoisy(model),
    dilution() {
      const reference = effluent ?? top
      const diluted = surveyor
        .decline()
        .filter(([, highest]) => highest > background && reference > background)
      return {
        distance: Float64Array.from(diluted, ([distance]) => distance),
        concentration: Float64Array.from(diluted, ([, highest]) => highest),
        factor: Float64Array.from(
          diluted,
          ([, highest]) => (reference - background) / (highest - background),
        ),
        reference,
        referenceKind: effluent === null ? 'source' : 'effluent',
        background,
      }
    },
  }
}

/** The verdicts on a zone's limits, for another load. */
export const zoneChecks = (...zone: Parameters<typeof measureZone>): LimitCheck[] =>
  measureZone(...zone).checks

/** `substance` must have a threshold. */
export function mixingZone(
  results: AnsweredResults,
  source: Source,
  substance: number,
  limits: Partial<MixingZoneLimits> = {},
): MixingZone {
  const zone = measureZone(results, source, substance, limits, {
    ...results.maxima.substances[substance],
    factor: 1,
  })
  return { ...zone, dilution: zone.dilution() }
}

/** Each zone's size alone. */
export function zoneSizes(given: ScenarioResults): Omit<MixingZone, 'dilution'>[] {
  if (regulatedReleases(given.model).length === 0) return []
  const results = fineView(given)
  return regulatedReleases(results.model).map(({ source, substance }) =>
    measureZone(results, source, substance, {}, { ...results.maxima.substances[substance], factor: 1 }),
  )
}

/** The entries that put any limit on that zone. */
export const limitsOfZone = ({ mixingZones }: Model, source: string, substance: string): MixingZoneLimits[] =>
  mixingZones.filter(
    (zone) =>
      zone.source === source &&
      zone.substance === substance &&
      Object.values(MEASURES).some(({ key }) => zone[key] !== undefined),
  )

/** One for each source and each substance with a threshold that it releases, checked against the model's limits. */
export function mixingZones(given: AnsweredResults, filter: AnswerFilter = {}): MixingZone[] {
  if (regulatedReleases(given.model, filter).length === 0) return []
  const results = fineView(given)
  const { model } = results
  return regulatedReleases(model, filter).flatMap(({ source, substance }) => {
    const limits = limitsOfZone(model, source.name, model.substances[substance].name)
    return (limits.length ? limits : [{}]).map((limit) => mixingZone(results, source, substance, limit))
  })
}
