// The part "Boundaries and sources": all that drives the model.
import {
  amountUnit,
  asSeries,
  concentrationUnit,
  formatDuration,
  formatNumber,
  formatQuantity,
  formatRange,
  limitsOn,
  overTime,
  sourceLoad,
  valueAt,
  valueRange,
  type Boundary,
  type Chart,
  type Model,
  type Series,
  type Source,
} from '../../../solver/index.ts'
import {
  addChart,
  concentrationAxis,
  DISCHARGE,
  dischargeCell,
  formatLevels,
  inGroups,
  listed,
  moment,
  quoted,
  WATER_LEVEL,
  type Context,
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

export function describeCondition(context: Context, { duration }: Model, { condition }: Boundary): string {
  const range = (series: Series): ReturnType<typeof valueRange> =>
    valueRange(during(series, 0, duration).values)
  const discharge = 'discharge' in condition && `Discharge ${formatRange(range(condition.discharge), 'm³/s')}`
  const level = 'level' in condition && formatLevels(context, range(condition.level))
  if (discharge) return level ? `${discharge}, at level ${level}` : discharge
  if (level) return `Level ${level}`
  if (condition.kind === 'normal') return `Normal depth, on a slope of ${formatNumber(condition.slope)}`
  return condition.kind === 'rating' ? 'Rating curve' : 'Free'
}

function describeConcentrations(model: Model, all: (Series | null)[], from: number, to: number): string {
  return all
    .flatMap((series, substance) => {
      const range = series && valueRange(during(series, from, to).values)
      return range?.max
        ? `${model.substances[substance].name}: ${formatRange(range, concentrationUnit(model.substances[substance]))}`
        : []
    })
    .join('; ')
}

const endOf = ({ duration }: Model, source: Source): number => Math.min(source.end, duration)

export function describeTiming(model: Model, source: Source): string {
  const start = source.start === 0 ? 'the start' : moment(model, source.start)
  if (source.end === source.start) return `all at once at ${start}`
  if (source.end < model.duration) return `from ${start} for ${formatDuration(source.end - source.start)}`
  return source.start === 0 ? 'throughout the run' : `from ${start} to the end`
}

export function sourceRow(model: Model, source: Source): string[] {
  const span = [source.start, endOf(model, source)] as const
  const loads = model.substances.flatMap(({ name }, substance) => {
    const load = sourceLoad(model, source, substance)
    return load ? `${name}: ${formatQuantity(load, amountUnit(model.substances[substance]))}` : []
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
  const inlets = [...model.boundaries.map((boundary) => ({ ...boundary, start: 0, end: Infinity })), ...water]
  const chart = (caption: string, axis: Partial<Chart>, all: [string, Series][]): void => {
    for (const group of inGroups(all.filter(([, series]) => varies(series))))
      addChart(context, caption, {
        series: group.map((named) => asSeries(...named)),
        ...overTime(model),
        ...axis,
      })
  }
  chart('Discharge given at the boundaries.', DISCHARGE, given('discharge'))
  chart('Level given at the boundaries.', WATER_LEVEL, given('level'))
  chart(
    'Discharge of the sources.',
    DISCHARGE,
    water.map((source) => [source.name, during(source.discharge, source.start, endOf(model, source))]),
  )
  model.substances.forEach((substance, s) =>
    chart(
      `Concentration of ${substance.name} in the water that enters.`,
      { ...concentrationAxis(substance), levels: [] },
      inlets.flatMap(({ name, concentration, start, end }): [string, Series][] =>
        concentration[s] ? [[name, during(concentration[s], start, Math.min(end, model.duration))]] : [],
      ),
    ),
  )
  for (const { name, condition } of model.boundaries)
    if (condition.kind === 'rating')
      addChart(context, `Rating curve at ${quoted(name)}.`, {
        series: [{ name, x: condition.rating.values, y: condition.rating.times }],
        xLabel: 'Outflow',
        xUnit: 'm³/s',
        ...WATER_LEVEL,
      })
}

export function forcing(context: Context): void {
  const { document, model, results } = context
  const { level, depth } = model.initial
  const levels = valueRange(level, depth)
  document.section('Boundaries and sources')
  document.paragraph([
    !levels
      ? 'The model starts dry.'
      : `The water starts at a level of ${formatLevels(context, levels)}, ${model.initial.u.some(Boolean) || model.initial.v.some(Boolean) ? 'in motion' : 'at rest'}.`,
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
      'Discharge at the end',
    ],
    rows: model.boundaries.map((boundary) => {
      const entering = describeConcentrations(model, boundary.concentration, 0, model.duration)
      return [
        boundary.name,
        describeCondition(context, model, boundary),
        ...(model.substances.length
          ? [entering || (boundary.condition.kind === 'free' ? 'as inside' : 'clean')]
          : []),
        dischargeCell(context, results.summary.boundaries[boundary.name].discharge),
      ]
    }),
    wordColumns: model.substances.length ? 3 : 2,
  })
  document.table('Sources. A negative discharge is a withdrawal.', {
    headings: ['Source', 'When', 'Water', 'Concentration', 'Released in the run'],
    rows: model.sources.map((source) => sourceRow(model, source)),
  })
  document.table('Substances.', {
    headings: ['Substance', 'At the start', 'Half-life', 'Limits'],
    rows: model.substances.map((substance) => {
      const { name, initial, decayRate, averaging } = substance
      const unit = concentrationUnit(substance)
      const limits = listed(
        limitsOn(substance).map(
          ({ side, value }) => `at ${side === 'upper' ? 'most' : 'least'} ${formatQuantity(value, unit, 4)}`,
        ),
      )
      return [
        name,
        formatRange(valueRange(initial), unit),
        decayRate ? formatDuration(Math.LN2 / decayRate) : 'no decay',
        limits ? `${limits}${averaging ? `, on the mean over ${formatDuration(averaging)}` : ''}` : 'none',
      ]
    }),
    wordColumns: 1,
  })
  inputCharts(context)
}
