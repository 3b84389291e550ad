// One run of a sample or a calibration: it is built, run on the stored flow if one fits, and reduced to its answers.
import {
  caseOfRun,
  describeProblem,
  failedMember,
  InputError,
  kindOfStudy,
  memberOf,
  nameOfRun,
  RunError,
  runWithoutStoring,
  zonesToMeasure,
  type Draft,
  type Member,
  type Study,
  type StudyValues,
} from '../../solver/index.ts'
import { loadKernels } from '../base/kernels.ts'
import { withDatabase, type Database } from '../project/database.ts'
import { modelOf } from '../project/drafts.ts'
import { finishedFlow } from '../project/run-list.ts'
import { flowStore } from '../project/run-store.ts'
import { flowKey } from '../project/runs.ts'
import { putMember } from '../project/studies.ts'

export interface Trial {
  index: number
  values: StudyValues
}

export interface TrialOrder extends Trial {
  project: string
  base: Draft
  study: Study
  /** The study in `project` that keeps the member, if any. */
  keepIn?: number
}

async function attempt(db: Database, { base, study, values, index }: TrialOrder): Promise<Member> {
  const name = nameOfRun(base, study, values, index)
  try {
    const model = await modelOf(db, {
      ...caseOfRun(base, study, values, name),
      mixingZones: zonesToMeasure(base, study),
    })
    const flow = finishedFlow(db, flowKey(model))
    const stored = flow === undefined ? undefined : flowStore(db, flow, model.bed.length)
    return memberOf(runWithoutStoring(model, loadKernels(), stored), kindOfStudy(study), values)
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunError) || error.problem.file === db.path)
      throw error
    const { file, ...problem } = error.problem
    return failedMember(name, values, describeProblem(file?.includes(name) ? problem : error.problem))
  }
}

export function run(order: TrialOrder): Promise<Member> {
  return withDatabase(order.project, 'write', async (db) => {
    const member = await attempt(db, order)
    if (order.keepIn !== undefined) putMember(db, order.keepIn, order.index, member)
    return member
  })
}
