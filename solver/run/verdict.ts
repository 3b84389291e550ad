// Whether a limit is met. The window, the command and the report all take their verdicts from here.
import type { GaugeAnswer, Range, Verdict } from '../record/results.ts'

/** A limit from above, as a threshold is, or from below, as a minimum of oxygen is. */
export interface Limit {
  side: 'upper' | 'lower'
  value: number
}

/** The worst that the run saw of what a limit applies to: a peak, a lowest value, a running mean or a zone's size. */
export interface Evidence {
  value: number
  /** What other resolutions say that it may be. */
  range?: Range
  /** Values that the run cannot rule out, each with the reason. */
  doubts?: { value: number; reason: string }[]
}

export interface Judgement {
  verdict: Verdict
  /** With `not settled`. */
  reason?: string
}

export const REASONS = {
  dry: 'The gauge is dry throughout the run.',
  tooSoon: 'The run ended too soon: more may still reach the gauge.',
  mesh: 'The limit lies within the range that the mesh leaves open.',
  dispersion:
    'The limit lies within the range that a predicted dispersion leaves open. A dye test would settle it.',
}

export const breaks = (value: number, limit: Limit): boolean =>
  limit.side === 'upper' ? value > limit.value : value < limit.value

/** A limit holds only if it holds for every value that the true one may have. */
export function judge({ value, range, doubts = [] }: Evidence, limit: Limit): Judgement {
  const broken = (range ? [range.low, range.high] : [value]).map((each) => breaks(each, limit))
  if (broken.every(Boolean)) return { verdict: 'exceeded' }
  const doubt = doubts.find((each) => breaks(each.value, limit))
  if (doubt && !breaks(value, limit)) return { verdict: 'not settled', reason: doubt.reason }
  return broken.some(Boolean) ? { verdict: 'not settled', reason: REASONS.mesh } : { verdict: 'holds' }
}

const WORST_FIRST: Verdict[] = ['exceeded', 'not settled', 'holds']

/** The verdict on several limits together. With none, it is null. */
export function worstOf(
  judgements: Pick<GaugeAnswer, 'verdict' | 'reason'>[],
): Pick<GaugeAnswer, 'verdict' | 'reason'> {
  for (const verdict of WORST_FIRST) {
    const found = judgements.find((each) => each.verdict === verdict)
    if (found) return found.reason ? { verdict, reason: found.reason } : { verdict }
  }
  return { verdict: null }
}
