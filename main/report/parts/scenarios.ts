import {
  asSeries,
  concentrationUnit,
  formatDuration,
  formatFixed,
  formatNumber,
  formatQuantity,
  formatRange,
  MEASURES,
  mixingZones,
  NONE,
  valueRange,
  withUnit,
  type ChartSeries,
  type MixingZone,
  type Model,
  type ScenarioResults,
  type Source,
  type Substance,
} from '../../../solver/index.ts'
import { roughness } from './bed.ts'
import {
  addChart,
  concentrationAxis,
  formatLevels,
  inGroups,
  isNegligible,
  MOST_CURVES,
  position,
  quoted,
  WATER_LEVEL,
  type Context,
} from './context.ts'
import { describeCondition, sourceRow } from './forcing.ts'
import { describeDispersion, describeFlow, describeTransport } from './method.ts'

const MOST_COLUMNS = 4
const MOST_CHARTS = 12

/** A row's heading, and its cell for a scenario. Undefined where the scenario has no such thing. */
type Row = [string, (scenario: ScenarioResults) => string | undefined]

const own = <Value>(record: Record<string, Value> | undefined, name: string): Value | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined

const namesIn = (
  all: ScenarioResults[],
  list: 'gauges' | 'substances' | 'sources' | 'boundaries',
): string[] => [...new Set(all.flatMap(({ model }) => model[list].map(({ name }) => name)))]

/** A row for each name that any scenario has in a list. */
function namedRows<List extends 'substances' | 'sources' | 'boundaries'>(
  all: ScenarioResults[],
  list: List,
  label: string,
  cell: (item: Model[List][number], model: Model) => string,
): Row[] {
  return namesIn(all, list).map((name) => [
    `${label} ${quoted(name)}`,
    ({ model }) => {
      const item = model[list].find((candidate) => candidate.name === name)
      return item && cell(item, model)
    },
  ])
}

function describeSource(source: Source, model: Model): string {
  const [, when, water, , loads] = sourceRow(model, source)
  return [position(model, source.at), when, water, loads].filter((part) => part !== 'none').join(', ')
}

function describeSubstance(substance: Substance): string {
  const { threshold, decayRate } = substance
  const decay = decayRate ? `half-life ${formatDuration(Math.LN2 / decayRate)}` : 'no decay'
  return `${threshold === null ? 'no threshold' : `threshold ${formatQuantity(threshold, concentrationUnit(substance))}`}, ${decay}`
}

function inputRows(context: Context, all: ScenarioResults[]): Row[] {
  const { input } = context
  const friction: Row[1] = (scenario) => {
    if (!scenario.model.friction) return 'none'
    const given = [input.scenario, ...input.others].find(({ results }) => results === scenario)!.case
    const { name, unit, values } = roughness(given.friction, scenario.model.friction)
    return `${name} ${formatRange(valueRange(values), unit)}`
  }
  return [
    ['Duration', ({ model }) => formatDuration(model.duration)],
    ['Nodes', ({ model }) => formatFixed(model.bed.length, 0)],
    ['Bed level', ({ model }) => formatLevels(context, valueRange(model.bed))],
    ['Friction', friction],
    ['Flow', ({ model }) => describeFlow(model.flow)],
    ['Transport', ({ model }) => (model.substances.length ? describeTransport(model.transport) : undefined)],
    [
      'Dispersion',
      ({ model }) => (model.substances.length ? describeDispersion(model.transport) : undefined),
    ],
    ...namedRows(all, 'boundaries', 'Boundary', (boundary, model) =>
      describeCondition(context, model, boundary),
    ),
    ...namedRows(all, 'sources', 'Source', describeSource),
    ...namedRows(all, 'substances', 'Substance', describeSubstance),
    ...namesIn(all, 'substances').map((name): Row => [
      `Mass of ${name} that enters (kg)`,
      ({ summary }) => own(summary.substances, name) && formatNumber(summary.substances[name].mass.in),
    ]),
  ]
}

function zoneRows({ results, answers }: Context, all: ScenarioResults[]): Row[] {
  const subject = ({ source, substance }: MixingZone): string => `${substance} from ${quoted(source)}`
  const zones = new Map(all.map((one) => [one, one === results ? answers.mixingZones : mixingZones(one)]))
  return [...new Set([...zones.values()].flat().map(subject))].flatMap((name) =>
    (['length', 'width', 'area'] as const).map((measure): Row => [
      `${name}: ${withUnit(MEASURES[measure].name.toLowerCase(), MEASURES[measure].unit)}`,
      (scenario) => {
        const zone = zones.get(scenario)!.find((candidate) => subject(candidate) === name)
        return (
          zone && `${zone.leavesModel || zone.stillGrowing ? 'at least ' : ''}${formatNumber(zone[measure])}`
        )
      },
    ]),
  )
}

