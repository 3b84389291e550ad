// A gauge's answer where the substance has a lower limit, a limit on a running mean, or a range of dispersion.
import { WET_DEPTH } from '../base/limits.ts'
import { valueAt, type Series } from '../base/series.ts'
import { rangeOf } from '../mesh/plane.ts'
import type { Substance } from '../model/model.ts'
import type { CurveAnswer } from '../record/results.ts'
import { gaugeAnswer, highestMean, runningMean } from './gauge-answer.ts'

const RANGED = ['peak', 'arrival', 'timeAbove', 'lowest', 'timeBelow', 'highestMean', 'lowestMean'] as const

const negated = ({ times, values }: Series): Series => ({ times, values: values.map((value) => -value) })

/** A dry gauge reads 0, which would pass for water with no oxygen. */
function whileWet(curve: Series, depth: Series): Series {
  const isWet = (_: number, k: number): boolean =>
    curve.values[k] > 0 || valueAt(depth, curve.times[k]) > 2 * WET_DEPTH
  const times = curve.times.filter(isWet)
  return times.length > 0 ? { times, values: curve.values.filter(isWet) } : curve
}

/** The curve that the limits are held against. */
export const judgedCurve = (curve: Series, { averaging }: Substance): Series =>
  (averaging && runningMean(curve, averaging)) || curve

function limitAnswer(curve: Series, depth: Series, substance: Substance): CurveAnswer {
  const { threshold, minimum, averaging } = substance
  const answer = gaugeAnswer(curve, threshold)
  if (averaging) {
    answer.highestMean = highestMean(curve, averaging) ?? answer.peak
    const { arrival, timeAbove } = gaugeAnswer(judgedCurve(curve, substance), threshold)
    if (threshold !== null) Object.assign(answer, { arrival, timeAbove })
  }
  if (minimum === undefined) return answer
  const wet = whileWet(curve, depth)
  const [lowest] = rangeOf(wet.values)
  const below = gaugeAnswer(negated(judgedCurve(wet, substance)), -minimum)
  const arrivals = [below.arrival, threshold === null ? null : answer.arrival].filter((time) => time !== null)
  return {
    ...answer,
    arrival: arrivals.length > 0 ? Math.min(...arrivals) : null,
    ...{ lowest, lowestAt: wet.times[wet.values.indexOf(lowest)], timeBelow: below.timeAbove },
    ...(averaging && { lowestMean: -(highestMean(negated(wet), averaging) ?? -lowest) }),
  }
}

/** `ends` are the curves at the two ends of a predicted dispersion's range. */
export function substanceAnswer(
  curve: Series,
  depth: Series,
  substance: Substance,
  ends?: Series[],
): CurveAnswer {
  const [answer, ...others] = [curve, ...(ends ?? [])].map((each) => limitAnswer(each, depth, substance))
  if (!ends) return answer
  const ranges = RANGED.flatMap((figure) => {
    const values = [answer, ...others].flatMap((each) => each[figure] ?? [])
    return values.length > 0 ? [[figure, { low: Math.min(...values), high: Math.max(...values) }]] : []
  })
  return { ...answer, dispersionRange: Object.fromEntries(ranges) }
}
