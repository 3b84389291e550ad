// A study's outcome as people read it. The command, the window and the report all show these words, tables and charts.
import type { Comparison } from '../analysis/answer-types.ts'
import { counted } from '../base/text.ts'
import { listed } from '../case/suggest.ts'
import { asSeries, type ChartSeries, type TitledChart } from '../presentation/chart.ts'
import {
  formatDuration,
  formatFixed,
  formatFixedValue,
  formatNumber,
  formatPercent,
  formatQuantity,
  formatValue,
  appendUnit,
  NONE,
} from '../presentation/format.ts'
import type { Measure } from './member.ts'
import type { Spread, StudyOutcome, StudyRun } from './outcome.ts'
import { runCount } from './schema.ts'

export interface StudyTable {
  title: string
  headings: string[]
  rows: string[][]
  /** The row of the governing case. */
  marked?: number
}

type Input = StudyOutcome['inputs'][number]
type Figure = Pick<Measure, 'kind' | 'unit'>

/** More would not fit a page. The CSV has them all. */
const MOST_MEASURES = 4
const MOST_CURVES = 8

function figureText({ kind, unit }: Figure, value: number | null): string {
  if (kind === 'time') return value === null ? 'never' : formatDuration(value)
  return appendUnit(kind === 'level' ? formatFixedValue(value, unit, 2) : formatValue(value, unit), unit)
}

function inputText({ scaled, unit }: Input, value: unknown, digits = 4): string {
  if (typeof value === 'number')
    return scaled ? `×${formatNumber(value, digits)}` : formatQuantity(value, unit, digits)
  const text = typeof value === 'string' ? value : JSON.stringify(value)
  return text.length > 24 ? `${text.slice(0, 23)}…` : text
}

const lower = (label: string): string => label[0].toLowerCase() + label.slice(1)
const inputAt = ({ inputs }: StudyOutcome, path: string): Input =>
  inputs.find((input) => input.path === path)!
const measureAt = (run: StudyRun, path: string): Measure | undefined =>
  run.measures.find((each) => each.path === path)
const valuesText = (inputs: Input[], run: StudyRun): string =>
  inputs.map((input) => `${input.label} ${inputText(input, run.values[input.path])}`).join(', ')

function verdictOf({ failure, measures }: StudyRun): string {
  if (failure) return 'failed'
  return (
    ['exceeded', 'not settled', 'holds'].find((verdict) =>
      measures.some((each) => each.verdict === verdict),
    ) ?? NONE
  )
}

function variationFindings({ runs, governing: [worst], inputs }: StudyOutcome): string[] {
  if (!worst)
    return ['The case has no gauge and no mixing zone, so the runs have no answer to be compared by.']
  const count = (verdict: string): number => runs.filter((run) => verdictOf(run) === verdict).length
  const against = worst.limit ? `, against a limit of ${figureText(worst, worst.limit.value)}` : ''
  const tally = [
    count('exceeded') > 0 && `a limit is exceeded in ${count('exceeded')}`,
    count('not settled') > 0 && `the verdict is not settled in ${count('not settled')}`,
    count('holds') > 0 && `every limit holds in ${count('holds')}`,
  ].filter((part) => part !== false)
  return [
    `The governing case is ${valuesText(inputs, runs[worst.run])}: the ${lower(worst.label)} is ${figureText(worst, worst.value)}${against}.`,
    ...(tally.length > 0 ? [`Of ${counted(runs.length, 'run')}, ${listed(tally, 'and')}.`] : []),
  ]
}

/** Those with a limit, the likeliest to be broken first; else the peaks; else the levels. */
function leadingSpreads({ spreads }: StudyOutcome): Spread[] {
  const limited = spreads.filter(({ limit }) => limit).sort((a, b) => b.exceedance! - a.exceedance!)
  const groups = [limited, spreads.filter(({ kind }) => kind === 'concentration'), spreads]
  const varying = groups.map((group) => group.filter(({ ranking }) => ranking.length > 0))
  return [...varying, ...groups].find((group) => group.length > 0) ?? []
}

