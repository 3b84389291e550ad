import { FONT_SIZE, type Table, TEXT_WIDTH } from './document.ts'
import type { Typeface } from './typeface.ts'

export const CELL_PADDING = 4

/** A word that is wider than this is broken, so that one long name cannot squeeze the numbers. */
const WIDEST_WORD = 110

export interface TableLayout {
  /** Of the columns, padding included. They fill the text's width. */
  widths: number[]
  /** Roughly. */
  height: number
  isNumber(column: number): boolean
}

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0)

/** Every column gets room for its longest word. What is left goes first to cells that would wrap, then to headings. */
export function layOutTable(
  { headings, rows, wordColumns = Infinity }: Table,
  typeface: Typeface,
): TableLayout {
  const width = (text: string, bold = false): number =>
    typeface.width(text, FONT_SIZE.table, bold) + 2 * CELL_PADDING + 1
  const longestWord = (text: string, bold = false): number =>
    Math.min(WIDEST_WORD, Math.max(...text.split(' ').map((word) => width(word, bold))))
  const widest = (measure: (text: string, bold: boolean) => number, start: number[]): number[] =>
    start.map((least, column) =>
      rows.reduce((most, row) => Math.max(most, measure(row[column], headings[column] === 'Verdict')), least),
    )

  const least = widest(
    longestWord,
    headings.map((heading) => longestWord(heading, true)),
  )
  const cells = widest((text, bold) => Math.min(width(text, bold), 0.75 * TEXT_WIDTH), least)
  const whole = cells.map((cell, column) => Math.max(cell, width(headings[column], true)))
  const stages = [least.map(() => 0), least, cells, whole, whole.map((column) => column + TEXT_WIDTH)]
  const beyond = stages.findIndex((stage) => total(stage) >= TEXT_WIDTH)
  const [from, to] = [stages[beyond - 1], stages[beyond]]
  // The widest columns give way first.
  const upTo = (cap: number): number[] => from.map((column, i) => Math.min(to[i], column + cap))
  let cap = TEXT_WIDTH
  for (let step = cap / 2; step > 1e-3; step /= 2) if (total(upTo(cap - step)) >= TEXT_WIDTH) cap -= step
  const widths = upTo(cap)

  const lines = (row: string[]): number =>
    Math.max(...row.map((text, column) => Math.ceil(width(text) / widths[column])))
  const height = total([headings, ...rows].map((row) => 6 + 11 * lines(row)))
  return { widths, height, isNumber: (column) => column >= wordColumns }
}
