import type { SubstanceMaxima } from '../record/results.ts'
import { HISTORY, RUNGS } from './kernel.ts'

/** With no threshold, a substance has arrived when it passes this share of that place's own peak. */
export const ARRIVAL_SHARE = 0.01

const EXPONENT_BIAS = 1023

/** Node arrays from the kernel's histories, and its ladders if there are any (solver/kernels/transport/observe.ts). */
export function readMaxima(
  histories: Float64Array,
  ladders: Float64Array,
  cellOf: Uint32Array,
): SubstanceMaxima {
  const peak = new Float64Array(cellOf.length)
  const arrival = new Float64Array(cellOf.length)
  const timeAbove = new Float64Array(cellOf.length)
  for (let node = 0; node < cellOf.length; node++) {
    const cell = cellOf[node]
    peak[node] = histories[HISTORY.size * cell + HISTORY.peak]
    arrival[node] = histories[HISTORY.size * cell + HISTORY.arrival]
    timeAbove[node] = histories[HISTORY.size * cell + HISTORY.timeAbove]
    if (ladders.length === 0 || !(peak[node] > 1e-300)) continue
    const reached = 2 * RUNGS * cell
    const spent = reached + RUNGS
    const height = Math.log2(ARRIVAL_SHARE * peak[node]) + EXPONENT_BIAS
    const rung = Math.floor(height)
    const share = height - rung
    const below = ladders[reached + (rung % RUNGS)]
    arrival[node] = below + share * (ladders[reached + ((rung + 1) % RUNGS)] - below)
    timeAbove[node] = (1 - share) * ladders[spent + (rung % RUNGS)]
    let top = Math.round(Math.log2(peak[node]))
    if (2 ** top > peak[node]) top--
    for (let k = rung + 1; k <= top + EXPONENT_BIAS; k++) timeAbove[node] += ladders[spent + (k % RUNGS)]
  }
  return { peak, arrival, timeAbove }
}
