// The end of a cell's step: its gains, its wall, friction and its maxima. The two lanes are two cells.
import { above, add, choose, div, dot, first, firsts, mul, only, positive, second, seconds, splat, splatAt, sub, vmax, vmin, vsqrt } from '../common/simd'
import { manningDrag, nikuradseDrag } from './friction'
import {
  ARRIVAL, BLOCK, CELL_COUNT, CELL_LIST, COLUMN, COLUMN_SIGNAL, DRY, FRICTION_LAW, GRAVITY, GROUND, HAZARD, IS_FINAL,
  IS_SUBGRID, IS_VISCOUS, NOW, SHARES, SHARE_BYTES, SHARE_SCRATCH, SHARE_MIN_DEPTH, SHARE_PACE, STATE, TRACK, WET,
} from './layout'
import { array, flag } from './memory'
import { followGrain, gainOnTerrain } from './subgrid/update'
import { DEPTH, DRAG, PAIR_BYTES, SPEED, WAVE, WET_DEPTH, X, Y } from './update-scratch'
import { findViscosity } from './viscosity'
import { haveWall, wallPush } from './wall'

/** Adds the gains. */
function gain(list: usize, end: usize, last: usize, span: f64, share: usize): void {
  const states = array(STATE)
  const grounds = array(GROUND)
  const spread = splat(1.5 * load<f64>(GRAVITY))
  const zero = splat(0)
  const cleared = firsts(zero, splat(load<f64>(NOW)))
  let lowest = splat(load<f64>(share + SHARE_MIN_DEPTH))
  for (let at = share + SHARE_SCRATCH; at < end; at += PAIR_BYTES, list += 8) {
    const i = load<u32>(list) << 6
    const j = load<u32>(min(list + 4, last)) << 6
    const a = states + i
    const b = states + j
    const groundA = grounds + i
    const groundB = grounds + j
    const oldDepth = seconds(v128.load(a), v128.load(b))
    const oldU = firsts(v128.load(a, 16), v128.load(b, 16))
    const oldV = seconds(v128.load(a, 16), v128.load(b, 16))
    let gainX = firsts(v128.load(a, 32), v128.load(b, 32))
    let gainY = seconds(v128.load(a, 32), v128.load(b, 32))
    if (haveWall(groundA, groundB)) {
      const push = wallPush(groundA, groundB, oldU, oldV, oldDepth, span)
      gainX = sub(gainX, mul(push, firsts(v128.load(groundA, 48), v128.load(groundB, 48))))
      gainY = sub(gainY, mul(push, seconds(v128.load(groundA, 48), v128.load(groundB, 48))))
    }
    const volume = firsts(v128.load(a, 48), v128.load(b, 48))
    const perArea = seconds(v128.load(groundA), v128.load(groundB))
    const exact = add(oldDepth, mul(volume, perArea))
    const depth = positive(exact)
    const wet = above(depth, splat(DRY))
    const x = only(wet, dot(oldDepth, oldU, gainX, perArea))
    const y = only(wet, dot(oldDepth, oldV, gainY, perArea))
    lowest = vmin(lowest, exact)
    store<u32>(at, i)
    store<u32>(at, j, 4)
    v128.store(at, vmax(depth, splat(DRY)), DEPTH)
    v128.store(at, x, X)
    v128.store(at, y, Y)
    v128.store(at, vsqrt(dot(x, x, y, y)), SPEED)
    v128.store(at, firsts(v128.load(groundA, 32), v128.load(groundB, 32)), DRAG)
    v128.store(at, only(wet, vsqrt(mul(spread, depth))), WAVE)
    v128.store(at, depth, WET_DEPTH)

    // An unchanged level keeps its bits, which bed + depth might not give.
    const bed = firsts(v128.load(groundA), v128.load(groundB))
    const level = choose(f64x2.eq(volume, zero), firsts(v128.load(a), v128.load(b)), add(bed, depth))
    v128.store(a, firsts(level, depth))
    v128.store(a, zero, 32)
    v128.store(a, cleared, 48)
    v128.store(b, seconds(level, depth))
    v128.store(b, zero, 32)
    v128.store(b, cleared, 48)
  }
  store<f64>(share + SHARE_MIN_DEPTH, min(first(lowest), second(lowest)))
}

function findDrag(scratch: usize, end: usize): void {
  const law = load<i32>(FRICTION_LAW)
  const gravity = splat(load<f64>(GRAVITY))
  if (law == 1)
    for (let at = scratch; at < end; at += PAIR_BYTES)
      v128.store(at, manningDrag(v128.load(at, DRAG), v128.load(at, DEPTH)), DRAG)
  else if (law == 2)
    for (let at = scratch; at < end; at += PAIR_BYTES)
      v128.store(at, nikuradseDrag(v128.load(at, DRAG), v128.load(at, DEPTH), gravity), DRAG)
}

/** Implicit in the velocity, at the new depth: it never reverses a flow, and a steady one is free of the step. */
function applyFriction(scratch: usize, end: usize, span: f64): void {
  const rough = flag(FRICTION_LAW)
  for (let at = scratch; at < end; at += PAIR_BYTES) {
    const depth = v128.load(at, DEPTH)
    const discharge = v128.load(at, SPEED)
    const half = mul(depth, splat(0.5))
    const held = mul(mul(v128.load(at, DRAG), depth), mul(discharge, splat(span)))
    const scale = div(splat(1), rough ? add(half, vsqrt(add(mul(half, half), held))) : depth)
    v128.store(at, mul(v128.load(at, X), scale), X)
    v128.store(at, mul(v128.load(at, Y), scale), Y)
    v128.store(at, mul(discharge, scale), SPEED)
  }
}

