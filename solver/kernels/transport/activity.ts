// Only the blocks that hold the substance, and those next to them, take steps.
import { splat } from '../common/simd'
import { blockCount, blockEnd, blockShift, cellCount, nearBlocks, nearStart } from './mesh'
import { observeCell } from './observe'
import { cellList, edition, faceList, finestLevel, List, reachedList, secondOrder } from './schedule'
import { Runs, Substance } from './substance'

/** The present moment: seconds into the window, and into the run. */
export let elapsed: f64 = 0
export let time: f64 = 0

export function setClock(intoWindow: f64, intoRun: f64): void {
  elapsed = intoWindow
  time = intoRun
}

/** Call it before a cell leaves the rest value. */
export function touch(substance: Substance, cell: i32): void {
  const block = cell >> blockShift
  if (substance.touched[block]) return
  substance.touched[block] = true
  for (let k = nearStart[block]; k < nearStart[block + 1]; k++) {
    const near = nearBlocks[k]
    if (substance.active[near]) continue
    if (substance.rest != 0) observeBlock(substance, near)
    setActive(substance, near, true)
  }
}

function observeBlock(substance: Substance, block: i32): void {
  for (let cell = block << blockShift; cell < blockEnd(block); cell++)
    observeCell(substance, cell, elapsed, time, Infinity)
}

/** A block may wake in the middle of its cells' steps, so it always holds work space that gives no correction. */
function setActive(substance: Substance, block: i32, active: bool): void {
  substance.active[block] = active
  substance.edition = 0
  for (let cell = block << blockShift; cell < blockEnd(block); cell++) {
    const parcel = substance.parcels[cell]
    parcel.trend = parcel.held = 0
    parcel.slope = parcel.room = parcel.asked = parcel.granted = splat(0)
  }
}

/** Puts to sleep the blocks that are back at rest. Only between rounds. Returns the number still touched. */
export function settle(substance: Substance): i32 {
  let count = 0
  let changed = false
  for (let block = 0; block < blockCount; block++) {
    if (!substance.touched[block]) continue
    let cell = block << blockShift
    const end = blockEnd(block)
    while (cell < end && substance.parcels[cell].value == substance.rest) cell++
    if (cell < end) count++
    else {
      substance.touched[block] = false
      changed = true
    }
  }
  if (!changed) return count
  for (let block = 0; block < blockCount; block++) {
    if (!substance.active[block]) continue
    let k = nearStart[block]
    while (k < nearStart[block + 1] && !substance.touched[nearBlocks[k]]) k++
    if (k == nearStart[block + 1]) setActive(substance, block, false)
  }
  return count
}

/** Wakes every block that holds something. Call it when the values have been written from outside. */
export function wakeAll(substance: Substance): void {
  for (let cell = 0; cell < cellCount; cell++)
    if (substance.parcels[cell].value != substance.rest) touch(substance, cell)
}

/** Sleeping cells take no steps, yet their time at the rest value counts. */
export function observeSleepers(substance: Substance): void {
  if (substance.rest == 0 && substance.least <= 0) return
  for (let block = 0; block < blockCount; block++) if (!substance.active[block]) observeBlock(substance, block)
}

/** Brings `scale` back to 1, before decay makes it underflow. */
export function rescale(substance: Substance): void {
  const factor = substance.high * substance.scale > 1e-150 ? substance.scale : 0
  substance.low *= factor
  substance.high *= factor
  substance.scale = 1
  for (let cell = 0; cell < cellCount; cell++) {
    const parcel = substance.parcels[cell]
    parcel.value *= factor
    parcel.gain = abs(parcel.gain) > 1e-150 ? parcel.gain * factor : 0
  }
}

export function refreshRuns(substance: Substance): void {
  if (substance.edition == edition) return
  substance.edition = edition
  findRuns(substance, cellList, substance.cellRuns)
  findRuns(substance, faceList, substance.faceRuns)
  if (secondOrder) findRuns(substance, reachedList, substance.reachedRuns)
}

function findRuns(substance: Substance, list: List, runs: Runs): void {
  const ranges = runs.ranges
  let count = 0
  for (let level = 0; level <= finestLevel; level++) {
    const firstRun = count
    for (let block = 0; block < blockCount; block++) {
      const from = list.start(level, block)
      const to = list.start(level, block + 1)
      if (from == to || !substance.active[block]) continue
      if (count == firstRun || ranges[count - 1] != from) {
        ranges[count] = from
        count += 2
      }
      ranges[count - 1] = to
    }
    runs.starts[level + 1] = count
  }
}
