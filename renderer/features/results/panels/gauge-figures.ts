// A gauge's answers as labelled text, each with its range once the mesh is checked.
import {
  concentrationUnit,
  formatDuration,
  formatFixedQuantity,
  formatQuantity,
  formatRange,
  formatTime,
  formatTimeAbove,
  gaugePath,
  levelPath,
  noArrival,
  rangeAt,
  type GaugeAnswer,
  type MeshCheck,
  type Model,
  type RunSummary,
  type Substance,
} from '../../../../solver/index.ts'
import type { Figures } from '../curves/figures.ts'
import { withRange } from './verdicts.ts'

/** The clock time has a line to itself. */
function moment({ startDate }: Model, seconds: number | null, otherwise = 'never'): string {
  if (seconds === null) return otherwise[0].toUpperCase() + otherwise.slice(1)
  return formatTime(seconds, startDate).replace(/\s\((.*)\)$/, '\n$1')
}

export function substanceFigures(
  model: Model,
  gauge: string,
  substance: Substance,
  answer: GaugeAnswer,
  check: MeshCheck | null,
): Figures {
  const concentration = (value: number): string => formatQuantity(value, concentrationUnit(substance))
  const ranged = (figure: string, text: string): string =>
    withRange(text, model, rangeAt(check, gaugePath(gauge, substance.name, figure)))
  const mean = (name: string, value: number | null): Figures =>
    value === null ? [] : [[name, concentration(value)]]
  const extreme = (name: string, figure: 'lowest' | 'highestMean' | 'lowestMean'): Figures =>
    answer[figure] === undefined ? [] : [[name, ranged(figure, concentration(answer[figure]))]]
  const predicted = (name: string, figure: 'peak' | 'lowest'): Figures => {
    const range = answer.dispersionRange?.[figure]
    return range
      ? [[name, formatRange({ min: range.low, max: range.high }, concentrationUnit(substance))]]
      : []
  }
  const span = formatDuration(substance.averaging ?? null)
  const above: Figures = [
    [answer.mayRise ? 'Peak so far' : 'Peak', ranged('peak', concentration(answer.peak))],
    ...predicted('Peak, by dispersion', 'peak'),
    ['Time of peak', moment(model, answer.peakAt, noArrival(answer))],
    ...extreme(`Highest mean over ${span}`, 'highestMean'),
    [
      substance.threshold === null ? 'Time above 1% of the peak' : 'Time above threshold',
      ranged('timeAbove', formatTimeAbove(answer)),
    ],
    ...mean('Highest 1-hour mean', answer.maxHourMean),
    ...mean('Highest 4-day mean', answer.maxFourDayMean),
  ]
  const arrival = ranged('arrival', moment(model, answer.arrival, noArrival(answer)))
  if (substance.minimum === undefined) return [['Arrival', arrival], ...above]
  return [
    ['Limit first broken', arrival],
    ...extreme('Lowest', 'lowest'),
    ...predicted('Lowest, by dispersion', 'lowest'),
    ['Time of lowest', moment(model, answer.lowestAt ?? null)],
    ...extreme(`Lowest mean over ${span}`, 'lowestMean'),
    ['Time below minimum', ranged('timeBelow', formatDuration(answer.timeBelow ?? 0))],
    ...(substance.threshold === null ? [] : above),
  ]
}

export const waterFigures = (
  model: Model,
  gauge: string,
  { level, maxLevel, wetAt }: RunSummary['gauges'][string],
  check: MeshCheck | null,
): Figures => [
  ...(wetAt === 0 ? [] : ([['Water arrives', moment(model, wetAt, 'not in this run')]] as Figures)),
  [
    'Highest level',
    withRange(formatFixedQuantity(maxLevel, 'm', 3), model, rangeAt(check, levelPath(gauge))),
  ],
  ['Level at the end', formatFixedQuantity(level, 'm', 3)],
]
