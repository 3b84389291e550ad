// A table as a series in time, or as a rating curve.
import { quoted, type Quantity, type Series } from '../../../solver/index.ts'
import { counted, refuse, warn, type ReadContext } from '../read-context.ts'
import { parseUnit, unitOf } from '../units.ts'
import { chooseColumn, columnValues, findQuantity, measuredValues, valueColumns } from './columns.ts'
import { seriesColumns } from './long-form.ts'
import { checkOneUnit, type Column, type Table } from './table.ts'
import type { Timeline } from './timeline.ts'

/**
 * The rows that have a value, with their keys increasing. A table that runs backwards is turned round. Dated rows are
 * sorted, since services send them in any order. In other tables disorder is a slip.
 */
export function orderedSeries(
  reading: ReadContext,
  table: Table,
  keys: Float64Array,
  values: Float64Array,
  keyName: 'time' | 'date' | 'level',
): Series {
  const rows = Array.from(keys.keys()).filter((row) => !Number.isNaN(keys[row] + values[row]))
  const falls = rows.filter((row, i) => i > 0 && keys[row] < keys[rows[i - 1]]).length
  const rises = rows.filter((row, i) => i > 0 && keys[row] > keys[rows[i - 1]]).length
  const isShuffled = keyName === 'date' && falls > 0 && rises > 0
  if (isShuffled) {
    warn(reading, {
      place: table.place(rows.find((row, i) => i > 0 && keys[row] < keys[rows[i - 1]])!),
      cause: 'The rows are not in the order of their dates, and were sorted.',
      remedy: 'If they were typed, check the dates here.',
    })
    rows.sort((a, b) => keys[a] - keys[b])
  }
  const sign = !isShuffled && (falls > rows.length / 2 || (falls === 1 && rows.length === 2)) ? -1 : 1
  const what = keyName === 'level' ? 'level' : 'time'
  const kept = rows.filter((row, i) => {
    const before = rows[i - 1]
    if (i === 0 || sign * (keys[row] - keys[before]) > 0) return true
    if (keys[row] === keys[before] && values[row] === values[before]) return false
    return refuse(reading, {
      place: table.place(row),
      cause:
        keys[row] === keys[before]
          ? `This row repeats the ${what} of ${table.place(before)}, with another value.`
          : `The ${what}s must increase, but this row's is out of order after ${table.place(before)}.`,
      remedy: `Sort the rows by ${what}, with one for each.${what === 'time' ? ' Where the clocks go back, give the times in one zone.' : ''}`,
    })
  })
  if (sign < 0) kept.reverse()
  return {
    times: Float64Array.from(kept, (row) => keys[row]),
    values: Float64Array.from(kept, (row) => values[row]),
  }
}

/** A gauge reads from its own zero, which is seldom the datum of the terrain. */
function warnOfGaugeZero(reading: ReadContext, column: Column): void {
  const isStage =
    [0.01, 0.001].includes(parseUnit(column.unit ?? '')?.factor ?? 1) ||
    /[_ ]00065|gage.h|^indep$/i.test(column.heading)
  if (isStage && reading.reference.offset === undefined)
    warn(reading, {
      cause: `${quoted(column.heading)} looks like a height above a gauge's zero, and was used as a level.`,
      remedy: 'Set "offset" to the level of that zero, in metres.',
    })
}

export function warnOfGaps(reading: ReadContext, table: Table, column: Column, values: Float64Array): void {
  if (!values.some(Number.isNaN)) return
  const rows = column.rows ?? Array.from(values.keys())
  const gaps = rows.filter((row) => Number.isNaN(values[row]))
  if (gaps.length === 0) return
  const written = column.numbers()
  const codes = [...new Set(gaps.map((row) => written[row]))].filter((code) => !Number.isNaN(code))
  warn(reading, {
    place: table.place(gaps[0]),
    cause: `${quoted(column.heading)} has no value in ${counted(gaps.length)} of ${counted(rows.length)} rows, which were left out.${codes.length > 0 ? ` ${codes.join(' and ')} stood for a gap.` : ''}`,
  })
}

