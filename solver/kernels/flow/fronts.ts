// Dense work on the fronts of a sparse LU factorisation, in blocks of 3 by 3 and single precision. See flow/steady/sparse-lu.ts.
//
// A front of n nodes is a matrix of 3n rows, each with 4 spare entries, so that a vector may run past its end.

/** Fill that is smaller is dropped, before it decays into slow subnormal numbers. Rows are scaled to about 1. */
const NEGLIGIBLE: f32 = 1e-14

// @inline
function rowBytes(nodes: u32): usize {
  return 12 * nodes + 16
}

// @inline
function kept(a: v128): v128 {
  return v128.and(a, f32x4.gt(f32x4.abs(a), f32x4.splat(NEGLIGIBLE)))
}

// @inline
function combined(weights: v128, a: v128, b: v128, c: v128): v128 {
  const ab = f32x4.add(f32x4.mul(f32x4.shuffle(weights, weights, 0, 0, 0, 0), a), f32x4.mul(f32x4.shuffle(weights, weights, 1, 1, 1, 1), b))
  return f32x4.add(ab, f32x4.mul(f32x4.shuffle(weights, weights, 2, 2, 2, 2), c))
}

// @inline
function addThree(to: usize, from: usize): void {
  v128.store(to, f32x4.add(v128.load(to), f32x4.replace_lane(v128.load(from), 3, 0)))
}

/** Adds the matrix's own blocks. Each entry of the list is a block, a row and a column. */
export function assembleFront(front: usize, nodes: u32, blocks: usize, list: usize, count: u32): void {
  const row = rowBytes(nodes)
  for (const end = list + 12 * count; list < end; list += 12) {
    const from = blocks + 36 * load<u32>(list)
    const to = front + 3 * row * load<u32>(list, 4) + 12 * load<u32>(list, 8)
    for (let r: u32 = 0; r < 3; r++) addThree(to + r * row, from + 12 * r)
  }
}

/** Adds what a child's elimination left on its border to the parent's front, at `places`. */
export function extendFront(parent: usize, parentNodes: u32, child: usize, nodes: u32, pivots: u32, places: usize): void {
  for (let r = 3 * pivots; r < 3 * nodes; r++) {
    const to = parent + rowBytes(parentNodes) * (3 * load<u32>(places + ((r / 3 - pivots) << 2)) + (r % 3))
    const from = child + r * rowBytes(nodes) + 12 * pivots
    for (let c: u32 = 0; c < nodes - pivots; c++) addThree(to + 12 * load<u32>(places + (c << 2)), from + 12 * c)
  }
}

/** Replaces a block by its inverse, from the cross products of its rows. */
function invert(at: usize, row: usize): void {
  const a = <f64>load<f32>(at), b = <f64>load<f32>(at, 4), c = <f64>load<f32>(at, 8)
  const d = <f64>load<f32>(at + row), e = <f64>load<f32>(at + row, 4), f = <f64>load<f32>(at + row, 8)
  const g = <f64>load<f32>(at + 2 * row), h = <f64>load<f32>(at + 2 * row, 4), i = <f64>load<f32>(at + 2 * row, 8)
  const per = 1 / (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g))
  storeThree(at, (e * i - f * h) * per, (c * h - b * i) * per, (b * f - c * e) * per)
  storeThree(at + row, (f * g - d * i) * per, (a * i - c * g) * per, (c * d - a * f) * per)
  storeThree(at + 2 * row, (d * h - e * g) * per, (b * g - a * h) * per, (a * e - b * d) * per)
}

// @inline
function storeThree(at: usize, a: f64, b: f64, c: f64): void {
  store<f32>(at, <f32>a)
  store<f32>(at, <f32>b, 4)
  store<f32>(at, <f32>c, 8)
}

