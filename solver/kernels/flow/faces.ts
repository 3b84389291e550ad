// Fluxes through inner faces. The two lanes of a vector are a face's left and right sides.
//
// Each side receives the flux less its own pressure g h²/2, which sums to nothing round a cell. With the
// hydrostatic reconstruction (Audusse, Bouchut, Bristeau, Klein and Perthame, 2004) a lake at rest then
// gives exactly 0 on every face. solver/flow/plain.ts states the first-order flux in plain TypeScript.
import {
  above, add, both, bothAt, choose, div, dot, first, firsts, least, most, mul, only, pair, positive, root, seconds, size, sub, swap,
} from '../common/simd'
import {
  DRY, EXCHANGE, FACE, FACE_LIST, GRAVITY, GROUND, IS_CENTRAL_UPWIND, IS_CHANNEL, IS_SECOND_ORDER, NOW, PASSED, REACH, SHAPE, SLOPE, STATE, WEIGHT,
} from './layout'
import { array, entry, flag } from './memory'

/** A pair of values at a face, from their slopes in x, y and time. */
// @inline
function extended(values: v128, slopes: usize, dx: v128, dy: v128, dt: v128): v128 {
  const across = dot(v128.load(slopes), dx, v128.load(slopes, 16), dy)
  return add(add(values, mul(v128.load(slopes, 32), dt)), across)
}

