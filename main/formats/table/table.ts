// Rows of cells become named columns of numbers. A bad cell is an error only in a column that is used.
import { quoted } from '../../../solver/index.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { plainName } from '../names.ts'
import { checkCount, refuse, warn, type ReadContext } from '../read-context.ts'
import { fieldNumber, writtenNumber } from '../text/numbers.ts'
import { parseUnit } from '../units.ts'
import {
  isBlank,
  isComment,
  isMissing,
  isValue,
  kindOf,
  type CellKind,
  type Row,
  type Rows,
} from './cells.ts'
import { decimalMarks } from './decimal-marks.ts'
import { parseHeading, type Heading } from './headings.ts'
import { findLayout, type Layout } from './layout.ts'

export interface Column extends Heading {
  /** What most of its cells are. */
  kind: CellKind
  /** NaN where a cell is empty or marked as missing. */
  numbers(): Float64Array
  texts(): string[]
  /** Where the table holds several series one after another, the rows of this one. */
  rows?: number[]
}

export interface Table {
  columns: Column[]
  headed: boolean
  rowCount: number
  /** Titles and comments above the data. */
  notes: string[]
  /** The numbers that the notes say stand for a missing value. */
  missingCodes?: number[]
  /** The rows that come after a blank one. */
  breaks: number[]
  place(row: number): string
}

const SUMMARY =
  /^(total|sum|mean|average|avg|median|min|max|count|mittel|moyenne|gesamt|grand|rows?|records?|end|source|notes?)/i
/** Stricter, for a column of labels, where "End" may name a point. */
const TOTAL = /^(grand )?(totals?|summe|sum|mean|average|mittel(wert)?|moyenne|gesamt):?$/i
const ABSENT = String.raw`(?:fehlwert|missing|no.?data|null|invalid|fill.?value|absent|lacune|manquant|sin dato|ontbre)`
const CODES = String.raw`(-?\d+(?:[.,]\d+)?(?:(?:, |; ?| or | and )-?\d+(?:[.,]\d+)?)*)`
/** As in "NULL VALUE -99.9999", "missing values are shown as -99 or -88" and "-777 = no data". */
const MISSING_CODES = [
  new RegExp(String.raw`${ABSENT}[\p{L}\s_]{0,30}[:=\s]\s*["']?${CODES}`, 'iu'),
  new RegExp(
    String.raw`(?<![\d.,-])${CODES}["']?\s*(?:[=:]|means|indicates|denotes|marks|for)\s*(?:an? |valeur )?${ABSENT}`,
    'iu',
  ),
]

export const isUnitColumn = ({ name, kind }: Column): boolean =>
  kind === 'text' &&
  /^(\w+ )?(units?|uom|(mass)?einheit|unite|unidad(es)?|unita|eenheid|jednostka)( ?(name|code|symbol|of measure(ment)?|de mesure))?$|unit code$/.test(
    plainName(name),
  )

/** Visits the rows of data: not comments, repeats of the header, or the words and totals under the table. */
function dataRows(
  reading: ReadContext,
  rows: Rows,
  { firstLine, headerRows, key }: Layout,
): (visit: (row: Row, afterBlank: boolean) => boolean | void) => void {
  const isHeader = ({ cells }: Row): boolean =>
    headerRows.some((header) => header.cells.every((cell, i) => cell === (cells[i] ?? '')))
  const mayBeFooter = ({ cells }: Row): boolean => {
    if (key > 0 && TOTAL.test(String(cells[0]))) return true
    if (typeof cells[key] === 'number' || /^[-+]?\.?\d/.test(cells[key] ?? '') || isValue(kindOf(cells[key])))
      return false
    const hasValues = cells.some((cell) => isValue(kindOf(cell)))
    return (
      !hasValues ||
      SUMMARY.test(String(cells.find((cell) => cell !== ''))) ||
      (rows.delimiter === ' ' && /^\p{L}{3}/u.test(String(cells[0])))
    )
  }
  return (visit) => {
    let held: Row[] = []
    let afterBlank = false
    let going = true
    rows.each((row) => {
      if (row.line < firstLine || isComment(row)) return
      if (isBlank(row)) return void (afterBlank = true)
      if (mayBeFooter(row)) {
        if (isHeader(row) || row.cells.every(isMissing)) afterBlank = true
        else
          checkCount(
            reading,
            held.push(row),
            10_000,
            'rows that are not data',
            `${rows.rowName} ${held[0].line}`,
          )
        return
      }
      for (const stray of held) going &&= visit(stray, false) !== false
      going &&= visit(row, afterBlank) !== false
      if (held.length > 0) held = []
      afterBlank = false
      return going
    })
    if (going && held.length > 0)
      warn(reading, {
        place: `${rows.rowName} ${held[0].line}`,
        cause: `The text under the table was left out: ${quoted(held[0].cells.join(' ').trim())}.`,
      })
  }
}

