// A cell's wall. The two lanes are two cells.
import { add, div, dot, firsts, mul, positive, seconds, splat, sub, vmax, vsqrt } from '../common/simd'
import { GRAVITY } from './layout'

// @inline
export function haveWall(groundA: usize, groundB: usize): bool {
  return v128.any_true(v128.or(v128.load(groundA, 48), v128.load(groundB, 48)))
}

/** The flux against the mirror state (Bristeau and Coussin, 6.3), less the cell's own pressure, for a step and a metre. */
// @inline
export function wallPush(groundA: usize, groundB: usize, u: v128, v: v128, depth: v128, span: f64): v128 {
  const wallX = firsts(v128.load(groundA, 48), v128.load(groundB, 48))
  const wallY = seconds(v128.load(groundA, 48), v128.load(groundB, 48))
  const length = vmax(vsqrt(dot(wallX, wallX, wallY, wallY)), splat(1e-100))
  const w = div(dot(u, wallX, v, wallY), length)
  const s = vsqrt(mul(splat(1.5 * load<f64>(GRAVITY)), depth))
  const fast = positive(add(w, s))
  const slow = positive(sub(w, s))
  const cubes = sub(sub(mul(mul(fast, fast), fast), mul(mul(slow, slow), slow)), mul(mul(s, s), s))
  return mul(mul(s, cubes), splat((2 * span) / (9 * load<f64>(GRAVITY))))
}
