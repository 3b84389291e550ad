// What the table editor holds: cells as text, in the reader's units, and what their times count in.
import {
  formatStartDate,
  parseStartDate,
  secondsBetween,
  shownUnit,
  type Moment,
  type Point,
} from '../../../../solver/index.ts'
import { exactText, type Typed } from '../../../ui/numbers.ts'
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
}

export const isTimed = ({ columns }: TableRules): boolean => columns[0].unit === 's'

const dateAfter = ({ clock, offset }: Moment, seconds: number): string =>
  formatStartDate({ clock: Math.round(clock + seconds), offset })

export function sheetOf(
  { pairs, origin }: Pairs,
  rules: TableRules,
  timeUnit = isTimed(rules) && !origin ? suitedUnit(pairs.map(([time]) => time)) : 1,
): Sheet {
  const [first, second] = rules.columns.map(({ unit }) => shownUnit(unit))
  const key = (x: number): string =>
    origin ? dateAfter({ clock: origin.clock }, x).replace('T', ' ') : exactText(first.show(x) / timeUnit)
  return { timeUnit, origin, rows: withSpareRow(pairs.map(([x, y]) => [key(x), exactText(second.show(y))])) }
}

function parseDate(text: string, origin: Moment): Typed {
  const moment = /^[\d :T-]+$/.test(text) && parseStartDate(text.trim())
  return moment && moment.offset === undefined
    ? { value: secondsBetween(origin, moment) }
    : { error: 'Write the year, month and day, then the time: 2024-05-17 08:30.' }
}

export function readSheet({ rows, timeUnit, origin }: Sheet, rules: TableRules): TableReading {
  const { pairs, faults } = readTable(rows, rules, origin && ((text) => parseDate(text, origin)))
  const [first, second] = rules.columns.map(({ unit }) => shownUnit(unit))
  const key = (x: number): number => (isTimed(rules) ? toSeconds(x, timeUnit) : first.store(x))
  return { faults, pairs: pairs.map(([x, y]) => [key(x), second.store(y)]) }
}

/** A case holds dates only in files, so a dated table is kept as one. */
export const datedCsv = (pairs: Point[], origin: Moment, heading: string): string =>
  [`date,${heading}`, ...pairs.map(([time, value]) => `${dateAfter(origin, time)},${value}`), ''].join('\n')
