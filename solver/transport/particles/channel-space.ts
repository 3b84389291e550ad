import type { Point } from '../../base/errors.ts'
import type { ChannelMesh } from '../../mesh/mesh.ts'
import { firstAbove } from '../../base/series.ts'
import type { FlowState } from '../flow-state.ts'
import type { Random } from './random.ts'
import { expSpan, LEAST_DEPTH, logSpan, MOST_CROSSINGS, Space, type Walker } from './space.ts'

/** The 1D channel. Discharge is linear between a cell's two faces, and paths in it are exact. */
export class ChannelSpace extends Space {
  /** The faces' places, both ends included. */
  readonly faces: Float64Array
  /** m³/s eastwards through each of them. */
  readonly discharge: Float64Array
  private readonly last: number

  constructor(water: FlowState, mesh: ChannelMesh) {
    super(water)
    this.faces = mesh.faces
    this.discharge = new Float64Array(mesh.faces.length)
    this.last = water.cells.count - 1
  }

  override refresh(): void {
    super.refresh()
    const { cells, discharge, portRates } = this.water
    this.discharge.set(discharge, 1)
    for (let face = 0; face < cells.open.count; face++) {
      const outward = cells.open.nx[face]
      this.discharge[outward < 0 ? 0 : this.last + 1] = -outward * portRates[face]
    }
  }

  cellOf(piece: number): number {
    return piece
  }

  cellAt(x: number): number {
    return Math.max(0, Math.min(this.last, firstAbove(this.faces, x) - 1))
  }

  /** The nearest cell from which water is withdrawn. */
  withdrawalNear(cell: number): number {
    for (let gap = 0; gap <= this.last; gap++)
      for (const near of [cell + gap, cell - gap]) if (this.withdrawal[near] > 0) return near
    return cell
  }

  isNearSource(x: number): boolean {
    const cell = this.cellAt(x)
    return this.hasSource[cell - 1] === 1 || this.hasSource[cell] === 1 || this.hasSource[cell + 1] === 1
  }

  /** Whether sources bring a cell more water than its faces do. */
  wellsUp(cell: number): boolean {
    const [west, east] = [this.discharge[cell], this.discharge[cell + 1]]
    return this.water.growth[cell] + east - west > Math.max(0, west) + Math.max(0, -east)
  }

  placeIn(walker: Walker, cell: number, u: number): void {
    walker.piece = cell
    walker.b = u
  }

  placeAt(walker: Walker, _cell: number, [x]: Point): void {
    this.placeAlong(walker, x)
  }

  placeAlong(walker: Walker, x: number): void {
    const { faces } = this
    const cell = this.cellAt(x)
    this.placeIn(walker, cell, Math.max(0, Math.min(1, (x - faces[cell]) / (faces[cell + 1] - faces[cell]))))
  }

  placeOnOpenFace(walker: Walker, face: number): void {
    const { cell, nx } = this.water.cells.open
    this.placeIn(walker, cell[face], nx[face] < 0 ? 0 : 1)
  }

  along({ piece, b }: Walker): number {
    return (1 - b) * this.faces[piece] + b * this.faces[piece + 1]
  }

  position(walker: Walker): Point {
    return [this.along(walker), 0]
  }

  drift(walker: Walker, from: number, to: number): number {
    const { water, discharge } = this
    walker.drawn = walker.linked = walker.mostLinked = 0
    for (let time = from, crossings = 0; crossings < MOST_CROSSINGS + this.last; crossings++) {
      const cell = walker.piece
      const area = water.cells.area[cell]
      const volume = Math.max(water.volumeAt(cell, time), LEAST_DEPTH * area)
      const spreading = discharge[cell + 1] - discharge[cell]
      const here = (1 - walker.b) * discharge[cell] + walker.b * discharge[cell + 1]
      const side = here > 0 ? 1 : 0
      // The clock is the integral of dt / volume.
      const allowed = logSpan(water.growth[cell], Math.max(0, to - time) / volume)
      const needed =
        here * discharge[cell + side] > 0 ? logSpan(spreading, (side - walker.b) / here) : Infinity
      const clock = Math.min(allowed, needed)
      this.draw(walker, cell, area * clock)
      if (needed >= allowed) {
        if (here !== 0) walker.b = Math.max(0, Math.min(1, walker.b + here * expSpan(spreading, clock)))
        break
      }
      time += volume * expSpan(water.growth[cell], clock)
      walker.b = side
      if (cell === side * this.last) return Math.min(time, to)
      this.cross(walker, side)
    }
    return Infinity
  }

  scatter(walker: Walker, kick: number, _y: number, time: number, random: Random): void {
    const { faces, roots } = this
    if (this.mixedDepth(walker.piece, time) === 0) return
    for (let left = kick, crossings = 0; crossings < MOST_CROSSINGS; crossings++) {
      const cell = walker.piece
      const reach = (roots[3 * cell] * left) / (faces[cell + 1] - faces[cell])
      if (walker.b + reach >= 0 && walker.b + reach <= 1) {
        walker.b += reach
        return
      }
      const side = reach > 0 ? 1 : 0
      left *= 1 - (side - walker.b) / reach
      walker.b = side
      const next = cell + 2 * side - 1
      const isWall = cell === side * this.last || this.isClosed[cell + side - 1]
      const beyond = isWall ? 0 : this.mixedDepth(next, time) * roots[3 * next]
      if (random.next() * this.mixedDepth(cell, time) * roots[3 * cell] < beyond) this.cross(walker, side)
      else left = -left
    }
  }

  /** Through the east face if `side` is 1, or the west if it is 0. */
  private cross(walker: Walker, side: number): void {
    const direction = 2 * side - 1
    const face = walker.piece + side - 1
    if (this.isWatched[face]) this.passed[face] += direction * walker.mass
    walker.piece += direction
    walker.b = 1 - side
  }
}
