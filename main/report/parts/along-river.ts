// Results against distance along the river.
import {
  concentrationUnit,
  extremesAlong,
  formatDistance,
  formatQuantity,
  mapValues,
  valueRange,
  WET_DEPTH,
  type Chart,
  type ChartSeries,
  type Rule,
} from '../../../solver/index.ts'
import { addChart, capitalised, concentrationAxis, fromZero, listed, type Context } from './context.ts'

/** Sources and gauges, as marks on an axis of distance. */
function alongAxis({ model, axis, labelled }: Context): Partial<Chart> {
  const places = labelled.map(({ name, at }): Rule => ({ value: axis!.chainageAt(at), label: name }))
  const xLabel = model.mesh.kind === 'channel' ? 'Position along the channel' : 'Distance along the river'
  return { xLabel, xUnit: 'm', xRange: [axis!.from, axis!.to], places }
}

/** The highest (1) or lowest (−1) of `values` across the wet river. */
function across({ axis, results }: Context, name: string, values: Float64Array, sign: 1 | -1): ChartSeries {
  const { depth } = results.maxima
  const { distance, nodes } = extremesAlong(axis!, (node) =>
    depth[node] > WET_DEPTH ? sign * values[node] : NaN,
  )
  return { name, x: distance, y: Float64Array.from(nodes, (node) => values[node] ?? NaN) }
}

/** The worst that each stretch of the river sees of a substance. */
export function worstAlong(context: Context, s: number, height?: number): void {
  const substance = context.model.substances[s]
  const { peak, lowest, highestMean } = context.results.maxima.substances[s]
  const series = [
    ...(lowest && substance.threshold === null ? [] : [across(context, 'Peak', peak, 1)]),
    ...(highestMean && substance.threshold !== null
      ? [across(context, 'Highest running mean', highestMean, 1)]
      : []),
    ...(lowest ? [across(context, 'Lowest', lowest, -1)] : []),
  ]
  const highest = valueRange(series[0].y)?.max ?? 0
  // The few cells at a spill would flatten all the rest.
  const logY = !lowest && highest > 30 * (substance.threshold || Infinity)
  const floor = logY ? substance.threshold! / 10 : -Infinity
  const what = `${listed(series.map(({ name }) => name.toLowerCase()))} ${concentrationUnit(substance) === '°C' ? 'value' : 'concentration'} of ${substance.name}`
  addChart(
    context,
    `${capitalised(what)} along the river${context.maps ? ', at the worst place across it' : ''}.`,
    {
      series: series.map((one) => ({
        ...one,
        y: Float64Array.from(one.y, (value) => (value > floor ? value : NaN)),
      })),
      ...alongAxis(context),
      ...concentrationAxis(substance),
      logY,
    },
    height,
  )
}

/** The stretches in which a limit is broken at some time, in words. */
export function reachAffected(context: Context, s: number): string | false {
  const { axis, model, results } = context
  const substance = model.substances[s]
  const { timeAbove, timeBelow, lowest } = results.maxima.substances[s]
  const broken = substance.threshold === null ? timeBelow : timeAbove
  if (!axis || !broken) return false
  const { x, y } = across(context, '', broken, 1)
  const within = Array.from(x).filter((_, k) => y[k] > 0)
  const state =
    substance.threshold === null
      ? `under its minimum of ${formatQuantity(substance.minimum!, concentrationUnit(substance))}`
      : `over its threshold of ${formatQuantity(substance.threshold, concentrationUnit(substance))}`
  const sag = lowest && substance.threshold === null && across(context, '', lowest, -1)
  const least = sag && valueRange(sag.y)?.min
  const deepest =
    sag && typeof least === 'number'
      ? ` It is lowest, ${formatQuantity(least, concentrationUnit(substance))}, at ${formatDistance(sag.x[Array.from(sag.y).indexOf(least)])}.`
      : ''
  if (!within.length) return `Nowhere in the river is ${substance.name} ${state}.${deepest}`
  const end = y[y.length - 1] > 0 ? 'the end of the model' : formatDistance(within.at(-1)!)
  const hasGaps = Array.from(x).some((at, k) => at > within[0] && at < within.at(-1)! && !(y[k] > 0))
  const where =
    within.length > 1
      ? `${hasGaps ? 'in places ' : ''}from ${formatDistance(within[0])} to ${end}`
      : `near ${formatDistance(within[0])}`
  return `The reach affected, where ${substance.name} is ${state} at some time, lies ${where}.${deepest}`
}

function timing(context: Context, name: string, caption: string, times: Float64Array): void {
  const first = across(context, name, times, -1)
  if (!Array.from(first.y).some((time) => time > 0)) return
  addChart(context, caption, { series: [first], ...alongAxis(context), ...fromZero(name, 's') }, 140)
}

export function longSection(context: Context, height?: number): void {
  const { model, results } = context
  const flow = results.maxima.depth.map((depth, node) => depth * results.maxima.speed[node])
  const { distance, nodes } = extremesAlong(context.axis!, (node) => flow[node] || NaN)
  const level = mapValues(results, { kind: 'maxLevel' })
  const name = model.flow.steady ? 'Water level' : 'Highest water level'
  const series: ChartSeries[] = [
    { name, x: distance, y: Float64Array.from(nodes, (node) => level[node] ?? NaN), style: 'water' },
    { ...across(context, 'Lowest bed', model.bed, -1), style: 'ground' },
  ]
  addChart(
    context,
    `${name} along the river, where the flow is strongest.`,
    { series, ...alongAxis(context), yLabel: 'Level', yUnit: 'm' },
    height,
  )
}

export function alongRiver(context: Context): void {
  const { document, model, results, axis, leading } = context
  if (!axis || !(context.maps || leading.length)) return
  document.section('Along the river')
  if (context.maps) {
    document.paragraph(
      `Distances follow the centre of the flow, from 0 at the main inflow to ${formatDistance(axis.to)} at the main outflow. The maps mark them.`,
    )
    longSection(context)
  }
  for (const s of leading) {
    const { name, threshold, minimum } = model.substances[s]
    document.paragraph([reachAffected(context, s)])
    worstAlong(context, s)
    const event =
      threshold !== null
        ? 'passes its threshold'
        : minimum !== undefined
          ? 'falls under its minimum'
          : 'arrives'
    timing(
      context,
      'Arrival',
      `When ${name} first ${event}, along the river.`,
      results.maxima.substances[s].arrival,
    )
  }
}
