import { memoryStore, quietHost } from '../run/in-memory.ts'
import { runScenario } from '../run/simulate.ts'
import type { FlowStore, Kernels, RunHost } from '../record/store.ts'
import type { Model } from '../model/model.ts'
import type { RunResult } from '../record/results.ts'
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

/** The pieces that a run's transport cut each side into. */
export const refinementOf = ({ summary }: Pick<RunResult, 'summary'>): number => summary.transport.refine ?? 1

/** With the refinement that `run` chose, and without the further runs for the ends of a predicted dispersion. */
export function asRun(model: Model, run: Pick<RunResult, 'summary'>, refine = refinementOf(run)): Model {
  const { dispersion } = model.transport
  const single =
    typeof dispersion === 'object' && 'ranged' in dispersion
      ? { ...dispersion, ranged: undefined }
      : dispersion
  return { ...model, transport: { ...model.transport, refine, dispersion: single } as Model['transport'] }
}
