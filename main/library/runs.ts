// Running cases and scenarios, for the library and for `thalweg run`.
import {
  InputError,
  isUnfinished,
  LIMITS,
  MOST_DOUBLINGS,
  RunError,
  type RunSummary,
} from '../../solver/index.ts'
import type { CaseOrigin } from '../project/cases.ts'
import type { PreparedRun } from '../tasks/build.ts'
import type { RunProgress } from '../tasks/news.ts'
import { Runner } from '../workers/runner.ts'
import type { Session } from './session.ts'

export interface Running {
  threads?: number
  /** Doubles a scenario's duration, a few times at most, while a longer run would change an answer at a gauge. */
  runOn?: boolean
  onProgress?(progress: RunProgress & { scenario: string }): void
}

export interface StartedRun extends PreparedRun {
  project: string
  outcome: Promise<PromiseSettledResult<RunSummary>>
}

/** Gets the runs once all have started, and must wait for them to end. */
type Follow<T> = (runs: StartedRun[]) => Promise<T>

function start(session: Session, project: string, runs: PreparedRun[], options: Running): StartedRun[] {
  const runner = new Runner(session.pool, project, options.threads)
  const finish = async (run: PreparedRun, doublings = 0): Promise<RunSummary> => {
    const tell = (progress: RunProgress): void => options.onProgress?.({ ...progress, scenario: run.name })
    const summary = await runner.run(run, tell, session.signal)
    if (summary && options.runOn && doublings < MOST_DOUBLINGS && isUnfinished(summary)) {
      await session.work('answers.prolong', { project, scenario: run.scenario })
      const [longer] = await session.work('build.prepareRuns', { project, scenarios: [run.scenario] })
      return finish(longer, doublings + 1)
    }
    if (summary) return summary
    throw new RunError({ cause: 'Cancelled.', remedy: 'Run the project again to go on from here.' })
  }
  return runs.map((run) => ({
    ...run,
    project,
    outcome: Promise.allSettled([finish(run)]).then(([one]) => one),
  }))
}

function checkThreads({ threads = 1 }: Running): void {
  if (!(Number.isInteger(threads) && threads >= 1 && threads <= LIMITS.threads))
    throw new InputError({ place: 'threads', cause: `Give a whole number from 1 to ${LIMITS.threads}.` })
}

export function runCases<T>(
  session: Session,
  path: string,
  origins: CaseOrigin[],
  options: Running,
  follow: Follow<T>,
): Promise<T> {
  checkThreads(options)
  return session.writing(path, async (project) => {
    const prepared = session.work('build.prepareCases', { project, origins })
    // A helper starts on the other core while the model is built.
    if (options.threads !== 1) session.pool.warm(['threads'])
    return follow(start(session, project, await prepared, options))
  })
}

export function runScenarios<T>(
  session: Session,
  path: string,
  options: Running & { scenarios?: string[]; pending?: boolean },
  follow: Follow<T>,
): Promise<T> {
  const { scenarios: names = [], pending = false } = options
  checkThreads(options)
  return session.writing(path, async (project) => {
    const scenarios = await session.work('catalogue.several', { project, names, pending })
    const prepared = await session.work('build.prepareRuns', { project, scenarios })
    return follow(start(session, project, prepared, options))
  })
}

/** One that fails does not stop the others, and its error is thrown when they have ended. */
export async function summariesOf(runs: StartedRun[]): Promise<RunSummary[]> {
  return (await Promise.all(runs.map(({ outcome }) => outcome))).map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason
    return outcome.value
  })
}
