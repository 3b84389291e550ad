// Shares a cell's face discharges among the sides of its wedges, so that all its wedges fill or empty alike.
import type { FlowState } from '../flow-state.ts'
import type { Wedges } from './wedges.ts'

const RECORD = 8

/**
 * All that a particle needs of a wedge lies in 64 bytes, read through three views.
 * Doubles 0 to 3: what leaves by sides 0, 1 and 2 over its area (m/s), and the depth at the window's start.
 * Floats 8 to 11: the gradients of b and c.
 * Words 12 to 15: the wedges beyond sides 1 and 2, its cell, and the window that the record holds for.
 */
export class WedgeFlow {
  readonly records: Float64Array
  readonly floats: Float32Array
  readonly words: Int32Array
  private readonly water: FlowState
  private readonly wedges: Wedges

  constructor(water: FlowState, wedges: Wedges) {
    this.water = water
    this.wedges = wedges
    this.records = new Float64Array(RECORD * 2 * wedges.corners.length)
    this.floats = new Float32Array(this.records.buffer)
    this.words = new Int32Array(this.records.buffer)
  }

  /** Fills the records of a cell's wedges. Only cells that particles visit need it. */
  solve(cell: number): void {
    const { records, wedges, water } = this
    const first = wedges.first[cell]
    const onOutline = wedges.beyond(first, 2) < 0
    let last = first
    let lost = 0
    for (let wedge = first; wedge >= 0; wedge = wedges.following(wedge)) {
      lost += records[RECORD * wedge] = (wedge & 1 ? -1 : 1) * this.acrossEdge(wedge >> 1)
      last = wedge
    }
    const entering = onOutline ? this.inflow(first) : 0
    const leaving = onOutline ? -this.inflow(last) : 0
    const lostPerArea = (lost + leaving - entering) / water.cells.area[cell]
    // `round` passes anticlockwise from wedge to wedge.
    let round = onOutline ? entering : this.circulation(cell, lostPerArea)
    const closing = onOutline ? leaving : round
    for (let wedge = first; wedge >= 0; wedge = wedges.following(wedge)) {
      const at = RECORD * wedge
      const area = wedges.area(wedge)
      records[at + 2 - (wedge & 1)] = -round / area
      round = wedge === last ? closing : round + lostPerArea * area - records[at]
      records[at + 1 + (wedge & 1)] = round / area
      records[at] /= area
      records[at + 3] = water.volume[cell] / water.cells.area[cell]
      if (this.words[2 * at + 15] === 0) this.describe(wedge, cell)
      this.words[2 * at + 15] = water.edition
    }
  }

  private describe(wedge: number, cell: number): void {
    const { wedges } = this
    this.floats.set(wedges.gradients(wedge), 2 * RECORD * wedge + 8)
    this.words.set([wedges.beyond(wedge, 1), wedges.beyond(wedge, 2), cell], 2 * RECORD * wedge + 12)
  }

  /** What may circle round an inner node is free. This brings the wedges closest to the cell's own even flow. */
  private circulation(cell: number, lostPerArea: number): number {
    const { records, wedges, water } = this
    const { x, y } = water.cells
    const depth = water.meanDepth(cell)
    const [qx, qy] = [depth * water.velocity[2 * cell], depth * water.velocity[2 * cell + 1]]
    let round = 0
    let missing = 0
    let count = 0
    for (let wedge = wedges.first[cell]; wedge >= 0; wedge = wedges.following(wedge), count++) {
      round += lostPerArea * wedges.area(wedge) - records[RECORD * wedge]
      const other = wedges.cell(wedge ^ 1)
      const apex = wedges.apex(wedge)
      const towards = (end: number): number => qy * (x[end] - x[cell]) - qx * (y[end] - y[cell])
      missing += (wedge & 1 ? towards(other) / 2 : (towards(other) + towards(apex)) / 3) - round
    }
    return missing / count
  }

  private inflow(wedge: number): number {
    const opening = this.wedges.openings.get(wedge)
    return opening ? opening.share * this.water.portRates[opening.face] : 0
  }

  /** m³/s along a half-edge, through the part of the dual face that lies in its triangle. */
  private acrossEdge(edge: number): number {
    const { wedges, water } = this
    const from = wedges.cell(2 * edge)
    const to = wedges.cell(2 * edge + 1)
    const whole = (from < to ? 1 : -1) * water.discharge[wedges.faces[edge]]
    const twin = wedges.twins[edge]
    if (twin < 0 || whole === 0) return whole
    // The face is bent, so an even flow gives its two parts unequal shares.
    const { x, y } = water.cells
    const [left, right] = [wedges.apex(2 * edge), wedges.apex(2 * twin)]
    const bendX = x[left] + x[right] - (x[from] + x[to])
    const bendY = y[left] + y[right] - (y[from] + y[to])
    const unevenIn = (cell: number): number =>
      (water.meanDepth(cell) * (water.velocity[2 * cell] * bendY - water.velocity[2 * cell + 1] * bendX)) / 6
    const [one, other] = [unevenIn(from), unevenIn(to)]
    return whole / 2 + (one * other <= 0 ? 0 : Math.abs(one) < Math.abs(other) ? one : other)
  }
}
