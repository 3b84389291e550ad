// The report before it is PDF or Word. Its strings are plain text, never markup. Lengths are in points.
import { tableText, VERDICT_NAMES, type Cell } from '../../solver/index.ts'

export const PAGE = { width: 595.3, height: 841.9, side: 57.65, top: 56, bottom: 54 }
export const TEXT_WIDTH = 480
/** A table up to this height stays on one page. pdfmake would cut off more than a page's worth. */
export const KEPT_TOGETHER = 360
export const FONT_SIZE = { title: 19, heading: 13, subheading: 10.5, body: 9.5, small: 8, table: 7.8 }
export const COLOUR = {
  ink: '#1c2430',
  accent: '#17527d',
  muted: '#566070',
  rule: '#c5ccd6',
  tint: '#eef2f7',
}

const VERDICT_COLOURS = new Map([
  [VERDICT_NAMES.exceeded, '#b3202c'],
  [VERDICT_NAMES['not settled'], '#9a5b00'],
  [VERDICT_NAMES.holds, '#1d6b3a'],
])

/** Verdicts stand out from the other cells. */
export const emphasisOf = ({ headings }: Table, column: number, text: string): string | undefined =>
  headings[column] === 'Verdict' && text
    ? VERDICT_COLOURS.get(text[0].toUpperCase() + text.slice(1))
    : undefined

export interface Picture {
  svg: string
  width: number
  height: number
  /** Of the raster in it, if it has one. Drawing that pixel for pixel is sharpest and quickest. */
  pixelsPerPoint?: number
}

export interface Table {
  headings: string[]
  rows: string[][]
  /** How many columns, from the left, hold words. The rest hold numbers. All of them if not given. */
  wordColumns?: number
  /** Leaves room to write by hand. */
  rowHeight?: number
}

export type Block =
  | { kind: 'title'; text: string }
  /** The first page's headings have no number. */
  | { kind: 'heading'; level: 1 | 2; number: string; text: string }
  | { kind: 'paragraph'; text: string; style: 'body' | 'small' | 'verdict' }
  | { kind: 'list'; items: string[]; style?: 'small' }
  | { kind: 'table'; number: number; caption: string; table: Table }
  | { kind: 'figure'; number: number; caption: string; picture: Picture }
  /** Starts a new page. */
  | { kind: 'contents' }

export type BlockOf<Kind> = Extract<Block, { kind: Kind }>

/** Without the control characters and broken surrogates that no document can hold. */
export const printable = (text: string): string =>
  text
    .toWellFormed()
    .normalize('NFC')
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(/[^\P{Cc}\n]|[\ufffe\uffff]/gu, ' ')

export const oneLine = (text: string): string => printable(text).replaceAll('\n', ' ')

export const headingText = ({ number, text }: BlockOf<'heading'>): string =>
  number ? `${number}  ${text}` : text

/** Stays on the page of the next block: a short paragraph between a heading and a table or figure, or lines to sign. */
export function leadsIn(blocks: Block[], index: number): boolean {
  const block = blocks[index]
  if (block.kind === 'table') return block.table.rowHeight !== undefined
  const isShort = block.kind === 'paragraph' && block.text.length < 400
  return (
    isShort && blocks[index - 1]?.kind === 'heading' && ['table', 'figure'].includes(blocks[index + 1]?.kind)
  )
}

/** Collects blocks, and numbers the sections, tables and figures. */
export class ReportDocument {
  readonly blocks: Block[] = []
  readonly title: string
  readonly author: string
  /** At the foot of every page. */
  readonly footer: string
  private readonly counts = { section: 0, subsection: 0, table: 0, figure: 0 }

  constructor(title: string, author: string, footer: string) {
    this.title = oneLine(title)
    this.author = oneLine(author)
    this.footer = oneLine(footer)
    this.blocks.push({ kind: 'title', text: this.title })
  }

  frontHeading(text: string, level: 1 | 2 = 1): void {
    this.blocks.push({ kind: 'heading', level, number: '', text })
  }

  contents(): void {
    this.blocks.push({ kind: 'contents' })
  }

  section(text: string): void {
    this.counts.subsection = 0
    this.blocks.push({ kind: 'heading', level: 1, number: `${++this.counts.section}`, text: oneLine(text) })
  }

  subsection(text: string): void {
    const number = `${this.counts.section}.${++this.counts.subsection}`
    this.blocks.push({ kind: 'heading', level: 2, number, text: oneLine(text) })
  }

  /** Joins the sentences that apply. Each line of the result is a paragraph. */
  paragraph(sentences: string | (string | false)[], style: BlockOf<'paragraph'>['style'] = 'body'): void {
    for (const text of printable([sentences].flat().filter(Boolean).join(' ')).split('\n'))
      if (text.trim()) this.blocks.push({ kind: 'paragraph', text, style })
  }

  list(items: (string | false)[], style?: 'small'): void {
    const shown = items.filter((item) => item !== false).map(oneLine)
    if (shown.length) this.blocks.push({ kind: 'list', items: shown, style })
  }

  /** A table with no rows is left out. Cells from `measured` give their column its unit. */
  table(caption: string, given: Omit<Table, 'rows'> & { rows: Cell[][] }): void {
    if (!given.rows.length) return
    const { headings, rows } = tableText(given.headings, given.rows)
    const table = { ...given, headings: headings.map(oneLine), rows: rows.map((row) => row.map(oneLine)) }
    this.blocks.push({ kind: 'table', number: ++this.counts.table, caption: oneLine(caption), table })
  }

  figure(caption: string, picture: Picture): void {
    this.blocks.push({ kind: 'figure', number: ++this.counts.figure, caption: oneLine(caption), picture })
  }
}
