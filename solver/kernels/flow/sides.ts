// The water on the two sides of each face in a block. The two lanes of a vector are two faces.
import { above, add, choose, dot, firsts, mul, only, pair, positive, seconds, splat, splatAt, sub, vabs, vmax, vmin, vsqrt } from '../common/simd'
import { BLOCK, DRY, FACE, GRAVITY, GROUND, IS_CHANNEL, NOW, REACH, SHAPE, SLOPE, STATE } from './layout'
import { array, flag } from './memory'

// What the scratch holds for each two faces. A right side's entry comes 16 bytes after the left's.
/** √(1.5 g h) for the kinetic flux, h for central-upwind. */
export const WAVE = 0
/** Velocity along the face's normal, and along the face. */
export const NORMAL = 32
export const TANGENTIAL = 64
/** What the bed adds to the momentum that a side loses. */
export const BED_PUSH = 96
export const NX = 128
export const NY = 144
export const LENGTH = 160
export const PAIR_BYTES = 176
/** Beyond those, 96 bytes a face: on each side (level, depth), (u, v), and the first's rise from the cell's middle. */
export const EXTENDED = (BLOCK / 2) * PAIR_BYTES
/** Beyond those, for each face: what its left cell's loss and its right one's gain are eased by, for each m³ that passes. */
export const REFUNDS = EXTENDED + 96 * BLOCK
/** And then each face's viscous impulse. */
export const IMPULSES = REFUNDS + 32 * BLOCK

// @inline
function extendSide(cell: u32, states: usize, slopes: usize, dx: v128, dy: v128, middle: v128, out: usize): void {
  const state = states + (cell << 6)
  const slope = slopes + cell * 96
  const lag = sub(middle, splatAt(state + 56))
  const rise = dot(v128.load(slope), dx, v128.load(slope, 16), dy)
  const gain = dot(v128.load(slope, 48), dx, v128.load(slope, 64), dy)
  v128.store(out, add(add(v128.load(state), mul(v128.load(slope, 32), lag)), rise))
  v128.store(out, add(add(v128.load(state, 16), mul(v128.load(slope, 80), lag)), gain), 16)
  v128.store(out, rise, 32)
}

/** MUSCL-Hancock: each side at the face, in the middle of the face's step, which a slower cell is partway through. */
export function extendSides(list: usize, count: u32, span: f64, scratch: usize): void {
  const states = array(STATE)
  const slopes = array(SLOPE)
  const faces = array(FACE)
  const reaches = array(REACH)
  const back: usize = flag(IS_CHANNEL) ? 8 : 0
  const middle = splat(load<f64>(NOW) - 0.5 * span)
  const zero = splat(0)
  for (let end = list + (count << 2), out = scratch + EXTENDED; list < end; list += 4, out += 96) {
    const f = load<u32>(list)
    const reach = reaches + (f << 4)
    const dy = splatAt(reach + 8)
    extendSide(load<u32>(faces + (f << 5)), states, slopes, splatAt(reach), dy, middle, out)
    extendSide(
      load<u32>(faces + (f << 5), 4),
      states,
      slopes,
      sub(zero, splatAt(reach + back)),
      sub(zero, dy),
      middle,
      out + 48,
    )
  }
}

// @inline
function turn(a: usize, b: usize, nx: v128, ny: v128, out: usize): void {
  const u = firsts(v128.load(a, 16), v128.load(b, 16))
  const v = seconds(v128.load(a, 16), v128.load(b, 16))
  v128.store(out, dot(u, nx, v, ny), NORMAL)
  v128.store(out, sub(mul(v, nx), mul(u, ny)), TANGENTIAL)
}

// @inline
function ofCells(values: usize, faceA: usize, faceB: usize): v128 {
  return pair(load<f64>(values + (load<u32>(faceA) << 6)), load<f64>(values + (load<u32>(faceB) << 6)))
}