function sampleFindings(outcome: StudyOutcome): string[] {
  const count = outcome.runs.filter(({ failure }) => !failure).length
  return leadingSpreads(outcome)
    .slice(0, 2)
    .map((spread) => {
      const {
        label,
        limit,
        exceedance,
        unsettled,
        p5,
        p50,
        p95,
        ranking: [first],
      } = spread
      const text = (value: number | null): string => figureText(spread, value)
      return [
        `In ${counted(count, 'sample')}, the ${lower(label)} has a median of ${text(p50)}, and lies between ${text(p5)} and ${text(p95)} nine times in ten.`,
        limit &&
          `It passes the limit of ${text(limit.value)} in ${formatPercent(exceedance!)} of them${unsettled ? `, and is not settled in another ${formatPercent(unsettled)}` : ''}.`,
        first && outcome.inputs.length > 1 && `${inputAt(outcome, first.path).label} matters most.`,
      ]
        .filter(Boolean)
        .join(' ')
    })
}

function calibrationFindings(outcome: StudyOutcome): string[] {
  if (!outcome.calibration) return []
  const { fitted, confounded, converged } = outcome.calibration
  const label = (path: string): string => inputAt(outcome, path).label
  const values = fitted.map(
    ({ path, value }) => `${label(path)} = ${inputText(inputAt(outcome, path), value, 3)}`,
  )
  return [
    `The best fit in ${counted(outcome.runs.length, 'run')} has ${listed(values, 'and')}.`,
    ...(converged
      ? []
      : ['The fit was still improving when the search ended. Adopt it, and calibrate again.']),
    ...fitted
      .filter(({ onBound }) => onBound)
      .map(
        ({ path, onBound }) =>
          `${label(path)} sits on its ${onBound === 'low' ? 'lower' : 'upper'} bound: widen the bounds, or look for something that the model lacks.`,
      ),
    ...confounded.map(
      ({ paths: [a, b] }) => `The observations cannot tell ${label(a)} from ${label(b)}: fix one of the two.`,
    ),
    ...fitted
      .filter(({ path, determined }) => !determined && !confounded.some(({ paths }) => paths.includes(path)))
      .map(({ path }) => `The observations say little about ${label(path)}.`),
  ]
}

/** A few sentences, with the governing case first. They are what the report's first page says of the study. */
export function studyFindings(outcome: StudyOutcome): string[] {
  const { study, runs, complete, outOfDate } = outcome
  const failed = runs.filter(({ failure }) => failure).length
  const findings = study.vary ? variationFindings : study.sample ? sampleFindings : calibrationFindings
  return [
    ...(outOfDate ? ['The study is out of date: its scenarios have changed since it was run.'] : []),
    ...(complete
      ? []
      : [
          `The study is unfinished: it has ${runs.length}${study.calibrate ? '' : ` of ${runCount(study)}`} runs.`,
        ]),
    ...(runs.length > failed ? findings(outcome) : []),
    ...(failed > 0
      ? [`${counted(failed, 'run')} failed, and ${failed === 1 ? 'is' : 'are'} left out of these figures.`]
      : []),
  ]
}

function variationTables({ runs, inputs, governing }: StudyOutcome): StudyTable[] {
  const [worst] = governing
  if (!worst) return []
  const own = worst.path.replace(/[^/]+$/, '')
  const times = runs[worst.run].measures.filter(({ kind, path }) => kind === 'time' && path.startsWith(own))
  const varying = governing.filter(
    ({ path, value }, i) => i === 0 || runs.some((run) => measureAt(run, path)?.value !== value),
  )
  const columns = [...varying.slice(0, MOST_MEASURES), ...times].slice(0, MOST_MEASURES)
  const cell = (run: StudyRun, column: Measure): string => {
    const measure = measureAt(run, column.path)
    return measure ? figureText(measure, measure.value) : NONE
  }
  return [
    {
      title: 'Every run',
      headings: ['Run', ...inputs.map(({ label }) => label), ...columns.map(({ label }) => label), 'Verdict'],
      rows: runs.map((run, i) => [
        `${i + 1}${i === worst.run ? ', governing' : ''}`,
        ...inputs.map((input) => inputText(input, run.values[input.path])),
        ...columns.map((column) => cell(run, column)),
        verdictOf(run),
      ]),
      marked: worst.run,
    },
    ...(governing.length > 1
      ? [
          {
            title: 'The worst run for each answer',
            headings: ['Answer', 'Run', 'Value', 'Limit', 'Verdict'],
            rows: governing.map((each) => [
              each.label,
              String(each.run + 1),
              figureText(each, each.value),
              each.limit ? figureText(each, each.limit.value) : NONE,
              each.verdict ?? NONE,
            ]),
          },
        ]
      : []),
  ]
}

