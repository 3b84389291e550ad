// The first page.
import { formatClock, staleSentence, variableName } from '../../../solver/index.ts'
import { layOutTable } from '../columns.ts'
import { type Block, FONT_SIZE, PAGE, TEXT_WIDTH } from '../document.ts'
import type { Typeface } from '../typeface.ts'
import { addMap, type Context, quoted } from './context.ts'
import { worstAlong } from './along-river.ts'
import { findings } from './findings.ts'
import { waterProfileFigure } from './profiles.ts'
import { resultMap } from './result-map.ts'
import { studyHeadlines } from './studies.ts'

/** The most that a figure takes with its legends and caption, beside the map itself. */
const FIGURE_SURROUND = 95
const LEAST_FIGURE = 80
/** With less room than this, a chart along the river tells more than a map. */
const ROOMY_MAP = 150

function today(): string {
  const now = new Date()
  return formatClock('1970-01-01', now.getTime() / 1000 - 60 * now.getTimezoneOffset()).replace(/ \S+$/, '')
}

/** On the generous side. */
function heightOf(block: Block, typeface: Typeface): number {
  const text = (words: string, size: number, bold = false): number =>
    6 + 1.4 * size * Math.ceil(typeface.width(words, size, bold) / (0.9 * TEXT_WIDTH))
  if (block.kind === 'title') return text(block.text, FONT_SIZE.title, true)
  if (block.kind === 'paragraph') return text(block.text, FONT_SIZE.body, block.style === 'verdict')
  if (block.kind === 'table') return 35 + layOutTable(block.table, typeface).height
  return block.kind === 'list'
    ? block.items.reduce(
        (sum, item) => sum + text(item, block.style ? FONT_SIZE.small : FONT_SIZE.body) - 2,
        0,
      )
    : 40
}

/** The one picture that tells most, if there is room for it on the page. */
async function overview(context: Context): Promise<void> {
  const { document, typeface, model, results } = context
  const notes = (
    context.input.settings.notes?.trim() ? ['', '', ...context.input.settings.notes.split('\n')] : []
  ).map((text): Block => ({ kind: 'paragraph', text: `${text} `, style: 'body' }))
  const used = [...document.blocks, ...notes].reduce((sum, block) => sum + heightOf(block, typeface), 0)
  const tallest = Math.min(280, PAGE.height - PAGE.top - PAGE.bottom - used - FIGURE_SURROUND)
  if (tallest < (context.maps ? LEAST_FIGURE : ROOMY_MAP - 20)) return
  const [substance] = context.leading
  const height = Math.min(tallest + 40, 175)
  if (
    substance !== undefined &&
    context.axis &&
    (!context.maps || tallest < ROOMY_MAP || model.substances[substance].minimum !== undefined)
  )
    return worstAlong(context, substance, height)
  if (!context.maps) return waterProfileFigure(context, 'Bed and water level.', [0, results.times.length - 1])
  const variable =
    substance === undefined ? ({ kind: 'maxDepth' } as const) : ({ kind: 'peak', substance } as const)
  await addMap(context, `${variableName(model, variable)} during the run.`, {
    ...resultMap(context, variable),
    tallest,
  })
}

export async function front(context: Context, withFindings: boolean): Promise<void> {
  const { document, input, model } = context
  const byline = [
    `Scenario ${quoted(model.name)}`,
    document.author && `Prepared by ${document.author}`,
    today(),
  ]
  document.paragraph(byline.filter(Boolean).join(' · '), 'small')
  if (input.scenario.stale) document.paragraph(staleSentence(model.name, input.scenario.stale), 'verdict')
  if (withFindings) {
    // The decision counts the other scenarios too.
    const stale = input.others.filter((other) => other.stale).map(({ results }) => quoted(results.model.name))
    const named = stale.length > 3 ? `${stale.length} scenarios` : stale.join(', ')
    if (stale.length > 0) document.paragraph(`Compared here, but out of date: ${named}.`, 'verdict')
    studyHeadlines(context)
    findings(context)
    await overview(context)
  }
  if (input.settings.notes?.trim()) {
    document.frontHeading('Notes')
    document.paragraph(input.settings.notes)
  }
}
