// What every part of the report works from, and the wording that they share.
import {
  formatClock,
  formatFixed,
  formatNumber,
  formatQuantity,
  formatTime,
  withUnit,
  type Answers,
  type GaugeAnswer,
  type Model,
  type Point,
  type RunSummary,
  type ScenarioResults,
  type Series,
} from '../../../solver/index.ts'
import type { ReportDocument } from '../document.ts'
import { chart, type ChartAxis, type Curve } from '../figures/chart.ts'
import type { MapContent, MapMaker } from '../figures/map.ts'
import type { ReportInput } from '../input.ts'
import type { Typeface } from '../typeface.ts'

export interface Context {
  input: ReportInput
  results: ScenarioResults
  model: Model
  answers: Answers
  document: ReportDocument
  typeface: Typeface
  /** A channel has profiles instead. */
  maps: MapMaker | undefined
  /** To the centimetre in a river, and to the millimetre in shallower water. */
  formatLevel(level: number): string
  /** For the user, about the report itself. */
  warnings: string[]
}

export type Part = (context: Context) => void | Promise<void>

/** More curves than this on one chart cannot be told apart. */
export const MOST_CURVES = 6

export async function addMap(
  { document, maps }: Context,
  caption: string,
  content: MapContent,
): Promise<void> {
  const { unlabelled, ...picture } = await maps!.draw(content)
  const note = unlabelled
    ? ` There is no room for ${counted(unlabelled, 'label')}; the tables give every position.`
    : ''
  document.figure(caption + note, picture)
}

export function addChart(
  { document, typeface }: Context,
  caption: string,
  curves: Curve[],
  x: ChartAxis,
  y: ChartAxis,
): void {
  document.figure(caption, chart(curves, x, y, typeface))
}

export const timeAxis = ({ startDate }: Model, clock = startDate?.replace('T', ' ')): ChartAxis => ({
  name: clock ? `Time since ${clock}` : 'Time',
  unit: 's',
})

export const ALONG_CHANNEL: ChartAxis = { name: 'Position along the channel', unit: 'm' }
export const CONCENTRATION: ChartAxis = { name: 'Concentration', unit: 'mg/L', fromZero: true }

export const curveOf = (name: string, { times, values }: Series): Curve => ({ name, x: times, y: values })

/** A dashed line at the threshold, unless it is so far above the curves that it would flatten them. */
export function thresholdGuide(threshold: number | null, curves: Curve[]): Curve[] {
  if (threshold === null || !curves.length) return []
  const near = curves.some(({ y }) => Array.prototype.some.call(y, (value) => value > threshold / 10))
  const ends = curves.flatMap(({ x }) => [x[0], x[x.length - 1]])
  const name = `Threshold, ${formatQuantity(threshold, 'mg/L')}`
  return near
    ? [{ name, x: [Math.min(...ends), Math.max(...ends)], y: [threshold, threshold], style: 'guide' }]
    : []
}

/** In as few groups as can be, of about the same size. */
export function inGroups<Item>(items: Item[], most = MOST_CURVES): Item[][] {
  const count = Math.ceil(items.length / most)
  const edge = (group: number): number => Math.ceil((group * items.length) / count)
  return Array.from({ length: count }, (_, group) => items.slice(edge(group), edge(group + 1)))
}

export const quoted = (name: string): string => `“${name}”`

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatFixed(count, 0)} ${count === 1 ? one : many}`

/** "a, b and c". */
export const listed = (items: string[]): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1)

export const formatArea = (area: number): string =>
  area >= 1e6 ? formatQuantity(area / 1e6, 'km²') : formatQuantity(area, 'm²')

/** The time since the start and, where there is a start date, the clock. The first day's date goes without saying. */
export function moment({ startDate }: Model, seconds: number | null): string {
  const text = formatTime(seconds, startDate)
  return startDate ? text.replace(`(${formatClock(startDate, 0).replace(/\S+$/, '')}`, '(') : text
}

/** "0.5 to 2 m", or one value where the ends print alike. */
export function formatRange(
  range: { min: number; max: number } | null,
  unit: string,
  format: (value: number) => string = formatNumber,
): string {
  if (!range) return 'none'
  const [low, high] = [format(range.min), format(range.max)]
  return `${low === high ? low : `${low} to ${high}`}${unit && `\u00a0${unit}`}`
}

/** The columns that give a position: x alone in a channel. */
export const positionHeadings = ({ mesh }: Model): string[] =>
  (mesh.kind === 'channel' ? ['x'] : ['x', 'y']).map((axis) => withUnit(axis, 'm'))

export const positionCells = ({ mesh }: Model, at: Point): string[] =>
  at.slice(0, mesh.kind === 'channel' ? 1 : 2).map((value) => formatFixed(value, 2))

/** It would not move a ten-millionth of the model's water in the whole run. */
export const isTrickle = ({ results, model }: Context, discharge: number): boolean =>
  Math.abs(discharge) * model.duration <= 1e-7 * results.summary.flow.volume.final

export const formatDischarge = (context: Context, discharge: number): string =>
  formatNumber(isTrickle(context, discharge) ? 0 : discharge, 4)

/** A peak this far below the highest concentration anywhere is only the scheme's numerical tail. */
export const isNegligible = ({ substances }: RunSummary, substance: string, { peak }: GaugeAnswer): boolean =>
  !(peak > 1e-9 * substances[substance].max)