function sampleTables(outcome: StudyOutcome): StudyTable[] {
  const { spreads, inputs } = outcome
  const ranked = leadingSpreads(outcome)
    .filter(({ ranking }) => ranking.length > 0)
    .slice(0, MOST_MEASURES)
  const correlation = ({ ranking }: Spread, path: string): string =>
    formatFixed(ranking.find((each) => each.path === path)!.correlation, 2)
  const lawText = (input: Input): string => {
    const [name, numbers] = Object.entries(outcome.study.sample!.of[input.path]).find(
      ([key]) => key !== 'scale',
    )!
    const texts = (numbers as number[]).map((value, i) =>
      name === 'logNormal' && i === 1 ? `factor ${formatNumber(value)}` : inputText(input, value),
    )
    return `${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}: ${texts.join(', ')}`
  }
  const ordered = ranked[0]?.ranking.map(({ path }) => inputAt(outcome, path)) ?? inputs
  return [
    {
      title: 'Percentiles',
      headings: ['Answer', '5%', 'Median', '95%', 'Limit', 'Chance of passing it'],
      rows: spreads.map((spread) => [
        spread.label,
        ...[spread.p5, spread.p50, spread.p95].map((value) => figureText(spread, value)),
        ...(spread.limit
          ? [figureText(spread, spread.limit.value), formatPercent(spread.exceedance!)]
          : [NONE, NONE]),
      ]),
    },
    {
      title: 'Which input matters: rank correlations, from −1 to 1',
      headings: ['Input', 'Drawn from', ...ranked.map(({ label }) => label)],
      rows: ordered.map((input) => [
        input.label,
        lawText(input),
        ...ranked.map((spread) => correlation(spread, input.path)),
      ]),
    },
  ]
}

function calibrationTables(outcome: StudyOutcome): StudyTable[] {
  if (!outcome.calibration) return []
  const { fitted, before, after } = outcome.calibration
  const fit = ({ fit: { rms, nse }, unit }: Comparison): string[] => [
    formatQuantity(rms, unit),
    formatFixed(nse ?? NaN, 2),
  ]
  return [
    {
      title: 'Fitted values',
      headings: ['Input', 'Before', 'Fitted', '95% range', 'Remark'],
      rows: fitted.map(({ path, value, low, high, onBound, determined }) => {
        const text = (number: unknown): string => inputText(inputAt(outcome, path), number, 3)
        const remark = onBound ? 'on a bound' : determined ? '' : 'not determined'
        return [
          inputAt(outcome, path).label,
          text(outcome.runs[0].values[path]),
          text(value),
          `${text(low)} to ${text(high)}`,
          remark,
        ]
      }),
    },
    {
      title: 'The fit: root-mean-square error, and Nash–Sutcliffe efficiency',
      headings: ['Observations', 'Error before', 'Efficiency before', 'Error after', 'Efficiency after'],
      rows: after.map((comparison, i) => [comparison.name, ...fit(before[i]), ...fit(comparison)]),
    },
  ]
}

export function studyTables(outcome: StudyOutcome): StudyTable[] {
  const { vary, sample } = outcome.study
  return (vary ? variationTables : sample ? sampleTables : calibrationTables)(outcome).filter(
    ({ rows }) => rows.length > 0,
  )
}

