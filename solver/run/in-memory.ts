// Runs that keep everything in memory, for verification cases and tests.
import type { Model } from '../model/model.ts'
import type { FlowFrame, FlowResult, ScenarioResults, TransportFrame } from '../record/results.ts'
import { runScenario } from './simulate.ts'
import type { FlowStore, Kernels, RunHost, RunStore, Snapshot } from '../record/store.ts'

export interface MemoryStore extends RunStore {
  frames: TransportFrame[]
}

function checkpoints(): Pick<RunStore, 'checkpoint' | 'putCheckpoint'> {
  let saved: Snapshot | undefined
  return {
    checkpoint: () => structuredClone(saved),
    putCheckpoint: (snapshot) => void (saved = structuredClone(snapshot)),
  }
}

function memoryFlow(): FlowStore {
  const windows: Uint8Array[] = []
  const frames: FlowFrame[] = []
  let result: FlowResult | undefined
  return {
    result: () => result,
    finish: (finished) => void (result = finished),
    window: (index) => windows[index],
    putWindow: (index, bytes) => void (windows[index] = bytes),
    frame: (index) => frames[index],
    putFrame: (index, frame) => void (frames[index] = frame),
    ...checkpoints(),
  }
}

/** Give it another store's `flow` to replay that. */
export function memoryStore(flow = memoryFlow()): MemoryStore {
  const frames: TransportFrame[] = []
  return {
    flow,
    frames,
    putFrame: (index, frame) => void (frames[index] = structuredClone(frame)),
    ...checkpoints(),
  }
}

/** One thread, never cancelled, and without checkpoints. */
export const quietHost = (kernels: Kernels): RunHost => ({
  ...{ kernels, threads: 1, checkpointEvery: Infinity },
  ...{ startHelper: () => {}, cancelled: () => false, progress: () => {} },
})

export function runInMemory(
  model: Model,
  kernels: Kernels,
  store = memoryStore(),
): ScenarioResults & { store: MemoryStore } {
  return {
    ...runScenario(model, store, quietHost(kernels))!,
    ...{ model, store, times: model.frameTimes },
    flow: (frame) => store.flow.frame(model.flow.steady ? 0 : frame),
    concentration: (frame, substance) => store.frames[frame].concentration[substance],
    fineConcentration: (frame, substance) => store.frames[frame].fine?.[substance],
    particles: (frame) => store.frames[frame].particles,
  }
}
