// One barrel of a culvert, in one direction: the headwater that a discharge needs, by FHWA's HDS-5.
import type { CulvertShape } from '../model/structure-types.ts'

/** HDS-5's Ku, which lets its constants take metres. */
const METRIC = 1.811
/** Ku Q / (A √D) up to which the inlet is unsubmerged, and from which it is submerged. */
const [UNSUBMERGED, SUBMERGED] = [3.5, 4]
/** The equations were fitted up to this headwater, in rises. Above it the inlet is an orifice, with the coefficient that it has there. */
const FITTED = 3
const PROFILE_STEPS = 16
const BISECTIONS = 18

/** The depth between two others at which an increasing function passes 0. */
function depthWhere(excess: (depth: number) => number, low: number, high: number): number {
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (low + high) / 2
    if (excess(middle) > 0) high = middle
    else low = middle
  }
  return (low + high) / 2
}

export class Barrel {
  readonly fullArea: number
  /** The discharge at which Ku Q / (A √D) is 1. */
  readonly unitDischarge: number
  readonly inletInvert: number
  readonly outletInvert: number
  private readonly culvert: CulvertShape
  private readonly slope: number
  private readonly gravity: number

  constructor(culvert: CulvertShape, reversed: boolean, gravity: number) {
    this.culvert = culvert
    this.gravity = gravity
    this.inletInvert = culvert.inverts[reversed ? 1 : 0]
    this.outletInvert = culvert.inverts[reversed ? 0 : 1]
    this.slope = (this.inletInvert - this.outletInvert) / culvert.length
    this.fullArea = this.area(culvert.rise)
    this.unitDischarge = (this.fullArea * Math.sqrt(culvert.rise)) / METRIC
  }

  /** A depth above the crown is a pressure head. */
  area(depth: number): number {
    const { shape, span, rise } = this.culvert
    const share = Math.min(1, Math.max(0, depth / rise))
    if (shape === 'box') return span * rise * share
    const cosine = 1 - 2 * share
    return ((rise * rise) / 4) * (Math.acos(cosine) - cosine * Math.sqrt(1 - cosine * cosine))
  }

  criticalDepth(discharge: number): number {
    const { shape, span, rise } = this.culvert
    const factor = (discharge * discharge) / this.gravity
    if (shape === 'box') return Math.min(rise, Math.cbrt(factor / (span * span)))
    return depthWhere((y) => this.area(y) ** 3 - factor * 2 * Math.sqrt(y * (rise - y)), 0, rise)
  }

  /** Where the tailwater does not reach: critical, or normal in a steep barrel. */
  freeOutletDepth(discharge: number): number {
    return depthWhere((y) => this.slope - this.frictionSlope(discharge, y), 0, this.criticalDepth(discharge))
  }

  /** The headwater's level under inlet control. A cubic that is tangent to both equations joins them. */
  inletControl(discharge: number): number {
    const { rise, inlet } = this.culvert
    const x = discharge / this.unitDischarge
    const tilt = inlet.slopeFactor * this.slope
    const submerged = (at: number): number => inlet.c * at * at + inlet.Y + tilt
    const unsubmerged = (at: number): number => {
      if (inlet.form === 2) return inlet.K * at ** inlet.M
      const flow = at * this.unitDischarge
      const critical = this.energy(flow, this.criticalDepth(flow)) / rise
      // The slope's term fades with the flow, which has to start at the invert.
      return (
        critical + inlet.K * at ** inlet.M + tilt * Math.min(1, critical / Math.max(0.25, 2 * Math.abs(tilt)))
      )
    }
    if (x <= UNSUBMERGED) return this.inletInvert + rise * (x > 0 ? unsubmerged(x) : 0)
    const lastFitted = Math.max(FITTED, submerged(SUBMERGED))
    if (submerged(x) > lastFitted)
      return (
        this.inletInvert +
        rise * (0.5 + ((lastFitted - 0.5) * inlet.c * x * x) / (lastFitted - inlet.Y - tilt))
      )
    if (x >= SUBMERGED) return this.inletInvert + rise * submerged(x)
    const gap = SUBMERGED - UNSUBMERGED
    const t = (x - UNSUBMERGED) / gap
    const [low, high] = [unsubmerged(UNSUBMERGED), submerged(SUBMERGED)]
    const lowSlope = (gap * (low - unsubmerged(UNSUBMERGED - 0.05))) / 0.05
    const highSlope = gap * 2 * inlet.c * SUBMERGED
    const bend = t * (1 - t) * ((1 - t) * (lowSlope - high + low) - t * (highSlope - high + low))
    return this.inletInvert + rise * (low + t * (high - low) + bend)
  }

  /**
   * The headwater's level under outlet control: a backwater profile by the standard step method, from the tailwater
   * or critical depth up to the inlet. The jet's velocity head is lost. Where the profile would fall below critical
   * depth it is held there, so that the result sinks smoothly under that of inlet control.
   */
  outletControl(discharge: number, tail: number, critical = this.criticalDepth(discharge)): number {
    const { length, rise, entranceLoss } = this.culvert
    let depth = Math.max(critical, tail - this.outletInvert)
    let level = this.outletInvert + this.energy(discharge, depth)
    const [leastEnergy, fullEnergy] = [this.energy(discharge, critical), this.energy(discharge, rise)]
    const depthOf = (energy: number): number =>
      energy <= leastEnergy
        ? critical
        : energy >= fullEnergy
          ? rise + energy - fullEnergy
          : this.subcriticalDepth(discharge, energy, critical)
    for (let step = 1, done = 0; step <= PROFILE_STEPS; step++) {
      // Short steps at the outlet, where the surface curves most.
      const reached = length * (step / PROFILE_STEPS) ** 2
      const invert = this.outletInvert + this.slope * reached
      const before = this.frictionSlope(discharge, depth)
      const guess = this.frictionSlope(discharge, depthOf(level + before * (reached - done) - invert))
      level += Math.sqrt(before * guess) * (reached - done)
      depth = depthOf(level - invert)
      done = reached
    }
    return level + entranceLoss * (this.energy(discharge, depth) - depth)
  }

  /** y = E − v²/2g converges from above, slowly only beside critical depth, where the energy hardly depends on it. */
  private subcriticalDepth(discharge: number, energy: number, critical: number): number {
    let depth = energy
    for (let k = 0; k < 12; k++) {
      const change = this.energy(discharge, depth) - energy
      depth = Math.max(critical, depth - change)
      if (change < 1e-3 * (energy - depth)) break
    }
    return depth
  }

  private energy(discharge: number, depth: number): number {
    return depth + (discharge / this.area(depth)) ** 2 / (2 * this.gravity)
  }

  private frictionSlope(discharge: number, depth: number): number {
    const { shape, span, rise, manning } = this.culvert
    const share = Math.min(1, depth / rise)
    // A box's roof is wetted over the last twentieth of its rise, so that nothing jumps.
    const perimeter =
      shape === 'box'
        ? span + 2 * rise * share + span * Math.max(0, 20 * share - 19)
        : rise * Math.acos(1 - 2 * share)
    const area = this.area(depth)
    const ratio = perimeter / area
    return ((manning * discharge) / area) ** 2 * ratio * Math.cbrt(ratio)
  }
}
