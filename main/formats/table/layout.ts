// Finds the header and the first row of data among titles, notes, units and rules.
import { refuse, warn, type ReadContext } from '../read-context.ts'
import { parseUnit } from '../units.ts'
import { isComment, isValue, kindOf, sampleOf, type CellKind, type Row, type Rows } from './cells.ts'
import { splitOnBlanks } from './delimited.ts'
import { parseHeading, type Heading } from './headings.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { checkCount } from '../read-context.ts'

export interface Layout {
  firstLine: number
  /** Undefined where the table has no header. */
  headings?: Heading[]
  /** The header and the rows under it, to know them again where files were joined end to end. */
  headerRows: Row[]
  kinds: CellKind[]
  /** The first column that nearly every row has a value in. */
  key: number
  notes: string[]
}

const SAMPLE_ROWS = 1000
/** A cell that was meant to be a number. */
const SLIP = /^.?[-+\d]|\d[.,]\d|^(\S{1,7} \d+|#.*|inf(inity)?)$/i

interface Typed extends Row {
  kinds: CellKind[]
}

const textOf = ({ cells }: Row): string[] => cells.map(String)
const isRecognised = (cell: string): boolean => parseHeading(cell).role !== undefined
const isRule = (row: Row): boolean => textOf(row).every((cell) => /^([-=_+:|]*|\d+[sdn])$/i.test(cell))

function commonest<Item>(items: Item[]): Item | undefined {
  const counts = new Map<Item, number>()
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0]
}

function columnKinds(rows: Typed[]): CellKind[] {
  const width = Math.max(...rows.map(({ kinds }) => kinds.findLastIndex((kind) => kind !== 'missing') + 1))
  return Array.from({ length: width }, (_, column) => {
    const present = rows.map(({ kinds }) => kinds[column] ?? 'missing').filter((kind) => kind !== 'missing')
    const values = present.filter(isValue)
    return (2 * values.length >= present.length ? commonest(values) : 'text') ?? 'missing'
  })
}

function findFirstData(reading: ReadContext, rows: Typed[]): { first: number; key: number } {
  const full = rows.filter(({ kinds }) => kinds.filter(isValue).length > 1)
  if (full.length === 0)
    refuse(reading, {
      cause: 'No table was found in the file: no row has two numbers, or a date and a number.',
      remedy: 'Give a mesh, a terrain, an outline or a table in one of the formats that Thalweg reads.',
    })
  // The later rows are the surer guide, since notes above the header may hold numbers too.
  const later = full.slice(Math.floor(full.length / 2))
  const kinds = columnKinds(later)
  const share = (column: number): number =>
    later.filter((row) => row.kinds[column] === kinds[column]).length / later.length
  const firstFilled = Math.max(0, kinds.findIndex(isValue))
  const usual = kinds.findIndex((kind, column) => isValue(kind) && share(column) >= 0.5)
  const key = Math.min(
    usual < 0 ? firstFilled : usual,
    Math.max(firstFilled, columnKinds(full).findIndex(isValue)),
  )
  const fits = (row: Typed): boolean =>
    row.kinds.filter(isValue).length > 1 &&
    row.kinds.some(
      (kind, column) =>
        column >= key && isValue(kind) && kind === kinds[column] && column === row.kinds.findIndex(isValue),
    )
  const isHeader = (row: Typed): boolean =>
    row.kinds[key] === 'text' && !row.kinds.some(isValue) && textOf(row).filter(isRecognised).length > 1
  const header = rows.slice(0, 60).findIndex(isHeader)
  const from = rows.slice(0, Math.max(header, 0)).filter(fits).length <= 5 ? header + 1 : 0
  let first = rows.findIndex(
    (row, i) => i >= from && (fits(row) || (isValue(row.kinds[key]) && full.includes(row))),
  )
  if (first < 0) first = rows.indexOf(full[0])
  // A row just above that has a gap or a slip in it is data too, and must not pass for a title or a header.
  const isFlawed = ({ cells, kinds }: Typed): boolean => {
    if (cells.length < 2 || !kinds.slice(key).some(isValue)) return false
    if (from > 0 || kinds[key] !== 'text') return true
    return SLIP.test(String(cells[key])) && !isRecognised(String(cells[key]))
  }
  while (first > from && isFlawed(rows[first - 1]) && !isRule(rows[first - 1])) first--
  return { first, key }
}

