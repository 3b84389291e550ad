// The water on the two sides of each face, on a sub-grid bed. The two lanes of a vector are two faces.
//
// At the higher of its two levels a face has a flow area and a depth. It acts as the rectangle that has both, so the
// kinetic flux serves unchanged, and equal levels give exactly no flux.
import { above, add, choose, div, dot, first, firsts, mul, only, positive, second, seconds, splat, sub, vmax, vmin, vsqrt } from '../../common/simd'
import {
  BED_EXCESS, BED_MEAN, BED_RATIO, COLUMN_CONVEYANCE, COLUMN_SHEET, COLUMN_STEP, DRY, FACE, FACE_BED, FACE_BED_BYTES, FACE_TABLE,
  GRAVITY, IS_SECOND_ORDER, SHARE_SCRATCH, SHARE_SPARE, STATE, TABLE_BYTES,
} from '../layout'
import { array, columnOf, flag } from '../memory'
import { BED_PUSH, EXTENDED, extendSides, LENGTH, NORMAL, NX, NY, PAIR_BYTES, REFUNDS, TANGENTIAL, WAVE } from '../sides'
import { clearRefunds, crossStep, fall, LEAST_STEP, squareShare } from './steps'
import { powerOfRatio, readRow } from './tables'

/** A face's water is taken to be at most this many times as fast as its cell's. */
const FASTEST = 2.0

/** Leaves the side's velocity, at the face's conveyance. */
// @inline
function turn(a: usize, b: usize, columnA: usize, columnB: usize, conveyance: v128, nx: v128, ny: v128, out: usize): void {
  const own = firsts(v128.load(columnA, COLUMN_CONVEYANCE), v128.load(columnB, COLUMN_CONVEYANCE))
  const shear = seconds(v128.load(columnA, COLUMN_CONVEYANCE), v128.load(columnB, COLUMN_CONVEYANCE))
  const scale = vmin(powerOfRatio(conveyance, own, shear), splat(FASTEST))
  const u = mul(scale, firsts(v128.load(a, 16), v128.load(b, 16)))
  const v = mul(scale, seconds(v128.load(a, 16), v128.load(b, 16)))
  v128.store(out, dot(u, nx, v, ny), NORMAL)
  v128.store(out, sub(mul(v, nx), mul(u, ny)), TANGENTIAL)
}

/** The pressure of the surface's slope inside the cell. Round a cell these sum to g V ∇η. */
// @inline
function slopePush(a: usize, b: usize, depth: v128, halfG: v128): v128 {
  const inner = sub(depth, seconds(v128.load(a, 32), v128.load(b, 32)))
  return mul(mul(halfG, add(depth, inner)), firsts(v128.load(a, 32), v128.load(b, 32)))
}

