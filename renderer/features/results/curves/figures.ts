// A run's figures as labelled text.
import {
  amountUnit,
  formatDuration,
  formatFixed,
  formatQuantity,
  substanceNamed,
  type Budget,
  type Model,
  type RunSummary,
} from '../../../../solver/index.ts'
import type { FinishedRun } from '../data/run.ts'

export type Figures = [name: string, text: string][]

/** A name such as "constructor" finds only what was put there. */
export const own = <T>(record: Record<string, T> | undefined, name: string): T | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined

export const sectionFigures = (
  model: Model,
  { discharge, mass }: RunSummary['sections'][string],
): Figures => [
  ['Discharge at the end', formatQuantity(discharge, 'm³/s', 4)],
  ...Object.entries(mass).map(([name, amount]): Figures[number] => [
    `${name} passed`,
    formatQuantity(amount, amountUnit(substanceNamed(model, name)), 4),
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

export function budgetFigures(
  budget: Budget & { decayed?: number; reacted?: number },
  unit: string,
): Figures {
  const { initial, final, decayed = 0, reacted = 0 } = budget
  const total = initial + budget.in
  const lost = total + reacted - budget.out - decayed - final
  const amounts: [string, number][] = [
    ['At the start', initial],
    ['In', budget.in],
    ['Out', budget.out],
    ...(decayed ? [['Decayed', decayed] as [string, number]] : []),
    ...(reacted ? [['Added by reactions', reacted] as [string, number]] : []),
    ['At the end', final],
  ]
  return [
    ...amounts.map(([name, amount]): Figures[number] => [name, formatQuantity(amount, unit, 5)]),
    ['Error, as a share of the total', formatQuantity(total ? Math.abs(lost / total) : 0, '', 2)],
  ]
}
