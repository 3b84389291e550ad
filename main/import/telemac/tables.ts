// TELEMAC's small text files, which it reads as Fortran lists: by position, whatever their headings say.
import { parseStartDate, quoted, type Point } from '../../../solver/index.ts'
import { refuse, type ReadContext } from '../../formats/read-context.ts'
import { eachLine, readText } from '../../formats/text/decode.ts'
import { plainNumber } from '../../formats/text/numbers.ts'

export interface Line {
  text: string
  words: string[]
  line: number
}

/** Those that are not blank. */
export function linesOf(reading: ReadContext): Line[] {
  const lines: Line[] = []
  eachLine(readText(reading), (whole, line) => {
    const text = whole.trim()
    // A comma parts values only where no blanks do, so that a decimal comma is an error and not two numbers.
    if (text) lines.push({ text, words: text.split(/\s/.test(text) ? /,?\s+/ : /,/), line })
  })
  return lines
}

export const startsWithNumber = ({ words }: Line): boolean => /^[-+]?\.?\d/.test(words[0])

export function refuseLine(reading: ReadContext, at: Line | undefined, cause: string): never {
  return refuse(reading, {
    place: at && `line ${at.line}`,
    cause,
    remedy: 'Correct the file, or copy it again from the model.',
  })
}

/** The first `count` words of a line. */
export function numbersOf(reading: ReadContext, at: Line, count = at.words.length): number[] {
  if (at.words.length < count)
    refuseLine(reading, at, `This row needs ${count} numbers, and has ${at.words.length}.`)
  return at.words.slice(0, count).map((word) => {
    const value = plainNumber(word)
    return Number.isNaN(value) ? refuseLine(reading, at, `${quoted(word)} is not a number.`) : value
  })
}

/** The run's start in the file's time, and the calendar time of TELEMAC's t = 0 where it has one. */
export interface Clock {
  start: number
  origin?: number
}

/** The series of a liquid boundaries, sources or weather file, by headings such as "Q(1)", timed from the run's start. */
export function timeTable(reading: ReadContext, { start, origin }: Clock): Map<string, Point[]> {
  const all = linesOf(reading)
  const [heading, ...rest] = all.filter(({ text }) => !text.startsWith('#'))
  const names: string[] =
    heading?.text
      .toUpperCase()
      .replace(/\s*\([^)]*\)/g, (index) => index.replace(/\s/g, ''))
      .split(/\s+/) ?? []
  if (names[0] !== 'T')
    refuseLine(reading, heading, 'The table does not start with a heading such as "T Q(1)".')
  const rows = rest.slice(rest[0] && startsWithNumber(rest[0]) ? 0 : 1)
  if (rows.length === 0) refuseLine(reading, heading, 'The table has no rows.')
  const stated = all.map(({ text }) => /^#\s*REFDATE\s+(\S+ \S+)/i.exec(text)?.[1]).find(Boolean)
  const reference = parseStartDate(stated ?? '')?.clock
  const shift = (reference !== undefined && origin !== undefined ? reference - origin : 0) - start
  const values = rows.map((row) => numbersOf(reading, row, names.length))
  const late = values.findIndex(([time], i) => i > 0 && time <= values[i - 1][0])
  if (late >= 0) refuseLine(reading, rows[late], 'The times must increase.')
  return new Map(
    names.slice(1).map((name, k) => [name, values.map((row): Point => [row[0] + shift, row[k + 1]])]),
  )
}

/** Pairs of level and discharge, by the number of their boundary. */
export function ratingTables(reading: ReadContext): Map<number, Point[]> {
  const curves = new Map<number, Point[]>()
  let current: { points: Point[]; isLevelFirst: boolean } | undefined
  for (const row of linesOf(reading)) {
    const heading = /^([QZ])\s*\(\s*(\d+)\s*\)/i.exec(row.text)
    if (heading) {
      current = { points: [], isLevelFirst: /z/i.test(heading[1]) }
      curves.set(Number(heading[2]), current.points)
    } else if (current && !row.text.startsWith('#') && (current.points.length > 0 || startsWithNumber(row))) {
      const [first, second] = numbersOf(reading, row, 2)
      current.points.push(current.isLevelFirst ? [first, second] : [second, first])
    }
  }
  return curves
}
