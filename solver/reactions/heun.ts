// One explicit step of second order, which serves wherever the reactions are slow beside the step.
import { BATCH, columns, type Column } from './columns.ts'
import type { System } from './system.ts'

/** The step stands if Euler's differs from it by less than this share of the change. Its own error is then under 0.1%. */
const CURVATURE = 0.03
/** Or by less than this share of the value, as where a rate changes sign. */
const ROUNDING = 1e-7

export class Heun {
  /** Set for each cell whose step cannot be trusted. */
  readonly failed = new Uint8Array(BATCH)
  readonly result: Column[]
  private readonly system: System
  private readonly first: Column[]

  constructor(system: System) {
    this.system = system
    this.first = columns(system.state.length)
    this.result = columns(system.state.length)
  }

  /** From `values` at `offset`. A change under `negligible` does not matter. False if nothing reacts. */
  step(values: Float64Array[], offset: number, count: number, days: Column, negligible: number[]): boolean {
    const { system, first, result, failed } = this
    values.forEach((each, s) => system.state[s].set(each.subarray(offset, offset + count)))
    system.derivatives(first, count)
    if (first.every((each) => isZero(each, count))) return false
    for (let s = 0; s < values.length; s++) predict(system.state[s], first[s], days, count)
    system.derivatives(result, count)
    failed.fill(0)
    for (let s = 0; s < values.length; s++) {
      const [start, before, out, least] = [values[s], first[s], result[s], negligible[s]]
      for (let i = 0; i < count; i++) {
        const value = start[offset + i]
        const change = 0.5 * days[i] * (before[i] + out[i])
        const error = Math.abs(change - days[i] * before[i])
        out[i] = value + change
        if (!(error <= CURVATURE * Math.abs(change) + ROUNDING * value + least && out[i] >= 0)) failed[i] = 1
      }
    }
    return true
  }
}

function isZero(values: Column, count: number): boolean {
  for (let i = 0; i < count; i++) if (values[i] !== 0) return false
  return true
}

function predict(state: Column, rates: Column, days: Column, count: number): void {
  for (let i = 0; i < count; i++) state[i] += days[i] * rates[i]
}
