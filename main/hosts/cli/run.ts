import { formatDuration, InputError } from '../../../solver/index.ts'
import type { RunProgress } from '../../tasks/news.ts'
import type { CaseOrigin } from '../../project/cases.ts'
import { runCases, runScenarios, summariesOf, type Running, type StartedRun } from '../../library/runs.ts'
import { interrupted, print, printJson, say, session, showStatus, warn } from './process.ts'
import { inUnitsOf, isProject } from './projects.ts'
import { describeSummary } from './summary-text.ts'

export interface RunFlags {
  output?: string
  example?: string
  scenario?: string[]
  pending?: boolean
  runOn?: boolean
  threads?: number
  json?: boolean
}

/** Where standard error is a log, progress is a line this often. */
const LOG_EVERY_MS = 10_000
const PHASES = {
  settling: 'settling the flow',
  flow: 'flow',
  transport: 'transport',
  refining: 'transport on finer cells',
}

/** A scenario without progress has ended. */
function progressDisplay(): (scenario: string, progress?: RunProgress) => void {
  const lines = new Map<string, string>()
  let logged = performance.now()
  return (name, progress) => {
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

/** The options of the runs, and what follows them: summaries are printed in their order. */
function printing(flags: RunFlags): [Running, (runs: StartedRun[]) => Promise<void>] {
  const display = progressDisplay()
  async function follow(runs: StartedRun[]): Promise<void> {
    if (runs.length === 0) say('The results are up to date.')
    for (const { name, resumes, outcome } of runs) {
      if (resumes) say(`${name}: going on from its last checkpoint.`)
      void outcome.then(() => display(name))
    }
    for (const run of runs) {
      const outcome = await run.outcome
      if (outcome.status === 'fulfilled')
        await inUnitsOf({ project: run.project, scenario: run.scenario }, run.shown.units, () => {
          warn(outcome.value.warnings)
          if (flags.json) printJson(outcome.value, 0)
          else print(describeSummary(outcome.value, run.shown.substances))
        })
      else if (runs.length > 1 && !interrupted.aborted)
        say(`${run.name} failed: ${(outcome.reason as Error).message}`)
    }
    await summariesOf(runs)
  }
  return [
    {
      threads: flags.threads,
      runOn: flags.runOn,
      onProgress: (progress) => display(progress.scenario, progress),
    },
    follow,
  ]
}

function refuse(cause: string, remedy: string): never {
  throw new InputError({ cause, remedy })
}

function runInto(origins: CaseOrigin[], flags: RunFlags): Promise<void> {
  if (flags.output === undefined) refuse('A case needs a project for its results.', 'Add -o PROJECT.thalweg.')
  if (flags.scenario || flags.pending)
    refuse(
      "--scenario and --pending choose among a project's scenarios.",
      'Leave them out: a case has its own name.',
    )
  return runCases(session, flags.output, origins, ...printing(flags))
}

export async function run(files: string[], flags: RunFlags): Promise<void> {
  const { example, scenario: names = [], pending = false } = flags
  if (files.length === 0)
    return example === undefined
      ? refuse('There is nothing to run.', 'Give a case file, a project, or --example ID.')
      : runInto([{ example }], flags)
  if (example !== undefined) refuse('Both a file and an example were given.', 'Leave one out.')
  const file = files.find(isProject)
  if (file === undefined)
    return runInto(
      files.map((path) => ({ path })),
      flags,
    )
  if (files.length > 1)
    refuse(`${file} is a project, and is run on its own.`, 'To run cases into it, put -o before it.')
  if (flags.output !== undefined)
    refuse('A project keeps its own results.', 'Leave out -o, or give a case file.')
  const [options, follow] = printing(flags)
  return runScenarios(session, file, { ...options, scenarios: names, pending }, follow)
}
