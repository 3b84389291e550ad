// The times of a table's rows.
import {
  parseStartDate,
  quoted,
  secondsBetween,
  startOfDay,
  type Moment,
  type Question,
} from '../../../solver/index.ts'
import { plainName } from '../names.ts'
import { refuse, warn, type ReadContext } from '../read-context.ts'
import { converted, parseUnit, unitOf } from '../units.ts'
import { isMissing } from './cells.ts'
import { choiceQuestion, completeNumbers, findNamed } from './columns.ts'
import { compactDate, parseClock, parseDate, zoneIn, zoneOffset, type DateOrder } from './dates.ts'
import { timeUnitInNotes } from './headings.ts'
import type { Column, Table } from './table.ts'

export interface Timeline {
  /** In the file's order, from `start` where there is one. */
  seconds: Float64Array
  start?: Moment
  /** The columns that it was read from. */
  columns: Column[]
}

const DAY = 86_400
/** 1 January 1970, as a spreadsheet counts days. */
const SERIAL_EPOCH = 25_569
const DATE_PARTS = [
  /^(year|yr|yyyy|jahr|annee|ano)$/,
  /^(month|mon?|mm|monat|mois|mes)$/,
  /^(day|dd?|tag|jour|dia)$/,
  /^(hour|hr|hh|stunde|heure|hora)$/,
  /^(minute|min?|mn)$/,
  /^(second|sec|ss)$/,
]
const TIME_UNIT_QUESTION: Question = {
  key: 'timeUnit',
  choices: Object.entries({ s: 'Seconds', min: 'Minutes', h: 'Hours', d: 'Days' }).map(([value, label]) => ({
    value,
    label,
  })),
}

const isInOrder = (moments: Moment[]): boolean =>
  [1, -1].some((sign) =>
    moments.every((moment, i) => i === 0 || sign * (moment.clock - moments[i - 1].clock) >= 0),
  )

function hintedOrder(table: Table, column: Column): DateOrder | undefined {
  const hints = [column.heading, ...table.notes].join(' ')
  return /\b(dd|jj|tt).mm\b/i.test(hints)
    ? 'day-first'
    : /\bmm.dd\W[yj]/i.test(hints)
      ? 'month-first'
      : undefined
}

function readDates(reading: ReadContext, table: Table, column: Column): Moment[] {
  const texts = column.texts()
  const read = (order: DateOrder): Moment[] => texts.map((text) => parseDate(text, order) ?? { clock: NaN })
  const faults = (moments: Moment[]): number => moments.filter(({ clock }) => Number.isNaN(clock)).length
  const order =
    reading.reference.dateOrder ?? (/^\d{4}/.test(texts[0]) ? 'day-first' : hintedOrder(table, column))
  const readings = order
    ? [read(order)]
    : [read('day-first'), read('month-first')].sort((a, b) => faults(a) - faults(b))
  const [best, other] = readings
  const bad = best.findIndex(({ clock }) => Number.isNaN(clock))
  if (bad >= 0)
    refuse(reading, {
      place: table.place(bad),
      cause: texts[bad]
        ? `${quoted(texts[bad])} is not a date in the calendar, or not written like the others.`
        : 'This row has no date.',
      remedy: 'Write dates as in 2024-05-17 08:30.',
    })
  const differs = other ? best.findIndex(({ clock }, i) => clock !== other[i].clock) : -1
  // Dates with dots have the day first everywhere.
  if (differs < 0 || faults(other) > 0 || /^\d+\./.test(texts[differs])) return best
  if (isInOrder(best) !== isInOrder(other)) return isInOrder(best) ? best : other
  const [dayFirst, monthFirst] = readings.map((moments) =>
    new Date(moments[differs].clock * 1000).toLocaleDateString('en-GB', {
      dateStyle: 'long',
      timeZone: 'UTC',
    }),
  )
  return refuse(reading, {
    place: table.place(differs),
    cause: `The date ${quoted(texts[differs])} is ambiguous: it may be ${dayFirst} or ${monthFirst}.`,
    remedy: 'Set "dateOrder" to "day-first" or "month-first".',
    question: {
      key: 'dateOrder',
      choices: [
        { value: 'day-first', label: `${dayFirst} (day first)` },
        { value: 'month-first', label: `${monthFirst} (month first)` },
      ],
    },
  })
}