/** The governing answer against the input with most values, with a line for each combination of the others. */
function variationCharts({ runs, inputs, governing: [worst] }: StudyOutcome): TitledChart[] {
  if (!worst) return []
  const distinct = ({ path }: Input): number => new Set(runs.map(({ values }) => values[path])).size
  const [axis] = inputs
    .filter(({ path }) => runs.every(({ values }) => typeof values[path] === 'number'))
    .sort((a, b) => distinct(b) - distinct(a)) as (Input | undefined)[]
  const points = runs.map((run, i) => ({
    line: axis
      ? valuesText(
          inputs.filter((input) => input !== axis),
          run,
        )
      : '',
    x: axis ? (run.values[axis.path] as number) : i + 1,
    y: measureAt(run, worst.path)?.value ?? NaN,
  }))
  const lines = Map.groupBy(
    points.toSorted((a, b) => a.x - b.x),
    ({ line }) => line,
  )
  const series = (name: string, some: typeof points, more?: Partial<ChartSeries>): ChartSeries => ({
    ...{ name, x: some.map(({ x }) => x), y: some.map(({ y }) => y) },
    ...more,
  })
  const asLines = axis && distinct(axis) > 1 && lines.size <= MOST_CURVES
  return [
    {
      title: worst.label,
      series: [
        ...(asLines
          ? [...lines].map(([name, some]) => series(name || 'Runs', some))
          : [series('Runs', points, { style: 'points' })]),
        series('Governing case', [points[worst.run]], { style: 'points', colour: 'ink' }),
      ],
      ...{ xLabel: axis ? `${axis.label}${axis.scaled ? ', factor' : ''}` : 'Run', xUnit: axis?.unit },
      ...{ yLabel: worst.label, yUnit: worst.unit },
      levels: worst.limit
        ? [{ value: worst.limit.value, label: `Limit, ${figureText(worst, worst.limit.value)}` }]
        : [],
    },
  ]
}

function sampleCharts({ bands }: StudyOutcome): TitledChart[] {
  return bands
    .filter(({ p5, p95 }) => p95.some((value, k) => Math.abs(value - p5[k]) > 1e-5 * Math.abs(value)))
    .map(({ label, unit, limits, duration, p5, p50, p95 }) => {
      const x = p50.map((_, k) => (duration * k) / (p50.length - 1))
      return {
        title: label,
        series: [
          { name: '95%', x, y: p95, style: 'dashed', colour: 1 },
          { name: 'Median', x, y: p50, colour: 0 },
          { name: '5%', x, y: p5, style: 'dashed', colour: 2 },
        ],
        ...{ xLabel: 'Time', timeAxis: true, yLabel: label, yUnit: unit },
        levels: limits.map((value) => ({ value, label: `Limit, ${formatQuantity(value, unit)}` })),
      }
    })
}

function calibrationCharts({ calibration }: StudyOutcome): TitledChart[] {
  return (calibration?.after ?? []).map((after, i) => {
    const modelled = (name: string, { curve, at, modelled }: Comparison, colour: number): ChartSeries =>
      curve
        ? { ...asSeries(name, curve), colour, style: colour ? 'dashed' : 'line' }
        : { name, x: at, y: modelled, style: 'points', colour }
    return {
      title: after.name,
      series: [
        modelled('Before', calibration!.before[i], 1),
        modelled('After', after, 0),
        { name: 'Observed', x: after.at, y: after.observed, style: 'points', colour: 'ink' },
      ],
      ...(after.kind === 'series'
        ? { xLabel: 'Time', timeAxis: true }
        : after.kind === 'marks'
          ? { xLabel: 'Mark' }
          : { xLabel: 'x', xUnit: 'm' }),
      ...{ yLabel: after.quantity, yUnit: after.unit },
    }
  })
}

export function studyCharts(outcome: StudyOutcome): TitledChart[] {
  const { vary, sample } = outcome.study
  return (vary ? variationCharts : sample ? sampleCharts : calibrationCharts)(outcome)
}
