import { writtenNumber } from '../text/numbers.ts'
import { parseClock, parseDate } from './dates.ts'

/** Trimmed text, or a number that a workbook or JSON has already typed. */
export type Cell = string | number
export type CellKind = 'number' | 'date' | 'clock' | 'missing' | 'text'

export interface Row {
  cells: Cell[]
  line: number
}

/** A table's rows, which can be gone through more than once without all being held. */
export interface Rows {
  format: string
  /** Undefined where the cells came apart already. A space stands for any run of blanks. */
  delimiter?: string
  /** What errors call a row. */
  rowName: 'line' | 'row' | 'record'
  /** Stops when `visit` returns false. A comment is one cell. */
  each(visit: (row: Row) => boolean | void): void
}

/** With the USGS's words for why a value is absent. */
const MISSING =
  /^(|[-–—*?.]+|na|n\/a|n\.a\.|#n\/a|#nv|nan|null|none|missing|no ?data|lücke|ice|eqp|ssn|bkw|dis|mnt|rat|fld|dry)$/i

export const isMissing = (cell: Cell | undefined): boolean =>
  cell === undefined || (typeof cell === 'string' && MISSING.test(cell))

export const isComment = ({ cells: [first] }: Row): boolean =>
  typeof first === 'string' && /^(#(?!N\/A|NV\b|[A-Z/0]{3,7}[!?])|\/\/|%|!)/.test(first)

export const isBlank = ({ cells }: Row): boolean => cells.every((cell) => cell === '')

export function kindOf(cell: Cell | undefined): CellKind {
  if (typeof cell === 'number') return 'number'
  if (cell === undefined || MISSING.test(cell)) return 'missing'
  if (!Number.isNaN(writtenNumber(cell, '.')) || !Number.isNaN(writtenNumber(cell, ','))) return 'number'
  if (parseDate(cell, 'day-first')) return 'date'
  return parseClock(cell) ? 'clock' : 'text'
}

export const isValue = (kind: CellKind): boolean => kind !== 'missing' && kind !== 'text'

/** Digits and brackets as East Asian keyboards type them. */
const FULL_WIDTH = /[\uff01-\uff5e]/

/** Without the blanks, quotes and guards that spreadsheets put round text. */
export function cleanCell(text: string): string {
  const trimmed = (FULL_WIDTH.test(text) ? text.normalize('NFKC') : text).trim()
  const first = trimmed[0]
  if (first !== '"' && first !== '=' && first !== "'") return trimmed
  return trimmed.replace(/^=?"(.*)"$|^'(.*)'$|^'(.*)$/s, '$1$2$3').trim()
}

export function listedRows(format: string, rowName: Rows['rowName'], rows: Row[]): Rows {
  return { format, rowName, each: (visit) => void rows.every((row) => visit(row) !== false) }
}

/** The first rows that are not blank. */
export function sampleOf(rows: Rows, count: number): Row[] {
  const sample: Row[] = []
  rows.each((row) => isBlank(row) || sample.push(row) < count)
  return sample
}