// @inline
function passFaces(from: u32, to: u32, span: f64, begin: u32, end: u32, spare: usize, sloped: bool, central: bool): void {
  const states = array(STATE)
  const faces = array(FACE)
  const list = array(FACE_LIST)
  const passed = array(PASSED)
  const slopes = array(SLOPE)
  const reaches = array(REACH)
  const channel = flag(IS_CHANNEL)
  const owned = end - begin
  const gravity = load<f64>(GRAVITY)
  const g = both(gravity)
  const halfG = both(0.5 * gravity)
  const spread = both(1.5 * gravity)
  const massScale = both(1 / (6 * gravity))
  const pushScale = both(1 / (9 * gravity))
  const outward = pair(1, -1)
  const dry = both(DRY)
  const middle = both(load<f64>(NOW) - 0.5 * span)
  const weight = load<f64>(WEIGHT)

  for (let k = from; k < to; k++) {
    const f = entry(list, k)
    const face = faces + (f << 5)
    const i = load<u32>(face)
    const j = load<u32>(face, 4)
    const left = states + (i << 6)
    const right = states + (j << 6)
    let waterLeft = v128.load(left)
    let waterRight = v128.load(right)
    let flowLeft = v128.load(left, 16)
    let flowRight = v128.load(right, 16)
    let cellLevel = firsts(waterLeft, waterRight)
    let cellDepth = seconds(waterLeft, waterRight)
    if (sloped) {
      // Hancock: the state at the middle of this face's step, which a slower cell is partway through.
      const slopeLeft = slopes + i * 96
      const slopeRight = slopes + j * 96
      const lagLeft = sub(middle, bothAt(left + 56))
      const lagRight = sub(middle, bothAt(right + 56))
      const dx = bothAt(reaches + (f << 4))
      const dy = bothAt(reaches + (f << 4) + 8)
      const backX = f64x2.neg(channel ? dy : dx)
      const backY = f64x2.neg(dy)
      const laterLeft = add(waterLeft, mul(v128.load(slopeLeft, 32), lagLeft))
      const laterRight = add(waterRight, mul(v128.load(slopeRight, 32), lagRight))
      cellLevel = firsts(laterLeft, laterRight)
      cellDepth = seconds(laterLeft, laterRight)
      waterLeft = add(laterLeft, dot(v128.load(slopeLeft), dx, v128.load(slopeLeft, 16), dy))
      waterRight = add(laterRight, dot(v128.load(slopeRight), backX, v128.load(slopeRight, 16), backY))
      flowLeft = extended(flowLeft, slopeLeft + 48, dx, dy, lagLeft)
      flowRight = extended(flowRight, slopeRight + 48, backX, backY, lagRight)
    }
    const level = firsts(waterLeft, waterRight)
    let depth = seconds(waterLeft, waterRight)
    let bed = sub(level, depth)
    if (central) {
      // Chertock, Kurganov and Petrova, 2.3: the bed is continuous at a face, wherever the water covers its step.
      const nodeBed = pair(load<f64>(array(GROUND) + (i << 6)), load<f64>(array(GROUND) + (j << 6)))
      const offset = pair(load<f64>(array(SHAPE) + (i << 6), 56), load<f64>(array(SHAPE) + (j << 6), 56))
      const covered = above(least(cellDepth, swap(cellDepth)), size(sub(nodeBed, swap(nodeBed))))
      bed = choose(covered, mul(both(0.5), add(nodeBed, swap(nodeBed))), bed)
      depth = sub(level, bed)
      cellDepth = positive(add(cellDepth, only(covered, offset)))
    }
    const clearance = sub(level, most(bed, swap(bed)))
    const h = only(above(clearance, dry), clearance)

    const u = firsts(flowLeft, flowRight)
    const v = seconds(flowLeft, flowRight)
    const nx = bothAt(face + 16)
    const ny = bothAt(face + 24)
    const w = mul(dot(u, nx, v, ny), outward)
    const tangential = sub(mul(v, nx), mul(u, ny))

    // What leaves each side: mass, normal momentum less its pressure, and tangential momentum.
    let leaving: v128, push: v128, carried: v128
    let net: v128
    if (central) {
      // Their (2.3) and (2.4), split into the part that each side sends.
      const c = root(mul(g, h))
      const speed = most(add(w, c), most(swap(sub(c, w)), both(1e-100)))
      const share = div(speed, add(speed, swap(speed)))
      const pressure = mul(mul(halfG, h), h)
      leaving = mul(mul(share, h), add(w, swap(speed)))
      const sent = dot(leaving, w, share, pressure)
      push = sub(add(sent, swap(sent)), pressure)
      net = sub(leaving, swap(leaving))
      carried = mul(leaving, tangential)
    } else {
      // Bristeau and Coussin's (4.13) with the box function, and the tangential part upwinded.
      const s = root(mul(spread, h))
      const b = positive(add(w, s))
      const a = positive(sub(w, s))
      const bb = mul(b, b)
      const aa = mul(a, a)
      leaving = mul(mul(s, massScale), sub(bb, aa))
      const cubes = sub(mul(bb, b), mul(aa, a))
      const sent = mul(s, cubes)
      const atRest = mul(s, mul(mul(s, s), s))
      push = mul(pushScale, add(sub(sent, atRest), sub(swap(sent), atRest)))
      net = sub(leaving, swap(leaving))
      carried = mul(positive(net), tangential)
    }
    // Water that falls off a step higher than its depth feels the whole drop (Chen and Noelle, 2017).
    push = sub(push, mul(mul(g, h), positive(sub(bed, swap(level)))))
    // The bed's slope inside the cell.
    if (sloped) push = add(push, mul(mul(halfG, add(depth, cellDepth)), sub(level, cellLevel)))

    const scale = both(load<f64>(face, 8) * span)
    const normalLoss = mul(mul(push, outward), scale)
    const tangentialLoss = mul(sub(carried, swap(carried)), scale)
    const lossX = sub(mul(normalLoss, nx), mul(tangentialLoss, ny))
    const lossY = dot(normalLoss, ny, tangentialLoss, nx)
    const volume = first(mul(net, scale))

    // A face between two threads' cells is computed by both, so each cell's sum has one order whatever their number.
    const ownsLeft = i - begin < owned
    const toLeft = select(left, spare, ownsLeft)
    const toRight = select(right, spare, j - begin < owned)
    v128.store(toLeft, sub(v128.load(toLeft, 32), firsts(lossX, lossY)), 32)
    store<f64>(toLeft, load<f64>(toLeft, 48) - volume, 48)
    v128.store(toRight, sub(v128.load(toRight, 32), seconds(lossX, lossY)), 32)
    store<f64>(toRight, load<f64>(toRight, 48) + volume, 48)
    if (ownsLeft) {
      store<f64>(passed + (f << 3), load<f64>(passed + (f << 3)) + (central ? weight * volume : volume))
      if (central) {
        const swapped = array(EXCHANGE) + (f << 3)
        store<f64>(swapped, load<f64>(swapped) + weight * first(mul(least(leaving, swap(leaving)), scale)))
      }
    }
  }
}

function firstOrderFaces(from: u32, to: u32, span: f64, begin: u32, end: u32, spare: usize): void {
  passFaces(from, to, span, begin, end, spare, false, false)
}

function secondOrderFaces(from: u32, to: u32, span: f64, begin: u32, end: u32, spare: usize): void {
  passFaces(from, to, span, begin, end, spare, true, false)
}

function centralUpwindFaces(from: u32, to: u32, span: f64, begin: u32, end: u32, spare: usize): void {
  passFaces(from, to, span, begin, end, spare, true, true)
}

/** Adds a step's fluxes, through a stretch of the face list, to the gains of the cells from `begin` up to `end`. */
export function crossFaces(from: u32, to: u32, span: f64, begin: u32, end: u32, spare: usize): void {
  if (flag(IS_CENTRAL_UPWIND)) centralUpwindFaces(from, to, span, begin, end, spare)
  else if (flag(IS_SECOND_ORDER)) secondOrderFaces(from, to, span, begin, end, spare)
  else firstOrderFaces(from, to, span, begin, end, spare)
}
