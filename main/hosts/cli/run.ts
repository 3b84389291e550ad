import { formatDuration, InputError, RunError } from '../../../solver/index.ts'
import type { RunProgress } from '../../tasks/news.ts'
import type { CaseOrigin } from '../../project/cases.ts'
import { Runner } from '../../workers/runner.ts'
import type { PreparedRun } from '../../tasks/build.ts'
import { interrupted, pool, print, printJson, say, showStatus, warn, work } from './process.ts'
import { isProject, writing } from './projects.ts'
import { describeSummary } from './summary-text.ts'

export interface RunFlags {
  output?: string
  example?: string
  scenario?: string[]
  pending?: boolean
  threads?: number
  json?: boolean
}

/** Where standard error is a log, progress is a line this often. */
const LOG_EVERY_MS = 10_000
const PHASES = { settling: 'settling the flow', flow: 'flow', transport: 'transport' }

function progressDisplay(): (run: PreparedRun, progress: RunProgress | null) => void {
  const lines = new Map<string, string>()
  let logged = performance.now()
  return ({ name }, progress) => {
    if (progress) {
      const left =
        progress.secondsLeft === null ? '' : `, ${formatDuration(Math.ceil(progress.secondsLeft))} left`
      lines.set(name, `${name}: ${PHASES[progress.phase]} ${Math.floor(100 * progress.fraction)}%${left}`)
    } else lines.delete(name)
    const text = [...lines.values()].join(' | ')
    if (process.stderr.isTTY) showStatus(progress ? text : '')
    else if (progress && performance.now() - logged > LOG_EVERY_MS) {
      logged = performance.now()
      say(text)
    }
  }
}

/** Summaries are printed in the order of the runs. One that fails does not stop the others. */
async function perform(project: string, runs: PreparedRun[], flags: RunFlags): Promise<void> {
  const runner = new Runner(pool, project, flags.threads)
  const display = progressDisplay()
  const outcomes = runs.map(async (run) => {
    if (run.resumes) say(`${run.name}: going on from its last checkpoint.`)
    const [outcome] = await Promise.allSettled([
      runner.run(run, (progress) => display(run, progress), interrupted),
    ])
    display(run, null)
    return outcome
  })
  const failures: unknown[] = []
  for (const [i, pending] of outcomes.entries()) {
    const outcome = await pending
    if (outcome.status === 'rejected') {
      if (runs.length > 1) say(`${runs[i].name} failed: ${(outcome.reason as Error).message}`)
      failures.push(outcome.reason)
    } else if (outcome.value) {
      warn(outcome.value.warnings)
      if (flags.json) printJson(outcome.value, 0)
      else print(describeSummary(outcome.value))
    } else
      failures.push(
        new RunError({ cause: 'Cancelled.', remedy: 'Run the project again to go on from here.' }),
      )
  }
  if (failures.length > 0) throw failures[0]
}

function refuse(cause: string, remedy: string): never {
  throw new InputError({ cause, remedy })
}

function runCases(origins: CaseOrigin[], flags: RunFlags): Promise<void> {
  if (flags.output === undefined) refuse('A case needs a project for its results.', 'Add -o PROJECT.thalweg.')
  if (flags.scenario || flags.pending)
    refuse(
      "--scenario and --pending choose among a project's scenarios.",
      'Leave them out: a case has its own name.',
    )
  return writing(flags.output, async (project) => {
    const prepared = work('build.prepareCases', { project, origins })
    // A helper starts on the other core while the model is built.
    if (flags.threads !== 1) pool.warm(['threads'])
    return perform(project, await prepared, flags)
  })
}

export async function run(files: string[], flags: RunFlags): Promise<void> {
  const { example, scenario: names = [], pending = false } = flags
  if (files.length === 0)
    return example === undefined
      ? refuse('There is nothing to run.', 'Give a case file, a project, or --example ID.')
      : runCases([{ example }], flags)
  if (example !== undefined) refuse('Both a file and an example were given.', 'Leave one out.')
  const file = files.find(isProject)
  if (file === undefined)
    return runCases(
      files.map((path) => ({ path })),
      flags,
    )
  if (files.length > 1)
    refuse(`${file} is a project, and is run on its own.`, 'To run cases into it, put -o before it.')
  if (flags.output !== undefined)
    refuse('A project keeps its own results.', 'Leave out -o, or give a case file.')
  return writing(file, async (project) => {
    const scenarios = await work('catalogue.several', { project, names, pending })
    if (scenarios.length === 0) return say('The results are up to date.')
    await perform(project, await work('build.prepareRuns', { project, scenarios }), flags)
  })
}
