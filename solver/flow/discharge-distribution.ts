// How a boundary's total discharge is shared between its faces.
import { DRY } from '../kernels/flow/layout.ts'

/** The faces of one boundary, with the state of their cells. */
export interface Stretch {
  length: Float64Array
  bed: Float64Array
  depth: Float64Array
  /** Each face's speed against the others' at one depth, as their friction differs. */
  ease: Float64Array
}

/** The mean level of the wet faces, weighted by their flow area. The lowest bed where none is wet. */
export function meanLevel({ length, bed, depth }: Stretch): number {
  let area = 0
  let sum = 0
  let lowest = Infinity
  for (let f = 0; f < length.length; f++) {
    area += length[f] * depth[f]
    sum += length[f] * depth[f] * (bed[f] + depth[f])
    lowest = Math.min(lowest, bed[f])
  }
  return area > 0 ? sum / area : lowest
}

/**
 * Sets each face's discharge for a metre, in proportion to its conveyance h^(5/3). Depths are taken below the
 * mean level, so that a ripple along the boundary does not feed itself. An inflow that the wet faces cannot carry
 * below critical flow also gets the dry ones, up to its critical level.
 */
export function spreadDischarge(stretch: Stretch, total: number, g: number, unit: Float64Array): void {
  const { length, bed, depth, ease } = stretch
  const level = meanLevel(stretch)
  let carried = 0
  for (let f = 0; f < length.length; f++) {
    unit[f] = Math.max(0, Math.min(level - bed[f], 2 * depth[f]))
    carried += length[f] * unit[f] * Math.sqrt(g * unit[f])
  }
  if (carried < total) {
    const critical = criticalLevel(stretch, total, g)
    for (let f = 0; f < length.length; f++) unit[f] = Math.max(0, critical - bed[f])
  }
  let conveyance = 0
  for (let f = 0; f < length.length; f++) {
    unit[f] *= ease[f] * Math.cbrt(unit[f] * unit[f])
    conveyance += length[f] * unit[f]
  }
  for (let f = 0; f < length.length; f++) unit[f] *= conveyance > 0 ? total / conveyance : 0
}

/** The level at which Σ L h √(g h) is the discharge. The sum is convex, so Newton's method falls to it from above. */
function criticalLevel({ length, bed }: Stretch, total: number, g: number): number {
  let lowest = 0
  for (let f = 1; f < bed.length; f++) if (bed[f] < bed[lowest]) lowest = f
  let level = bed[lowest] + Math.cbrt((total / length[lowest]) ** 2 / g) + DRY
  for (let iteration = 0; iteration < 30; iteration++) {
    let carried = 0
    let slope = 0
    for (let f = 0; f < length.length; f++) {
      const depth = Math.max(0, level - bed[f])
      const part = length[f] * Math.sqrt(g * depth)
      carried += part * depth
      slope += 1.5 * part
    }
    const step = (carried - total) / slope
    if (!(step > 1e-3 * (level - bed[lowest]) + DRY)) break
    level -= step
  }
  return level
}
