// What an engineer asks of a concentration curve.
import { firstAbove, valueAt, type Series } from '../base/series.ts'
import type { CurveAnswer } from '../record/results.ts'

const HOUR = 3600
const FOUR_DAYS = 4 * 24 * HOUR
/** A running mean is a parabola between its corners, so it has this many even points too. */
const MEAN_POINTS = 500
/** Without a threshold, a substance has arrived at this share of its peak. */
export const ARRIVAL_SHARE = 0.01

export function gaugeAnswer(series: Series, threshold: number | null): CurveAnswer {
  const { times, values } = series
  const top = values.reduce((best, value, k) => (value > values[best] ? k : best), 0)
  const peak = values[top]
  const limit = threshold ?? Math.max(0, ARRIVAL_SHARE * peak)
  let arrival = values[0] > limit ? times[0] : null
  let timeAbove = 0
  for (let k = 1; k < times.length; k++) {
    const [low, high] = values[k - 1] < values[k] ? [values[k - 1], values[k]] : [values[k], values[k - 1]]
    if (high <= limit) continue
    const above = (times[k] - times[k - 1]) * (low > limit ? 1 : (high - limit) / (high - low))
    arrival ??= times[k] - above
    timeAbove += above
  }
  return {
    ...{ peak, peakAt: peak > 0 ? times[top] : null, arrival, timeAbove },
    maxHourMean: highestMean(series, HOUR),
    maxFourDayMean: highestMean(series, FOUR_DAYS),
  }
}

function integralOf(series: Series): (time: number) => number {
  const { times, values } = series
  const sums = new Float64Array(times.length)
  for (let k = 1; k < times.length; k++)
    sums[k] = sums[k - 1] + ((times[k] - times[k - 1]) * (values[k] + values[k - 1])) / 2
  return (time) => {
    const k = Math.max(0, firstAbove(times, time) - 1)
    return sums[k] + ((time - times[k]) * (values[k] + valueAt(series, time))) / 2
  }
}

/** The mean over the `span` before each time. Null where the curve is shorter than that. */
export function runningMean(series: Series, span: number): Series | null {
  const [first, last] = [series.times[0] + span, series.times.at(-1)!]
  if (last < first) return null
  const integral = integralOf(series)
  const even = Array.from({ length: MEAN_POINTS }, (_, k) => first + ((last - first) * k) / MEAN_POINTS)
  const corners = [...series.times, ...series.times.map((time) => time + span)]
  const times = Float64Array.from(
    new Set([...even, ...corners.filter((time) => time >= first && time <= last)]),
  ).sort()
  return { times, values: times.map((time) => (integral(time) - integral(time - span)) / span) }
}

/** The exact maximum of the running mean of a piecewise linear curve. Null where the curve is shorter than `span`. */
export function highestMean(series: Series, span: number): number | null {
  const { times } = series
  const lastStart = times[times.length - 1] - span
  if (lastStart < times[0]) return null
  const integral = integralOf(series)
  const mean = (start: number): number => (integral(start + span) - integral(start)) / span
  const slope = (start: number): number => valueAt(series, start + span) - valueAt(series, start)
  // Between these starts the mean is a parabola.
  const starts = Float64Array.from([...times, ...times.map((time) => time - span)])
    .filter((start) => start >= times[0] && start <= lastStart)
    .sort()
  return starts.reduce((highest, start, k) => {
    const [rise, fall] = k === 0 ? [0, 0] : [slope(starts[k - 1]), -slope(start)]
    const crest = rise > 0 && fall > 0 ? start - ((start - starts[k - 1]) * fall) / (rise + fall) : start
    return Math.max(highest, mean(start), mean(crest))
  }, -Infinity)
}
