// Water that crosses a step in the bed keeps its discharge, and where it speeds up, its energy too (the idea of Castro,
// Pardo Milanés and Parés, 2007). Where it slows down it keeps its momentum, and so loses energy. The lanes are two faces.
import { above, add, choose, div, dot, firsts, mul, positive, saturate, seconds, splat, splatAt, sub, vmax, vmin, vsqrt } from '../../common/simd'
import { GAINED, LOST, VOLUME } from '../fluxes'
import { BLOCK, GRAVITY } from '../layout'
import { NORMAL, NX, NY, PAIR_BYTES, REFUNDS, TANGENTIAL } from '../sides'
import { powerOfRatio } from './tables'

/** A cell that crosses its steps less squarely than this is left out, which spares most of a river the work. */
export const LEAST_STEP = 0.02

export function clearRefunds(scratch: usize): void {
  for (let at = scratch + REFUNDS, end = at + 32 * BLOCK; at < end; at += 16) v128.store(at, splat(0))
}

/** Adds a velocity, along and across each face, to the refunds of one side of two faces. */
// @inline
function addRefund(pair: usize, refund: usize, normal: v128, tangential: v128): void {
  const x = sub(mul(normal, v128.load(pair, NX)), mul(tangential, v128.load(pair, NY)))
  const y = dot(normal, v128.load(pair, NY), tangential, v128.load(pair, NX))
  v128.store(refund, add(v128.load(refund), firsts(x, y)))
  v128.store(refund, add(v128.load(refund, 32), seconds(x, y)), 32)
}

/**
 * Brings a side from its cell's mean depth to the face's section, and gives its depth there. Two turns of
 * h = E - u² / 2g, u = q / h are enough, since the flux hardly changes near critical flow, where u stops.
 * The fall of the level pays for the gain in speed, so the cell is refunded that momentum.
 */
export function crossStep(pair: usize, side: usize, refund: usize, step: v128, mean: v128, width: v128, depth: v128, outward: f64): v128 {
  const normal = v128.load(side, NORMAL)
  const tangential = v128.load(side, TANGENTIAL)
  const square = add(dot(normal, normal, tangential, tangential), splat(1e-60))
  const perSpeed = div(splat(1), vsqrt(square))
  const head = mul(square, splat(0.5 / load<f64>(GRAVITY)))
  const energy = add(depth, head)
  const one = splat(1)
  const critical = vmax(mul(vsqrt(mul(splat(load<f64>(GRAVITY) / 1.5), energy)), perSpeed), one)
  const subcritical = saturate(sub(splat(3), div(mul(splat(6), head), add(depth, splat(1e-30)))))
  const power = mul(mul(step, subcritical), splat(1 / (1 - LEAST_STEP) - 1e-9))
  let gain = vmin(powerOfRatio(positive(mean), mul(width, depth), power), critical)
  const leaving = mul(mul(normal, perSpeed), splat(2 * outward))
  const keeps = saturate(choose(above(gain, one), leaving, sub(splat(0), leaving)))
  const kept = mul(keeps, head)
  const lowered = positive(sub(depth, mul(kept, sub(mul(gain, gain), one))))
  gain = vmin(powerOfRatio(positive(mean), mul(width, lowered), power), critical)
  v128.store(side, mul(normal, gain), NORMAL)
  v128.store(side, mul(tangential, gain), TANGENTIAL)
  const paid = mul(keeps, sub(gain, one))
  addRefund(pair, refund, mul(normal, paid), mul(tangential, paid))
  return v128.and(above(depth, splat(0)), positive(sub(depth, mul(kept, sub(mul(gain, gain), one)))))
}

/**
 * The faces along a crest zigzag, and at an overfall the flux spills through a face that lies along the flow too. Gives
 * the share of the face that passes, at critical flow, just what comes at it: cos α over (cos α + √1.5)² / 4√1.5.
 */
export function squareShare(side: usize, step: v128, depth: v128, otherDepth: v128, outward: f64): v128 {
  const normal = v128.load(side, NORMAL)
  const square = add(dot(normal, normal, v128.load(side, TANGENTIAL), v128.load(side, TANGENTIAL)), splat(1e-60))
  const cosine = positive(div(mul(normal, splat(outward)), vsqrt(square)))
  const sum = add(cosine, splat(Math.sqrt(1.5)))
  const share = div(mul(cosine, splat(4 * Math.sqrt(1.5))), mul(sum, sum))
  const deep = add(depth, splat(1e-30))
  const falling = saturate(div(mul(splat(2), sub(depth, otherDepth)), deep))
  const rushing = saturate(div(mul(splat(4 / load<f64>(GRAVITY)), square), deep))
  return sub(splat(1), mul(mul(mul(step, falling), rushing), sub(splat(1), vmax(share, splat(0.05)))))
}

/** Gives the cell under an overfall the speed that the water gains on its way down. */
export function fall(pair: usize, side: usize, refund: usize, depth: v128, drop: v128, sign: f64): void {
  const g = splatAt(GRAVITY)
  const square = vmax(mul(v128.load(side, NORMAL), v128.load(side, NORMAL)), mul(g, depth))
  const gained = sub(vsqrt(add(square, mul(add(g, g), drop))), vsqrt(square))
  addRefund(pair, refund, mul(gained, splat(sign)), splat(0))
}

/** Comes after the fluxes. */
export function refund(count: u32, scratch: usize): void {
  for (let k: u32 = 0; k < count; k++) {
    const pair = scratch + (k >> 1) * PAIR_BYTES
    const lane = pair + ((k & 1) << 4)
    const volume = splatAt(pair + VOLUME + ((k & 1) << 3))
    const refunds = scratch + REFUNDS + (k << 5)
    v128.store(lane, sub(v128.load(lane, LOST), mul(volume, v128.load(refunds))), LOST)
    v128.store(lane, sub(v128.load(lane, GAINED), mul(volume, v128.load(refunds, 16))), GAINED)
  }
}
