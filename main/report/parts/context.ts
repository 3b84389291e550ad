// What every part of the report works from, and the wording that they share.
import {
  concentrationUnit,
  formatClock,
  formatDistance,
  formatFixed,
  formatPosition,
  formatRange,
  formatTime,
  limitRules,
  mapGrid,
  measured,
  measuredFixed,
  valueRange,
  withUnit,
  type Answers,
  type Chart,
  type GaugeAnswer,
  type Measured,
  type Model,
  type Point,
  type RiverAxis,
  type RunSummary,
  type ScenarioResults,
  type Span,
  type Substance,
} from '../../../solver/index.ts'
import type { ReportDocument } from '../document.ts'
import { drawChart } from '../figures/chart.ts'
import type { MapContent, MapMaker } from '../figures/map.ts'
import type { JudgedLimit } from './limits.ts'
import type { ReportInput, ReportScenario } from '../input.ts'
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
  /** Where water passes through the model, places are given as distances along this. */
  axis: RiverAxis | undefined
  /** Of this scenario and the others, the worst first. */
  limits: Map<ReportScenario, JudgedLimit[]>
  /** The substances that have maps and charts of their own. The annex has the rest. */
  leading: number[]
  /** The sources and gauges that are named on figures. */
  labelled: { name: string; at: Point }[]
  /** To the centimetre in a river, and to the millimetre in shallower water. */
  levelDecimals: number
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

/** A limit so far above the curves that it would flatten them is left out. */
export function addChart(
  { document, typeface }: Context,
  caption: string,
  chart: Chart,
  height?: number,
): void {
  const highest = Math.max(...chart.series.map(({ y }) => valueRange(y)?.max ?? 0))
  const levels = chart.levels?.filter(({ value }) => chart.logY || value < 10 * highest)
  document.figure(caption, drawChart({ ...chart, levels }, typeface, height))
}

type YAxis = Pick<Chart, 'yLabel' | 'yUnit' | 'yRange' | 'levels'>

export const ALONG_CHANNEL = { xLabel: 'Position along the channel', xUnit: 'm' }
export const WATER_LEVEL: YAxis = { yLabel: 'Water level', yUnit: 'm' }
export const fromZero = (yLabel: string, yUnit: string): YAxis => ({ yLabel, yUnit, yRange: [0, 0] })
export const DISCHARGE = fromZero('Discharge', 'm³/s')

export function concentrationAxis(substance: Substance): YAxis {
  const yUnit = concentrationUnit(substance)
  const axis = yUnit === '°C' ? { yLabel: 'Temperature', yUnit } : fromZero('Concentration', yUnit)
  return { ...axis, levels: limitRules(substance) }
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

/** The time since the start and, where there is a start date, the clock. The first day's date goes without saying. */
export function moment({ startDate }: Model, seconds: number | null): string {
  // Seconds mean nothing so late in a run.
  const text = formatTime(
    seconds !== null && seconds >= 1200 ? 60 * Math.round(seconds / 60) : seconds,
    startDate,
  )
  return startDate ? text.replace(`(${formatClock(startDate, 0).replace(/\S+$/, '')}`, '(') : text
}

const axesOf = ({ mesh }: Model): number => (mesh.kind === 'channel' ? 1 : 2)

/** The columns that give a position: x alone in a channel. */
export const positionHeadings = (model: Model): string[] =>
  ['x', 'y'].slice(0, axesOf(model)).map((axis) => withUnit(axis, mapGrid().symbol))

export const positionCells = (model: Model, at: Point): string[] =>
  mapGrid()
    .show(at)
    .slice(0, axesOf(model))
    .map((value) => formatFixed(value, 2))

export const position = (model: Model, at: Point): string => formatPosition(at, 2, axesOf(model))

/** "1.2 km along the river". */
export function placeOf({ model, axis }: Context, at: Point): string {
  return axis && model.mesh.kind !== 'channel'
    ? `${formatDistance(axis.chainageAt(at))} along the river`
    : position(model, at)
}

/** The gauges that a substance reaches, the worst first. */
export function rankedGauges({ model, results }: Pick<Context, 'model' | 'results'>, s: number): number[] {
  const { name } = model.substances[s]
  const answers = model.gauges.map((gauge) => results.summary.gauges[gauge.name].substances[name])
  const severity = ({ lowest, peak }: GaugeAnswer): number => (lowest === undefined ? peak : -lowest)
  return [...answers.keys()]
    .filter((g) => !isNegligible(results.summary, name, answers[g]))
    .sort((a, b) => severity(answers[b]) - severity(answers[a]))
}

/** As many of the worst as one chart can hold, in the model's order. */
export const worstGauges = (context: Context, s: number): number[] =>
  rankedGauges(context, s)
    .slice(0, MOST_CURVES)
    .sort((a, b) => a - b)

export const levelCell = ({ levelDecimals }: Context, level: number): Measured =>
  measuredFixed(level, 'm', levelDecimals)

/** One level, or a range of them, with the unit. */
export const formatLevels = ({ levelDecimals }: Context, levels: number | Span | null): string =>
  formatRange(typeof levels === 'number' ? { min: levels, max: levels } : levels, 'm', (level) =>
    formatFixed(level, levelDecimals),
  )

/** It would not move a ten-millionth of the model's water in the whole run. */
export const isTrickle = ({ results, model }: Context, discharge: number): boolean =>
  Math.abs(discharge) * model.duration <= 1e-7 * results.summary.flow.volume.final

export const dischargeCell = (context: Context, discharge: number): Measured =>
  measured(isTrickle(context, discharge) ? 0 : discharge, 'm³/s', 4)

/** A peak under this share of its threshold is not worth a figure. */
export const TRACE = 1e-4

/** The water reaches a gauge that was dry, or meets a structure. */
export const isFloodStudy = ({ model, results }: Context): boolean =>
  model.structures.length > 0 || Object.values(results.summary.gauges).some(({ wetAt }) => wetAt)

/** A peak this far below the highest concentration anywhere is only the scheme's numerical tail. */
export const isNegligible = ({ substances }: RunSummary, substance: string, { peak }: GaugeAnswer): boolean =>
  !(peak > 1e-9 * substances[substance].max)
