// Finite differences of the forcings, which are not written with their derivatives.
import * as at from '../../kernels/flow/layout.ts'
import type { Forcing } from '../forcing.ts'
import { DEPTH, GAIN, GAIN_X, LEVEL, STRIDE } from '../kernel.ts'
import { INSTANT, type Stepper } from '../stepper.ts'

/** Lets `read` see the gains and discharges that some forcings give in a second, with one entry of some cells nudged. */
export function probe<T>(
  { kernel, cells }: Stepper,
  forcings: Forcing[],
  entry: number,
  nudge: number,
  nudges: (cell: number) => boolean,
  read: (state: Float64Array) => T,
): T {
  const { state, passed, columns, doubles } = kernel
  const saved = [state, passed, columns].map((values) => values.slice())
  for (let i = 0; i < cells.count; i++) {
    if (!nudges(i) || state[STRIDE * i + DEPTH] <= at.DRY) continue
    state[STRIDE * i + entry] += nudge
    if (entry !== LEVEL) continue
    const growth = 1 + nudge / kernel.column(i, at.COLUMN_DEPTH)
    state[STRIDE * i + DEPTH] += nudge * kernel.wetShare(i)
    columns[(i * at.COLUMN_BYTES + at.COLUMN_CONVEYANCE) >> 3] *= growth
  }
  passed.fill(0)
  doubles[at.SPAN >> 3] = INSTANT
  for (const forcing of forcings) forcing.apply(0, 0)
  for (let k = 0; k < passed.length; k++) passed[k] /= INSTANT
  for (let base = 0; base < state.length; base += STRIDE)
    for (let c = GAIN_X; c <= GAIN; c++) state[base + c] /= INSTANT
  const result = read(state)
  ;[state, passed, columns].forEach((values, k) => values.set(saved[k]))
  return result
}
