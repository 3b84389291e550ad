// The project's scenarios side by side: what differs between them, and what that does.
import {
  asSeries,
  describeInput,
  differences,
  formatDuration,
  formatNumber,
  formatQuantity,
  formatRange,
  NONE,
  parsePath,
  valueAtPath,
  valueRange,
  type Cell,
  type ChartSeries,
  type Point,
} from '../../../solver/index.ts'
import type { ReportScenario } from '../input.ts'
import { passageCells, passageHeadings } from './curves.ts'
import { limitCells, limitName, scenarioName, type JudgedLimit } from './limits.ts'
import {
  addChart,
  concentrationAxis,
  isFloodStudy,
  levelCell,
  MOST_CURVES,
  position,
  quoted,
  rankedGauges,
  TRACE,
  WATER_LEVEL,
  worstGauges,
  type Context,
} from './context.ts'

/** With more inputs that differ than this, each scenario lists its own. */
const MOST_INPUT_COLUMNS = 3
const MOST_LISTED = 8
const MOST_CHARTS = 4
const MOST_ROWS = 60
const NOT_GIVEN = 'not set'

/** They change no result. */
const UNSAID = [
  '$schema',
  'name',
  'description',
  'report',
  'units',
  'sourceCrs',
  'background',
  'observations',
  'imported',
  'extends',
  'set',
  'scale',
]

const own = <Value>(record: Record<string, Value> | undefined, name: string): Value | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined

const isNumbers = (value: unknown): value is number[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'number')

function describeValue({ case: given, results }: ReportScenario, path: string): string {
  const value = valueAtPath(given, path)
  const { unit } = describeInput(given, path)
  const amount = (number: number): string =>
    unit === 's' ? formatDuration(number) : formatQuantity(number, unit, 4)
  if (value === undefined || value === null) return NOT_GIVEN
  if (typeof value === 'number') return amount(value)
  if (typeof value !== 'object') return value === true ? 'yes' : value === false ? 'no' : String(value)
  if (isNumbers(value))
    return /\/(at|from|to)$/.test(path)
      ? position(results.model, value as Point)
      : formatRange(valueRange(value), /inverts$/.test(path) ? 'm' : unit)
  if (Array.isArray(value) && value.every(isNumbers) && unit)
    return `up to ${amount(Math.max(...value.map((row) => row.at(-1)!)))}`
  if ('file' in value)
    return `${value.file}${'scale' in value ? ` × ${formatNumber(Number(value.scale))}` : ''}`
  return 'given'
}

function changedPaths(from: ReportScenario, to: ReportScenario): string[] {
  return Object.keys(differences(from.case, to.case)).filter((path) => !UNSAID.includes(parsePath(path)[0]))
}

/** The headings and, for each scenario, the cells that tell it from the report's own. */
function inputColumns(all: ReportScenario[]): { headings: string[]; cells: string[][] } {
  const [base] = all
  const changes = all.map((scenario) => changedPaths(base, scenario))
  const paths = [...new Set(changes.flat())]
  const label = (path: string): string =>
    describeInput(
      (all.find((each) => valueAtPath(each.case, path) !== undefined) ?? base).case,
      path,
    ).label.replace(/^(\p{L}+) \1\b/iu, '$1')
  const cell = (scenario: ReportScenario, i: number, path: string): string => {
    const text = describeValue(scenario, path)
    return changes[i].includes(path) && text === describeValue(base, path) ? 'changed' : text
  }
  if (paths.length <= MOST_INPUT_COLUMNS)
    return {
      headings: paths.map(label),
      cells: all.map((scenario, i) => paths.map((path) => cell(scenario, i, path))),
    }
  const words = (scenario: ReportScenario, i: number): string => {
    const some = changes[i].slice(0, MOST_LISTED).map((path) => {
      const [now, before] = [cell(scenario, i, path), describeValue(base, path)]
      if (now === 'given' || now === 'changed')
        return `${label(path)} ${now === 'given' && before === NOT_GIVEN ? 'added' : 'changed'}`
      return now === NOT_GIVEN
        ? `${label(path)} removed`
        : `${label(path)} ${now}${before === 'given' ? '' : `, not ${before}`}`
    })
    const more = changes[i].length - some.length
    return [...some, ...(more ? [`${more} more`] : [])].join('; ') || (i ? 'nothing' : NONE)
  }
  return { headings: ['What differs from the first'], cells: all.map((scenario, i) => [words(scenario, i)]) }
}

