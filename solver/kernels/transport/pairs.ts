// Two doubles that travel together: a vector's x and y, or a quantity's rise and fall.
import { first, mul, positive, second, splat, vmax, vmin } from '../common/simd'

// @inline
export function scaled(a: v128, factor: f64): v128 {
  return mul(a, splat(factor))
}

// @inline
export function inner(a: v128, b: v128): f64 {
  const product = mul(a, b)
  return first(product) + second(product)
}

/** The sum of each pair. */
// @inline
export function sums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3))
}

/** Two singles at an address. Weights that only shape the second-order flux are kept so, to halve their traffic. */
// @inline
export function singlesAt(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address))
}

// @inline
export function storeSingles(address: usize, a: v128): void {
  v128.store64_lane(address, f32x4.demote_f64x2_zero(a), 0)
}

// @inline
export function secondNegated(a: v128): v128 {
  return v128.xor(a, i64x2(0, i64.MIN_VALUE))
}

/** (x, −x). */
// @inline
export function bothWays(x: f64): v128 {
  return secondNegated(splat(x))
}

/** The positive and the negative part of x, both ≥ 0. */
// @inline
export function parts(x: f64): v128 {
  return positive(bothWays(x))
}

/** `max` and `min` on f64 also order NaN and −0, which makes them several times slower than these. */
// @inline
export function larger(a: f64, b: f64): f64 {
  return first(vmax(splat(a), splat(b)))
}

// @inline
export function smaller(a: f64, b: f64): f64 {
  return first(vmin(splat(a), splat(b)))
}
