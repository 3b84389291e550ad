// What a chart shows, apart from how the window or the report draws it. Its values and units are SI.
import type { Series } from '../base/series.ts'
import type { Model } from '../model/model.ts'
import { SERIES_COLOURS } from './colours.ts'
import { formatQuantity, unitHeading } from './format.ts'
import { concentrationUnit, shownUnit } from './units.ts'

export interface ChartSeries {
  name: string
  x: ArrayLike<number>
  /** NaN leaves a gap. */
  y: ArrayLike<number>
  /** `ground` and `water` are filled down to the axis. */
  style?: 'line' | 'dashed' | 'points' | 'ground' | 'water'
  /** The lengths of a line's dashes and gaps, in pixels, where lines of one colour must be told apart. */
  dashes?: number[]
  /** A place in the list of colours; by default, its own place among the series. */
  colour?: number | 'ink'
}

export interface Rule {
  value: number
  label: string
}

export interface Chart {
  series: ChartSeries[]
  xLabel?: string
  xUnit?: string
  yLabel?: string
  yUnit?: string
  /** x is in seconds, and is shown in a unit that suits its span. */
  timeAxis?: boolean
  startDate?: string | null
  logY?: boolean
  /** Values that the axes must reach, so that they stand still as frames go by. */
  xRange?: [number, number]
  yRange?: [number, number]
  /** Horizontal lines, such as thresholds, and vertical ones. */
  levels?: Rule[]
  places?: Rule[]
}

export type TitledChart = Chart & { title: string }

export const asSeries = (name: string, { times, values }: Series): ChartSeries => ({
  name,
  x: times,
  y: values,
})

/** Many values, as of an exact solution, read better as a line. */
export const observationSeries = (
  { name, profile }: { name: string; profile: Series },
  index = 0,
): ChartSeries => ({
  ...asSeries(name, profile),
  style:
    profile.times.length > 40 || profile.times.some((x, i) => x === profile.times[i + 1])
      ? 'dashed'
      : 'points',
  colour: index ? index + 1 : 'ink',
})

/** A substance's upper and lower limits. */
export function limitRules(substance?: {
  name: string
  unit?: string
  threshold?: number | null
  minimum?: number | null
}): Rule[] {
  const rule = (name: string, value?: number | null): Rule[] =>
    value ? [{ value, label: `${name}, ${formatQuantity(value, concentrationUnit(substance))}` }] : []
  return [...rule('Threshold', substance?.threshold), ...rule('Minimum', substance?.minimum)]
}

export const overTime = ({ startDate, duration }: Pick<Model, 'startDate' | 'duration'>): Partial<Chart> => ({
  xLabel: 'Time',
  timeAxis: true,
  startDate,
  xRange: [0, duration],
})

export function seriesColour(
  { style, colour }: ChartSeries,
  index: number,
  { ink, ground = '#8a7654', colours = SERIES_COLOURS }: { ink: string; ground?: string; colours?: string[] },
): string {
  if (style === 'ground') return ground
  return colour === 'ink' ? ink : colours[(style === 'water' ? 0 : (colour ?? index)) % colours.length]
}

/** A row for each x that any series has, at full precision. A cell is empty where a series has no value. */
export function chartTable(chart: Chart): { header: string[]; rows: (number | null)[][] } {
  const { series, xLabel = 'x', xUnit = '', yUnit = '' } = chart
  const [xShown, yShown] = [chart.timeAxis ? 's' : xUnit, yUnit].map(shownUnit)
  const rowsAt = new Map<number, (number | null)[][]>()
  series.forEach(({ x, y }, column) => {
    const seen = new Map<number, number>()
    for (let i = 0; i < x.length; i++) {
      const repeat = seen.get(x[i]) ?? 0
      seen.set(x[i], repeat + 1)
      const rows = rowsAt.get(x[i]) ?? []
      rowsAt.set(x[i], rows)
      rows[repeat] ??= [xShown.show(x[i]), ...series.map(() => null)]
      rows[repeat][column + 1] = Number.isFinite(y[i]) ? yShown.show(y[i]) : null
    }
  })
  return {
    header: [
      unitHeading(xLabel, chart.timeAxis ? 's' : xUnit),
      ...series.map(({ name }) => unitHeading(name, yUnit)),
    ],
    rows: [...rowsAt].sort(([a], [b]) => a - b).flatMap(([, rows]) => rows),
  }
}
