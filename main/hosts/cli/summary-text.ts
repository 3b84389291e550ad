// A run's summary, for people.
import {
  formatDuration,
  formatFixed,
  formatNumber,
  type Budget,
  type RunSummary,
} from '../../../solver/index.ts'
import { table } from './table.ts'

const counted = (count: number, noun: string): string =>
  `${formatFixed(count, 0)} ${noun}${count === 1 ? '' : 's'}`
const figure = (value: number): string => formatNumber(value, 5)

function budgetRow(name: string, budget: Budget & { decayed?: number }): string[] {
  const { initial, final, decayed } = budget
  const total = initial + budget.in
  const error = Math.abs(total - budget.out - (decayed ?? 0) - final) / (total || 1)
  const amounts = [initial, budget.in, budget.out].map(figure)
  return [
    name,
    ...amounts,
    decayed === undefined ? '' : figure(decayed),
    figure(final),
    error === 0 ? '0' : error.toExponential(0),
  ]
}

export function describeSummary(summary: RunSummary): string {
  const { mesh, flow, transport } = summary
  const gauges = Object.entries(summary.gauges)
  const size =
    mesh.triangles > 0
      ? `${counted(mesh.nodes, 'node')}, ${counted(mesh.triangles, 'triangle')}`
      : counted(mesh.nodes, 'cell')
  return [
    `${summary.scenario}: ${size}`,
    `  Flow: ${counted(flow.steps, 'step')}${flow.reused ? ', stored earlier' : ` in ${formatDuration(flow.seconds)}`}`,
    ...(Object.keys(summary.substances).length > 0
      ? [`  Transport: ${counted(transport.steps, 'step')} in ${formatDuration(transport.seconds)}`]
      : []),
    ...table(
      ['Budget', 'Initial', 'In', 'Out', 'Decayed', 'Final', 'Relative error'],
      [
        budgetRow('Water (m³)', flow.volume),
        ...Object.entries(summary.substances).map(([name, { mass }]) => budgetRow(`${name} (kg)`, mass)),
      ],
    ),
    ...table(
      ['Boundary', 'Final discharge in (m³/s)'],
      Object.entries(summary.boundaries).map(([name, { discharge }]) => [name, figure(discharge)]),
    ),
    ...table(
      ['Section', 'Final discharge (m³/s)', 'Passed'],
      Object.entries(summary.sections).map(([name, { discharge, mass }]) => [
        name,
        figure(discharge),
        Object.entries(mass)
          .map(([substance, kg]) => `${figure(kg)} kg of ${substance}`)
          .join(', '),
      ]),
    ),
    ...table(
      ['Gauge', 'Final level (m)', 'Highest level (m)', 'Wet at'],
      gauges.map(([name, gauge]) => [
        name,
        formatFixed(gauge.level, 3),
        formatFixed(gauge.maxLevel, 3),
        formatDuration(gauge.wetAt),
      ]),
    ),
    ...table(
      ['Gauge', 'Substance', 'Peak (mg/L)', 'Peak at', 'Arrival', 'Time above'],
      gauges.flatMap(([name, gauge]) =>
        Object.entries(gauge.substances).map(([substance, { peak, peakAt, arrival, timeAbove }]) => [
          name,
          substance,
          formatNumber(peak),
          ...[peakAt, arrival, timeAbove].map(formatDuration),
        ]),
      ),
    ),
  ].join('\n')
}
