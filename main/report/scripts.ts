// What the user must be told about characters that may not print as they wrote them.
import type { Block, ReportDocument } from './document.ts'
import type { Typeface } from './typeface.ts'

const RIGHT_TO_LEFT = '\\p{sc=Hebrew}\\p{scx=Arabic}\\p{sc=Syriac}\\p{sc=Thaana}\\p{sc=Nko}'
const WORD = `(?:(?!\\p{Nd})[${RIGHT_TO_LEFT}])+`

/** Up to six words that read from right to left. */
const RIGHT_TO_LEFT_RUN = new RegExp(`(${WORD}(?: ${WORD}){0,5})`, 'u')

/** PDF text is set word by word from the left, so the words of a right-to-left name are tied into one. */
export const byDirection = (text: string): { text: string; rightToLeft: boolean }[] =>
  text
    .split(RIGHT_TO_LEFT_RUN)
    .map((piece, i) => ({ text: i % 2 ? piece.replaceAll(' ', '\u00a0') : piece, rightToLeft: i % 2 === 1 }))
    .filter((piece) => piece.text)

const MOST_LISTED = 40

const drawnText = (block: Block): string =>
  block.kind === 'figure' ? block.picture.svg.replace(/<[^>]*>/g, ' ') : ''

function setText(block: Block): string {
  if (block.kind === 'list') return block.items.join(' ')
  if (block.kind === 'table') return [block.caption, block.table.headings, block.table.rows].flat(2).join(' ')
  if (block.kind === 'figure') return block.caption
  return block.kind === 'contents' ? '' : block.text
}

/** Word finds a font for any script by itself, so there only the figures depend on ours. */
export function scriptWarnings(
  document: ReportDocument,
  typeface: Typeface,
  format: 'pdf' | 'docx',
): string[] {
  const drawn = document.blocks.map(drawnText).join(' ')
  const text = format === 'pdf' ? `${document.blocks.map(setText).join(' ')} ${drawn}` : drawn
  const missing = typeface.lacks(text)
  const warnings: string[] = []
  if (missing.length) {
    const more = missing.length > MOST_LISTED ? ` and ${missing.length - MOST_LISTED} more` : ''
    const effect =
      format === 'pdf'
        ? 'They print as empty boxes. A Word report shows them in its text and tables.'
        : 'They show as empty boxes in maps and charts. The text and tables are not affected.'
    warnings.push(
      `The report's font lacks these characters: ${missing.slice(0, MOST_LISTED).join(' ')}${more}. ${effect}`,
    )
  }
  const [sample] = (format === 'pdf' && RIGHT_TO_LEFT_RUN.exec(text)) || []
  if (sample)
    warnings.push(
      `The report has right-to-left text, such as "${sample}". In a PDF, short names print correctly, but the words of ` +
        'longer text, and of text mixed with numbers, may be out of order. Check them, or write a Word report.',
    )
  return warnings
}
