// A table as surveyed cross-sections.
import { plainName } from '../names.ts'
import { refuse, type Reading } from '../reading.ts'
import { converted, parseUnit } from '../units.ts'
import { completeNumbers } from './columns.ts'
import { blocksBetween, labelledGroups, namedCoordinates, readPlaces, type Places } from './points.ts'
import type { Column, Table } from './table.ts'

/** A step this many times the usual one leads to another section. */
const JUMP = 3

function lengths(reading: Reading, table: Table, column: Column): Float64Array {
  return converted(completeNumbers(reading, table, column), parseUnit(column.unit ?? ''))
}

/** The columns named as in x_left, y_left, x_right and y_right. */
export function bankColumns({ columns }: Table): Column[] | undefined {
  const found = ['(left|l|start|1)', '(right|r|end|2)'].flatMap((side) =>
    ['x', 'y'].map((axis) =>
      columns.find(({ name }) => new RegExp(`^(${axis} ?${side}|${side} ?${axis})$`).test(plainName(name))),
    ),
  )
  return found.every((column) => column !== undefined) ? found : undefined
}

/** Points may be given by x and y, by their offsets from the left bank, or by chainage and offset alone. */
export function sectionPlaces(reading: Reading, table: Table): Places {
  const numeric = table.columns.filter(({ kind }) => kind === 'number')
  const offsets = numeric.filter(({ role }) => role === 'offset')
  const offset = offsets.find(({ name }) => /offset/i.test(name)) ?? offsets.at(-1)
  const chainage =
    numeric.find(({ role }) => role === 'chainage') ?? offsets.find((column) => column !== offset)
  const banks = bankColumns(table)
  if (!offset || namedCoordinates(table) || !(banks || chainage)) return readPlaces(reading, table, 1)
  const across = lengths(reading, table, offset)
  if (!banks) return { x: lengths(reading, table, chainage!), y: across, columns: [chainage!, offset] }
  const [leftX, leftY, rightX, rightY] = banks.map((column) => completeNumbers(reading, table, column))
  const shares = across.map(
    (distance, row) => distance / Math.hypot(rightX[row] - leftX[row], rightY[row] - leftY[row]),
  )
  const bad = shares.findIndex((share) => !Number.isFinite(share))
  if (bad >= 0)
    refuse(reading, {
      place: table.place(bad),
      cause: 'The two banks are at the same point.',
      remedy: 'Give each its own x and y.',
    })
  return {
    x: shares.map((share, row) => leftX[row] + share * (rightX[row] - leftX[row])),
    y: shares.map((share, row) => leftY[row] + share * (rightY[row] - leftY[row])),
    columns: [...banks, offset],
  }
}

/** Parts a list with no labels where it takes a long step that also turns away from the line so far. */
function breaksAtJumps({ x, y }: Places): number[] {
  const steps = x.subarray(1).map((_, i) => Math.hypot(x[i + 1] - x[i], y[i + 1] - y[i]))
  const usual = steps.toSorted()[Math.floor(steps.length / 2)]
  const breaks: number[] = []
  for (let start = 0, row = 2; row < x.length; row++) {
    const [alongX, alongY] = [x[row - 1] - x[start], y[row - 1] - y[start]]
    const cosine =
      (alongX * (x[row] - x[row - 1]) + alongY * (y[row] - y[row - 1])) /
      (Math.hypot(alongX, alongY) * steps[row - 1])
    if (cosine < (steps[row - 1] > JUMP * usual ? 0.85 : 0.3) && steps[row - 1] > usual * 0.99)
      breaks.push((start = row))
  }
  return breaks
}

/** Tells a line across the river from points that merely follow one another. */
function isStraight({ x, y }: Places, rows: number[]): boolean {
  const between = (a: number, b: number): number => Math.hypot(x[b] - x[a], y[b] - y[a])
  const path = rows.reduce((sum, row, i) => sum + between(rows[Math.max(i - 1, 0)], row), 0)
  return between(rows[0], rows[rows.length - 1]) >= 0.9 * path
}

/** Each section's rows, in order along the river. Undefined where the table does not fall into sections. */
export function sectionRows(table: Table, places: Places): number[][] | undefined {
  const isLeading = (column: Column): boolean =>
    !table.headed && table.columns.indexOf(column) < table.columns.indexOf(places.columns[0])
  const chainage = table.columns.filter(
    (column) =>
      column.kind === 'number' &&
      (column.role === 'chainage' || (column.role === 'offset' && column !== places.columns.at(-1))),
  )
  const labels = table.columns.filter(
    (column) => column.role === 'label' || column.kind === 'text' || isLeading(column),
  )
  const isSound = (sections: number[][] | undefined): sections is number[][] =>
    sections !== undefined && sections.length > 1 && sections.every(({ length }) => length > 1)
  for (const column of [...chainage, ...labels]) {
    const sections = labelledGroups(table, [column])?.map(([, rows]) => rows)
    if (!isSound(sections)) continue
    // Labels that alternate, such as left and right bank, say what a point is and not where.
    const isTogether = sections.every((rows) => rows[rows.length - 1] - rows[0] === rows.length - 1)
    if (!chainage.includes(column) && !isTogether) continue
    if (!chainage.includes(column)) return sections
    const distances = column.numbers()
    const isDescending = sections.every(
      (rows, i) => i === 0 || distances[rows[0]] < distances[sections[i - 1][0]],
    )
    return isDescending ? sections : sections.sort((a, b) => distances[a[0]] - distances[b[0]])
  }
  const runs = blocksBetween(breaksAtJumps(places), table.rowCount)
  const byJumps = runs.every((rows) => isStraight(places, rows)) ? runs : undefined
  const byBlanks = blocksBetween(table.breaks, table.rowCount)
  return [byBlanks, byJumps].find(
    (sections) => isSound(sections) && sections.every(({ length }) => length > 2),
  )
}
