// One task of a job array. It copies what it needs to the node's own disk, works there, and writes its own files back.
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { pack } from '../../../preload/packing.ts'
import type { Draft, Study } from '../../../solver/index.ts'
import { writeWhole } from '../../base/atomic-file.ts'
import { Cancelled } from '../../base/failures.ts'
import { TASK_RUN } from '../../project/transfer.ts'
import type { PreparedRun } from '../../tasks/build.ts'
import type { Trial } from '../../tasks/trial.ts'
import type { Pool } from '../pool.ts'
import { Runner } from '../runner.ts'

/** Files are named within the study's folder. Each piece of work writes NAME.out, or NAME.error. */
export interface TaskOrder {
  /** A project with the run to finish, or with the files that the trials read. */
  input: string
  /** A project that has the flow, unless the task that was to compute it has failed. */
  flow?: { file: string; key: string }
  run?: PreparedRun & { file: string }
  trials?: (Trial & { file: string })[]
}

export interface ArrayOrders {
  base: Draft
  study: Study
  tasks: TaskOrder[]
}

export const filesOf = ({ run, trials = [] }: TaskOrder): string[] =>
  (run ? [run] : trials).map(({ file }) => file)

export async function performTask(
  pool: Pool,
  orders: string,
  index: number,
  signal: AbortSignal,
): Promise<void> {
  const { base, study, tasks } = JSON.parse(readFileSync(orders, 'utf8')) as ArrayOrders
  const { input, flow, run, trials = [] } = tasks[index]
  const shared = (name: string): string => join(dirname(orders), name)
  const scratch = mkdtempSync(join(tmpdir(), 'thalweg-task-'))
  const [project, lender] = [join(scratch, 'task.thalweg'), join(scratch, 'flow.thalweg')]
  const threads = Number(process.env.SLURM_CPUS_PER_TASK) || 1
  try {
    copyFileSync(shared(input), project)
    let borrowed: number | undefined
    if (flow && existsSync(shared(flow.file))) {
      copyFileSync(shared(flow.file), lender)
      borrowed = await pool.do('transfer.borrowFlow', { project, from: lender, key: flow.key }, { signal })
    }
    if (run) {
      if (!(await new Runner(pool, project, threads).run({ ...run, run: TASK_RUN }, () => {}, signal)))
        throw new Cancelled()
      await pool.do('transfer.seal', { project, borrowed })
      await writeWhole(shared(`${run.file}.out`), (temporary) => copyFileSync(project, temporary))
    }
    const waiting = trials.values()
    async function takeTrials(): Promise<void> {
      for (const { file, ...trial } of waiting) {
        const member = await pool.do('trial.run', { project, base, study, ...trial }, { signal })
        await writeWhole(shared(`${file}.out`), (temporary) => writeFileSync(temporary, pack(member)))
      }
    }
    await Promise.all(Array.from({ length: threads }, takeTrials))
  } catch (error) {
    if (!(error instanceof Cancelled))
      for (const file of filesOf(tasks[index]))
        writeFileSync(shared(`${file}.error`), (error as Error).message)
    throw error
  } finally {
    await pool.close()
    rmSync(scratch, { recursive: true, force: true })
  }
}
