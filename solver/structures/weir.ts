// A broad-crested weir. Heads are over the crest, and discharges are for a metre of it.
import { softRoot } from './soft-root.ts'

/** The flow is critical on the crest until the tailwater passes this share of the energy head. */
export const MODULAR_LIMIT = 2 / 3

/** The free flow C H^1.5 is this times C d √(H − d), at the critical depth d = 2H/3. */
const BERNOULLI = Math.sqrt(27) / 2

/** Bernoulli's equation up to the crest, where the depth is critical, or the tailwater's if that is greater. */
export function weirFlow(coefficient: number, head: number, tail: number): number {
  if (!(head > 0)) return 0
  const depth = Math.max(tail, MODULAR_LIMIT * head)
  return BERNOULLI * coefficient * depth * softRoot(head - depth)
}

/** That of critical flow with no loss: 1.705 on Earth. */
export const idealCoefficient = (gravity: number): number => Math.sqrt(2 * gravity) / BERNOULLI
