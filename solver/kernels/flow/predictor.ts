// How each cell's state changes in time, and the check that it cannot then send out more than it has.
import { above, add, div, dot, first, firsts, mul, only, positive, second, seconds, splat, sub, vabs, vmax, vsqrt } from '../common/simd'
import { CELL_BYTES, FALL, HIGH, LOW, RISE } from './gradients'
import { GRAVITY, SHAPE, SLOPE, STATE, TRACK } from './layout'
import { array } from './memory'

// What the predictor leaves for each two cells, over entries of the first that the limiter has done with.
const DEEPENING = HIGH
const HASTENING = LOW
const PER_DEPTH = FALL
const WAVE = HIGH + 64
const SPEED = LOW + 64

// @inline
function ofBoth(a: usize, b: usize): v128 {
  return v128.load64_lane(b, v128.load64_zero(a), 1)
}

/** Hancock's predictor, from the equations in h and u. Here the two lanes are two cells. */
export function predict(scratch: usize, end: usize, span: f64): void {
  const g = splat(load<f64>(GRAVITY))
  const spans = splat(span)
  const one = splat(1)
  for (; scratch < end; scratch += 2 * CELL_BYTES) {
    const other = min(scratch + CELL_BYTES, end - CELL_BYTES)
    const i = load<u32>(scratch)
    const j = load<u32>(other)
    const a = array(SLOPE) + i * 96
    const b = array(SLOPE) + j * 96
    const stateA = array(STATE) + (i << 6)
    const stateB = array(STATE) + (j << 6)
    const depth = seconds(v128.load(stateA), v128.load(stateB))
    const u = firsts(v128.load(stateA, 16), v128.load(stateB, 16))
    const v = seconds(v128.load(stateA, 16), v128.load(stateB, 16))
    const slowing = seconds(v128.load(array(TRACK) + (i << 5), 16), v128.load(array(TRACK) + (j << 5), 16))
    const kept = div(splat(-1), add(one, mul(slowing, spans)))
    const uDx = firsts(v128.load(a, 48), v128.load(b, 48))
    const vDy = seconds(v128.load(a, 64), v128.load(b, 64))
    const depthDx = seconds(v128.load(a), v128.load(b))
    const depthDy = seconds(v128.load(a, 16), v128.load(b, 16))
    const depthDt = sub(splat(0), add(dot(u, depthDx, v, depthDy), mul(depth, add(uDx, vDy))))
    const uDy = firsts(v128.load(a, 64), v128.load(b, 64))
    const vDx = seconds(v128.load(a, 48), v128.load(b, 48))
    const uDt = mul(kept, add(dot(u, uDx, v, uDy), dot(g, firsts(v128.load(a), v128.load(b)), slowing, u)))
    const vDt = mul(kept, add(dot(u, vDx, v, vDy), dot(g, firsts(v128.load(a, 16), v128.load(b, 16)), slowing, v)))
    v128.store(a, firsts(depthDt, depthDt), 32)
    v128.store(b, seconds(depthDt, depthDt), 32)
    v128.store(a, firsts(uDt, vDt), 80)
    v128.store(b, seconds(uDt, vDt), 80)
    v128.store(scratch, positive(depthDt), DEEPENING)
    v128.store(scratch, add(vabs(uDt), vabs(vDt)), HASTENING)
    v128.store(scratch, vsqrt(mul(mul(splat(1.5), g), depth)), WAVE)
    v128.store(scratch, vsqrt(dot(u, u, v, v)), SPEED)
    v128.store(scratch, div(one, depth), PER_DEPTH)
  }
}

/** Scales down the slopes of depth and velocity wherever a cell could send out more water than it has. */
export function keepPositive(scratch: usize, end: usize, span: f64): void {
  const spans = splat(span)
  // A face looks at most three quarters of a step ahead: to the middle of a faster neighbour's second step.
  const ahead = splat(0.75 * span)
  const one = splat(1)
  for (; scratch < end; scratch += 2 * CELL_BYTES) {
    const other = min(scratch + CELL_BYTES, end - CELL_BYTES)
    const shapeA = array(SHAPE) + (load<u32>(scratch) << 6)
    const shapeB = array(SHAPE) + (load<u32>(other) << 6)
    const faceShare = ofBoth(shapeA + 24, shapeB + 24)
    const perimeter = mul(ofBoth(shapeA + 40, shapeB + 40), spans)
    const depthRise = seconds(v128.load(scratch, RISE), v128.load(other, RISE))
    const growth = mul(dot(faceShare, depthRise, ahead, v128.load(scratch, DEEPENING)), v128.load(scratch, PER_DEPTH))
    const flowA = vmax(v128.load(scratch, RISE + 64), vabs(v128.load(scratch, FALL + 64)))
    const flowB = vmax(v128.load(other, RISE + 64), vabs(v128.load(other, FALL + 64)))
    const gain = dot(faceShare, add(firsts(flowA, flowB), seconds(flowA, flowB)), ahead, v128.load(scratch, HASTENING))
    const wave = mul(mul(splat(0.25), perimeter), v128.load(scratch, WAVE))
    const flat = add(wave, mul(mul(ofBoth(shapeA + 48, shapeB + 48), spans), v128.load(scratch, SPEED)))
    const sloped = mul(add(one, growth), add(flat, dot(mul(splat(0.5), wave), growth, perimeter, gain)))
    if (!v128.any_true(above(sloped, one))) continue
    // The outflow is convex in the share, so it lies below this chord.
    const share = only(above(one, flat), div(sub(one, flat), sub(sloped, flat)))
    if (first(sloped) > 1) scaleSlopes(load<u32>(scratch), first(share))
    if (second(sloped) > 1 && other != scratch) scaleSlopes(load<u32>(other), second(share))
  }
}

// @inline
function scaleSlopes(cell: u32, share: f64): void {
  const slope = array(SLOPE) + cell * 96
  // The level keeps its gradient, which pushes the water.
  store<f64>(slope, load<f64>(slope, 8) * share, 8)
  store<f64>(slope, load<f64>(slope, 24) * share, 24)
  for (let at = slope + 32; at < slope + 96; at += 16) v128.store(at, mul(v128.load(at), splat(share)))
}
