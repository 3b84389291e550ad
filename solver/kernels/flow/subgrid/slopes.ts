// Limited slopes and Hancock's predictor on a sub-grid bed. The lanes are (level, depth) for water and (u, v) for flow.
import { add, div, dot, first, firsts, greater, lesser, mul, pair, second, seconds, splat, splatAt, sub, swap, vabs, vmax, vmin } from '../../common/simd'
import { flatten, STILL, THIN } from '../gradients'
import {
  AROUND, AROUND_START, BED_STEPPED, BIAS, BLOCK, CELL_LIST, COLUMN, COLUMN_BYTES, COLUMN_CONVEYANCE, COLUMN_DAMPING, COLUMN_DEPTH, COLUMN_SHEAR, COLUMN_SHEET, COLUMN_STEP,
  FRICTION_LAW, GRAVITY, IS_CHANNEL, NOW, POSITION, SHAPE, SILL, SLOPE, STATE, TRACK,
} from '../layout'
import { array, bedOf, columnOf, entry, flag } from '../memory'

// What the scratch holds for each cell that has slopes: its index, and then vectors for water and, 64 bytes on, for flow.
/** The extremes of the neighbours' differences from the cell, and of what the gradient makes them. */
const HIGH = 16
const LOW = 32
const RISE = 48
const FALL = 64
const CELL_BYTES = 144

/** A face counts in full once its water is this share of the cell's depth. */
const JOINED = 0.25
/** A neighbour that is cut off still counts this much, so that a cell with one neighbour left has a gradient. */
const CUT_OFF = 1e-4
/** A flow is calm where its level varies by less than this share of a sound wave's, u √(h / g). */
const CALM = 0.3
/** In a calm flow, differences of these shares of the speed and of u² / g are smooth, and go unlimited. */
const SMOOTH_SPEED = 0.3
const SMOOTH_HEAD = 0.15
/** The least share of the flux's damping of velocity that a calm flow keeps. */
const LEAST_DAMPING = 0.15

/** Over a step that changes the depth by between these shares, slopes give way to the balance of energy in steps.ts. */
const GENTLE = 0.2
const ABRUPT = 0.5

/**
 * Weighted least squares over the neighbours that the cell's water reaches. A neighbour's velocity is first brought
 * to this cell's depth, so that a flow along a bank has no gradient to speak of. Gives the end of the scratch's cells.
 */
function findGradients(list: usize, count: u32, scratch: usize): usize {
  const states = array(STATE)
  const slopes = array(SLOPE)
  const positions = array(POSITION)
  const around = array(AROUND)
  const sills = array(SILL)
  const columns = array(COLUMN)
  const now = load<f64>(NOW)
  const zero = splat(0)
  const alongChannel = pair(0, flag(IS_CHANNEL) ? 1 : 0)
  for (let m: u32 = 0; m < count; m++) {
    const i = entry(list, m)
    const slope = slopes + i * 96
    const column = columnOf(i)
    const water = v128.load(states + (i << 6))
    if (second(water) <= THIN || load<f64>(array(SHAPE) + (i << 6), 24) == 0) {
      rest(i)
      continue
    }
    const flow = v128.load(states + (i << 6), 16)
    const here = v128.load(positions + (i << 4))
    const conveyance = load<f64>(column, COLUMN_CONVEYANCE)
    const shear = load<f64>(column, COLUMN_SHEAR)
    const sheet = load<f64>(column, COLUMN_SHEET)
    const joined = JOINED * load<f64>(column, COLUMN_DEPTH)
    let waterX = zero, waterY = zero, waterHigh = zero, waterLow = zero
    let flowX = zero, flowY = zero, flowHigh = zero, flowLow = zero
    let squares = alongChannel, products = zero
    for (let k = entry(array(AROUND_START), i), end = entry(array(AROUND_START), i + 1); k < end; k++) {
      const j = entry(around, k)
      const other = states + (j << 6)
      let waterStep = sub(v128.load(other), water)
      let otherFlow = v128.load(other, 16)
      if (load<u64>(other, 56) != reinterpret<u64>(now)) {
        const lag = splat(now - load<f64>(other, 56))
        waterStep = add(waterStep, mul(lag, v128.load(slopes + j * 96, 32)))
        otherFlow = add(otherFlow, mul(lag, v128.load(slopes + j * 96, 80)))
      }
      const otherConveyance = load<f64>(columns + j * COLUMN_BYTES, COLUMN_CONVEYANCE)
      const sum = conveyance + otherConveyance
      const skew = shear * (conveyance - otherConveyance)
      let flowStep = sub(mul(otherFlow, splat((sum + skew) / (sum - skew))), flow)
      const d = sub(v128.load(positions + (j << 4)), here)
      let weighted = d
      const over = first(water) - load<f64>(sills + (k << 3))
      if (over < joined || over + first(waterStep) < 0 || otherConveyance < JOINED * conveyance) {
        const spread = over > -1e20 && load<f64>(other, 8) > THIN ? sheet : 0
        const weight = greater(lesser(over / joined, 1), spread)
        // Beyond a drop, the level that the water feels is the sill's.
        waterStep = add(waterStep, pair((1 - spread) * greater(0, -over - first(waterStep)), 0))
        waterStep = mul(waterStep, splat(weight > 0 ? lesser(1, weight * 20) : 0))
        flowStep = mul(flowStep, splat(weight > 0 ? lesser(lesser(1, weight * 20), otherConveyance / (JOINED * conveyance)) : 0))
        weighted = mul(d, splat(greater(weight, CUT_OFF)))
      }
      // Each product holds x of one value and y of the other, which saves registers.
      squares = add(squares, mul(weighted, d))
      products = add(products, mul(weighted, swap(d)))
      waterX = add(waterX, mul(weighted, waterStep))
      flowX = add(flowX, mul(weighted, flowStep))
      waterY = add(waterY, mul(swap(weighted), waterStep))
      flowY = add(flowY, mul(swap(weighted), flowStep))
      waterHigh = vmax(waterHigh, waterStep)
      waterLow = vmin(waterLow, waterStep)
      flowHigh = vmax(flowHigh, flowStep)
      flowLow = vmin(flowLow, flowStep)
    }
    const motion = add(vabs(flow), sub(flowHigh, flowLow))
    if (first(sub(waterHigh, waterLow)) + first(motion) + second(motion) < STILL) {
      rest(i)
      continue
    }
    const perDeterminant = div(splat(1), sub(mul(squares, swap(squares)), mul(products, products)))
    solve(waterX, waterY, mul(squares, perDeterminant), mul(products, perDeterminant), slope)
    solve(flowX, flowY, mul(squares, perDeterminant), mul(products, perDeterminant), slope + 48)
    store<u32>(scratch, i)
    v128.store(scratch, waterHigh, HIGH)
    v128.store(scratch, waterLow, LOW)
    v128.store(scratch, flowHigh, HIGH + 64)
    v128.store(scratch, flowLow, LOW + 64)
    scratch += CELL_BYTES
  }
  return scratch
}

