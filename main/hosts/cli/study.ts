// `thalweg study`, and the export of a study.
import {
  counted,
  formatDuration,
  InputError,
  RunError,
  shownMessage,
  studyFindings,
  studyJson,
  studyTables,
  studyWarnings,
  type StudyOutcome,
} from '../../../solver/index.ts'
import type { StudyProgress } from '../../../preload/study-api.ts'
import { Cancelled } from '../../base/failures.ts'
import { otherThan } from '../../project/guard.ts'
import type { BegunStudy } from '../../tasks/study.ts'
import { Runner } from '../../workers/runner.ts'
import { conductStudy } from '../../workers/studies/conduct.ts'
import { Detached, onSlurm } from '../../workers/studies/on-slurm.ts'
import { onThreads } from '../../workers/studies/on-threads.ts'
import { checkSlurm } from '../../workers/studies/slurm-commands.ts'
import { performTask } from '../../workers/studies/slurm-task.ts'
import { askedUnits, interrupted, pool, print, printJson, say, showStatus, warn, work } from './process.ts'
import { inUnitsOf, isProject, reading, writing } from './projects.ts'
import { table } from './table.ts'
import type { TypedLength } from './values.ts'

interface StudyFlags {
  output?: string
  study?: string
  threads?: number
  slurm?: boolean
  sbatch?: string[]
  detach?: boolean
  adopt?: boolean
  delete?: boolean
  json?: boolean
}

/** Where standard error is a log, progress is a line this often. */
const LOG_EVERY_MS = 10_000
const MOST_FAILURES_SHOWN = 20

function refuse(cause: string, remedy: string): never {
  throw new InputError({ cause, remedy })
}

function progressDisplay(): (progress: StudyProgress) => void {
  let logged = performance.now()
  return ({ study, done, total, secondsLeft, detail }) => {
    const left = secondsLeft ? `${formatDuration(Math.ceil(secondsLeft))} left` : ''
    const text = [`${study}: ${total ? `${done} of ${total} runs` : counted(done, 'run')}`, left, detail]
      .filter(Boolean)
      .join(', ')
    if (process.stderr.isTTY) showStatus(text)
    else if (performance.now() - logged > LOG_EVERY_MS) {
      logged = performance.now()
      say(text)
    }
  }
}

function show(outcome: StudyOutcome, json = false): void {
  showStatus('')
  warn(studyWarnings(outcome))
  for (const { scenario, failure } of outcome.runs.filter((run) => run.failure).slice(0, MOST_FAILURES_SHOWN))
    say(`"${scenario}" failed: ${shownMessage(failure!)}`)
  if (json) return printJson(studyJson(outcome), 0)
  const tables = studyTables(outcome).flatMap(({ title, headings, rows }) => [
    '',
    title,
    ...table(headings, rows).slice(1),
  ])
  print([outcome.study.name, ...studyFindings(outcome), ...tables].join('\n'))
}

async function adopt({ project, id, base }: BegunStudy, threads?: number): Promise<void> {
  const scenario = await work('study.adopt', { project, id })
  const [run] = await work('build.prepareRuns', { project, scenarios: [scenario] })
  if (!(await new Runner(pool, project, threads).run(run, () => {}, interrupted))) throw new Cancelled()
  say(`"${base.name}" now has the fitted values. To write it as a case file, export it as .json.`)
}

async function perform(begun: BegunStudy, options: string[], flags: StudyFlags): Promise<void> {
  const { project, baseScenario, base, study } = begun
  if (flags.adopt && !study.calibrate) refuse('Only a calibration has values to adopt.', 'Leave out --adopt.')
  if (flags.detach && study.calibrate)
    refuse(
      'A calibration chooses each run from the last, so it cannot be left to Slurm alone.',
      'Leave out --detach.',
    )
  const execute = flags.slurm ? onSlurm(pool, { options, detach: flags.detach }) : onThreads(pool, flags)
  let outcome: StudyOutcome
  try {
    outcome = await conductStudy(begun, {
      pool,
      execute,
      signal: interrupted,
      progress: progressDisplay(),
      notice: say,
    })
  } catch (error) {
    if (error instanceof Cancelled)
      throw new RunError({ cause: 'Cancelled.', remedy: 'Run the study again to go on from here.' })
    if (!(error instanceof Detached)) throw error
    if (flags.json) printJson({ study: study.name, detached: true, jobs: error.jobs }, 0)
    return say(
      `The study goes on in Slurm, as job ${error.jobs.join(' and ')}. Run this command again to merge its results.`,
    )
  }
  await inUnitsOf({ project, scenario: baseScenario }, base.units, () => show(outcome, flags.json))
  if (flags.adopt) await adopt(begun, flags.threads)
  const failed = outcome.runs.filter(({ failure }) => failure).length
  // A calibration steps round the values that fail.
  if (failed > 0 && !study.calibrate)
    throw new RunError({
      cause: `${failed} of the study’s ${outcome.runs.length} runs failed.`,
      remedy: 'The others are kept. Run the study again to try those alone.',
    })
}

export async function study(file: string, passed: string[], flags: StudyFlags): Promise<void> {
  const options = [...(flags.sbatch ?? []), ...passed]
  if (passed.length > 0 && !flags.slurm)
    refuse(`"${passed[0]}" was not expected.`, 'Give one study. Options for sbatch need --slurm.')
  if (flags.slurm) checkSlurm(options)
  if (!isProject(file)) {
    if (flags.output === undefined)
      refuse('A study needs a project for its results.', 'Add -o PROJECT.thalweg.')
    if (flags.study || flags.delete)
      refuse(
        '--study and --delete are for the studies in a project.',
        'Give the project in place of the study file.',
      )
    return writing(flags.output, async (project) =>
      perform(await work('study.beginFile', { project, path: file }), options, flags),
    )
  }
  if (flags.output !== undefined)
    refuse('A project keeps its own results.', 'Leave out -o, or give a study file.')
  if (flags.delete && !flags.study) refuse('No study was chosen to delete.', 'Add --study NAME.')
  return writing(file, async (project) => {
    const { id, scenario, study } = await work('study.named', { project, name: flags.study })
    if (!flags.delete) return perform(await work('study.begin', { project, scenario, study }), options, flags)
    await work('study.remove', { project, id })
    say(`Deleted the study "${study.name}".`)
  })
}

export const studyTask = (orders: string, index: number): Promise<void> =>
  performTask(pool, orders, index, interrupted)

export function exportStudy(
  file: string,
  flags: {
    output: string
    study?: string
    chances?: boolean
    cellSize?: TypedLength
    single?: boolean
    crs?: string
  },
): Promise<{ paths: string[]; warnings: string[] }> {
  const { output, study: name, chances, cellSize, single, crs } = flags
  return reading(file, async (project) => {
    const { id, scenario, units } = await work('study.named', { project, name })
    const options = { path: otherThan(project, output), chances, single, crs, units: askedUnits() }
    const metres = cellSize && (await inUnitsOf({ project, scenario }, units, cellSize))
    return work('study.exportFile', { project, id, ...options, cellSize: metres })
  })
}
