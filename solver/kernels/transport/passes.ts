// The hot loops of a step, each over one range of a list.
//
// The first-order flux is (22) of Audusse and Bristeau, written as a change of concentration, so that a uniform one
// stays uniform to the last bit. The second-order flux is a correction to it, cut by Zalesak's limiter (1979).
// Its bounds are those of the neighbours, but at a smooth extremum, where they widen up to those of all the data.
import { add, div, first, mul, pair, positive, second, splat, splatAt, sub, swap, vmax, vmin } from '../common/simd'
import { elapsed, time, touch } from './activity'
import { TINY } from './memory'
import { area, aroundStart, left, right, neighbours } from './mesh'
import { observe, observing } from './observe'
import { implicit, wetDepth } from './time-levels'
import { bothWays, inner, larger, parts, scaled, secondNegated, singlesAt, sums } from './pairs'
import { cellList, giving, passages, Rates, rates, rations, reachedList } from './schedule'
import { Substance } from './substance'
import { discharge, velocity, volumeAt } from './flow-state'

/** A value this close to the rest value, as a share of the data's range, counts as at rest. Its mass waits in `gain`. */
const REST_TOLERANCE: f64 = 1e-12

/**
 * A cell's value may change at most this many times as fast as the water that enters it could change it. Without that,
 * a channel beside a flood plain of another concentration has so much room that it rings.
 */
const MOST_HASTE: f64 = 1.5

export function findSlopes(substance: Substance, from: i32, to: i32, step: f64): void {
  const cells = cellList.items
  const parcels = substance.parcels
  const base = changetype<usize>(parcels)
  const around = neighbours
  const none = splat(0)
  for (let k = from; k < to; k++) {
    const cell = cells[k]
    const parcel = parcels[cell]
    const value = splat(parcel.value)
    let slope = none
    let room = none
    let pulled = none
    for (let entry = aroundStart[cell], end = aroundStart[cell + 1]; entry < end; entry++) {
      const neighbour = around[entry]
      const rise = sub(splatAt(base + neighbour.parcel), value)
      const each = vmax(secondNegated(rise), none)
      slope = add(slope, mul(rise, singlesAt(changetype<usize>(neighbour))))
      room = vmax(room, each)
      pulled = add(pulled, scaled(each, neighbour.pull))
    }
    const volume = larger(volumeAt(cell, elapsed), 0)
    parcel.slope = slope
    parcel.room = vmin(room, scaled(pulled, (MOST_HASTE * step) / (volume + TINY)))
    parcel.trend = (-step / 2) * inner(slope, velocity[cell])
    parcel.held = larger(volume - step * giving[cell], 0)
  }
}

export function carryPlainly(substance: Substance, from: i32, to: i32, step: f64): void {
  const parcels = substance.parcels
  for (let face = from; face < to; face++) {
    const onLeft = parcels[left[face]]
    const onRight = parcels[right[face]]
    const gains = scaled(parts(discharge[face]), step * (onLeft.value - onRight.value))
    onRight.gain += first(gains)
    onLeft.gain -= second(gains)
  }
}

export function carryUpwind(substance: Substance, from: i32, to: i32, step: f64): void {
  const faces = passages
  const faceRates = rates
  for (let k = from; k < to; k++) {
    const up = substance.parcelAt(faces[k].from)
    const down = substance.parcelAt(faces[k].to)
    const rate = faceRates[k]
    const fall = step * (up.value - down.value)
    down.gain += (rate.flow + rate.swap) * fall
    up.gain -= rate.swap * fall
  }
}

/**
 * How far a smooth crest (first) or trough (second) between two cells may pass their values, so that it can enter the
 * next cell unclipped: about half its second difference. That is 0 unless the slopes turn between the two cells, and
 * their second differences agree in sign and within a factor of 4: never at a front. On a crest's flank it only makes up
 * for MOST_HASTE, by that share of the fall. `rises` are along the edge, by each cell's slope.
 */
// @inline
function smoothBulge(rises: v128, fall: f64, flank: f64): v128 {
  const before = bothWays(first(rises) + fall)
  const after = bothWays(-second(rises) - fall)
  const least = vmin(before, after)
  const agreed = vmin(least, sub(scaled(least, 4), vmax(before, after)))
  const turning = vmin(scaled(bothWays(first(rises)), 4), bothWays(-second(rises)))
  return positive(vmin(agreed, vmax(turning, bothWays(flank * fall))))
}