// @inline
function rest(cell: u32): void {
  flatten(array(SLOPE) + cell * 96)
  v128.store(array(BIAS) + (cell << 5), splat(0))
  v128.store(array(BIAS) + (cell << 5), splat(0), 16)
  store<f64>(columnOf(cell), 1, COLUMN_DAMPING)
}

/** Takes Σ d Δ with its lanes crossed: (x, y) in `straight` and (y, x) in `crossed`. */
// @inline
function solve(straight: v128, crossed: v128, squares: v128, products: v128, slope: usize): void {
  const x = f64x2.shuffle(straight, crossed, 0, 3)
  const y = f64x2.shuffle(crossed, straight, 0, 3)
  v128.store(slope, sub(mul(seconds(squares, squares), x), mul(products, y)))
  v128.store(slope, sub(mul(firsts(squares, squares), y), mul(products, x)), 16)
}

/** What the gradients give halfway to each neighbour. A slope may run on up a beach, but against a wall it would feed a standing wave. */
function extendGradients(scratch: usize, scratchEnd: usize): void {
  const positions = array(POSITION)
  const around = array(AROUND)
  const sills = array(SILL)
  const zero = splat(0)
  const half = splat(0.5)
  for (; scratch < scratchEnd; scratch += CELL_BYTES) {
    const i = load<u32>(scratch)
    const slope = array(SLOPE) + i * 96
    const here = v128.load(positions + (i << 4))
    const level = load<f64>(columnOf(i), COLUMN_SHEET) > 0 ? 1e20 : load<f64>(array(STATE) + (i << 6))
    const joined = JOINED * load<f64>(columnOf(i), COLUMN_DEPTH)
    const waterDx = v128.load(slope)
    const waterDy = v128.load(slope, 16)
    const flowDx = v128.load(slope, 48)
    const flowDy = v128.load(slope, 64)
    let waterRise = zero, waterFall = zero, flowRise = zero, flowFall = zero
    for (let k = entry(array(AROUND_START), i), end = entry(array(AROUND_START), i + 1); k < end; k++) {
      let d = sub(v128.load(positions + (entry(around, k) << 4)), here)
      const over = level - load<f64>(sills + (k << 3))
      if (over < joined) d = mul(d, splat(greater(over / joined, load<f64>(bedOf(i), BED_STEPPED))))
      const waterStep = dot(waterDx, firsts(d, d), waterDy, seconds(d, d))
      const flowStep = dot(flowDx, firsts(d, d), flowDy, seconds(d, d))
      waterRise = vmax(waterRise, waterStep)
      waterFall = vmin(waterFall, waterStep)
      flowRise = vmax(flowRise, flowStep)
      flowFall = vmin(flowFall, flowStep)
    }
    v128.store(scratch, mul(half, waterRise), RISE)
    v128.store(scratch, mul(half, waterFall), FALL)
    v128.store(scratch, mul(half, flowRise), RISE + 64)
    v128.store(scratch, mul(half, flowFall), FALL + 64)
  }
}

