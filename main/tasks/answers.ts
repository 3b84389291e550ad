import {
  answers,
  buildModel,
  checkMesh,
  doubleDuration,
  judgeStored,
  largestLoads,
  mergeLoads,
  rerunOn,
  type AnswerFilter,
  type Answers,
  type Case,
  type LargestLoad,
  type MeshCheck,
  type Model,
  type RunSummary,
} from '../../solver/index.ts'
import { loadKernels } from '../base/kernels.ts'
import { withDatabase } from '../project/database.ts'
import { changeScenario } from '../project/extensions.ts'
import { projectFiles } from '../project/files.ts'
import { keepFindings } from '../project/findings.ts'
import { getScenario } from '../project/scenarios.ts'
import { caseOf, showFinished, staleWarnings, type Target } from '../project/shown.ts'
import { flowOf } from '../project/stored-flow.ts'
import type { Tell } from './news.ts'

/** A load mostly takes one run without its source, and one that confirms it. */
const USUAL_RUNS = 2

function percentTeller(tell: Tell): (fraction: number) => void {
  let told = -1
  return (fraction) => {
    const percent = Math.min(99, Math.floor(100 * fraction))
    if (percent > told) tell({ type: 'percent', percent: (told = percent) })
  }
}

export interface Asked {
  target: Target
  filter?: AnswerFilter
}

export interface Answered {
  found: Answers
  summary: RunSummary
  substances: Model['substances']
  warnings: string[]
}

/** Quick: it leaves open the loads that only more runs can tell, unless those were made before. `check` is a new one. */
export function all({ target, filter, check }: Asked & { check?: MeshCheck }): Promise<Answered> {
  return withDatabase(target.project, 'read', async (db) => {
    const shown = await showFinished(db, target.scenario)
    if (check) Object.assign(shown.results, { check }, judgeStored({ ...shown.results, check }))
    const { summary, model } = shown.results
    const substances = model.substances.map((substance) => ({ ...substance, initial: new Float64Array() }))
    return {
      found: answers(shown.results, undefined, filter),
      summary,
      substances,
      warnings: staleWarnings(shown),
    }
  })
}

/** With the runs that they need. */
export function loads({ target, filter }: Asked, tell: Tell): Promise<{ run: number; loads: LargestLoad[] }> {
  return withDatabase(target.project, 'read', async (db) => {
    const shown = await showFinished(db, target.scenario)
    const progress = percentTeller(tell)
    let runs = -1
    const rerun = rerunOn(flowOf(db, shown), loadKernels(), ({ fraction }) =>
      progress((runs + fraction) / USUAL_RUNS),
    )
    return {
      run: shown.run.id,
      loads: largestLoads(shown.results, (model) => (runs++, rerun(model)), filter),
    }
  })
}

export function check(
  { target, threads }: { target: Target; threads: number },
  tell: Tell,
): Promise<{ run: number; check: MeshCheck }> {
  return withDatabase(target.project, 'read', async (db) => {
    const { caseInputs } = await import('../formats/case-inputs.ts')
    const shown = await showFinished(db, target.scenario)
    const found = await checkMesh({
      input: { ...caseOf(db, shown), observations: undefined, mixingZones: undefined },
      results: shown.results,
      flow: flowOf(db, shown),
      build: (input: Case) => buildModel(input, caseInputs(input, projectFiles(db))),
      host: {
        kernels: loadKernels(),
        threads,
        startHelper: (assignment) => tell({ type: 'helper', assignment }),
      },
      progress: percentTeller(tell),
    })
    return { run: shown.run.id, check: found }
  })
}

export function keep(input: {
  target: Target
  run: number
  check?: MeshCheck
  loads?: LargestLoad[]
}): Promise<void> {
  const { target, run, check, loads } = input
  return withDatabase(target.project, 'write', async (db) => {
    const knownLoads = loads && mergeLoads((await showFinished(db, target.scenario)).results, loads)
    keepFindings(db, run, { check, knownLoads })
  })
}

export function prolong({ project, scenario }: Target): Promise<void> {
  return withDatabase(project, 'write', (db) => {
    const { draft } = getScenario(db, scenario)
    doubleDuration(draft)
    changeScenario(db, scenario, draft)
  })
}