export function carryAndAsk(substance: Substance, from: i32, to: i32, step: f64): void {
  const faces = passages
  const faceRates = rates
  for (let k = from; k < to; k++) {
    const face = faces[k]
    const up = substance.parcelAt(face.from)
    const down = substance.parcelAt(face.to)
    const rate = faceRates[k]
    const fall = up.value - down.value
    const each = scaled(pair(fall, 1), step)
    down.contents = add(down.contents, scaled(each, rate.flow + rate.swap))
    up.contents = add(up.contents, scaled(v128.xor(each, i64x2(i64.MIN_VALUE, 0)), rate.swap))
    const edge = singlesAt(changetype<usize>(rate))
    const rises = sums(mul(up.slope, edge), mul(down.slope, edge))
    const bySlopes = inner(rises, singlesAt(changetype<usize>(rate) + offsetof<Rates>('byFrom')))
    const extra = bySlopes + rate.flow * up.trend - rate.steepening * fall
    down.room = add(down.room, scaled(smoothBulge(rises, fall, rate.flank), 2 * step * rate.renewal))
    const correction = step * extra
    face.correction = correction
    const asked = parts(correction)
    down.asked = add(down.asked, asked)
    up.asked = add(up.asked, swap(asked))
  }
}

/** Of the corrections that are `asked`, with a cell's value kept within its `room`. It may be more than 1. */
// @inline
export function shareThatFits(room: v128, held: f64, gain: f64, asked: v128): v128 {
  return div(vmax(sub(scaled(room, held), bothWays(gain)), splat(0)), add(asked, splat(TINY)))
}

export function grant(substance: Substance, from: i32, to: i32): void {
  const cells = reachedList.items
  const parcels = substance.parcels
  const none = splat(0)
  const range = pair(substance.high, -substance.low)
  for (let k = from; k < to; k++) {
    const parcel = parcels[cells[k]]
    const room = vmin(parcel.room, positive(sub(range, bothWays(parcel.value))))
    parcel.granted = vmin(shareThatFits(room, parcel.held, parcel.gain, parcel.asked), rations[cells[k]])
    parcel.asked = none
  }
}

export function correct(substance: Substance, from: i32, to: i32): void {
  const faces = passages
  for (let k = from; k < to; k++) {
    const face = faces[k]
    const up = substance.parcelAt(face.from)
    const down = substance.parcelAt(face.to)
    const allowed = mul(parts(face.correction), vmin(down.granted, swap(up.granted)))
    const correction = first(allowed) - second(allowed)
    face.correction = correction
    down.gain += correction
    up.gain -= correction
  }
}

/** Turns a cell's gain into its new value. What rounding or the rest tolerance leaves over stays in `gain`. */
// @inline
export function dissolve(substance: Substance, cell: i32, volume: f64): void {
  const parcel = substance.parcels[cell]
  if (parcel.gain == 0 || volume < TINY) return
  let value = larger(parcel.value + parcel.gain / volume, substance.low)
  if (value > substance.high) {
    if (substance.fed[cell] && volume > 0.01 * wetDepth * area[cell]) substance.high = value
    else value = substance.high
  }
  // Counting a metre of extra depth keeps what waits in a cell from surfacing as the cell dries.
  const negligible = REST_TOLERANCE * (substance.high - substance.low) * (volume + area[cell])
  if (abs(value - substance.rest) * volume <= negligible) value = substance.rest
  else if (parcel.value == substance.rest) touch(substance, cell)
  parcel.gain -= (value - parcel.value) * volume
  parcel.value = value
}

export function finishCells(substance: Substance, from: i32, to: i32, step: f64): void {
  const cells = cellList.items
  for (let k = from; k < to; k++) {
    const cell = cells[k]
    const volume = volumeAt(cell, elapsed)
    if (!implicit[cell]) dissolve(substance, cell, volume)
    if (!observing) continue
    const wet = volume > wetDepth * area[cell]
    const now = substance.parcels[cell].value * substance.scale
    if (now < substance.least && wet) substance.least = now
    observe(substance, cell, wet ? now : 0, time, step)
  }
}
