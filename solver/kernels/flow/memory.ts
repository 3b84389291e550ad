import { CELL_BED, CELL_BED_BYTES, COLUMN, COLUMN_BYTES } from './layout'

// @inline
export function array(field: usize): usize {
  return load<u32>(field)
}

// @inline
export function entry(list: usize, index: u32): u32 {
  return load<u32>(list + (index << 2))
}

// @inline
export function flag(field: usize): bool {
  return load<i32>(field) != 0
}

/** The first place from `low` up to `high` in a sorted list that holds `value` or more. */
export function firstFrom(list: usize, low: u32, high: u32, value: u32): u32 {
  if (low == high || entry(list, low) >= value) return low
  if (entry(list, high - 1) < value) return high
  while (low < high) {
    const middle = (low + high) >> 1
    if (entry(list, middle) < value) low = middle + 1
    else high = middle
  }
  return low
}

// @inline
export function columnOf(cell: u32): usize {
  return array(COLUMN) + cell * COLUMN_BYTES
}

// @inline
export function bedOf(cell: u32): usize {
  return array(CELL_BED) + cell * CELL_BED_BYTES
}
