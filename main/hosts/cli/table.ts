import { tableText, type Cell } from '../../../solver/index.ts'

/** Columns lined up under their headings, indented by two. No rows give no lines. */
export function table(names: string[], cells: Cell[][]): string[] {
  if (cells.length === 0) return []
  const { headings, rows } = tableText(names, cells)
  const widths = headings.map((heading, c) =>
    rows.reduce((most, row) => Math.max(most, row[c].length), heading.length),
  )
  const line = (row: string[]): string =>
    `  ${row.map((cell, c) => cell.padEnd(widths[c])).join('  ')}`.trimEnd()
  return ['', ...[headings, ...rows].map(line)]
}