function readClocks(reading: ReadContext, table: Table, column: Column, whenMissing?: Moment): Moment[] {
  const hasNoHours = /(?<![\w:])m(m|in):s(s|ec)?\b/i.test(column.heading)
  return column.texts().map((text, row) => {
    const spelt =
      column.kind === 'number'
        ? text.padStart(4, '0').replace(/^(\d\d)(\d\d)$/, '$1:$2')
        : hasNoHours
          ? text.replace(
              /^(\d+)(:[\d.]+)$/,
              (_, minutes: string, rest: string) =>
                `${Math.floor(Number(minutes) / 60)}:${Number(minutes) % 60}${rest}`,
            )
          : text
    const time = isMissing(text) ? whenMissing : parseClock(spelt)
    return (
      time ??
      refuse(reading, {
        place: table.place(row),
        cause: `${quoted(text)} is not a time.`,
        remedy: 'Write it as in 08:30 or 08:30:15.',
      })
    )
  })
}

/** Adds the time of day and the zone, where they have columns of their own. */
function datedTimeline(reading: ReadContext, table: Table, days: Moment[], used: Column[]): Timeline {
  const next = table.columns[table.columns.indexOf(used[used.length - 1]) + 1] as Column | undefined
  const isMidnights = days.every(({ clock }) => clock % DAY === 0)
  const isClock = (column: Column): boolean =>
    column.kind === 'clock' || (column.kind === 'number' && column.role === 'time' && !used.includes(column))
  const clock = isMidnights
    ? [next, ...table.columns].find(
        (column) => column && (column.kind === 'clock' || (column === next && isClock(column))),
      )
    : undefined
  const inUnits = clock?.kind === 'number' && parseUnit(clock.unit ?? '')
  const times =
    clock &&
    (inUnits
      ? Array.from(converted(completeNumbers(reading, table, clock), inUnits), (seconds): Moment => ({
          clock: seconds,
        }))
      : readClocks(reading, table, clock, { clock: 0 }))
  // A count of elapsed time beside the dates is no time of day.
  const added = times?.every((time) => time.clock <= DAY) ? times : undefined
  const zones = table.columns
    .find(({ name }) =>
      /^(tz( cd)?|time ?zone( code)?|zeitzone|fuseau( horaire)?|utc offset)$/.test(plainName(name)),
    )
    ?.texts()
  const stated = [
    ...[...used, clock].map((column) => column?.heading ?? ''),
    ...table.notes.filter((note) =>
      /\b(time ?zone|zeitzone|fuseau|times?( are)?( given)? in|times are|tz)\b/i.test(note),
    ),
  ]
    .map(zoneIn)
    .find((offset) => offset !== undefined)
  const moments = days.map((day, row) => ({
    clock: day.clock + (added?.[row].clock ?? 0),
    offset: day.offset ?? added?.[row].offset ?? (zones && zoneOffset(zones[row])) ?? stated,
  }))
  const start = moments.reduce((first, moment) => (secondsBetween(first, moment) < 0 ? moment : first))
  return {
    seconds: Float64Array.from(moments, (moment) => secondsBetween(start, moment)),
    start,
    columns: clock ? [...used, clock] : used,
  }
}

function fromDateParts(reading: ReadContext, table: Table): Timeline | undefined {
  const parts = DATE_PARTS.map((pattern) =>
    table.columns.find(({ name, kind }) => kind === 'number' && pattern.test(plainName(name))),
  )
  if (!parts.slice(0, 3).every(Boolean)) return undefined
  const [year, month, day, hour, minute, second] = parts.map(
    (column) => column && completeNumbers(reading, table, column),
  )
  const moments = Array.from(year!, (_, row) => {
    const clock =
      startOfDay(year![row], month![row], day![row]) +
      (hour?.[row] ?? 0) * 3600 +
      (minute?.[row] ?? 0) * 60 +
      (second?.[row] ?? 0)
    return Math.abs(clock) < 1e11
      ? { clock }
      : refuse(reading, {
          place: table.place(row),
          cause: 'This date is not in the calendar.',
          remedy: 'Correct it.',
        })
  })
  return datedTimeline(
    reading,
    table,
    moments,
    parts.filter((column) => column !== undefined),
  )
}

/** Dates that are written as numbers: 20240517, a spreadsheet's 45429.35, or seconds since 1970. */
function datesInNumbers(column: Column, values: Float64Array): Float64Array | undefined {
  const isDated = /\b(date|dat[ae]time|datum|fecha|data|timestamp|zeitstempel)\b/.test(plainName(column.name))
  const compact = values.map(compactDate)
  if (!compact.some(Number.isNaN)) return compact
  if (values.every((value) => value > 3e8 && value < 4e9)) return values
  const isSerial = isDated && values.every((value) => value > 1000 && value < 80_000)
  return isSerial ? values.map((days) => Math.round((days - SERIAL_EPOCH) * DAY)) : undefined
}

