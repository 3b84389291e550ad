// Balances the pieces of one coarse cell: a small Poisson problem, with the joints' conveyances as its weights.
import type { Joints } from './joints.ts'

/** Where water must cross dry pieces, their joints get this share of the greatest weight. */
const OVERLAND = 1e-4
/** What a part of a cell may be left with, as a share of what has to move. */
const ROUNDING = 1e-11

export class Balance {
  private readonly joints: Joints
  /** Above the diagonal, the weight between two pieces. */
  private readonly weights: Float64Array
  private readonly pivots: Float64Array
  private readonly heads: Float64Array
  private readonly linked: Uint32Array

  constructor(joints: Joints, mostPieces: number) {
    this.joints = joints
    this.weights = new Float64Array(mostPieces ** 2)
    this.pivots = new Float64Array(mostPieces)
    this.heads = new Float64Array(mostPieces)
    this.linked = new Uint32Array(mostPieces)
  }

  /**
   * Adds to the `passed` volumes of one group of joints so that they carry off the `surplus` of the `count` pieces from
   * `first` on. `scale` is the size of the volumes that the surpluses were summed from.
   */
  solve(group: number, first: number, count: number, water: JointWater, scale: number): void {
    const { start, from, to, closeness } = this.joints
    const { conveyance, passed } = water
    let least = 0
    if (this.eliminate(group, first, count, water, 0) > ROUNDING * scale) {
      for (let k = start[group]; k < start[group + 1]; k++)
        least = Math.max(least, OVERLAND * conveyance[k] * closeness[k])
      least ||= 1
      this.eliminate(group, first, count, water, least)
    }
    const { weights, pivots, heads } = this
    for (let a = count - 1; a >= 0; a--) {
      let sum = heads[a]
      for (let b = a + 1; b < count; b++) sum += weights[a * count + b] * heads[b]
      heads[a] = pivots[a] > 0 ? sum / pivots[a] : 0
    }
    for (let k = start[group]; k < start[group + 1]; k++)
      passed[k] +=
        Math.max(least, conveyance[k] * closeness[k]) * (heads[from[k] - first] - heads[to[k] - first])
  }

  /**
   * Gauss's elimination with each pivot summed from its weights, so that it is exactly 0 at the last piece of each
   * connected part. Returns the most that such a part is left with.
   */
  private eliminate(group: number, first: number, count: number, water: JointWater, least: number): number {
    const { weights, pivots, heads, linked } = this
    const { start, from, to, closeness } = this.joints
    weights.fill(0, 0, count * count)
    for (let a = 0; a < count; a++) heads[a] = water.surplus[first + a]
    for (let k = start[group]; k < start[group + 1]; k++) {
      const at = (Math.min(from[k], to[k]) - first) * count + Math.max(from[k], to[k]) - first
      weights[at] += Math.max(least, water.conveyance[k] * closeness[k])
    }
    let left = 0
    for (let a = 0; a < count; a++) {
      const row = a * count
      let [pivot, links] = [0, 0]
      for (let b = a + 1; b < count; b++) {
        if (weights[row + b] === 0) continue
        pivot += weights[row + b]
        linked[links++] = b
      }
      pivots[a] = pivot
      if (links === 0) left = Math.max(left, Math.abs(heads[a]))
      for (let m = 0; m < links; m++) {
        const b = linked[m]
        const share = weights[row + b] / pivot
        heads[b] += share * heads[a]
        for (let n = m + 1; n < links; n++) weights[b * count + linked[n]] += share * weights[row + linked[n]]
      }
    }
    return left
  }
}

export interface JointWater {
  /** For each joint. */
  conveyance: Float64Array
  passed: Float64Array
  /** For each piece: what it has been brought, less what it is to keep. */
  surplus: Float64Array
}
