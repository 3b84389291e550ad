// A table as places: soundings, or the corners of shapes.
import type { Point, Quantity, ScatteredPoints } from '../../../solver/index.ts'
import type { Feature } from '../content.ts'
import { LON_LAT, systemOfCode, type System } from '../coordinates/system.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { featureOfRuns, isClosed } from '../outline/rings.ts'
import { checkCount, refuse, warn, type ReadContext } from '../read-context.ts'
import { parseUnit } from '../units.ts'
import { chooseColumn, columnValues, completeNumbers, valueColumns } from './columns.ts'
import { warnOfGaps } from './series.ts'
import type { Column, Table } from './table.ts'

export interface Places {
  x: Float64Array
  y: Float64Array
  /** The columns that they were read from. */
  columns: Column[]
  /** Headings such as "lon" and "lat" declare one. */
  system?: System
  coordinateUnit?: string
}

/** Whether it numbers the rows, as the first column of a surveyor's list does. */
const isCounter = (values: Float64Array): boolean =>
  values.length > 2 &&
  values.every((value, i) => Number.isInteger(value) && (i === 0 || value > values[i - 1]))

export function namedCoordinates({ columns }: Table): [Column, Column] | undefined {
  const numeric = columns.filter(({ kind }) => kind === 'number')
  const withRole = (role: string): Column | undefined => numeric.find((column) => column.role === role)
  // N is a northing only beside E: on its own it is Manning's n.
  const north =
    withRole('y') ??
    (/^e$/i.test(withRole('x')?.name ?? '') ? numeric.find(({ name }) => /^n$/i.test(name)) : undefined)
  const pairs = [
    [withRole('x'), north],
    [withRole('longitude'), withRole('latitude')],
  ]
  return pairs.find((pair): pair is [Column, Column] => pair.every(Boolean))
}

/** Without headings that say otherwise, they are the first two columns of numbers. `spare` more must follow them. */
export function readPlaces(reading: ReadContext, table: Table, spare: number): Places {
  const numeric = table.columns.filter(({ kind, role }) => kind === 'number' && role !== 'label')
  const hasCounter = numeric.length > 2 + spare && !table.headed && isCounter(numeric[0].numbers())
  const columns = namedCoordinates(table) ?? numeric.slice(Number(hasCounter)).slice(0, 2)
  if (columns.length < 2 || columns.some(({ role }) => role === 'time' || role === 'discharge'))
    refuse(reading, {
      cause: 'The table has no columns of x and y.',
      remedy: 'Head them "x" and "y", or "lon" and "lat".',
    })
  const [first, second] = columns.map(({ unit }) => parseUnit(unit ?? ''))
  if (first?.dimension === 'length' && second?.dimension === 'length' && first.factor !== second.factor)
    refuse(reading, {
      cause: `Its x is in ${first.symbol} and its y in ${second.symbol}.`,
      remedy: 'Give both in one unit. For cross-sections, head them "chainage" and "offset".',
    })
  const [x, y] = columns.map((column) => completeNumbers(reading, table, column))
  const { unit, role } = columns[0]
  return {
    x,
    y,
    columns,
    system: role === 'longitude' ? systemOfCode(LON_LAT) : undefined,
    coordinateUnit: parseUnit(unit ?? '')?.dimension === 'length' ? unit : undefined,
  }
}

export function pointColumns(table: Table, places: Pick<Places, 'columns'>): Column[] {
  const after = table.headed ? [] : table.columns.slice(0, table.columns.indexOf(places.columns[0]))
  const columns = valueColumns(table, [...places.columns, ...after])
  return columns.filter(
    ({ role }) => !['x', 'y', 'longitude', 'latitude', 'chainage', 'offset', 'label'].includes(role ?? ''),
  )
}

