// The verdicts at a run's gauges.
import type { Model } from '../model/model.ts'
import { staysDry } from '../record/gauge.ts'
import type { CurveAnswer, GaugeAnswer, Range, RunResult, RunSummary } from '../record/results.ts'
import { goesOn } from './outlook.ts'
import { ARRIVAL_SHARE } from './gauge-answer.ts'
import { judge, REASONS, worstOf, type Limit } from './verdict.ts'

/** What the mesh check found for a figure of a gauge's answer, if it was made. */
export type RangeOf = (gauge: string, substance: string, figure: keyof CurveAnswer) => Range | undefined

/** A peak is final if what may still come passes it by less than this share, */
const PEAK_MARGIN = 0.02
/** or is less than this share of the highest concentration anywhere, which is numerical dust. */
export const DUST = 1e-9

type Judged = Pick<RunResult, 'summary' | 'curves' | 'outlook'> & {
  maxima: Pick<RunResult['maxima'], 'depth'>
}

/** Each limit on a substance, with the figure of a gauge's answer that it applies to. */
export function limitsOn({ threshold }: Model['substances'][number]): (Limit & { figure: 'peak' })[] {
  return threshold === null ? [] : [{ side: 'upper', value: threshold, figure: 'peak' }]
}

function gaugeVerdict(model: Model, run: Judged, g: number, s: number, rangeOf?: RangeOf): GaugeAnswer {
  const [gauge, substance] = [model.gauges[g], model.substances[s]]
  const answer: CurveAnswer & { reason?: string } = {
    ...run.summary.gauges[gauge.name].substances[substance.name],
  }
  delete answer.reason
  const coming = run.outlook[g][s]
  const isDry = staysDry(gauge.stencil, run.maxima.depth)
  const judgement = worstOf(
    limitsOn(substance).map((limit) => {
      const doubt = isDry
        ? { value: limit.side === 'upper' ? Infinity : -Infinity, reason: REASONS.dry }
        : { value: limit.side === 'upper' ? coming.high : coming.low, reason: REASONS.tooSoon }
      const range = rangeOf?.(gauge.name, substance.name, limit.figure)
      return judge({ value: answer[limit.figure], range, doubts: [doubt] }, limit)
    }),
  )
  const level = substance.threshold ?? ARRIVAL_SHARE * answer.peak
  const dust = DUST * run.summary.substances[substance.name].max
  const { values } = run.curves.gauges[g].substances[s]
  const stillAbove = values.at(-1)! > Math.max(level, dust)
  const mayRise = !isDry && coming.high > (1 + PEAK_MARGIN) * answer.peak + dust
  const isPassing =
    stillAbove && coming.low < level && !model.sources.some((source) => goesOn(model, source, s))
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
