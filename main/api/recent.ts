// The user's recent files and untitled projects, kept in their data folder.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { realPath, writeWhole } from '../base/atomic-file.ts'
import { explainFileError } from '../base/file-errors.ts'
import { dataFolder } from '../base/paths.ts'
import { numbered, plainName } from '../project/files.ts'

const MOST_RECENT = 12

const listFile = (): string => join(dataFolder(), 'recent.json')
const untitledFolder = (): string => realPath(join(dataFolder(), 'untitled'))

export const isUntitled = (path: string): boolean => dirname(path) === untitledFolder()

/** A name that no project has. The empty file that it leaves keeps other programs from taking it. */
export function reserveUntitled(title: string): string {
  const name = plainName(`${title.slice(0, 60).replace(/[\\/]/g, ' ')}.thalweg`)
  try {
    mkdirSync(untitledFolder(), { recursive: true })
    for (let number = 1; ; number++) {
      const path = join(untitledFolder(), numbered(name, number))
      if (existsSync(path)) continue
      writeFileSync(path, '', { flag: 'wx' })
      return path
    }
  } catch (error) {
    throw explainFileError(error, untitledFolder())
  }
}

function listed(): string[] {
  try {
    return (JSON.parse(readFileSync(listFile(), 'utf8')) as unknown[]).filter(
      (path) => typeof path === 'string',
    )
  } catch {
    return []
  }
}

/** Newest first. An untitled project never drops off the list, since there is no other way to find it. */
export function recentFiles(): string[] {
  const paths = listed().filter((path) => existsSync(path))
  const untitled = existsSync(untitledFolder()) ? readdirSync(untitledFolder()) : []
  const kept = untitled
    .filter((name) => /^[^.].*\.thalweg$/.test(name))
    .map((name) => join(untitledFolder(), name))
  return [...new Set([...paths, ...kept])]
}

/** The list is a convenience: a data folder that cannot be written to stops nothing. */
export async function remember(path: string): Promise<void> {
  const paths = [path, ...listed().filter((other) => other !== path)].slice(0, MOST_RECENT)
  try {
    mkdirSync(dataFolder(), { recursive: true })
    await writeWhole(listFile(), (temporary) => writeFileSync(temporary, JSON.stringify(paths, null, 2)))
  } catch {
    return
  }
}