/** One for each row, with NaN where it has none. */
export function pointValues(
  reading: ReadContext,
  table: Table,
  places: Pick<Places, 'columns'>,
  quantity: Quantity,
): Float64Array {
  const choices = pointColumns(table, places)
  const isChosen = reading.reference.variable !== undefined
  const [velocity, depth] = [quantity === 'qx' ? 'u' : 'v', 'depth'].map((role) =>
    choices.find((column) => column.role === role),
  )
  if (
    !isChosen &&
    (quantity === 'qx' || quantity === 'qy') &&
    velocity &&
    depth &&
    !choices.some(({ role }) => role === quantity)
  ) {
    const depths = columnValues(reading, table, depth, 'depth')
    return columnValues(reading, table, velocity, 'u').map((value, i) => value * depths[i])
  }
  // The z of an XYZ file is whatever the file is used for.
  const isXyz = !isChosen && (!table.headed || (choices.length === 1 && /^z$/i.test(choices[0].name)))
  const column =
    isXyz && choices.length > 0 ? choices[0] : chooseColumn(reading, table, choices, 'variable', quantity)
  if (isXyz && choices.length > 1)
    warn(reading, {
      cause: `The table has no header, and its ${column.heading} was read as the ${quantity}.`,
      remedy: 'Set "variable" to another, such as "column 4", if that is wrong.',
    })
  // Soundings are depths below a datum, whose level is the offset.
  const isSounding = quantity === 'bed' && column.role === 'depth'
  const offset = reading.reference.offset ?? 0
  const values = columnValues(reading, table, column, quantity)
  if (isSounding && !values.some((value) => value < offset) && values.some((value) => value > offset)) {
    warn(reading, {
      cause: `The values are depths, so the bed was put that far below ${offset} m.`,
      remedy: 'Set "offset" to the level from which they were measured.',
    })
    warnOfGaps(reading, table, column, values)
    return values.map((value) => 2 * offset - value)
  }
  warnOfGaps(reading, table, column, values)
  return values
}

/** The rows that have a value. */
export function keptPoints(
  { x, y }: Pick<Places, 'x' | 'y'>,
  values: Float64Array,
  rows?: number[],
): ScatteredPoints {
  const kept = (rows ?? Array.from(values.keys())).filter((row) => !Number.isNaN(values[row]))
  const pick = (all: Float64Array): Float64Array => new Float64Array(kept.length).map((_, i) => all[kept[i]])
  return { x: pick(x), y: pick(y), values: pick(values) }
}

/** The rows that share each label, for a column that names groups of rows and not single points. */
export function labelledGroups(
  table: Table,
  candidates: Column[],
): [label: string, rows: number[]][] | undefined {
  for (const column of candidates) {
    const groups = new Map<string, number[]>()
    let label = ''
    for (const [row, text] of column.texts().entries()) {
      // A label may be written on the first of its rows only.
      label = text || label
      const rows = groups.get(label)
      if (rows) rows.push(row)
      else if (groups.set(label, [row]).size > table.rowCount / 2) break
    }
    if ([...groups.values()].every(({ length }) => length > 1) && groups.size <= table.rowCount / 2)
      return [...groups]
  }
  return undefined
}

export function blocksBetween(breaks: number[], rowCount: number): number[][] {
  return [0, ...breaks].map((start, i) =>
    Array.from({ length: (breaks[i] ?? rowCount) - start }, (_, row) => start + row),
  )
}

/** A shape ends where its label changes, or where it comes back to its first point. */
export function tableFeatures(reading: ReadContext, table: Table, places: Places): Feature[] {
  checkCount(reading, table.rowCount, FORMAT_LIMITS.outlinePoints, 'points')
  const labels = table.columns.filter(
    (column) =>
      !places.columns.includes(column) &&
      (column.role === 'label' ||
        column.kind === 'text' ||
        table.columns.indexOf(column) < table.columns.indexOf(places.columns[0])),
  )
  const groups = labelledGroups(table, labels) ?? [['', Array.from(places.x.keys())]]
  const features = groups.map(([label, rows]) => {
    const runs: Point[][] = [[]]
    for (const row of rows) {
      const run = runs[runs.length - 1]
      run.push([places.x[row], places.y[row]])
      if (isClosed(run)) runs.push([])
    }
    return featureOfRuns(label, runs)
  })
  const blocks = blocksBetween(table.breaks, table.rowCount)
  if (
    groups.length === 1 &&
    features[0].lines.length > 0 &&
    blocks.length > 1 &&
    blocks.every(({ length }) => length > 1)
  )
    warn(reading, {
      cause: 'Its rows were read as one shape, across the blank rows between them.',
      remedy: 'For several shapes, add a column that names each.',
    })
  return features
}
