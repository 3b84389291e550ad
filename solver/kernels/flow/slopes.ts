// Limited slopes at the start of a cell's step. The lanes are (level, depth) for water and (u, v) for flow.
import {
  above,
  only,
  add, both, bothAt, div, dot, first, firsts, least, most, mul, positive, root, second, seconds, size, sub, swap,
} from '../common/simd'
import {
  BLOCK, AROUND, AROUND_START, CELL_LIST, GRAVITY, IS_CENTRAL_UPWIND, NOW, POSITION, SHAPE, SLOPE, STATE, THETA, TRACK,
} from './layout'
import { array, entry, flag } from './memory'

// What the bench holds for each cell that has slopes: its index, and then vectors for water and, 64 bytes on, for flow.
/** The extremes of the neighbours' differences from the cell, and of what the gradient makes them. */
const HIGH = 16
const LOW = 32
const RISE = 48
const FALL = 64
const CELL_BYTES = 144

/** A cell that is this shallow (m) is first order. */
const THIN = 1e-5

/**
 * Limits a gradient. r ≤ 1 is the greatest share of it that stays within the neighbours' values when it is extended
 * to them: in 1D min(Δ₋, Δ₊) / mean(Δ₋, Δ₊). `slack` eases it at the outline, where one side has no neighbours.
 */
// @inline
function limit(at: usize, slope: usize, slack: v128, banked: bool, central: bool): void {
  const rise = v128.load(at, RISE)
  const fall = v128.load(at, FALL)
  const ease = add(mul(slack, sub(rise, fall)), both(1e-60))
  const up = add(rise, ease)
  const down = sub(ease, fall)
  const whole = mul(up, down)
  const part = least(whole, least(mul(add(v128.load(at, HIGH), ease), down), mul(sub(ease, v128.load(at, LOW)), up)))
  // With w = r (2 - r), w / (2 - w) is in 1D Van Albada's Δ₋Δ₊(Δ₋ + Δ₊) / (Δ₋² + Δ₊²) over the central slope.
  // Chertock, Kurganov and Petrova's generalized minmod is min(1, θ r) of it.
  const twice = add(whole, whole)
  const w = mul(part, sub(twice, part))
  let share = central ? least(both(1), mul(bothAt(THETA), div(part, whole))) : div(w, sub(mul(twice, whole), w))
  // A bank's height is no slope of the water. Squared, the share leaves a ripple beside it at first order.
  if (banked) share = mul(share, share)
  v128.store(slope, mul(v128.load(slope), share))
  v128.store(slope, mul(v128.load(slope, 16), share), 16)
  v128.store(at, mul(rise, share), RISE)
  v128.store(at, mul(fall, share), FALL)
}

// @inline
function flatten(slope: usize): void {
  const zero = both(0)
  v128.store(slope, zero)
  v128.store(slope, zero, 16)
  v128.store(slope, zero, 32)
  v128.store(slope, zero, 48)
  v128.store(slope, zero, 64)
  v128.store(slope, zero, 80)
}

/** Least-squares gradients. Gives the end of the bench's cells. */
function findGradients(list: usize, count: u32, bench: usize): usize {
  const states = array(STATE)
  const slopes = array(SLOPE)
  const positions = array(POSITION)
  const now = load<f64>(NOW)
  const zero = both(0)
  for (let k: u32 = 0; k < count; k++) {
    const i = entry(list, k)
    const slope = slopes + i * 96
    const water = v128.load(states + (i << 6))
    const flow = v128.load(states + (i << 6), 16)
    const here = v128.load(positions + (i << 4))
    if (second(water) <= THIN) {
      flatten(slope)
      continue
    }
    let waterX = zero, waterY = zero, waterHigh = zero, waterLow = zero
    let flowX = zero, flowY = zero, flowHigh = zero, flowLow = zero
    let at = array(AROUND) + (entry(array(AROUND_START), i) << 2)
    for (let end = array(AROUND) + (entry(array(AROUND_START), i + 1) << 2); at < end; at += 4) {
      const j = load<u32>(at)
      const other = states + (j << 6)
      let waterStep = sub(v128.load(other), water)
      let flowStep = sub(v128.load(other, 16), flow)
      if (load<u64>(other, 56) != reinterpret<u64>(now)) {
        const lag = both(now - load<f64>(other, 56))
        waterStep = add(waterStep, mul(lag, v128.load(slopes + j * 96, 32)))
        flowStep = add(flowStep, mul(lag, v128.load(slopes + j * 96, 80)))
      }
      if (load<f64>(other, 8) <= THIN) flowStep = zero
      // Each product holds x of one value and y of the other, which saves registers.
      const d = sub(v128.load(positions + (j << 4)), here)
      waterX = add(waterX, mul(d, waterStep))
      flowX = add(flowX, mul(d, flowStep))
      waterY = add(waterY, mul(swap(d), waterStep))
      flowY = add(flowY, mul(swap(d), flowStep))
      waterHigh = most(waterHigh, waterStep)
      waterLow = least(waterLow, waterStep)
      flowHigh = most(flowHigh, flowStep)
      flowLow = least(flowLow, flowStep)
    }
    const shape = array(SHAPE) + (i << 6)
    // A dry bank counts with its bed for a level. The limiter keeps a lake flat and a film thin, unless it has slack.
    if (load<f64>(shape, 32) > 0 && (second(water) + second(waterLow) <= THIN || second(waterHigh) > 10 * second(water))) {
      flatten(slope)
      continue
    }
    solve(waterX, waterY, shape, slope)
    solve(flowX, flowY, shape, slope + 48)
    store<u32>(bench, i)
    v128.store(bench, waterHigh, HIGH)
    v128.store(bench, waterLow, LOW)
    v128.store(bench, flowHigh, HIGH + 64)
    v128.store(bench, flowLow, LOW + 64)
    bench += CELL_BYTES
  }
  return bench
}

