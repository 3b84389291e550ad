// From a scenario or a case to a run that is ready to start.
import { existsSync, statSync } from 'node:fs'
import { buildModel, InputError, type Draft, type Model } from '../../solver/index.ts'
import { caseInputs } from '../formats/case-inputs.ts'
import { loadCase, located, storeCase, type CaseOrigin, type LoadedCase } from '../project/cases.ts'
import { createProject, withDatabase, type Database } from '../project/database.ts'
import { modelOf } from '../project/drafts.ts'
import { finishedFlow, getRun, hasCheckpoint } from '../project/run-list.ts'
import { beginRun, runToResume, takeTurn } from '../project/runs.ts'
import { getScenario, type Scenario } from '../project/scenarios.ts'
import { keepModel } from '../project/stored-model.ts'
import { collectGarbage } from '../project/upkeep.ts'

export interface PreparedRun {
  scenario: number
  name: string
  duration: number
  run: number
  /** The key of the flow that it must compute, where others could share that. */
  newFlow: string | null
  resumes: boolean
  /** It is to stop short of refining its transport. */
  coarseFirst?: boolean
  /** What its summary is printed with. */
  shown: Pick<Draft, 'units' | 'substances'>
}

function prepare(db: Database, scenario: Scenario, model: Model | undefined): PreparedRun {
  const run = getRun(db, runToResume(db, scenario)?.id ?? beginRun(db, scenario, model!))
  takeTurn(db, run.id)
  const { name, duration, units, substances } = scenario.draft
  const newFlow = finishedFlow(db, run.flowKey) === undefined ? run.flowKey : null
  return {
    scenario: scenario.id,
    name,
    duration,
    run: run.id,
    newFlow,
    resumes: hasCheckpoint(db, run),
    shown: { units, substances },
  }
}

/** Nothing is written until every model is built, so that bad input changes nothing. */
export function prepareRuns({
  project,
  scenarios,
}: {
  project: string
  scenarios: number[]
}): Promise<PreparedRun[]> {
  return withDatabase(project, 'write', async (db) => {
    const chosen = scenarios.map((id) => getScenario(db, id))
    const models: (Model | undefined)[] = []
    for (const scenario of chosen)
      models.push(runToResume(db, scenario) ? undefined : await modelOf(db, scenario.draft))
    const prepared = chosen.map((scenario, i) => prepare(db, scenario, models[i]))
    collectGarbage(db)
    return prepared
  })
}

/** The models are built before the project is created or written to. An empty file counts as no project. */
export async function prepareCases({
  project,
  origins,
}: {
  project: string
  origins: CaseOrigin[]
}): Promise<PreparedRun[]> {
  const exists = existsSync(project) && statSync(project).size > 0
  const built: { loaded: LoadedCase; model: Model }[] = []
  for (const origin of origins) {
    const loaded = await loadCase(origin)
    const { name } = loaded.case
    if (built.some((other) => other.loaded.case.name === name))
      throw new InputError(
        loaded.locate({
          place: 'name',
          cause: `Another of these cases is called "${name}".`,
          remedy: 'Give each its own name.',
        }),
      )
    built.push({
      loaded,
      model: await located(loaded, buildModel(loaded.case, caseInputs(loaded.case, loaded.files))),
    })
  }
  if (!exists) await createProject(project)
  return withDatabase(project, 'write', (db) =>
    built.map(({ loaded, model }) => {
      const prepared = prepare(db, getScenario(db, storeCase(db, loaded)), model)
      if (built.length === 1 && !prepared.resumes) keepModel(db, prepared.run, model)
      return prepared
    }),
  )
}
