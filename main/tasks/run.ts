import { runScenario, type Progress, type RunSummary } from '../../solver/index.ts'
import type { Tell } from './news.ts'
import { loadKernels } from '../base/kernels.ts'
import { withDatabase } from '../project/database.ts'
import { nearbyFlow } from '../project/nearby-flow.ts'
import { getRun } from '../project/run-list.ts'
import { runStore } from '../project/run-store.ts'
import { adoptFinishedFlow, finishRun } from '../project/runs.ts'
import { takeModel } from '../project/stored-model.ts'
import { collectGarbage } from '../project/upkeep.ts'
import { progressReporter } from './progress.ts'

/** Another thread drains the log. The run does it only if that one falls this far behind (256 MB). */
const MOST_LOG_PAGES = 16_384

export interface RunOrder {
  project: string
  run: number
  threads: number
  /** Shared with the main thread, which sets it to cancel. */
  stop: Int32Array
  checkpointEvery?: number
  coarseFirst?: boolean
}

/** Null where it was cancelled. */
export function run(order: RunOrder, tell: Tell): Promise<RunSummary | null> {
  return withDatabase(order.project, 'write', (db) => {
    db.setting(`wal_autocheckpoint = ${MOST_LOG_PAGES}`)
    adoptFinishedFlow(db, getRun(db, order.run))
    const stored = getRun(db, order.run)
    const model = takeModel(db, stored.id)
    const reporter = progressReporter(stored.frames, (progress) => tell({ type: 'progress', progress }))
    const store = runStore(db, stored, model.bed.length, reporter.frames)
    store.flow.nearby = () => nearbyFlow(db, model)
    const result = runScenario(model, store, {
      kernels: loadKernels(),
      threads: order.threads,
      checkpointEvery: order.checkpointEvery,
      coarseFirst: order.coarseFirst,
      startHelper: (assignment) => tell({ type: 'helper', assignment }),
      cancelled: () => Atomics.load(order.stop, 0) !== 0,
      progress: (progress: Progress) => reporter.progress(progress),
    })
    if (!result) return null
    finishRun(db, stored, result)
    collectGarbage(db)
    return result.summary
  })
}
