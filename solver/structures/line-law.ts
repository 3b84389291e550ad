// The discharge through one bay of a weir, a gate or a bridge, from the levels on its two sides.
import type { Regime, LineShape, Strip } from '../model/structure-types.ts'
import { DECK_COEFFICIENT, flowUnder, type Crossing } from './bridge.ts'
import { CONTRACTION, gateFlow, jetHead } from './gate.ts'
import { MODULAR_LIMIT, weirFlow } from './weir.ts'

/** Each round adds one order of the approach velocity's effect. A fixed number keeps that finite over a low sill. */
const APPROACH_ROUNDS = 4

/** Set its fields for the water in hand, and then ask it. Water flows from `level` to `tail`. */
export class LineLaw {
  /** A gate's, now. */
  opening = 0
  /** The lowest ground on the upstream side, under which no sill can drain it. */
  floor = -Infinity
  /** Velocity heads that the bed takes between the two sides of a bridge. */
  friction = 0
  private readonly shape: LineShape
  private readonly gravity: number
  private readonly crossing: Crossing = { depth: 0, velocityHead: 0, tail: 0, friction: 0 }

  constructor(shape: LineShape, gravity: number) {
    this.shape = shape
    this.gravity = gravity
  }

  discharge(strips: Strip[], level: number, tail: number, velocityHead = 0): number {
    const { shape, gravity, crossing } = this
    const energy = level + velocityHead
    let sum = 0
    for (const { width, level: given } of strips) {
      const sill = Math.max(given, this.floor)
      if (level <= sill) continue
      if (shape.kind === 'weir') sum += width * weirFlow(shape.coefficient, energy - sill, tail - sill)
      else if (shape.kind === 'gate')
        sum += width * gateFlow(this.opening - (sill - given), energy - sill, tail - sill, gravity)
      else {
        const deck = Math.max(shape.deck, sill)
        crossing.depth = level - sill
        crossing.tail = tail - sill
        crossing.velocityHead = velocityHead
        crossing.friction = this.friction
        sum += width * flowUnder(shape, shape.soffit - sill, crossing, gravity)
        sum += width * weirFlow(DECK_COEFFICIENT, energy - deck, tail - deck)
      }
    }
    return sum
  }

  /** With the velocity head that the discharge itself has in an approach of that area. */
  withApproach(strips: Strip[], level: number, tail: number, area: number, discharge: number): number {
    for (let round = 0; round < APPROACH_ROUNDS; round++) {
      const velocityHead = Math.min((discharge / area) ** 2 / (2 * this.gravity), (level - this.floor) / 2)
      if (velocityHead < 1e-9) break
      discharge = this.discharge(strips, level, tail, velocityHead)
    }
    return discharge
  }

  /** The part of its opening that is under the tailwater. */
  drownedArea(strips: Strip[], tail: number): number {
    const { shape } = this
    let area = 0
    for (const { width, level } of strips) {
      const top =
        shape.kind === 'weir'
          ? tail
          : Math.min(tail, shape.kind === 'gate' ? level + this.opening : shape.soffit)
      area += width * Math.max(0, top - Math.max(level, this.floor))
    }
    return area
  }

  /** At the lowest strip. */
  regime(strips: Strip[], level: number, tail: number): Regime {
    const { shape, opening } = this
    const sill = strips.reduce((lowest, strip) => Math.min(lowest, strip.level), Infinity)
    const [head, back] = [level - sill, tail - sill]
    if (shape.kind === 'bridge')
      return level > shape.deck ? 'overtopped' : level > shape.soffit ? 'pressure' : 'open channel'
    if (shape.kind === 'weir' || opening >= head) return back > MODULAR_LIMIT * head ? 'drowned' : 'free'
    return jetHead(opening, head, back) < head - CONTRACTION * opening ? 'drowned orifice' : 'free orifice'
  }
}
