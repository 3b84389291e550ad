// Asking more of a finished run's flow, without writing to the project.
import { rerunOn, type FlowStore, type Rerun } from '../../solver/index.ts'
import { loadKernels } from '../base/kernels.ts'
import type { Database } from './database.ts'
import { flowStore } from './run-store.ts'
import type { Shown } from './shown.ts'

export const flowOf = (db: Database, { run, results }: Shown): FlowStore =>
  flowStore(db, run.flow, results.model.bed.length)

export function rerunOf(db: Database, shown: Shown): Rerun {
  return (model) => rerunOn(flowOf(db, shown), loadKernels())(model)
}
