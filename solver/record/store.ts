// What a run needs from its surroundings. The solver calls all of it synchronously, from one thread.
import type { FlowFrame, FlowResult, TransportFrame } from './results.ts'

/** Plain data (numbers with NaN and Infinity, strings, null, lists, objects, typed arrays) that resumes a run exactly. */
export type Snapshot = Record<string, unknown>

/** The stored flow that scenarios with equal flow inputs share. Putting an index again replaces it. */
export interface FlowStore {
  /** Set once the flow is finished. */
  result(): FlowResult | undefined
  finish(result: FlowResult): void
  window(index: number): Uint8Array
  putWindow(index: number, bytes: Uint8Array): void
  /** A steady flow has frame 0 alone, which holds at every time. */
  frame(index: number): FlowFrame
  putFrame(index: number, frame: FlowFrame): void
  /** Another steady flow on the same mesh and bed, for this one to start from. */
  nearby?(): FlowFrame | undefined
  checkpoint(): Snapshot | undefined
  /** Whatever was put before a checkpoint must last if the checkpoint does. */
  putCheckpoint(snapshot: Snapshot): void
}

export interface RunStore {
  flow: FlowStore
  /**
   * Called for every frame in turn, after its flow frame is stored, even where there are no substances.
   * A second pass of transport puts them all again.
   */
  putFrame(index: number, frame: TransportFrame): void
  checkpoint(): Snapshot | undefined
  putCheckpoint(snapshot: Snapshot): void
}

export interface Kernels {
  flow: WebAssembly.Module
  transport: WebAssembly.Module
}

/** What a helper thread needs. It passes this to `assist` in solver/flow/threads.ts, which returns when the flow ends. */
export interface Assignment {
  module: WebAssembly.Module
  memory: WebAssembly.Memory
  rank: number
}

export interface Progress {
  phase: 'settling' | 'flow' | 'transport' | 'refining'
  /** Simulated seconds. */
  time: number
  /** From 0 to 1, within the phase. */
  fraction: number
}

export interface RunHost {
  kernels: Kernels
  /** The most threads to use, this one included. */
  threads: number
  /** Starts a helper thread, and does not wait for it. The solver shares work only with those that have started. */
  startHelper(assignment: Assignment): void
  /** Asked often. On true, the run stores a checkpoint and returns. */
  cancelled(): boolean
  progress(progress: Progress): void
  /** Leaves out the second pass of transport, for a quick answer that is marked `provisional`. */
  coarseFirst?: boolean
  /** Wall seconds between checkpoints; 10 if not given. */
  checkpointEvery?: number
}
