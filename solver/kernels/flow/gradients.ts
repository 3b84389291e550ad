// Gradients, and the extremes that limit them. The lanes are (level, depth) for water and (u, v) for flow.
import { add, dot, first, mul, second, splat, splatAt, sub, swap, vabs, vmax, vmin } from '../common/simd'
import { AROUND, AROUND_START, NOW, POSITION, SHAPE, SLOPE, STATE } from './layout'
import { array, entry } from './memory'

// What the scratch holds for each cell that has slopes: its index, and then vectors for water and, 64 bytes on, for flow.
/** The extremes of the neighbours' differences from the cell, and of what the gradient makes them. */
export const HIGH = 16
export const LOW = 32
export const RISE = 48
export const FALL = 64
export const CELL_BYTES = 144

/** A cell that is this shallow (m) is first order. */
export const THIN = 1e-5
/** So is one in a lake, where levels (m) and velocities (m/s) differ from rest by no more than rounding. */
export const STILL = 1e-13

// @inline
export function flatten(slope: usize): void {
  const zero = splat(0)
  v128.store(slope, zero)
  v128.store(slope, zero, 16)
  v128.store(slope, zero, 32)
  v128.store(slope, zero, 48)
  v128.store(slope, zero, 64)
  v128.store(slope, zero, 80)
}

/** Least-squares gradients. Gives the end of the scratch's cells. */
export function findGradients(list: usize, count: u32, scratch: usize): usize {
  const states = array(STATE)
  const slopes = array(SLOPE)
  const positions = array(POSITION)
  const now = load<f64>(NOW)
  const zero = splat(0)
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
        const lag = splat(now - load<f64>(other, 56))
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
      waterHigh = vmax(waterHigh, waterStep)
      waterLow = vmin(waterLow, waterStep)
      flowHigh = vmax(flowHigh, flowStep)
      flowLow = vmin(flowLow, flowStep)
    }
    const motion = add(vabs(flow), sub(flowHigh, flowLow))
    if (first(sub(waterHigh, waterLow)) + first(motion) + second(motion) < STILL) {
      flatten(slope)
      continue
    }
    const shape = array(SHAPE) + (i << 6)
    // A dry bank counts with its bed for a level. The limiter keeps a lake flat and a film thin, unless it has slack.
    if (
      load<f64>(shape, 32) > 0 &&
      (second(water) + second(waterLow) <= THIN || second(waterHigh) > 10 * second(water))
    ) {
      flatten(slope)
      continue
    }
    solve(waterX, waterY, shape, slope)
    solve(flowX, flowY, shape, slope + 48)
    store<u32>(scratch, i)
    v128.store(scratch, waterHigh, HIGH)
    v128.store(scratch, waterLow, LOW)
    v128.store(scratch, flowHigh, HIGH + 64)
    v128.store(scratch, flowLow, LOW + 64)
    scratch += CELL_BYTES
  }
  return scratch
}

/** Takes Σ d Δ with its lanes crossed: (x, y) in `straight` and (y, x) in `crossed`. */
// @inline
function solve(straight: v128, crossed: v128, shape: usize, slope: usize): void {
  const x = f64x2.shuffle(straight, crossed, 0, 3)
  const y = f64x2.shuffle(crossed, straight, 0, 3)
  v128.store(slope, dot(splatAt(shape), x, splatAt(shape + 8), y))
  v128.store(slope, dot(splatAt(shape + 8), x, splatAt(shape + 16), y), 16)
}

export function extendGradients(scratch: usize, scratchEnd: usize): void {
  const positions = array(POSITION)
  const zero = splat(0)
  for (; scratch < scratchEnd; scratch += CELL_BYTES) {
    const i = load<u32>(scratch)
    const slope = array(SLOPE) + i * 96
    const x = splatAt(positions + (i << 4))
    const y = splatAt(positions + (i << 4) + 8)
    const waterDx = v128.load(slope)
    const waterDy = v128.load(slope, 16)
    const flowDx = v128.load(slope, 48)
    const flowDy = v128.load(slope, 64)
    let waterRise = zero, waterFall = zero, flowRise = zero, flowFall = zero
    let at = array(AROUND) + (entry(array(AROUND_START), i) << 2)
    for (let end = array(AROUND) + (entry(array(AROUND_START), i + 1) << 2); at < end; at += 4) {
      const position = positions + (load<u32>(at) << 4)
      const dx = sub(splatAt(position), x)
      const dy = sub(splatAt(position + 8), y)
      const waterStep = dot(waterDx, dx, waterDy, dy)
      const flowStep = dot(flowDx, dx, flowDy, dy)
      waterRise = vmax(waterRise, waterStep)
      waterFall = vmin(waterFall, waterStep)
      flowRise = vmax(flowRise, flowStep)
      flowFall = vmin(flowFall, flowStep)
    }
    v128.store(scratch, waterRise, RISE)
    v128.store(scratch, waterFall, FALL)
    v128.store(scratch, flowRise, RISE + 64)
    v128.store(scratch, flowFall, FALL + 64)
  }
}
