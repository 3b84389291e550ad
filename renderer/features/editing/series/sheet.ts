// What the table editor holds: cells as text, in the reader's units, and what their times count in.
import {
  formatStartDate,
  parseStartDate,
  secondsBetween,
  shownUnit,
  type Moment,
  type Point,
} from '../../../../solver/index.ts'
import { convertedText, exactText, type Typed } from '../../../ui/numbers.ts'
import { suitedUnit, toSeconds } from '../../../ui/time-units.ts'
import { readTable, withSpareRow, type Row, type TableReading, type TableRules } from './table.ts'

/** Pairs in SI. With an `origin`, their times are seconds from that date, and stay on the calendar when the run's start moves. */
export interface Pairs {
  pairs: Point[]
  origin?: Moment
}

export interface Sheet {
  rows: Row[]
  /** The seconds in one of the first column's numbers, where those are times. */
  timeUnit: number
  /** Given where the first column holds dates, which are in its zone. */
  origin?: Moment
  /** For each column, the numbers that it opened with by what they are shown as. A cell that is not edited keeps its own. */
  stored?: Map<number, number>[]
}

export const isTimed = ({ columns }: TableRules): boolean => columns[0].unit === 's'

const dateAfter = ({ clock, offset }: Moment, seconds: number): string =>
  formatStartDate({ clock: Math.round(clock + seconds), offset })

export function sheetOf(
  { pairs, origin }: Pairs,
  rules: TableRules,
  timeUnit = isTimed(rules) && !origin ? suitedUnit(pairs.map(([time]) => time)) : 1,
): Sheet {
  const units = rules.columns.map(({ unit }) => shownUnit(unit))
  const text = (value: number, column: number): string => convertedText(value, units[column].show(value))
  const key = (x: number): string =>
    origin
      ? dateAfter({ clock: origin.clock }, x).replace('T', ' ')
      : isTimed(rules)
        ? exactText(x / timeUnit)
        : text(x, 0)
  const stored = [0, 1].map(
    (column) => new Map(pairs.map((pair) => [Number(text(pair[column], column)), pair[column]])),
  )
  return { timeUnit, origin, stored, rows: withSpareRow(pairs.map(([x, y]) => [key(x), text(y, 1)])) }
}

function parseDate(text: string, origin: Moment): Typed {
  const moment = /^[\d :T-]+$/.test(text) && parseStartDate(text.trim())
  return moment && moment.offset === undefined
    ? { value: secondsBetween(origin, moment) }
    : { error: 'Write the year, month and day, then the time: 2024-05-17 08:30.' }
}

export function readSheet({ rows, timeUnit, origin, stored }: Sheet, rules: TableRules): TableReading {
  const { pairs, faults } = readTable(rows, rules, origin && ((text) => parseDate(text, origin)))
  const store = (shown: number, column: number): number =>
    stored?.[column].get(shown) ?? shownUnit(rules.columns[column].unit).store(shown)
  const key = (x: number): number => (isTimed(rules) ? toSeconds(x, timeUnit) : store(x, 0))
  return { faults, pairs: pairs.map(([x, y]) => [key(x), store(y, 1)]) }
}

/** A case holds dates only in files, so a dated table is kept as one. */
export const datedCsv = (pairs: Point[], origin: Moment, heading: string): string =>
  [`date,${heading}`, ...pairs.map(([time, value]) => `${dateAfter(origin, time)},${value}`), ''].join('\n')
