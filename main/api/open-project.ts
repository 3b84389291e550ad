// The project that the window has open: its lock, its connection and its workers.
import { rmSync } from 'node:fs'
import type { ProjectInfo, Work } from '../../preload/api.ts'
import { RunError } from '../../solver/index.ts'
import { READ_ONLY } from '../base/file-errors.ts'
import { Pool } from '../workers/pool.ts'
import { Database, LOG_ENDINGS } from '../project/database.ts'
import { listFiles } from '../project/files.ts'
import { identity, lockProject, type Lock } from '../project/lock.ts'
import { describeScenarios } from '../project/run-list.ts'
import { readView } from '../project/scenarios.ts'
import type { Target } from '../project/shown.ts'
import { listStudies } from '../project/study-list.ts'
import { drainLog } from '../project/upkeep.ts'
import { Jobs } from './jobs.ts'
import { isUntitled } from './recent.ts'
import { Runs, type RunListener } from './runs.ts'

const DRAIN_AFTER_MS = 1500

const isReadOnly = (error: unknown): boolean =>
  error instanceof RunError && error.problem.cause === READ_ONLY.cause

export class OpenProject {
  readonly path: string
  readonly db: Database
  readonly pool = new Pool()
  /** What the user has asked for and waits on. */
  readonly jobs = new Jobs(this.pool)
  readonly building = new Jobs(this.pool)
  /** What the window reads by itself in order to draw. It would stay blank if a Cancel ended these. */
  readonly reading = new Jobs(this.pool)
  readonly studying = new Jobs(this.pool)
  readonly runs: Runs
  /** Made in this window and not yet worked on, so there is nothing to keep. */
  pristine = false
  readonly #lock: Lock | undefined
  readonly #identity: bigint | undefined
  #drainTimer?: NodeJS.Timeout

  private constructor(path: string, lock: Lock | undefined, listener: RunListener) {
    this.path = path
    this.#lock = lock
    this.db = new Database(path, lock ? 'write' : 'read')
    this.#identity = identity(path)
    this.runs = new Runs(this.pool, path, listener)
  }

  /** `fill` makes the file, once no other program can have it. A project that cannot be written opens read-only. */
  static async open(path: string, listener: RunListener, fill?: () => Promise<void>): Promise<OpenProject> {
    const lock = await lockProject(path).catch((error: unknown) => {
      if (fill || !isReadOnly(error)) throw error
      return undefined
    })
    let project: OpenProject | undefined
    try {
      await fill?.()
      project = new OpenProject(path, lock, listener)
      project.info()
      if (lock) project.db.startLog()
      project.db.setting('synchronous = FULL')
      // Draining the log can take seconds, which is for the workers to spend.
      project.db.setting('wal_autocheckpoint = 16384')
      return project
    } catch (error) {
      project?.db.close()
      lock?.release()
      throw error
    }
  }

  info(): ProjectInfo {
    return {
      path: this.path,
      untitled: isUntitled(this.path),
      readOnly: !this.#lock,
      scenarios: describeScenarios(this.db, (id) => this.runs.has(id)),
      running: this.runs.scenarios,
      studies: listStudies(this.db).map(({ id, scenario, study }) => ({ id, scenario, study })),
      files: listFiles(this.db).map(({ name, size }) => ({ name, bytes: size })),
      view: readView(this.db),
    }
  }

  /** Its file has been moved, renamed or deleted, and another may have taken its place. */
  get isMoved(): boolean {
    return identity(this.path) !== this.#identity
  }

  target(scenario: number): Target {
    return { project: this.path, scenario, unfinished: this.runs.has(scenario) }
  }

  /** Soon after a change the log is drained, so that a copy of the file alone, made while it is open, has the change too. */
  beforeChange(): void {
    if (!this.#lock)
      throw new RunError({
        file: this.path,
        cause: READ_ONLY.cause,
        remedy: 'Use Save As to work on a copy.',
      })
    if (this.isMoved)
      throw new RunError({
        file: this.path,
        cause: 'The project has been moved, renamed or deleted while it was open.',
        remedy: 'Use Save As to go on in a copy, or move it back.',
      })
    clearTimeout(this.#drainTimer)
    this.#drainTimer = setTimeout(() => this.pool.do('log.drain', this.path).catch(() => {}), DRAIN_AFTER_MS)
  }

  async cancel(only?: Work): Promise<void> {
    const groups = only ? [this[only]] : [this.studying, this.runs, this.jobs, this.building, this.reading]
    await Promise.all(groups.map((group) => group.cancel()))
  }

  async jobsFinished(): Promise<void> {
    await Promise.all([this.jobs, this.building, this.reading].map((group) => group.finished()))
  }

  /** Runs store a checkpoint first. With `discard`, the file is deleted. */
  async close(discard: boolean): Promise<void> {
    const closer = new Pool()
    clearTimeout(this.#drainTimer)
    try {
      await this.cancel()
      await this.pool.close()
      // Closing the last connection would drain the log on this thread.
      if (this.#lock && !discard) await closer.do('log.drain', this.path).catch(() => {})
      // Only this connection can still reach a file that was moved.
      const moved = this.#lock && this.isMoved
      if (moved) drainLog(this.db)
      this.db.close()
      if (discard) for (const ending of ['', ...LOG_ENDINGS]) rmSync(this.path + ending, { force: true })
      else if (this.#lock && !moved) await closer.do('project.close', this.path)
    } finally {
      await closer.close()
      this.#lock?.release()
    }
  }
}
