// Concentration from a random walk: the mass in each cell, evened out with its neighbours where particles are few.
// The evening conserves mass, keeps a uniform concentration, and never passes over land.
import { DISSOLVING_DEPTH } from '../carrier.ts'
import type { Water } from '../water.ts'

/** A value is always drawn from about this many particles, */
const FEWEST = 30
/** and from up to this many, */
const ENOUGH = 2000
/** as long as that adds no more than this share to the variance that dispersion has given them. */
const BLUR = 0.06
const MOST_PASSES = 12
/** Each pass brings about this many more cells into a value. */
const CELLS_PER_PASS = 4.8

export class Density {
  /** The cells that hold something are the first `count` of these. */
  readonly listed: Uint32Array
  count = 0
  readonly grams: Float64Array
  /** m³ in the listed cells, or 0 where they are dry. */
  readonly volume: Float64Array
  private readonly water: Water
  private readonly isListed: Uint8Array
  private readonly spread: Float64Array
  /** What a cell's exchanges are divided by, so that it keeps a third of its water in a pass. */
  private readonly crowding: Float64Array
  private readonly change: Float64Array
  private squares = 0
  private time = 0

  constructor(water: Water) {
    const { count } = water.cells
    this.water = water
    this.listed = new Uint32Array(count)
    this.isListed = new Uint8Array(count)
    this.grams = new Float64Array(count)
    this.volume = new Float64Array(count)
    this.spread = new Float64Array(count)
    this.crowding = new Float64Array(count)
    this.change = new Float64Array(count)
  }

  clear(time: number): void {
    for (const cell of this.listed.subarray(0, this.count))
      this.isListed[cell] = this.grams[cell] = this.spread[cell] = 0
    this.count = this.squares = 0
    this.time = time
  }

  add(cell: number, grams: number, spread: number): void {
    if (!this.isListed[cell]) this.list(cell)
    this.grams[cell] += grams
    this.spread[cell] += grams * spread
    this.squares += grams * grams
  }

  /** Once all particles are added. Returns the grams of a typical one. */
  evenOut(): number {
    let total = 0
    for (const cell of this.listed.subarray(0, this.count)) {
      total += this.grams[cell]
      this.spread[cell] /= this.grams[cell] || 1
    }
    const typical = this.squares / (total || 1)
    for (let pass = 0; typical > 0 && pass < MOST_PASSES; pass++) if (!this.exchange(pass, typical)) break
    return typical
  }

  private wetVolume(cell: number): number {
    const { water, time } = this
    return water.isDeeperThan(DISSOLVING_DEPTH, cell, time) ? water.volumeAt(cell, time) : 0
  }

  private list(cell: number): void {
    const { around } = this.water.cells
    const own = (this.volume[cell] = this.wetVolume(cell))
    let sum = 0
    for (let k = around.start[cell]; own > 0 && k < around.start[cell + 1]; k++)
      sum += 1 - own / (own + this.wetVolume(around.cell[k]))
    this.crowding[cell] = 1.5 * sum
    this.isListed[cell] = 1
    this.listed[this.count++] = cell
  }

  /** Each face is taken from its richer side. Returns whether any wants another pass. */
  private exchange(pass: number, typical: number): boolean {
    const { listed, isListed, grams, volume, spread, crowding, change, count } = this
    const { around, x, y } = this.water.cells
    const variancePerPass = this.water.model.mesh.kind === 'channel' ? 2 / 3 : 1 / 3
    let more = false
    for (let entry = 0; entry < count; entry++) {
      const i = listed[entry]
      if (volume[i] === 0 || grams[i] === 0) continue
      const value = grams[i] / volume[i]
      for (let k = around.start[i]; k < around.start[i + 1]; k++) {
        const j = around.cell[k]
        if (!isListed[j]) this.list(j)
        const excess = value * volume[j] - grams[j]
        if (volume[j] === 0 || excess <= 0) continue
        if (grams[j] === 0) spread[j] = spread[i]
        const both = volume[i] + volume[j]
        const perParticle = (typical * both) / ((grams[i] + grams[j]) * Math.min(volume[i], volume[j]))
        const variance = variancePerPass * ((x[j] - x[i]) ** 2 + (y[j] - y[i]) ** 2)
        const affordable = (BLUR * Math.min(spread[i], spread[j])) / variance
        const useful = Math.min(affordable, (ENOUGH * perParticle - 1) / CELLS_PER_PASS)
        const wanted = Math.max(useful, (FEWEST * perParticle - 1) / CELLS_PER_PASS) - pass
        if (!(wanted > 0)) continue
        more ||= wanted > 1
        const moved = (Math.min(1, wanted) * excess * volume[i]) / (both * Math.max(crowding[i], crowding[j]))
        change[i] -= moved
        change[j] += moved
      }
    }
    for (const cell of listed.subarray(0, this.count)) {
      grams[cell] += change[cell]
      change[cell] = 0
    }
    return more
  }
}
