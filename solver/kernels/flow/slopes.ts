// Limited slopes at the start of a cell's step. The lanes are (level, depth) for water and (u, v) for flow.
import {
  add, both, bothAt, div, dot, first, firsts, least, most, mul, positive, root, second, seconds, size, sub, swap,
} from '../common/simd'
import {
  AROUND, AROUND_START, CELL_LIST, GRAVITY, IS_CENTRAL_UPWIND, NOW, POSITION, SHAPE, SLOPE, STATE, THETA, TRACK,
} from './layout'
import { array, entry, flag } from './memory'

/** A cell that is this shallow (m), or lies beside one, is first order. */
const THIN = 1e-5

/**
 * The greatest share r ≤ 1 of a gradient that stays within the neighbours' values when it is extended to them.
 * In 1D r = min(Δ₋, Δ₊) / mean(Δ₋, Δ₊). `slack` eases it at the outline, where one side has no neighbours.
 */
// @inline
function smoothness(high: v128, low: v128, rise: v128, fall: v128, slack: v128): v128 {
  const ease = add(mul(slack, sub(rise, fall)), both(1e-100))
  const up = add(rise, ease)
  const down = sub(ease, fall)
  const whole = mul(up, down)
  return div(least(whole, least(mul(add(high, ease), down), mul(sub(ease, low), up))), whole)
}

