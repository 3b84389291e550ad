import type { Snapshot } from '../record/store.ts'

/** The computing of a flow. It puts its frames, its windows and at the end its result in a `FlowStore`. */
export interface FlowRun {
  readonly phase: 'settling' | 'flow'
  /** Simulated seconds, and the share that is done. */
  readonly time: number
  readonly fraction: number
  readonly finished: boolean
  /** Wall seconds so far. Its caller adds to them. */
  seconds: number
  step(): void
  snapshot(): Snapshot
  dismiss(): void
}
