// The project's tables, and the steps from each format version to the next.
import Sqlite from 'better-sqlite3'
import { InputError } from '../../solver/index.ts'
import { damaged, NOT_A_PROJECT } from '../base/file-errors.ts'

/** "THLW" in the file's header. */
const APPLICATION_ID = 0x54484c57

export type Migration = (sqlite: Sqlite.Database) => void

/** Format 2 lets a case have keys that format 1 had not, and adds these tables, each as `name (columns) options`. */
const TABLES_OF_FORMAT_2 = [
  'extensions (scenario INTEGER PRIMARY KEY, base TEXT NOT NULL, overrides TEXT NOT NULL) STRICT',
  `studies (id INTEGER PRIMARY KEY AUTOINCREMENT, scenario INTEGER NOT NULL, study TEXT NOT NULL,
  inputs TEXT NOT NULL) STRICT`,
]

/**
 * Step n makes version n + 1 from version n, and a new project is made by taking them all. A released step is never
 * edited: add one, and a project of the new version to test/fixtures.
 */
export const MIGRATIONS: Migration[] = [
  (sqlite) =>
    sqlite.exec(`
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT, WITHOUT ROWID;
CREATE TABLE files (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT, size INTEGER NOT NULL, digest TEXT) STRICT;
CREATE TABLE scenarios (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, inputs TEXT NOT NULL,
  checksum INTEGER NOT NULL, draft TEXT NOT NULL) STRICT;
CREATE TABLE flows (id INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT, finished INTEGER NOT NULL) STRICT;
CREATE TABLE runs (id INTEGER PRIMARY KEY AUTOINCREMENT, scenario INTEGER NOT NULL, inputs TEXT NOT NULL,
  version TEXT NOT NULL, turn INTEGER NOT NULL, flow INTEGER NOT NULL, frames INTEGER NOT NULL,
  finished INTEGER NOT NULL) STRICT;
CREATE TABLE pieces (owner TEXT NOT NULL, series TEXT NOT NULL, item INTEGER NOT NULL, part INTEGER NOT NULL,
  checksum INTEGER NOT NULL, bytes BLOB NOT NULL, UNIQUE (owner, series, item, part)) STRICT;`),
  (sqlite) => TABLES_OF_FORMAT_2.forEach((table) => sqlite.exec(`CREATE TABLE ${table}`)),
]

/** Lets a project of format 1 be read as it is, as in a read-only folder: the newer tables are empty, in memory. */
export function standInForNewerTables(sqlite: Sqlite.Database): void {
  sqlite.pragma('temp_store = MEMORY')
  for (const table of TABLES_OF_FORMAT_2) sqlite.exec(`CREATE TEMP TABLE ${table}`)
}

export const formatVersion = (sqlite: Sqlite.Database): number =>
  sqlite.pragma('user_version', { simple: true }) as number

/** All or nothing. */
export function migrate(sqlite: Sqlite.Database, migrations = MIGRATIONS): void {
  const upgrade = sqlite.transaction(() => {
    for (const step of migrations.slice(formatVersion(sqlite))) step(sqlite)
    sqlite.pragma(`user_version = ${migrations.length}`)
  })
  upgrade.immediate()
}

function inEmptyProject<T>(migrations: Migration[], use: (sqlite: Sqlite.Database) => T): T {
  const sqlite = new Sqlite(':memory:')
  try {
    sqlite.exec(
      `PRAGMA page_size = 16384; PRAGMA auto_vacuum = INCREMENTAL; PRAGMA application_id = ${APPLICATION_ID}`,
    )
    migrate(sqlite, migrations)
    return use(sqlite)
  } finally {
    sqlite.close()
  }
}

export const emptyProject = (): Buffer => inEmptyProject(MIGRATIONS, (sqlite) => sqlite.serialize())

/** Leaves out the statistics that another SQLite program may add, and that program's way of ending lines. */
function definitions(sqlite: Sqlite.Database): string {
  const query = `SELECT sql FROM sqlite_schema
    WHERE sql NOT NULL AND NOT (type = 'table' AND name GLOB 'sqlite_stat?') ORDER BY name`
  return sqlite.prepare(query).pluck().all().join(';').replace(/\s+/g, ' ')
}

const expected = new Map<Migration, string>()

/** Gives the version. Nothing but our own tables is accepted, so no trigger or view of a stranger's ever runs. */
export function checkFormat(sqlite: Sqlite.Database, file: string, migrations = MIGRATIONS): number {
  if (sqlite.pragma('application_id', { simple: true }) !== APPLICATION_ID)
    throw new InputError({ file, ...NOT_A_PROJECT })
  const version = formatVersion(sqlite)
  if (version > migrations.length)
    throw new InputError({
      file,
      cause: `A newer Thalweg saved this project: its format is ${version}, and this one reads up to ${migrations.length}.`,
      remedy: 'Install the newer version to open it.',
    })
  if (version < 1) throw damaged(file, 'it has no format version')
  const last = migrations[version - 1]
  if (!expected.has(last)) expected.set(last, inEmptyProject(migrations.slice(0, version), definitions))
  if (definitions(sqlite) !== expected.get(last))
    throw damaged(
      file,
      'it has tables, views or triggers that Thalweg did not write, or lacks some that it did',
    )
  return version
}
