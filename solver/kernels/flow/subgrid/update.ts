// A cell's gains on a sub-grid bed, and what its table then says. The two lanes are two cells.
import { above, add, choose, div, dot, first, firsts, mix, mul, only, positive, saturate, second, seconds, splat, splatAt, sub, vmax, vmin, vsqrt } from '../../common/simd'
import {
  BED_ACROSS, BED_ACROSS_XY, BED_EXCESS, BED_FLOOR, BED_MEAN, BED_RATIO, BIAS, CELL_TABLE, COLUMN, COLUMN_CONVEYANCE,
  COLUMN_DEPTH, COLUMN_SHEAR, COLUMN_SHEET, COLUMN_STEP, DRY, FRICTION_LAW, GRAVITY, GROUND, IS_SECOND_ORDER, NOW, PUDDLE, PUDDLE_SHARE, PUDDLE_WAVE,
  SHARE_MIN_DEPTH, SHARE_SCRATCH, SHARE_SPARE, SLOPE, STATE, TABLE_BYTES,
} from '../layout'
import { array, bedOf, flag } from '../memory'
import { DEPTH, DRAG, PAIR_BYTES, RISE, SPEED, WAVE, WET_DEPTH, X, Y } from '../update-scratch'
import { haveWall, wallPush } from '../wall'
import { readRow } from './tables'

/** What rounding may leave below 0 in a cell that is emptied (m). */
const ROUNDING = 1e-12
/** Slower water than this Froude number has no direction to speak of. */
const CREEPING = 0.003
/** The predictor's bias is learnt over about this many steps: far longer than the waves that the predictor steadies. */
const LEARNING = 1.0 / 32

export function gainOnTerrain(list: usize, end: usize, last: usize, span: f64, share: usize): void {
  const states = array(STATE)
  const grounds = array(GROUND)
  const columns = array(COLUMN)
  const spread = splat(1.5 * load<f64>(GRAVITY))
  const byConveyance = load<i32>(FRICTION_LAW) == 1
  const zero = splat(0)
  const now = splat(load<f64>(NOW))
  const rows = share + SHARE_SPARE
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
      const deep = vmax(firsts(v128.load(columns + i, COLUMN_DEPTH), v128.load(columns + j, COLUMN_DEPTH)), splat(DRY))
      const push = mul(wallPush(groundA, groundB, oldU, oldV, deep, span), div(oldDepth, deep))
      gainX = sub(gainX, mul(push, firsts(v128.load(groundA, 48), v128.load(groundB, 48))))
      gainY = sub(gainY, mul(push, seconds(v128.load(groundA, 48), v128.load(groundB, 48))))
    }
    const volume = firsts(v128.load(a, 48), v128.load(b, 48))
    const perArea = seconds(v128.load(groundA), v128.load(groundB))
    const exact = add(oldDepth, mul(volume, perArea))
    const depth = positive(exact)
    const wet = above(depth, splat(DRY))
    lowest = vmin(lowest, exact)

    const bedA = bedOf(i >> 6)
    const bedB = bedOf(j >> 6)
    const perDepth = div(splat(1), vmax(depth, splat(DRY)))
    const deepRatio = firsts(v128.load(bedA, BED_RATIO), v128.load(bedB, BED_RATIO))
    let level = add(firsts(v128.load(bedA, BED_MEAN), v128.load(bedB, BED_MEAN)), depth)
    let wave = add(depth, seconds(v128.load(bedA, BED_RATIO), v128.load(bedB, BED_RATIO)))
    let deep = add(depth, mul(firsts(v128.load(bedA, BED_EXCESS), v128.load(bedB, BED_EXCESS)), perDepth))
    let conveyance = dot(deepRatio, depth, seconds(v128.load(bedA, BED_EXCESS), v128.load(bedB, BED_EXCESS)), perDepth)
    let kept = splat(1)
    const partly = above(seconds(v128.load(bedA, BED_MEAN), v128.load(bedB, BED_MEAN)), depth)
    if (v128.any_true(partly)) {
      if (i64x2.extract_lane(partly, 0)) readRow(array(CELL_TABLE) + (i >> 6) * TABLE_BYTES, first(depth), rows)
      if (i64x2.extract_lane(partly, 1)) readRow(array(CELL_TABLE) + (j >> 6) * TABLE_BYTES, second(depth), rows + 32)
      // A last puddle in a corner is damped, as in Kurganov and Petrova (2007): more water passes through it than it holds.
      const puddle = vmin(mul(seconds(v128.load(bedA, BED_MEAN), v128.load(bedB, BED_MEAN)), splat(PUDDLE_SHARE)), splat(PUDDLE))
      const rate = mul(firsts(v128.load(groundA, 16), v128.load(groundB, 16)), splat(span * PUDDLE_WAVE))
      kept = div(kept, add(kept, mul(rate, positive(sub(mul(mul(puddle, perDepth), mul(puddle, perDepth)), kept)))))
      const floor = firsts(v128.load(bedA, BED_FLOOR), v128.load(bedB, BED_FLOOR))
      level = choose(partly, add(floor, firsts(v128.load(rows), v128.load(rows, 32))), level)
      wave = choose(partly, seconds(v128.load(rows), v128.load(rows, 32)), wave)
      deep = choose(partly, firsts(v128.load(rows, 16), v128.load(rows, 48)), deep)
      conveyance = choose(partly, seconds(v128.load(rows, 16), v128.load(rows, 48)), conveyance)
    }
    const sheet = firsts(v128.load(columns + i, COLUMN_SHEET), v128.load(columns + j, COLUMN_SHEET))
    if (v128.any_true(sheet)) {
      level = mix(level, add(firsts(v128.load(groundA), v128.load(groundB)), depth), sheet)
      kept = choose(above(sheet, zero), splat(1), kept)
      deep = mix(deep, depth, sheet)
      conveyance = mix(conveyance, mul(deepRatio, depth), sheet)
      wave = choose(above(splat(1), sheet), wave, depth)
    }

    // What is left in a cell that all but empties would otherwise take up every error in the momentum that left.
    const perMass = mul(perArea, vmin(perDepth, div(splat(2), vmax(oldDepth, splat(DRY)))))
    const rough = vmax(byConveyance ? conveyance : deep, splat(DRY))
    const x = only(wet, mul(mul(kept, rough), add(oldU, mul(sub(gainX, mul(oldU, volume)), perMass))))
    const y = only(wet, mul(mul(kept, rough), add(oldV, mul(sub(gainY, mul(oldV, volume)), perMass))))
    store<u32>(at, i)
    store<u32>(at, j, 4)
    v128.store(at, rough, DEPTH)
    v128.store(at, x, X)
    v128.store(at, y, Y)
    v128.store(at, vsqrt(dot(x, x, y, y)), SPEED)
    v128.store(at, firsts(v128.load(groundA, 32), v128.load(groundB, 32)), DRAG)
    v128.store(at, only(wet, vsqrt(mul(spread, wave))), WAVE)
    v128.store(at, deep, WET_DEPTH)
    v128.store(at, sub(depth, oldDepth), RISE)
    store<f64>(columns + i, first(conveyance), COLUMN_CONVEYANCE)
    store<f64>(columns + j, second(conveyance), COLUMN_CONVEYANCE)
    store<f64>(columns + i, first(deep), COLUMN_DEPTH)
    store<f64>(columns + j, second(deep), COLUMN_DEPTH)

    // An unchanged level keeps its bits, which the table might not give. An overdraft stays as a gain below 0.
    level = choose(f64x2.eq(volume, zero), firsts(v128.load(a), v128.load(b)), level)
    const overdrawn = above(splat(-ROUNDING), exact)
    const owed = v128.any_true(overdrawn) ? only(overdrawn, div(exact, perArea)) : zero
    v128.store(a, firsts(level, depth))
    v128.store(a, zero, 32)
    v128.store(a, firsts(owed, now), 48)
    v128.store(b, seconds(level, depth))
    v128.store(b, zero, 32)
    v128.store(b, seconds(owed, now), 48)
  }
  store<f64>(share + SHARE_MIN_DEPTH, min(first(lowest), second(lowest)))
}

