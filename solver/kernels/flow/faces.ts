// A step of the inner faces: their sides, their fluxes, and then the gains of their cells.
import { add, sub } from '../common/simd'
import { centralUpwindFluxes, GAINED, kineticFluxes, LOST, SWAPPED, VOLUME } from './fluxes'
import {
  BLOCK, EXCHANGE, FACE, FACE_LIST, FIRST_FACE, FIRST_TOUCH, IS_CENTRAL_UPWIND, IS_SECOND_ORDER, IS_SUBGRID,
  IS_VISCOUS, PASSED, SHARE_BEGIN, SHARE_SCRATCH, SHARE_END, SHARE_SPARE, STATE, WEIGHT,
} from './layout'
import { array, entry, flag } from './memory'
import { centralSides, flatSides, PAIR_BYTES, slopedSides } from './sides'
import { terrainSides } from './subgrid/sides'
import { refund } from './subgrid/steps'
import { addImpulses, findImpulses } from './viscosity'

/** `lane` is the address of the face's results on the scratch, and `volume` what passes. */
// @inline
function give(left: usize, right: usize, lane: usize, volume: f64): void {
  v128.store(left, sub(v128.load(left, 32), v128.load(lane, LOST)), 32)
  store<f64>(left, load<f64>(left, 48) - volume, 48)
  v128.store(right, add(v128.load(right, 32), v128.load(lane, GAINED)), 32)
  store<f64>(right, load<f64>(right, 48) + volume, 48)
}

/** The common case: kinetic faces between the share's own cells. */
function giveAll(list: usize, count: u32, scratch: usize): void {
  const states = array(STATE)
  const faces = array(FACE)
  const passed = array(PASSED)
  for (let end = list + (count << 2); ; list += 8, scratch += PAIR_BYTES) {
    giveOne(load<u32>(list), states, faces, passed, scratch, load<f64>(scratch, VOLUME))
    if (list + 4 == end) break
    giveOne(load<u32>(list, 4), states, faces, passed, scratch + 16, load<f64>(scratch, VOLUME + 8))
    if (list + 8 == end) break
  }
}

// @inline
function giveOne(f: u32, states: usize, faces: usize, passed: usize, lane: usize, volume: f64): void {
  give(states + (load<u32>(faces + (f << 5)) << 6), states + (load<u32>(faces + (f << 5), 4) << 6), lane, volume)
  store<f64>(passed + (f << 3), load<f64>(passed + (f << 3)) + volume)
}

/** A face between two threads' cells is computed by both, so each cell's sum has one order whatever their number. */
function giveOwn(list: usize, count: u32, share: usize): void {
  const begin = load<u32>(share + SHARE_BEGIN)
  const owned = load<u32>(share + SHARE_END) - begin
  const weight = load<f64>(WEIGHT)
  for (let k: u32 = 0; k < count; k++) {
    const f = entry(list, k)
    const i = load<u32>(array(FACE) + (f << 5))
    const j = load<u32>(array(FACE) + (f << 5), 4)
    const at = share + SHARE_SCRATCH + (k >> 1) * PAIR_BYTES
    const volume = load<f64>(at + ((k & 1) << 3), VOLUME)
    const ownsLeft = i - begin < owned
    const left = select(array(STATE) + (i << 6), share + SHARE_SPARE, ownsLeft)
    const right = select(array(STATE) + (j << 6), share + SHARE_SPARE, j - begin < owned)
    give(left, right, at + ((k & 1) << 4), volume)
    if (!ownsLeft) continue
    const passed = array(PASSED) + (f << 3)
    store<f64>(passed, load<f64>(passed) + weight * volume)
    if (!flag(IS_CENTRAL_UPWIND)) continue
    const swapped = array(EXCHANGE) + (f << 3)
    store<f64>(swapped, load<f64>(swapped) + weight * load<f64>(at + ((k & 1) << 3), SWAPPED))
  }
}

/** Adds a step's fluxes, through a stretch of the face list, to the gains of the share's cells. */
export function crossFaces(from: u32, to: u32, span: f64, share: usize): void {
  const scratch = share + SHARE_SCRATCH
  const central = flag(IS_CENTRAL_UPWIND)
  const firstOwn = entry(array(FIRST_FACE), load<u32>(share + SHARE_BEGIN))
  const firstShared = entry(array(FIRST_TOUCH), load<u32>(share + SHARE_END))
  for (; from < to; from += BLOCK) {
    const list = array(FACE_LIST) + (from << 2)
    const count = min<u32>(to - from, BLOCK)
    let refunds = false
    if (flag(IS_SUBGRID)) refunds = terrainSides(list, count, span, scratch)
    else if (central) centralSides(list, count, span, scratch)
    else if (flag(IS_SECOND_ORDER)) slopedSides(list, count, span, scratch)
    else flatSides(list, count, scratch)
    if (flag(IS_VISCOUS)) findImpulses(list, count, span, scratch)
    if (central) centralUpwindFluxes(count, span, scratch)
    else kineticFluxes(count, span, scratch)
    if (refunds) refund(count, scratch)
    if (flag(IS_VISCOUS)) addImpulses(count, scratch)
    if (central || entry(list, 0) < firstOwn || entry(list, count - 1) >= firstShared) giveOwn(list, count, share)
    else giveAll(list, count, scratch)
  }
}
