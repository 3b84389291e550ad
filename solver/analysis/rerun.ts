import { memoryStore, quietHost } from '../run/in-memory.ts'
import { runScenario } from '../run/simulate.ts'
import type { FlowStore, Kernels, RunHost } from '../record/store.ts'
import type { Rerun } from './answer-types.ts'

/** Runs transport again on a scenario's finished flow. It only reads the flow, and keeps no frames. */
export function rerunOn(flow: FlowStore, kernels: Kernels, progress: RunHost['progress'] = () => {}): Rerun {
  const nothing = (): void => {}
  return (model) => {
    const store = memoryStore(model.transport.method === 'every-step' ? undefined : flow)
    return runScenario(
      model,
      { flow: store.flow, putFrame: nothing, checkpoint: () => undefined, putCheckpoint: nothing },
      { ...quietHost(kernels), progress },
    )!
  }
}
