// Takes a study from where it stands to its end. Each run is kept as it ends, so a study that is stopped goes on later.
import type { StudyProgress } from '../../../preload/study-api.ts'
import {
  calibrate,
  failedMember,
  nameOfRun,
  plannedValues,
  runCount,
  type Member,
  type StudyOutcome,
} from '../../../solver/index.ts'
import type { BegunStudy } from '../../tasks/study.ts'
import type { Trial } from '../../tasks/trial.ts'
import type { Pool } from '../pool.ts'
import type { Executor } from './executor.ts'

export interface Conducting {
  pool: Pool
  execute: Executor
  signal: AbortSignal
  progress(progress: StudyProgress): void
  notice(text: string): void
}

export async function conductStudy(
  begun: BegunStudy,
  { pool, execute, signal, progress, notice }: Conducting,
): Promise<StudyOutcome> {
  const { project, id, study, base, scenarios, kept } = begun
  const total = runCount(study)
  const done = new Set(kept)
  let [detail, began] = ['', performance.now()]

  function tell(now = detail): void {
    const gained = done.size - kept.length
    const secondsLeft =
      total && gained > 0 ? (((performance.now() - began) / 1000) * (total - done.size)) / gained : null
    progress({ study: study.name, done: done.size, total, secondsLeft, detail: (detail = now) })
  }

  /** One at a time, so that the runs keep the cores. */
  let keeping: Promise<unknown> = Promise.resolve()
  async function scenarioEnded(scenario: number, failure?: string): Promise<void> {
    if (!study.vary) {
      if (failure) notice(`"${base.name}" itself failed: ${failure}`)
      began = performance.now()
      return
    }
    const index = scenarios.findIndex((each) => each.id === scenario)
    const turn = keeping.then(() => pool.do('study.keepVariation', { project, id, index, failure }))
    keeping = turn.catch(() => {})
    if (await turn) done.add(index)
    tell()
  }

  let due = scenarios.filter((each) => each.due).map((each) => each.id)
  async function perform(trials: Trial[], ended?: (index: number, member: Member) => void): Promise<void> {
    function trialEnded(index: number, member: Member): void {
      ended?.(index, member)
      done.add(index)
      tell()
    }
    async function trialLost({ index, values }: Trial, failure: string): Promise<void> {
      const member = failedMember(nameOfRun(base, study, values, index), values, failure)
      await pool.do('study.keep', { project, id, index, member })
      trialEnded(index, member)
    }
    if (due.length + trials.length === 0) return
    await execute(
      begun,
      { scenarios: due, trials, scenarioEnded, trialEnded, trialLost, doing: tell, notice },
      signal,
    )
    due = []
  }

  tell()
  if (study.vary) {
    // Their verdicts are read again, since a mesh check may have changed them.
    for (const each of scenarios) if (!each.due) await scenarioEnded(each.id)
    await perform([])
  } else if (study.sample)
    await perform(
      plannedValues(study)
        .map((values, index) => ({ index, values }))
        .filter(({ index }) => !done.has(index)),
    )
  else {
    let runs = 0
    const fit = await calibrate(base, study, async (wanted) => {
      const trials = wanted.map((values) => ({ index: runs++, values }))
      const stored = await pool.do(
        'study.members',
        { project, id, indices: trials.map(({ index }) => index) },
        { signal },
      )
      const members = new Map<number, Member>()
      trials.forEach(({ index, values }, i) => {
        if (stored[i]?.summary && JSON.stringify(stored[i].values) === JSON.stringify(values))
          members.set(index, stored[i])
      })
      for (const index of members.keys()) done.add(index)
      await perform(
        trials.filter(({ index }) => !members.has(index)),
        (index, member) => members.set(index, member),
      )
      return trials.map(({ index }) => members.get(index)!)
    })
    await pool.do('study.keepCalibration', { project, id, fit, runs })
  }
  return pool.do('study.finish', { project, id })
}
