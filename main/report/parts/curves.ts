import {
  formatDuration,
  formatNumber,
  formatQuantity,
  NONE,
  valueRange,
  type GaugeAnswer,
  type RunSummary,
  type Series,
} from '../../../solver/index.ts'
import type { ChartAxis } from '../figures/chart.ts'
import {
  addChart,
  CONCENTRATION,
  type Context,
  moment,
  curveOf,
  formatDischarge,
  inGroups,
  isNegligible,
  isTrickle,
  thresholdGuide,
  timeAxis,
} from './context.ts'

const DISCHARGE = { name: 'Discharge', unit: 'm³/s', fromZero: true }

/** As many charts as it takes to give each place its curve. */
function curveCharts(
  context: Context,
  caption: string,
  axis: ChartAxis,
  places: { name: string }[],
  series: Series[],
  threshold: number | null = null,
): void {
  const groups = inGroups(places.map(({ name }, i) => curveOf(name, series[i])))
  groups.forEach((curves, i) => {
    const part = groups.length > 1 ? ` (${i + 1} of ${groups.length})` : ''
    addChart(
      context,
      `${caption}${part}.`,
      [...curves, ...thresholdGuide(threshold, curves)],
      timeAxis(context.model),
      axis,
    )
  })
}

/** Arrival, peak, time of peak and time above. */
export function passageCells(
  summary: RunSummary,
  substance: string,
  answer: GaugeAnswer,
  when: (time: number | null) => string,
): string[] {
  if (isNegligible(summary, substance, answer)) return ['never', '0', NONE, NONE]
  const { arrival, peak, peakAt, timeAbove } = answer
  return [
    arrival === null ? 'stays under' : when(arrival),
    formatNumber(peak),
    when(peakAt),
    timeAbove ? formatDuration(timeAbove) : NONE,
  ]
}

function substanceAtGauges(context: Context, substance: number): void {
  const { document, model, results } = context
  const { name, threshold } = model.substances[substance]
  const answers = model.gauges.map((gauge) => results.summary.gauges[gauge.name].substances[name])
  const means = ([['1-hour', 'maxHourMean'], ['4-day', 'maxFourDayMean']] as const).filter(([, key]) => answers[0][key] !== null) // prettier-ignore
  const level =
    threshold === null ? "1% of each gauge's peak" : `the threshold of ${formatQuantity(threshold, 'mg/L')}`
  document.subsection(`Concentration of ${name} at the gauges`)
  document.table(
    `The passage of ${name}. Arrival and time above refer to ${level}, and times count from the start of the run.`,
    {
      headings: [
        'Gauge',
        'Arrival',
        'Peak (mg/L)',
        'Time of peak',
        'Time above',
        ...means.map(([span]) => `Highest ${span} mean (mg/L)`),
      ],
      rows: answers.map((answer, gauge) => [
        model.gauges[gauge].name,
        ...passageCells(results.summary, name, answer, (time) => moment(model, time)),
        ...means.map(([, key]) =>
          formatNumber(isNegligible(results.summary, name, answer) ? 0 : answer[key]),
        ),
      ]),
      wordColumns: 1,
    },
  )
  const reached = [...answers.keys()].filter((gauge) => !isNegligible(results.summary, name, answers[gauge]))
  const series = reached.map((gauge) => results.curves.gauges[gauge].substances[substance])
  const caption = `Concentration of ${name} at the gauges${reached.length < answers.length ? ' that it reaches' : ''}`
  curveCharts(
    context,
    caption,
    CONCENTRATION,
    reached.map((gauge) => model.gauges[gauge]),
    series,
    threshold,
  )
}

function waterAtGauges(context: Context): void {
  const { document, model, results, formatLevel } = context
  const { gauges } = results.curves
  document.subsection('Water at the gauges')
  document.table('Water at the gauges. Where a gauge is dry, its level is the bed.', {
    headings: [
      'Gauge',
      'Water arrives',
      'Highest level (m)',
      'Final level (m)',
      'Greatest depth (m)',
      'Greatest speed (m/s)',
    ],
    rows: model.gauges.map(({ name }, i) => {
      const { wetAt, maxLevel, level } = results.summary.gauges[name]
      const arrives = wetAt === null ? 'never' : wetAt === 0 ? 'wet at the start' : moment(model, wetAt)
      const greatest = [gauges[i].depth, gauges[i].speed].map(({ values }) =>
        formatNumber(valueRange(values)?.max ?? null),
      )
      return [name, arrives, formatLevel(maxLevel), formatLevel(level), ...greatest]
    }),
    wordColumns: 1,
  })
  if (model.flow.steady) return
  curveCharts(
    context,
    'Water level at the gauges',
    { name: 'Water level', unit: 'm' },
    model.gauges,
    gauges.map(({ level }) => level),
  )
  curveCharts(
    context,
    'Speed at the gauges',
    { name: 'Speed', unit: 'm/s', fromZero: true },
    model.gauges,
    gauges.map(({ speed }) => speed),
  )
}

function sections(context: Context): void {
  const { document, model, results } = context
  const curves = results.curves.sections
  document.subsection('Sections')
  document.table('What passes each section, from its left to its right.', {
    headings: [
      'Section',
      ...(model.substances.length ? ['Substance', 'Mass passed (kg)'] : []),
      'Discharge at the end (m³/s)',
    ],
    rows: model.sections.flatMap(({ name }) => {
      const { discharge, mass } = results.summary.sections[name]
      const passed = model.substances.map((substance) => [
        substance.name,
        formatNumber(mass[substance.name], 4),
      ])
      return (passed.length ? passed : [[]]).map((cells) => [
        name,
        ...cells,
        formatDischarge(context, discharge),
      ])
    }),
    wordColumns: model.substances.length ? 2 : 1,
  })
  if (!model.flow.steady)
    curveCharts(
      context,
      'Discharge through the sections',
      DISCHARGE,
      model.sections,
      curves.map(({ discharge }) => discharge),
    )
  model.substances.forEach(({ name }, substance) => {
    const axis = { name: 'Mass passed', unit: 'kg', fromZero: true }
    curveCharts(
      context,
      `Mass of ${name} that has passed the sections`,
      axis,
      model.sections,
      curves.map(({ mass }) => mass[substance]),
    )
  })
}

export function curves(context: Context): void {
  const { document, model, results } = context
  const discharges = results.curves.boundaries.map(({ discharge }) => discharge)
  const flows = discharges.some(({ values }) => values.some((value) => !isTrickle(context, value)))
  const boundaries = flows && !model.flow.steady ? model.boundaries : []
  if (!model.gauges.length && !model.sections.length && !boundaries.length) return
  document.section('Curves')
  if (model.gauges.length) {
    model.substances.forEach((_, substance) => substanceAtGauges(context, substance))
    waterAtGauges(context)
  }
  if (model.sections.length) sections(context)
  if (!boundaries.length) return
  document.subsection('Open boundaries')
  curveCharts(
    context,
    'Computed discharge at the boundaries, positive into the model',
    DISCHARGE,
    boundaries,
    discharges,
  )
}
