// The report as PDF, with its figures as vector drawings.
import pdfmake from 'pdfmake'
import type { Content, ContentText, CustomTableLayout, TDocumentDefinitions } from 'pdfmake/interfaces'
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
import { byDirection } from './scripts.ts'
import { FONT_FAMILY, type Typeface } from './typeface.ts'

interface VirtualFiles {
  writeFileSync(name: string, bytes: Buffer): void
}

const RULES: CustomTableLayout = {
  hLineWidth: (line, node) => (line === 0 ? 0 : line === 2 || line === node.table.body.length ? 0.7 : 0.3),
  hLineColor: () => COLOUR.rule,
  vLineWidth: () => 0,
  paddingLeft: () => CELL_PADDING,
  paddingRight: () => CELL_PADDING,
  paddingTop: () => 2.5,
  paddingBottom: () => 2.5,
}

/** A word with a slash in it, such as "3 m³/s" with its no-break space. The line breaker would part it there. */
const WITH_UNIT = /(?<=^| )([^ ]{0,24}[\p{L}²³¹)][/⁄][^ ]{1,12})(?= |$)/u

const inlines = (text: string): Content[] =>
  byDirection(text)
    .flatMap((piece) =>
      piece.text.split(WITH_UNIT).map((part, i) => (i % 2 ? { text: part, noWrap: true } : { text: part })),
    )
    .filter((piece) => piece.text)

const caption = (label: string, { number, caption }: BlockOf<'table' | 'figure'>): ContentText => ({
  text: [{ text: `${label} ${number}. `, bold: true }, ...inlines(caption)],
  fontSize: FONT_SIZE.small,
})

function heading(block: BlockOf<'heading'>): Content {
  const isSection = block.level === 1
  const listed = block.number && {
    tocItem: isSection,
    id: `section ${block.number}`,
    outline: true,
    outlineText: headingText(block),
  }
  return {
    text: inlines(headingText(block)),
    bold: true,
    color: COLOUR.accent,
    fontSize: isSection ? FONT_SIZE.heading : FONT_SIZE.subheading,
    margin: [0, isSection ? 14 : 8, 0, 5],
    ...listed,
    ...(!isSection && listed && { outlineParentId: `section ${block.number.split('.')[0]}` }),
  } as Content
}

function table(block: BlockOf<'table'>, typeface: Typeface): Content {
  const { headings, rows, rowHeight } = block.table
  const { widths, isNumber } = layOutTable(block.table, typeface)
  const cells = (row: string[]): ContentText[] =>
    row.map((text, column) => {
      const color = emphasisOf(block.table, column, text)
      return {
        text: text ? inlines(text) : ' ',
        alignment: isNumber(column) ? 'right' : 'left',
        ...(color && { color, bold: true }),
      }
    })
  const body = [
    [
      { ...caption('Table', block), colSpan: headings.length, marginLeft: -CELL_PADDING },
      ...headings.slice(1).map(() => ({})),
    ],
    cells(headings).map((cell) => ({ ...cell, bold: true, fillColor: COLOUR.tint })),
    ...rows.map(cells),
  ]
  return {
    table: {
      body,
      widths: widths.map((width) => width - 2 * CELL_PADDING),
      heights: (row) => (row >= 2 && rowHeight) || 'auto',
      headerRows: 2,
      keepWithHeaderRows: 1,
      dontBreakRows: true,
    },
    layout: RULES,
    fontSize: FONT_SIZE.table,
    lineHeight: 1.1,
    margin: [0, 4, 0, 10],
  }
}

