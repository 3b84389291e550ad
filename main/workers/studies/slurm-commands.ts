// Slurm's own commands: sbatch, squeue and scancel.
import { execFile } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { basename, delimiter, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { InputError, RunError } from '../../../solver/index.ts'
import { COMMAND_FILE } from '../../base/paths.ts'

const ENDED =
  /^(COMPLETED|CANCELLED|FAILED|TIMEOUT|NODE_FAIL|OUT_OF_MEMORY|BOOT_FAIL|DEADLINE|PREEMPTED|REVOKED)/

export const hasSlurm = (): boolean =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => folder && existsSync(join(folder, 'sbatch')))

export function checkSlurm(options: string[]): void {
  if (!hasSlurm())
    throw new InputError({
      cause: 'Slurm’s sbatch is not on this machine’s PATH.',
      remedy: 'Run the study on a login node of the cluster, or without Slurm.',
    })
  const own = options.find((option) => /^(-a|--array|--wrap)/.test(option))
  if (own)
    throw new InputError({
      cause: `Thalweg makes the job arrays, so sbatch cannot be given ${own}.`,
      remedy: 'Leave it out.',
    })
}

async function slurm(command: string, args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { maxBuffer: 64 * 1024 ** 2 })).stdout
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string }
    throw new RunError({
      cause: `Slurm’s ${command} failed: ${(stderr || message).trim().replace(/\.?$/, '.')}`,
      remedy:
        'Check the options for sbatch and that the cluster is up. Then run the study again: it goes on from here.',
    })
  }
}

const forShell = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`

/** Submits an array with a task for each entry of the file at `orders`, and gives the job's id. */
export async function submitArray(
  orders: string,
  count: number,
  after: string | undefined,
  options: string[],
): Promise<string> {
  const script = orders.replace(/\.json$/, '.sh')
  const command = [process.execPath, COMMAND_FILE, 'study-task', orders].map(forShell).join(' ')
  writeFileSync(script, `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec ${command} "$SLURM_ARRAY_TASK_ID"\n`)
  const output = await slurm('sbatch', [
    ...['--parsable', `--array=0-${count - 1}`, `--job-name=thalweg-${basename(orders, '.json')}`],
    ...[`--chdir=${dirname(orders)}`, '--output=%A_%a.log'],
    // A task whose flow did not come computes it, so it need not wait for success.
    ...(after ? [`--dependency=afterany:${after}`] : []),
    ...options,
    script,
  ])
  const id = /^\d+/m.exec(output)?.[0]
  if (id) return id
  throw new RunError({ cause: 'Slurm’s sbatch gave no job.', remedy: 'Check the options for sbatch.' })
}

export interface TaskState {
  /** As in 1234_7. */
  task: string
  state: string
  ended: boolean
}

/** Slurm forgets a task some minutes after it has ended. */
export async function taskStates(jobs: string[]): Promise<TaskState[]> {
  const output = await slurm('squeue', [
    '--noheader',
    '--array',
    '--states=all',
    '--format=%i %T',
    `--jobs=${jobs.join(',')}`,
  ]).catch((error: Error) => (/Invalid job id/i.test(error.message) ? '' : Promise.reject(error)))
  return Array.from(output.matchAll(/^(\S+) (\S+)$/gm), ([, task, state]) => ({
    task,
    state,
    ended: ENDED.test(state),
  }))
}

export const cancelJobs = (jobs: string[]): Promise<unknown> => slurm('scancel', jobs)
