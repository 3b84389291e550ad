// A cell that drains dry may have sent out a little more than it had. Those that got the water give it back.
import {
  AROUND, AROUND_FACE, AROUND_START, CELL_LIST, CELL_LIST_START, GROUND, PASSED, SHARES, SHARE_SPARE, SILL, STATE,
} from '../layout'
import { array, entry } from '../memory'
import { levelOf } from './tables'

/** What a neighbour has to give, with the gains of a step that it has not ended. */
// @inline
function held(cell: u32): f64 {
  const state = array(STATE) + (cell << 6)
  return load<f64>(state, 8) / load<f64>(array(GROUND) + (cell << 6), 8) + load<f64>(state, 48)
}

/** Takes from behind the lowest sill first, which is the way that the water went. Gives what is still owed. */
function repay(i: u32, owed: f64): f64 {
  const first = entry(array(AROUND_START), i)
  const end = entry(array(AROUND_START), i + 1)
  for (let turn = first; turn < end && owed > 0; turn++) {
    let lowest = 1e20
    let best = end
    for (let k = first; k < end; k++) {
      const sill = load<f64>(array(SILL) + (k << 3))
      if (sill >= lowest || !(held(entry(array(AROUND), k)) > 1e-9 * owed)) continue
      lowest = sill
      best = k
    }
    if (best == end) break
    const j = entry(array(AROUND), best)
    const state = array(STATE) + (j << 6)
    const perArea = load<f64>(array(GROUND) + (j << 6), 8)
    const taken = min(owed, held(j))
    const ofGains = min(taken, max(0, load<f64>(state, 48)))
    const depth = max(0, load<f64>(state, 8) - (taken - ofGains) * perArea)
    store<f64>(state, load<f64>(state, 48) - ofGains, 48)
    store<f64>(state, depth, 8)
    store<f64>(state, levelOf(j, depth, array(SHARES) + SHARE_SPARE))
    const passed = array(PASSED) + (entry(array(AROUND_FACE), best) << 3)
    store<f64>(passed, load<f64>(passed) + (j < i ? taken : -taken))
    owed -= taken
  }
  return owed
}

/** For the cells of these levels, which have just been updated. What cannot be repaid yet stays owed. */
export function repayOverdrafts(lowest: u32, highest: u32): void {
  for (let k = entry(CELL_LIST_START, lowest), end = entry(CELL_LIST_START, highest + 1); k < end; k++) {
    const i = entry(array(CELL_LIST), k)
    const gain = array(STATE) + (i << 6) + 48
    if (load<f64>(gain) < 0) store<f64>(gain, -repay(i, -load<f64>(gain)))
  }
}
