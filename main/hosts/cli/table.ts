/** Columns lined up under their headings, indented by two. No rows give no lines. */
export function table(headings: string[], rows: string[][]): string[] {
  if (rows.length === 0) return []
  const widths = headings.map((heading, c) =>
    rows.reduce((most, row) => Math.max(most, row[c].length), heading.length),
  )
  const line = (row: string[]): string =>
    `  ${row.map((cell, c) => cell.padEnd(widths[c])).join('  ')}`.trimEnd()
  return ['', ...[headings, ...rows].map(line)]
}
