// Giving space back, and leaving a closed project as one file. Each step is safe to be killed in.
import { existsSync } from 'node:fs'
import { explainFileError } from '../base/file-errors.ts'
import { LOG_ENDINGS, type Database } from './database.ts'

const ROWS_PER_WRITE = 256
const PAGES_PER_WRITE = 1024

/** Removes what no row leads to, in short transactions, so that edits and other runs are not held up. */
export function collectGarbage(db: Database): void {
  db.write(() => {
    db.change('DELETE FROM runs WHERE scenario NOT IN (SELECT id FROM scenarios)')
    for (const table of ['extensions', 'studies'])
      db.change(`DELETE FROM ${table} WHERE scenario NOT IN (SELECT id FROM scenarios)`)
    db.change('DELETE FROM flows WHERE id NOT IN (SELECT flow FROM runs)')
  })
  const orphans = db.all<{ owner: string }>(
    `SELECT DISTINCT owner FROM pieces EXCEPT SELECT 'run ' || id FROM runs
     EXCEPT SELECT 'flow ' || id FROM flows EXCEPT SELECT 'file ' || id FROM files
     EXCEPT SELECT 'study ' || id FROM studies`,
  )
  for (const { owner } of orphans)
    while (db.get('SELECT 1 FROM pieces WHERE owner = ?', owner))
      db.change(
        'DELETE FROM pieces WHERE rowid IN (SELECT rowid FROM pieces WHERE owner = ? LIMIT ?)',
        owner,
        ROWS_PER_WRITE,
      )
}

/** Moves the log's pages into the file, as far as that needs no waiting. */
export function drainLog(db: Database): void {
  db.setting('wal_checkpoint(PASSIVE)')
}

export function shrink(db: Database): void {
  for (let free = db.setting('freelist_count'); free > 0; free -= PAGES_PER_WRITE)
    db.write(() => db.sqlite.exec(`PRAGMA incremental_vacuum(${PAGES_PER_WRITE})`))
  drainLog(db)
}

/** Shrinking moves pages, so a little free space is left for the next run to fill. */
export const isWorthShrinking = (db: Database): boolean =>
  db.setting('freelist_count') > db.setting('page_count') / 5

/** True while the project is open, and after a program was killed with it open. */
export const hasLog = (path: string): boolean => LOG_ENDINGS.some((ending) => existsSync(path + ending))

export const isLogging = (db: Database): boolean => db.setting<string>('journal_mode') === 'wal'

/** Makes the project one file, which opens in a read-only folder too. While another program reads it, that is left to them. */
export function endLog(db: Database): void {
  db.setting('busy_timeout = 0')
  try {
    // As in `startLog`, the switch needs no journal on disk. The next program to open the file gets the usual one.
    db.sqlite.pragma('journal_mode = MEMORY')
  } catch (error) {
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw explainFileError(error, db.path)
  }
}
