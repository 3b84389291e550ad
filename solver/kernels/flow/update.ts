// The end of a cell's step: its gains, its wall, friction and its maxima. The two lanes are two cells.
import { above, add, choose, div, dot, first, firsts, mul, only, positive, second, seconds, splat, sub, vmax, vmin, vsqrt } from '../common/simd'
import { manningDrag, nikuradseDrag } from './friction'
import {
  ARRIVAL, BLOCK, CELL_LIST, DRY, FRICTION_LAW, GRAVITY, GROUND, IS_FINAL, NOW, SHARE_SCRATCH, SHARE_MIN_DEPTH,
  SHARE_PACE, STATE, TRACK,
} from './layout'
import { array, flag } from './memory'

// What the scratch holds for each two cells: their offsets in the arrays of 64 bytes, and then vectors.
const DEPTH = 16
/** Unit discharge, and then velocity. */
const X = 32
const Y = 48
const SPEED = 64
/** Roughness, then k in du/dt = -k |u| u, and then k |u|. */
const DRAG = 80
const WAVE = 96
const PAIR_BYTES = 112

/** Adds the gains. */
function gain(list: usize, end: usize, last: usize, span: f64, share: usize): void {
  const states = array(STATE)
  const grounds = array(GROUND)
  const spread = splat(1.5 * load<f64>(GRAVITY))
  const wallScale = splat((2 * span) / (9 * load<f64>(GRAVITY)))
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
    if (v128.any_true(v128.or(v128.load(groundA, 48), v128.load(groundB, 48)))) {
      // The flux against the mirror state (Bristeau and Coussin, 6.3), less the cell's own pressure.
      const wallX = firsts(v128.load(groundA, 48), v128.load(groundB, 48))
      const wallY = seconds(v128.load(groundA, 48), v128.load(groundB, 48))
      const length = vmax(vsqrt(dot(wallX, wallX, wallY, wallY)), splat(1e-100))
      const w = div(dot(oldU, wallX, oldV, wallY), length)
      const s = vsqrt(mul(spread, oldDepth))
      const fast = positive(add(w, s))
      const slow = positive(sub(w, s))
      const cubes = sub(sub(mul(mul(fast, fast), fast), mul(mul(slow, slow), slow)), mul(mul(s, s), s))
      const push = mul(mul(s, cubes), wallScale)
      gainX = sub(gainX, mul(push, wallX))
      gainY = sub(gainY, mul(push, wallY))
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
    v128.store(at, only(wet, mul(spread, depth)), WAVE)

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

/** Stores the velocities, and notes the pace and the maxima. */
function settle(end: usize, share: usize): void {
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
    pace = vmax(pace, mul(dot(wave, vsqrt(v128.load(at, WAVE)), drift, speed), ticks))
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
  }
  const fastest = isFinite(first(check) + second(check)) ? max(first(pace), second(pace)) : NaN
  store<f64>(share + SHARE_PACE, max(load<f64>(share + SHARE_PACE), fastest))
}

/** Updates a stretch of the cell list, and notes its pace and least depth in the share. */
export function updateCells(from: u32, to: u32, span: f64, share: usize): void {
  const scratch = share + SHARE_SCRATCH
  for (; from < to; from += BLOCK) {
    const list = array(CELL_LIST) + (from << 2)
    const count = min<u32>(to - from, BLOCK)
    const end = scratch + ((count + 1) >> 1) * PAIR_BYTES
    gain(list, end, list + (count << 2) - 4, span, share)
    findDrag(scratch, end)
    applyFriction(scratch, end, span)
    settle(end, share)
  }
}
