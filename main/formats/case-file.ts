import { findNodeAtLocation, parseTree } from 'jsonc-parser'
import { checkCase, InputError, LIMITS, parseKeyPath, type Case, type Problem } from '../../solver/index.ts'
import type { ByteSource } from './files.ts'
import { isGeoJson } from './outline/geojson.ts'
import { refuse, wholeFile } from './read-context.ts'
import { decodeBytes, isLegacyText, lineAt } from './text/decode.ts'
import { parseJson } from './text/json.ts'

function caseText(source: ByteSource): string {
  const bytes = wholeFile(source, LIMITS.caseBytes)
  const text = decodeBytes(bytes)
  if (text.trim() === '')
    refuse({ source }, { cause: 'The file is empty.', remedy: 'Write the case in it, as JSON.' })
  if (!isLegacyText(bytes)) return text
  return refuse(
    { source },
    {
      place: `line ${lineAt(text, text.search(/[\u0080-\uffff]/))}`,
      cause: 'This is not JSON in the UTF-8 encoding, so its letters cannot be told for certain.',
      remedy: 'If it is a case file, save it as UTF-8.',
    },
  )
}

/** Adds the case file's name, and the line of the key, to a problem that has only a key as its place. */
export function placeInCaseFile(source: ByteSource, problem: Problem): Problem {
  if (problem.file !== undefined) return problem
  const text = caseText(source)
  const root = parseTree(text)
  const path = parseKeyPath(problem.place ?? '')
  // A missing key has no line of its own, so its object's is given.
  for (; root && path.length > 0; path.pop()) {
    const node = findNodeAtLocation(root, [...path])
    if (!node) continue
    const { offset } = node.parent?.type === 'property' ? node.parent : node
    return { ...problem, file: source.name, place: `line ${lineAt(text, offset)}, ${problem.place}` }
  }
  return { ...problem, file: source.name }
}

export function readTypedJson(source: ByteSource): unknown {
  const value = parseJson(source, caseText(source), 'typed')
  if (isGeoJson(value))
    refuse(
      { source },
      {
        cause: 'This is GeoJSON, which holds shapes, and not a case file.',
        remedy:
          'Import it into a project as an outline, a zone or survey points, or name it in a case as a "file".',
      },
    )
  return value
}

/** Makes the input errors of `check` name the file. */
export function inCaseFile<T>(source: ByteSource, check: () => T): T {
  try {
    return check()
  } catch (error) {
    throw error instanceof InputError ? new InputError(placeInCaseFile(source, error.problem)) : error
  }
}

/** A case that stands alone. */
export const readCase = (source: ByteSource): Case =>
  inCaseFile(source, () => checkCase(readTypedJson(source)))
