// The fluxes between the sides that sides.ts leaves on the scratch. The two lanes of a vector are two faces.
//
// Each side loses the flux less its own pressure g h²/2, which sums to nothing round a cell. A lake at rest then
// gives exactly 0 on every face. solver/flow/reference-solver.ts states the first-order flux in plain TypeScript.
import { add, div, dot, firsts, mul, positive, seconds, splat, sub, vmax, vmin, vsqrt } from '../common/simd'
import { GRAVITY } from './layout'
import { BED_PUSH, LENGTH, NORMAL, NX, NY, PAIR_BYTES, TANGENTIAL, WAVE } from './sides'

// The results take the place of the sides: for each face the momentum that its left cell loses and its right one gains,
export const LOST = 0
export const GAINED = 32
// and for both the volume that passes and the volume that is swapped.
export const VOLUME = 64
export const SWAPPED = 80

// @inline
function deliver(at: usize, scale: v128, mass: v128, pushLeft: v128, pushRight: v128, carried: v128): void {
  const nx = mul(v128.load(at, NX), scale)
  const ny = mul(v128.load(at, NY), scale)
  const left = add(pushLeft, v128.load(at, BED_PUSH))
  const right = add(pushRight, v128.load(at, BED_PUSH + 16))
  const carriedX = mul(carried, ny)
  const carriedY = mul(carried, nx)
  const lostX = sub(mul(left, nx), carriedX)
  const lostY = add(mul(left, ny), carriedY)
  const gainedX = sub(mul(right, nx), carriedX)
  const gainedY = add(mul(right, ny), carriedY)
  v128.store(at, firsts(lostX, lostY), LOST)
  v128.store(at, seconds(lostX, lostY), LOST + 16)
  v128.store(at, firsts(gainedX, gainedY), GAINED)
  v128.store(at, seconds(gainedX, gainedY), GAINED + 16)
  v128.store(at, mul(mass, scale), VOLUME)
}

/** Bristeau and Coussin's (4.13) with the box function, and the tangential part upwinded. */
export function kineticFluxes(count: u32, span: f64, scratch: usize): void {
  const massScale = splat(1 / (6 * load<f64>(GRAVITY)))
  const pushScale = splat(2 / (9 * load<f64>(GRAVITY)))
  const spans = splat(span)
  const zero = splat(0)
  for (let at = scratch, end = scratch + ((count + 1) >> 1) * PAIR_BYTES; at < end; at += PAIR_BYTES) {
    const sLeft = v128.load(at, WAVE)
    const bLeft = positive(add(v128.load(at, NORMAL), sLeft))
    const aLeft = positive(sub(v128.load(at, NORMAL), sLeft))
    const bbLeft = mul(bLeft, bLeft)
    const aaLeft = mul(aLeft, aLeft)
    const massLeft = mul(sLeft, sub(bbLeft, aaLeft))
    const sentLeft = mul(sLeft, sub(mul(bbLeft, bLeft), mul(aaLeft, aLeft)))

    // The right side's half flux is the mirror image, with a and b negative.
    const sRight = v128.load(at, WAVE + 16)
    const bRight = vmin(sub(v128.load(at, NORMAL + 16), sRight), zero)
    const aRight = vmin(add(v128.load(at, NORMAL + 16), sRight), zero)
    const bbRight = mul(bRight, bRight)
    const aaRight = mul(aRight, aRight)
    const mass = mul(massScale, sub(massLeft, mul(sRight, sub(bbRight, aaRight))))
    const halfSent = mul(splat(0.5), sub(sentLeft, mul(sRight, sub(mul(bbRight, bRight), mul(aaRight, aRight)))))

    const pushLeft = mul(pushScale, sub(halfSent, mul(sLeft, mul(mul(sLeft, sLeft), sLeft))))
    const pushRight = mul(pushScale, sub(halfSent, mul(sRight, mul(mul(sRight, sRight), sRight))))
    const carried = dot(positive(mass), v128.load(at, TANGENTIAL), vmin(mass, zero), v128.load(at, TANGENTIAL + 16))
    deliver(at, mul(v128.load(at, LENGTH), spans), mass, pushLeft, pushRight, carried)
  }
}

/** Chertock, Kurganov and Petrova's (2.3) and (2.4), split into the part that each side sends. */
export function centralUpwindFluxes(count: u32, span: f64, scratch: usize): void {
  const g = splat(load<f64>(GRAVITY))
  const halfG = splat(0.5 * load<f64>(GRAVITY))
  for (let at = scratch, end = scratch + ((count + 1) >> 1) * PAIR_BYTES; at < end; at += PAIR_BYTES) {
    const hLeft = v128.load(at, WAVE)
    const hRight = v128.load(at, WAVE + 16)
    const wLeft = v128.load(at, NORMAL)
    const wRight = v128.load(at, NORMAL + 16)
    const cLeft = vsqrt(mul(g, hLeft))
    const cRight = vsqrt(mul(g, hRight))
    const forth = vmax(vmax(add(wLeft, cLeft), add(wRight, cRight)), splat(1e-100))
    const back = vmax(vmax(sub(cLeft, wLeft), sub(cRight, wRight)), splat(1e-100))
    const shareLeft = div(forth, add(forth, back))
    const shareRight = div(back, add(forth, back))
    const fromLeft = mul(mul(shareLeft, hLeft), add(back, wLeft))
    const fromRight = mul(mul(shareRight, hRight), sub(forth, wRight))
    const pressureLeft = mul(mul(halfG, hLeft), hLeft)
    const pressureRight = mul(mul(halfG, hRight), hRight)
    const sent = add(
      sub(mul(fromLeft, wLeft), mul(fromRight, wRight)),
      dot(shareLeft, pressureLeft, shareRight, pressureRight),
    )
    const carried = sub(mul(fromLeft, v128.load(at, TANGENTIAL)), mul(fromRight, v128.load(at, TANGENTIAL + 16)))
    const scale = mul(v128.load(at, LENGTH), splat(span))
    deliver(at, scale, sub(fromLeft, fromRight), sub(sent, pressureLeft), sub(sent, pressureRight), carried)
    v128.store(at, mul(vmin(fromLeft, fromRight), scale), SWAPPED)
  }
}
