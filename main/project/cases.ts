// Bringing a case into a project, with its files.
import { EXAMPLES, fileNames, InputError, renameFiles, type Case, type Problem } from '../../solver/index.ts'
import { dirname, join } from 'node:path'
import { placeInCaseFile } from '../formats/case-file.ts'
import { diskFile, folderStore } from '../formats/disk.ts'
import { readExtendedCase, resolveCase, type ExtendedCase } from '../formats/extended-case.ts'
import type { FileStore } from '../formats/files.ts'
import { metricCase } from '../formats/metric-case.ts'
import { isOtherModel } from '../import/kinds.ts'
import type { Database } from './database.ts'
import { changeScenario } from './extensions.ts'
import { copyIn } from './files.ts'
import { scenarioId } from './scenarios.ts'

export type CaseOrigin = { path: string } | { example: string } | { case: unknown; folder: string }

export interface LoadedCase {
  case: Case
  /** The case that it extends, and how the two differ. */
  extension?: ExtendedCase['extension']
  files: FileStore
  /** Adds the case file and its line to a problem that names a key. */
  locate(problem: Problem): Problem
}

/** Makes the input errors of `work` name the case file. */
export const located = <T>({ locate }: Pick<LoadedCase, 'locate'>, work: Promise<T>): Promise<T> =>
  work.catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(locate(error.problem)) : error
  })

/** A case that had to be projected remembers the system that it came in. */
async function inMetres(given: Case, files: FileStore): Promise<Case> {
  const projected = await metricCase(given, files)
  return projected.crs === given.crs ? projected : { ...projected, sourceCrs: given.sourceCrs ?? given.crs }
}

async function loadOtherModel(path: string): Promise<LoadedCase> {
  const imported = await (await import('../import/index.ts')).importModel(path)
  return {
    case: imported.case,
    files: { open: (name) => imported.files.get(name) },
    locate: (problem) => ({ file: path, ...problem }),
  }
}

async function allInMetres(
  { case: given, extension }: ExtendedCase,
  files: FileStore,
): Promise<ExtendedCase> {
  return {
    case: await inMetres(given, files),
    extension: extension && { ...extension, base: await inMetres(extension.base, files) },
  }
}

export async function loadCase(origin: CaseOrigin): Promise<LoadedCase> {
  if ('path' in origin && isOtherModel(origin.path)) return loadOtherModel(origin.path)
  if ('case' in origin) {
    const files = folderStore(origin.folder)
    return {
      ...(await allInMetres(resolveCase(origin.case, join(origin.folder, 'Scenario')), files)),
      files,
      locate: (problem) => problem,
    }
  }
  if ('path' in origin) {
    const source = diskFile(origin.path)
    const locate = (problem: Problem): Problem => placeInCaseFile(source, problem)
    const files = folderStore(dirname(origin.path))
    return {
      ...(await located({ locate }, allInMetres(readExtendedCase(origin.path), files))),
      files,
      locate,
    }
  }
  const example = EXAMPLES.find(({ id }) => id === origin.example)
  if (!example)
    throw new InputError({
      cause: `There is no example "${origin.example}".`,
      remedy: `Choose one of ${EXAMPLES.map(({ id }) => id).join(', ')}.`,
    })
  return { case: example.case(), files: { open: () => undefined }, locate: (problem) => problem }
}

/** Replaces the scenario of the same name, whose results stay until it is run. Gives its id. */
export function storeCase(db: Database, loaded: LoadedCase): number {
  const names = new Map(fileNames(loaded.case).map((name) => [name, copyIn(db, loaded.files, name)]))
  const draft = renameFiles(loaded.case, (name) => names.get(name)!)
  const { base, overrides = {} } = loaded.extension ?? {}
  const extension =
    base && base.name !== draft.name
      ? { base: renameFiles(base, (name) => names.get(name) ?? name), overrides }
      : null
  return changeScenario(db, scenarioId(db, draft.name) ?? null, draft, extension)
}
