// Common slips, found by holding the inputs against the terrain and the run's length. Each may be meant, so each is a warning.
import type { Point } from '../base/errors.ts'
import type { Series } from '../base/series.ts'
import { figure, span } from '../base/text.ts'
import { distance, pointOf, rangeOf } from '../mesh/plane.ts'
import type { BuildContext } from './context.ts'
import type { Boundary, Model } from './model.ts'
import { stretchMiddle, stretchNodes } from './stretches.ts'

const CENTURY = 100 * 365.25 * 86_400
/** Water is seldom deeper than this (m) at a rating curve. */
const DEEP = 20
/** A zone that lies this far (m) below all the rest of the bed is suspect. */
const PIT = 5
const SLICES = 8

/** From smooth concrete to dense forest and buildings. */
export const isManningRange = (min: number, max: number): boolean => min >= 0.008 && max <= 0.3

interface End {
  boundary: Boundary
  place: string
  at: Point
  /** The lowest bed along it. */
  floor: number
}

export function checkPlausibility(context: BuildContext, model: Model): void {
  const { mesh, bed, boundaries, duration } = model
  if (duration > CENTURY)
    context.warn({
      place: 'duration',
      cause: `The duration is ${figure((100 * duration) / CENTURY)} years.`,
      remedy: 'Give it in seconds: a day is 86400.',
    })
  const ends = boundaries.map((boundary, k): End => ({
    boundary,
    place: `boundaries[${k}]`,
    at: stretchMiddle(mesh, boundary.on),
    floor: rangeOf(stretchNodes(mesh, boundary.on).map((node) => bed[node]))[0],
  }))
  const inflows = ends.filter(
    ({ boundary: { condition } }) => 'discharge' in condition && rangeOf(condition.discharge.values)[1] > 0,
  )
  const outflows = ends.filter(({ boundary }) => !('discharge' in boundary.condition))
  for (const end of outflows) {
    checkRating(context, end)
    checkSlope(context, end, inflows)
  }
  if (inflows.length === 1 && outflows.length === 1) checkDirection(context, model, inflows[0], outflows[0])
  checkTables(context, model)
  checkBed(context, model)
}

/** A true curve's outflow grows ever faster with the level. With its columns swapped it flattens, and its outflows fit the bed. */
function checkRating(context: BuildContext, { boundary: { condition }, place, at, floor }: End): void {
  if (condition.kind !== 'rating') return
  const { times: levels, values: outflows } = condition.rating
  const fitsBed = (values: Float64Array): boolean =>
    values[0] > floor - 3 && values.at(-1)! > floor && values.at(-1)! < floor + DEEP
  const steepness = (k: number): number => (outflows[k + 1] - outflows[k]) / (levels[k + 1] - levels[k])
  const flattens = levels.length > 2 && steepness(0) > 2 * steepness(levels.length - 2)
  if (!fitsBed(outflows) || (fitsBed(levels) && !flattens)) return
  // A curve above a gauge's own zero fits the bed no better, but starts from no flow and does not flatten.
  if (!flattens && levels.at(-1)! - levels[0] < DEEP && outflows[0] === 0) return
  context.warn({
    place: `${place}.rating`,
    at,
    cause: `The rating curve's columns look swapped: its levels run from ${figure(levels[0])} m to ${figure(levels.at(-1)!)} m, and its outflows, ${figure(outflows[0])} to ${figure(outflows.at(-1)!)}, would fit the bed as levels.`,
    remedy: 'Give the level first, and then the outflow.',
  })
}

function checkSlope(
  context: BuildContext,
  { boundary: { condition }, place, at, floor }: End,
  inflows: End[],
): void {
  if (condition.kind !== 'normal') return
  const { slope } = condition
  const terrain = Math.max(0, ...inflows.map((inflow) => (inflow.floor - floor) / distance(inflow.at, at)))
  if (slope < 20 * terrain || slope < (terrain > 0 ? 0.02 : 0.1)) return
  const perCent = Math.abs(Math.log(slope / 100 / terrain)) < Math.abs(Math.log(slope / 1000 / terrain))
  const [unit, meant] = perCent ? ['per cent', slope / 100] : ['per mille', slope / 1000]
  context.warn({
    place: `${place}.slope`,
    at,
    cause: `A slope of ${figure(slope)} is far steeper than ${terrain > 0 ? `the bed's, which is about ${figure(Number(terrain.toPrecision(2)))}` : 'a river'}.`,
    remedy: `The slope is a fall divided by a length. For ${figure(slope)} ${unit}, give ${figure(meant)}.`,
  })
}

