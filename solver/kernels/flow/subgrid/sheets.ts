// Tells sheets from pools. A table takes the water in a cell to be level. Rain on a hillside is not: it is thinner than
// the cell's relief, and as deep as its neighbours'. There the cell goes over to the one height of its node.
import { THIN } from '../gradients'
import {
  AROUND, AROUND_START, BED_PLANAR, BED_TOP, CELL_COUNT, COLUMN_SHEET, FRICTION_LAW, RATE, SHARES, SHARE_SPARE, SILL, STATE,
} from '../layout'
import { array, bedOf, columnOf, entry, flag } from '../memory'
import { levelOf } from './tables'

// @inline
function ramp(value: f64, from: f64, to: f64): f64 {
  return max(0, min(1, (value - from) / (to - from)))
}

/** All is measured against the cell's relief, from its mean bed to its highest. In water at rest it is 0. */
function sheetShare(i: u32): f64 {
  const state = array(STATE) + (i << 6)
  const relief = load<f64>(bedOf(i), BED_TOP)
  const depth = load<f64>(state, 8)
  // Without friction no sheet lasts.
  if (!flag(FRICTION_LAW) || depth <= THIN || depth >= 8 * relief || load<f64>(bedOf(i), BED_PLANAR) == 0) return 0
  let fall: f64 = 0
  let unevenness: f64 = 0
  for (let k = entry(array(AROUND_START), i), end = entry(array(AROUND_START), i + 1); k < end; k++) {
    const other = array(STATE) + (entry(array(AROUND), k) << 6)
    if (load<f64>(array(SILL) + (k << 3)) > 1e20) continue
    unevenness = max(unevenness, abs(load<f64>(other, 8) - depth))
    if (load<f64>(other, 8) > THIN) fall = max(fall, abs(load<f64>(other) - load<f64>(state)))
  }
  const even = ramp(fall / relief, 0.25, 0.75) * ramp(unevenness / relief, 1.2, 0.7)
  return load<f64>(bedOf(i), BED_PLANAR) * even * ramp(depth / relief, 8, 4)
}

/** Moves each cell that share of the way to what it now is, between steps. Gives the greatest change. */
export function findSheets(share: f64): f64 {
  const count = load<u32>(CELL_COUNT)
  const found = array(RATE)
  let greatest: f64 = 0
  for (let i: u32 = 0; i < count; i++) store<f64>(found + (i << 3), sheetShare(i))
  for (let i: u32 = 0; i < count; i++) {
    const before = load<f64>(columnOf(i), COLUMN_SHEET)
    const after = load<f64>(found + (i << 3)) < 0.05 ? 0 : load<f64>(found + (i << 3))
    const change = abs(after - before)
    // Small changes are let be, so that a steady flow can come to rest.
    if (change == 0 || (change < 0.05 && after > 0 && after < 1)) continue
    store<f64>(columnOf(i), change < 0.05 ? after : before + share * (after - before), COLUMN_SHEET)
    const state = array(STATE) + (i << 6)
    store<f64>(state, levelOf(i, load<f64>(state, 8), array(SHARES) + SHARE_SPARE))
    greatest = max(greatest, change)
  }
  return greatest
}

/** Gives each cell the level of its depth, unless it has that within `tolerance`: a lake stays level to the last bit. */
export function findLevels(tolerance: f64): void {
  for (let i: u32 = 0; i < load<u32>(CELL_COUNT); i++) {
    const state = array(STATE) + (i << 6)
    const level = levelOf(i, load<f64>(state, 8), array(SHARES) + SHARE_SPARE)
    if (!(abs(level - load<f64>(state)) < tolerance)) store<f64>(state, level)
  }
}
