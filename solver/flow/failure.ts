// Ends a run that has gone wrong at once, and says where and when.
import { RunError } from '../base/errors.ts'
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

/** Steps this long (s) are no sign of a fault in the mesh. */
const SOUND_TICK = 1e-3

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
  const [wave, drift] = speedsOf(kernel, cell, model.gravity)
  const remedy =
    'Look there for a tiny cell, a spike in the bed, or a boundary, source or initial value in the wrong unit.'
  if (!finite) throw new RunError({ cause: `The flow's values stopped being finite ${where}.`, remedy, at })
  if (clock.minDepth < 0) throw new RunError({ cause: `A depth fell below zero ${where}.`, remedy, at })
  if (tick >= SOUND_TICK && !model.flow.steady)
    throw new RunError({
      place: 'duration',
      cause: `A duration of ${model.duration.toPrecision(2)} s would take ${(model.duration / tick).toPrecision(2)} steps of ${tick.toPrecision(2)} s, and never finish.`,
      remedy: 'Shorten it. It is in seconds: a day is 86400.',
    })
  const cause =
    `The time step collapsed to ${tick.toPrecision(2)} s ${where}, in a cell of ${rounded(cells.area[cell])} m² ` +
    `that faces water ${rounded(wave ** 2 / (1.5 * model.gravity))} m deep at ${rounded(drift)} m/s.`
  throw new RunError({ cause, remedy, at })
}

/** s and |u|: the cell's own, or those that the plan foresees for it. */
function speedsOf({ state, speeds }: FlowKernel, cell: number, gravity: number): [number, number] {
  const wave = Math.sqrt(1.5 * gravity * state[STRIDE * cell + DEPTH])
  const drift = Math.hypot(state[STRIDE * cell + U], state[STRIDE * cell + V])
  return [Math.max(wave, speeds[2 * cell]), Math.max(drift, speeds[2 * cell + 1])]
}

/** The first cell that is not finite, else the one that allows the shortest step. */
function fastestCell(kernel: FlowKernel, count: number, gravity: number): number {
  const { state, ground } = kernel
  let fastest = 0
  let greatest = 0
  for (let i = 0; i < count; i++) {
    if (![DEPTH, U, V].every((entry) => Number.isFinite(state[STRIDE * i + entry]))) return i
    const [wave, drift] = speedsOf(kernel, i, gravity)
    const rate = ground[8 * i + 2] * wave + ground[8 * i + 3] * drift
    if (rate > greatest) [fastest, greatest] = [i, rate]
  }
  return fastest
}
