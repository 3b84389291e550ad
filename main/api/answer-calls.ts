// The calls whose answers take further runs. They tell how far they are, and keep what they find.
import type { LargestLoad, LoadQuestion, MeshCheck } from '../../solver/index.ts'
import { InputError } from '../../solver/index.ts'
import { findLoads, runCheck, type JobSetting } from '../workers/answer-jobs.ts'
import type { Workspace } from './workspace.ts'

function asJob<T>(space: Workspace, work: (setting: JobSetting) => Promise<T>): Promise<T> {
  const { pool, jobs } = space.project
  return jobs.track((signal) =>
    work({ pool, signal, onPercent: (percent) => space.tell({ type: 'percent', percent }) }),
  )
}

export async function largestLoad(
  space: Workspace,
  scenario: number,
  question: LoadQuestion,
): Promise<LargestLoad> {
  const { project } = space
  const target = project.target(scenario)
  const { run, loads } = await asJob(space, (setting) => findLoads(target, [question], setting))
  if (loads.length === 0)
    throw new InputError({
      cause: `No source "${question.source}" releases a substance "${question.substance}" that has a threshold.`,
      remedy: 'Give the source a load and the substance a threshold, and run again.',
    })
  if (!project.info().readOnly) await space.edited().jobs.do('answers.keep', { target, run, loads })
  return loads[0]
}

export async function checkMesh(space: Workspace, scenario: number): Promise<MeshCheck> {
  const project = space.edited()
  const target = project.target(scenario)
  const { run, check } = await asJob(space, (setting) => runCheck(target, setting))
  await project.jobs.do('answers.keep', { target, run, check })
  space.announce()
  return check
}
