import {
  amountUnit,
  asSeries,
  concentrationUnit,
  formatDuration,
  formatQuantity,
  formatTimeAbove,
  measured,
  noArrival,
  NONE,
  overTime,
  valueRange,
  VERDICT_NAMES,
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
  isNegligible,
  isTrickle,
  levelCell,
  moment,
  MOST_CURVES,
  rankedGauges,
  WATER_LEVEL,
  worstGauges,
  type Context,
} from './context.ts'

/** A table of more rows than this goes in the annex, and only its worst stay in the part. */
const MOST_ROWS = 12
const MOST_ANNEX_ROWS = 1000

/** One chart, of the places with the highest curves if there are too many. */
function curveChart(
  context: Context,
  caption: string,
  axis: Partial<Chart>,
  places: { name: string }[],
  curves: Series[],
): void {
  const heights = curves.map(({ values }) => valueRange(values.map(Math.abs))?.max ?? 0)
  const drawn = [...places.keys()]
    .sort((a, b) => heights[b] - heights[a])
    .slice(0, MOST_CURVES)
    .sort((a, b) => a - b)
  const series = drawn.map((i) => asSeries(places[i].name, curves[i]))
  const some = drawn.length < places.length ? `: the ${drawn.length} highest of ${places.length}` : ''
  if (drawn.length) addChart(context, `${caption}${some}.`, { series, ...overTime(context.model), ...axis })
}

/** As for oxygen: what matters is how low it goes. */
const isFromBelow = ({ threshold, minimum }: Substance): boolean =>
  threshold === null && minimum !== undefined

export function passageHeadings(substances: Substance[]): string[] {
  if (substances.every(isFromBelow)) return ['Falls under', 'Lowest', 'Time of lowest', 'Time below']
  if (substances.some(isFromBelow)) return ['Limit passed', 'Peak or lowest', 'At', 'Time beyond']
  return ['Arrival', 'Peak', 'Time of peak', 'Time above']
}

/** Under `passageHeadings`. */
export function passageCells(
  summary: RunSummary,
  substance: Substance,
  answer: GaugeAnswer,
  when: (time: number | null) => string,
): Cell[] {
  const unit = concentrationUnit(substance)
  const { arrival, peak, peakAt, timeAbove, lowest, lowestAt, timeBelow } = answer
  const first = arrival === null ? noArrival(answer) : when(arrival)
  if (isFromBelow(substance))
    return [
      first,
      measured(lowest ?? null, unit),
      when(lowestAt ?? null),
      timeBelow ? formatDuration(timeBelow) : NONE,
    ]
  if (isNegligible(summary, substance.name, answer)) return [noArrival(answer), measured(0, unit), NONE, NONE]
  return [first, measured(peak, unit), when(peakAt), timeAbove ? formatTimeAbove(answer) : NONE]
}

function gaugeChart(context: Context, s: number): void {
  const { model, results } = context
  const substance = model.substances[s]
  const drawn = worstGauges(context, s)
  const series = drawn.map((g) => asSeries(model.gauges[g].name, results.curves.gauges[g].substances[s]))
  const which =
    drawn.length === model.gauges.length
      ? 'the gauges'
      : drawn.length < MOST_CURVES
        ? 'the gauges that it reaches'
        : `the ${drawn.length} worst gauges`
  if (drawn.length)
    addChart(context, `Concentration of ${substance.name} at ${which}.`, {
      series,
      ...overTime(model),
      ...concentrationAxis(substance),
    })
}

const distanceHeading = ({ axis }: Context): string[] => (axis ? ['Distance'] : [])
const distanceCell = ({ axis, model }: Context, g: number): Cell[] =>
  axis ? [measured(axis.chainageAt(model.gauges[g].at), 'm')] : []

