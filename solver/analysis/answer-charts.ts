// Charts of the answers: dilution, and observations against the model.
import type { Model } from '../model/model.ts'
import {
  asSeries,
  limitRules,
  observationSeries,
  overTime,
  type ChartSeries,
  type TitledChart,
} from '../presentation/chart.ts'
import { formatFixed, formatQuantity, formatTime, NONE } from '../presentation/format.ts'
import { concentrationUnit, differenceUnit } from '../presentation/units.ts'
import { valueRange } from '../presentation/variables.ts'
import type { Comparison, Fit, MixingZone } from './answer-types.ts'

/** Values that differ by less than this factor read better on a linear axis. */
const LOG_SPREAD = 20

export const zoneName = ({ substance, source }: MixingZone): string => `${substance} from ${source}`

export function dilutionChart(
  model: Model,
  zone: MixingZone,
  shown: 'factor' | 'concentration',
): TitledChart {
  const substance = model.substances.find(({ name }) => name === zone.substance)
  const { distance, reference, background } = zone.dilution
  const isFactor = shown === 'factor'
  const needed = (reference - background) / (zone.threshold - background)
  const limit = zone.checks.find(({ measure }) => measure === 'length')
  const { min, max } = valueRange([...zone.dilution[shown], isFactor ? needed : zone.threshold]) ?? {
    min: 0,
    max: 0,
  }
  const yLabel = isFactor ? 'Dilution' : 'Highest concentration across the river'
  return {
    title: `${yLabel}: ${zoneName(zone)}`,
    series: [{ name: yLabel, x: distance, y: zone.dilution[shown] }],
    xLabel: 'Distance from the source',
    xUnit: 'm',
    yLabel,
    yUnit: isFactor ? 'times' : concentrationUnit(substance),
    logY: max > LOG_SPREAD * min,
    levels: !isFactor
      ? limitRules(substance)
      : needed > 0 && needed < Infinity
        ? [{ value: needed, label: `Needed, ${formatQuantity(needed, 'times')}` }]
        : [],
    places: limit ? [{ value: limit.limit, label: 'Length limit' }] : [],
  }
}

export const observedPoints = ({ name, at, observed }: Comparison): ChartSeries => ({
  name,
  x: at,
  y: observed,
  style: 'points',
  colour: 'ink',
})

export function comparisonChart(model: Model, comparison: Comparison): TitledChart {
  const { name, quantity, unit, curve, at, observed, modelled } = comparison
  if (comparison.kind === 'series')
    return {
      ...overTime(model),
      title: `${quantity} at ${comparison.gauge ?? name}`,
      series: [asSeries('Model', curve!), observedPoints(comparison)],
      yLabel: quantity,
      yUnit: unit,
    }
  if (curve)
    return {
      title: `${quantity} at ${formatTime(comparison.time, model.startDate)}`,
      series: [
        asSeries('Model', curve),
        observationSeries({ name, profile: { times: at, values: observed } }),
      ],
      xLabel: model.mesh.kind === 'channel' ? 'x' : 'x, along the middle of the mesh',
      xUnit: 'm',
      yLabel: quantity,
      yUnit: unit,
    }
  const { min, max } = valueRange([...observed, ...modelled]) ?? { min: 0, max: 1 }
  const ends = [min - 0.03 * (max - min), max + 0.03 * (max - min)]
  return {
    title: `${name}: the model against the marks`,
    series: [
      { name, x: observed, y: modelled, style: 'points' },
      { name: 'Agreement', x: ends, y: ends, style: 'dashed', colour: 'ink' },
    ],
    xLabel: 'Observed level',
    xUnit: unit,
    yLabel: 'Modelled level',
    yUnit: unit,
  }
}

export const fitFigures = ({ bias, rms, nse, count }: Fit, unit: string): [string, string][] => [
  ['Bias', formatQuantity(bias, differenceUnit(unit))],
  ['RMS error', formatQuantity(rms, differenceUnit(unit))],
  ['Nash–Sutcliffe', nse === null ? NONE : formatFixed(nse, 3)],
  ['Values', formatFixed(count, 0)],
]
