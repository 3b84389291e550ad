// One program at a time may write to a project. It holds the system's lock on a small file beside it, taken through
// SQLite, which has one for every platform. The system lets go when the program dies, so no lock is ever stale.
import { accessSync, constants, existsSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import Sqlite from 'better-sqlite3'
import { RunError } from '../../solver/index.ts'
import { explainFileError } from '../base/file-errors.ts'

export interface Lock {
  release(): void
}

export const identity = (path: string): bigint | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false })?.ino

function removeQuietly(path: string): void {
  try {
    rmSync(path, { force: true })
  } catch {
    // Windows keeps a file that a program has open. An empty lock file harms nothing.
  }
}

function takeLock(file: string): Lock | 'busy' | 'replaced' {
  const before = identity(file)
  const sqlite = new Sqlite(file, { timeout: 0 })
  try {
    sqlite.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
  } catch (error) {
    sqlite.close()
    if ((error as { code?: string }).code === 'SQLITE_BUSY') return 'busy'
    throw error
  }
  // The last holder removes the file, and a lock on a file that has lost its name keeps nobody out.
  if (before === undefined || identity(file) !== before) {
    sqlite.close()
    return 'replaced'
  }
  return {
    release() {
      if (process.platform !== 'win32') removeQuietly(file)
      sqlite.close()
      if (process.platform === 'win32') removeQuietly(file)
    },
  }
}

/** Undefined where another program has it. `path` must be the real path. */
export function tryLock(path: string): Lock | undefined {
  try {
    accessSync(dirname(path), constants.W_OK)
    if (existsSync(path)) accessSync(path, constants.W_OK)
    for (let attempt = 0; attempt < 5; attempt++) {
      const outcome = takeLock(`${path}-lock`)
      if (outcome !== 'replaced') return outcome === 'busy' ? undefined : outcome
    }
    return undefined
  } catch (error) {
    throw explainFileError(error, path)
  }
}

/** Waits a moment, since a program that was just ended may still be letting go. */
export async function lockProject(path: string): Promise<Lock> {
  for (let attempt = 0; attempt < 20; attempt++) {
    const lock = tryLock(path)
    if (lock) return lock
    await sleep(50)
  }
  throw new RunError({
    file: path,
    cause: 'The project is in use by another program: a Thalweg window, server or run.',
    remedy: 'Close it there, or wait until that run has finished.',
  })
}
