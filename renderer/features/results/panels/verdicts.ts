// Verdicts and ranges, as the panels' cards show them.
import { formatSpan, type Model, type RangedAnswer, type Verdict } from '../../../../solver/index.ts'
import type { Verdict as Badge } from '../FigureList.vue'

const TONES = { exceeded: 'danger', holds: 'good', 'not settled': 'warning' } as const

export function badge(verdict: Verdict | null, exceeded: string, holds: string): Badge | undefined {
  if (!verdict) return undefined
  return { text: { exceeded, holds, 'not settled': 'Not settled' }[verdict], tone: TONES[verdict] }
}

/** A figure's text, with its range on a line below. */
export const withRange = (text: string, model: Model, range: RangedAnswer | undefined): string =>
  range && range.high > range.low ? `${text}\n(${formatSpan(model, range, range)})` : text
