// The user's recent files and untitled projects, kept in their data folder.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { stat } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { RecentFile } from '../../preload/api.ts'
import { realPath, writeWhole } from '../base/atomic-file.ts'
import { explainFileError } from '../base/file-errors.ts'
import { dataFolder, dataFolders } from '../base/paths.ts'
import { LOG_ENDINGS } from '../project/database.ts'
import { numbered, plainName } from '../project/files.ts'
import { lockProject } from '../project/lock.ts'

const MOST_RECENT = 12
const PATIENCE_MS = 700

const untitledFolders = (): string[] => dataFolders().map((folder) => realPath(join(folder, 'untitled')))

export const isUntitled = (path: string): boolean => untitledFolders().includes(dirname(path))

/** A name that no project has. The empty file that it leaves keeps other programs from taking it. */
export function reserveUntitled(title: string): string {
  const name = plainName(`${title.slice(0, 60).replace(/[\\/]/g, ' ')}.thalweg`)
  const [folder] = untitledFolders()
  try {
    mkdirSync(folder, { recursive: true })
    for (let number = 1; ; number++) {
      const path = join(folder, numbered(name, number))
      if (existsSync(path)) continue
      writeFileSync(path, '', { flag: 'wx' })
      return path
    }
  } catch (error) {
    throw explainFileError(error, folder)
  }
}

function listed(): string[] {
  const file = dataFolders()
    .map((folder) => join(folder, 'recent.json'))
    .find((path) => existsSync(path))
  try {
    return (JSON.parse(readFileSync(file!, 'utf8')) as unknown[]).filter((path) => typeof path === 'string')
  } catch {
    return []
  }
}

/**
 * Newest first. It looks at no file outside the data folder, so some may be gone. An untitled project never drops off
 * the list, since there is no other way to find it.
 */
export function recentFiles(): string[] {
  const untitled = untitledFolders().flatMap((folder) =>
    (existsSync(folder) ? readdirSync(folder) : [])
      .filter((name) => /^[^.].*\.thalweg$/.test(name))
      .map((name) => join(folder, name)),
  )
  return [
    ...new Set([...listed().filter((path) => !isUntitled(path) || untitled.includes(path)), ...untitled]),
  ]
}

let looking: Promise<unknown> = Promise.resolve()

/** One file at a time, so that a dead network drive holds up one of Node's few file threads, and not all. */
function modifiedAt(path: string): Promise<number | 'gone'> {
  const look = (): Promise<number | 'gone'> =>
    stat(path).then(
      ({ mtimeMs }) => mtimeMs,
      () => 'gone',
    )
  if (isUntitled(path)) return look()
  const answer = looking.then(look)
  looking = answer
  return answer
}

/** Without those that are gone. One whose drive does not answer in time stays, with no date. */
export async function describeRecent(): Promise<RecentFile[]> {
  const paths = recentFiles()
  const late = sleep(PATIENCE_MS, null, { ref: false })
  const times = await Promise.all(paths.map((path) => Promise.race([modifiedAt(path), late])))
  return paths.flatMap((path, i) =>
    times[i] === 'gone' ? [] : [{ path, untitled: isUntitled(path), modified: times[i] }],
  )
}

/** Where a file dialog starts: beside the user's latest work, and never among the program's own files. */
export const usualFolder = (otherwise = homedir()): string =>
  listed()
    .filter((path) => !isUntitled(path))
    .map((path) => dirname(path))[0] ?? otherwise

/** The list is a convenience: a data folder that cannot be written to stops nothing. */
async function writeList(paths: string[]): Promise<void> {
  try {
    mkdirSync(dataFolder(), { recursive: true })
    await writeWhole(join(dataFolder(), 'recent.json'), (temporary) =>
      writeFileSync(temporary, JSON.stringify(paths, null, 2)),
    )
  } catch {
    return
  }
}

export const remember = (path: string): Promise<void> =>
  writeList([path, ...listed().filter((other) => other !== path)].slice(0, MOST_RECENT))

/** An untitled project is deleted, since nothing else leads to it. Any other file is left as it is. */
export async function forget(path: string): Promise<void> {
  if (isUntitled(path) && recentFiles().includes(path)) {
    const lock = await lockProject(path)
    try {
      for (const ending of ['', ...LOG_ENDINGS]) rmSync(path + ending, { force: true })
    } finally {
      lock.release()
    }
  }
  await writeList(listed().filter((other) => other !== path))
}
