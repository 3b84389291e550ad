// Charts against time: at gauges, sections, boundaries and any point.
import {
  amountUnit,
  asSeries,
  concentrationUnit,
  limitRules,
  markedName,
  overTime,
  variableName,
  VARIABLES,
  type ChartSeries,
  type Curves,
  type Model,
  type Series,
  type TitledChart,
} from '../../../../solver/index.ts'
import type { Outcome } from './compared.ts'

export interface Quantity {
  value: string
  label: string
  yLabel: string
  unit: string
  water?: 'level' | 'depth' | 'speed'
  substance?: Model['substances'][number]
}

type Scenario = Pick<Outcome, 'substances'>

export const pointQuantities = (model: Model): Quantity[] => [
  ...model.substances.map((substance, index) => ({
    value: `substance ${substance.name}`,
    label: substance.name,
    yLabel: variableName(model, { kind: 'concentration', substance: index, frame: 0 }),
    unit: concentrationUnit(substance),
    substance,
  })),
  ...(['level', 'depth', 'speed'] as const).map((water) => {
    const { name, unit } = VARIABLES[water]
    return { value: water, label: name, yLabel: name, unit, water }
  }),
]

export const sectionQuantities = ({ substances }: Model): Quantity[] => [
  { value: 'discharge', label: 'Discharge', yLabel: 'Discharge', unit: 'm³/s' },
  ...substances.map((substance) => {
    const { name } = substance
    return {
      value: `substance ${name}`,
      label: `${name} passed`,
      yLabel: `Mass of ${name} passed`,
      unit: amountUnit(substance),
      substance,
    }
  }),
]

export const chosenQuantity = (quantities: Quantity[], value: string | null, usual = 0): Quantity =>
  quantities.find((quantity) => quantity.value === value) ?? quantities[usual]

export function timeChart(
  model: Model,
  { yLabel, unit }: Pick<Quantity, 'yLabel' | 'unit'>,
  where: string,
  series: ChartSeries[],
): TitledChart {
  return { ...overTime(model), title: `${yLabel} at ${where}`, series, yLabel, yUnit: unit }
}

export const pointCurve = (
  curves: Curves['gauges'][number] | undefined,
  scenario: Scenario,
  { water, substance }: Quantity,
): Series | undefined =>
  water ? curves?.[water] : curves?.substances[scenario.substances.indexOf(substance!.name)]

const DASHES = [undefined, [7, 3], [2, 3], [9, 3, 2, 3], [12, 5]]

/** A scenario keeps its colour, and places differ by their dashes. Only the places of a single scenario take the colours. */
function acrossScenarios(
  outcomes: Outcome[],
  places: string[],
  curve: (outcome: Outcome, place: string) => Series | undefined,
): ChartSeries[] {
  const alone = outcomes.length === 1
  return outcomes.flatMap((outcome) =>
    places.flatMap((place, index): ChartSeries[] => {
      const found = curve(outcome, place)
      const name = alone
        ? markedName(place, outcome.outOfDate)
        : places.length === 1
          ? outcome.name
          : `${place}, ${outcome.name}`
      const look =
        alone && places.length > 1
          ? { colour: index }
          : { colour: outcome.place, dashes: DASHES[index % DASHES.length] }
      return found ? [{ ...asSeries(name, found), ...look }] : []
    }),
  )
}

const naming = (places: string[], all: string): string => (places.length === 1 ? places[0] : all)

export function gaugeChart(
  model: Model,
  outcomes: Outcome[],
  gauges: string[],
  quantity: Quantity,
  observed: ChartSeries[],
): TitledChart {
  const series = acrossScenarios(outcomes, gauges, (outcome, gauge) =>
    pointCurve(outcome.curves.gauges[outcome.gauges.indexOf(gauge)], outcome, quantity),
  )
  const chart = timeChart(model, quantity, naming(gauges, 'the gauges'), [...series, ...observed])
  return { ...chart, levels: limitRules(quantity.substance) }
}

export function sectionChart(
  model: Model,
  outcomes: Outcome[],
  sections: string[],
  quantity: Quantity,
): TitledChart {
  const series = acrossScenarios(outcomes, sections, ({ curves, sections, substances }, section) => {
    const own = curves.sections[sections.indexOf(section)]
    return quantity.substance ? own?.mass[substances.indexOf(quantity.substance.name)] : own?.discharge
  })
  return timeChart(model, quantity, naming(sections, 'the sections'), series)
}

export function boundaryChart(model: Model, outcomes: Outcome[], boundaries: string[]): TitledChart {
  const series = acrossScenarios(
    outcomes,
    boundaries,
    (outcome, name) => outcome.curves.boundaries[outcome.boundaries.indexOf(name)]?.discharge,
  )
  return timeChart(
    model,
    { yLabel: 'Discharge into the model', unit: 'm³/s' },
    naming(boundaries, 'the boundaries'),
    series,
  )
}
