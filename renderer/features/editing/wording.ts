// Problems are worded for a case file. In the window they name its fields instead of the keys.
import { draftSchema, parseKeyPath, type Problem } from '../../../solver/index.ts'

/** The labels of FileOptions. */
const FIELDS = new Map([
  ['column', 'Column'],
  ['coordinateUnit', 'Unit of x and y'],
  ['crs', 'Coordinate system'],
  ['dateOrder', 'Dates'],
  ['timeColumn', 'Column of dates'],
  ['decimal', 'Decimal mark'],
  ['encoding', 'Encoding'],
  ['layer', 'Layer'],
  ['offset', 'Offset'],
  ['sheet', 'Worksheet'],
  ['timeUnit', 'Unit of time'],
  ['unit', 'Unit'],
  ['variable', 'Variable'],
])

/** Only a key that follows "set" is one: elsewhere it may be the user's own name for something. */
export function inWindowWords(problem: Problem): Problem {
  const [key] = parseKeyPath(problem.place ?? '')
  const remedy = problem.remedy
    ?.replace(/(?<=\b[Ss]et (?:"\w+" and )?)"(\w+)"(?: beside "file")?/g, (text, name: string) =>
      FIELDS.has(name) ? `“${FIELDS.get(name)}”` : text,
    )
    .replace('flow.steady', '“Steady flow”')
  return { ...problem, remedy, place: Object.hasOwn(draftSchema.shape, key) ? undefined : problem.place }
}
