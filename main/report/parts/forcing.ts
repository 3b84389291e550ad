// The part "Boundaries and sources": all that drives the model.
import {
  formatDuration,
  formatNumber,
  formatQuantity,
  sourceLoad,
  valueAt,
  valueRange,
  type Boundary,
  type Model,
  type Series,
  type Source,
} from '../../../solver/index.ts'
import {
  addChart,
  CONCENTRATION,
  type Context,
  moment,
  curveOf,
  formatDischarge,
  formatRange,
  inGroups,
  quoted,
  timeAxis,
} from './context.ts'

/** The part of a series that the run uses. */
function during(series: Series, from: number, to: number): Series {
  const times = Float64Array.from([
    from,
    ...series.times.filter((time) => time > from && time < to),
    Math.max(from, to),
  ])
  return { times, values: times.map((time) => valueAt(series, time)) }
}

const varies = ({ values }: Series): boolean => values.some((value) => value !== values[0])

export function describeCondition(
  { duration }: Model,
  { condition }: Boundary,
  formatLevel: Context['formatLevel'],
): string {
  const range = (series: Series): ReturnType<typeof valueRange> =>
    valueRange(during(series, 0, duration).values)
  const discharge = 'discharge' in condition && `Discharge ${formatRange(range(condition.discharge), 'm³/s')}`
  const level = 'level' in condition && formatRange(range(condition.level), 'm', formatLevel)
  if (discharge) return level ? `${discharge}, at level ${level}` : discharge
  if (level) return `Level ${level}`
  if (condition.kind === 'normal') return `Normal depth, on a slope of ${formatNumber(condition.slope)}`
  return condition.kind === 'rating' ? 'Rating curve' : 'Free'
}

function describeConcentrations(model: Model, all: (Series | null)[], from: number, to: number): string {
  return all
    .flatMap((series, substance) => {
      const range = series && valueRange(during(series, from, to).values)
      return range?.max ? `${model.substances[substance].name}: ${formatRange(range, 'mg/L')}` : []
    })
    .join('; ')
}

const endOf = ({ duration }: Model, source: Source): number => Math.min(source.end, duration)

export function describeTiming(model: Model, source: Source): string {
  const start = source.start === 0 && !model.startDate ? 'the start' : moment(model, source.start)
  if (source.end === source.start) return `all at once at ${start}`
  if (source.end < model.duration) return `from ${start} for ${formatDuration(source.end - source.start)}`
  return source.start === 0 ? 'throughout the run' : `from ${start} to the end`
}

export function sourceRow(model: Model, source: Source): string[] {
  const span = [source.start, endOf(model, source)] as const
  const loads = model.substances.flatMap(({ name }, substance) => {
    const load = sourceLoad(model, source, substance)
    return load ? `${name}: ${formatQuantity(load, 'kg')}` : []
  })
  const isWater = source.kind === 'water'
  return [
    source.radius ? `${source.name} (radius ${formatQuantity(source.radius, 'm')})` : source.name,
    describeTiming(model, source),
    isWater ? formatRange(valueRange(during(source.discharge, ...span).values), 'm³/s') : 'none',
    (isWater && describeConcentrations(model, source.concentration, ...span)) || '–',
    loads.join('; ') || 'none',
  ]
}

function inputCharts(context: Context): void {
  const { model } = context
  const whole = (series: Series): Series => during(series, 0, model.duration)
  const water = model.sources.filter((source) => source.kind === 'water')
  const given = (key: 'discharge' | 'level'): [string, Series][] =>
    model.boundaries.flatMap(({ name, condition }): [string, Series][] => {
      const series = (condition as { discharge?: Series; level?: Series })[key]
      return series ? [[name, whole(series)]] : []
    })
  const concentrations = [
    ...model.boundaries.map(({ name, concentration }) => ({
      name,
      concentration,
      start: 0,
      end: model.duration,
    })),
    ...water,
  ].flatMap(({ name, concentration, start, end }) =>
    concentration.flatMap((series, substance): [string, Series][] =>
      series
        ? [
            [
              `${name}: ${model.substances[substance].name}`,
              during(series, start, Math.min(end, model.duration)),
            ],
          ]
        : [],
    ),
  )
  const discharge = { name: 'Discharge', unit: 'm³/s', fromZero: true }
  const charts = [
    ['Discharge given at the boundaries.', discharge, given('discharge')],
    ['Level given at the boundaries.', { name: 'Water level', unit: 'm' }, given('level')],
    [
      'Discharge of the sources.',
      discharge,
      water.map((source): [string, Series] => [
        source.name,
        during(source.discharge, source.start, endOf(model, source)),
      ]),
    ],
    ['Concentration in the water that enters.', CONCENTRATION, concentrations],
  ] as const
  for (const [caption, axis, all] of charts)
    for (const group of inGroups(all.filter(([, series]) => varies(series))))
      addChart(
        context,
        caption,
        group.map(([name, series]) => curveOf(name, series)),
        timeAxis(model),
        axis,
      )
  for (const { name, condition } of model.boundaries)
    if (condition.kind === 'rating') {
      const curve = { name, x: condition.rating.values, y: condition.rating.times }
      addChart(
        context,
        `Rating curve at ${quoted(name)}.`,
        [curve],
        { name: 'Outflow', unit: 'm³/s' },
        { name: 'Water level', unit: 'm' },
      )
    }
}

export function forcing(context: Context): void {
  const { document, model, results, formatLevel } = context
  const { level, depth } = model.initial
  const levels = valueRange(level, depth)
  document.section('Boundaries and sources')
  document.paragraph([
    !levels
      ? 'The model starts dry.'
      : `The water starts at a level of ${formatRange(levels, 'm', formatLevel)}, ${model.initial.u.some(Boolean) || model.initial.v.some(Boolean) ? 'in motion' : 'at rest'}.`,
    model.flow.steady && 'From there the flow is run until it stops changing, before the clock starts.',
    model.boundaries.length
      ? 'The model is closed by walls, apart from the open boundaries below.'
      : 'The model is closed by walls on all sides.',
    !model.sources.length && 'There are no sources.',
  ])
  document.table('Open boundaries. A discharge is positive into the model.', {
    headings: [
      'Boundary',
      'Condition',
      ...(model.substances.length ? ['Water that enters'] : []),
      'Discharge at the end (m³/s)',
    ],
    rows: model.boundaries.map((boundary) => {
      const entering = describeConcentrations(model, boundary.concentration, 0, model.duration)
      return [
        boundary.name,
        describeCondition(model, boundary, formatLevel),
        ...(model.substances.length
          ? [entering || (boundary.condition.kind === 'free' ? 'as inside' : 'clean')]
          : []),
        formatDischarge(context, results.summary.boundaries[boundary.name].discharge),
      ]
    }),
    wordColumns: model.substances.length ? 3 : 2,
  })
  document.table('Sources. A negative discharge is a withdrawal.', {
    headings: ['Source', 'When', 'Water', 'Concentration', 'Released in the run'],
    rows: model.sources.map((source) => sourceRow(model, source)),
  })
  document.table('Substances.', {
    headings: ['Substance', 'At the start (mg/L)', 'Half-life', 'Threshold (mg/L)'],
    rows: model.substances.map(({ name, initial, decayRate, threshold }) => [
      name,
      formatRange(valueRange(initial), ''),
      decayRate ? formatDuration(Math.LN2 / decayRate) : 'no decay',
      threshold === null ? 'none' : formatNumber(threshold, 4),
    ]),
    wordColumns: 1,
  })
  inputCharts(context)
}
