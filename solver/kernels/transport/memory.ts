// Arrays in linear memory that are never freed, so that the caller can view them.

/** Added to a divisor that may be 0. */
export const TINY: f64 = 1e-200

let used: u64 = __heap_base

/** Zeroed bytes on a cache line. Traps when the memory is full. */
export function reserve(count: i32, size: usize): usize {
  const start = (used + 63) & ~63
  used = start + <u64>count * <u64>size
  const missing = <i32>((used + 0xffff) >> 16) - memory.size()
  if (missing > 0 && memory.grow(missing) < 0) unreachable()
  return <usize>start
}

@unmanaged
export class Column<T> {
  [key: number]: T

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + ((<usize>index) << alignof<T>()))
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((<usize>index) << alignof<T>()), value)
  }

  @inline
  clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, (<usize>count) << alignof<T>())
  }
}

/** Records laid end to end. */
@unmanaged
export class Table<T> {
  [key: number]: T

  @inline
  @operator('[]')
  get(index: i32): T {
    return changetype<T>(changetype<usize>(this) + <usize>index * offsetof<T>())
  }
}

export function column<T>(count: i32): Column<T> {
  return changetype<Column<T>>(reserve(count, sizeof<T>()))
}

export function table<T>(count: i32): Table<T> {
  return changetype<Table<T>>(reserve(count, offsetof<T>()))
}

export function unset<T>(): T {
  return changetype<T>(0)
}
