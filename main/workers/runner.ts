// Shares the machine's cores among runs and their helper threads. Scenarios run side by side, but those that need the
// same new flow wait for the one that computes it. Helpers get the cores that no run can use.
import { statSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { LIMITS, type Assignment, type RunSummary } from '../../solver/index.ts'
import { Cancelled } from '../base/failures.ts'
import type { Pool } from './pool.ts'
import type { RunProgress } from '../tasks/news.ts'
import type { PreparedRun } from '../tasks/build.ts'

/** How long a cancelled run may take to store its checkpoint. After that it is left with its last one. */
const GRACE_MS = 20_000
/** A long log is drained each second. A short one waits its turn, so that a short run starts no thread for it. */
const DRAIN = { everyMs: 1000, longBytes: 32 * 1024 ** 2, shortLogTurns: 10 }

interface Entry extends PreparedRun {
  onProgress(progress: RunProgress): void
  settle(outcome: Promise<RunSummary | null> | null): void
  stop: Int32Array
  /** Ends the run's thread and its helpers together. */
  helpers: AbortController
  waitingHelpers: Assignment[]
}

function checkpointEvery(): number | undefined {
  const seconds = Number.parseFloat(process.env.THALWEG_CHECKPOINT_SECONDS ?? '')
  return seconds >= 0 ? seconds : undefined
}

export class Runner {
  readonly #pool: Pool
  readonly #project: string
  readonly #threads: number
  readonly #running = new Set<Entry>()
  #waiting: Entry[] = []
  #helpers = 0
  #drainTurns = 0
  #drainTimer?: NodeJS.Timeout
  #draining?: Promise<unknown>

  constructor(pool: Pool, project: string, threads = Math.min(availableParallelism(), LIMITS.threads)) {
    this.#pool = pool
    this.#project = project
    this.#threads = threads
  }

  /** Null where it was cancelled. Runs that are added together are scheduled together. */
  run(
    prepared: PreparedRun,
    onProgress: Entry['onProgress'],
    signal: AbortSignal,
  ): Promise<RunSummary | null> {
    if (signal.aborted) return Promise.resolve(null)
    return new Promise((settle) => {
      const stop = new Int32Array(new SharedArrayBuffer(4))
      const entry = {
        ...prepared,
        onProgress,
        settle,
        stop,
        helpers: new AbortController(),
        waitingHelpers: [],
      }
      signal.addEventListener('abort', () => this.#cancel(entry), { once: true })
      // A flow that is partly computed is not begun again by another scenario.
      if (prepared.resumes) this.#waiting.unshift(entry)
      else this.#waiting.push(entry)
      queueMicrotask(() => this.#schedule())
    })
  }

  #cancel(entry: Entry): void {
    Atomics.store(entry.stop, 0, 1)
    if (this.#running.has(entry)) setTimeout(() => entry.helpers.abort(), GRACE_MS).unref()
    else entry.settle(null)
    this.#waiting = this.#waiting.filter((other) => other !== entry)
  }

  #schedule(): void {
    for (const entry of [...this.#waiting]) {
      const key = entry.newFlow
      const mustWait = key !== null && [...this.#running].some((other) => other.newFlow === key)
      if (!mustWait && this.#running.size < this.#threads) entry.settle(this.#start(entry))
    }
    for (const entry of this.#running)
      while (entry.waitingHelpers.length > 0 && this.#running.size + this.#helpers < this.#threads)
        void this.#help(entry, entry.waitingHelpers.shift()!)
  }

  async #start(entry: Entry): Promise<RunSummary | null> {
    this.#waiting = this.#waiting.filter((other) => other !== entry)
    this.#running.add(entry)
    this.#drainTimer ??= setInterval(() => this.#drain(), DRAIN.everyMs)
    const { run, stop, helpers, newFlow, coarseFirst } = entry
    const order = {
      project: this.#project,
      run,
      stop,
      coarseFirst,
      threads: this.#threads,
      checkpointEvery: checkpointEvery(),
    }
    try {
      const summary = await this.#pool.do('run.run', order, {
        signal: helpers.signal,
        tell: (news) => {
          if (news.type === 'progress') entry.onProgress(news.progress)
          if (news.type === 'helper' && entry.waitingHelpers.push(news.assignment)) this.#schedule()
        },
      })
      if (summary) for (const other of this.#waiting) if (other.newFlow === newFlow) other.newFlow = null
      return summary
    } catch (error) {
      if (error instanceof Cancelled) return null
      throw error
    } finally {
      helpers.abort()
      this.#running.delete(entry)
      this.#schedule()
      if (this.#running.size === 0) {
        clearInterval(this.#drainTimer)
        this.#drainTimer = undefined
        await this.#draining
      }
    }
  }

  /** The run would wait for ever for a helper that has died, so it ends with it. */
  async #help(entry: Entry, assignment: Assignment): Promise<void> {
    this.#helpers++
    await this.#pool
      .do('threads.assist', assignment, { signal: entry.helpers.signal })
      .catch((error: unknown) => entry.helpers.abort(error))
    this.#helpers--
    this.#schedule()
  }

  /** A disk that fails here fails the run's own next write too, and that one is reported. */
  #drain(): void {
    const bytes = statSync(`${this.#project}-wal`, { throwIfNoEntry: false })?.size ?? 0
    if (++this.#drainTurns % DRAIN.shortLogTurns !== 0 && bytes < DRAIN.longBytes) return
    this.#draining ??= this.#pool
      .do('log.drain', this.#project)
      .catch(() => {})
      .finally(() => (this.#draining = undefined))
  }
}
