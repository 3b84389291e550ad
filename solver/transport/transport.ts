import type { FlowWindow } from '../record/window.ts'
import type { Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import type { Ridge } from '../model/ridges.ts'
import type { TransportFrame, TransportResult } from '../record/results.ts'
import type { Snapshot } from '../record/store.ts'

export interface TransportSetup {
  model: Model
  cells: Cells
  /** Each cell's depth at t = 0, in the order of `cells`. For a steady flow it is the held depth. */
  depth: Float64Array
  kernel: WebAssembly.Module
  /** Those of the model's sub-grid bed, unless they are given. */
  ridges?: Ridge[]
  /** Resumes from here. */
  snapshot?: Snapshot
}

/** Carries a model's substances on a flow record. Its results depend on the windows alone. */
export interface Transport {
  /** Simulated seconds reached so far. */
  readonly time: number
  /**
   * Goes on from `time`, which lies in the window, towards the window's end. It asks `pause` now and then, and on true
   * returns early, ready for `snapshot` or for another call with the same window. Pausing changes no result.
   */
  advance(window: FlowWindow, pause: () => boolean): void
  frame(): TransportFrame
  snapshot(): Snapshot
  result(): TransportResult
}