function gaugeRows(context: Context, all: ScenarioResults[], gauge: string): Row[] {
  const perSubstance = namesIn(all, 'substances').flatMap((name): Row[] => {
    const cell =
      (key: 'peak' | 'arrival' | 'timeAbove'): Row[1] =>
      ({ summary }) => {
        const answer = own(own(summary.gauges, gauge)?.substances, name)
        if (!answer) return undefined
        const value = isNegligible(summary, name, answer) ? null : answer[key]
        if (key === 'peak') return formatNumber(value ?? 0)
        return key !== 'arrival' || value !== null
          ? formatDuration(value ?? 0)
          : isNegligible(summary, name, answer)
            ? 'never'
            : 'stays under'
      }
    return [
      [`${gauge}: peak of ${name} (mg/L)`, cell('peak')],
      [`${gauge}: arrival of ${name}`, cell('arrival')],
      [`${gauge}: time above, ${name}`, cell('timeAbove')],
    ]
  })
  const level: Row[1] = ({ summary }) =>
    own(summary.gauges, gauge) && formatLevels(context, summary.gauges[gauge].maxLevel)
  return [...perSubstance, [`${gauge}: highest level`, level]]
}

/** For each of this scenario's gauges and substances, or its levels where it has no substances. */
function comparisonCharts(context: Context, others: ScenarioResults[]): void {
  const { model, results, document } = context
  const charts = model.gauges.flatMap(({ name: gauge }) =>
    (model.substances.length ? model.substances : [undefined]).flatMap((substance) => {
      const [ours, ...theirs] = [results, ...others].flatMap((scenario) => {
        const curves = scenario.curves.gauges[scenario.model.gauges.findIndex(({ name }) => name === gauge)]
        const index = scenario.model.substances.findIndex(({ name }) => name === substance?.name)
        const series = substance ? curves?.substances[index] : curves?.level
        return series ? [asSeries(scenario.model.name, series)] : []
      })
      return inGroups(theirs, MOST_CURVES - 1).map((group) => ({
        gauge,
        substance,
        curves: [ours, ...group.map((curve): ChartSeries => ({ ...curve, style: 'dashed' }))],
      }))
    }),
  )
  for (const { gauge, substance, curves } of charts.slice(0, MOST_CHARTS)) {
    const caption = `${substance ? `Concentration of ${substance.name}` : 'Water level'} at ${quoted(gauge)} in each scenario.`
    addChart(context, caption, {
      series: curves,
      xLabel: 'Time from the start of each run',
      timeAxis: true,
      ...(substance ? concentrationAxis(substance) : WATER_LEVEL),
    })
  }
  if (charts.length > MOST_CHARTS)
    document.paragraph(
      `These are the first ${MOST_CHARTS} of ${charts.length} charts. The tables cover all the gauges.`,
    )
}

export function scenarios(context: Context): void {
  const { document, input, results, model } = context
  const others = input.others.map((other) => other.results)
  if (!others.length) return
  document.section('Scenarios side by side')
  document.paragraph(
    `The rest of this report is about ${quoted(model.name)}. Sources, gauges and substances are matched between scenarios by name, and each scenario keeps its own thresholds.`,
  )
  for (const group of inGroups(others, MOST_COLUMNS - 1)) {
    const all = [results, ...group]
    const table = (caption: string, rows: Row[], wordColumns?: number): void =>
      document.table(caption, {
        headings: ['', ...all.map((scenario) => scenario.model.name)],
        rows: rows
          .filter(([, cell]) => all.some(cell))
          .map(([heading, cell]) => [heading, ...all.map((scenario) => cell(scenario) ?? NONE)]),
        wordColumns,
      })
    table('The inputs of the scenarios.', inputRows(context, all))
    table('The mixing zones of the scenarios.', zoneRows(context, all), 1)
    table(
      'The scenarios at the gauges.',
      namesIn(all, 'gauges').flatMap((gauge) => gaugeRows(context, all, gauge)),
      1,
    )
  }
  comparisonCharts(context, others)
}
