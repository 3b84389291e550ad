import type { Problem } from '../base/errors.ts'
import type { ParticleCloud, SubstanceResult } from '../record/results.ts'
import type { Snapshot } from '../record/store.ts'
import type { Release } from './ports.ts'

/** Mass that is released where the water is shallower than this (m) waits on the ground. */
export const DISSOLVING_DEPTH = 0.001

/** One substance, carried by finite volumes or by particles. Its times lie in the water's current window. */
export interface Carrier {
  /** Sets the initial state. A resumed run calls `restore` in its place. */
  start(): void
  /** Whether nothing of the substance would move or enter, so that the span needs no plan and no steps. */
  isQuiet(from: number, to: number): boolean
  passQuietly(from: number, to: number): void
  /** Goes through one round, no longer than the water's pace, and returns the steps that it took. */
  takeRound(from: number, to: number): number
  releaseAtOnce(release: Release, time: number): void
  endWindow(time: number): void
  concentrations(time: number): Float64Array
  cloud?(): ParticleCloud
  warnings(time: number): Problem[]
  result(time: number): SubstanceResult
  snapshot(): Snapshot
  restore(snapshot: Snapshot): void
}

/** The mean of exp(rate × t) from 0 to `seconds`. */
export function meanGrowth(rate: number, seconds: number): number {
  const exponent = rate * seconds
  return exponent === 0 ? 1 : Math.expm1(exponent) / exponent
}
