// How commands get at a project: one writer at a time, and any number of readers.
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs'
import { realPath } from '../../base/atomic-file.ts'
import { explainFileError } from '../../base/file-errors.ts'
import { MIGRATIONS } from '../../project/format.ts'
import { lockProject, tryLock } from '../../project/lock.ts'
import type { Target } from '../../project/shown.ts'
import { hasLog } from '../../project/upkeep.ts'
import { pool, say, work } from './process.ts'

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

/** The project is one file again afterwards, however `change` ends. */
export async function writing<T>(path: string, change: (project: string) => Promise<T>): Promise<T> {
  const project = realPath(path)
  const lock = await lockProject(project)
  try {
    const outcome = await change(project).catch(async (error: unknown) => {
      await pool.do('project.close', project).catch(() => {})
      throw error
    })
    await pool.do('project.close', project)
    return outcome
  } finally {
    lock.release()
  }
}

/** Takes in the log of a program that was killed, and brings an older format up to date, if nobody else is writing. */
async function tidy(project: string): Promise<void> {
  const version = header(project)?.readInt32BE(60)
  if (version === undefined || !(hasLog(project) || version < MIGRATIONS.length)) return
  let lock
  try {
    lock = tryLock(project)
    if (lock) await pool.do('project.close', project)
  } catch {
    // The command's own reading says what is wrong, if anything is.
  } finally {
    lock?.release()
  }
}

export async function reading<T>(path: string, read: (project: string) => Promise<T>): Promise<T> {
  const project = realPath(path)
  await tidy(project)
  try {
    return await read(project)
  } finally {
    await tidy(project)
  }
}

export interface ScenarioFlags {
  scenario?: string
  unfinished?: boolean
}

export function readingScenario<T>(
  path: string,
  flags: ScenarioFlags,
  read: (target: Target) => Promise<T>,
): Promise<T> {
  return reading(path, async (project) => {
    const { id, name, others } = await work('catalogue.one', { project, name: flags.scenario })
    if (flags.scenario === undefined && others > 0) say(`Taking the scenario that was run last: "${name}".`)
    return read({ project, scenario: id, unfinished: flags.unfinished })
  })
}
