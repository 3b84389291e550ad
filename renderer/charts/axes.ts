import { niceRange, niceStep, timeUnit, valueRange } from '../../solver/index.ts'
import type { Chart } from './chart.ts'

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
  const { unit, seconds } = chart.timeAxis ? timeUnit(max - min) : { unit: chart.xUnit ?? '', seconds: 1 }
  const span = { min: min / seconds, max: max / seconds }
  return { ...(max > min ? span : niceRange(span.min, span.max)), unit, size: seconds }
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
