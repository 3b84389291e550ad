import type { Point } from '../../base/errors.ts'
import type { TriangleMesh } from '../../mesh/mesh.ts'
import type { FlowState } from '../flow-state.ts'
import type { Random } from './random.ts'
import { expSpan, LEAST_DEPTH, logSpan, MOST_CROSSINGS, Space, type Walker } from './space.ts'
import { WedgeFlow } from './wedge-flow.ts'
import { Wedges } from './wedges.ts'

/** A particle placed at a point is kept this far inside its wedge, in barycentric terms. */
const INSIDE = 1e-9

// The loops below avoid branches that go either way at random, which would cost more than all their arithmetic.
const atLeast0 = (value: number): number => (value + Math.abs(value)) / 2

/** How far it is until a coordinate that falls at this rate reaches 0. Infinity if it does not fall. */
const until0 = (coordinate: number, fall: number): number => (coordinate + 1e-300) / atLeast0(fall)

/** A triangular mesh. The discharge in a wedge is Raviart and Thomas's lowest field, in which paths are straight. */
export class TriangleSpace extends Space {
  private readonly wedges: Wedges
  private readonly flow: WedgeFlow
  /** The kick of the particle that is being scattered. */
  private readonly kick = new Float64Array(2)
  /** The distance to each side. */
  private readonly reach = new Float64Array(3)

  constructor(water: FlowState, mesh: TriangleMesh) {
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
        const [bx, by, cx, cy] = wedges.gradients(wedge)
        const [b, c] = [bx * dx + by * dy, cx * dx + cy * dy]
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
    const { water, hasSource, reach } = this
    const { records, words } = this.flow
    const { edition, origin } = water
    const end = to - origin
    let { piece: wedge, b, c } = walker
    let time = from - origin
    walker.drawn = walker.linked = walker.mostLinked = 0
    for (let crossings = 0; crossings < MOST_CROSSINGS; crossings++) {
      const at = 8 * wedge
      if (words[2 * at + 15] !== edition) this.flow.solve(this.wedges.cell(wedge))
      const cell = words[2 * at + 14]
      const spreading = records[at] + records[at + 1] + records[at + 2]
      const a = atLeast0(1 - b - c)
      const fallB = records[at + 1] - spreading * b
      const fallC = records[at + 2] - spreading * c
      const side = this.nearest(until0(a, records[at] - spreading * a), until0(b, fallB), until0(c, fallC))
      const toSide = records[at + side] > 0 ? reach[side] : Infinity
      const left = atLeast0(end - time)
      let s = toSide
      if (hasSource[cell]) {
        const rise = water.growth[cell] / water.cells.area[cell]
        const depth = atLeast0(records[at + 3] + rise * time) + LEAST_DEPTH
        const needed = toSide === Infinity ? Infinity : 2 * logSpan(spreading, toSide)
        const clock = Math.min(needed, logSpan(rise, left / depth))
        if (clock < needed) s = Math.min(expSpan(spreading, clock / 2), 1 / LEAST_DEPTH)
        time += depth * expSpan(rise, clock)
        this.draw(walker, cell, clock)
      } else {
        // The depth falls at the rate `spreading`, and the clock drops out.
        const depth = atLeast0(records[at + 3] - spreading * time) + LEAST_DEPTH
        const stretch = 1 + spreading * toSide
        const seconds = (depth * toSide * (1 + stretch)) / (stretch * stretch)
        if (seconds < left) time += seconds
        else {
          const lastDepth = atLeast0(depth - spreading * left) + LEAST_DEPTH
          s = Math.min(toSide, left / (lastDepth + Math.sqrt(depth * lastDepth)))
          time = end
        }
      }
      b = atLeast0(b - s * fallB)
      c = atLeast0(c - s * fallC)
      if (s < toSide) break
      const next = side === 0 ? this.cross(wedge, walker) : words[2 * at + 11 + side]
      if (next < 0) return Math.min(origin + time, to)
      wedge = next
    }
    settle(walker, wedge, b, c)
    return Infinity
  }

  scatter(walker: Walker, x: number, y: number, time: number, random: Random): void {
    const { roots, kick, reach } = this
    const { floats, words } = this.flow
    const { edition } = this.water
    let { piece: wedge, b, c } = walker
    if (this.mixedDepth(this.cellOf(wedge), time) === 0) return
    kick[0] = x
    kick[1] = y
    for (let left = 1, crossings = 0; crossings < MOST_CROSSINGS; crossings++) {
      const at = 16 * wedge
      if (words[at + 15] !== edition) this.flow.solve(this.wedges.cell(wedge))
      const root = 3 * words[at + 14]
      const dx = roots[root] * kick[0] + roots[root + 1] * kick[1]
      const dy = roots[root + 1] * kick[0] + roots[root + 2] * kick[1]
      const riseB = floats[at + 8] * dx + floats[at + 9] * dy
      const riseC = floats[at + 10] * dx + floats[at + 11] * dy
      const side = this.nearest(
        until0(atLeast0(1 - b - c), riseB + riseC),
        until0(b, -riseB),
        until0(c, -riseC),
      )
      const s = reach[side] < left ? reach[side] : left
      b = atLeast0(b + s * riseB)
      c = atLeast0(c + s * riseC)
      if (s === left) break
      left -= s
      if (side > 0 && words[at + 11 + side] >= 0) wedge = words[at + 11 + side]
      else if (this.passes(wedge, side, time, random)) wedge = this.cross(wedge, walker)
    }
    settle(walker, wedge, b, c)
  }

  /** The side at the least of these distances, which are left in `reach`. */
  private nearest(toA: number, toB: number, toC: number): number {
    const { reach } = this
    reach[0] = toA
    reach[1] = toB
    reach[2] = toC
    return (+(toB < toA) & +(toB <= toC)) + 2 * (+(toC < toA) & +(toC < toB))
  }

  /**
   * Whether the particle goes on beyond a cell's face or the outline. Where it is turned, its kick is mirrored in the
   * jump of depth × root(K) × normal, which balances the particles that arrive and leave with every kick.
   */
  private passes(wedge: number, side: number, time: number, random: Random): boolean {
    const { roots, kick } = this
    const { floats, words } = this.flow
    const at = 16 * wedge
    const nx = side === 0 ? floats[at + 8] + floats[at + 10] : -floats[at + 10]
    const ny = side === 0 ? floats[at + 9] + floats[at + 11] : -floats[at + 11]
    const cell = words[at + 14]
    const beyond = this.cellOf(wedge ^ 1)
    const i = 3 * cell
    const j = 3 * beyond
    const depth = this.mixedDepth(cell, time)
    const farDepth =
      side === 0 && !this.isClosed[this.wedges.faces[wedge >> 1]] ? this.mixedDepth(beyond, time) : 0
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

  /** Notes a passage through side 0, and returns the wedge beyond. */
  private cross(wedge: number, { mass }: Walker): number {
    const face = this.wedges.faces[wedge >> 1]
    if (this.isWatched[face]) this.passed[face] += this.cellOf(wedge) < this.cellOf(wedge ^ 1) ? mass : -mass
    return wedge ^ 1
  }
}

function settle(walker: Walker, wedge: number, b: number, c: number): void {
  const sum = b + c > 1 ? b + c : 1
  walker.piece = wedge
  walker.b = b / sum
  walker.c = c / sum
}