function substanceAtGauges(context: Context, s: number): void {
  const { document, model, results } = context
  const substance = model.substances[s]
  const { name, threshold, minimum, averaging } = substance
  const unit = concentrationUnit(substance)
  const answers = model.gauges.map((gauge) => results.summary.gauges[gauge.name].substances[name])
  const usual = isFromBelow(substance) ? [] : ([['Highest 1-hour mean', 'maxHourMean'], ['Highest 4-day mean', 'maxFourDayMean']] as const) // prettier-ignore
  const means = (averaging ? ([['Highest mean', 'highestMean'], ['Lowest mean', 'lowestMean']] as const) : usual).filter(([, key]) => typeof answers[0][key] === 'number') // prettier-ignore
  const level =
    threshold !== null
      ? `the threshold of ${formatQuantity(threshold, unit)}`
      : minimum !== undefined
        ? `the minimum of ${formatQuantity(minimum, unit)}`
        : "1% of each gauge's peak"
  const isLong = answers.length > MOST_ROWS
  const listed = isLong
    ? rankedGauges(context, s)
        .slice(0, MOST_ROWS)
        .sort((a, b) => a - b)
    : [...answers.keys()]
  document.subsection(`Concentration of ${name} at the gauges`)
  document.table(
    `The passage of ${name}${isLong ? ', at the worst gauges; the annex has all' : ''}. Times count from the start of the run, and refer to ${level}${averaging ? ` on its mean over ${formatDuration(averaging)}` : ''}.`,
    {
      headings: [
        'Gauge',
        ...distanceHeading(context),
        ...passageHeadings([substance]),
        ...means.map(([heading]) => heading),
      ],
      rows: listed.map((g) => [
        model.gauges[g].name,
        ...distanceCell(context, g),
        ...passageCells(results.summary, substance, answers[g], formatDuration),
        ...means.map(([, key]) =>
          measured(isNegligible(results.summary, name, answers[g]) ? 0 : answers[g][key]!, unit),
        ),
      ]),
      wordColumns: 1,
    },
  )
  gaugeChart(context, s)
}

/** Every substance at every gauge, where the part on curves has only the worst. */
export function gaugeAnnex(context: Context): void {
  const { document, model, results, leading, warnings } = context
  const { gauges, substances } = model
  if (
    !gauges.length ||
    !substances.length ||
    (leading.length === substances.length && gauges.length <= MOST_ROWS)
  )
    return
  const each = Math.max(MOST_ROWS, Math.floor(MOST_ANNEX_ROWS / substances.length))
  const rows = substances.flatMap((substance, s) =>
    (gauges.length > each
      ? rankedGauges(context, s)
          .slice(0, each)
          .sort((a, b) => a - b)
      : [...gauges.keys()]
    ).map((g) => {
      const answer = results.summary.gauges[gauges[g].name].substances[substance.name]
      const verdict = answer.verdict ? VERDICT_NAMES[answer.verdict] : NONE
      return [
        substance.name,
        gauges[g].name,
        ...passageCells(results.summary, substance, answer, formatDuration),
        verdict,
      ]
    }),
  )
  document.section('Annex: all substances at all gauges')
  if (gauges.length > each) {
    const note = `The annex gives each substance at its ${each} worst gauges, of ${gauges.length}. The gauges' export has them all.`
    document.paragraph(note)
    warnings.push(note)
  }
  document.table('What reaches each gauge. Times count from the start of the run.', {
    headings: ['Substance', 'Gauge', ...passageHeadings(substances), 'Verdict'],
    rows,
    wordColumns: 2,
  })
}

function waterAtGauges(context: Context): void {
  const { document, model, results } = context
  const { gauges } = results.curves
  document.subsection('Water at the gauges')
  document.table('Water at the gauges. Where a gauge is dry, its level is the bed.', {
    headings: [
      'Gauge',
      ...distanceHeading(context),
      'Water arrives',
      'Highest level',
      'Final level',
      'Greatest depth',
      'Greatest speed',
    ],
    rows: model.gauges.map(({ name }, i) => {
      const { wetAt, maxLevel, level } = results.summary.gauges[name]
      const arrives = wetAt === null ? 'never' : wetAt === 0 ? 'wet at the start' : moment(model, wetAt)
      const greatest = [gauges[i].depth, gauges[i].speed].map(({ values }, k) =>
        measured(valueRange(values)?.max ?? null, k ? 'm/s' : 'm'),
      )
      return [
        name,
        ...distanceCell(context, i),
        arrives,
        levelCell(context, maxLevel),
        levelCell(context, level),
        ...greatest,
      ]
    }),
    wordColumns: 1,
  })
  if (model.flow.steady) return
  curveChart(
    context,
    'Water level at the gauges',
    WATER_LEVEL,
    model.gauges,
    gauges.map(({ level }) => level),
  )
  curveChart(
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
    curveChart(
      context,
      'Discharge through the sections',
      DISCHARGE,
      model.sections,
      curves.map(({ discharge }) => discharge),
    )
  context.leading.forEach((substance) => {
    const { name } = model.substances[substance]
    const axis = fromZero('Mass passed', amountUnit(model.substances[substance]))
    curveChart(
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
    for (const s of context.leading) substanceAtGauges(context, s)
    waterAtGauges(context)
  }
  if (model.sections.length) sections(context)
  if (!boundaries.length) return
  document.subsection('Open boundaries')
  curveChart(
    context,
    'Computed discharge at the boundaries, positive into the model',
    DISCHARGE,
    boundaries,
    discharges,
  )
}
