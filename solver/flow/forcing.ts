// What boundaries, sources, structures, rain and wind have in common: they act on cells from outside the kernel.
import type { Point, Problem } from '../base/errors.ts'
import * as at from '../kernels/flow/layout.ts'
import type { Cells } from '../mesh/cells.ts'
import { DEPTH, GAIN, GAIN_X, GAIN_Y, STRIDE, U, V, type FlowKernel } from './kernel.ts'

export interface Forcing {
  /** What it has to say at the end. Part of a checkpoint. */
  readonly notes: Notes
  /** What it must remember from step to step, such as whether a pump runs. Part of a checkpoint. */
  readonly memory?: Float64Array
  /** Keeps its cells awake, with the speeds that it may give them between two times. */
  foresee(from: number, to: number): void
  /** Lowers the levels of a new plan, where some of its cells must step together. */
  tieLevels?(): void
  /** Reads its cells' levels from a new plan. */
  settleLevels(): void
  /** Adds its part to the gains, where the steps of these levels end. */
  apply(lowest: number, highest: number): void
  warnings(): Problem[]
}

export interface Notes {
  /** The outflow (m³) that was asked for, what could not be drawn of it, and since when. */
  asked: number
  missing: number
  missingSince: number
  /** The highest level at which a rating curve was read. */
  highest: number
}

export const blankNotes = (): Notes => ({ asked: 0, missing: 0, missingSince: Infinity, highest: -Infinity })

export function noteDraw(notes: Notes, asked: number, drawn: number, time: number): void {
  notes.asked += asked
  notes.missing += asked - drawn
  if (drawn < 0.999 * asked) notes.missingSince = Math.min(notes.missingSince, time)
}

export const rounded = (value: number): number => Number(value.toPrecision(value < 1e4 ? 4 : 7))

export function shortfall({ asked, missing, missingSince }: Notes, subject: string, place: Point): Problem[] {
  if (!(missing > 1e-4 * asked) || missingSince === Infinity) return []
  const cause =
    `The outflow prescribed at ${subject} could not all be drawn: too little water reached it, first at ` +
    `${rounded(missingSince)} s. Of ${rounded(asked)} m³, ${rounded(missing)} m³ stayed in the model.`
  return [{ cause, remedy: 'Ask for less, or draw it where the water is deeper.', at: place }]
}

export function raiseSpeeds({ speeds }: FlowKernel, cell: number, wave: number, drift: number): void {
  speeds[2 * cell] = Math.max(speeds[2 * cell], wave, 1e-12)
  speeds[2 * cell + 1] = Math.max(speeds[2 * cell + 1], drift)
}

/** Takes momentum with the water, and no more water than the cell has. Gives the volume taken. */
export function withdraw({ state }: FlowKernel, cell: number, area: number, wanted: number): number {
  const base = STRIDE * cell
  const before = state[base + DEPTH] * area
  const held = before + state[base + GAIN]
  if (!(held > 0 && wanted > 0)) return 0
  const taken = Math.min(wanted, held)
  state[base + GAIN_X] -= (taken / held) * (before * state[base + U] + state[base + GAIN_X])
  state[base + GAIN_Y] -= (taken / held) * (before * state[base + V] + state[base + GAIN_Y])
  state[base + GAIN] -= taken
  return taken
}

export function lowestLevel({ levels }: FlowKernel, cells: Uint32Array): number {
  return cells.reduce((lowest, cell) => Math.min(lowest, levels[cell]), at.ASLEEP)
}

export const placeOf = ({ origin, x, y }: Cells, cell: number): Point => [
  origin[0] + x[cell],
  origin[1] + y[cell],
]