function numberedTimeline(reading: ReadContext, table: Table, times: Column): Timeline {
  const column = { ...times, unit: times.unit ?? timeUnitInNotes(table.notes) }
  const values = completeNumbers(reading, table, column)
  const isAnswered = reading.reference.timeUnit !== undefined
  const dates = column.unit || isAnswered ? undefined : datesInNumbers(column, values)
  if (dates)
    return datedTimeline(
      reading,
      table,
      Array.from(dates, (clock) => ({ clock })),
      [times],
    )
  const isDoubtful = column.unit
    ? parseUnit(column.unit)?.dimension !== 'time'
    : (column.role ?? 'time') !== 'time' || /^(year|month|date|datum|d)$/.test(plainName(column.name))
  if (isDoubtful && !isAnswered)
    refuse(reading, {
      cause: `The table needs a column of times, and ${quoted(column.heading)} is not clearly one.`,
      remedy: 'Give it dates or seconds, or set "timeUnit" if these are times.',
      question: TIME_UNIT_QUESTION,
    })
  const reference = table.notes
    .map((note) => /REFDATE\s+(\d{4}-\d\d-\d\d(?: \d\d:\d\d(?::\d\d)?)?)/i.exec(note)?.[1])
    .find(Boolean)
  const start = reference ? parseStartDate(reference) : undefined
  return { seconds: converted(values, unitOf(reading, column, 'time', 'timeUnit')), start, columns: [times] }
}

export const hasTimes = ({ columns }: Table): boolean =>
  columns.some(
    ({ kind, role }) => kind === 'date' || kind === 'clock' || (kind === 'number' && role === 'time'),
  )

/** When a record was handled, not when its reading was taken. */
const BOOKKEEPING = /modif|updat|creat|issued|publi|approv|retriev|\b(prod|maj)\b/

/** Of several columns of dates, the readings' own is the one that varies most. */
function dateColumn(reading: ReadContext, table: Table): Column | undefined {
  const all = table.columns.filter(({ kind, role }) => kind === 'date' && role !== 'flag')
  const wanted = reading.reference.timeColumn
  if (wanted !== undefined) return findNamed(reading, 'timeColumn', wanted, all)
  if (all.length < 2) return all[0]
  const own = all.filter(({ name }) => !BOOKKEEPING.test(plainName(name)))
  const dates = own.length > 0 ? own : all
  const counts = dates.map((column) => {
    const next = table.columns[table.columns.indexOf(column) + 1] as Column | undefined
    const clocks = next?.kind === 'clock' ? next.texts() : []
    return new Set(column.texts().map((text, row) => text + (clocks[row] ?? ''))).size
  })
  const best = dates.filter((_, i) => counts[i] === Math.max(...counts))
  const firstOf = (column: Column): string => column.texts()[0]
  // Some services give the day, and then the day and the time together.
  const date =
    best.find((column) => firstOf(column).includes(':') && firstOf(column).startsWith(firstOf(best[0]))) ??
    best[0]
  const rivals = best.filter((column) => !firstOf(date).startsWith(firstOf(column)))
  if (rivals.length > 0)
    warn(reading, {
      cause: `The table has several columns of dates. ${quoted(date.heading)} was used, and not ${quoted(rivals[0].heading)}.`,
      remedy: 'Set "timeColumn" to the one that you mean.',
      question: choiceQuestion('timeColumn', [date, ...rivals]),
    })
  return date
}

export function readTimeline(reading: ReadContext, table: Table): Timeline {
  const date = dateColumn(reading, table)
  if (date) return datedTimeline(reading, table, readDates(reading, table, date), [date])
  const fromParts = fromDateParts(reading, table)
  if (fromParts) return fromParts
  const numeric = table.columns.filter(({ kind, role }) => kind === 'number' && role !== 'flag')
  const named = numeric.find(({ role }) => role === 'time')
  const clock = table.columns.find(({ kind }) => kind === 'clock')
  if (clock && !named)
    return {
      seconds: Float64Array.from(readClocks(reading, table, clock), (time) => time.clock),
      columns: [clock],
    }
  const column = named ?? numeric.find(({ role }) => role !== 'label') ?? numeric[0]
  return column
    ? numberedTimeline(reading, table, column)
    : refuse(reading, { cause: 'The table has no column of times.', remedy: 'Give it dates or seconds.' })
}
