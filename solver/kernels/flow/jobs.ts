// A job is one pass over some levels, with a share of the cells for each thread. A share is cut into pieces, and a
// thread that has done its own takes the others', so none waits long for one that is slow or has not started.
import { crossFaces } from './faces'
import {
  CELL_LIST, CELL_LIST_START, FACES_JOB, FACE_LIST, FACE_LIST_START, FIRST_FACE, FIRST_TOUCH, IS_SUBGRID, QUIT_JOB, SHARES,
  SHARE_BEGIN, SHARE_SCRATCH, SHARE_BYTES, SHARE_CLAIMED, SHARE_COUNT, SHARE_CUTS, SHARE_END, SHARE_HIGHEST, SHARE_JOB,
  SHARE_LOWEST, SHARE_MIN_DEPTH, SHARE_PACE, SHARE_PIECES, SHARE_SLEEPERS, SHARE_STATUS, SLOPES_JOB, SPAN,
} from './layout'
import { array, entry, firstFrom, flag } from './memory'
import { slopeCells } from './slopes'
import { slopeTerrainCells } from './subgrid/slopes'
import { updateCells } from './update'

const DONE = 0
const OPEN = 1
const TAKEN = 2
/** Some tenths of a millisecond: longer than the gaps between jobs, since waking a thread costs as much as a job. */
const SPINS = 1 << 20

function workPiece(share: usize): void {
  const job = load<i32>(share + SHARE_JOB)
  const begin = load<u32>(share + SHARE_BEGIN)
  const end = load<u32>(share + SHARE_END)
  const onFaces = job == FACES_JOB
  const list = array(onFaces ? FACE_LIST : CELL_LIST)
  const starts = onFaces ? FACE_LIST_START : CELL_LIST_START
  const low = onFaces ? entry(array(FIRST_TOUCH), begin) : begin
  const high = onFaces ? entry(array(FIRST_FACE), end) : end
  for (let level = load<u32>(share + SHARE_LOWEST); level <= load<u32>(share + SHARE_HIGHEST); level++) {
    const from = firstFrom(list, entry(starts, level), entry(starts, level + 1), low)
    const to = firstFrom(list, from, entry(starts, level + 1), high)
    const span = load<f64>(SPAN + (level << 3))
    if (onFaces) crossFaces(from, to, span, share)
    else if (job == SLOPES_JOB && flag(IS_SUBGRID)) slopeTerrainCells(from, to, span, share + SHARE_SCRATCH)
    else if (job == SLOPES_JOB) slopeCells(from, to, span, share + SHARE_SCRATCH)
    else updateCells(from, to, span, share)
  }
}

function work(rank: u32): void {
  const share = array(SHARES) + rank * SHARE_BYTES
  const count = load<u32>(share + SHARE_COUNT)
  for (let k: u32 = 0; k < count; k++) {
    const owner = array(SHARES) + ((rank + k) % count) * SHARE_BYTES
    for (;;) {
      const piece = atomic.add<u32>(owner + SHARE_CLAIMED, 1)
      if (piece >= load<u32>(owner + SHARE_PIECES)) break
      store<u32>(share + SHARE_BEGIN, entry(owner + SHARE_CUTS, piece))
      store<u32>(share + SHARE_END, entry(owner + SHARE_CUTS, piece + 1))
      workPiece(share)
    }
  }
}

function announce(share: usize, status: i32): void {
  atomic.store<i32>(share + SHARE_STATUS, status)
  if (atomic.load<i32>(share + SHARE_SLEEPERS) > 0) atomic.notify(share + SHARE_STATUS)
}

function awaitStatus(share: usize, wanted: i32): void {
  for (let spins = 0; ; spins++) {
    const status = atomic.load<i32>(share + SHARE_STATUS)
    if (status == wanted) return
    if (spins < SPINS) continue
    atomic.add<i32>(share + SHARE_SLEEPERS, 1)
    atomic.wait<i32>(share + SHARE_STATUS, status, 50_000_000)
    atomic.sub<i32>(share + SHARE_SLEEPERS, 1)
    if (atomic.load<i32>(share + SHARE_STATUS) != status) spins = 0
  }
}

/** Runs the first `count` shares, and gathers their results in the first. */
export function runShares(count: u32): void {
  const own = array(SHARES)
  const end = own + count * SHARE_BYTES
  for (let share = own; share < end; share += SHARE_BYTES) {
    store<u32>(share + SHARE_COUNT, count)
    store<u32>(share + SHARE_CLAIMED, 0)
    store<f64>(share + SHARE_PACE, 0)
    store<f64>(share + SHARE_MIN_DEPTH, Infinity)
  }
  for (let share = own + SHARE_BYTES; share < end; share += SHARE_BYTES) announce(share, OPEN)
  work(0)
  for (let share = own + SHARE_BYTES; share < end; share += SHARE_BYTES) {
    atomic.cmpxchg<i32>(share + SHARE_STATUS, OPEN, DONE)
    awaitStatus(share, DONE)
    store<f64>(own + SHARE_PACE, max(load<f64>(own + SHARE_PACE), load<f64>(share + SHARE_PACE)))
    store<f64>(own + SHARE_MIN_DEPTH, min(load<f64>(own + SHARE_MIN_DEPTH), load<f64>(share + SHARE_MIN_DEPTH)))
  }
}

/** A helper's whole life. */
export function serve(rank: u32): void {
  const share = array(SHARES) + rank * SHARE_BYTES
  for (;;) {
    awaitStatus(share, OPEN)
    if (atomic.cmpxchg<i32>(share + SHARE_STATUS, OPEN, TAKEN) != OPEN) continue
    if (load<i32>(share + SHARE_JOB) == QUIT_JOB) return
    work(rank)
    announce(share, DONE)
  }
}

export function dismiss(rank: u32): void {
  const share = array(SHARES) + rank * SHARE_BYTES
  store<i32>(share + SHARE_JOB, QUIT_JOB)
  announce(share, OPEN)
}
