// Turbulent mixing of momentum, ∇·(h ν ∇u), with the weights of linear finite elements. Walls are free of it.
import { add, mul, splat, sub } from '../common/simd'
import { GAINED, LOST } from './fluxes'
import {
  COLUMN_VISCOSITY, CONDUCTANCE, DEPTH_MIXING, DRY, FACE, FRICTION_LAW, GRAVITY, IS_CENTRAL_UPWIND, IS_SECOND_ORDER, MIXING,
  MIXING_BYTES, MIXING_GIVEN, MIXING_LENGTH, MIXING_SIGNAL, SLOPE, STATE,
} from './layout'
import { array, columnOf, entry, flag } from './memory'
import * as side from './sides'
import * as cell from './update-scratch'

/** ν = given + α h u* + (Cs Δ)² √(2 S:S), the last after Smagorinsky (1963). It shortens the step through the signal. */
export function findViscosity(scratch: usize, end: usize): void {
  const byDepth = flag(FRICTION_LAW) ? load<f64>(DEPTH_MIXING) : 0
  for (; scratch < end; scratch += cell.PAIR_BYTES)
    for (let lane: usize = 0; lane < 2; lane++) {
      const at = scratch + (lane << 3)
      const i = load<u32>(scratch + (lane << 2)) >> 6
      const mixing = array(MIXING) + i * MIXING_BYTES
      const depth = load<f64>(at, cell.WET_DEPTH)
      let viscosity = load<f64>(mixing, MIXING_GIVEN)
      viscosity += byDepth * depth * load<f64>(at, cell.SPEED) * Math.sqrt(load<f64>(at, cell.DRAG) * depth)
      if (load<f64>(mixing, MIXING_LENGTH) > 0 && flag(IS_SECOND_ORDER)) {
        const slope = array(SLOPE) + i * 96
        const ux = load<f64>(slope, 48)
        const vy = load<f64>(slope, 72)
        const shear = load<f64>(slope, 56) + load<f64>(slope, 64)
        viscosity += load<f64>(mixing, MIXING_LENGTH) * Math.sqrt(2 * (ux * ux + vy * vy) + shear * shear)
      }
      store<f64>(columnOf(i), viscosity, COLUMN_VISCOSITY)
      const signal = load<f64>(at, cell.WAVE)
      if (signal > 0) store<f64>(at, signal + viscosity * load<f64>(mixing, MIXING_SIGNAL), cell.WAVE)
    }
}

/** Reads the sides, so it comes before the fluxes. h ν is the harmonic mean of the two cells', and fades as the face closes. */
export function findImpulses(list: usize, count: u32, span: f64, scratch: usize): void {
  const perSpread = 1 / (1.5 * load<f64>(GRAVITY))
  for (let k: u32 = 0; k < count; k++) {
    const f = entry(list, k)
    const face = array(FACE) + (f << 5)
    const left = array(STATE) + (load<u32>(face) << 6)
    const right = array(STATE) + (load<u32>(face, 4) << 6)
    const at = scratch + (k >> 1) * side.PAIR_BYTES + ((k & 1) << 3)
    const wave = min(load<f64>(at, side.WAVE), load<f64>(at, side.WAVE + 16))
    const area = (flag(IS_CENTRAL_UPWIND) ? wave : wave * wave * perSpread) * load<f64>(at, side.LENGTH)
    const shallower = max(min(load<f64>(left, 8), load<f64>(right, 8)), DRY)
    const open = min(1, (2 * area) / (shallower * load<f64>(face, 8) + 1e-100))
    const ofLeft = load<f64>(left, 8) * load<f64>(columnOf(load<u32>(face)), COLUMN_VISCOSITY)
    const ofRight = load<f64>(right, 8) * load<f64>(columnOf(load<u32>(face, 4)), COLUMN_VISCOSITY)
    const rate = (open * load<f64>(array(CONDUCTANCE) + (f << 3)) * 2 * ofLeft * ofRight) / (ofLeft + ofRight + 1e-100)
    v128.store(scratch + (k << 4), mul(splat(rate * span), sub(v128.load(left, 16), v128.load(right, 16))), side.IMPULSES)
  }
}

export function addImpulses(count: u32, scratch: usize): void {
  for (let k: u32 = 0; k < count; k++) {
    const lane = scratch + (k >> 1) * side.PAIR_BYTES + ((k & 1) << 4)
    const impulse = v128.load(scratch + (k << 4), side.IMPULSES)
    v128.store(lane, add(v128.load(lane, LOST), impulse), LOST)
    v128.store(lane, add(v128.load(lane, GAINED), impulse), GAINED)
  }
}