// @inline
function reconstruct(list: usize, count: u32, scratch: usize, sloped: bool): bool {
  const states = array(STATE)
  const faces = array(FACE)
  const rows = scratch - SHARE_SCRATCH + SHARE_SPARE
  const g = splat(load<f64>(GRAVITY))
  const halfG = splat(0.5 * load<f64>(GRAVITY))
  const spread = splat(1.5 * load<f64>(GRAVITY))
  const dry = splat(DRY)
  const last = list + (count << 2) - 4
  let refunds = false
  for (let out = scratch, extended = scratch + EXTENDED, refund = scratch + REFUNDS; list <= last; list += 8, out += PAIR_BYTES, extended += 192, refund += 64) {
    const fA = load<u32>(list)
    const fB = load<u32>(min(list + 4, last))
    const faceA = faces + (fA << 5)
    const faceB = faces + (fB << 5)
    const lone: usize = list == last ? 0 : 96
    const leftA = sloped ? extended : states + (load<u32>(faceA) << 6)
    const rightA = sloped ? extended + 48 : states + (load<u32>(faceA, 4) << 6)
    const leftB = sloped ? extended + lone : states + (load<u32>(faceB) << 6)
    const rightB = sloped ? extended + lone + 48 : states + (load<u32>(faceB, 4) << 6)
    const columnLeftA = columnOf(load<u32>(faceA))
    const columnRightA = columnOf(load<u32>(faceA, 4))
    const columnLeftB = columnOf(load<u32>(faceB))
    const columnRightB = columnOf(load<u32>(faceB, 4))
    const levelLeft = firsts(v128.load(leftA), v128.load(leftB))
    const levelRight = firsts(v128.load(rightA), v128.load(rightB))
    const depthLeft = seconds(v128.load(leftA), v128.load(leftB))
    const depthRight = seconds(v128.load(rightA), v128.load(rightB))

    const bedA = array(FACE_BED) + fA * FACE_BED_BYTES
    const bedB = array(FACE_BED) + fB * FACE_BED_BYTES
    const top = vmax(levelLeft, levelRight)
    const over = sub(top, firsts(v128.load(bedA, BED_MEAN), v128.load(bedB, BED_MEAN)))
    const deepRatio = v128.load64_lane(bedB + BED_RATIO, v128.load64_zero(bedA + BED_RATIO), 1)
    const perMean = div(splat(1), vmax(over, splat(1e-30)))
    let mean = over
    let depth = add(mean, mul(firsts(v128.load(bedA, BED_EXCESS), v128.load(bedB, BED_EXCESS)), perMean))
    let conveyance = dot(deepRatio, mean, seconds(v128.load(bedA, BED_EXCESS), v128.load(bedB, BED_EXCESS)), perMean)
    const partly = above(seconds(v128.load(bedA, BED_MEAN), v128.load(bedB, BED_MEAN)), over)
    if (v128.any_true(partly)) {
      if (i64x2.extract_lane(partly, 0)) readRow(array(FACE_TABLE) + fA * TABLE_BYTES, first(over), rows)
      if (i64x2.extract_lane(partly, 1)) readRow(array(FACE_TABLE) + fB * TABLE_BYTES, second(over), rows + 32)
      mean = choose(partly, firsts(v128.load(rows), v128.load(rows, 32)), mean)
      depth = choose(partly, firsts(v128.load(rows, 16), v128.load(rows, 48)), depth)
      conveyance = choose(partly, seconds(v128.load(rows, 16), v128.load(rows, 48)), conveyance)
    }
    const sheetA = vmax(v128.load(columnLeftA, COLUMN_SHEET), v128.load(columnRightA, COLUMN_SHEET))
    const sheet = firsts(sheetA, vmax(v128.load(columnLeftB, COLUMN_SHEET), v128.load(columnRightB, COLUMN_SHEET)))
    if (v128.any_true(sheet)) {
      // A sheet takes the hydrostatic reconstruction, as on a bed of one height to a cell.
      const film = only(above(over, splat(-1e20)), positive(sub(top, vmax(sub(levelLeft, depthLeft), sub(levelRight, depthRight)))))
      const isSheet = above(sheet, splat(0))
      mean = choose(isSheet, film, mean)
      depth = choose(isSheet, film, depth)
      conveyance = choose(isSheet, mul(deepRatio, film), conveyance)
    }
    const perDepth = div(splat(1), vmax(depth, splat(1e-30)))
    const width = vmax(mul(mean, perDepth), splat(1e-12))
    const overLeft = add(sub(levelLeft, top), depth)
    const overRight = add(sub(levelRight, top), depth)
    let hLeft = only(above(overLeft, dry), overLeft)
    let hRight = only(above(overRight, dry), overRight)

    const nx = firsts(v128.load(faceA, 16), v128.load(faceB, 16))
    const ny = seconds(v128.load(faceA, 16), v128.load(faceB, 16))
    v128.store(out, nx, NX)
    v128.store(out, ny, NY)
    v128.store(out, mul(width, seconds(v128.load(faceA), v128.load(faceB))), LENGTH)
    conveyance = mul(conveyance, perDepth)
    turn(leftA, leftB, columnLeftA, columnLeftB, mul(conveyance, hLeft), nx, ny, out)
    turn(rightA, rightB, columnRightA, columnRightB, mul(conveyance, hRight), nx, ny, out + 16)

    let pushLeft = splat(0)
    let pushRight = splat(0)
    if (sloped) {
      const perWidth = div(splat(1), width)
      pushLeft = mul(slopePush(leftA, leftB, depthLeft, halfG), perWidth)
      pushRight = mul(slopePush(rightA, rightB, depthRight, halfG), perWidth)
    }
    const stepLeft = positive(sub(firsts(v128.load(columnLeftA, COLUMN_STEP), v128.load(columnLeftB, COLUMN_STEP)), splat(LEAST_STEP)))
    const stepRight = positive(sub(firsts(v128.load(columnRightA, COLUMN_STEP), v128.load(columnRightB, COLUMN_STEP)), splat(LEAST_STEP)))
    const drops = v128.any_true(above(splat(0), vmin(mul(overLeft, hRight), mul(overRight, hLeft))))
    // These must leave a lane without a step or a drop as it is, since which faces share a vector goes with the threads.
    if (drops || v128.any_true(above(vmax(stepLeft, stepRight), splat(0)))) {
      if (!refunds) clearRefunds(scratch)
      refunds = true
      hLeft = crossStep(out, out, refund, stepLeft, depthLeft, width, hLeft, 1)
      hRight = crossStep(out, out + 16, refund + 16, stepRight, depthRight, width, hRight, -1)
      const share = mul(squareShare(out, stepLeft, hLeft, hRight, 1), squareShare(out + 16, stepRight, hRight, hLeft, -1))
      v128.store(out, mul(v128.load(out, LENGTH), share), LENGTH)
      pushLeft = div(pushLeft, share)
      pushRight = div(pushRight, share)
      if (drops) {
        // A sheet that falls off a step feels the whole drop (Chen and Noelle, 2017). From a pool, the water that falls does.
        const dropLeft = positive(sub(splat(0), overRight))
        const dropRight = positive(sub(splat(0), overLeft))
        pushLeft = sub(pushLeft, mul(mul(g, hLeft), mul(sheet, dropLeft)))
        pushRight = sub(pushRight, mul(mul(g, hRight), mul(sheet, dropRight)))
        fall(out, out, refund + 16, hLeft, mul(sub(splat(1), sheet), dropLeft), -1)
        fall(out, out + 16, refund, hRight, mul(sub(splat(1), sheet), dropRight), 1)
      }
    }
    v128.store(out, vsqrt(mul(spread, hLeft)), WAVE)
    v128.store(out, vsqrt(mul(spread, hRight)), WAVE + 16)
    v128.store(out, pushLeft, BED_PUSH)
    v128.store(out, pushRight, BED_PUSH + 16)
    if (!sloped) continue

    // The flux damps a jump in velocity at the speed of waves. A slow, calm flow needs it only at its own (Thornber and others, 2008).
    const dampingA = vmax(v128.load(columnLeftA, COLUMN_STEP), v128.load(columnRightA, COLUMN_STEP))
    const damping = seconds(dampingA, vmax(v128.load(columnLeftB, COLUMN_STEP), v128.load(columnRightB, COLUMN_STEP)))
    const level = mul(vmin(hLeft, hRight), perDepth)
    const closer = mul(mul(splat(0.5), sub(splat(1), damping)), mul(vmin(level, splat(1)), sub(v128.load(out, NORMAL + 16), v128.load(out, NORMAL))))
    v128.store(out, add(v128.load(out, NORMAL), closer), NORMAL)
    v128.store(out, sub(v128.load(out, NORMAL + 16), closer), NORMAL + 16)
  }
  return refunds
}

/** True where it has left refunds. */
export function terrainSides(list: usize, count: u32, span: f64, scratch: usize): bool {
  if (!flag(IS_SECOND_ORDER)) return reconstruct(list, count, scratch, false)
  extendSides(list, count, span, scratch)
  return reconstruct(list, count, scratch, true)
}
