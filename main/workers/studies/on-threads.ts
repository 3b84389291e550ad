// A study on this machine. Each distinct flow is computed once, and trials take a core each.
import { availableParallelism } from 'node:os'
import { LIMITS } from '../../../solver/index.ts'
import { Cancelled } from '../../base/failures.ts'
import type { Pool } from '../pool.ts'
import { Runner } from '../runner.ts'
import { allDone, failureOf, prepareEach, type Batch, type Executor } from './executor.ts'

export interface ThreadOptions {
  threads?: number
  /** Runs a scenario among the host's other runs, where it has any. */
  runScenario?(scenario: number, signal: AbortSignal): Promise<unknown>
}

export function onThreads(pool: Pool, options: ThreadOptions = {}): Executor {
  const { threads = Math.min(availableParallelism(), LIMITS.threads), runScenario } = options

  async function scenarios(project: string, batch: Batch, signal: AbortSignal): Promise<void> {
    const follow = async (scenario: number, run: Promise<unknown>): Promise<void> =>
      batch.scenarioEnded(scenario, await run.then(() => undefined, failureOf))
    if (runScenario) return allDone(batch.scenarios.map((id) => follow(id, runScenario(id, signal))))
    const runner = new Runner(pool, project, threads)
    const prepared = await prepareEach(pool, project, batch, signal)
    await allDone(
      prepared.map((run) =>
        follow(
          run.scenario,
          runner.run(
            run,
            ({ phase, fraction }) =>
              batch.doing(phase === 'transport' ? '' : `flow ${Math.floor(100 * fraction)}%`),
            signal,
          ),
        ),
      ),
    )
  }

  return async ({ project, id, base, study }, batch, signal) => {
    await scenarios(project, batch, signal)
    batch.doing('')
    const waiting = batch.trials.values()
    async function takeTrials(): Promise<void> {
      for (const trial of waiting)
        await pool.do('trial.run', { project, base, study, ...trial, keepIn: id }, { signal }).then(
          (member) => batch.trialEnded(trial.index, member),
          (error: unknown) => batch.trialLost(trial, failureOf(error)),
        )
    }
    await allDone(Array.from({ length: threads }, takeTrials))
    if (signal.aborted) throw new Cancelled()
  }
}