/** Its times count from the timeline's start. */
export function tableSeries(
  reading: ReadContext,
  table: Table,
  timeline: Timeline,
  quantity: Quantity,
): Series {
  const choices = seriesColumns(reading, table, timeline)
  const column = chooseColumn(reading, table, choices, 'column', quantity)
  if (timeline.columns.includes(column))
    refuse(reading, {
      cause: `The column ${quoted(column.heading)} holds the times.`,
      remedy: 'Set "column" to one of the values, counting from 1.',
    })
  const values = columnValues(reading, table, column, quantity)
  const series = orderedSeries(reading, table, timeline.seconds, values, timeline.start ? 'date' : 'time')
  if (series.times.length === 0)
    refuse(reading, {
      cause: `The column ${quoted(column.heading)} has no values.`,
      remedy: 'Choose another column.',
    })
  warnOfGaps(reading, table, column, values)
  if (quantity === 'level') warnOfGaugeZero(reading, column)
  return series
}

/** Each column of outflows, with the column of levels that goes with it: Z(2) for Q(2). */
export function ratingColumns(
  reading: ReadContext,
  table: Table,
): { outflows: Column[]; levelsOf(outflow: Column): Column } {
  checkOneUnit(reading, table)
  const columns = valueColumns(table, []).filter(({ role }) => role !== 'time')
  if (columns.length < 2)
    refuse(reading, {
      cause: 'A rating curve needs a column of levels and one of outflows.',
      remedy: 'Use another file.',
    })
  const named = columns.filter(({ role }) => role === 'discharge')
  const level =
    columns.find(({ role }) => role === 'level' || role === 'bed') ??
    columns.find((column) => !named.includes(column))
  const numberOf = ({ name }: Column): string | undefined => /\(\d+\)$/.exec(name)?.[0]
  return {
    outflows: named.length > 0 ? named : columns.filter((column) => column !== level),
    levelsOf(outflow) {
      const others = columns.filter((column) => column !== outflow && column.role !== 'discharge')
      const twin = others.find((column) => numberOf(outflow) && numberOf(column) === numberOf(outflow))
      return twin ?? (level && level !== outflow ? level : findQuantity(reading, 'column', 'level', others))
    },
  }
}

export function ratingCurve(reading: ReadContext, table: Table, level: Column, outflow: Column): Series {
  const levels = measuredValues(
    table,
    level,
    unitOf(reading, level, 'length', 'levelUnit'),
    reading.reference.offset,
  )
  const rating = orderedSeries(
    reading,
    table,
    levels,
    measuredValues(table, outflow, unitOf(reading, outflow, 'discharge')),
    'level',
  )
  warnOfGaps(reading, table, level, levels)
  warnOfGaps(reading, table, outflow, outflow.numbers())
  const fall = rating.values.findIndex((value, i) => value < rating.values[i - 1])
  if (fall >= 0)
    refuse(reading, {
      place: table.place(levels.indexOf(rating.times[fall])),
      cause: 'The outflow falls here as the level rises.',
      remedy: 'Give a curve with one outflow for each level, rising with it.',
    })
  if (rating.times.length < 2)
    refuse(reading, { cause: 'A rating curve needs more than one point.', remedy: 'Give two or more rows.' })
  if (table.notes.some((note) => /EXPANSION="?logarithmic/i.test(note)) && rating.times.length < 100)
    warn(reading, {
      cause:
        'The file’s curve is logarithmic between its points, and Thalweg joins them with straight lines.',
      remedy: 'For a closer curve, use the gauge’s expanded rating table.',
    })
  return rating
}

export function tableRating(reading: ReadContext, table: Table): Series {
  const { outflows, levelsOf } = ratingColumns(reading, table)
  const outflow = chooseColumn(reading, table, outflows, 'column', 'discharge')
  const level = levelsOf(outflow)
  warnOfGaugeZero(reading, level)
  return ratingCurve(reading, table, level, outflow)
}
