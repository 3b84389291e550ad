// CSV as RFC 4180 quotes it, with numbers at full precision and text that a spreadsheet cannot take for a formula.

/** Null, NaN and infinities are empty cells. */
export type CsvCell = string | number | null | undefined

const STARTS_A_FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/
const PLAIN_NUMBER = /^-(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
/** Spreadsheets also split at semicolons and tabs. */
const NEEDS_QUOTES = /[",;\t\r\n]/

function cellText(cell: CsvCell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : ''
  const text = STARTS_A_FORMULA.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(cellText).join(',')}\n`
}

export function csvText(header: readonly string[], rows: Iterable<readonly CsvCell[]>): string {
  return csvLine(header) + Array.from(rows, csvLine).join('')
}