/** The UK's rating is h (|u| + 0.5) and a factor for debris, which is 0.5 in shallow, slow water and else 1. */
// @inline
function noteHazard(i: u32, j: u32, mean: v128, depth: v128, speed: v128, span: f64): void {
  const a = array(HAZARD) + (i >> 1)
  const b = array(HAZARD) + (j >> 1)
  const half = splat(0.5)
  const severe = v128.or(above(depth, splat(0.25)), above(speed, splat(2)))
  const debris = only(above(mean, splatAt(WET)), add(half, only(severe, half)))
  const discharge = mul(depth, speed)
  const rating = add(add(discharge, mul(half, depth)), debris)
  const timeWet = add(firsts(v128.load(a, 16), v128.load(b, 16)), only(above(mean, splatAt(ARRIVAL)), splat(span)))
  const level = vmax(seconds(v128.load(a, 16), v128.load(b, 16)), firsts(v128.load(array(STATE) + i), v128.load(array(STATE) + j)))
  v128.store(a, vmax(v128.load(a), firsts(discharge, rating)))
  v128.store(b, vmax(v128.load(b), seconds(discharge, rating)))
  v128.store(a, firsts(timeWet, level), 16)
  v128.store(b, seconds(timeWet, level), 16)
}

/** Stores the velocities, and notes the pace and the maxima. */
function settle(end: usize, span: f64, share: usize): void {
  const states = array(STATE)
  const grounds = array(GROUND)
  const tracks = array(TRACK)
  const isFinal = flag(IS_FINAL)
  const now = splat(load<f64>(NOW))
  const arrival = splat(load<f64>(ARRIVAL))
  let pace = splat(0)
  let check = splat(0)
  for (let at = share + SHARE_SCRATCH; at < end; at += PAIR_BYTES) {
    const i = load<u32>(at)
    const j = load<u32>(at, 4)
    const speed = v128.load(at, SPEED)
    const depth = seconds(v128.load(states + i), v128.load(states + j))
    v128.store(states + i, firsts(v128.load(at, X), v128.load(at, Y)), 16)
    v128.store(states + j, seconds(v128.load(at, X), v128.load(at, Y)), 16)
    const wave = firsts(v128.load(grounds + i, 16), v128.load(grounds + j, 16))
    const drift = seconds(v128.load(grounds + i, 16), v128.load(grounds + j, 16))
    const ticks = seconds(v128.load(grounds + i, 32), v128.load(grounds + j, 32))
    const signal = v128.load(at, WAVE)
    store<f64>(array(COLUMN) + i, first(signal), COLUMN_SIGNAL)
    store<f64>(array(COLUMN) + j, second(signal), COLUMN_SIGNAL)
    pace = vmax(pace, mul(dot(wave, signal, drift, speed), ticks))
    check = add(check, add(depth, speed))
    if (!isFinal) continue
    const trackA = tracks + (i >> 1)
    const trackB = tracks + (j >> 1)
    const before = firsts(v128.load(trackA, 16), v128.load(trackB, 16))
    const wetAt = choose(above(depth, arrival), vmin(before, now), before)
    const slowing = mul(v128.load(at, DRAG), speed)
    v128.store(trackA, vmax(v128.load(trackA), firsts(depth, speed)))
    v128.store(trackA, firsts(wetAt, slowing), 16)
    v128.store(trackB, vmax(v128.load(trackB), seconds(depth, speed)))
    v128.store(trackB, seconds(wetAt, slowing), 16)
    noteHazard(i, j, depth, v128.load(at, WET_DEPTH), speed, span)
  }
  const fastest = isFinite(first(check) + second(check)) ? max(first(pace), second(pace)) : NaN
  store<f64>(share + SHARE_PACE, max(load<f64>(share + SHARE_PACE), fastest))
}

function updateBlock(list: usize, count: u32, span: f64, share: usize): void {
  const scratch = share + SHARE_SCRATCH
  const end = scratch + ((count + 1) >> 1) * PAIR_BYTES
  if (flag(IS_SUBGRID)) gainOnTerrain(list, end, list + (count << 2) - 4, span, share)
  else gain(list, end, list + (count << 2) - 4, span, share)
  findDrag(scratch, end)
  applyFriction(scratch, end, span)
  if (flag(IS_SUBGRID)) followGrain(scratch, end, span)
  if (flag(IS_VISCOUS)) findViscosity(scratch, end)
  settle(end, span, share)
}

/** Updates a stretch of the cell list, and notes its pace and least depth in the share. */
export function updateCells(from: u32, to: u32, span: f64, share: usize): void {
  for (; from < to; from += BLOCK) updateBlock(array(CELL_LIST) + (from << 2), min<u32>(to - from, BLOCK), span, share)
}

/** Works out all that follows from each cell's level, depth and velocity, after these were set from outside. */
export function refreshCells(): void {
  const share = array(SHARES)
  const list = share + SHARE_BYTES - 4 * BLOCK
  for (let from: u32 = 0, total = load<u32>(CELL_COUNT); from < total; from += BLOCK) {
    const count = min<u32>(total - from, BLOCK)
    for (let k: u32 = 0; k < count; k++) store<u32>(list + (k << 2), from + k)
    updateBlock(list, count, 0, share)
  }
}
