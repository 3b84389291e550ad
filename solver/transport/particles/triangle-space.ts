import type { Point } from '../../errors.ts'
import { previousEdge } from '../../mesh/half-edges.ts'
import type { TriangleMesh } from '../../mesh/mesh.ts'
import type { Water } from '../water.ts'
import type { Random } from './random.ts'
import { expSpan, LEAST_DEPTH, logSpan, MOST_CROSSINGS, Space, type Walker } from './space.ts'
import { EDITION, RECORD, WedgeFlow } from './wedge-flow.ts'
import { ownCorner, Wedges } from './wedges.ts'

/** A particle placed at a point is kept this far inside its wedge, in barycentric terms. */
const INSIDE = 1e-9

const atLeast0 = (value: number): number => (value > 0 ? value : 0)

/** A triangular mesh. The discharge in a wedge is Raviart and Thomas's lowest field, in which paths are straight. */
export class TriangleSpace extends Space {
  private readonly wedges: Wedges
  private readonly flow: WedgeFlow
  /** The kick of the particle that is being scattered. */
  private readonly kick = new Float64Array(2)

  constructor(water: Water, mesh: TriangleMesh) {
    super(water)
    this.wedges = new Wedges(mesh, water.cells, water.model.boundaries)
    this.flow = new WedgeFlow(water, this.wedges)
  }

  cellOf(wedge: number): number {
    return this.wedges.cell(wedge)
  }

  placeIn(walker: Walker, cell: number, u: number, v: number): void {
    const { wedges } = this
    let wedge = wedges.first[cell]
    let area = u * this.water.cells.area[cell]
    for (; area > wedges.area(wedge) && wedges.following(wedge) >= 0; wedge = wedges.following(wedge))
      area -= wedges.area(wedge)
    const share = Math.min(1, area / wedges.area(wedge))
    walker.piece = wedge
    walker.b = Math.sqrt(v) * share
    walker.c = Math.sqrt(v) * (1 - share)
  }

  placeAt(walker: Walker, cell: number, at: Point): void {
    const { wedges } = this
    const { x, y, origin } = this.water.cells
    let best = -Infinity
    for (let own = wedges.first[cell]; own >= 0; own = wedges.following(own))
      for (let k = 0; k < 6; k++) {
        const wedge = own - (own % 6) + k
        const node = wedges.cell(wedge)
        const [dx, dy] = [at[0] - origin[0] - x[node], at[1] - origin[1] - y[node]]
        const [b, c] = [this.rate(wedge, 1, dx, dy), this.rate(wedge, 2, dx, dy)]
        if (Math.min(1 - b - c, b, c) <= best) continue
        best = Math.min(1 - b - c, b, c)
        const inside = [1 - b - c, b, c].map((each) => Math.max(each, INSIDE))
        const sum = inside[0] + inside[1] + inside[2]
        Object.assign(walker, { piece: wedge, b: inside[1] / sum, c: inside[2] / sum })
      }
  }

  placeOnOpenFace(walker: Walker, face: number, u: number): void {
    const parts = this.wedges.openingsOfFace[face]
    let k = 0
    for (; k < parts.length - 1 && u > parts[k].share; k++) u -= parts[k].share
    walker.piece = parts[k].wedge
    walker.b = Math.min(1, u / parts[k].share)
    walker.c = 0
  }

  position({ piece, b, c }: Walker): Point {
    const { x, y, origin } = this.water.cells
    const [node, other, apex] = [
      this.wedges.cell(piece),
      this.wedges.cell(piece ^ 1),
      this.wedges.apex(piece),
    ]
    const at = (of: Float64Array): number =>
      of[node] + (b / 2 + c / 3) * (of[other] - of[node]) + (c / 3) * (of[apex] - of[node])
    return [origin[0] + at(x), origin[1] + at(y)]
  }

  /**
   * Each coordinate λ obeys dλ/dt = (spreading × λ − out) / 2h, so it is linear in a parameter s of the path,
   * with 1 + spreading × s = exp(spreading × clock / 2), where the clock is the integral of dt / h.
   */
  drift(walker: Walker, from: number, to: number): number {
    const { water, wedges, flow, hasSource } = this
    const { records } = flow
    const { area } = water.cells
    let { piece: wedge, b, c } = walker
    let cell = wedges.cell(wedge)
    let time = from
    walker.drawn = 0
    for (let crossings = 0; crossings < MOST_CROSSINGS; crossings++) {
      const at = RECORD * wedge
      if (records[at + EDITION] !== water.edition) flow.solve(cell)
      const outA = records[at]
      const outB = records[at + 1]
      const outC = records[at + 2]
      const spreading = outA + outB + outC
      const a = atLeast0(1 - b - c)
      const fallA = outA - spreading * a
      const fallB = outB - spreading * b
      const fallC = outC - spreading * c
      const toA = outA > 0 && fallA > 0 ? a / fallA : Infinity
      const toB = outB > 0 && fallB > 0 ? b / fallB : Infinity
      const toC = outC > 0 && fallC > 0 ? c / fallC : Infinity
      const side = toA <= toB && toA <= toC ? 0 : toB <= toC ? 1 : 2
      const toSide = side === 0 ? toA : side === 1 ? toB : toC
      const depth = atLeast0(water.volumeAt(cell, time) / area[cell]) + LEAST_DEPTH
      const left = atLeast0(to - time)
      let s = toSide
      if (hasSource[cell]) {
        const rise = water.growth[cell] / area[cell]
        const needed = toSide === Infinity ? Infinity : 2 * logSpan(spreading, toSide)
        const clock = Math.min(needed, logSpan(rise, left / depth))
        if (clock < needed) s = Math.min(expSpan(spreading, clock / 2), 1 / LEAST_DEPTH)
        time += depth * expSpan(rise, clock)
        walker.drawn += this.withdrawal[cell] * clock
      } else {
        // The depth falls at the rate `spreading`, and the clock drops out.
        const stretch = 1 + spreading * toSide
        const seconds = (depth * toSide * (1 + stretch)) / (stretch * stretch)
        if (seconds < left) time += seconds
        else {
          const lastDepth = atLeast0(depth - spreading * left) + LEAST_DEPTH
          s = Math.min(toSide, left / (lastDepth + Math.sqrt(depth * lastDepth)))
          time = to
        }
      }
      b = atLeast0(b - s * fallB)
      c = atLeast0(c - s * fallC)
      if (s < toSide) break
      const next = wedges.beyond(wedge, side)
      if (next < 0) return Math.min(time, to)
      if (side === 0) cell = this.cross(wedge, cell, walker.mass)
      wedge = next
    }
    settle(walker, wedge, b, c)
    return Infinity
  }

