// The API's calls for studies. One study runs at a time.
import type { StudyCalls, StudyProgress } from '../../preload/study-api.ts'
import { InputError } from '../../solver/index.ts'
import { Cancelled } from '../base/failures.ts'
import { extend, standAlone } from '../project/extensions.ts'
import { otherThan } from '../project/guard.ts'
import { getScenario } from '../project/scenarios.ts'
import { conductStudy } from '../workers/studies/conduct.ts'
import { onSlurm } from '../workers/studies/on-slurm.ts'
import { onThreads } from '../workers/studies/on-threads.ts'
import { checkSlurm, hasSlurm } from '../workers/studies/slurm-commands.ts'
import type { Handlers } from './handlers.ts'
import type { OpenProject } from './open-project.ts'
import type { Workspace } from './workspace.ts'

/** Among the window's own runs, so that it shows them, and never runs one scenario twice at once. */
async function runScenario({ runs }: OpenProject, scenario: number, signal: AbortSignal): Promise<void> {
  const cancel = (): void => void runs.cancel([scenario])
  if (signal.aborted) throw new Cancelled()
  signal.addEventListener('abort', cancel)
  await runs.run([scenario]).finally(() => signal.removeEventListener('abort', cancel))
}

export function studyCalls(space: Workspace): Handlers<StudyCalls> {
  let going: StudyProgress | null = null
  const progress = (now: StudyProgress | null): void => space.tell({ type: 'study', progress: (going = now) })
  function idleProject(): OpenProject {
    if (!going) return space.edited()
    throw new InputError({
      cause: `The study “${going.study}” is running.`,
      remedy: 'Wait for it, or cancel it.',
    })
  }
  return {
    extendScenario(scenario, base) {
      const { db } = space.edited()
      if (base === null) standAlone(db, scenario)
      else extend(db, scenario, getScenario(db, base).draft)
      space.announce()
    },
    runStudy(scenario, study, slurm) {
      if (slurm) checkSlurm(slurm)
      const project = idleProject()
      const { pool, path } = project
      const execute = slurm
        ? onSlurm(pool, { options: slurm })
        : onThreads(pool, { runScenario: (...args) => runScenario(project, ...args) })
      const notice = (text: string): void => space.tell({ type: 'study-notice', text })
      progress({ study: study.name, done: 0, total: null, secondsLeft: null, detail: 'preparing' })
      return project.studying.track(async (signal) => {
        try {
          if (slurm) await project.runs.cancel()
          const begun = await pool.do('study.begin', { project: path, scenario, study }, { signal })
          space.announce()
          await conductStudy(begun, { pool, execute, signal, progress, notice })
        } finally {
          if (space.current === project) space.announce()
          progress(null)
        }
      })
    },
    studyStatus: () => ({ progress: going, hasSlurm: hasSlurm() }),
    studyOutcome: (id) => space.project.reading.do('study.shown', { project: space.project.path, id }),
    exportStudy(id, path, chances) {
      const { jobs, path: project } = space.project
      return jobs.do('study.exportFile', { project, id, path: otherThan(project, path), chances })
    },
    async deleteStudy(id) {
      const { jobs, runs, path } = idleProject()
      await runs.cancel()
      await jobs.do('study.remove', { project: path, id })
      space.announce()
    },
  }
}
