// A bridge: open flow between its piers, pressure flow under its deck, and flow over that.
// Heights are over the bed of one strip of the waterway, and discharges are for a metre of its width.
import type { BridgeShape } from '../model/structure-types.ts'
import { softRoot } from './soft-root.ts'
import { idealCoefficient, weirFlow } from './weir.ts'

/** Yarnell's K for piers with round noses and tails. */
const PIER_SHAPE = 0.9
/** With no loss at all, the two levels would not determine the discharge. */
const LEAST_LOSS = 0.02
/** The usual coefficients where only the upstream edge of the deck is under water, and where both are. */
const SLUICE = 0.5
const ORIFICE = 0.8
/** m^½/s, for a road. */
export const DECK_COEFFICIENT = 1.6

/** The water on the two sides. `friction` is what the bed takes between them, in velocity heads. */
export interface Crossing {
  depth: number
  velocityHead: number
  tail: number
  friction: number
}

/** Yarnell's afflux is 2K (K + 10ω − 0.6)(α + 15α⁴) v²/2g, with ω = v²/(2g d): a quadratic in the velocity head. */
function openFlow({ blockage, loss }: BridgeShape, water: Crossing, depth: number, gravity: number): number {
  const { tail, velocityHead, friction } = water
  const open = 1 - blockage
  const choked = open * weirFlow(idealCoefficient(gravity), depth + velocityHead, 0)
  if (tail <= 0) return choked
  const piers = loss === null ? 2 * PIER_SHAPE * (blockage + 15 * blockage ** 4) : 0
  const section = Math.max(tail, depth / 2)
  const linear = Math.max(LEAST_LOSS, friction + (loss ?? 0) / open ** 2 + piers * (PIER_SHAPE - 0.6))
  const drop = depth - tail
  if (!(drop > 0)) return 0
  const heads = (linear + Math.sqrt(linear * linear + (40 * piers * drop) / section)) / 2
  return Math.min(choked, section * Math.sqrt(2 * gravity) * softRoot(drop / heads))
}

/** Once the deck is reached, the level rises at a constant discharge until pressure flow can carry more. */
export function flowUnder(bridge: BridgeShape, clearance: number, water: Crossing, gravity: number): number {
  const { depth, velocityHead, tail } = water
  if (!(clearance > 0 && depth > 0)) return 0
  const open = tail < clearance ? openFlow(bridge, water, Math.min(depth, clearance), gravity) : 0
  if (depth <= clearance) return open
  const head = depth + velocityHead
  const speed = Math.min(SLUICE * softRoot(head - clearance / 2), ORIFICE * softRoot(head - tail))
  const pressed = (1 - bridge.blockage) * clearance * Math.sqrt(2 * gravity) * speed
  // A deck never lets more through than the same opening would without it.
  return Math.max(open, Math.min(pressed, openFlow(bridge, water, depth, gravity)))
}
