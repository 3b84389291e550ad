// Reads the tables of solver/model/tables.
import { add, div, mul, splat, sub } from '../../common/simd'
import { BED_FLOOR, BED_MEAN, BED_TOP, CELL_TABLE, COLUMN_SHEET, GROUND, TABLE_BYTES, TABLE_ROWS } from '../layout'
import { array, bedOf, columnOf } from '../memory'

/** Interpolates the row of a key that lies under the last one, and leaves its four doubles at `out`. Zeros under the first. */
// @inline
export function readRow(table: usize, key: f64, out: usize): void {
  if (!(key > <f64>load<f32>(table))) {
    v128.store(out, splat(0))
    v128.store(out, splat(0), 16)
    return
  }
  const keys = f32x4.splat(<f32>key)
  const under = i32x4.bitmask(f32x4.lt(v128.load(table), keys)) | (i32x4.bitmask(f32x4.lt(v128.load(table, 16), keys)) << 4)
  const knot = popcnt(under & 0x7e)
  const from = <f64>load<f32>(table + (knot << 2))
  const share = splat((key - from) / (<f64>load<f32>(table + (knot << 2), 4) - from + 1e-100))
  const row = table + TABLE_ROWS + (knot << 4)
  v128.store(out, between(row, share))
  v128.store(out, between(row + 8, share), 16)
}

// @inline
function between(row: usize, share: v128): v128 {
  const low = f64x2.promote_low_f32x4(v128.load64_zero(row))
  return add(low, mul(share, sub(f64x2.promote_low_f32x4(v128.load64_zero(row, 16)), low)))
}

/** The level of a cell that holds this mean depth. `out` is room for a row. */
export function levelOf(cell: u32, depth: f64, out: usize): f64 {
  const bed = bedOf(cell)
  let level = load<f64>(bed, BED_MEAN) + depth
  if (depth < load<f64>(bed, BED_TOP)) {
    readRow(array(CELL_TABLE) + cell * TABLE_BYTES, depth, out)
    level = load<f64>(bed, BED_FLOOR) + load<f64>(out)
  }
  return level + load<f64>(columnOf(cell), COLUMN_SHEET) * (load<f64>(array(GROUND) + (cell << 6)) + depth - level)
}

/** (a / b)^p as its Padé approximant, which stays between (1 - p) / (1 + p) and its inverse, and is exact at p = 1. */
// @inline
export function powerOfRatio(a: v128, b: v128, p: v128): v128 {
  const sum = add(add(a, b), splat(1e-100))
  const skew = mul(p, sub(a, b))
  return div(add(sum, skew), sub(sum, skew))
}
