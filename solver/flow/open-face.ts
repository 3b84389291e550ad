// The flux through one open face: F⁺(inner) + F⁻(outer), with the outer state of Bristeau and Coussin's section 6.
// Velocities and fluxes are along the outward normal, for a metre of face.
import { halfMass, halfMomentum } from './kinetic.ts'

const ROOT_1_5 = Math.sqrt(1.5)

/** The depth to which a hydraulic jump raises a flow. */
const conjugateDepth = (h: number, u: number, g: number): number =>
  (Math.sqrt(h * h + (8 * h * u * u) / g) - h) / 2

/** Each method sets the flux from the inner state, and switches to the condition that the flow admits. */
export class OpenFace {
  depth = 0
  normal = 0
  mass = 0
  /** Normal momentum, less the inner pressure. */
  push = 0
  /** The share of the inner tangential velocity that entering water has. */
  slip = 0
  private readonly g: number

  constructor(gravity: number) {
    this.g = gravity
  }

  /** The most that can leave. */
  capacity(): number {
    return halfMass(this.depth, this.normal, this.g)
  }

  isTorrentialOutflow(): boolean {
    return this.normal > Math.sqrt(this.g * this.depth)
  }

  /** (6.41): the outer state copies the inner one. */
  free(): void {
    this.mass = this.depth * this.normal
    this.push = this.mass * this.normal
    this.slip = 1
  }

  /** A copy too, but for the incoming invariant u - 2c of (6.39), which is that of the given water outside. */
  radiating(farDepth: number, farNormal: number): void {
    const { depth, normal, g } = this
    const c = Math.sqrt(g * depth)
    const farC = Math.sqrt(g * farDepth)
    if (normal > c) return this.free()
    if (farNormal < -farC) return this.against(farDepth, farNormal, 1)
    const excess = normal - 2 * c - (farNormal - 2 * farC)
    const [outerC, outerNormal] = [c + excess / 4, normal - excess / 2]
    if (Math.abs(outerNormal) <= outerC)
      return this.against(Math.max(0, depth + (outerC * outerC - c * c) / g), outerNormal, 1)
    // The face lies within a rarefaction, where the flow is critical.
    const critical = Math.max(0, outerNormal > 0 ? normal + 2 * c : 2 * farC - farNormal) / 3
    this.against((critical * critical) / g, Math.sign(outerNormal) * critical, 1)
  }

  /** Section 6.2.1. Where more is asked for than can leave, nothing enters: (6.11) and (6.12). */
  fluxGiven(outflow: number): void {
    const { depth, normal, g } = this
    const entering = this.capacity() - outflow
    if (!(entering > 0)) return this.against(0, 0, 0)
    // A discharge alone cannot make an inflow torrential: critical flow has u + 2c = c.
    const critical = outflow < 0 ? Math.cbrt(-g * outflow) : 0
    const invariant = Math.max(normal + 2 * Math.sqrt(g * depth), critical)
    const c = outerCelerity(invariant, entering, g)
    this.against((c * c) / g, invariant - 2 * c, 0)
    this.mass = outflow
  }

  /** Section 6.2.2. */
  depthGiven(given: number): void {
    const { depth, normal, g } = this
    const c = Math.sqrt(g * depth)
    const slip = depth < given ? depth / given : 1
    if (normal > c) {
      // Only a tailwater above the conjugate depth can push a jump into the model.
      if (given <= conjugateDepth(depth, normal, g)) return this.free()
      return this.against(given, (depth * normal) / given, slip)
    }
    // (6.32), held to critical inflow: a level alone cannot set a torrent, whose speed would feed on itself.
    const outer = Math.sqrt(g * given)
    this.against(given, Math.max(normal + 2 * (c - outer), -outer), slip)
  }

  /** Section 6.2.3. Given a fluvial state, or drowned by a jump, it keeps the flux alone. */
  bothGiven(outflow: number, given: number): void {
    const { g } = this
    const torrential = given > 0 && -outflow > given * Math.sqrt(g * given)
    if (!torrential || this.depth > conjugateDepth(given, outflow / given, g)) return this.fluxGiven(outflow)
    // (6.38) has a closed form for the box function.
    const entering = this.capacity() - outflow
    const s = Math.sqrt(1.5 * g * given)
    this.against(given, entering >= given * s ? -entering / given : s - Math.sqrt((6 * g * entering) / s), 0)
    this.mass = outflow
  }

  private against(outerDepth: number, outerNormal: number, slip: number): void {
    const { depth, normal, g } = this
    const atRest = halfMomentum(depth, 0, g)
    this.mass = this.capacity() - halfMass(outerDepth, -outerNormal, g)
    this.push = halfMomentum(depth, normal, g) - atRest + (halfMomentum(outerDepth, -outerNormal, g) - atRest)
    this.slip = slip
  }
}

/**
 * The celerity c of the outer state with u + 2c = `invariant` whose half flux brings `entering` in.
 * This is ψ(m) = a₂ (6.23), with m = a₂ / c - 2. In c the half flux is increasing and convex, so Newton's
 * method falls to the root from any bound above it, and needs no care at a₂ = 0.
 */
function outerCelerity(invariant: number, entering: number, g: number): number {
  let c = invariant / (2 + ROOT_1_5) + Math.cbrt((6 * g * entering) / (ROOT_1_5 * (2 + ROOT_1_5) ** 2))
  // Fully upwind, the half flux is h |u| = c² (2c - a₂) / g, which is less than the formula behind the first bound.
  if ((2 - ROOT_1_5) * c > invariant) c = Math.max(c, invariant / 2 + Math.cbrt((g * entering) / 2))
  for (let iteration = 0; iteration < 60; iteration++) {
    const b = (2 + ROOT_1_5) * c - invariant
    const a = Math.max(0, (2 - ROOT_1_5) * c - invariant)
    const excess = c * (b * b - a * a) - (6 * g * entering) / ROOT_1_5
    const step = excess / (b * b - a * a + 2 * c * ((2 + ROOT_1_5) * b - (2 - ROOT_1_5) * a))
    if (!(step > 1e-15 * c)) break
    c -= step
  }
  return c
}