/** Eliminates the first `pivots` nodes, and copies the factors out: their whole rows, then the border's first columns. */
export function factorFront(front: usize, nodes: u32, pivots: u32, factors: usize): void {
  const row = rowBytes(nodes)
  for (let k: u32 = 0; k < pivots; k++) {
    const pivot = front + k * (3 * row + 12)
    const width: usize = 12 * (nodes - k)
    invert(pivot, row)
    const p0 = v128.load(pivot), p1 = v128.load(pivot + row), p2 = v128.load(pivot + 2 * row)
    for (let at = pivot + 12; at < pivot + width; at += 16) {
      const a = v128.load(at), b = v128.load(at + row), c = v128.load(at + 2 * row)
      v128.store(at, kept(combined(p0, a, b, c)))
      v128.store(at + row, kept(combined(p1, a, b, c)))
      v128.store(at + 2 * row, kept(combined(p2, a, b, c)))
    }
    for (let i = k + 1, below = pivot + 3 * row; i < nodes; i++, below += 3 * row) {
      const l0 = kept(v128.load(below)), l1 = kept(v128.load(below + row)), l2 = kept(v128.load(below + 2 * row))
      if (!v128.any_true(f32x4.replace_lane(v128.or(v128.or(l0, l1), l2), 3, 0))) continue
      for (let at = pivot + 12, to = below + 12; at < pivot + width; at += 16, to += 16) {
        const a = v128.load(at), b = v128.load(at + row), c = v128.load(at + 2 * row)
        v128.store(to, f32x4.sub(v128.load(to), combined(l0, a, b, c)))
        v128.store(to + row, f32x4.sub(v128.load(to + row), combined(l1, a, b, c)))
        v128.store(to + 2 * row, f32x4.sub(v128.load(to + 2 * row), combined(l2, a, b, c)))
      }
    }
  }
  memory.copy(factors, front, 3 * pivots * row)
  factors += 3 * pivots * row
  for (let r = 3 * pivots; r < 3 * nodes; r++, factors += 12 * pivots) memory.copy(factors, front + r * row, 12 * pivots)
}

/** A node's three rows times a vector that is 0 past `bytes`, in the first three lanes. */
// @inline
function rowsTimes(rows: usize, row: usize, vector: usize, bytes: usize): v128 {
  let a = f32x4.splat(0), b = a, c = a
  for (let k: usize = 0; k < bytes; k += 16) {
    const x = v128.load(vector + k)
    a = f32x4.add(a, f32x4.mul(x, v128.load(rows + k)))
    b = f32x4.add(b, f32x4.mul(x, v128.load(rows + row + k)))
    c = f32x4.add(c, f32x4.mul(x, v128.load(rows + 2 * row + k)))
  }
  const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7))
  const cc = f32x4.add(c, f32x4.shuffle(c, c, 2, 3, 0, 1))
  return f32x4.add(f32x4.shuffle(ab, cc, 0, 1, 4, 4), f32x4.shuffle(ab, cc, 2, 3, 5, 5))
}

/** `values` has 16 bytes for each node of the matrix, `members` the front's nodes, and `local` is room for its part. */
export function forwardFront(factors: usize, nodes: u32, pivots: u32, members: usize, values: usize, local: usize): void {
  const row = rowBytes(nodes)
  for (let k: u32 = 0; k < pivots; k++, factors += 3 * row) {
    const value = values + (load<u32>(members + (k << 2)) << 4)
    v128.store(local + 12 * k, f32x4.splat(0))
    v128.store(value, f32x4.replace_lane(f32x4.sub(v128.load(value), rowsTimes(factors, row, local, 12 * k)), 3, 0))
    const solved = kept(rowsTimes(factors + 12 * k, row, value, 12))
    v128.store(value, solved)
    v128.store(local + 12 * k, solved)
  }
  v128.store(local + 12 * pivots, f32x4.splat(0))
  for (let k = pivots; k < nodes; k++, factors += 36 * pivots) {
    const value = values + (load<u32>(members + (k << 2)) << 4)
    v128.store(value, f32x4.sub(v128.load(value), rowsTimes(factors, 12 * pivots, local, 12 * pivots)))
  }
}

export function backwardFront(factors: usize, nodes: u32, pivots: u32, members: usize, values: usize, local: usize): void {
  const row = rowBytes(nodes)
  for (let k = pivots; k < nodes; k++) v128.store(local + 12 * k, v128.load(values + (load<u32>(members + (k << 2)) << 4)))
  v128.store(local + 12 * nodes, f32x4.splat(0))
  for (let k = <i32>pivots - 1; k >= 0; k--) {
    const value = values + (load<u32>(members + (k << 2)) << 4)
    const next = 12 * (k + 1)
    const solved = kept(f32x4.sub(v128.load(value), rowsTimes(factors + 3 * k * row + next, row, local + next, 12 * nodes - next)))
    v128.store(value, solved)
    v128.store64_lane(local + 12 * k, solved, 0)
    v128.store32_lane(local + 12 * k + 8, solved, 2)
  }
}
