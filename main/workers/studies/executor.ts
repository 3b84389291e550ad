// Where a study's runs are done: on this machine's threads, or on a cluster.
import type { Member } from '../../../solver/index.ts'
import { Cancelled } from '../../base/failures.ts'
import type { PreparedRun } from '../../tasks/build.ts'
import type { BegunStudy } from '../../tasks/study.ts'
import type { Trial } from '../../tasks/trial.ts'
import type { Pool } from '../pool.ts'

/** Scenarios store their frames and flows. Trials come after them, and keep only their answers. */
export interface Batch {
  scenarios: number[]
  trials: Trial[]
  scenarioEnded(scenario: number, failure?: string): Promise<void>
  /** The member is in the project already. */
  trialEnded(index: number, member: Member): void
  /** For a trial that gave no member at all. */
  trialLost(trial: Trial, failure: string): Promise<void>
  /** What is going on, in a few words. */
  doing(detail: string): void
  notice(text: string): void
}

/** Resolves when all have ended, well or not. Rejects as cancelled on the signal. */
export type Executor = (study: BegunStudy, batch: Batch, signal: AbortSignal) => Promise<void>

/** The message of a failure that is one run's own. To be cancelled ends the whole study. */
export function failureOf(error: unknown): string {
  if (error instanceof Cancelled) throw error
  return (error as Error).message
}

/** A scenario that cannot be built fails alone. */
export async function prepareEach(
  pool: Pool,
  project: string,
  batch: Batch,
  signal: AbortSignal,
): Promise<PreparedRun[]> {
  const prepared: PreparedRun[] = []
  for (const scenario of batch.scenarios)
    try {
      batch.doing('building the models')
      prepared.push(...(await pool.do('build.prepareRuns', { project, scenarios: [scenario] }, { signal })))
    } catch (error) {
      await batch.scenarioEnded(scenario, failureOf(error))
    }
  return prepared
}

/** Waits for all, and then throws the first failure. */
export async function allDone(work: Promise<unknown>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(work))
    if (outcome.status === 'rejected') throw outcome.reason
}