/** Barth and Jespersen's bound at the faces, eased as Venkatakrishnan's is, and rounded by Michalak and Ollivier-Gooch's cubic. */
// @inline
function limit(at: usize, slope: usize, slack: v128, smooth: v128, kept: v128): void {
  const up = add(v128.load(at, RISE), splat(1e-60))
  const down = sub(splat(1e-60), v128.load(at, FALL))
  const ease = add(mul(slack, add(up, down)), smooth)
  const room = vmin(mul(add(v128.load(at, HIGH), ease), down), mul(sub(ease, v128.load(at, LOW)), up))
  const y = vmin(div(room, mul(up, down)), splat(1.5))
  const share = mul(kept, sub(y, mul(mul(splat(4.0 / 27.0), y), mul(y, y))))
  v128.store(slope, mul(v128.load(slope), share))
  v128.store(slope, mul(v128.load(slope, 16), share), 16)
}

function limitGradients(scratch: usize, end: usize): void {
  const perG = 1 / load<f64>(GRAVITY)
  const leastDamping: f64 = flag(IS_CHANNEL) ? 1 : LEAST_DAMPING
  for (; scratch < end; scratch += CELL_BYTES) {
    const i = load<u32>(scratch)
    const column = columnOf(i)
    const flow = v128.load(array(STATE) + (i << 6), 16)
    const head = (first(flow) * first(flow) + second(flow) * second(flow)) * perG
    const depth = load<f64>(column, COLUMN_DEPTH)
    const range = load<f64>(scratch, HIGH) - load<f64>(scratch, LOW)
    const squares = pair(CALM * CALM * head * depth, range * range)
    const fourths = mul(squares, squares)
    const ratios = div(pair(first(fourths), head), pair(first(fourths) + second(fourths) + 1e-100, depth))
    const abrupt = load<f64>(column, COLUMN_STEP) * (load<f64>(scratch, HIGH + 8) - load<f64>(scratch, LOW + 8))
    const kept = abrupt > GENTLE * depth ? greater(0, (ABRUPT - abrupt / depth) / (ABRUPT - GENTLE)) : 1
    // Unlimited, the last water in a draining cell would be left with the momentum of all that went before.
    // Without friction there is no lasting profile to protect, and bores must not overshoot.
    const calm = (flag(FRICTION_LAW) ? kept : 0) * first(ratios) * greater(0, lesser(1, 2 - 2 * second(ratios)))
    const roots = f64x2.sqrt(pair(head / perG, second(ratios)))
    store<f64>(column, 1 - calm * (1 - lesser(1, greater(leastDamping, second(roots)))), COLUMN_DAMPING)
    const slack = splatAt(array(SHAPE) + (i << 6) + 32)
    limit(scratch, array(SLOPE) + i * 96, slack, splat(calm * SMOOTH_HEAD * lesser(head, depth)), splat(kept))
    limit(scratch + 64, array(SLOPE) + i * 96 + 48, slack, splat(calm * SMOOTH_SPEED * first(roots)), splat(kept))
  }
}

/** From the equations in h and u, less the bias that the last steps have shown. */
function predict(scratch: usize, end: usize, span: f64): void {
  const g = splatAt(GRAVITY)
  for (; scratch < end; scratch += CELL_BYTES) {
    const i = load<u32>(scratch)
    const slope = array(SLOPE) + i * 96
    const state = array(STATE) + (i << 6)
    const bias = array(BIAS) + (i << 5)
    const flow = v128.load(state, 16)
    const slowing = splatAt(array(TRACK) + (i << 5) + 24)
    const carried = mul(flow, seconds(v128.load(slope), v128.load(slope, 16)))
    const spreading = load<f64>(slope, 48) + load<f64>(slope, 72)
    const sinking = (1 + load<f64>(columnOf(i), COLUMN_SHEAR)) * (first(carried) + second(carried)) + load<f64>(state, 8) * spreading
    const advected = dot(splatAt(state + 16), v128.load(slope, 48), splatAt(state + 24), v128.load(slope, 64))
    const pushed = dot(g, firsts(v128.load(slope), v128.load(slope, 16)), slowing, flow)
    const hastening = div(add(advected, pushed), sub(splat(-1), mul(slowing, splat(span))))
    v128.store(slope, sub(splat(-sinking), v128.load(bias)), 32)
    v128.store(slope, sub(hastening, v128.load(bias, 16)), 80)
  }
}

export function slopeTerrainCells(from: u32, to: u32, span: f64, scratch: usize): void {
  for (; from < to; from += BLOCK) {
    const end = findGradients(array(CELL_LIST) + (from << 2), min<u32>(to - from, BLOCK), scratch)
    extendGradients(scratch, end)
    limitGradients(scratch, end)
    predict(scratch, end, span)
  }
}