/**
 * Water that runs along the bed's contours has Manning's speed at each depth. Water that runs across a step keeps its
 * discharge. This notes how much of each a cell does, and what its predictor got wrong.
 */
export function followGrain(scratch: usize, end: usize, span: f64): void {
  const g = splatAt(GRAVITY)
  const manning = splat(flag(FRICTION_LAW) ? 2.0 / 3.0 : 0)
  const learns = span > 0 && flag(IS_SECOND_ORDER)
  const perSpan = splat(1 / span)
  for (let at = scratch; at < end; at += PAIR_BYTES) {
    const i = load<u32>(at)
    const j = load<u32>(at, 4)
    const bedA = bedOf(i >> 6)
    const bedB = bedOf(j >> 6)
    const u = v128.load(at, X)
    const v = v128.load(at, Y)
    const uu = mul(u, u)
    const vv = mul(v, v)
    const square = add(uu, vv)
    const critical = mul(g, vmax(v128.load(at, WET_DEPTH), splat(DRY)))
    const across = add(
      dot(firsts(v128.load(bedA, BED_ACROSS), v128.load(bedB, BED_ACROSS)), uu, seconds(v128.load(bedA, BED_ACROSS), v128.load(bedB, BED_ACROSS)), vv),
      mul(mul(add(u, u), v), firsts(v128.load(bedA, BED_ACROSS_XY), v128.load(bedB, BED_ACROSS_XY))),
    )
    const perSquare = div(splat(1), add(square, mul(splat(CREEPING * CREEPING), critical)))
    const shear = mul(manning, mul(positive(sub(square, across)), perSquare))
    const stepped = seconds(v128.load(bedA, BED_ACROSS_XY), v128.load(bedB, BED_ACROSS_XY))
    const step = mul(stepped, saturate(mul(across, perSquare)))
    store<f64>(array(COLUMN) + i, first(shear), COLUMN_SHEAR)
    store<f64>(array(COLUMN) + j, second(shear), COLUMN_SHEAR)
    store<f64>(array(COLUMN) + i, first(step), COLUMN_STEP)
    store<f64>(array(COLUMN) + j, second(step), COLUMN_STEP)
    if (!learns) continue
    learn(i >> 6, splatAt(at + RISE), firsts(u, v), perSpan)
    if (j != i) learn(j >> 6, splatAt(at + RISE + 8), seconds(u, v), perSpan)
  }
}

/** In a steady flow the predictor thus comes to give no change, and the flow does not depend on the step. */
// @inline
function learn(cell: u32, rise: v128, velocity: v128, perSpan: v128): void {
  const bias = array(BIAS) + (cell << 5)
  const slope = array(SLOPE) + cell * 96
  const gain = sub(velocity, v128.load(array(STATE) + (cell << 6), 16))
  v128.store(bias, add(v128.load(bias), mul(splat(LEARNING), sub(v128.load(slope, 32), mul(rise, perSpan)))))
  v128.store(bias, add(v128.load(bias, 16), mul(splat(LEARNING), sub(v128.load(slope, 80), mul(gain, perSpan)))), 16)
}
