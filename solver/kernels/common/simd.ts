// Short names for operations on pairs of doubles, so that a formula looks like one. The compiler inlines them.

export function splat(value: f64): v128 {
  return f64x2.splat(value)
}
export function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second)
}
export function first(a: v128): f64 {
  return f64x2.extract_lane(a, 0)
}
export function second(a: v128): f64 {
  return f64x2.extract_lane(a, 1)
}
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b)
}
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b)
}
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b)
}
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b)
}
export function vsqrt(a: v128): v128 {
  return f64x2.sqrt(a)
}
export function vabs(a: v128): v128 {
  return f64x2.abs(a)
}
/** One instruction, unlike the IEEE maximum. With a NaN it gives `a`. */
export function vmax(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b)
}
export function vmin(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b)
}
export function positive(a: v128): v128 {
  return f64x2.pmax(a, f64x2.splat(0))
}
/** a b + c d */
export function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d))
}
/** A mask. */
export function above(a: v128, b: v128): v128 {
  return f64x2.gt(a, b)
}
/** `a` where the mask holds, else 0. */
export function only(mask: v128, a: v128): v128 {
  return v128.and(mask, a)
}
export function choose(mask: v128, a: v128, otherwise: v128): v128 {
  return v128.bitselect(a, otherwise, mask)
}
export function swap(a: v128): v128 {
  return f64x2.shuffle(a, a, 1, 0)
}
export function firsts(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2)
}
export function seconds(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3)
}
/** The double at an address, in both lanes. */
export function splatAt(address: usize): v128 {
  return v128.load64_splat(address)
}
/** Held between 0 and 1. */
export function saturate(a: v128): v128 {
  return f64x2.pmin(f64x2.pmax(a, f64x2.splat(0)), f64x2.splat(1))
}
/** `a`, moved by that share of the way to `b`. */
export function mix(a: v128, b: v128, share: v128): v128 {
  return f64x2.add(a, f64x2.mul(share, f64x2.sub(b, a)))
}
/** For one double. WebAssembly's own maximum minds NaN and signed zeros, and takes many instructions. */
export function greater(a: f64, b: f64): f64 {
  return first(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)))
}
export function lesser(a: f64, b: f64): f64 {
  return first(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)))
}
