import {
  amountUnit,
  asSeries,
  concentrationUnit,
  formatDuration,
  formatQuantity,
  measured,
  NONE,
  overTime,
  valueRange,
  type Cell,
  type Chart,
  type GaugeAnswer,
  type RunSummary,
  type Series,
  type Substance,
} from '../../../solver/index.ts'
import {
  addChart,
  concentrationAxis,
  DISCHARGE,
  dischargeCell,
  fromZero,
  inGroups,
  isNegligible,
  isTrickle,
  levelCell,
  moment,
  WATER_LEVEL,
  type Context,
} from './context.ts'

/** As many charts as it takes to give each place its curve. */
function curveCharts(
  context: Context,
  caption: string,
  axis: Partial<Chart>,
  places: { name: string }[],
  curves: Series[],
): void {
  const groups = inGroups(places.map(({ name }, i) => asSeries(name, curves[i])))
  groups.forEach((series, i) => {
    const part = groups.length > 1 ? ` (${i + 1} of ${groups.length})` : ''
    addChart(context, `${caption}${part}.`, { series, ...overTime(context.model), ...axis })
  })
}

/** Arrival, peak, time of peak and time above. */
export function passageCells(
  summary: RunSummary,
  substance: Substance,
  answer: GaugeAnswer,
  when: (time: number | null) => string,
): Cell[] {
  const unit = concentrationUnit(substance)
  if (isNegligible(summary, substance.name, answer)) return ['never', measured(0, unit), NONE, NONE]
  const { arrival, peak, peakAt, timeAbove } = answer
  return [
    arrival === null ? 'stays under' : when(arrival),
    measured(peak, unit),
    when(peakAt),
    timeAbove ? formatDuration(timeAbove) : NONE,
  ]
}

function substanceAtGauges(context: Context, substance: number): void {
  const { document, model, results } = context
  const { name, threshold } = model.substances[substance]
  const unit = concentrationUnit(model.substances[substance])
  const answers = model.gauges.map((gauge) => results.summary.gauges[gauge.name].substances[name])
  const means = ([['1-hour', 'maxHourMean'], ['4-day', 'maxFourDayMean']] as const).filter(([, key]) => answers[0][key] !== null) // prettier-ignore
  const level =
    threshold === null ? "1% of each gauge's peak" : `the threshold of ${formatQuantity(threshold, unit)}`
  document.subsection(`Concentration of ${name} at the gauges`)
  document.table(
    `The passage of ${name}. Arrival and time above refer to ${level}, and times count from the start of the run.`,
    {
      headings: [
        'Gauge',
        'Arrival',
        'Peak',
        'Time of peak',
        'Time above',
        ...means.map(([span]) => `Highest ${span} mean`),
      ],
      rows: answers.map((answer, gauge) => [
        model.gauges[gauge].name,
        ...passageCells(results.summary, model.substances[substance], answer, (time) => moment(model, time)),
        ...means.map(([, key]) =>
          measured(isNegligible(results.summary, name, answer) ? 0 : answer[key], unit),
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
    concentrationAxis(model.substances[substance]),
    reached.map((gauge) => model.gauges[gauge]),
    series,
  )
}

function waterAtGauges(context: Context): void {
  const { document, model, results } = context
  const { gauges } = results.curves
  document.subsection('Water at the gauges')
  document.table('Water at the gauges. Where a gauge is dry, its level is the bed.', {
    headings: ['Gauge', 'Water arrives', 'Highest level', 'Final level', 'Greatest depth', 'Greatest speed'],
    rows: model.gauges.map(({ name }, i) => {
      const { wetAt, maxLevel, level } = results.summary.gauges[name]
      const arrives = wetAt === null ? 'never' : wetAt === 0 ? 'wet at the start' : moment(model, wetAt)
      const greatest = [gauges[i].depth, gauges[i].speed].map(({ values }, k) =>
        measured(valueRange(values)?.max ?? null, k ? 'm/s' : 'm'),
      )
      return [name, arrives, levelCell(context, maxLevel), levelCell(context, level), ...greatest]
    }),
    wordColumns: 1,
  })
  if (model.flow.steady) return
  curveCharts(
    context,
    'Water level at the gauges',
    WATER_LEVEL,
    model.gauges,
    gauges.map(({ level }) => level),
  )
  curveCharts(
    context,
    'Speed at the gauges',
    fromZero('Speed', 'm/s'),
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
      ...(model.substances.length ? ['Substance', 'Mass passed'] : []),
      'Discharge at the end',
    ],
    rows: model.sections.flatMap(({ name }) => {
      const { discharge, mass } = results.summary.sections[name]
      const passed = model.substances.map((substance) => [
        substance.name,
        measured(mass[substance.name], amountUnit(substance), 4),
      ])
      return (passed.length ? passed : [[]]).map((cells) => [
        name,
        ...cells,
        dischargeCell(context, discharge),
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
    const axis = fromZero('Mass passed', amountUnit(model.substances[substance]))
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
