// A study file: a study, with the case that it changes.
import { checkStudy, InputError, mapReferences, type Study } from '../../solver/index.ts'
import { inCaseFile, readTypedJson } from './case-file.ts'
import { diskFile } from './disk.ts'

export interface StudyFile {
  study: Study
  /** A file's name, from the study's folder, or the case itself. */
  case: string | object
}

export function readStudyFile(path: string): StudyFile {
  const source = diskFile(path)
  const value = readTypedJson(source)
  return inCaseFile(source, () => {
    const { case: given, ...rest } = { ...(value as Record<string, unknown>) }
    if (!given || (typeof given !== 'string' && typeof given !== 'object'))
      throw new InputError({
        place: 'case',
        cause: 'A study needs a "case".',
        remedy: 'Give the name of a case file, or the case itself. To run a case alone, use "thalweg run".',
      })
    return { study: checkStudy(rest), case: given }
  })
}

/** The study with the files among its values renamed. */
export function renameStudyFiles(study: Study, rename: (name: string) => string): Study {
  if (!study.vary) return study
  const renamed = (path: string, value: unknown): unknown =>
    typeof value === 'string' && /\/(file|boundaryFile)$/.test(path)
      ? rename(value)
      : mapReferences(value, ({ file, boundaryFile, ...rest }) => ({
          ...{ ...rest, file: rename(file) },
          ...(boundaryFile && { boundaryFile: rename(boundaryFile) }),
        }))
  const vary = Object.entries(study.vary).map(([path, given]) => [
    path,
    'values' in given ? { values: given.values.map((value) => renamed(path, value)) } : given,
  ])
  return { ...study, vary: Object.fromEntries(vary) }
}
