// What each node has seen of a lower limit, or of a limit on a running mean. The kernel keeps only peaks of instants.
import { WET_DEPTH } from '../base/limits.ts'
import type { Substance } from '../model/model.ts'
import type { SubstanceMaxima } from '../record/results.ts'
import type { Snapshot } from '../record/store.ts'
import type { FlowState } from './flow-state.ts'

/** A running mean is taken this many times in its own span. */
const SLOTS = 32

type Fields = Record<
  'last' | 'judged' | 'integral' | 'lowest' | 'highest' | 'timeBelow' | 'timeAbove' | 'arrival',
  Float64Array
>

export const needsWatching = ({ minimum, averaging }: Substance): boolean =>
  minimum !== undefined || averaging !== undefined

export class LimitWatch {
  private readonly water: FlowState
  private readonly substance: Substance
  /** `judged` is the last value that the limits were held against: NaN if the node was dry, or there was none. */
  private readonly fields: Fields
  /** The integral over time at the last `SLOTS` marks. */
  private readonly marks: Float64Array[]
  private state = { time: -1, judgedAt: 0, marks: 0 }

  constructor(water: FlowState, substance: Substance) {
    const field = (value: number): Float64Array => new Float64Array(water.cells.count).fill(value)
    this.water = water
    this.substance = substance
    this.fields = {
      ...{
        last: field(0),
        judged: field(NaN),
        integral: field(0),
        lowest: field(Infinity),
        highest: field(0),
      },
      ...{ timeBelow: field(0), timeAbove: field(0), arrival: field(NaN) },
    }
    this.marks = Array.from({ length: substance.averaging ? SLOTS : 0 }, () => field(0))
  }

  get time(): number {
    return this.state.time
  }

  /** The concentrations are taken as linear in time since the last call. */
  see(values: Float64Array, time: number): void {
    const { state, marks } = this
    const { averaging } = this.substance
    const { last, integral } = this.fields
    if (!averaging) this.judge(values, time, time)
    else if (state.time >= 0 && time > state.time) {
      const span = time - state.time
      for (let at; (at = ((state.marks + 1) * averaging) / SLOTS) <= time * (1 + 1e-12);) {
        const mark = marks[++state.marks % SLOTS]
        const part = at - state.time
        const mean = mark.map((before, node) => {
          mark[node] =
            integral[node] + part * (last[node] + ((values[node] - last[node]) * part) / (2 * span))
          return (mark[node] - before) / averaging
        })
        if (state.marks >= SLOTS) this.judge(mean, at, time)
      }
      for (let node = 0; node < last.length; node++)
        integral[node] += (span * (last[node] + values[node])) / 2
    }
    last.set(values)
    state.time = time
  }

  private judge(values: Float64Array, time: number, now: number): void {
    const { judged, lowest, highest, timeBelow, timeAbove, arrival } = this.fields
    const { minimum = -Infinity } = this.substance
    const threshold = this.substance.threshold ?? Infinity
    const { cellOf } = this.water.cells
    const span = time - this.state.judgedAt
    for (let node = 0; node < values.length; node++) {
      const value = this.water.isDeeperThan(WET_DEPTH, cellOf[node], now) ? values[node] : NaN
      const before = judged[node]
      judged[node] = value
      if (value < lowest[node]) lowest[node] = value
      if (value > highest[node]) highest[node] = value
      if (!(value < minimum || before < minimum || value > threshold || before > threshold)) continue
      const below = span * shareOver(minimum - before, minimum - value)
      const above = span * shareOver(before - threshold, value - threshold)
      timeBelow[node] += below
      timeAbove[node] += above
      if (Number.isNaN(arrival[node])) arrival[node] = time - Math.max(below, above)
    }
    this.state.judgedAt = time
  }

  /** Arrival is when a limit was first broken. */
  amend(maxima: SubstanceMaxima): SubstanceMaxima {
    const { minimum, averaging, threshold } = this.substance
    const { lowest, highest, timeBelow, timeAbove, arrival } = this.fields
    return {
      ...maxima,
      ...((threshold !== null || minimum !== undefined) && { arrival: arrival.slice() }),
      ...(averaging && { highestMean: highest.slice() }),
      ...(averaging && threshold !== null && { timeAbove: timeAbove.slice() }),
      ...(minimum !== undefined && {
        lowest: lowest.map((value) => (value === Infinity ? NaN : value)),
        timeBelow: timeBelow.slice(),
      }),
    }
  }

  snapshot(): Snapshot {
    return structuredClone({ state: this.state, fields: this.fields, marks: this.marks })
  }

  restore({ state, fields, marks }: Snapshot): void {
    this.state = { ...(state as LimitWatch['state']) }
    for (const [key, values] of Object.entries(fields as Fields)) this.fields[key as keyof Fields].set(values)
    ;(marks as Float64Array[]).forEach((values, k) => this.marks[k].set(values))
  }
}

/** The share of a straight line from `a` to `b` that is over 0. None, if an end is unknown. */
function shareOver(a: number, b: number): number {
  if (Number.isNaN(a + b) || (a <= 0 && b <= 0)) return 0
  return a > 0 && b > 0 ? 1 : Math.max(a, b) / Math.abs(a - b)
}
