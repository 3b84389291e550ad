// Distances along and across a river, as surveyors write them.
import { quoted } from '../../../solver/index.ts'
import { plainName } from '../names.ts'
import { refuse, type ReadContext } from '../read-context.ts'
import { converted, parseUnit } from '../units.ts'
import { completeNumbers } from './columns.ts'
import type { Column, Table } from './table.ts'

const MILE = 1609.344
/** 1+250 is 1,250 m, and 12+50 is 1,250 ft. */
const STATION = /^(\d+)\+(\d{2,3}(?:[.,]\d+)?)$/

const isInStations = (column: Column): boolean =>
  column.kind !== 'number' &&
  column.texts().some(Boolean) &&
  column.texts().every((text) => text === '' || STATION.test(text))

export const holdsDistances = (column: Column): boolean =>
  (column.role === 'chainage' || column.role === 'offset') &&
  (column.kind === 'number' || isInStations(column))

/** In the column's own unit. A section's chainage may be written on the first of its rows only. */
export function chainagesOf(column: Column): Float64Array {
  const station = (text: string): number => (text ? Number(text.replace('+', '').replace(',', '.')) : NaN)
  let last = NaN
  return (column.kind === 'number' ? column.numbers() : Float64Array.from(column.texts(), station)).map(
    (value) => (last = Number.isNaN(value) ? last : value),
  )
}

export const offsetMetres = (reading: ReadContext, table: Table, column: Column): Float64Array =>
  converted(completeNumbers(reading, table, column), parseUnit(column.unit ?? ''))

/** A chainage that names no unit has that of the offsets. */
export function chainageMetres(
  reading: ReadContext,
  table: Table,
  column: Column,
  offset: Column,
): Float64Array {
  const values = chainagesOf(column)
  if (Number.isNaN(values[0]))
    refuse(reading, {
      place: table.place(0),
      cause: `This row has no value for ${quoted(column.heading)}.`,
      remedy: 'Fill it in, or remove the row.',
    })
  const words = plainName(column.heading)
  const own = parseUnit(column.unit ?? (/kilomet|\b(km|pk)\b/.test(words) ? 'km' : ''))
  if (column.kind !== 'number' && own?.symbol === 'km') return values
  if (/\b(mi|miles?)\b/.test(words)) return values.map((miles) => miles * MILE)
  return converted(values, own ?? parseUnit(offset.unit ?? ''))
}