function content(block: Block, typeface: Typeface): Content {
  switch (block.kind) {
    case 'title':
      return {
        text: inlines(block.text),
        fontSize: FONT_SIZE.title,
        bold: true,
        color: COLOUR.accent,
        lineHeight: 1.05,
        marginBottom: 8,
      }
    case 'heading':
      return heading(block)
    case 'paragraph': {
      const small = block.style === 'small' && { fontSize: FONT_SIZE.small, color: COLOUR.muted }
      return { text: inlines(block.text), bold: block.style === 'verdict', marginBottom: 6, ...small }
    }
    case 'list':
      return {
        ul: block.items.map((item) => ({ text: inlines(item), marginBottom: block.style ? 2 : 3.5 })),
        marginBottom: 4,
        ...(block.style && { fontSize: FONT_SIZE.small }),
      }
    case 'table':
      return table(block, typeface)
    case 'figure':
      return {
        stack: [
          { svg: block.picture.svg, width: block.picture.width, marginBottom: 3 },
          caption('Figure', block),
        ],
        margin: [0, 4, 0, 10],
      }
    case 'contents': {
      const title = {
        text: 'Contents',
        bold: true,
        color: COLOUR.accent,
        fontSize: FONT_SIZE.heading,
        marginBottom: 5,
      }
      return { stack: [title, { toc: {} }], pageBreak: 'before', lineHeight: 1, marginBottom: 6 }
    }
  }
}

function isShort(block: Block, typeface: Typeface): boolean {
  if (block.kind === 'table') return layOutTable(block.table, typeface).height < KEPT_TOGETHER
  if (block.kind === 'list') return block.items.length < 8 && block.items.join().length < 1000
  return block.kind === 'paragraph' ? block.text.length < 1200 : block.kind !== 'contents'
}

/** Keeps short blocks whole, and headings on the page of what follows them. */
function paginate(blocks: Block[], typeface: Typeface): Content[] {
  const result: Content[] = []
  let headings: Content[] = []
  for (const [index, block] of blocks.entries()) {
    const own = content(block, typeface)
    if (block.kind === 'heading' || leadsIn(blocks, index)) headings.push(own)
    else {
      result.push({ stack: [...headings, own], unbreakable: isShort(block, typeface) })
      headings = []
    }
  }
  return [...result, ...headings]
}

export async function pdfBytes(document: ReportDocument, typeface: Typeface): Promise<Uint8Array> {
  // Fonts go in as bytes, so that pdfmake needs no access to files or to the network.
  const { sharedVirtualfs: files } = pdfmake as unknown as { sharedVirtualfs: VirtualFiles }
  files.writeFileSync('regular.ttf', typeface.regular)
  files.writeFileSync('bold.ttf', typeface.bold)
  pdfmake.setFonts({ [FONT_FAMILY]: { normal: 'regular.ttf', bold: 'bold.ttf' } })
  pdfmake.setUrlAccessPolicy(() => false)
  pdfmake.setLocalAccessPolicy(() => false)
  const margin = { fontSize: FONT_SIZE.small, color: COLOUR.muted }
  const definition: TDocumentDefinitions = {
    info: { title: document.title, author: document.author, creator: 'Thalweg' },
    language: 'en-GB',
    pageSize: 'A4',
    pageMargins: [PAGE.side, PAGE.top, PAGE.side, PAGE.bottom],
    defaultStyle: { font: FONT_FAMILY, fontSize: FONT_SIZE.body, lineHeight: 1.2, color: COLOUR.ink },
    header: (page) => ({
      text:
        page > 1
          ? inlines(typeface.shorten(typeface.withBoxes(document.title), FONT_SIZE.small, TEXT_WIDTH))
          : '',
      margin: [PAGE.side, 30, PAGE.side, 0],
      ...margin,
    }),
    footer: (page, pages) => ({
      columns: [document.footer, { text: `Page ${page} of ${pages}`, alignment: 'right', width: 100 }],
      margin: [PAGE.side, 16, PAGE.side, 0],
      ...margin,
    }),
    content: paginate(JSON.parse(typeface.withBoxes(JSON.stringify(document.blocks))), typeface),
  }
  return pdfmake.createPdf(definition).getBuffer()
}
