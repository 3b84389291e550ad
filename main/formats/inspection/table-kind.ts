// What a table most likely holds. A case says what each of its files is for, so only `inspect` has to guess.
import { endingOf } from '../companions.ts'
import { plainName } from '../names.ts'
import type { ReadContext } from '../read-context.ts'
import { isValue } from '../table/cells.ts'
import { holdsDistances } from '../table/chainage.ts'
import { bankColumns } from '../table/cross-sections.ts'
import { PLAIN_VALUE } from '../table/long-form.ts'
import { namedCoordinates, pointColumns } from '../table/points.ts'
import type { Table } from '../table/table.ts'
import { hasTimes } from '../table/timeline.ts'

export type TableKind = 'series' | 'rating' | 'points' | 'outline'

export function tableKind({ reference }: ReadContext, table: Table): TableKind {
  const numeric = table.columns.filter(({ kind, role }) => kind === 'number' && role !== 'flag')
  const has = (role: string): boolean => numeric.some((column) => column.role === role)
  const coordinates = namedCoordinates(table)
  // Gauge records may repeat their gauges' positions on every row.
  const isRecord = numeric.some(({ name }) => PLAIN_VALUE.test(plainName(name)))
  const isOnePlace =
    hasTimes(table) &&
    coordinates?.every(
      (column) => new Set(column.numbers()).size <= Math.max(1, isRecord ? table.rowCount / 2 : 1),
    )
  if (coordinates && !isOnePlace)
    return pointColumns(table, { columns: coordinates }).length > 0 ? 'points' : 'outline'
  if (hasTimes(table) || reference.timeUnit) return 'series'
  if (has('offset') && (table.columns.filter(holdsDistances).length > 1 || bankColumns(table)))
    return 'points'
  if (has('discharge')) return has('level') || has('bed') ? 'rating' : 'series'
  if (reference.crossSections || reference.variable !== undefined || endingOf(reference.file) === 'xyz')
    return 'points'
  const values = numeric.filter(({ role }) => role !== 'label')
  if (table.headed && values[0]?.role === 'level' && values.length === 2 && !values[1].role) return 'rating'
  const first = values[0]?.numbers() ?? []
  // Times start near 0, and map coordinates far from it.
  const rises =
    first.every((value, i) => i === 0 || value > first[i - 1]) &&
    first[0] <= 10 * (first[first.length - 1] - first[0])
  const isNumberedSurvey =
    !table.headed &&
    values.length === 4 &&
    first[0] > 0 &&
    first.every((value, i) => i === 0 || value - first[i - 1] < 10)
  const startsWithValue = isValue(table.columns[0].kind)
  if (values.length < 2 || reference.column !== undefined || (rises && startsWithValue && !isNumberedSurvey))
    return 'series'
  return values.length > 2 ? 'points' : 'outline'
}
