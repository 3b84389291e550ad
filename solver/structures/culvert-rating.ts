// A culvert's discharge from its two levels, in one direction. Its tables are filled as they are needed.
import { firstAbove } from '../base/series.ts'
import type { Regime, CulvertShape } from '../model/structure-types.ts'
import { Barrel } from './barrel.ts'
import { softRoot } from './soft-root.ts'

/** The discharges of a table, as Ku Q / (A √D). They lie closest where the barrel is part full. */
const INTENSITIES = Float64Array.from({ length: 41 }, (_, k) =>
  k <= 32 ? 5 * (k / 32) ** 2 : 5 * 1.25 ** (k - 32),
)
/** Tables of outlet control, from a tailwater at the outlet's invert to one at the barrel's highest crown. */
const TAILWATERS = 24

/** Where `value` lies in an increasing table, counted in entries. It passes the last one as the last step does. */
function placeIn(table: Float64Array, value: number): number {
  const next = Math.min(table.length - 1, Math.max(1, firstAbove(table, value)))
  return next - 1 + (value - table[next - 1]) / (table[next] - table[next - 1])
}

function entryAt(table: Float64Array, place: number): number {
  const k = Math.min(table.length - 2, Math.floor(place))
  return table[k] + (place - k) * (table[k + 1] - table[k])
}

/** Rounding, or a barrel about to fill, may make a head dip as the discharge grows. */
function rising(table: Float64Array): Float64Array {
  for (let k = 1; k < table.length; k++) table[k] = Math.max(table[k], table[k - 1] + 1e-9)
  return table
}

export class CulvertRating {
  private readonly barrel: Barrel
  private readonly culvert: CulvertShape
  /** Of one barrel. */
  private readonly discharges: Float64Array
  private readonly criticalDepths: Float64Array
  private readonly inletHeads: Float64Array
  private readonly jetAreas: Float64Array
  /** For each tailwater, the root of the fall that each discharge needs: the two are nearly proportional. */
  private readonly rootFalls: (Float64Array | undefined)[] = new Array(TAILWATERS + 1).fill(undefined)
  private readonly tailStep: number

  constructor(culvert: CulvertShape, reversed: boolean, gravity: number) {
    const barrel = new Barrel(culvert, reversed, gravity)
    const discharges = INTENSITIES.map((x) => x * barrel.unitDischarge)
    this.barrel = barrel
    this.culvert = culvert
    this.discharges = discharges
    this.criticalDepths = discharges.map((discharge) => barrel.criticalDepth(discharge))
    this.inletHeads = rising(
      discharges.map((discharge) => barrel.inletControl(discharge) - barrel.inletInvert),
    )
    this.jetAreas = discharges.map((discharge) => barrel.area(barrel.freeOutletDepth(discharge)))
    this.tailStep = (Math.max(...culvert.inverts) + culvert.rise - barrel.outletInvert) / TAILWATERS
  }

  /** Of all the barrels. `head` is the level of the headwater's energy. */
  discharge(head: number, tail: number): number {
    const byInlet = this.byInlet(head)
    return byInlet > 0 ? this.culvert.barrels * Math.min(byInlet, this.byOutlet(head, tail)) : 0
  }

  regime(head: number, tail: number): Regime {
    if (this.byInlet(head) <= this.byOutlet(head, tail)) return 'inlet control'
    const { inletInvert, outletInvert } = this.barrel
    return Math.min(head - inletInvert, tail - outletInvert) >= this.culvert.rise ? 'full' : 'outlet control'
  }

  outletSpeed(discharge: number, tail: number): number {
    const { barrel } = this
    const each = discharge / this.culvert.barrels
    const free = Math.min(barrel.fullArea, entryAt(this.jetAreas, placeIn(this.discharges, each)))
    return each > 0 ? each / Math.max(free, barrel.area(tail - barrel.outletInvert)) : 0
  }

  private byInlet(head: number): number {
    const { inletHeads, discharges } = this
    const depth = head - this.barrel.inletInvert
    if (!(depth > 0)) return 0
    const last = inletHeads.length - 1
    if (depth < inletHeads[last]) return entryAt(discharges, placeIn(inletHeads, depth))
    const middle = this.culvert.rise / 2
    return discharges[last] * Math.sqrt((depth - middle) / (inletHeads[last] - middle))
  }

  private byOutlet(head: number, tail: number): number {
    const { outletInvert } = this.barrel
    const root = softRoot(head - Math.max(tail, outletInvert))
    if (root === 0) return 0
    const place = Math.min(TAILWATERS, Math.max(0, (tail - outletInvert) / this.tailStep))
    const row = Math.floor(place)
    const lower = entryAt(this.discharges, placeIn(this.rootFallsAt(row), root))
    if (place === row) return lower
    return (
      lower + (place - row) * (entryAt(this.discharges, placeIn(this.rootFallsAt(row + 1), root)) - lower)
    )
  }

  private rootFallsAt(row: number): Float64Array {
    return (this.rootFalls[row] ??= this.tabulate(this.barrel.outletInvert + row * this.tailStep))
  }

  private tabulate(tail: number): Float64Array {
    const root = (discharge: number, k: number): number =>
      k && Math.sqrt(this.barrel.outletControl(discharge, tail, this.criticalDepths[k]) - tail)
    return rising(this.discharges.map(root))
  }
}
