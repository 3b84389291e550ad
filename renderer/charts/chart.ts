// What a chart shows, apart from how it is drawn.
import { withUnit } from '../../solver/index.ts'

export interface ChartSeries {
  name: string
  x: ArrayLike<number>
  /** NaN leaves a gap. */
  y: ArrayLike<number>
  /** `ground` and `water` are filled down to the axis. */
  style?: 'line' | 'dashed' | 'points' | 'ground' | 'water'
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

/** A row for each x that any series has, at full precision. A cell is empty where a series has no value. */
export function chartTable(chart: Chart): { header: string[]; rows: (number | null)[][] } {
  const { series, xLabel = 'x', xUnit = '', yUnit = '' } = chart
  const rowsAt = new Map<number, (number | null)[][]>()
  series.forEach(({ x, y }, column) => {
    const seen = new Map<number, number>()
    for (let i = 0; i < x.length; i++) {
      const repeat = seen.get(x[i]) ?? 0
      seen.set(x[i], repeat + 1)
      const rows = rowsAt.get(x[i]) ?? []
      rowsAt.set(x[i], rows)
      rows[repeat] ??= [x[i], ...series.map(() => null)]
      rows[repeat][column + 1] = Number.isFinite(y[i]) ? y[i] : null
    }
  })
  return {
    header: [
      withUnit(xLabel, chart.timeAxis ? 's' : xUnit),
      ...series.map(({ name }) => withUnit(name, yUnit)),
    ],
    rows: [...rowsAt].sort(([a], [b]) => a - b).flatMap(([, rows]) => rows),
  }
}