  scatter(walker: Walker, x: number, y: number, time: number, random: Random): void {
    const { wedges, roots, kick } = this
    let { piece: wedge, b, c } = walker
    let cell = wedges.cell(wedge)
    if (this.mixedDepth(cell, time) === 0) return
    kick[0] = x
    kick[1] = y
    for (let left = 1, crossings = 0; crossings < MOST_CROSSINGS; crossings++) {
      const dx = roots[3 * cell] * kick[0] + roots[3 * cell + 1] * kick[1]
      const dy = roots[3 * cell + 1] * kick[0] + roots[3 * cell + 2] * kick[1]
      const riseB = this.rate(wedge, 1, dx, dy)
      const riseC = this.rate(wedge, 2, dx, dy)
      const toA = riseB + riseC > 0 ? atLeast0(1 - b - c) / (riseB + riseC) : Infinity
      const toB = riseB < 0 ? b / -riseB : Infinity
      const toC = riseC < 0 ? c / -riseC : Infinity
      const side = toA <= toB && toA <= toC ? 0 : toB <= toC ? 1 : 2
      const toSide = side === 0 ? toA : side === 1 ? toB : toC
      const s = toSide < left ? toSide : left
      b = atLeast0(b + s * riseB)
      c = atLeast0(c + s * riseC)
      if (toSide >= left) break
      left -= s
      const next = wedges.beyond(wedge, side)
      if ((side === 0 || next < 0) && !this.passes(wedge, side, time, random)) continue
      if (side === 0) cell = this.cross(wedge, cell, walker.mass)
      wedge = next
    }
    settle(walker, wedge, b, c)
  }

  /**
   * Whether the particle goes on beyond a cell's face or the outline. Where it is turned, its kick is mirrored in the
   * jump of depth × root(K) × normal, which balances the particles that arrive and leave with every kick.
   */
  private passes(wedge: number, side: number, time: number, random: Random): boolean {
    const { wedges, roots, kick } = this
    const nx = -this.rate(wedge, side, 1, 0)
    const ny = -this.rate(wedge, side, 0, 1)
    const i = 3 * wedges.cell(wedge)
    const j = 3 * wedges.cell(wedge ^ 1)
    const depth = this.mixedDepth(i / 3, time)
    const farDepth = side === 0 ? this.mixedDepth(j / 3, time) : 0
    const nearX = depth * (roots[i] * nx + roots[i + 1] * ny)
    const nearY = depth * (roots[i + 1] * nx + roots[i + 2] * ny)
    const farX = farDepth * (roots[j] * nx + roots[j + 1] * ny)
    const farY = farDepth * (roots[j + 1] * nx + roots[j + 2] * ny)
    const near = nearX * kick[0] + nearY * kick[1]
    const far = farX * kick[0] + farY * kick[1]
    if (far > 0 && (far >= near || random.next() * near < far)) return true
    const jumpX = nearX - farX
    const jumpY = nearY - farY
    const turn = (2 * (near - far)) / (jumpX * jumpX + jumpY * jumpY + 1e-300)
    kick[0] -= turn * jumpX
    kick[1] -= turn * jumpY
    const onwards = atLeast0(farX * kick[0] + farY * kick[1])
    const back = atLeast0(-nearX * kick[0] - nearY * kick[1])
    return onwards > 0 && random.next() * (onwards + back) < onwards
  }

  /** The change of the coordinate that vanishes on a side, over a displacement. */
  private rate(wedge: number, side: number, dx: number, dy: number): number {
    const { gradients } = this.wedges
    const apex = 2 * previousEdge(wedge >> 1)
    const other = 2 * ownCorner(wedge ^ 1)
    const ofApex = gradients[apex] * dx + gradients[apex + 1] * dy
    if (side === 2) return 3 * ofApex
    const ofOther = gradients[other] * dx + gradients[other + 1] * dy
    return side === 1 ? 2 * (ofOther - ofApex) : -2 * ofOther - ofApex
  }

  /** Notes a passage through side 0, and returns the new cell. */
  private cross(wedge: number, cell: number, mass: number): number {
    const next = this.wedges.cell(wedge ^ 1)
    if (this.passed.length > 0) this.passed[this.wedges.faces[wedge >> 1]] += cell < next ? mass : -mass
    return next
  }
}

function settle(walker: Walker, wedge: number, b: number, c: number): void {
  const sum = b + c > 1 ? b + c : 1
  walker.piece = wedge
  walker.b = b / sum
  walker.c = c / sum
}