/** Takes Σ d Δ with its lanes crossed: (x, y) in `straight` and (y, x) in `crossed`. */
// @inline
function solve(straight: v128, crossed: v128, shape: usize, slope: usize): void {
  const x = f64x2.shuffle(straight, crossed, 0, 3)
  const y = f64x2.shuffle(crossed, straight, 0, 3)
  v128.store(slope, dot(bothAt(shape), x, bothAt(shape + 8), y))
  v128.store(slope, dot(bothAt(shape + 8), x, bothAt(shape + 16), y), 16)
}

function extendGradients(bench: usize, benchEnd: usize): void {
  const positions = array(POSITION)
  const zero = both(0)
  for (; bench < benchEnd; bench += CELL_BYTES) {
    const i = load<u32>(bench)
    const slope = array(SLOPE) + i * 96
    const x = bothAt(positions + (i << 4))
    const y = bothAt(positions + (i << 4) + 8)
    const waterDx = v128.load(slope)
    const waterDy = v128.load(slope, 16)
    const flowDx = v128.load(slope, 48)
    const flowDy = v128.load(slope, 64)
    let waterRise = zero, waterFall = zero, flowRise = zero, flowFall = zero
    let at = array(AROUND) + (entry(array(AROUND_START), i) << 2)
    for (let end = array(AROUND) + (entry(array(AROUND_START), i + 1) << 2); at < end; at += 4) {
      const position = positions + (load<u32>(at) << 4)
      const dx = sub(bothAt(position), x)
      const dy = sub(bothAt(position + 8), y)
      const waterStep = dot(waterDx, dx, waterDy, dy)
      const flowStep = dot(flowDx, dx, flowDy, dy)
      waterRise = most(waterRise, waterStep)
      waterFall = least(waterFall, waterStep)
      flowRise = most(flowRise, flowStep)
      flowFall = least(flowFall, flowStep)
    }
    v128.store(bench, waterRise, RISE)
    v128.store(bench, waterFall, FALL)
    v128.store(bench, flowRise, RISE + 64)
    v128.store(bench, flowFall, FALL + 64)
  }
}

function limitGradients(bench: usize, end: usize): void {
  const central = flag(IS_CENTRAL_UPWIND)
  for (; bench < end; bench += CELL_BYTES) {
    const i = load<u32>(bench)
    const slack = bothAt(array(SHAPE) + (i << 6) + 32)
    const shallowest = load<f64>(array(STATE) + (i << 6), 8) + load<f64>(bench, LOW + 8)
    limit(bench, array(SLOPE) + i * 96, slack, shallowest < load<f64>(bench, HIGH), central)
    limit(bench + 64, array(SLOPE) + i * 96 + 48, slack, false, central)
  }
}

// @inline
function ofBoth(a: usize, b: usize): v128 {
  return v128.load64_lane(b, v128.load64_zero(a), 1)
}

