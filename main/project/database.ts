// One thread's connection to a project. Each thread has its own, and the write-ahead log lets them work together.
import { rmSync, statSync, writeFileSync } from 'node:fs'
import Sqlite from 'better-sqlite3'
import { InputError } from '../../solver/index.ts'
import { writeWhole } from '../base/atomic-file.ts'
import { damaged, explainFileError } from '../base/file-errors.ts'
import { checkFormat, emptyProject, migrate, MIGRATIONS, standInForNewerTables } from './format.ts'

/** Only the holder of the project's lock may ask to write. */
export type Access = 'read' | 'write'

/** How long to wait for another program. Our own threads may need longer, to write a very large piece. */
const STRANGER_WAIT_MS = 3000
const OWN_WAIT_MS = 60_000

export class Database {
  readonly path: string
  readonly sqlite: Sqlite.Database
  readonly #statements = new Map<string, Sqlite.Statement>()

  constructor(path: string, access: Access) {
    this.path = path
    this.sqlite = this.explained(() => {
      if (!statSync(path).isFile())
        throw new InputError({ file: path, cause: 'This is not a file.', remedy: 'Choose a .thalweg file.' })
      return new Sqlite(path, { readonly: access === 'read', fileMustExist: true, timeout: STRANGER_WAIT_MS })
    })
    try {
      this.explained(() => this.#admit(access))
    } catch (error) {
      this.sqlite.close()
      throw error
    }
  }

  #admit(access: Access): void {
    this.sqlite.exec('PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA cache_size = -4000')
    // Without these, macOS leaves what it calls written in the drive's cache.
    this.sqlite.exec('PRAGMA fullfsync = ON; PRAGMA checkpoint_fullfsync = ON')
    const version = checkFormat(this.sqlite, this.path)
    this.#checkLength()
    if (version === MIGRATIONS.length) return
    if (access === 'write') migrate(this.sqlite)
    else standInForNewerTables(this.sqlite)
  }

  /** SQLite notices lost pages, but fills a part of one with zeros. A full disk leaves such a part, whole in the log. */
  #checkLength(): void {
    if (statSync(this.path).size % this.setting('page_size') === 0) return
    if (!statSync(`${this.path}-wal`, { throwIfNoEntry: false })?.size)
      throw damaged(this.path, 'its end is missing, as after a copy or a download that was cut short')
  }

  explained<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      throw explainFileError(error, this.path)
    }
  }

  #prepared(sql: string): Sqlite.Statement {
    let statement = this.#statements.get(sql)
    if (!statement) this.#statements.set(sql, (statement = this.sqlite.prepare(sql)))
    return statement
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.explained(() => this.#prepared(sql).get(...values) as Row | undefined)
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.explained(() => this.#prepared(sql).all(...values) as Row[])
  }

  /** Gives the id of the row that it inserted, if any. */
  change(sql: string, ...values: unknown[]): number {
    return this.write(() => Number(this.#prepared(sql).run(...values).lastInsertRowid))
  }

  setting<T = number>(pragma: string): T {
    return this.explained(() => this.sqlite.pragma(pragma, { simple: true }) as T)
  }

  #logging = false

  #switchedToLog(): boolean {
    try {
      return this.sqlite.pragma('journal_mode = WAL', { simple: true }) === 'wal'
    } catch (error) {
      this.setting('journal_mode = DELETE')
      throw explainFileError(error, this.path)
    }
  }

  /** The file is not touched before this. */
  startLog(): void {
    if (this.#logging) return
    if (this.setting<string>('journal_mode') !== 'wal') {
      // The switch changes a few bytes of one sector. A journal on disk would only add waiting.
      this.setting('journal_mode = MEMORY')
      // Where the log is refused, as on a network share, a journal left in memory would not survive a crash.
      if (!this.#switchedToLog()) this.setting('journal_mode = DELETE')
    }
    this.setting(`busy_timeout = ${OWN_WAIT_MS}`)
    this.setting(`journal_size_limit = ${64 * 1024 ** 2}`)
    this.#logging = true
  }

  /** All or nothing. Inside another `write` it is part of that one. */
  write<T>(work: () => T): T {
    if (this.sqlite.inTransaction) return work()
    this.startLog()
    return this.explained(() => this.sqlite.transaction(work).immediate())
  }

  close(): void {
    this.sqlite.close()
  }
}

/** A reader sees the project as it was when it began, whatever is written meanwhile. */
export async function withDatabase<T>(
  path: string,
  access: Access | 'read-latest',
  work: (db: Database) => T | Promise<T>,
): Promise<T> {
  const db = new Database(path, access === 'write' ? 'write' : 'read')
  try {
    if (access === 'read') db.sqlite.exec('BEGIN')
    return await work(db)
  } finally {
    db.close()
  }
}

export const LOG_ENDINGS = ['-wal', '-shm', '-journal']

/** Puts a whole project file at `path`. The log of a file that was there before would corrupt it, so that goes. */
export function placeProject(path: string, write: (temporaryPath: string) => void): Promise<void> {
  return writeWhole(path, (temporary) => {
    write(temporary)
    for (const ending of LOG_ENDINGS) rmSync(path + ending, { force: true })
  })
}

export const createProject = (path: string): Promise<void> =>
  placeProject(path, (temporary) => writeFileSync(temporary, emptyProject()))
