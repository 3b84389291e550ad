// The passes that decide which cells are awake and how long their steps are. solver/flow/planner.ts calls them in order.
import { add, first, firsts, mul, second, splatAt, swap, vmax, vsqrt } from '../common/simd'
import {
  AROUND, AROUND_START, ASLEEP, BINS_PER_OCTAVE, CELL_COUNT, CELL_LIST, CELL_LIST_START, COLUMN_SIGNAL, FACE, FACE_LIST,
  FACE_LIST_START, FENCE, FIRST_FACE, GROUND, HISTOGRAM, LEVEL, LEVELS, NEAR_SPEED, NOW, RATE, RING, SPEED,
  STATE,
} from './layout'
import { array, columnOf, entry } from './memory'

/** A cell's ring is its distance from water, in cells. */
const FAR: u8 = 255

/** Notes s and |u| of each cell that is awake. Those of a sleeping cell are 0 already. */
export function measureSpeeds(): void {
  const count = load<u32>(CELL_COUNT)
  const levels = array(LEVEL)
  for (let i: u32 = 0; i < count; i++) {
    if (load<u8>(levels + i) == ASLEEP) continue
    const state = array(STATE) + (i << 6)
    const squares = mul(v128.load(state, 16), v128.load(state, 16))
    const speeds = firsts(splatAt(columnOf(i) + COLUMN_SIGNAL), vsqrt(add(squares, swap(squares))))
    v128.store(array(SPEED) + (i << 4), speeds)
  }
}

/** Gives each wet cell the greatest speeds within `reach` cells, since they may soon be its own. */
export function spreadSpeeds(reach: i32): void {
  const count = load<u32>(CELL_COUNT)
  const rings = array(RING)
  const speeds = array(SPEED)
  const near = array(NEAR_SPEED)
  const starts = array(AROUND_START)
  const around = array(AROUND)
  for (let i: u32 = 0; i < count; i++) store<u8>(rings + i, load<f64>(speeds + (i << 4)) > 0 ? 0 : FAR)
  for (let pass = 0; pass < reach; pass++) {
    for (let i: u32 = 0; i < count; i++) {
      if (load<u8>(rings + i) != 0) continue
      let greatest = v128.load(speeds + (i << 4))
      for (let k = entry(starts, i), end = entry(starts, i + 1); k < end; k++)
        greatest = vmax(greatest, v128.load(speeds + (entry(around, k) << 4)))
      v128.store(near + (i << 4), greatest)
    }
    for (let i: u32 = 0; i < count; i++)
      if (load<u8>(rings + i) == 0) v128.store(speeds + (i << 4), v128.load(near + (i << 4)))
  }
}

/** Wakes the dry cells within `halo` of water. With `hasten` they take the speeds of the water that may come. */
export function wakeHalo(halo: u8, hasten: bool): void {
  const count = load<u32>(CELL_COUNT)
  const rings = array(RING)
  const speeds = array(SPEED)
  const starts = array(AROUND_START)
  const around = array(AROUND)
  const queue = array(CELL_LIST)
  let queued: u32 = 0
  for (let i: u32 = 0; i < count; i++) if (load<u8>(rings + i) == 0) store<u32>(queue + (queued++ << 2), i)
  if (queued == count) return
  for (let head: u32 = 0; head < queued; head++) {
    const i = entry(queue, head)
    const ring: u8 = load<u8>(rings + i) + 1
    if (ring > halo) break
    for (let k = entry(starts, i), end = entry(starts, i + 1); k < end; k++) {
      const j = entry(around, k)
      if (load<u8>(rings + j) < ring) continue
      if (load<u8>(rings + j) == FAR) {
        store<u8>(rings + j, ring)
        store<u32>(queue + (queued++ << 2), j)
        store<f64>(array(STATE) + (j << 6), load<f64>(NOW), 56)
      }
      if (hasten) v128.store(speeds + (j << 4), vmax(v128.load(speeds + (j << 4)), v128.load(speeds + (i << 4))))
    }
  }
}

/** Notes each waking cell's rate, the inverse of its longest step, and gives the greatest. */
export function rateCells(): f64 {
  const count = load<u32>(CELL_COUNT)
  const rings = array(RING)
  const rates = array(RATE)
  let greatest: f64 = 0
  for (let i: u32 = 0; i < count; i++) {
    if (load<u8>(rings + i) == FAR) continue
    const parts = mul(v128.load(array(SPEED) + (i << 4)), v128.load(array(GROUND) + (i << 6), 16))
    const rate = first(parts) + second(parts)
    store<f64>(rates + (i << 3), rate)
    if (rate > greatest) greatest = rate
  }
  return greatest
}

