// Tables of quantities, for the report and the terminal.
import { appendUnit, formatFixedValue, formatValue, NONE, unitHeading } from './format.ts'

/** A number in the unit that is shown, with the SI unit that it came in. */
export interface Measured {
  text: string
  unit: string
}

export type Cell = string | Measured

export const measured = (value: number | null, unit: string, digits = 3): Measured => ({
  text: formatValue(value, unit, digits),
  unit,
})

export const measuredFixed = (value: number | null, unit: string, decimals: number): Measured => ({
  text: formatFixedValue(value, unit, decimals),
  unit,
})

export const cellText = (cell: Cell): string =>
  typeof cell === 'string' ? cell : appendUnit(cell.text, cell.unit)

/** A column whose quantities share a unit has it in its heading. In any other, each cell has its own. */
export function tableText(headings: string[], rows: Cell[][]): { headings: string[]; rows: string[][] } {
  const shared = headings.map((_, column) => {
    const cells = rows.map((row) => row[column])
    const units = new Set(cells.flatMap((cell) => (typeof cell === 'object' ? cell.unit : [])))
    const hasOwn = cells.some((cell) => typeof cell === 'string' && cell !== NONE && /\d/.test(cell))
    return units.size === 1 && !hasOwn ? [...units][0] : ''
  })
  return {
    headings: headings.map((heading, column) => unitHeading(heading, shared[column])),
    rows: rows.map((row) =>
      row.map((cell, column) => (shared[column] && typeof cell === 'object' ? cell.text : cellText(cell))),
    ),
  }
}