/** The nearest limit of each scenario and, for a flood or with no limits, the highest level at the first gauges. */
function outcomeColumns(
  context: Context,
  all: ReportScenario[],
): { headings: string[]; cells: Cell[][]; words: number } {
  const worst = all.map((scenario) => context.limits.get(scenario)![0])
  const hasLimits = worst.some(Boolean)
  const gauges = context.model.gauges
    .slice(0, !hasLimits ? 3 : Number(isFloodStudy(context)))
    .map(({ name }) => name)
  const level = ({ results }: ReportScenario, name: string): Cell => {
    const gauge = own(results.summary.gauges, name)
    return !gauge ? NONE : gauge.wetAt === null ? 'dry' : levelCell(context, gauge.maxLevel)
  }
  const nearest = (judged: JudgedLimit | undefined): string[] => {
    if (!judged) return hasLimits ? ['none', NONE, NONE, NONE] : []
    const { result, margin, verdict } = limitCells(judged)
    return [limitName(judged), result, margin, verdict]
  }
  return {
    headings: [
      ...(hasLimits ? ['Nearest limit', 'Result', 'Margin', 'Verdict'] : []),
      ...gauges.map((name) => `Highest level, ${name}`),
    ],
    cells: all.map((scenario, i) => [...nearest(worst[i]), ...gauges.map((name) => level(scenario, name))]),
    words: Number(hasLimits),
  }
}

function gaugeTable(context: Context, all: ReportScenario[]): void {
  const { document, model, leading } = context
  const rows = leading.flatMap((s) =>
    worstGauges(context, s).flatMap((g) =>
      all.flatMap((scenario) => {
        const { summary, model: theirs } = scenario.results
        const substance = theirs.substances.find(({ name }) => name === model.substances[s].name)
        const answer = substance && own(summary.gauges, model.gauges[g].name)?.substances[substance.name]
        if (!answer) return []
        return [
          [
            model.gauges[g].name,
            substance.name,
            scenarioName(scenario),
            ...passageCells(summary, substance, answer, formatDuration),
          ],
        ]
      }),
    ),
  )
  const some = rows.length > MOST_ROWS ? ` These are the first ${MOST_ROWS} of ${rows.length} rows.` : ''
  document.table(`The scenarios at the gauges.${some}`, {
    headings: ['Gauge', 'Substance', 'Scenario', ...passageHeadings(leading.map((s) => model.substances[s]))],
    rows: rows.slice(0, MOST_ROWS),
    wordColumns: 3,
  })
}

/** At the worst gauges, and of the levels in a flood. The nearest to their limits are drawn. */
function comparisonCharts(context: Context, all: ReportScenario[]): void {
  const { model, leading, limits } = context
  const room = (scenario: ReportScenario): number => limits.get(scenario)![0]?.room ?? Infinity
  const drawn = [all[0], ...all.slice(1).sort((a, b) => room(a) - room(b) || 0)].slice(0, MOST_CURVES)
  const levels = model.gauges.slice(0, !leading.length ? MOST_CHARTS : isFloodStudy(context) ? 2 : 0)
  const subjects = [
    ...levels.map((_, g) => ({ g, substance: undefined })),
    ...leading.flatMap((s) =>
      rankedGauges(context, s)
        .slice(0, Math.ceil(MOST_CHARTS / leading.length))
        .map((g) => ({ g, substance: model.substances[s] })),
    ),
  ]
  for (const { g, substance } of subjects) {
    const gauge = model.gauges[g].name
    const series = all
      .filter((scenario) => drawn.includes(scenario))
      .flatMap((scenario, colour): ChartSeries[] => {
        const { curves, model: theirs } = scenario.results
        const there = curves.gauges[theirs.gauges.findIndex(({ name }) => name === gauge)]
        const curve = substance
          ? there?.substances[theirs.substances.findIndex(({ name }) => name === substance.name)]
          : there?.level
        return curve
          ? [{ ...asSeries(scenarioName(scenario), curve), colour, style: colour ? 'dashed' : 'line' }]
          : []
      })
    const which = drawn.length < all.length ? `${drawn.length} of the scenarios` : 'each scenario'
    const isTrace = series.every(({ y }) => valueRange(y)!.max < TRACE * (substance?.threshold ?? -Infinity))
    if (series.length > 1 && !isTrace)
      addChart(
        context,
        `${substance ? `Concentration of ${substance.name}` : 'Water level'} at ${quoted(gauge)} in ${which}.`,
        {
          series,
          xLabel: 'Time from the start of each run',
          timeAxis: true,
          ...(substance ? concentrationAxis(substance) : WATER_LEVEL),
        },
      )
  }
}

export function scenarios(context: Context): void {
  const { document, input, model } = context
  if (!input.others.length) return
  const all = [input.scenario, ...input.others]
  const [inputs, outcomes] = [inputColumns(all), outcomeColumns(context, all)]
  document.section('Scenarios side by side')
  document.paragraph(
    `The rest of this report is about ${quoted(model.name)}. Sources, gauges and substances are matched between scenarios by name, and each scenario keeps its own limits.`,
  )
  document.table('What differs between the scenarios, and how each turns out. All else is the same.', {
    headings: ['Scenario', ...inputs.headings, ...outcomes.headings],
    rows: all.map((scenario, i) => [scenarioName(scenario), ...inputs.cells[i], ...outcomes.cells[i]]),
    wordColumns: 1 + inputs.headings.length + outcomes.words,
  })
  gaugeTable(context, all)
  comparisonCharts(context, all)
}
