// Answers that take further runs. What those find is kept in the project, unless another program has that open.
import {
  InputError,
  loadKey,
  RunError,
  type AnswerFilter,
  type LargestLoad,
  type MeshCheck,
} from '../../solver/index.ts'
import { tryLock } from '../project/lock.ts'
import type { Target } from '../project/shown.ts'
import type { Answered } from '../tasks/answers.ts'
import { findLoads, runCheck, type JobSetting } from '../workers/answer-jobs.ts'
import type { TaskInput } from '../workers/protocol.ts'
import type { Session } from './session.ts'

type Following = Partial<Pick<JobSetting, 'onPercent' | 'threads'>>

const settingOf = ({ pool, signal }: Session, { onPercent = () => {}, threads }: Following): JobSetting => ({
  ...{ pool, signal, onPercent, threads },
})

/** Gives a warning where it could not. */
async function keep(session: Session, findings: TaskInput<'answers.keep'>): Promise<string[]> {
  const { project } = findings.target
  let lock
  try {
    lock = tryLock(project)
    if (!lock) return ['What was found is not kept, because another program has the project open.']
    await session.pool.do('answers.keep', findings).finally(() => session.pool.do('project.close', project))
    return []
  } catch (error) {
    if (error instanceof RunError || error instanceof InputError)
      return [`What was found is not kept. ${error.message}`]
    throw error
  } finally {
    lock?.release()
  }
}

const releaseOf = ({ source, substance }: LargestLoad): string => JSON.stringify([source, substance])

/** The least load of a release is confirmed by a run. One that was kept may be only an estimate. */
function needsRuns(loads: LargestLoad[]): boolean {
  const least = Math.min(...loads.map(({ factor }) => factor ?? Infinity))
  return loads.some(
    ({ outcome, factor, method }) =>
      outcome === 'needs-run' || (factor === least && method === 'superposition'),
  )
}

export async function fullAnswers(
  session: Session,
  target: Target,
  filter: AnswerFilter = {},
  following: Following = {},
): Promise<Answered> {
  const quick = await session.work('answers.all', { target, filter })
  const open = [...Map.groupBy(quick.found.loads, releaseOf).values()].filter(needsRuns)
  if (open.length === 0) return quick
  const questions = open.map(([{ source, substance }]) => ({ ...filter, source, substance }))
  const { run, loads } = await findLoads(target, questions, settingOf(session, following))
  const fresh = (old: LargestLoad): LargestLoad => loads.find((load) => loadKey(load) === loadKey(old)) ?? old
  return {
    ...quick,
    found: { ...quick.found, loads: quick.found.loads.map(fresh) },
    warnings: [...quick.warnings, ...(await keep(session, { target, run, loads }))],
  }
}

/** The answers are those that the check leaves, with their verdicts and remedies. */
export async function checkedAnswers(
  session: Session,
  target: Target,
  following: Following = {},
): Promise<Answered & { check: MeshCheck }> {
  const { run, check } = await runCheck(target, settingOf(session, following))
  const unkept = await keep(session, { target, run, check })
  const answered = await session.work('answers.all', { target, check })
  return { ...answered, check, warnings: [...answered.warnings, ...unkept] }
}
