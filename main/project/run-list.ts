// What the project says about its runs, without reading their results.
import type { ScenarioInfo } from '../../preload/api.ts'
import { LIMITS, METHOD_VERSION, type Staleness } from '../../solver/index.ts'
import { damaged } from '../base/file-errors.ts'
import { VERSION } from '../base/paths.ts'
import type { Database } from './database.ts'
import { isChecked } from './findings.ts'
import { extensionOf } from './extensions.ts'
import { hasItem } from './pieces.ts'
import { revisionOf } from './revisions.ts'
import { listScenarios, type Scenario } from './scenarios.ts'

export interface Run {
  id: number
  scenario: number
  /** The scenario's `inputs` when the run began. */
  inputs: string
  /** The `RUN_VERSION` of the program that began it. */
  version: string
  /** Higher for the run that was started or resumed later. */
  turn: number
  frames: number
  finished: 0 | 1
  flow: number
  flowKey: string | null
  flowFinished: 0 | 1
}

function selectRuns(db: Database, column: 'id' | 'scenario', value: number): Run[] {
  const runs = db.all<Run>(
    `SELECT runs.*, flows.key AS flowKey, flows.finished AS flowFinished
     FROM runs LEFT JOIN flows ON flows.id = runs.flow WHERE runs.${column} = ?`,
    value,
  )
  if (runs.some((run) => run.flowFinished === null || !(run.frames >= 0 && run.frames <= LIMITS.frames + 1)))
    throw damaged(db.path, 'a run has lost its flow or its count of frames')
  return runs
}

export const runsOf = (db: Database, scenario: number): Run[] => selectRuns(db, 'scenario', scenario)

export function getRun(db: Database, id: number): Run {
  const [run] = selectRuns(db, 'id', id)
  if (!run) throw damaged(db.path, `run ${id} is missing`)
  return run
}

export const finishedFlow = (db: Database, key: string | null): number | undefined =>
  db.get<{ id: number }>('SELECT id FROM flows WHERE key = ? AND finished', key)?.id

export const RUN_VERSION = `${VERSION} method ${METHOD_VERSION}`

/** The `inputs` of a run that stopped short of refining its transport, so that it never passes for the whole answer. */
export const provisional = (inputs: string): string => `coarse ${inputs}`

/** Why results no longer answer for their scenario, if they do not. The first release did not note its method. */
export function staleness(run: Run, scenario: Scenario): Staleness | null {
  if (run.inputs === provisional(scenario.inputs)) return 'coarse'
  if (run.inputs !== scenario.inputs) return 'edited'
  return Number(/ method (\d+)$/.exec(run.version)?.[1] ?? 1) < METHOD_VERSION ? 'earlier method' : null
}

/** Another version's checkpoints may mean something else. */
export const isResumable = (run: Run, scenario: Scenario): boolean =>
  !run.finished && run.inputs === scenario.inputs && run.version === RUN_VERSION

export const hasCheckpoint = (db: Database, run: Run): boolean =>
  hasItem(db, [`run ${run.id}`, 'checkpoint', 0]) || hasItem(db, [`flow ${run.flow}`, 'checkpoint', 0])

/**
 * The finished run, or where there is none the unfinished one. `unfinishedFirst` turns that round.
 * A coarse answer stays in view while it is refined.
 */
export function shownRun(db: Database, scenario: number, unfinishedFirst = false): Run | undefined {
  const runs = runsOf(db, scenario).filter((run) => run.frames > 0)
  const coarse = runs.find((run) => runs.some(({ inputs }) => run.inputs === provisional(inputs)))
  return coarse ?? runs.find((run) => Boolean(run.finished) !== unfinishedFirst) ?? runs[0]
}

export function describeScenarios(db: Database, isRunning: (scenario: number) => boolean): ScenarioInfo[] {
  return listScenarios(db).map((scenario) => {
    const shown = shownRun(db, scenario.id, isRunning(scenario.id))
    const stale = shown ? staleness(shown, scenario) : null
    return {
      id: scenario.id,
      draft: scenario.draft,
      results: !shown ? 'none' : shown.finished ? 'complete' : 'partial',
      runId: shown?.id ?? null,
      checked: shown !== undefined && isChecked(db, shown.id),
      revision: revisionOf(scenario.draft),
      outOfDate: stale !== null,
      stale,
      extension: extensionOf(db, scenario.id),
      resumable: runsOf(db, scenario.id).some((run) => isResumable(run, scenario) && hasCheckpoint(db, run)),
    }
  })
}
