// The series that a case gives for boundaries and sources.
import type { SeriesFile, SeriesInput } from '../case/values.ts'
import type { Point } from '../base/errors.ts'
import { rangeOf } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Quantity } from './inputs.ts'
import { constantSeries, seriesFromPairs, valueAt, type Series } from '../base/series.ts'
import { figure, span } from '../base/text.ts'

/** Where a series is used: its key, its place on the map, and the times at which it acts. */
export interface SeriesUse {
  place: string
  at?: Point
  unit?: string
  from: number
  to: number
}

export async function readSeries(
  context: BuildContext,
  input: Point[] | SeriesFile,
  quantity: Quantity,
  unit?: string,
): Promise<Series> {
  return Array.isArray(input) ? seriesFromPairs(input) : context.inputs.series(input, quantity, unit)
}

export async function buildSeries(
  context: BuildContext,
  input: SeriesInput,
  quantity: Quantity,
  use: SeriesUse,
): Promise<Series> {
  if (typeof input === 'number') return constantSeries(input)
  const series = await readSeries(context, input, quantity, use.unit)
  const { place, at, from, to } = use
  const { times, values } = series
  const last = times.length - 1
  const file = Array.isArray(input) ? undefined : input.file
  // In a case file, a ramp up from 0 or a pulse that ends at 0 is the usual way to write a value that is then held.
  const cutShort =
    values[last] !== values[last - 1] &&
    values[last] !== 0 &&
    (last > 1 || values[0] !== 0 || context.editing)
  const held = (text: string, value: number, remedy = 'Extend the series if that is not meant.'): void =>
    context.warn({
      file,
      place,
      at,
      cause: `${text}. Its value there, ${figure(value)}, is held.`,
      remedy,
    })
  if (last === 0) return series
  // A record that misses the run altogether has the wrong dates, and extending it would not help.
  const redate = 'Check its dates, and the start date of the run.'
  if (file && times[last] < 0)
    held(`The series ends ${span(-times[last])} before the run starts`, values[last], redate)
  else if (times[last] < to && (file || cutShort))
    held(
      `The series is shorter than the run: it ends at ${figure(times[last])} s of ${figure(to)} s`,
      values[last],
    )
  const late = times[0] > context.draft.duration
  if (file && times[0] > from)
    held(
      `The series begins ${span(times[0])} after the run starts${late ? ', when it is over' : ''}`,
      values[0],
      late ? redate : undefined,
    )
  return series
}

/** The least and greatest values from one time to another. */
export function rangeOver(series: Series, from: number, to: number): [min: number, max: number] {
  const within = series.values.filter((_, k) => series.times[k] > from && series.times[k] < to)
  return rangeOf([valueAt(series, from), ...rangeOf(within).filter(Number.isFinite), valueAt(series, to)])
}

/** A series of water: on a steady flow it may not change. */
export async function buildWaterSeries(
  context: BuildContext,
  input: SeriesInput,
  quantity: Quantity,
  use: SeriesUse,
): Promise<Series> {
  const series = await buildSeries(context, input, quantity, use)
  const [min, max] = rangeOver(series, use.from, use.to)
  if (context.draft.flow?.steady && min !== max)
    refuse({
      place: use.place,
      at: use.at,
      cause: `The flow is steady, but this ${quantity} varies from ${figure(min)} to ${figure(max)}.`,
      remedy: 'Give one number, or turn flow.steady off.',
    })
  return series
}

/** A record's entries in the order of the case's substances. */
export function bySubstance<T>({ draft }: BuildContext, record: Record<string, T> = {}): (T | undefined)[] {
  return (draft.substances ?? []).map(({ name }) => (Object.hasOwn(record, name) ? record[name] : undefined))
}

export async function buildConcentrations(
  context: BuildContext,
  record: Record<string, SeriesInput> | undefined,
  use: SeriesUse,
): Promise<(Series | null)[]> {
  const result: (Series | null)[] = []
  for (const [k, input] of bySubstance(context, record).entries()) {
    const { name, unit } = context.draft.substances![k]
    const place = `${use.place}.${name}`
    const series =
      input === undefined ? null : await buildSeries(context, input, 'concentration', { ...use, place, unit })
    if (series?.values.some((value) => value < 0))
      refuse({ place, at: use.at, cause: 'The concentration is negative.', remedy: 'Give 0 or more.' })
    result.push(series)
  }
  return result
}
