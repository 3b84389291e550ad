// k in du/dt = -k |u| u, for the laws of solver/model/friction.ts.
import { add, div, mul, splat, sub, vmax } from '../common/simd'

/** g n² / h^(4/3). Three Newton steps from a guess at the bits give h^(-1/3) to 3e-10. */
// @inline
export function manningDrag(roughness: v128, depth: v128): v128 {
  let third = i64x2.add(i64x2.shr_u(depth, 2), i64x2.shr_u(depth, 4))
  third = i64x2.add(third, i64x2.shr_u(third, 4))
  third = i64x2.add(third, i64x2.shr_u(third, 8))
  third = i64x2.add(third, i64x2.shr_u(third, 16))
  const depthThird = mul(depth, splat(1.0 / 3.0))
  let y = i64x2.sub(i64x2.splat((<i64>0x553ef0ff) << 32), third)
  y = refined(refined(refined(y, depthThird), depthThird), depthThird)
  const square = mul(y, y)
  return mul(mul(roughness, square), square)
}

// @inline
function refined(y: v128, depthThird: v128): v128 {
  const square = mul(y, y)
  return sub(mul(y, splat(4.0 / 3.0)), mul(depthThird, mul(square, square)))
}

/** g / (C² h), with C = 18 log₁₀(12 h / kₛ). */
// @inline
export function nikuradseDrag(roughness: v128, depth: v128, gravity: v128): v128 {
  const chezy = mul(splat(18 / Math.LN10), logarithm(vmax(mul(roughness, depth), splat(Math.E))))
  return div(gravity, mul(mul(chezy, chezy), depth))
}

/** ln x for x ≥ 1, to 1e-9: x = 2^e m with m near 1, and ln m = 2 atanh((m - 1) / (m + 1)). */
// @inline
function logarithm(x: v128): v128 {
  const exponent = i64x2.shr_u(i64x2.sub(x, splat(Math.SQRT1_2)), 52)
  const m = i64x2.sub(x, i64x2.shl(exponent, 52))
  const twoTo52 = splat(4503599627370496.0)
  const e = sub(v128.or(exponent, twoTo52), twoTo52)
  const t = div(sub(m, splat(1)), add(m, splat(1)))
  const tt = mul(t, t)
  let series = add(splat(2.0 / 7.0), mul(tt, splat(2.0 / 9.0)))
  series = add(splat(2.0 / 5.0), mul(tt, series))
  series = add(splat(2.0 / 3.0), mul(tt, series))
  return add(mul(e, splat(Math.LN2)), mul(t, add(splat(2), mul(tt, series))))
}
