// The report as a Word document. Its figures are PNG, which every version of Word and LibreOffice shows alike.
import * as docx from 'docx'
import { CELL_PADDING, layOutTable } from './columns.ts'
import {
  type Block,
  type BlockOf,
  COLOUR,
  emphasisOf,
  FONT_SIZE,
  headingText,
  KEPT_TOGETHER,
  leadsIn,
  PAGE,
  type ReportDocument,
  TEXT_WIDTH,
} from './document.ts'
import { renderSvg } from './figures/render.ts'
import { byDirection } from './scripts.ts'
import type { Typeface } from './typeface.ts'

const CHART_PIXELS_PER_POINT = 2.5

const twips = (points: number): number => Math.round(20 * points)
const hex = (colour: string): string => colour.slice(1)

const font = (points: number, colour = COLOUR.ink, bold = false): docx.IRunStylePropertiesOptions => ({
  font: 'Arial',
  // Word has half points. Rounding up would break words in columns that were measured for them.
  size: Math.floor(2 * points),
  color: hex(colour),
  bold,
})
const spacing = (before: number, after: number): docx.ISpacingProperties => ({
  before: twips(before),
  after: twips(after),
})
const anchor = ({ number }: BlockOf<'heading'>): string => `section_${number.replace('.', '_')}`

const BULLET: docx.ILevelsOptions = {
  level: 0,
  format: 'bullet',
  text: '•',
  style: { paragraph: { indent: { left: twips(12), hanging: twips(12) } } },
}

const STYLES: docx.IStylesOptions = {
  default: {
    document: { run: { ...font(FONT_SIZE.body), language: { value: 'en-GB' } } },
    title: { run: font(FONT_SIZE.title, COLOUR.accent, true), paragraph: { spacing: spacing(0, 8) } },
    heading1: {
      run: font(FONT_SIZE.heading, COLOUR.accent, true),
      paragraph: { spacing: spacing(16, 6), keepNext: true, outlineLevel: 0 },
    },
    heading2: {
      run: font(FONT_SIZE.subheading, COLOUR.accent, true),
      paragraph: { spacing: spacing(10, 5), keepNext: true, outlineLevel: 1 },
    },
    listParagraph: { paragraph: { spacing: { ...spacing(0, 4), line: 264 } } },
  },
  paragraphStyles: [
    { id: 'body', name: 'Body Text', paragraph: { spacing: { ...spacing(0, 6), line: 264 } } },
    { id: 'verdict', name: 'Verdict', basedOn: 'body', run: { bold: true } },
    { id: 'small', name: 'Small Print', basedOn: 'body', run: font(FONT_SIZE.small, COLOUR.muted) },
    { id: 'cell', name: 'Table Text', run: font(FONT_SIZE.table), paragraph: { spacing: spacing(2.5, 2.5) } },
    {
      id: 'Caption',
      name: 'caption',
      run: font(FONT_SIZE.small),
      paragraph: { spacing: spacing(3, 10), keepLines: true },
    },
  ],
}

/** The left-to-right mark keeps a right-to-left name from drawing in the number or the stop that follows it. */
const runs = (text: string, options: docx.IRunOptions = {}): docx.TextRun[] =>
  byDirection(text)
    .flatMap((piece) => (piece.rightToLeft ? [piece, { text: '\u200e' }] : [{ text: piece.text }]))
    .map((piece) => new docx.TextRun({ ...options, ...piece }))

/** The number is a field, so that Word renumbers when the user adds a figure of their own. */
const caption = (
  label: string,
  { number, caption }: BlockOf<'table' | 'figure'>,
  options: docx.IParagraphOptions = {},
): docx.Paragraph =>
  new docx.Paragraph({
    style: 'Caption',
    children: [
      ...runs(`${label} `),
      new docx.SimpleField(`SEQ ${label} \\* ARABIC`, `${number}`),
      ...runs(`. ${caption}`),
    ],
    ...options,
  })

function table(block: BlockOf<'table'>, typeface: Typeface, keptWithNext: boolean): docx.FileChild[] {
  const { widths, height, isNumber } = layOutTable(block.table, typeface)
  const all = [block.table.headings, ...block.table.rows]
  const rule = { style: docx.BorderStyle.SINGLE, size: 4, color: hex(COLOUR.rule) }
  const rows = all.map((row, index) => {
    const tableHeader = index === 0
    const keepNext = tableHeader || (height < KEPT_TOGETHER && (keptWithNext || index < all.length - 1))
    const children = row.map((text, column) => {
      const alignment = isNumber(column) ? 'right' : 'left'
      const colour = emphasisOf(block.table, column, text)
      return new docx.TableCell({
        width: { size: twips(widths[column]), type: 'dxa' },
        shading: tableHeader ? { type: 'clear', fill: hex(COLOUR.tint) } : undefined,
        children: [
          new docx.Paragraph({
            style: 'cell',
            alignment,
            keepNext,
            children: runs(text, { bold: tableHeader || !!colour, color: colour && hex(colour) }),
          }),
        ],
      })
    })
    const least = { value: twips(block.table.rowHeight ?? 0), rule: 'atLeast' } as const
    return new docx.TableRow({
      children,
      cantSplit: true,
      ...(tableHeader ? { tableHeader } : { height: least }),
    })
  })
  return [
    caption('Table', block, { keepNext: true, spacing: spacing(6, 3) }),
    new docx.Table({
      rows,
      layout: 'fixed',
      width: { size: twips(TEXT_WIDTH), type: 'dxa' },
      columnWidths: widths.map(twips),
      margins: { left: twips(CELL_PADDING), right: twips(CELL_PADDING) },
      borders: { ...docx.TableBorders.NONE, top: rule, bottom: rule, insideHorizontal: rule },
    }),
    new docx.Paragraph({ spacing: { line: twips(8), lineRule: 'exact' }, keepNext: keptWithNext }),
  ]
}

