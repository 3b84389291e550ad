// A scenario's results as the user sees them: the stored run, under the scenario's present name, limits and observations.
import {
  BuildContext,
  buildObservation,
  createBuildCache,
  InputError,
  markedName,
  staleSentence,
  judgeStored,
  type AnsweredResults,
  type Case,
  type Frames,
  type Model,
  type Observation,
  type RunResult,
  type Staleness,
} from '../../solver/index.ts'
import type { Database } from './database.ts'
import { projectFiles } from './files.ts'
import { readFindings } from './findings.ts'
import { readData } from './pieces.ts'
import { readFrames, readMaxima, readResult } from './results.ts'
import { shownRun, staleness, type Run } from './run-list.ts'
import { getScenario, PRESENTATION, storedDraft, withoutPresentation, type Scenario } from './scenarios.ts'
import { readModel } from './stored-model.ts'

export interface Target {
  project: string
  scenario: number
  /** Prefers the frames of an unfinished run to older, finished results. */
  unfinished?: boolean
}

export interface Shown {
  scenario: Scenario
  run: Run
  results: Frames & Partial<RunResult>
}

export function runToShow(db: Database, { scenario, unfinished }: Omit<Target, 'project'>): Run {
  const run = shownRun(db, scenario, unfinished)
  if (run) return run
  throw new InputError({
    cause: `The scenario "${getScenario(db, scenario).draft.name}" has no results.`,
    remedy: 'Run it first.',
  })
}

/** The case that the results were computed from. */
export function caseOf(db: Database, { run, scenario }: Pick<Shown, 'run' | 'scenario'>): Case {
  const stored = storedDraft(db, () => readData(db, [`run ${run.id}`, 'case', 0]))
  const presentation = PRESENTATION.filter((key) => key in scenario.draft).map((key) => [
    key,
    scenario.draft[key],
  ])
  return { ...Object.fromEntries(presentation), ...withoutPresentation(stored) }
}

/** Those that cannot be read, or that name something new, are left out: the draft's own checks say so. */
async function observationsOf(
  db: Database,
  shown: Pick<Shown, 'run' | 'scenario'>,
  model: Model,
): Promise<Observation[]> {
  const { observations = [] } = shown.scenario.draft
  if (observations.length === 0) return []
  const { caseInputs } = await import('../formats/case-inputs.ts')
  const draft = { ...caseOf(db, shown), crs: model.crs ?? undefined, startDate: model.startDate ?? undefined }
  const context = new BuildContext(draft, caseInputs(draft, projectFiles(db)), createBuildCache(), false)
  const built: Observation[] = []
  for (const [i, observation] of observations.entries())
    try {
      built.push(await buildObservation(context, observation, `observations[${i}]`))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
    }
  return built
}

/** The maxima are as large as a frame, and are read only when they are used. */
export async function showResults(db: Database, target: Omit<Target, 'project'>): Promise<Shown> {
  const scenario = getScenario(db, target.scenario)
  const run = runToShow(db, target)
  const stored = readModel(db, run.id)
  const { name, mixingZones = [] } = scenario.draft
  const model = {
    ...stored,
    name,
    mixingZones,
    observations: await observationsOf(db, { run, scenario }, stored),
  }
  const frames = readFrames(db, run, model)
  if (!run.finished) return { scenario, run, results: frames }
  const result = readResult(db, run, model)
  let maxima: RunResult['maxima'] | undefined
  const results = {
    ...frames,
    ...result,
    ...readFindings(db, run.id),
    summary: { ...result.summary, scenario: name },
    get maxima() {
      return (maxima ??= readMaxima(db, run, model))
    },
  }
  return { scenario, run, results: Object.assign(results, judgeStored(results)) }
}

export async function showFinished(
  db: Database,
  scenario: number,
): Promise<Shown & { results: AnsweredResults }> {
  const shown = await showResults(db, { scenario })
  if (shown.run.finished) return shown as Shown & { results: AnsweredResults }
  throw new InputError({
    cause: `The run of "${shown.scenario.draft.name}" has not finished.`,
    remedy: 'Run it again: it goes on from its last checkpoint.',
  })
}

export const stalenessOf = ({ run, scenario }: Pick<Shown, 'run' | 'scenario'>): Staleness | null =>
  staleness(run, scenario)

/** For a file that leaves the project: where it has a title, that says if the results are out of date. */
export function marked<Results extends Shown>(shown: Results): Results {
  shown.results.model.name = markedName(shown.scenario.draft.name, stalenessOf(shown))
  return shown
}

export function staleWarnings(shown: Pick<Shown, 'run' | 'scenario'>): string[] {
  const stale = stalenessOf(shown)
  return stale ? [staleSentence(shown.scenario.draft.name, stale)] : []
}
