// A study as Slurm job arrays: one that computes the flows, and one for all that rides on them. What has been done
// is told by the files in a folder beside the project, so the command may leave and be run again.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { counted } from '../../../solver/index.ts'
import { writeWhole } from '../../base/atomic-file.ts'
import { Cancelled } from '../../base/failures.ts'
import { digestOfJson } from '../../project/scenarios.ts'
import type { BegunStudy } from '../../tasks/study.ts'
import type { Pool } from '../pool.ts'
import { prepareEach, type Batch, type Executor } from './executor.ts'
import { cancelJobs, submitArray, taskStates, type TaskState } from './slurm-commands.ts'
import { filesOf, type ArrayOrders, type TaskOrder } from './slurm-task.ts'

export interface SlurmOptions {
  /** For sbatch. */
  options: string[]
  /** Merges what has ended, submits what is missing, and rejects with `Detached` if any task is still to end. */
  detach?: boolean
}

export class Detached extends Error {
  readonly jobs: string[]

  constructor(jobs: string[]) {
    super('The study goes on in Slurm.')
    this.jobs = jobs
  }
}

/** Trials are short, and are grouped so that starting tasks costs less than doing them. */
const TRIAL_TASKS = { most: 100, fewestSamples: 5 }
/** Work that failed with a message of its own is likely to again. */
const ATTEMPTS = { lost: 3, failed: 2 }
const POLL_MS = { first: 300, longest: 15_000 }
/** A busy controller may miss some queries. */
const MOST_MISSED_POLLS = 10
/** A network file system may show a file this long after its task has ended. */
const FILE_DELAY_MS = 1500

interface Ledger {
  /** The arrays that were submitted last, with the work of each task. */
  jobs: { id: string; tasks: string[][] }[]
  attempts: Record<string, number>
  arrays: number
}

class SlurmBatch {
  readonly #pool: Pool
  readonly #study: BegunStudy
  readonly #batch: Batch
  readonly #signal: AbortSignal
  readonly #folder: string
  readonly #ledger: Ledger
  readonly #runs = new Set<NonNullable<TaskOrder['run']>>()
  readonly #trials: Set<NonNullable<TaskOrder['trials']>[0]>
  #states: TaskState[] = []

