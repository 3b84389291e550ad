// The verdicts at a run's gauges.
import { firstAbove, type Series } from '../base/series.ts'
import type { Model, Substance } from '../model/model.ts'
import { influencesOn } from '../reactions/coupling.ts'
import { staysDry } from '../record/gauge.ts'
import type { CurveAnswer, GaugeAnswer, Range, RunResult, RunSummary } from '../record/results.ts'
import { goesOn } from './outlook.ts'
import { ARRIVAL_SHARE } from './gauge-answer.ts'
import { judgedCurve } from './limit-answer.ts'
import { breaks, judge, REASONS, worstOf, type Limit } from './verdict.ts'

/** What the mesh check found for a figure of a gauge's answer, if it was made. */
export type RangeOf = (gauge: string, substance: string, figure: keyof CurveAnswer) => Range | undefined

/** A peak is final if what may still come passes it by less than this share, */
const PEAK_MARGIN = 0.02
/** or is less than this share of the highest concentration anywhere, which is numerical dust. */
export const DUST = 1e-9

type Judged = Pick<RunResult, 'summary' | 'curves' | 'outlook'> & {
  maxima: Pick<RunResult['maxima'], 'depth'>
}

export type SubstanceLimit = Limit & { figure: 'peak' | 'highestMean' | 'lowest' | 'lowestMean' }

/** Each limit on a substance, with the figure of a gauge's answer that it applies to. */
export function limitsOn({ threshold, minimum, averaging }: Substance): SubstanceLimit[] {
  const limits: SubstanceLimit[] = []
  if (threshold !== null)
    limits.push({ side: 'upper', value: threshold, figure: averaging ? 'highestMean' : 'peak' })
  if (minimum !== undefined)
    limits.push({ side: 'lower', value: minimum, figure: averaging ? 'lowestMean' : 'lowest' })
  return limits
}

/** The worst that may still come of what a limit applies to. A running mean that repeats itself gets no worse. */
function worstToCome(curve: Series, substance: Substance, { side }: Limit, coming: Range): number {
  const sign = side === 'upper' ? 1 : -1
  const instant = side === 'upper' ? coming.high : coming.low
  if (!substance.averaging) return instant
  const worst = (values: Float64Array): number =>
    values.reduce((most, value) => Math.max(most, sign * value), -Infinity)
  const isWorse = (a: number, b: number): boolean => !(a <= b + (PEAK_MARGIN * Math.abs(b)) / 4)
  const { times, values } = judgedCurve(curve, substance)
  const earlier = worst(values.subarray(0, firstAbove(times, (times[0] + times.at(-1)!) / 2)))
  const repeats = times.at(-1)! - times[0] >= substance.averaging && !isWorse(worst(values), earlier)
  return repeats && !isWorse(sign * instant, worst(curve.values)) ? sign * earlier : instant
}

function gaugeVerdict(model: Model, run: Judged, g: number, s: number, rangeOf?: RangeOf): GaugeAnswer {
  const [gauge, substance] = [model.gauges[g], model.substances[s]]
  const answer: CurveAnswer & { reason?: string } = {
    ...run.summary.gauges[gauge.name].substances[substance.name],
  }
  delete answer.reason
  const curve = run.curves.gauges[g].substances[s]
  const coming = run.outlook[g][s]
  const isDry = staysDry(gauge.stencil, run.maxima.depth)
  const judgement = worstOf(
    limitsOn(substance).map((limit) => {
      if (isDry) return { verdict: 'not settled', reason: REASONS.dry }
      const doubt = { value: worstToCome(curve, substance, limit, coming), reason: REASONS.tooSoon }
      const predicted = answer.dispersionRange?.[limit.figure]
      if (predicted && breaks(predicted.low, limit) !== breaks(predicted.high, limit))
        return { verdict: 'not settled', reason: REASONS.dispersion }
      const range = rangeOf?.(gauge.name, substance.name, limit.figure)
      return judge({ value: answer[limit.figure]!, range, doubts: [doubt] }, limit)
    }),
  )
  const level = substance.threshold ?? ARRIVAL_SHARE * answer.peak
  const dust = DUST * run.summary.substances[substance.name].max
  // With only a lower limit, as for oxygen, nobody asks about the peak.
  const asksPeak = substance.threshold !== null || substance.minimum === undefined
  const stillAbove = asksPeak && judgedCurve(curve, substance).values.at(-1)! > Math.max(level, dust)
  const mayRise = asksPeak && !isDry && coming.high > (1 + PEAK_MARGIN) * answer.peak + dust
  const isPassing =
    stillAbove &&
    coming.low < level &&
    !model.sources.some((source) => influencesOn(model, s).some((each) => goesOn(model, source, each)))
  const unfinished = mayRise || isPassing || judgement.reason === REASONS.tooSoon
  return { ...answer, ...judgement, stillAbove, mayRise, unfinished }
}

/** The run's summary, with a verdict for each substance at each gauge. */
export function withVerdicts(model: Model, run: Judged, rangeOf?: RangeOf): RunSummary {
  const gauges = model.gauges.map(({ name }, g) => {
    const substances = model.substances.map((each, s) => [each.name, gaugeVerdict(model, run, g, s, rangeOf)])
    return [name, { ...run.summary.gauges[name], substances: Object.fromEntries(substances) }]
  })
  return { ...run.summary, gauges: Object.fromEntries(gauges) }
}

/** Whether a longer run would change an answer at a gauge. */
export const isUnfinished = ({ gauges }: RunSummary): boolean =>
  Object.values(gauges).some(({ substances }) =>
    Object.values(substances).some(({ unfinished }) => unfinished),
  )