/** One pool at an end proves nothing, so the deepest point of slice after slice must rise from the inflow to the outflow. */
function checkDirection(context: BuildContext, { mesh, bed }: Model, inflow: End, outflow: End): void {
  const lowest = new Float64Array(SLICES).fill(Infinity)
  bed.forEach((level, node) => {
    const [fromIn, fromOut] = [inflow, outflow].map(({ at }) => distance(at, pointOf(mesh, node)))
    const slice = Math.min(SLICES - 1, Math.floor((SLICES * fromIn) / (fromIn + fromOut)))
    lowest[slice] = Math.min(lowest[slice], level)
  })
  const floors = [...lowest].filter(Number.isFinite)
  const pairs = floors.flatMap((first, i) => floors.slice(i + 1).map((later) => later > first))
  const rise = outflow.floor - inflow.floor
  if (!(rise > 0.05) || pairs.filter(Boolean).length < 0.8 * pairs.length) return
  context.warn({
    place: inflow.place,
    at: inflow.at,
    cause: `The water would run uphill: the bed rises by ${figure(Number(rise.toPrecision(3)))} m from the inflow "${inflow.boundary.name}" to "${outflow.boundary.name}".`,
    remedy: 'Check that the inflow and the outflow are not swapped.',
  })
}

/** A table of several rows that is over within a moment of the run, and that would span the run if its times were hours. */
function checkTables(context: BuildContext, { boundaries, sources, duration }: Model): void {
  function check({ times }: Series, place: string, isRiver: boolean): void {
    const end = times.at(-1)!
    if (times.length < 3 || !(end > 0) || end > duration / 20) return
    const spansRun = 3600 * end > duration / 4 && 3600 * end < 4 * duration
    const isDense = isRiver && duration >= 600 && (end - times[0]) / (times.length - 1) <= 12
    if (spansRun || isDense)
      context.warn({
        place,
        cause: `This table is over after ${figure(end)} s, in a run of ${span(duration)}. Its times look like hours or minutes that were read as seconds.`,
        remedy: 'Give its times in seconds, or choose their unit: in the table, or with a file’s "timeUnit".',
      })
  }
  const checkAll = (list: (Series | null)[], place: string): void =>
    list.forEach(
      (series, s) =>
        series && check(series, `${place}.concentration.${context.draft.substances![s].name}`, false),
    )
  boundaries.forEach(({ condition, concentration }, k) => {
    if ('discharge' in condition) check(condition.discharge, `boundaries[${k}].discharge`, true)
    if ('level' in condition) check(condition.level, `boundaries[${k}].level`, true)
    checkAll(concentration, `boundaries[${k}]`)
  })
  sources.forEach((source, k) => {
    if (source.kind !== 'water') return
    check(source.discharge, `sources[${k}].discharge`, false)
    checkAll(source.concentration, `sources[${k}]`)
  })
}

function checkBed(context: BuildContext, { mesh, bed }: Model): void {
  const layers = [context.draft.bed ?? []].flat()
  const [lowest, highest] = rangeOf(bed)
  const [west, east] = rangeOf(mesh.x)
  const file = layers.find((layer) => typeof layer === 'object' && 'file' in layer)?.file
  // A flume's bed may well lie in that range.
  if (file && east - west > 50 && isManningRange(lowest, highest))
    context.warn({
      file,
      place: 'bed',
      cause: `The bed lies between ${figure(lowest)} and ${figure(highest)}, which look like values of Manning's n.`,
      remedy: 'Check that this file holds heights, and not the roughness.',
    })
  const pit = layers.findIndex(
    (layer) => typeof layer === 'object' && 'in' in layer && 'value' in layer && layer.value === lowest,
  )
  const rest = bed.reduce((least, level) => (level > lowest ? Math.min(least, level) : least), Infinity)
  if (pit > 0 && Number.isFinite(rest) && rest - lowest > PIT)
    context.warn({
      place: `bed[${pit}]`,
      at: pointOf(mesh, bed.indexOf(lowest)),
      cause: `This zone sets the bed to ${figure(lowest)} m, which digs a pit ${figure(Number((rest - lowest).toPrecision(3)))} m below all the rest.`,
      remedy: 'To raise or lower the bed by so much, choose "Raise or lower" ("add" in a case file).',
    })
}