/** Hancock's predictor, from the equations in h and u. Here the two lanes are two cells. */
function predict(bench: usize, end: usize, span: f64): void {
  const g = both(load<f64>(GRAVITY))
  const spans = both(span)
  const one = both(1)
  for (; bench < end; bench += 2 * CELL_BYTES) {
    const other = min(bench + CELL_BYTES, end - CELL_BYTES)
    const i = load<u32>(bench)
    const j = load<u32>(other)
    const a = array(SLOPE) + i * 96
    const b = array(SLOPE) + j * 96
    const stateA = array(STATE) + (i << 6)
    const stateB = array(STATE) + (j << 6)
    const depth = seconds(v128.load(stateA), v128.load(stateB))
    const u = firsts(v128.load(stateA, 16), v128.load(stateB, 16))
    const v = seconds(v128.load(stateA, 16), v128.load(stateB, 16))
    const slowing = seconds(v128.load(array(TRACK) + (i << 5), 16), v128.load(array(TRACK) + (j << 5), 16))
    const kept = div(both(-1), add(one, mul(slowing, spans)))
    const uDx = firsts(v128.load(a, 48), v128.load(b, 48))
    const vDy = seconds(v128.load(a, 64), v128.load(b, 64))
    const depthDx = seconds(v128.load(a), v128.load(b))
    const depthDy = seconds(v128.load(a, 16), v128.load(b, 16))
    const depthDt = sub(both(0), add(dot(u, depthDx, v, depthDy), mul(depth, add(uDx, vDy))))
    const uDy = firsts(v128.load(a, 64), v128.load(b, 64))
    const vDx = seconds(v128.load(a, 48), v128.load(b, 48))
    const uDt = mul(kept, add(dot(u, uDx, v, uDy), dot(g, firsts(v128.load(a), v128.load(b)), slowing, u)))
    const vDt = mul(kept, add(dot(u, vDx, v, vDy), dot(g, firsts(v128.load(a, 16), v128.load(b, 16)), slowing, v)))
    v128.store(a, firsts(depthDt, depthDt), 32)
    v128.store(b, seconds(depthDt, depthDt), 32)
    v128.store(a, firsts(uDt, vDt), 80)
    v128.store(b, seconds(uDt, vDt), 80)
    v128.store(bench, positive(depthDt), HIGH)
    v128.store(bench, add(size(uDt), size(vDt)), LOW)
    v128.store(bench, root(mul(mul(both(1.5), g), depth)), HIGH + 64)
    v128.store(bench, root(dot(u, u, v, v)), LOW + 64)
    v128.store(bench, div(one, depth), FALL)
  }
}

/** Scales down the slopes of depth and velocity wherever a cell could send out more water than it has. */
function keepPositive(bench: usize, end: usize, span: f64): void {
  const spans = both(span)
  // A face looks at most three quarters of a step ahead: to the middle of a faster neighbour's second step.
  const ahead = both(0.75 * span)
  const one = both(1)
  for (; bench < end; bench += 2 * CELL_BYTES) {
    const other = min(bench + CELL_BYTES, end - CELL_BYTES)
    const shapeA = array(SHAPE) + (load<u32>(bench) << 6)
    const shapeB = array(SHAPE) + (load<u32>(other) << 6)
    const faceShare = ofBoth(shapeA + 24, shapeB + 24)
    const perimeter = mul(ofBoth(shapeA + 40, shapeB + 40), spans)
    const depthRise = seconds(v128.load(bench, RISE), v128.load(other, RISE))
    const growth = mul(dot(faceShare, depthRise, ahead, v128.load(bench, HIGH)), v128.load(bench, FALL))
    const flowA = most(v128.load(bench, RISE + 64), size(v128.load(bench, FALL + 64)))
    const flowB = most(v128.load(other, RISE + 64), size(v128.load(other, FALL + 64)))
    const gain = dot(faceShare, add(firsts(flowA, flowB), seconds(flowA, flowB)), ahead, v128.load(bench, LOW))
    const wave = mul(mul(both(0.25), perimeter), v128.load(bench, HIGH + 64))
    const flat = add(wave, mul(mul(ofBoth(shapeA + 48, shapeB + 48), spans), v128.load(bench, LOW + 64)))
    const sloped = mul(add(one, growth), add(flat, dot(mul(both(0.5), wave), growth, perimeter, gain)))
    if (!v128.any_true(above(sloped, one))) continue
    // The outflow is convex in the share, so it lies below this chord.
    const share = only(above(one, flat), div(sub(one, flat), sub(sloped, flat)))
    if (first(sloped) > 1) scaleSlopes(load<u32>(bench), first(share))
    if (second(sloped) > 1 && other != bench) scaleSlopes(load<u32>(other), second(share))
  }
}

// @inline
function scaleSlopes(cell: u32, share: f64): void {
  const slope = array(SLOPE) + cell * 96
  // The level keeps its gradient, which pushes the water.
  store<f64>(slope, load<f64>(slope, 8) * share, 8)
  store<f64>(slope, load<f64>(slope, 24) * share, 24)
  for (let at = slope + 32; at < slope + 96; at += 16) v128.store(at, mul(v128.load(at), both(share)))
}

export function slopeCells(from: u32, to: u32, span: f64, bench: usize): void {
  for (; from < to; from += BLOCK) {
    const end = findGradients(array(CELL_LIST) + (from << 2), min<u32>(to - from, BLOCK), bench)
    extendGradients(bench, end)
    limitGradients(bench, end)
    if (flag(IS_CENTRAL_UPWIND)) continue
    predict(bench, end, span)
    keepPositive(bench, end, span)
  }
}
