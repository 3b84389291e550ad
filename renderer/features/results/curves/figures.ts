// A run's figures as labelled text.
import {
  formatDuration,
  formatFixed,
  formatQuantity,
  type Budget,
  type RunSummary,
} from '../../../../solver/index.ts'
import type { FinishedRun } from '../data/run.ts'

export type Figures = [name: string, text: string][]

/** A name such as "constructor" finds only what was put there. */
export const own = <T>(record: Record<string, T> | undefined, name: string): T | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined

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
