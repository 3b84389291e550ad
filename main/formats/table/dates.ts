// Dates and times of day, as tables spell them.
import { parseOffset, startOfDay, type Moment } from '../../../solver/index.ts'
import { plainName } from '../names.ts'

export type DateOrder = 'day-first' | 'month-first'

/** How each month starts in English, French, German, Spanish, Italian and Dutch. */
const MONTHS = [
  'jan|ene|gen',
  'fe[bv]',
  'ma(r|er)|mrz|mrt',
  'a[pvb]r',
  'ma[yig]|mei',
  'jun|juin|giu',
  'jul|juil|lug',
  'aug|aou|ago',
  'se[pt]',
  'o[ckt]t',
  'nov',
  'd[ei][cz]',
].map((starts) => new RegExp(`^(${starts})`))

/** Hours ahead of UTC. */
const ZONES = new Map(
  Object.entries({
    UTC: 0,
    GMT: 0,
    UT: 0,
    TU: 0,
    MET: 1,
    WET: 0,
    BST: 1,
    WEST: 1,
    CET: 1,
    MEZ: 1,
    CEST: 2,
    MESZ: 2,
    EET: 2,
    EEST: 3,
    AST: -4,
    ADT: -3,
    EST: -5,
    EDT: -4,
    CST: -6,
    CDT: -5,
    MST: -7,
    MDT: -6,
    PST: -8,
    PDT: -7,
    AKST: -9,
    AKDT: -8,
    HST: -10,
    AWST: 8,
    ACST: 9.5,
    ACDT: 10.5,
    AEST: 10,
    AEDT: 11,
    NZST: 12,
    NZDT: 13,
  }),
)

const YEAR_FIRST = /^(\d{4})([-/.]) ?(\d\d?)(?:\2 ?(\d\d?))(?!\d)/
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)/
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|er)?[-/. ]{0,2}(\p{L}{3,10})[-/., ]{0,2}(\d{4}|\d\d)(?!\d)/u
const NAME_THEN_DAY = /^(\p{L}{3,10})[-/. ]{1,2}(\d\d?)(?:st|nd|rd|th)?[-/, ]{1,2}(\d{4})(?!\d)/u
const CLOCK = /^(\d{1,4})[:h](\d\d?)(?::(\d\d?(?:\.\d+)?))?(?:\s*([ap])\.?m\.?)?/i
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/i

export function zoneOffset(text: string): number | undefined {
  const hours = ZONES.get(text.toUpperCase())
  return hours === undefined ? parseOffset(text.replace(/^(UTC|GMT)/i, '')) : hours * 3600
}

/** The zone that a heading or a note names, as in "Time (GMT)", "date_utc" or "Zeit [UTC+1]". */
export function zoneIn(text: string): number | undefined {
  const words = text
    .slice(0, 300)
    .matchAll(/(?<![a-z])(?:(?:utc|gmt)(?: ?[-+−] ?\d\d?(?::?\d\d)?)?|[a-z]{2,4})(?![a-z])/gi)
  // In small letters, most of these are ordinary words.
  const offsets = Array.from(words, ([word]) =>
    /^(utc|gmt|ces?t|mes?z)|^[A-Z]+$/.test(word) || /^(utc|gmt)/i.test(word)
      ? zoneOffset(word.replace(/ /g, '').replace('−', '-'))
      : undefined,
  ).filter((offset) => offset !== undefined)
  // "CET/CEST" is a clock that changes, and no one zone.
  return new Set(offsets).size === 1 ? offsets[0] : undefined
}

/** A time of day, or a time elapsed, as seconds. */
export function parseClock(text: string): Moment | undefined {
  const match = CLOCK.exec(text)
  if (!match) return undefined
  const [hour, minute, second] = match.slice(1, 4).map((part) => Number(part ?? 0))
  const half = match[4]?.toLowerCase()
  const zone = text.slice(match[0].length).trim()
  const offset = zone === '' ? undefined : zoneOffset(zone)
  if (minute > 59 || second > 60 || (half && hour > 12) || (zone !== '' && offset === undefined))
    return undefined
  return {
    clock: (half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour) * 3600 + minute * 60 + second,
    offset,
  }
}

const fullYear = (digits: string): number =>
  Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 69 ? 2000 : 1900)
const monthNamed = (name: string): number => MONTHS.findIndex((starts) => starts.test(plainName(name))) + 1

/** The start of the day, which is NaN if the calendar lacks it, and how many characters named it. */
function parseDay(text: string, order: DateOrder): [number, number] | undefined {
  let match = YEAR_FIRST.exec(text)
  if (match) return [startOfDay(Number(match[1]), Number(match[3]), Number(match[4])), match[0].length]
  if ((match = YEAR_LAST.exec(text))) {
    const [day, month] = order === 'day-first' ? [match[1], match[3]] : [match[3], match[1]]
    return [startOfDay(fullYear(match[4]), Number(month), Number(day)), match[0].length]
  }
  if ((match = DAY_THEN_NAME.exec(text)) && monthNamed(match[2]))
    return [startOfDay(fullYear(match[3]), monthNamed(match[2]), Number(match[1])), match[0].length]
  if ((match = NAME_THEN_DAY.exec(text)) && monthNamed(match[1]))
    return [startOfDay(Number(match[3]), monthNamed(match[1]), Number(match[2])), match[0].length]
  match = /^(\d{4})-(\d\d)$/.exec(text)
  return match ? [startOfDay(Number(match[1]), Number(match[2]), 1), text.length] : undefined
}

/** Undefined for what is not shaped like a date. `clock` is NaN for one that does not exist, such as 31/02/2024. */
export function parseDate(cell: string, order: DateOrder): Moment | undefined {
  if (cell.length < 6 || cell.length > 60) return undefined
  const text = cell.replace(WEEKDAY, '').replace(/^(\d{4})(\d\d)(\d\d)(?=[T ]\d)/, '$1-$2-$3')
  const day = parseDay(text, order)
  if (!day) return undefined
  const rest = text.slice(day[1]).replace(/^[T_,\s]+/i, '')
  if (/^Z?$/i.test(rest)) return { clock: day[0], offset: rest ? 0 : undefined }
  if (!/^[T_,\s]/i.test(text[day[1]])) return undefined
  const time = parseClock(
    rest.replace(
      /^(\d\d)\.?(\d\d)(?:\.?(\d\d))?(?=$|Z| |[+-])/,
      (_, hour, minute, second = '00') => `${hour}:${minute}:${second}`,
    ),
  )
  return time && { clock: time.clock <= 86_400 ? day[0] + time.clock : NaN, offset: time.offset }
}

/** 20240517, 202405170830 or 20240517083000, read as a number. NaN for any other. */
export function compactDate(value: number): number {
  const match = /^(1[89]\d\d|2[01]\d\d)(\d\d)(\d\d)(?:([01]\d|2[0-4])([0-5]\d)?([0-5]\d)?)?$/.exec(
    String(value),
  )
  if (!match) return NaN
  const [year, month, day, hour, minute, second] = match.slice(1).map((part) => Number(part ?? 0))
  return startOfDay(year, month, day) + hour * 3600 + minute * 60 + second
}
