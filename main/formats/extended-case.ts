// Case files that extend another, or change themselves by paths.
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path'
import {
  applyOverrides,
  checkAgainst,
  checkCase,
  extensionSchema,
  formatPath,
  InputError,
  renameFiles,
  type Case,
  type Overrides,
} from '../../solver/index.ts'
import { inCaseFile, readTypedJson } from './case-file.ts'
import { diskFile } from './disk.ts'

export interface ExtendedCase {
  /** Whole, with its files named from the folder of the file that was read. */
  case: Case
  extension?: { base: Case; overrides: Overrides }
}

const LONGEST_CHAIN = 32

/** A name in a file that is itself called `relative`. */
export const besideFile = (relative: string, name: string): string =>
  isAbsolute(name) ? name : join(dirname(relative), name.replaceAll('\\', '/'))

/** `value` stands in the file at `path`. `chain` has the files that extend this one. */
export function resolveCase(value: unknown, path: string, chain: string[] = []): ExtendedCase {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return { case: checkCase(value) }
  const { extends: given, set, scale, ...own } = value as Record<string, unknown>
  const { extends: from, ...byPath } = checkAgainst(extensionSchema, { extends: given, set, scale })
  if (from === undefined)
    return { case: set || scale ? checkCase(applyOverrides(checkCase(own), byPath)) : checkCase(own) }
  const relative = from.replaceAll('\\', '/')
  const [basePath, seen] = [besideFile(path, relative), [...chain, resolve(path)]]
  if (seen.includes(resolve(basePath)) || seen.length > LONGEST_CHAIN)
    throw new InputError({
      place: 'extends',
      cause: `The cases extend each other in a circle: ${[...seen, basePath].map((file) => basename(file)).join(' → ')}.`,
      remedy: 'Let one of them stand on its own.',
    })
  const base = renameFiles(readExtendedCase(basePath, seen).case, (name) => besideFile(relative, name))
  const { name = basename(path, extname(path)), ...keys } = own
  const replaced = Object.entries(keys).map(([key, replacement]) => [formatPath([key]), replacement])
  const overrides = { ...byPath, set: { ...Object.fromEntries(replaced), ...byPath.set } }
  const whole = checkCase(applyOverrides({ ...base, name: name as string }, overrides))
  return { case: whole, extension: { base, overrides } }
}

export function readExtendedCase(path: string, chain: string[] = []): ExtendedCase {
  const source = diskFile(path)
  const value = readTypedJson(source)
  return inCaseFile(source, () => resolveCase(value, path, chain))
}
