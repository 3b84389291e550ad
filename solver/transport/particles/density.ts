// Concentration from a random walk: the mass in each cell, evened out with its neighbours where particles are few.
// The evening conserves mass, keeps a uniform concentration, and never passes over land.
import { cellLength } from '../../mesh/mesh.ts'
import { DISSOLVING_DEPTH } from '../carrier.ts'
import type { FlowState } from '../flow-state.ts'

/** A value is always drawn from about this many particles, */
const FEWEST = 16
/** and from up to this many, */
const ENOUGH = 2000
/** as long as that adds no more than this share to the variance that dispersion has given them. */
const BLUR = 0.05
const MOST_PASSES = 12
/** Each pass brings about this many more cells into a value. */
const CELLS_PER_PASS = 4.8
/** A cell with less than this share of a particle passes nothing on to empty cells. */
const TRACE = 0.03

const LISTED = 1
/** All its faces have been weighed. */
const LINKED = 2

export class Density {
  /** The cells that may hold something are the first `count` of these. */
  readonly listed: Uint32Array
  count = 0
  readonly grams: Float64Array
  /** In the listed cells; 0 where they are dry. */
  readonly values: Float64Array
  private readonly water: FlowState
  private readonly marks: Uint8Array
  private readonly volume: Float64Array
  private readonly spread: Float64Array
  /** What a cell's exchanges are divided by, so that it keeps a third of its water in a pass. */
  private readonly crowding: Float64Array
  /** For each face that exchanges: its two cells; and its m³ in a pass, and its number of passes. */
  private readonly ends: Uint32Array
  private readonly links: Float64Array
  /** In each direction, over the square of an edge. */
  private readonly variancePerPass: number
  private linkCount = 0
  private time = 0

  constructor(water: FlowState) {
    const { count, faces } = water.cells
    this.water = water
    this.variancePerPass = water.model.mesh.kind === 'channel' ? 2 / 3 : 1 / 3
    this.listed = new Uint32Array(count)
    this.marks = new Uint8Array(count)
    this.grams = new Float64Array(count)
    this.values = new Float64Array(count)
    this.volume = new Float64Array(count)
    this.spread = new Float64Array(count)
    this.crowding = new Float64Array(count)
    this.ends = new Uint32Array(2 * faces.count)
    this.links = new Float64Array(2 * faces.count)
  }

  clear(time: number): void {
    for (const cell of this.listed.subarray(0, this.count))
      this.marks[cell] = this.grams[cell] = this.spread[cell] = 0
    this.count = this.linkCount = 0
    this.time = time
  }

  add(cell: number, grams: number, spread: number): void {
    if (!this.marks[cell]) this.list(cell)
    this.grams[cell] += grams
    this.spread[cell] += grams * spread
  }

  /** Once all particles are added. `typical` is the grams of one. */
  evenOut(typical: number): void {
    const { listed, grams, values, volume, marks, spread } = this
    for (const cell of listed.subarray(0, this.count)) spread[cell] /= grams[cell] || 1
    for (let pass = 0; ; pass++) {
      for (let entry = 0, count = this.count; entry < count; entry++) {
        const cell = listed[entry]
        if (volume[cell] === 0) continue
        values[cell] = grams[cell] / volume[cell]
        if (marks[cell] === LISTED && grams[cell] > TRACE * typical) this.link(cell, pass, typical)
      }
      if (pass === MOST_PASSES || this.linkCount === 0) return
      this.exchange(pass)
    }
  }

  /** About how many particles a cell's value was drawn from. */
  particlesBehind(cell: number, typical: number): number {
    const { cells, model } = this.water
    const { mesh } = model
    const edgeSquared = mesh.kind === 'channel' ? cellLength(mesh, cell) ** 2 : cells.area[cell] / 0.866
    const passes = Math.min(MOST_PASSES, (BLUR * this.spread[cell]) / (this.variancePerPass * edgeSquared))
    return typical > 0 ? (this.grams[cell] / typical) * (1 + CELLS_PER_PASS * passes) : 0
  }

  private wetVolume(cell: number): number {
    const volume = this.water.volumeAt(cell, this.time)
    return volume > DISSOLVING_DEPTH * this.water.cells.area[cell] ? volume : 0
  }

  private list(cell: number): void {
    const { around } = this.water.cells
    const own = (this.volume[cell] = this.wetVolume(cell))
    let sum = 0
    for (let k = around.start[cell]; own > 0 && k < around.start[cell + 1]; k++)
      sum += 1 - own / (own + this.wetVolume(around.cell[k]))
    this.crowding[cell] = 1.5 * sum
    this.values[cell] = 0
    this.marks[cell] = LISTED
    this.listed[this.count++] = cell
  }

  private link(i: number, pass: number, typical: number): void {
    const { marks, grams, volume, spread, crowding, ends, links } = this
    const { around, x, y } = this.water.cells
    marks[i] = LINKED
    for (let k = around.start[i]; k < around.start[i + 1]; k++) {
      const j = around.cell[k]
      if (!marks[j]) this.list(j)
      if (marks[j] === LINKED || volume[j] === 0 || this.water.barriers.isShut[around.face[k]]) continue
      if (grams[j] === 0) spread[j] = spread[i]
      const both = volume[i] + volume[j]
      const perParticle = (typical * both) / ((grams[i] + grams[j]) * Math.min(volume[i], volume[j]))
      const dx = x[j] - x[i]
      const dy = y[j] - y[i]
      const affordable =
        (BLUR * Math.min(spread[i], spread[j])) / (this.variancePerPass * (dx * dx + dy * dy))
      const useful = Math.min(affordable, (ENOUGH * perParticle - 1) / CELLS_PER_PASS)
      const passes = Math.max(useful, (FEWEST * perParticle - 1) / CELLS_PER_PASS)
      if (!(passes > pass)) continue
      const at = 2 * this.linkCount++
      ends[at] = i
      ends[at + 1] = j
      links[at] = (volume[i] * volume[j]) / (both * Math.max(crowding[i], crowding[j]))
      links[at + 1] = passes
    }
  }

  /** Drops the faces that have had their passes. */
  private exchange(pass: number): void {
    const { grams, values, ends, links } = this
    let end = 2 * this.linkCount
    for (let at = end - 2; at >= 0; at -= 2) {
      const i = ends[at]
      const j = ends[at + 1]
      let moved = links[at] * (values[i] - values[j])
      if (links[at + 1] <= pass + 1) {
        moved *= links[at + 1] - pass
        end -= 2
        ends[at] = ends[end]
        ends[at + 1] = ends[end + 1]
        links[at] = links[end]
        links[at + 1] = links[end + 1]
      }
      grams[i] -= moved
      grams[j] += moved
    }
    this.linkCount = end / 2
  }
}
