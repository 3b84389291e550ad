import type { Budget } from '../record/results.ts'

/** Of water, or of a substance. */
export type Account = Budget & { decayed?: number; reacted?: number }

/** What a budget fails to account for, as a share of all that there was. */
export const imbalance = ({ initial, final, in: entered, out, decayed = 0, reacted = 0 }: Account): number =>
  Math.abs(initial + entered + reacted - out - decayed - final) / (initial + entered + Math.abs(reacted) || 1)
