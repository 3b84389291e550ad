// Text tables: CSV in its dialects, pasted cells, XYZ, USGS RDB and TELEMAC's tables.
import { InputError } from '../../../solver/index.ts'
import { papa } from '../libraries.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { checkCount, refuse, type ReadContext } from '../read-context.ts'
import { cleanCell, isComment, isValue, kindOf, listedRows, type Row, type Rows } from './cells.ts'

const SAMPLE_CHARACTERS = 100_000
const LONGEST_LINE = 1_000_000
const TELEMAC_RATING_HEADER = /^[ \t]*[QZ]\(\d+\)[ \t]+[QZ]\(\d+\)[ \t]*$/gim

/** Keeps together a quoted name, a name and its bracketed unit, and a time and its AM or PM. */
export function splitOnBlanks(line: string): string[] {
  if (!/["([]| [ap]m\b/i.test(line)) return line.trim().split(/\s+/)
  return Array.from(
    line.matchAll(/"[^"]{0,200}"|(?:[^\s([]|[([][^)\]]{0,60}[)\]]|\s{1,3}(?=[([]|[ap]m\b)|\S)+/gi),
    ([word]) => cleanCell(word),
  )
}

function eachSpacedRow(text: string, visit: (row: Row) => boolean | void): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start)
    const end = found < 0 ? text.length : found
    const whole = { cells: [text.slice(start, end).trim()], line }
    if (
      visit(
        isComment(whole) ? whole : { cells: splitOnBlanks(whole.cells[0].replace(/\s#.*/, '')), line },
      ) === false
    )
      return
    start = end + 1
  }
}

function eachDelimitedRow(
  reading: ReadContext,
  text: string,
  delimiter: string,
  visit: (row: Row) => boolean | void,
): void {
  let [start, line] = [0, 1]
  papa().parse<string[]>(text, {
    delimiter,
    newline: '\n',
    fastMode: false,
    step({ data, errors, meta }, parser) {
      if (errors.length > 0)
        refuse(reading, {
          place: `line ${line}`,
          cause: 'A quotation mark here is not closed, or text follows it.',
          remedy: 'Close or remove it.',
        })
      const row = { cells: data.map(cleanCell), line }
      if (isComment(row)) row.cells = [data.join(delimiter).trim()]
      if (visit(row) === false) parser.abort()
      for (let i = text.indexOf('\n', start); i >= 0 && i < meta.cursor; i = text.indexOf('\n', i + 1)) line++
      start = meta.cursor
    },
  })
}

function rowsWith(reading: ReadContext, text: string, delimiter: string): Rows {
  const format = { ' ': 'text columns', '\t': 'tab-separated text' }[delimiter] ?? 'CSV'
  return {
    format,
    delimiter,
    rowName: 'line',
    each: (visit) =>
      delimiter === ' ' ? eachSpacedRow(text, visit) : eachDelimitedRow(reading, text, delimiter, visit),
  }
}

/** How many rows come apart into two or more values, with no cell that is itself several numbers. */
function dataRowCount(rows: Rows): number {
  let count = 0
  const isRun = (cell: string): boolean =>
    /^[-+\d.,eE]+(\s+[-+\d.,eE]+)+$/.test(cell) &&
    (rows.delimiter === ',' ? kindOf(cell) !== 'date' : kindOf(cell) === 'text')
  try {
    rows.each(({ cells }) => {
      if (
        cells.slice(0, 50).filter((cell) => isValue(kindOf(cell))).length > 1 &&
        !cells.map(String).some(isRun)
      )
        count++
      return count < 200
    })
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  return count
}

function findDelimiter(reading: ReadContext, text: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1]
  if (declared && ';,|\t'.includes(declared)) return declared
  const head = text.slice(0, SAMPLE_CHARACTERS)
  const candidates = ['\t', ';', '|', ',', ' '].filter(
    (delimiter) => delimiter === ' ' || head.includes(delimiter),
  )
  const counts = candidates.map((delimiter) => dataRowCount(rowsWith(reading, head, delimiter)))
  // Commas and spaces are also found inside cells, so they win only by a wide margin.
  const most = Math.max(...counts)
  return candidates[counts.findIndex((count) => count > most / 2 || most === 0)]
}

/** A TELEMAC file of several rating curves has one below another. Each gets two columns of its own. */
function ratingsSideBySide(reading: ReadContext, rows: Rows): Rows {
  const [names, units]: Row[] = [0, 0].map((line) => ({ cells: [], line }))
  const data: Row[] = []
  rows.each((row) => {
    const first = String(row.cells[0])
    if (first === '' || isComment(row)) return
    if (/^[QZ]\(/i.test(first))
      checkCount(reading, names.cells.push(...row.cells.slice(0, 2)), 200, 'columns')
    else if (units.cells.length < names.cells.length && kindOf(first) !== 'number')
      units.cells.push(first, row.cells[1] ?? '')
    else data.push({ cells: [...names.cells.slice(2).map(() => ''), ...row.cells], line: row.line })
    checkCount(reading, data.length, FORMAT_LIMITS.tableRows / 100, 'rows')
  })
  return listedRows(rows.format, 'line', [names, units, ...data])
}

/** Counting lines takes a moment, where reading them would take half a minute. */
function checkRowCount(reading: ReadContext, text: string): void {
  if (text.length < 4 * FORMAT_LIMITS.tableRows) return
  let rows = 0
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1))
    if (text.charCodeAt(end - 1) !== 10) rows++
  checkCount(reading, rows - 1, FORMAT_LIMITS.tableRows, 'rows')
}

export function delimitedRows(reading: ReadContext, text: string): Rows {
  for (let start = 0; start < text.length; start += LONGEST_LINE)
    if (text.length - start > LONGEST_LINE && !text.slice(start, start + LONGEST_LINE).includes('\n'))
      refuse(reading, {
        cause: 'The file has a line of over a million characters.',
        remedy: 'Give a table with one row on each line.',
      })
  checkRowCount(reading, text)
  const head = text.slice(0, SAMPLE_CHARACTERS)
  const ratings = head.match(TELEMAC_RATING_HEADER)?.length ?? 0
  if (ratings > 0) {
    const rows = { ...rowsWith(reading, text, ' '), format: 'TELEMAC rating curves' }
    return ratings > 1 ? ratingsSideBySide(reading, rows) : rows
  }
  if (/^[ \t]*T[ \t]+(Q|SL|U|V|TR)\(\d/im.test(head))
    return { ...rowsWith(reading, text, ' '), format: 'TELEMAC liquid boundaries' }
  const rows = rowsWith(reading, text, findDelimiter(reading, text))
  return /^\d+[sdn]\t\d+[sdn]\b/im.test(head) ? { ...rows, format: 'USGS RDB' } : rows
}
