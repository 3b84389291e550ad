// The end of a cell's step: its gains, its wall, friction and its maxima. The two lanes are two cells.
import {
  above, add, both, choose, div, dot, first, firsts, least, most, mul, only, positive, root, second, seconds, sub,
} from '../common/simd'
import { manningDrag, nikuradseDrag } from './friction'
import {
  ARRIVAL, CELL_LIST, DRY, FRICTION_LAW, GRAVITY, GROUND, IS_FINAL, NOW, SHARE_MIN_DEPTH, SHARE_PACE, STATE, TRACK,
} from './layout'
import { array, entry, flag } from './memory'

/** Updates a stretch of the cell list, and notes its pace and least depth in the share. */
export function updateCells(from: u32, to: u32, span: f64, share: usize): void {
  const states = array(STATE)
  const grounds = array(GROUND)
  const tracks = array(TRACK)
  const list = array(CELL_LIST)
  const law = load<i32>(FRICTION_LAW)
  const isFinal = flag(IS_FINAL)
  const gravity = load<f64>(GRAVITY)
  const spread = both(1.5 * gravity)
  const zero = both(0)
  const now = both(load<f64>(NOW))
  const cleared = firsts(zero, now)
  const arrival = both(load<f64>(ARRIVAL))
  let pace = zero
  let check = zero
  let lowest = both(Infinity)

  for (let k = from; k < to; k += 2) {
    const i = entry(list, k)
    const j = entry(list, min(k + 1, to - 1))
    const a = states + (i << 6)
    const b = states + (j << 6)
    const groundA = grounds + (i << 6)
    const groundB = grounds + (j << 6)
    const oldDepth = seconds(v128.load(a), v128.load(b))
    const oldU = firsts(v128.load(a, 16), v128.load(b, 16))
    const oldV = seconds(v128.load(a, 16), v128.load(b, 16))
    let gainX = firsts(v128.load(a, 32), v128.load(b, 32))
    let gainY = seconds(v128.load(a, 32), v128.load(b, 32))
    const gain = firsts(v128.load(a, 48), v128.load(b, 48))

    if (v128.any_true(v128.or(v128.load(groundA, 48), v128.load(groundB, 48)))) {
      // The flux against the mirror state (Bristeau and Coussin, 6.3), less the cell's own pressure.
      const wallX = firsts(v128.load(groundA, 48), v128.load(groundB, 48))
      const wallY = seconds(v128.load(groundA, 48), v128.load(groundB, 48))
      const length = most(root(dot(wallX, wallX, wallY, wallY)), both(1e-100))
      const w = div(dot(oldU, wallX, oldV, wallY), length)
      const s = root(mul(spread, oldDepth))
      const fast = positive(add(w, s))
      const slow = positive(sub(w, s))
      const cubes = sub(sub(mul(mul(fast, fast), fast), mul(mul(slow, slow), slow)), mul(mul(s, s), s))
      const push = mul(mul(s, cubes), both((2 * span) / (9 * gravity)))
      gainX = sub(gainX, mul(push, wallX))
      gainY = sub(gainY, mul(push, wallY))
    }

    const perArea = seconds(v128.load(groundA), v128.load(groundB))
    const exact = add(oldDepth, mul(gain, perArea))
    const depth = positive(exact)
    const wet = above(depth, both(DRY))
    const safeDepth = most(depth, both(DRY))
    const perDepth = only(wet, div(both(1), safeDepth))
    let u = mul(dot(oldDepth, oldU, gainX, perArea), perDepth)
    let v = mul(dot(oldDepth, oldV, gainY, perArea), perDepth)
    let speed = root(dot(u, u, v, v))
    let slowing = zero
    if (law != 0) {
      // Implicit in the velocity, at the new depth: it never reverses a flow, and a steady one is free of the step.
      const roughness = firsts(v128.load(groundA, 32), v128.load(groundB, 32))
      const drag = law == 1 ? manningDrag(roughness, safeDepth) : nikuradseDrag(roughness, safeDepth, both(gravity))
      const unchecked = mul(drag, speed)
      const kept = div(both(1), add(both(0.5), root(add(both(0.25), mul(unchecked, both(span))))))
      u = mul(u, kept)
      v = mul(v, kept)
      speed = mul(speed, kept)
      slowing = mul(unchecked, kept)
    }
    // An unchanged level keeps its bits, which bed + depth might not give.
    const bed = firsts(v128.load(groundA), v128.load(groundB))
    const level = choose(f64x2.eq(gain, zero), firsts(v128.load(a), v128.load(b)), add(bed, depth))
    v128.store(a, firsts(level, depth))
    v128.store(a, firsts(u, v), 16)
    v128.store(a, zero, 32)
    v128.store(a, cleared, 48)
    v128.store(b, seconds(level, depth))
    v128.store(b, seconds(u, v), 16)
    v128.store(b, zero, 32)
    v128.store(b, cleared, 48)

    const wave = firsts(v128.load(groundA, 16), v128.load(groundB, 16))
    const drift = seconds(v128.load(groundA, 16), v128.load(groundB, 16))
    const ticks = seconds(v128.load(groundA, 32), v128.load(groundB, 32))
    const rate = dot(wave, only(wet, root(mul(spread, depth))), drift, speed)
    pace = most(pace, mul(rate, ticks))
    check = add(check, add(exact, speed))
    lowest = least(lowest, exact)

    if (isFinal) {
      const trackA = tracks + (i << 5)
      const trackB = tracks + (j << 5)
      const before = firsts(v128.load(trackA, 16), v128.load(trackB, 16))
      const wetAt = choose(above(depth, arrival), least(before, now), before)
      v128.store(trackA, most(v128.load(trackA), firsts(depth, speed)))
      v128.store(trackA, firsts(wetAt, slowing), 16)
      v128.store(trackB, most(v128.load(trackB), seconds(depth, speed)))
      v128.store(trackB, seconds(wetAt, slowing), 16)
    }
  }
  const fastest = isFinite(first(check) + second(check)) ? max(first(pace), second(pace)) : NaN
  store<f64>(share + SHARE_PACE, max(load<f64>(share + SHARE_PACE), fastest))
  store<f64>(share + SHARE_MIN_DEPTH, min(load<f64>(share + SHARE_MIN_DEPTH), min(first(lowest), second(lowest))))
}
