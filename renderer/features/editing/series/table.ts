// A table of two numeric columns, as the text that the user typed or pasted.
import { shownUnit, type Point } from '../../../../solver/index.ts'
import { exactText, parseNumber, parseQuantity, type NumberRule, type Typed } from '../../../ui/numbers.ts'

export type Row = [string, string]

export interface Column {
  label: string
  unit: string
  rule?: NumberRule
}

export interface TableRules {
  columns: [Column, Column]
  /** How the first column must grow. A profile may repeat a position, to make a step. */
  order?: 'rising' | 'never-falling'
  fewest?: number
}

export interface TableReading {
  pairs: Point[]
  faults: { row: number; column: number; text: string }[]
}

const isBlank = (row: Row): boolean => row.every((cell) => cell.trim() === '')

/** In the unit that is shown. Times are in the one that the table's own choice names. */
function parseCell(text: string, { unit, rule }: Column): Typed {
  if (unit === 's') return parseNumber(text, rule)
  const typed = parseQuantity(text, unit, rule)
  return 'value' in typed ? { value: Number(exactText(shownUnit(unit).show(typed.value))) } : typed
}

/** Blank rows are left out. `parseFirst` reads a first column that is not of numbers. */
export function readTable(
  rows: Row[],
  { columns, order }: TableRules,
  parseFirst?: (text: string) => Typed,
): TableReading {
  const reading: TableReading = { pairs: [], faults: [] }
  rows.forEach((cells, row) => {
    if (isBlank(cells)) return
    const values = cells.flatMap((cell, column) => {
      const parse = (column === 0 && parseFirst) || ((text: string) => parseCell(text, columns[column]))
      const typed = cell.trim() ? parse(cell) : { error: 'This cell is empty.' }
      if ('error' in typed) reading.faults.push({ row, column, text: typed.error })
      return 'value' in typed ? [typed.value] : []
    })
    if (values.length < 2) return
    const last = reading.pairs.at(-1)?.[0] ?? -Infinity
    if (order && (values[0] < last || (values[0] === last && order === 'rising')))
      reading.faults.push({
        row,
        column: 0,
        text: `${columns[0].label} must be greater than in the row before.`,
      })
    else reading.pairs.push(values as Point)
  })
  return reading
}

/** The cells of a block of bare numbers that fits from `column` on. Anything else is for the file readers. */
export function pastedNumbers(text: string, column: number): string[][] | undefined {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== '')
  const cells = lines.map((line) =>
    line
      .trimEnd()
      .split(/[\t;]/)
      .map((cell) => cell.trim()),
  )
  const width = cells[0]?.length
  // Alone in the first column, "0,10" and "600 750" may be two values each.
  const couldBeTwo = width === 1 && column === 0 && /[,\s]/.test(cells.join('|'))
  const bare = cells.every((row) => row.length === width && row.every((cell) => 'value' in parseNumber(cell)))
  return bare && !couldBeTwo && column + width <= 2 ? cells : undefined
}

/** Two whole columns replace all the rows from there on. One column leaves the other as it is. */
export function withPasted(rows: Row[], cells: string[][], row: number, column: number): Row[] {
  const pasted = cells.map((line, i) =>
    line.length === 2 ? line : (rows[row + i] ?? ['', '']).with(column, line[0]),
  ) as Row[]
  return [...rows.slice(0, row), ...pasted, ...(cells[0].length === 2 ? [] : rows.slice(row + cells.length))]
}

/** One blank row at the end, to type the next into. */
export const withSpareRow = (rows: Row[]): Row[] =>
  rows.length > 0 && isBlank(rows.at(-1)!) ? rows : [...rows, ['', '']]