/** Where cells are parted by commas or blanks, one too many or too few would put numbers in the wrong columns. */
function checkWidth(
  reading: ReadContext,
  { delimiter, rowName }: Rows,
  { cells, line }: Row,
  width: number,
  least: number,
): void {
  const isLong =
    (delimiter === ',' || delimiter === ' ') &&
    cells.length > width &&
    cells.slice(width).some((cell) => kindOf(cell) === 'number')
  if (!isLong && (delimiter !== ' ' || cells.length >= least)) return
  refuse(reading, {
    place: `${rowName} ${line}`,
    cause: `This row has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, but the table has ${width} columns.`,
    remedy:
      delimiter === ','
        ? 'If its numbers have commas in them, save it with semicolons between the cells, or with decimal points.'
        : 'Give one value for each column, with NaN for one that is missing.',
  })
}

export function readTable(reading: ReadContext, rows: Rows): Table {
  const layout = findLayout(reading, rows)
  const { kinds, headings, notes } = layout
  const eachRow = dataRows(reading, rows, layout)
  const numeric = kinds.flatMap((kind, column) => (kind === 'number' ? column : []))
  const marks = decimalMarks(reading, rows, eachRow, numeric)
  const parsed = numeric.map((column) => ({
    column,
    ...marks.get(column)!,
    values: [] as number[],
    fault: undefined as Row | undefined,
  }))

  const lines: number[] = []
  const breaks: number[] = []
  const rowLimit = Math.min(FORMAT_LIMITS.tableRows, Math.floor(FORMAT_LIMITS.tableCells / kinds.length))
  let width = headings?.length
  eachRow((row, afterBlank) => {
    width ??= row.cells.length
    checkWidth(reading, rows, row, width, Math.min(width, kinds.findLastIndex(isValue) + 1))
    if (afterBlank) breaks.push(lines.length)
    checkCount(reading, lines.push(row.line), rowLimit, 'rows')
    for (const entry of parsed) {
      const cell = row.cells[entry.column] ?? ''
      const value = typeof cell === 'number' ? cell : writtenNumber(cell, entry.mark)
      if (Number.isNaN(value) && !isMissing(cell)) entry.fault ??= row
      entry.values.push(value)
    }
  })

  const place = (row: number): string => `${rows.rowName} ${lines[row]}`
  const columns = kinds.map((kind, column): Column => {
    const heading = headings?.[column]?.heading
      ? headings[column]
      : { ...parseHeading(''), heading: `column ${column + 1}`, name: `column ${column + 1}` }
    const entry = parsed.find((candidate) => candidate.column === column)
    const values = Float64Array.from(entry?.values ?? [])
    if (entry) entry.values = []
    let texts: string[] | undefined
    return {
      ...heading,
      kind,
      texts() {
        if (texts) return texts
        const found: string[] = (texts = [])
        eachRow(({ cells }) => void found.push(String(cells[column] ?? '')))
        return found
      },
      numbers() {
        if (!entry)
          return refuse(reading, {
            cause: `The column ${quoted(heading.heading)} holds no numbers.`,
            remedy: 'Choose another column.',
          })
        entry.ask?.()
        if (!entry.fault) return values
        return refuse(reading, {
          place: `${rows.rowName} ${entry.fault.line}`,
          cause: `${quoted(String(entry.fault.cells[column]))} in ${quoted(heading.heading)} is not a number with a decimal ${entry.mark === '.' ? 'point' : 'comma'}.`,
          remedy: 'Correct it, or leave the cell empty.',
        })
      },
    }
  })
  const units = new Set(columns.find(isUnitColumn)?.texts())
  if (units.size === 1 && parseUnit([...units][0])) notes.unshift(`unit: ${[...units][0]}`)
  const missingCodes = notes
    .flatMap((note) => MISSING_CODES.flatMap((pattern) => pattern.exec(note.slice(0, 300))?.[1] ?? []))
    .flatMap((list) => list.match(/-?\d+(?:[.,]\d+)?/g) ?? [])
    .map(fieldNumber)
    .filter((code) => code < 0 || code >= 99)
  return {
    columns,
    headed: headings !== undefined,
    rowCount: lines.length,
    notes,
    missingCodes,
    breaks,
    place,
  }
}

/** For tables that are not series, in which each unit would make a series of its own. */
export function checkOneUnit(reading: ReadContext, { columns }: Table): void {
  const stated = columns.find(isUnitColumn)
  if (stated && new Set(stated.texts()).size > 1)
    refuse(reading, {
      cause: `The column ${quoted(stated.heading)} names more than one unit.`,
      remedy: 'Give one quantity, in one unit, in each column.',
    })
}
