// What a project holds, and choosing among its scenarios by name.
import { InputError, type UnitSystem } from '../../solver/index.ts'
import { withDatabase } from '../project/database.ts'
import { listFiles } from '../project/files.ts'
import { formatVersion } from '../project/format.ts'
import { describeScenarios, shownRun } from '../project/run-list.ts'
import { getScenario, scenarioNamed } from '../project/scenarios.ts'

export interface ProjectInspection {
  kind: 'project'
  formatVersion: number
  bytes: number
  /** How many finished flows are stored. */
  flows: number
  scenarios: {
    name: string
    duration: number
    results: 'none' | 'partial' | 'complete'
    frames: number
    outOfDate: boolean
    resumable: boolean
  }[]
  files: { name: string; bytes: number }[]
}

export function inspect(project: string): Promise<ProjectInspection> {
  return withDatabase(project, 'read', (db) => ({
    kind: 'project',
    formatVersion: formatVersion(db.sqlite),
    bytes: db.setting('page_count') * db.setting('page_size'),
    flows: db.all('SELECT id FROM flows WHERE finished').length,
    scenarios: describeScenarios(db, () => false).map(({ id, draft, results, outOfDate, resumable }) => {
      const { name, duration } = draft
      return { name, duration, results, frames: shownRun(db, id)?.frames ?? 0, outOfDate, resumable }
    }),
    files: listFiles(db).map(({ name, size }) => ({ name, bytes: size })),
  }))
}

const empty = (file: string): InputError =>
  new InputError({
    file,
    cause: 'The project has no scenarios.',
    remedy: 'Add one by running a case file into it.',
  })

export interface ChosenScenario {
  id: number
  name: string
  units?: UnitSystem
  others: number
}

/** With no name, the one that was run last. */
export function one({ project, name }: { project: string; name?: string }): Promise<ChosenScenario> {
  return withDatabase(project, 'read', (db) => {
    const ids = db
      .all<{ id: number }>(
        `SELECT id FROM scenarios
         ORDER BY (SELECT max(turn) FROM runs WHERE scenario = scenarios.id AND frames > 0) DESC NULLS LAST, id`,
      )
      .map(({ id }) => id)
    if (ids.length === 0) throw empty(project)
    const id = name === undefined ? ids[0] : scenarioNamed(db, name)
    const { draft } = getScenario(db, id)
    return { id, name: draft.name, units: draft.units, others: ids.length - 1 }
  })
}

/** With no names, all of them. `pending` leaves out those whose results are finished and up to date. */
export function several(input: { project: string; names: string[]; pending: boolean }): Promise<number[]> {
  return withDatabase(input.project, 'write', (db) => {
    const all = describeScenarios(db, () => true)
    if (all.length === 0) throw empty(input.project)
    const named = input.names.map((name) => scenarioNamed(db, name))
    const done = all
      .filter(({ results, outOfDate }) => results === 'complete' && !outOfDate)
      .map(({ id }) => id)
    const chosen = named.length > 0 ? [...new Set(named)] : all.map(({ id }) => id)
    return chosen.filter((id) => !(input.pending && done.includes(id)))
  })
}
