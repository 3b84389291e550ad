// Where particles move. A cell's depth is even over it, and its water moves with the faces' own discharges,
// so particles that are evenly mixed stay so, and none passes a face that carries no water.
import type { Point } from '../../base/errors.ts'
import { DISSOLVING_DEPTH, meanGrowth } from '../carrier.ts'
import type { FlowState } from '../flow-state.ts'
import type { Random } from './random.ts'

/** A particle that crosses this many faces in one step is circling in a film, and rests until the next. */
export const MOST_CROSSINGS = 2000
/** Less water than this (m) is passed in no time. */
export const LEAST_DEPTH = 1e-30

/** The particle being moved. */
export class Walker {
  /** A wedge of a triangle, or a cell of the channel. */
  piece = 0
  /** Barycentric coordinates in a wedge. In a channel, `b` is the share of the cell that lies to the west. */
  b = 0.5
  c = 0.5
  /** Grams. */
  mass = 0.5
  /** After a drift: withdrawals have left exp(−drawn) of the water that it travelled with. */
  drawn = 0.5
  /** The part of `drawn` that links took, and the cell in which they took most. */
  linked = 0.5
  linkedIn = 0
  mostLinked = 0.5
}

export abstract class Space {
  /** Grams that have crossed each face of a section from left to right, since the caller cleared them. */
  readonly passed: Float64Array
  /** Each cell's least dispersion in any direction (m²/s). */
  readonly leastDispersion: Float64Array
  protected readonly water: FlowState
  protected readonly isWatched: Uint8Array
  /** m/s that withdrawals take from each cell, and whether any water source acts there. */
  protected readonly withdrawal: Float64Array
  protected readonly hasSource: Uint8Array
  /** The part of `withdrawal` that links take. */
  protected readonly linkage: Float64Array
  protected readonly isClosed: Uint8Array
  /** The square root (xx, xy, yy) of each cell's dispersion tensor. */
  protected readonly roots: Float64Array
  private edition = 0

  constructor(water: FlowState) {
    const { count, faces } = water.cells
    this.water = water
    this.passed = new Float64Array(faces.count + water.linkRates.length)
    this.isWatched = new Uint8Array(this.passed.length)
    this.isClosed = water.barriers.isShut
    this.linkage = new Float64Array(count)
    for (const face of water.watched) this.isWatched[face] = 1
    this.withdrawal = new Float64Array(count)
    this.hasSource = new Uint8Array(count)
    this.roots = new Float64Array(water.disperses ? 3 * count : 0)
    this.leastDispersion = new Float64Array(count)
  }

  abstract cellOf(piece: number): number
  /** Anywhere in a cell, evenly for `u` and `v` even between 0 and 1. */
  abstract placeIn(walker: Walker, cell: number, u: number, v: number): void
  /** At a point of the map that lies in the cell or beside it. */
  abstract placeAt(walker: Walker, cell: number, at: Point): void
  abstract placeOnOpenFace(walker: Walker, face: number, u: number): void
  /** In map coordinates. */
  abstract position(walker: Walker): Point
  /** Follows the water. Returns the time at which it left through an open boundary, or Infinity. */
  abstract drift(walker: Walker, from: number, to: number): number
  /**
   * One step of dispersion: a flight along root(K) × (x, y), with each cell's own K. A face lets the particle through
   * in the ratio of depth × speed towards it on its two sides, or else turns it. That is the drift ∇·(hK)/h.
   */
  abstract scatter(walker: Walker, x: number, y: number, time: number, random: Random): void

  /** Call it before moving particles in a window, once the window is planned. */
  refresh(): void {
    const { edition, ports, portRates, cells, disperses, evaporates, linkRates, layout } = this.water
    const { from, to } = layout.links
    if (this.edition === edition) return
    this.edition = edition
    for (const touched of [ports.cell, from, to])
      for (const cell of touched) this.withdrawal[cell] = this.linkage[cell] = this.hasSource[cell] = 0
    for (let port = cells.open.count; port < portRates.length; port++) {
      const cell = ports.cell[port]
      if (portRates[port] !== 0) this.hasSource[cell] = 1
      if (portRates[port] < 0 && !evaporates[port])
        this.withdrawal[cell] -= portRates[port] / cells.area[cell]
    }
    linkRates.forEach((rate, link) => {
      if (rate === 0) return
      const donor = rate > 0 ? from[link] : to[link]
      this.hasSource[from[link]] = this.hasSource[to[link]] = 1
      this.withdrawal[donor] += Math.abs(rate) / cells.area[donor]
      this.linkage[donor] += Math.abs(rate) / cells.area[donor]
    })
    if (disperses) this.findRoots()
  }

  /** Takes a particle that a link has drawn to the cell at that link's other end. */
  passThroughLink(walker: Walker, random: Random): void {
    const { linkRates, layout, cells } = this.water
    const { from, to } = layout.links
    const donor = walker.linkedIn
    let left = random.next() * this.linkage[donor] * cells.area[donor]
    let chosen = 0
    for (let link = 0; link < linkRates.length && left >= 0; link++) {
      if (linkRates[link] === 0 || donor !== (linkRates[link] > 0 ? from[link] : to[link])) continue
      chosen = link
      left -= Math.abs(linkRates[link])
    }
    const receiver = from[chosen] + to[chosen] - donor
    const face = cells.faces.count + chosen
    if (this.isWatched[face]) this.passed[face] += donor < receiver ? walker.mass : -walker.mass
    this.placeIn(walker, receiver, random.next(), random.next())
  }

  /** Notes what a cell's withdrawals take from a particle's water. `clock` is the integral of dt / depth. */
  protected draw(walker: Walker, cell: number, clock: number): void {
    const linked = this.linkage[cell] * clock
    walker.drawn += this.withdrawal[cell] * clock
    walker.linked += linked
    if (linked <= walker.mostLinked) return
    walker.mostLinked = linked
    walker.linkedIn = cell
  }

  private findRoots(): void {
    const { roots, leastDispersion } = this
    const { tensors, model } = this.water
    for (let cell = 0, at = 0; at < roots.length; cell++, at += 3) {
      const xx = tensors[at]
      const xy = tensors[at + 1]
      const yy = model.mesh.kind === 'channel' ? xx : tensors[at + 2]
      const half = Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy)
      const least = (leastDispersion[cell] = Math.max(0, (xx + yy) / 2 - half))
      const most = (xx + yy) / 2 + half
      const product = Math.sqrt(least * most)
      const scale = most > 0 ? 1 / (Math.sqrt(least) + Math.sqrt(most)) : 0
      roots[at] = (xx + product) * scale
      roots[at + 1] = xy * scale
      roots[at + 2] = (yy + product) * scale
    }
  }

  /** The depth, or 0 where dispersion takes the cell for land. */
  protected mixedDepth(cell: number, time: number): number {
    const depth = this.water.volumeAt(cell, time) / this.water.cells.area[cell]
    return depth > DISSOLVING_DEPTH ? depth : 0
  }
}

/** The integral from 0 to `span` of 1 / (1 + rate × s). */
export function logSpan(rate: number, span: number): number {
  const product = rate * span
  return product === 0 ? span : product > -1 ? Math.log1p(product) / rate : 1e3 / -rate
}

/** The inverse of `logSpan`. */
export const expSpan = (rate: number, span: number): number => span * meanGrowth(rate, span)