/** The hydrostatic reconstruction (Audusse, Bouchut, Bristeau, Klein and Perthame, 2004). */
// @inline
function reconstruct(list: usize, count: u32, scratch: usize, sloped: bool, central: bool): void {
  const states = array(STATE)
  const faces = array(FACE)
  const g = splat(load<f64>(GRAVITY))
  const halfG = splat(0.5 * load<f64>(GRAVITY))
  const spread = splat(1.5 * load<f64>(GRAVITY))
  const last = list + (count << 2) - 4
  for (let out = scratch, extended = scratch + EXTENDED; list <= last; list += 8, out += PAIR_BYTES, extended += 192) {
    const faceA = faces + (load<u32>(list) << 5)
    const faceB = faces + (load<u32>(min(list + 4, last)) << 5)
    const leftA = sloped ? extended : states + (load<u32>(faceA) << 6)
    const rightA = sloped ? extended + 48 : states + (load<u32>(faceA, 4) << 6)
    const leftB = sloped ? extended + 96 : states + (load<u32>(faceB) << 6)
    const rightB = sloped ? extended + 144 : states + (load<u32>(faceB, 4) << 6)
    const nx = firsts(v128.load(faceA, 16), v128.load(faceB, 16))
    const ny = seconds(v128.load(faceA, 16), v128.load(faceB, 16))
    v128.store(out, nx, NX)
    v128.store(out, ny, NY)
    v128.store(out, seconds(v128.load(faceA), v128.load(faceB)), LENGTH)
    turn(leftA, leftB, nx, ny, out)
    turn(rightA, rightB, nx, ny, out + 16)

    const levelLeft = firsts(v128.load(leftA), v128.load(leftB))
    const levelRight = firsts(v128.load(rightA), v128.load(rightB))
    let depthLeft = seconds(v128.load(leftA), v128.load(leftB))
    let depthRight = seconds(v128.load(rightA), v128.load(rightB))
    let bedLeft = sub(levelLeft, depthLeft)
    let bedRight = sub(levelRight, depthRight)
    let innerLeft = sloped ? sub(depthLeft, seconds(v128.load(leftA, 32), v128.load(leftB, 32))) : depthLeft
    let innerRight = sloped ? sub(depthRight, seconds(v128.load(rightA, 32), v128.load(rightB, 32))) : depthRight
    if (central) {
      // Chertock, Kurganov and Petrova, 2.3: the bed is continuous at a face, wherever the water covers its step.
      const nodeLeft = ofCells(array(GROUND), faceA, faceB)
      const nodeRight = ofCells(array(GROUND), faceA + 4, faceB + 4)
      const middle = mul(splat(0.5), add(nodeLeft, nodeRight))
      const moved = vmax(vabs(sub(middle, bedLeft)), vabs(sub(middle, bedRight)))
      const covered = above(vmin(innerLeft, innerRight), vmax(vabs(sub(nodeLeft, nodeRight)), mul(splat(4), moved)))
      bedLeft = choose(covered, middle, bedLeft)
      bedRight = choose(covered, bedLeft, bedRight)
      depthLeft = sub(levelLeft, bedLeft)
      depthRight = sub(levelRight, bedRight)
      innerLeft = positive(add(innerLeft, only(covered, ofCells(array(SHAPE) + 56, faceA, faceB))))
      innerRight = positive(add(innerRight, only(covered, ofCells(array(SHAPE) + 56, faceA + 4, faceB + 4))))
    }
    const sill = vmax(bedLeft, bedRight)
    const overLeft = sub(levelLeft, sill)
    const overRight = sub(levelRight, sill)
    const dry = splat(DRY)
    const hLeft = only(above(overLeft, dry), overLeft)
    const hRight = only(above(overRight, dry), overRight)
    v128.store(out, central ? hLeft : vsqrt(mul(spread, hLeft)), WAVE)
    v128.store(out, central ? hRight : vsqrt(mul(spread, hRight)), WAVE + 16)

    // Water that falls off a step higher than its depth feels the whole drop (Chen and Noelle, 2017).
    let pushLeft = mul(mul(g, hLeft), vmin(overRight, splat(0)))
    let pushRight = mul(mul(g, hRight), vmin(overLeft, splat(0)))
    if (sloped) {
      // The surface's slope inside the cell.
      pushLeft = add(
        pushLeft,
        mul(mul(halfG, add(depthLeft, innerLeft)), firsts(v128.load(leftA, 32), v128.load(leftB, 32))),
      )
      pushRight = add(
        pushRight,
        mul(mul(halfG, add(depthRight, innerRight)), firsts(v128.load(rightA, 32), v128.load(rightB, 32))),
      )
    }
    v128.store(out, pushLeft, BED_PUSH)
    v128.store(out, pushRight, BED_PUSH + 16)
  }
}

export function flatSides(list: usize, count: u32, scratch: usize): void {
  reconstruct(list, count, scratch, false, false)
}

export function slopedSides(list: usize, count: u32, span: f64, scratch: usize): void {
  extendSides(list, count, span, scratch)
  reconstruct(list, count, scratch, true, false)
}

export function centralSides(list: usize, count: u32, span: f64, scratch: usize): void {
  extendSides(list, count, span, scratch)
  reconstruct(list, count, scratch, true, true)
}