async function figure(block: BlockOf<'figure'>, typeface: Typeface): Promise<docx.FileChild[]> {
  const { svg, width, height, pixelsPerPoint = CHART_PIXELS_PER_POINT } = block.picture
  const image = new docx.ImageRun({
    type: 'png',
    data: await renderSvg(svg, width * pixelsPerPoint, typeface, 'png'),
    transformation: { width: (width * 96) / 72, height: (height * 96) / 72 },
    altText: { name: `Figure ${block.number}`, description: block.caption },
  })
  return [
    new docx.Paragraph({ children: [image], keepNext: true, spacing: spacing(4, 0) }),
    caption('Figure', block),
  ]
}

/** Links without page numbers: only Word can know those, and it would ask the reader for leave to work them out. */
function contents({ blocks }: ReportDocument): docx.FileChild[] {
  const sections = blocks
    .filter((block) => block.kind === 'heading')
    .filter(({ level, number }) => level === 1 && number)
  return [
    new docx.Paragraph({ heading: 'Heading1', text: 'Contents', pageBreakBefore: true }),
    ...sections.map((section) => {
      const link = new docx.InternalHyperlink({
        anchor: anchor(section),
        children: runs(headingText(section)),
      })
      return new docx.Paragraph({ children: [link], spacing: spacing(0, 2) })
    }),
  ]
}

async function content(
  block: Block,
  document: ReportDocument,
  typeface: Typeface,
): Promise<docx.FileChild[]> {
  const keepNext = leadsIn(document.blocks, document.blocks.indexOf(block))
  switch (block.kind) {
    case 'title':
      return [new docx.Paragraph({ heading: 'Title', children: runs(block.text) })]
    case 'heading': {
      const text = runs(headingText(block))
      const children = block.number ? [new docx.Bookmark({ id: anchor(block), children: text })] : text
      return [new docx.Paragraph({ heading: `Heading${block.level}`, children })]
    }
    case 'paragraph':
      return [
        new docx.Paragraph({
          style: block.style,
          children: runs(block.text),
          keepNext,
        }),
      ]
    case 'list':
      return block.items.map(
        (item) =>
          new docx.Paragraph({
            numbering: { reference: 'bullets', level: 0 },
            children: runs(item, block.style && { size: 2 * FONT_SIZE.small }),
          }),
      )
    case 'table':
      return table(block, typeface, keepNext)
    case 'figure':
      return figure(block, typeface)
    case 'contents':
      return contents(document)
  }
}

export async function wordBytes(document: ReportDocument, typeface: Typeface): Promise<Uint8Array> {
  const children: docx.FileChild[] = []
  for (const block of document.blocks) children.push(...(await content(block, document, typeface)))
  const { CURRENT, TOTAL_PAGES } = docx.PageNumber
  const footer = (): docx.Footer => {
    const text = new docx.TextRun({
      children: [document.footer, new docx.Tab(), 'Page ', CURRENT, ' of ', TOTAL_PAGES],
    })
    const tabStops = [{ type: 'right', position: twips(TEXT_WIDTH) } as const]
    return new docx.Footer({ children: [new docx.Paragraph({ style: 'small', tabStops, children: [text] })] })
  }
  const runningTitle = runs(typeface.shorten(document.title, FONT_SIZE.small, TEXT_WIDTH))
  const [side, top, bottom] = [PAGE.side, PAGE.top, PAGE.bottom].map(twips)
  const section: docx.ISectionOptions = {
    properties: {
      titlePage: true,
      page: {
        size: { width: twips(PAGE.width), height: twips(PAGE.height) },
        margin: { left: side, right: side, top, bottom, header: twips(30), footer: twips(28) },
      },
    },
    headers: {
      default: new docx.Header({
        children: [new docx.Paragraph({ style: 'small', children: runningTitle })],
      }),
    },
    footers: { default: footer(), first: footer() },
    children,
  }
  const creator = document.author || 'Thalweg'
  return docx.Packer.toBuffer(
    new docx.Document({
      title: document.title,
      creator,
      lastModifiedBy: creator,
      styles: STYLES,
      numbering: { config: [{ reference: 'bullets', levels: [BULLET] }] },
      sections: [section],
    }),
  )
}
