// What a series or a rating curve holds.
import type { ColumnInfo, Inspection } from '../../../preload/previews.ts'
import { formatStartDate, InputError, rangeOf, type Point, type Series } from '../../../solver/index.ts'
import { refuse, warn, type ReadContext } from '../read-context.ts'
import { chooseColumn, measuredValues } from '../table/columns.ts'
import { seriesColumns } from '../table/long-form.ts'
import { orderedSeries, ratingColumns, ratingCurve, warnOfGaps } from '../table/series.ts'
import type { Column, Table } from '../table/table.ts'
import { readTimeline } from '../table/timeline.ts'
import { caseUnit, parseUnit, unitOf, type Unit } from '../units.ts'

type Curves = Omit<Extract<Inspection, { span: unknown }>, 'format' | 'warnings'>

interface Curve {
  column: Column
  unit: Unit | undefined
  series: Series
}

const PREVIEW_STRETCHES = 1000

/** The lowest and highest point of each stretch, so that no peak is lost. */
function sketch({ times, values }: Series): Point[] {
  const step = Math.ceil(times.length / PREVIEW_STRETCHES)
  const kept = new Set([0, times.length - 1])
  for (let start = 0; start < times.length; start += step) {
    const stretch = values.subarray(start, start + step)
    for (const extreme of rangeOf(stretch)) kept.add(start + stretch.indexOf(extreme))
  }
  return [...kept].sort((a, b) => a - b).map((i) => [times[i], values[i]])
}

/** A fault in one of several columns leaves the others usable. */
function readCurves(
  reading: ReadContext,
  table: Table,
  choices: Column[],
  read: (column: Column) => Curve,
): Curve[] {
  const columns =
    reading.reference.column === undefined
      ? choices
      : [chooseColumn(reading, table, choices, 'column', 'discharge')]
  const faults: InputError[] = []
  const curves = columns.flatMap((column) => {
    try {
      return [read(column)].filter(({ series }) => series.times.length > 0)
    } catch (error) {
      if (!(error instanceof InputError) || error.problem.question?.key === 'decimal') throw error
      faults.push(error)
      return []
    }
  })
  if (curves.length === 0 && faults.length > 0) throw faults[0]
  for (const { problem } of faults) warn(reading, problem)
  return curves.length > 0
    ? curves
    : refuse(reading, {
        cause: 'The table has no column of values beside its times.',
        remedy: 'Use another file.',
      })
}

function summary(
  curves: Curve[],
  table: Table,
  preview: boolean,
): Pick<Curves, 'rows' | 'span' | 'columns' | 'preview'> {
  const columns = curves.map(({ column, unit, series: { values } }): ColumnInfo => {
    const [min, max] = rangeOf(values)
    return {
      name: column.heading,
      unit: unit?.symbol ?? column.unit ?? null,
      convertedTo: unit ? caseUnit(unit.dimension) : null,
      count: values.length,
      min,
      max,
    }
  })
  const [min, max] = rangeOf(curves.flatMap(({ series }) => rangeOf(series.times)))
  return {
    rows: table.rowCount,
    span: { min, max },
    columns,
    ...(preview && { preview: curves.map(({ series }) => sketch(series)) }),
  }
}

function automaticColumns(reading: ReadContext, table: Table, choices: Column[]): Curves['automatic'] {
  const unasked = { ...reading, reference: { ...reading.reference, column: undefined }, warnings: [] }
  const found: Curves['automatic'] = {}
  for (const quantity of ['discharge', 'level', 'concentration'] as const)
    try {
      found[quantity] = chooseColumn(unasked, table, choices, 'column', quantity).heading
    } catch (error) {
      if (!(error instanceof InputError)) throw error
    }
  return found
}

export function inspectSeries(reading: ReadContext, table: Table, preview: boolean): Curves {
  const timeline = readTimeline(reading, table)
  const { seconds, start } = timeline
  const choices = seriesColumns(reading, table, timeline)
  const curves = readCurves(reading, table, choices, (column) => {
    const unit = unitOf(reading, column, undefined)
    const values = measuredValues(table, column, unit, reading.reference.offset)
    const series = orderedSeries(reading, table, seconds, values, start ? 'date' : 'time')
    if (series.times.length > 0) warnOfGaps(reading, table, column, values)
    return { column, unit, series }
  })
  return {
    kind: 'series',
    startDate: start ? formatStartDate(start) : null,
    ...(preview && { automatic: automaticColumns(reading, table, choices) }),
    ...summary(curves, table, preview),
  }
}

export function inspectRating(reading: ReadContext, table: Table, preview: boolean): Curves {
  const { outflows, levelsOf } = ratingColumns(reading, table)
  const curves = readCurves(reading, table, outflows, (column) => ({
    column,
    unit: parseUnit(reading.reference.unit ?? column.unit ?? ''),
    series: ratingCurve(reading, table, levelsOf(column), column),
  }))
  return { kind: 'rating', startDate: null, ...summary(curves, table, preview) }
}
