// Ends a run that has gone wrong at once, and says where and when.
import { RunError } from '../errors.ts'
import type { Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import { placeOf, rounded } from './forcing.ts'
import { DEPTH, STRIDE, U, V, type FlowKernel } from './kernel.ts'

interface Patient {
  model: Model
  cells: Cells
  kernel: FlowKernel
  tick: number
  clock: { time: number; pace: number; minDepth: number }
}

/** Shorter steps than this could not finish the run, or belong to no river. */
function shortestTick({ duration, flow }: Model, time: number): number {
  const span = flow.steady ? Math.max(time, 10) : duration
  return Math.max(1e-10 * span, Math.min(1e-5, 1e-7 * span))
}

export function checkHealth({ model, cells, kernel, tick, clock }: Patient): void {
  const finite = !Number.isNaN(clock.pace) && !Number.isNaN(tick)
  if (finite && clock.minDepth >= 0 && tick >= shortestTick(model, clock.time)) return
  const cell = fastestCell(kernel, cells.count, model.gravity)
  const at = placeOf(cells, cell)
  const where = `at ${rounded(clock.time)} s, near (${at.map((value) => value.toFixed(2)).join(', ')})`
  const [depth, u, v] = [DEPTH, U, V].map((entry) => kernel.state[STRIDE * cell + entry])
  const remedy =
    'Look there for a tiny cell, a spike in the bed, or a boundary, source or initial value in the wrong unit.'
  if (!finite) throw new RunError({ cause: `The flow's values stopped being finite ${where}.`, remedy, at })
  if (clock.minDepth < 0) throw new RunError({ cause: `A depth fell below zero ${where}.`, remedy, at })
  const cause =
    `The time step collapsed to ${tick.toPrecision(2)} s ${where}, in a cell of ${rounded(cells.area[cell])} m² ` +
    `with a depth of ${rounded(depth)} m and a speed of ${rounded(Math.hypot(u, v))} m/s.`
  throw new RunError({ cause, remedy, at })
}

/** The first cell that is not finite, else the one whose present or foreseen speeds allow the shortest step. */
function fastestCell({ state, ground, speeds }: FlowKernel, count: number, gravity: number): number {
  let fastest = 0
  let greatest = 0
  for (let i = 0; i < count; i++) {
    const wave = Math.sqrt(1.5 * gravity * state[STRIDE * i + DEPTH])
    const drift = Math.hypot(state[STRIDE * i + U], state[STRIDE * i + V])
    if (!Number.isFinite(wave + drift)) return i
    const rate =
      ground[8 * i + 2] * Math.max(wave, speeds[2 * i]) +
      ground[8 * i + 3] * Math.max(drift, speeds[2 * i + 1])
    if (rate > greatest) [fastest, greatest] = [i, rate]
  }
  return fastest
}
