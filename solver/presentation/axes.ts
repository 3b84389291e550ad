// A chart's axes, in the units that are shown.
import type { Chart } from './chart.ts'
import { niceRange, niceStep } from './colours.ts'
import { axisUnit } from './legend.ts'
import { shownUnit } from './units.ts'
import { valueRange } from './variables.ts'

/** An axis of this many km or miles is marked in them. */
const LONG_AXIS = 20

export interface Span {
  min: number
  max: number
}

function spanOf(lists: ArrayLike<number>[]): Span {
  const ends = lists.flatMap((list) => Object.values(valueRange(list) ?? {}))
  return valueRange(ends) ?? { min: 0, max: 1 }
}

/** The x axis in the unit that it is shown in, which is `size` of the data's. */
export function xAxisOf(chart: Chart): Span & { unit: string; size: number } {
  const { min, max } = spanOf([...chart.series.map(({ x }) => x), chart.xRange ?? []])
  const isLong = chart.xUnit === 'm' && shownUnit('km').show((max - min) / 1000) >= LONG_AXIS
  const { symbol: unit, store } = axisUnit(
    chart.timeAxis ? 's' : isLong ? 'km' : (chart.xUnit ?? ''),
    max - min,
  )
  const size = store(isLong ? 1000 : 1)
  const span = { min: min / size, max: max / size }
  return { ...(max > min ? span : niceRange(span.min, span.max)), unit, size }
}

/** The chart with its y values in the unit that is shown. */
export function withShownY<Shown extends Chart>(chart: Shown): Shown {
  const { series, yUnit = '', yRange, levels } = chart
  const { symbol, show } = axisUnit(yUnit, yUnit === 's' ? spanOf(series.map(({ y }) => y)).max : 0)
  if (symbol === yUnit) return chart
  return {
    ...chart,
    series: series.map((one) => ({ ...one, y: Float64Array.from(one.y, show) })),
    yUnit: symbol,
    yRange: yRange?.map(show),
    levels: levels?.map((rule) => ({ ...rule, value: show(rule.value) })),
  }
}

export function yAxisOf(
  { series, yRange = [NaN, NaN], levels = [], logY }: Chart,
  ticks: number,
): Span & { step?: number } {
  const lists = [...series.map(({ y }) => y), yRange, levels.map(({ value }) => value)]
  if (logY) {
    const { min, max } = spanOf(lists.map((list) => Array.from(list, Math.log10)))
    const top = Math.floor(max + 1e-9) + 1
    return { min: 10 ** Math.max(Math.floor(min + 1e-9), top - 8), max: 10 ** top }
  }
  const { min, max } = spanOf(lists)
  const room = 0.04 * (max - min)
  const startsAtZero = min > -1e-9 * max && min < 0.3 * max
  const range = niceRange(startsAtZero ? 0 : min - room, max + room, 5 * ticks)
  // Ticks count from the foot of the axis, so only the foot need be on one.
  const step = niceStep(range.max - range.min, ticks + 1)
  return { min: Number((Math.floor(range.min / step + 1e-6) * step).toPrecision(13)), max: range.max, step }
}

export const tickStep = ({ min, max }: Span, ticks: number): number => niceStep(max - min, ticks)
