// A table as surveyed cross-sections.
import { plainName } from '../names.ts'
import { refuse, type ReadContext } from '../read-context.ts'
import { chainageMetres, chainagesOf, holdsDistances, offsetMetres } from './chainage.ts'
import { completeNumbers } from './columns.ts'
import { blocksBetween, labelledGroups, namedCoordinates, readPlaces, type Places } from './points.ts'
import type { Column, Table } from './table.ts'

/** A step this many times the usual one leads to another section. */
const JUMP = 3

const SECTION_NAME = /section|\bxs|profil|transect/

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
export function sectionPlaces(reading: ReadContext, table: Table): Places {
  const distances = table.columns.filter(holdsDistances)
  const offsets = distances.filter(({ role, kind }) => role === 'offset' && kind === 'number')
  const offset = offsets.find(({ name }) => /offset/i.test(name)) ?? offsets.at(-1)
  const chainage =
    distances.find(({ role }) => role === 'chainage') ?? distances.find((column) => column !== offset)
  const banks = bankColumns(table)
  if (!offset || namedCoordinates(table)) return readPlaces(reading, table, 1)
  if (!banks && !chainage) {
    const others = table.columns.filter(
      ({ kind, role }) => kind === 'number' && role !== 'label' && role !== 'offset',
    )
    if (!reading.reference.crossSections || others.length > 2) return readPlaces(reading, table, 1)
    refuse(reading, {
      cause: 'The table says where each point lies across its section, but not where the sections lie.',
      remedy: 'Add columns "x" and "y", or a column "chainage" with each section’s distance along the river.',
    })
  }
  const across = offsetMetres(reading, table, offset)
  if (!banks)
    return { x: chainageMetres(reading, table, chainage!, offset), y: across, columns: [chainage!, offset] }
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

function byChainage(sections: number[][], distances: Float64Array): number[][] {
  const isDescending = sections.every(
    (rows, i) => i === 0 || distances[rows[0]] < distances[sections[i - 1][0]],
  )
  return isDescending ? sections : sections.sort((a, b) => distances[a[0]] - distances[b[0]])
}

/** Each section's rows, in order along the river. Undefined where the table does not fall into sections. */
export function sectionRows(table: Table, places: Places): number[][] | undefined {
  const isLeading = (column: Column): boolean =>
    !table.headed && table.columns.indexOf(column) < table.columns.indexOf(places.columns[0])
  const isSound = (sections: number[][] | undefined): sections is number[][] =>
    sections !== undefined && sections.length > 1 && sections.every(({ length }) => length > 1)
  const isDistance = (column: Column): boolean => holdsDistances(column) && column !== places.columns.at(-1)
  const isNamed = (column: Column): boolean => isDistance(column) || SECTION_NAME.test(plainName(column.name))
  const groupings = table.columns
    .filter(
      (column) =>
        isDistance(column) || column.role === 'label' || column.kind === 'text' || isLeading(column),
    )
    .flatMap((column) => {
      const sections = labelledGroups(table, [column])?.map(([, rows]) => rows)
      if (!isSound(sections)) return []
      // What recurs in every section, such as "left bank" or a station across it, says what a point is and not where.
      // A section that is named as one may have had some points added later.
      const runs = sections.flatMap((rows) => rows.filter((row, i) => row - 1 !== rows[i - 1])).length
      const fits = runs === sections.length || (isNamed(column) && runs <= table.rowCount / 2)
      return fits || column === places.columns[0] ? [{ column, sections }] : []
    })
  // A reach or a day of the survey also groups the rows, but more coarsely.
  const rank = (column: Column): number => (column === places.columns[0] ? 2 : Number(isNamed(column)))
  const best = groupings
    .sort(
      (a, b) =>
        rank(b.column) - rank(a.column) ||
        b.sections.length - a.sections.length ||
        Number(isDistance(b.column)) - Number(isDistance(a.column)),
    )
    .at(0)
  if (best)
    return isDistance(best.column) ? byChainage(best.sections, chainagesOf(best.column)) : best.sections
  const runs = blocksBetween(breaksAtJumps(places), table.rowCount)
  const byJumps = runs.every((rows) => isStraight(places, rows)) ? runs : undefined
  const byBlanks = blocksBetween(table.breaks, table.rowCount)
  return [byBlanks, byJumps].find(
    (sections) => isSound(sections) && sections.every(({ length }) => length > 2),
  )
}
