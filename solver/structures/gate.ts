// A vertical sluice gate. Heads are over the sill, and discharges are for a metre of its width.
import { softRoot } from './soft-root.ts'
import { idealCoefficient, weirFlow } from './weir.ts'

/** The jet's depth at the vena contracta, as a share of the opening. */
export const CONTRACTION = 0.61
/** From this share of the head up to all of it, the gate leaves the water and the sill becomes a weir. */
const LIFTING = 0.85

/**
 * The jet's velocity head. Energy is kept up to the vena contracta, and momentum from there to the tailwater, as in
 * Henry's analysis of the drowned gate. Those two equations give a quadratic.
 */
export function jetHead(opening: number, head: number, tail: number): number {
  const jet = CONTRACTION * opening
  if (tail <= jet) return head - jet
  const middle = head - 2 * jet * (1 - jet / tail)
  const excess = (head - tail) * (head + tail)
  const discriminant = middle * middle - excess
  const root = Math.sqrt(Math.abs(discriminant))
  // Its two roots meet just short of the free jet. The mirror image of the lower one bridges that gap.
  return Math.min(head - jet, discriminant >= 0 ? excess / (middle + root) : middle + root)
}

export function gateFlow(opening: number, head: number, tail: number, gravity: number): number {
  if (!(head > Math.max(0, tail) && opening > 0)) return 0
  const lifted = Math.min(1, Math.max(0, (opening / head - LIFTING) / (1 - LIFTING)))
  const overSill = lifted > 0 ? weirFlow(idealCoefficient(gravity), head, tail) : 0
  if (lifted === 1) return overSill
  const underGate = CONTRACTION * opening * Math.sqrt(2 * gravity) * softRoot(jetHead(opening, head, tail))
  return underGate + lifted * lifted * (3 - 2 * lifted) * (overSill - underGate)
}