  constructor(pool: Pool, study: BegunStudy, batch: Batch, signal: AbortSignal) {
    ;[this.#pool, this.#study, this.#batch, this.#signal] = [pool, study, batch, signal]
    this.#folder = join(`${study.project}-slurm`, digestOfJson([study.inputs, study.study.name]).slice(0, 12))
    mkdirSync(this.#folder, { recursive: true })
    const held = existsSync(this.#at('jobs.json')) && readFileSync(this.#at('jobs.json'), 'utf8')
    this.#ledger = held ? JSON.parse(held) : { jobs: [], attempts: {}, arrays: 0 }
    this.#trials = new Set(
      batch.trials.map((trial) => ({
        ...trial,
        file: `trial-${trial.index + 1}-${digestOfJson(trial.values).slice(0, 8)}`,
      })),
    )
  }

  #at = (name: string): string => join(this.#folder, name)
  #save = (): Promise<void> =>
    writeWhole(this.#at('jobs.json'), (path) => writeFileSync(path, JSON.stringify(this.#ledger)))

  get #jobs(): string[] {
    return this.#ledger.jobs.map(({ id }) => id)
  }

  async perform({ options, detach }: SlurmOptions): Promise<void> {
    for (const run of await prepareEach(this.#pool, this.#study.project, this.#batch, this.#signal))
      this.#runs.add({ ...run, file: `run-${digestOfJson(run.name).slice(0, 12)}` })
    try {
      for (;;) {
        await this.#wait(detach)
        await this.#reportMissing()
        if (this.#runs.size + this.#trials.size === 0) return this.#tidy()
        await this.#submit(options)
        if (detach) throw new Detached(this.#jobs)
      }
    } catch (error) {
      if (!this.#signal.aborted) throw error
      if (this.#jobs.length > 0) await cancelJobs(this.#jobs)
      Object.assign(this.#ledger, { jobs: [], attempts: {} })
      await this.#save()
      throw new Cancelled()
    }
  }

  async #merge(): Promise<void> {
    const { project, id } = this.#study
    const there = new Set(readdirSync(this.#folder))
    // A run may come before the one whose flow it rests on.
    for (let pass = 0; pass < 2; pass++)
      for (const run of this.#runs) {
        const order = { project, run: run.run, path: this.#at(`${run.file}.out`) }
        if (!there.has(`${run.file}.out`) || !(await this.#pool.do('transfer.mergeRun', order))) continue
        this.#runs.delete(run)
        await this.#batch.scenarioEnded(run.scenario)
      }
    for (const trial of this.#trials) {
      if (!there.has(`${trial.file}.out`)) continue
      const order = { project, study: id, index: trial.index, path: this.#at(`${trial.file}.out`) }
      this.#batch.trialEnded(trial.index, await this.#pool.do('transfer.mergeTrial', order))
      this.#trials.delete(trial)
    }
  }

  async #wait(detach = false): Promise<void> {
    for (
      let [pause, missed] = [POLL_MS.first, 0];
      this.#jobs.length > 0;
      pause = Math.min(1.1 * pause, POLL_MS.longest)
    ) {
      try {
        this.#states = await taskStates(this.#jobs)
        missed = 0
      } catch (error) {
        if (detach || ++missed > MOST_MISSED_POLLS) throw error
      }
      await this.#merge()
      const going = this.#states.filter(({ ended }) => !ended)
      if (this.#runs.size + this.#trials.size === 0) return
      if (going.length === 0 && missed === 0) {
        await sleep(FILE_DELAY_MS, undefined, { signal: this.#signal })
        break
      }
      if (detach) throw new Detached(this.#jobs)
      const running = going.filter(({ state }) => state === 'RUNNING').length
      this.#batch.doing(`Slurm: ${running} running, ${going.length - running} waiting`)
      await sleep(pause, undefined, { signal: this.#signal })
    }
    await this.#merge()
  }

  /** Tells of each task that ended without its files, and gives up on work that has had its attempts. */
  async #reportMissing(): Promise<void> {
    const { attempts, jobs } = this.#ledger
    for (const { id, tasks } of jobs)
      for (const [index, files] of tasks.entries()) {
        const runs = [...this.#runs].filter(({ file }) => files.includes(file))
        const trials = [...this.#trials].filter(({ file }) => files.includes(file))
        const [first] = [...runs, ...trials]
        if (!first) continue
        const [task, errorFile] = [`${id}_${index}`, this.#at(`${first.file}.error`)]
        const error = existsSync(errorFile) ? readFileSync(errorFile, 'utf8') : undefined
        const state = this.#states.find((each) => each.task === task)?.state.toLowerCase() ?? 'gone'
        const what =
          runs.length > 0 ? `"${runs[0].name}"` : `run ${trials.map((trial) => trial.index + 1).join(', ')}`
        const isLast = attempts[first.file] >= (error ? ATTEMPTS.failed : ATTEMPTS.lost)
        const failure = error ?? `Its Slurm task ended as ${state}. See ${this.#at(`${task}.log`)}.`
        this.#batch.notice(
          `Slurm task ${task} (${what}) did not finish. ${failure}${isLast ? '' : ' It is submitted again.'}`,
        )
        for (const { file } of [...runs, ...trials]) rmSync(this.#at(`${file}.error`), { force: true })
        if (!isLast) continue
        for (const run of runs)
          if (this.#runs.delete(run)) await this.#batch.scenarioEnded(run.scenario, failure)
        for (const trial of trials)
          if (this.#trials.delete(trial)) await this.#batch.trialLost(trial, failure)
      }
    this.#ledger.jobs = []
  }

  /** The tasks that compute flows, and the rest. */
  async #plan(): Promise<TaskOrder[][]> {
    const { project, base, baseScenario, study } = this.#study
    const lenders = new Map<string, string>()
    const flowFor = async (whose: {
      run?: number
      scenario?: number
    }): Promise<{ key: string | null; flow: TaskOrder['flow'] }> => {
      const { key, stored } = await this.#pool.do('transfer.flowOf', { project, ...whose })
      if (key && stored && !lenders.has(key)) {
        lenders.set(key, `flow-${key.slice(0, 12)}.in`)
        if (!existsSync(this.#at(lenders.get(key)!)))
          await this.#pool.do('transfer.packFlow', { project, key, path: this.#at(lenders.get(key)!) })
      }
      return { key, flow: key && lenders.has(key) ? { key, file: lenders.get(key)! } : undefined }
    }
    const [flows, riders]: TaskOrder[][] = [[], []]
    for (const run of this.#runs) {
      const [input, { key, flow }] = [`${run.file}.in`, await flowFor({ run: run.run })]
      await this.#pool.do('transfer.packRun', { project, run: run.run, path: this.#at(input) })
      if (key && !flow) lenders.set(key, `${run.file}.out`)
      ;(flow ? riders : flows).push({ input, flow, run })
    }
    if (this.#trials.size === 0) return [flows, riders]
    const [baseRun] = this.#runs
    const { flow } = await flowFor(baseRun ? { run: baseRun.run } : { scenario: baseScenario })
    if (!existsSync(this.#at('files.in')))
      await this.#pool.do('transfer.packFiles', { project, base, path: this.#at('files.in') })
    const trials = [...this.#trials]
    const size = Math.max(
      Math.ceil(trials.length / TRIAL_TASKS.most),
      study.sample ? TRIAL_TASKS.fewestSamples : 1,
    )
    for (let first = 0; first < trials.length; first += size)
      riders.push({ input: 'files.in', flow, trials: trials.slice(first, first + size) })
    return [flows, riders]
  }

  async #submit(options: string[]): Promise<void> {
    const [{ base, study }, ledger] = [this.#study, this.#ledger]
    this.#batch.doing('writing the tasks’ files')
    const [flows, riders] = await this.#plan()
    for (const [kind, tasks] of Object.entries({ flows, runs: riders })) {
      this.#signal.throwIfAborted()
      if (tasks.length === 0) continue
      const orders = this.#at(`${kind}-${++ledger.arrays}.json`)
      writeFileSync(orders, JSON.stringify({ base, study, tasks } satisfies ArrayOrders))
      const id = await submitArray(orders, tasks.length, this.#jobs[0], options)
      ledger.jobs.push({ id, tasks: tasks.map(filesOf) })
      for (const file of tasks.flatMap(filesOf)) ledger.attempts[file] = (ledger.attempts[file] ?? 0) + 1
      await this.#save()
      this.#batch.notice(
        `Submitted Slurm job ${id}, with ${counted(tasks.length, 'task')}${kind === 'flows' ? ' for the flows' : ''}.`,
      )
    }
  }

  /** Logs stay where a task had to be run again. */
  #tidy(): void {
    const keepsLogs = Object.values(this.#ledger.attempts).some((count) => count > 1)
    for (const name of readdirSync(this.#folder))
      if (!(keepsLogs && name.endsWith('.log'))) rmSync(this.#at(name), { force: true })
    for (const folder of [this.#folder, join(this.#folder, '..')])
      if (readdirSync(folder).length === 0) rmdirSync(folder)
  }
}

export const onSlurm =
  (pool: Pool, options: SlurmOptions): Executor =>
  (study, batch, signal) =>
    new SlurmBatch(pool, study, batch, signal).perform(options)