/** In 1D this is Van Albada's Δ₋Δ₊(Δ₋ + Δ₊) / (Δ₋² + Δ₊²), as a share of the central slope. */
// @inline
function vanAlbada(r: v128): v128 {
  const w = mul(r, sub(both(2), r))
  return div(w, sub(both(2), w))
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

/** The share of the slopes of depth and velocity with which a cell cannot send out more water than it has. */
// @inline
function safeShare(shape: usize, span: f64, s: f64, speed: f64, depthGrowth: f64, speedGain: f64): f64 {
  const perimeter = load<f64>(shape, 40) * span
  const drift = load<f64>(shape, 48) * span * speed
  const flat = 0.25 * perimeter * s + drift
  const sloped = (1 + depthGrowth) * (flat + perimeter * (0.125 * s * depthGrowth + speedGain))
  // The outflow is convex in the share, so it lies below this chord.
  return sloped <= 1 ? 1 : flat < 1 ? (1 - flat) / (sloped - flat) : 0
}

export function slopeCells(from: u32, to: u32, span: f64): void {
  const states = array(STATE)
  const slopes = array(SLOPE)
  const positions = array(POSITION)
  const starts = array(AROUND_START)
  const around = array(AROUND)
  const list = array(CELL_LIST)
  const central = flag(IS_CENTRAL_UPWIND)
  const gravity = load<f64>(GRAVITY)
  const now = load<f64>(NOW)
  const zero = both(0)

  for (let k = from; k < to; k++) {
    const i = entry(list, k)
    const slope = slopes + i * 96
    const water = v128.load(states + (i << 6))
    const flow = v128.load(states + (i << 6), 16)
    const depth = second(water)
    if (depth <= THIN) {
      flatten(slope)
      continue
    }
    const x = bothAt(positions + (i << 4))
    const y = bothAt(positions + (i << 4) + 8)
    const begin = around + (entry(starts, i) << 2)
    const end = around + (entry(starts, i + 1) << 2)
    let waterX = zero, waterY = zero, waterHigh = zero, waterLow = zero
    let flowX = zero, flowY = zero, flowHigh = zero, flowLow = zero
    for (let at = begin; at < end; at += 4) {
      const j = load<u32>(at)
      const other = states + (j << 6)
      let waterStep = sub(v128.load(other), water)
      let flowStep = sub(v128.load(other, 16), flow)
      if (load<u64>(other, 56) != reinterpret<u64>(now)) {
        const lag = both(now - load<f64>(other, 56))
        waterStep = add(waterStep, mul(lag, v128.load(slopes + j * 96, 32)))
        flowStep = add(flowStep, mul(lag, v128.load(slopes + j * 96, 80)))
      }
      const dx = sub(bothAt(positions + (j << 4)), x)
      const dy = sub(bothAt(positions + (j << 4) + 8), y)
      waterX = add(waterX, mul(dx, waterStep))
      waterY = add(waterY, mul(dy, waterStep))
      flowX = add(flowX, mul(dx, flowStep))
      flowY = add(flowY, mul(dy, flowStep))
      waterHigh = most(waterHigh, waterStep)
      waterLow = least(waterLow, waterStep)
      flowHigh = most(flowHigh, flowStep)
      flowLow = least(flowLow, flowStep)
    }
    if (depth + second(waterLow) <= THIN) {
      flatten(slope)
      continue
    }

    // Least squares.
    const shape = array(SHAPE) + (i << 6)
    const xx = bothAt(shape)
    const xy = bothAt(shape + 8)
    const yy = bothAt(shape + 16)
    let waterDx = dot(xx, waterX, xy, waterY)
    let waterDy = dot(xy, waterX, yy, waterY)
    let flowDx = dot(xx, flowX, xy, flowY)
    let flowDy = dot(xy, flowX, yy, flowY)
    let waterRise = zero, waterFall = zero, flowRise = zero, flowFall = zero
    for (let at = begin; at < end; at += 4) {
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
    const slack = bothAt(shape + 32)
    const waterSmooth = smoothness(waterHigh, waterLow, waterRise, waterFall, slack)
    const flowSmooth = smoothness(flowHigh, flowLow, flowRise, flowFall, slack)
    // Chertock, Kurganov and Petrova's generalized minmod is min(1, θ r) of the central slope.
    const waterShare = central ? least(both(1), mul(bothAt(THETA), waterSmooth)) : vanAlbada(waterSmooth)
    const flowShare = central ? least(both(1), mul(bothAt(THETA), flowSmooth)) : vanAlbada(flowSmooth)
    waterDx = mul(waterDx, waterShare)
    waterDy = mul(waterDy, waterShare)
    flowDx = mul(flowDx, flowShare)
    flowDy = mul(flowDy, flowShare)

    let waterDt = zero
    let flowDt = zero
    if (!central) {
      // Hancock's predictor, from the equations in h and u.
      const u = firsts(flow, flow)
      const v = seconds(flow, flow)
      const depthDt = -(second(dot(u, waterDx, v, waterDy)) + depth * (first(flowDx) + second(flowDy)))
      const slowing = load<f64>(array(TRACK) + (i << 5), 24)
      const forces = dot(both(gravity), firsts(waterDx, waterDy), both(slowing), flow)
      waterDt = both(depthDt)
      flowDt = mul(add(dot(u, flowDx, v, flowDy), forces), both(-1 / (1 + slowing * span)))

      // A face looks at most three quarters of a step ahead: to the middle of a faster neighbour's second step.
      const ahead = both(0.75 * span)
      const faceShare = bothAt(shape + 24)
      const growth = dot(mul(faceShare, waterShare), waterRise, ahead, positive(waterDt))
      const gain = dot(mul(faceShare, flowShare), most(flowRise, f64x2.neg(flowFall)), ahead, size(flowDt))
      const squares = mul(flow, flow)
      const speeds = root(firsts(both(1.5 * gravity * depth), add(squares, swap(squares))))
      const share = safeShare(shape, span, first(speeds), second(speeds), second(growth) / depth, first(gain) + second(gain))
      if (share < 1) {
        const all = both(share)
        const depthAlone = firsts(both(1), all)
        waterDx = mul(waterDx, depthAlone)
        waterDy = mul(waterDy, depthAlone)
        waterDt = mul(waterDt, all)
        flowDx = mul(flowDx, all)
        flowDy = mul(flowDy, all)
        flowDt = mul(flowDt, all)
      }
    }
    v128.store(slope, waterDx)
    v128.store(slope, waterDy, 16)
    v128.store(slope, waterDt, 32)
    v128.store(slope, flowDx, 48)
    v128.store(slope, flowDy, 64)
    v128.store(slope, flowDt, 80)
  }
}