/** Counts the cells by greatest / rate: bin 8 e + k starts at 2^e (1 + k / 8). */
export function countRates(greatest: f64): void {
  const count = load<u32>(CELL_COUNT)
  const rings = array(RING)
  const bins = array(HISTOGRAM)
  memory.fill(bins, 0, 4 * BINS_PER_OCTAVE * LEVELS)
  for (let i: u32 = 0; i < count; i++) {
    if (load<u8>(rings + i) == FAR) continue
    const bits = reinterpret<u64>(greatest / load<f64>(array(RATE) + (i << 3)))
    const bin = min(<u32>(bits >> 49) - (1023 << 3), BINS_PER_OCTAVE * LEVELS - 1)
    store<u32>(bins + (bin << 2), entry(bins, bin) + 1)
  }
}

/** Gives each cell the highest level l ≤ `top` with rate × 2^l ≤ `tickRate`, and at most one above its neighbours'. */
export function assignLevels(tickRate: f64, top: u8, halo: u8): void {
  const count = load<u32>(CELL_COUNT)
  const rings = array(RING)
  const levels = array(LEVEL)
  const starts = array(AROUND_START)
  const around = array(AROUND)
  for (let i: u32 = 0; i < count; i++) {
    let level: i32 = ASLEEP
    if (load<u8>(rings + i) != FAR) {
      const octave = <i32>(reinterpret<u64>(tickRate / load<f64>(array(RATE) + (i << 3))) >> 52) - 1023
      level = min(max(octave, 0), <i32>top)
    }
    store<u8>(levels + i, level)
  }
  for (let level: u8 = 0; level + 2 <= top; level++) {
    for (let i: u32 = 0; i < count; i++) {
      if (load<u8>(levels + i) != level) continue
      for (let k = entry(starts, i), end = entry(starts, i + 1); k < end; k++) {
        const other = levels + entry(around, k)
        if (load<u8>(other) > level + 1 && load<u8>(other) != ASLEEP) store<u8>(other, level + 1)
      }
    }
  }
  for (let i: u32 = 0; i < count; i++)
    if (load<u8>(rings + i) == halo) store<u8>(levels + i, load<u8>(levels + i) | (<u8>FENCE))
}

/** One pass of a counting sort. Level l's counter is the entry after its start, and ends as the next level's start. */
// @inline
function sortByLevel(placing: bool): void {
  const count = load<u32>(CELL_COUNT)
  const levels = array(LEVEL)
  const faces = array(FACE)
  const firstFaces = array(FIRST_FACE)
  const cellList = array(CELL_LIST)
  const faceList = array(FACE_LIST)
  const shift: u32 = placing ? 4 : 8
  for (let i: u32 = 0; i < count; i++) {
    const marked = <u32>load<u8>(levels + i)
    const level = marked & ~FENCE
    if (level == ASLEEP) continue
    const cellCounter = CELL_LIST_START + (level << 2) + shift
    if (placing) {
      store<u32>(cellList + (load<u32>(cellCounter) << 2), i)
      store<f64>(array(GROUND) + (i << 6), marked & FENCE ? 1e100 : <f64>(1 << level), 40)
    }
    store<u32>(cellCounter, load<u32>(cellCounter) + 1)
    for (let f = entry(firstFaces, i), end = entry(firstFaces, i + 1); f < end; f++) {
      const otherMarked = <u32>load<u8>(levels + load<u32>(faces + (f << 5), 4))
      if (otherMarked == ASLEEP || (marked & otherMarked & FENCE) != 0) continue
      const counter = FACE_LIST_START + (min(level, otherMarked & ~FENCE) << 2) + shift
      if (placing) store<u32>(faceList + (load<u32>(counter) << 2), f)
      store<u32>(counter, load<u32>(counter) + 1)
    }
  }
}

/** Lists the cells and faces of each level, in order. A face steps with the faster of its cells. */
export function listLevels(): void {
  memory.fill(CELL_LIST_START, 0, 4 * (LEVELS + 2))
  memory.fill(FACE_LIST_START, 0, 4 * (LEVELS + 2))
  sortByLevel(false)
  for (let k: u32 = 1; k <= <u32>LEVELS; k++) {
    store<u32>(CELL_LIST_START + (k << 2), entry(CELL_LIST_START, k) + entry(CELL_LIST_START, k - 1))
    store<u32>(FACE_LIST_START + (k << 2), entry(FACE_LIST_START, k) + entry(FACE_LIST_START, k - 1))
  }
  sortByLevel(true)
}
