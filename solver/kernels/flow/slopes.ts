// Limited slopes at the start of a cell's step.
import { add, div, mul, splat, splatAt, sub, vmin } from '../common/simd'
import { CELL_BYTES, extendGradients, FALL, findGradients, HIGH, LOW, RISE } from './gradients'
import { BLOCK, CELL_LIST, IS_CENTRAL_UPWIND, SHAPE, SLOPE, STATE, THETA } from './layout'
import { array, flag } from './memory'
import { keepPositive, predict } from './predictor'

/**
 * Limits a gradient. r ≤ 1 is the greatest share of it that stays within the neighbours' values when it is extended
 * to them: in 1D min(Δ₋, Δ₊) / mean(Δ₋, Δ₊). `slack` eases it at the outline, where one side has no neighbours.
 */
// @inline
function limit(at: usize, slope: usize, slack: v128, banked: bool, central: bool): void {
  const rise = v128.load(at, RISE)
  const fall = v128.load(at, FALL)
  const ease = add(mul(slack, sub(rise, fall)), splat(1e-60))
  const up = add(rise, ease)
  const down = sub(ease, fall)
  const whole = mul(up, down)
  const part = vmin(whole, vmin(mul(add(v128.load(at, HIGH), ease), down), mul(sub(ease, v128.load(at, LOW)), up)))
  // With w = r (2 - r), w / (2 - w) is in 1D Van Albada's Δ₋Δ₊(Δ₋ + Δ₊) / (Δ₋² + Δ₊²) over the central slope.
  // Chertock, Kurganov and Petrova's generalized minmod is min(1, θ r) of it.
  const twice = add(whole, whole)
  const w = mul(part, sub(twice, part))
  let share = central ? vmin(splat(1), mul(splatAt(THETA), div(part, whole))) : div(w, sub(mul(twice, whole), w))
  // A bank's height is no slope of the water. Squared, the share leaves a ripple beside it at first order.
  if (banked) share = mul(share, share)
  v128.store(slope, mul(v128.load(slope), share))
  v128.store(slope, mul(v128.load(slope, 16), share), 16)
  v128.store(at, mul(rise, share), RISE)
  v128.store(at, mul(fall, share), FALL)
}

function limitGradients(scratch: usize, end: usize): void {
  const central = flag(IS_CENTRAL_UPWIND)
  for (; scratch < end; scratch += CELL_BYTES) {
    const i = load<u32>(scratch)
    const slack = splatAt(array(SHAPE) + (i << 6) + 32)
    const shallowest = load<f64>(array(STATE) + (i << 6), 8) + load<f64>(scratch, LOW + 8)
    limit(scratch, array(SLOPE) + i * 96, slack, shallowest < load<f64>(scratch, HIGH), central)
    limit(scratch + 64, array(SLOPE) + i * 96 + 48, slack, false, central)
  }
}

export function slopeCells(from: u32, to: u32, span: f64, scratch: usize): void {
  for (; from < to; from += BLOCK) {
    const end = findGradients(array(CELL_LIST) + (from << 2), min<u32>(to - from, BLOCK), scratch)
    extendGradients(scratch, end)
    limitGradients(scratch, end)
    if (flag(IS_CENTRAL_UPWIND)) continue
    predict(scratch, end, span)
    keepPositive(scratch, end, span)
  }
}
