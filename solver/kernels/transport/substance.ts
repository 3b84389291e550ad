// What the kernel keeps for each substance. solver/transport/kernel.ts mirrors these layouts.
import { Column, column, Table, table } from './memory'
import { blockCount, cellCount } from './mesh'
import { LEVELS } from './time-levels'

/** The substance in one cell. The cell's mass is volume × value + gain. */
@unmanaged
export class Parcel {
  value: f64
  /**
   * The value's change by advection, up to the middle of its step. A faster face takes the same in each of its steps:
   * on a rough bed the guess is poor, and a ramp would put a saw-tooth into a steady plume.
   */
  trend: f64
  /** The sum of inflow × (its value − `value`) so far in this step, and what earlier steps left over. */
  gain: f64
  /** The volume that the cell is sure to have at the end of its step. */
  held: f64
  slope: v128
  /** How far the value may rise and fall: to the highest and lowest of its neighbours, and past them at a smooth extremum. */
  room: v128
  /** The corrections that would add mass and remove it, and the share of each that fits. */
  asked: v128
  granted: v128

  /** `gain` and `held` as one. */
  @inline
  get contents(): v128 {
    return v128.load(changetype<usize>(this), offsetof<Parcel>('gain'))
  }

  @inline
  set contents(both: v128) {
    v128.store(changetype<usize>(this), both, offsetof<Parcel>('gain'))
  }
}

/** What a cell has seen while it was wet. */
@unmanaged
export class History {
  peak: f64
  last: f64
  lastTime: f64
  arrival: f64
  timeAbove: f64
}

/** Ranges of a list that lie in active blocks: pairs of from and to, level after level. */
@unmanaged
export class Runs {
  starts: Column<i32>
  ranges: Column<i32>
}

@unmanaged
export class Substance {
  /** The value of untouched water. Cells that hold it need no work. */
  rest: f64
  /** The range of the data so far. */
  low: f64
  high: f64
  /** Negative where there is none. */
  threshold: f64
  /** The least concentration in any wet cell so far. */
  least: f64
  /** Values times this are concentrations. It carries the decay, so that the values are conserved. */
  scale: f64
  parcels: Table<Parcel>
  histories: Table<History>
  /** See observe.ts. Only where there is no threshold. */
  ladders: Column<f64>
  /** Cells into which mass is released, and which may therefore pass `high`. */
  fed: Column<bool>
  /** A block is touched if one of its cells is off the rest value, and active if it or a neighbour is touched. */
  touched: Column<bool>
  active: Column<bool>
  /** The mass that has passed each watched face, beyond what the rest value carries. */
  passed: Column<f64>
  /** The schedule that the runs were made for, or 0. */
  edition: i32
  cellRuns: Runs
  reachedRuns: Runs
  faceRuns: Runs

  @inline
  parcelAt(offset: u32): Parcel {
    return changetype<Parcel>(changetype<usize>(this.parcels) + offset)
  }
}

export const RUNGS: i32 = 8

function runs(): Runs {
  const result = table<Runs>(1)[0]
  result.starts = column<i32>(LEVELS + 1)
  result.ranges = column<i32>(LEVELS * (blockCount + 1))
  return result
}

export function reserveSubstance(threshold: f64, watchedFaces: i32): Substance {
  const substance = table<Substance>(1)[0]
  substance.threshold = threshold
  substance.least = Infinity
  substance.scale = 1
  substance.parcels = table<Parcel>(cellCount)
  substance.histories = table<History>(cellCount)
  substance.ladders = column<f64>(threshold < 0 ? 2 * RUNGS * cellCount : 0)
  substance.fed = column<bool>(cellCount)
  substance.touched = column<bool>(blockCount)
  substance.active = column<bool>(blockCount)
  substance.passed = column<f64>(watchedFaces)
  substance.cellRuns = runs()
  substance.reachedRuns = runs()
  substance.faceRuns = runs()
  for (let cell = 0; cell < cellCount; cell++) substance.histories[cell].arrival = NaN
  return substance
}
