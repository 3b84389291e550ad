// A run's summary, for people.
import {
  amountUnit,
  concentrationUnit,
  describeRefinement,
  formatDuration,
  formatFixed,
  formatQuantity,
  formatValue,
  formatTimeAbove,
  isUnfinished,
  measured,
  noArrival,
  measuredFixed,
  unitHeading,
  imbalance,
  type Account,
  type Draft,
  type RunSummary,
} from '../../../solver/index.ts'
import { table } from './table.ts'

const counted = (count: number, noun: string): string =>
  `${formatFixed(count, 0)} ${noun}${count === 1 ? '' : 's'}`

const LIMIT_FIGURES = [
  ['lowest', 'lowest'],
  ['lowestMean', 'lowest mean'],
  ['highestMean', 'highest mean'],
] as const

function budgetRow(name: string, unit: string, budget: Account, reacts: boolean): string[] {
  const figure = (value: number): string => formatValue(value, unit, 5)
  const { initial, final, decayed } = budget
  const error = imbalance(budget)
  const amounts = [initial, budget.in, budget.out].map(figure)
  return [
    unitHeading(name, unit),
    ...amounts,
    decayed === undefined ? '' : figure(decayed),
    ...(reacts ? [budget.reacted === undefined ? '' : figure(budget.reacted)] : []),
    figure(final),
    error === 0 ? '0' : error.toExponential(0),
  ]
}

export function describeSummary(summary: RunSummary, substances: Draft['substances'] = []): string {
  const named = (name: string): (typeof substances)[number] | undefined =>
    substances.find((each) => each.name === name)
  const { mesh, flow, transport } = summary
  const gauges = Object.entries(summary.gauges)
  const cells = describeRefinement(summary)
  const reacts = Object.values(summary.substances).some(({ mass }) => mass.reacted)
  const size =
    mesh.triangles > 0
      ? `${counted(mesh.nodes, 'node')}, ${counted(mesh.triangles, 'triangle')}`
      : counted(mesh.nodes, 'cell')
  return [
    `${summary.scenario}: ${size}`,
    `  Flow: ${counted(flow.steps, 'step')}${flow.reused ? ', stored earlier' : ` in ${formatDuration(flow.seconds)}`}`,
    ...(Object.keys(summary.substances).length > 0
      ? [
          `  Transport: ${counted(transport.steps, 'step')} in ${formatDuration(transport.seconds)}`,
          ...(cells ? [`  Its cells: ${cells}`] : []),
        ]
      : []),
    ...table(
      [
        'Budget',
        'Initial',
        'In',
        'Out',
        'Decayed',
        ...(reacts ? ['Reacted'] : []),
        'Final',
        'Relative error',
      ],
      [
        budgetRow('Water', 'm³', flow.volume, reacts),
        ...Object.entries(summary.substances).map(([name, { mass }]) =>
          budgetRow(name, amountUnit(named(name)), mass, reacts),
        ),
      ],
    ),
    ...table(
      ['Boundary', 'Final discharge in'],
      Object.entries(summary.boundaries).map(([name, { discharge }]) => [
        name,
        measured(discharge, 'm³/s', 5),
      ]),
    ),
    ...table(
      ['Structure', 'Final discharge', 'Greatest', 'Upstream', 'Downstream', 'Regime'],
      Object.entries(summary.structures ?? {}).map(([name, each]) => [
        name,
        ...[each.discharge, each.maxDischarge].map((discharge) => measured(discharge, 'm³/s', 5)),
        ...[each.upstreamLevel, each.downstreamLevel].map((level) => measuredFixed(level, 'm', 3)),
        each.regime,
      ]),
    ),
    ...table(
      ['Section', 'Final discharge', 'Passed'],
      Object.entries(summary.sections).map(([name, { discharge, mass }]) => [
        name,
        measured(discharge, 'm³/s', 5),
        Object.entries(mass)
          .map(
            ([substance, amount]) =>
              `${formatQuantity(amount, amountUnit(named(substance)), 5)} of ${substance}`,
          )
          .join(', '),
      ]),
    ),
    ...table(
      ['Gauge', 'Final level', 'Highest level', 'Wet at'],
      gauges.map(([name, gauge]) => [
        name,
        measuredFixed(gauge.level, 'm', 3),
        measuredFixed(gauge.maxLevel, 'm', 3),
        formatDuration(gauge.wetAt),
      ]),
    ),
    ...table(
      ['Gauge', 'Substance', 'Peak', 'Peak at', 'Arrival', 'Time above', 'Verdict'],
      gauges.flatMap(([name, gauge]) =>
        Object.entries(gauge.substances).map(([substance, answer]) => [
          name,
          substance,
          measured(answer.peak, concentrationUnit(named(substance))),
          formatDuration(answer.peakAt),
          answer.arrival === null ? noArrival(answer) : formatDuration(answer.arrival),
          formatTimeAbove(answer),
          [answer.verdict, answer.reason].filter(Boolean).join('. '),
        ]),
      ),
    ),
    ...table(
      ['Gauge', 'Substance', 'Figure', 'Value', 'Lowest at', 'Time below'],
      gauges.flatMap(([name, gauge]) =>
        Object.entries(gauge.substances).flatMap(([substance, answer]) =>
          LIMIT_FIGURES.filter(([figure]) => answer[figure] !== undefined).map(([figure, label]) => [
            ...[name, substance, label, measured(answer[figure]!, concentrationUnit(named(substance)))],
            ...(figure === 'lowest' ? [answer.lowestAt!, answer.timeBelow!].map(formatDuration) : ['', '']),
          ]),
        ),
      ),
    ),
    ...(isUnfinished(summary) ? ['', '  A longer run would change these answers: add --run-on.'] : []),
  ].join('\n')
}
