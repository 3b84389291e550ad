// A run's figures as labelled text.
import {
  formatDuration,
  formatFixed,
  formatQuantity,
  formatTime,
  type Budget,
  type GaugeAnswer,
  type RunSummary,
} from '../../../../solver/index.ts'
import type { FinishedRun } from '../data/run.ts'

export type Figures = [name: string, text: string][]

/** A name such as "constructor" finds only what was put there. */
export const own = <T>(record: Record<string, T> | undefined, name: string): T | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined

/** The clock time has a line to itself. */
const moment = (seconds: number | null, startDate: string | null): string =>
  seconds === null ? 'Never' : formatTime(seconds, startDate).replace(/\s\((.*)\)$/, '\n$1')

export function substanceFigures(
  answer: GaugeAnswer,
  threshold: number | null,
  startDate: string | null,
): Figures {
  const mean = (name: string, value: number | null): Figures =>
    value === null ? [] : [[name, formatQuantity(value, 'mg/L')]]
  return [
    ['Arrival', moment(answer.arrival, startDate)],
    ['Peak', formatQuantity(answer.peak, 'mg/L')],
    ['Time of peak', moment(answer.peakAt, startDate)],
    [
      threshold === null ? 'Time above 1% of the peak' : 'Time above threshold',
      formatDuration(answer.timeAbove),
    ],
    ...mean('Highest 1-hour mean', answer.maxHourMean),
    ...mean('Highest 4-day mean', answer.maxFourDayMean),
  ]
}

export const waterFigures = (
  { level, maxLevel, wetAt }: RunSummary['gauges'][string],
  startDate: string | null,
): Figures => [
  ...(wetAt === 0 ? [] : ([['Water arrives', moment(wetAt, startDate)]] as Figures)),
  ['Highest level', `${formatFixed(maxLevel, 3)}\u00a0m`],
  ['Level at the end', `${formatFixed(level, 3)}\u00a0m`],
]

export const sectionFigures = ({ discharge, mass }: RunSummary['sections'][string]): Figures => [
  ['Discharge at the end', formatQuantity(discharge, 'm³/s', 4)],
  ...Object.entries(mass).map(([name, kg]): Figures[number] => [
    `${name} passed`,
    formatQuantity(kg, 'kg', 4),
  ]),
]

export function costFigures({ model, result }: FinishedRun): Figures {
  const { flow, transport } = result.summary
  const steps = (work: { steps: number; seconds: number }): string =>
    `${formatFixed(work.steps, 0)} ${work.steps === 1 ? 'step' : 'steps'} in ${formatDuration(work.seconds)}`
  return [
    ['Flow', flow.reused ? 'Stored by an earlier run' : steps(flow)],
    ['Transport', model.substances.length ? steps(transport) : 'None'],
  ]
}

export function budgetFigures(budget: Budget & { decayed?: number }, unit: string): Figures {
  const { initial, final, decayed = 0 } = budget
  const total = initial + budget.in
  const lost = total - budget.out - decayed - final
  const amounts: [string, number][] = [
    ['At the start', initial],
    ['In', budget.in],
    ['Out', budget.out],
    ...(decayed ? [['Decayed', decayed] as [string, number]] : []),
    ['At the end', final],
  ]
  return [
    ...amounts.map(([name, amount]): Figures[number] => [name, formatQuantity(amount, unit, 5)]),
    ['Error, as a share of the total', formatQuantity(total ? Math.abs(lost / total) : 0, '', 2)],
  ]
}
