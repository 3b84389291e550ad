// How the library and the commands get at a project: one writer at a time, and any number of readers.
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs'
import { realPath } from '../base/atomic-file.ts'
import { explainFileError } from '../base/file-errors.ts'
import { MIGRATIONS } from '../project/format.ts'
import { lockProject, tryLock } from '../project/lock.ts'
import type { Target } from '../project/shown.ts'
import { hasLog } from '../project/upkeep.ts'
import type { ChosenScenario } from '../tasks/catalogue.ts'
import type { Tell } from '../tasks/news.ts'
import type { Pool } from '../workers/pool.ts'
import type { TaskInput, TaskName, TaskOutput } from '../workers/protocol.ts'

/** SQLite's header, or undefined for any other file. Not to be read while this process has the project open. */
function header(path: string): Buffer | undefined {
  try {
    if (!statSync(path).isFile()) return undefined
    const bytes = Buffer.alloc(100)
    const descriptor = openSync(path, 'r')
    readSync(descriptor, bytes)
    closeSync(descriptor)
    return bytes.toString('latin1', 0, 16) === 'SQLite format 3\0' ? bytes : undefined
  } catch (error) {
    throw explainFileError(error, path)
  }
}

export const isProject = (path: string): boolean =>
  /\.thalweg$/i.test(path) || (existsSync(path) && header(path)?.toString('latin1', 68, 72) === 'THLW')

export interface Surroundings {
  pool: Pool
  signal?: AbortSignal
  /** Hears each task's news, and null at its end. */
  watch?(news: Parameters<Tell>[0] | null): void
  /** Told of a choice that was made for the user. */
  notice?(text: string): void
}

export class Session {
  readonly pool: Pool
  readonly signal: AbortSignal
  readonly #surroundings: Surroundings

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings
    this.pool = surroundings.pool
    this.signal = surroundings.signal ?? new AbortController().signal
  }

  /** A task that the signal ends. */
  work<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const { watch } = this.#surroundings
    return this.pool.do(name, input, { signal: this.signal, tell: watch }).finally(() => watch?.(null))
  }

  /** The project is one file again afterwards, however `change` ends. */
  async writing<T>(path: string, change: (project: string) => Promise<T>): Promise<T> {
    const project = realPath(path)
    const lock = await lockProject(project)
    try {
      const outcome = await change(project).catch(async (error: unknown) => {
        await this.pool.do('project.close', project).catch(() => {})
        throw error
      })
      await this.pool.do('project.close', project)
      return outcome
    } finally {
      lock.release()
    }
  }

  async reading<T>(path: string, read: (project: string) => Promise<T>): Promise<T> {
    const project = realPath(path)
    await this.#tidy(project)
    try {
      return await read(project)
    } finally {
      await this.#tidy(project)
    }
  }

  readingScenario<T>(
    path: string,
    { scenario, unfinished }: { scenario?: string; unfinished?: boolean },
    read: (target: Target, chosen: ChosenScenario) => Promise<T>,
  ): Promise<T> {
    return this.reading(path, async (project) => {
      const chosen = await this.work('catalogue.one', { project, name: scenario })
      if (scenario === undefined && chosen.others > 0)
        this.#surroundings.notice?.(`Taking the scenario that was run last: "${chosen.name}".`)
      return read({ project, scenario: chosen.id, unfinished }, chosen)
    })
  }

  /** Takes in the log of a program that was killed, and brings an older format up to date, if nobody else is writing. */
  async #tidy(project: string): Promise<void> {
    const version = header(project)?.readInt32BE(60)
    if (version === undefined || !(hasLog(project) || version < MIGRATIONS.length)) return
    let lock
    try {
      lock = tryLock(project)
      if (lock) await this.pool.do('project.close', project)
    } catch {
      // The reading itself says what is wrong, if anything is.
    } finally {
      lock?.release()
    }
  }
}