/** A header parted by blanks is told from a title by having a word for each column. */
function spacedNames(words: string[], kinds: CellKind[]): string[] | undefined {
  const joined = words.reduce<string[]>((names, word) => {
    const belongsToLast =
      names.length > 0 &&
      words.length > kinds.length &&
      (/^(in|level|height|depth|surface|elevation)$/i.test(word) || (parseUnit(word) && word.length > 1))
    return belongsToLast ? [...names.slice(0, -1), `${names.at(-1)} ${word}`] : [...names, word]
  }, [])
  const names = [words, joined, words.join(' ').split(/\s*[,;]\s*/)].find(
    ({ length }) => length === kinds.length,
  )
  const clock = kinds.indexOf('clock')
  const lacksClock = clock > 0 && kinds[clock - 1] === 'date' && joined.length === kinds.length - 1
  return names ?? (lacksClock ? joined.toSpliced(clock, 0, 'time of day') : undefined)
}

function namesIn(row: Row, kinds: CellKind[], delimiter: string | undefined): string[] | undefined {
  let cells = textOf(row)
  if (isComment(row)) {
    const text = cells[0].replace(/^[#/%!\s]+/, '')
    cells = (delimiter === ' ' ? splitOnBlanks(text) : text.split(delimiter ?? '\t')).map((cell) =>
      cell.trim(),
    )
    if (!cells.some(isRecognised) || cells.length < 2) return undefined
  }
  if (delimiter === ' ') return spacedNames(cells, kinds)
  const named = cells.filter((cell) => cell !== '')
  const coversValues = kinds.every((kind, column) => !isValue(kind) || cells[column] || column === 0)
  return (coversValues && cells.length > 1) || (named.length > 1 && named.some(isRecognised))
    ? cells
    : undefined
}

function isUnitRow(row: Row, above: Row | undefined): boolean {
  const cells = textOf(row).filter((cell) => !/^-*$/.test(cell))
  const units = cells.filter((cell) => parseUnit(cell) || /^[([].*[)\]]$/.test(cell))
  if (!above || units.length === 0 || 2 * units.length < cells.length) return false
  const names = textOf(above).filter((cell) => cell !== '')
  return names.length > 1 && (names.some(isRecognised) || names.length === cells.length)
}

export function findLayout(reading: ReadContext, source: Rows): Layout {
  const sample = sampleOf(source, SAMPLE_ROWS)
  for (const { cells, line } of sample)
    checkCount(reading, cells.length, FORMAT_LIMITS.tableColumns, 'columns', `${source.rowName} ${line}`)
  const rows = sample
    .filter((row) => !isComment(row))
    .map((row) => ({ ...row, kinds: row.cells.map(kindOf) }))
  const { first, key } = findFirstData(reading, rows)
  const firstLine = rows[first].line
  const kinds = columnKinds(rows.slice(first).filter((row, i) => i === 0 || row.kinds.some(isValue)))

  const above = rows.slice(0, first).filter((row) => !isRule(row))
  const units = above.length > 1 && isUnitRow(above[above.length - 1], above.at(-2)) ? above.pop() : undefined
  const before = sample.filter(({ line }) => line < firstLine || line === 0)
  const header = [above.at(-1), before.findLast(isComment)].find(
    (row) => row && namesIn(row, kinds, source.delimiter),
  )
  const names = header && namesIn(header, kinds, source.delimiter)
  const title = above.at(-1)
  if (!names && title && textOf(title).some((cell) => parseHeading(cell).unit))
    warn(reading, {
      place: `${source.rowName} ${title.line}`,
      cause:
        'The words above the table could not be matched to its columns, so the units in them may have been missed.',
      remedy: 'Give one heading for each column, or set "unit" and "timeUnit".',
    })
  const notes = before
    .filter(({ line }) => line !== header?.line && line !== units?.line)
    .map((row) => textOf(row).join(' '))
  return {
    firstLine,
    headings: names?.map((name, column) => parseHeading(name, String(units?.cells[column] ?? ''))),
    headerRows: rows.slice(0, first).filter(({ line }) => header && line >= header.line),
    kinds,
    key,
    notes: notes.concat(names?.slice(kinds.length) ?? []),
  }
}
