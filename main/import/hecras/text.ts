// HEC-RAS's project, plan and unsteady flow files: lines of Key=value, some followed by numbers in columns of eight.
import { quoted, startOfDay } from '../../../solver/index.ts'
import { refuse, type ReadContext } from '../../formats/read-context.ts'
import { eachLine, readText } from '../../formats/text/decode.ts'
import { plainNumber } from '../../formats/text/numbers.ts'

export interface Entry {
  key: string
  value: string
  line: number
  /** The lines under it that have no key. */
  body: string[]
}

const COLUMN_WIDTH = 8
const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC']
const SECONDS: Record<string, number | undefined> = { SEC: 1, MIN: 60, HOU: 3600, DAY: 86_400, WEE: 604_800 }

export class RasText {
  readonly reading: ReadContext
  readonly entries: Entry[]

  constructor(reading: ReadContext, entries: Entry[]) {
    this.reading = reading
    this.entries = entries
  }

  static read(reading: ReadContext): RasText {
    const entries: Entry[] = []
    let isDescription = false
    eachLine(readText(reading), (text, line) => {
      if (/^(BEGIN|END) .*DESCRIPTION/.test(text)) isDescription = text.startsWith('BEGIN')
      else if (isDescription || !text.trim()) return
      else if (/^\s*[a-z]/i.test(text)) {
        const [key, ...value] = text.split('=')
        entries.push({ key: key.trim(), value: value.join('=').trim(), line, body: [] })
      } else entries.at(-1)?.body.push(text)
    })
    return new RasText(reading, entries)
  }

  get name(): string {
    return this.reading.source.name
  }

  all(key: string): Entry[] {
    return this.entries.filter((entry) => entry.key === key)
  }

  /** The last value of the key, unless it is blank. */
  value(key: string): string | undefined {
    return this.all(key).at(-1)?.value || undefined
  }

  where(entry: Entry | undefined = this.entries[0]): string {
    return `${this.name}, line ${entry?.line ?? 1}`
  }

  refuse(entry: Entry | undefined, cause: string): never {
    return refuse(this.reading, {
      place: entry && `line ${entry.line}`,
      cause,
      remedy: 'Save the file again from HEC-RAS.',
    })
  }

  /** The first of the key's values. */
  number(key: string): number | undefined {
    const word = this.value(key)?.split(',')[0].trim()
    const value = word ? plainNumber(word) : undefined
    return Number.isNaN(value)
      ? this.refuse(this.all(key).at(-1), `${quoted(word!)} is not a number.`)
      : value
  }

  /** The table under a key, whose value counts its rows. A blank cell is NaN. */
  table(key: string, columns = 1): number[] {
    const entry = this.all(key).at(-1)
    const count = (this.number(key) ?? 0) * columns
    const cells =
      entry?.body.flatMap((text) => text.match(new RegExp(`.{1,${COLUMN_WIDTH}}`, 'g')) ?? []) ?? []
    while (cells.length > count && !cells.at(-1)!.trim()) cells.pop()
    if (cells.length !== count)
      this.refuse(entry, `${key} announces ${count} numbers, and has ${cells.length}.`)
    return cells.map((cell) => {
      const value = plainNumber(cell.trim())
      return Number.isNaN(value) && cell.trim()
        ? this.refuse(entry, `${quoted(cell.trim())} under it is not a number.`)
        : value
    })
  }

  /** The parts that each start with this key. */
  blocks(key: string): RasText[] {
    const starts = this.entries.flatMap((entry, i) => (entry.key === key ? i : []))
    return starts.map((start, k) => new RasText(this.reading, this.entries.slice(start, starts[k + 1])))
  }
}

/** Seconds, from 15MIN or 1HOUR. NaN for any other. */
export function parseInterval(text = ''): number {
  const match = /^([\d.]+)\s*([A-Z]{3})/i.exec(text)
  return match ? Number(match[1]) * (SECONDS[match[2].toUpperCase()] ?? NaN) : NaN
}

/** Seconds since 1970, from a day as 02JAN1900 and a time as 0300, 03:00:00, 24:00 or 3. Without a day, the time alone. */
export function parseRasTime(day = '', time = ''): number {
  const date = /^(\d\d?)([A-Z]{3})(\d{4})$/i.exec(day.trim())
  const clock = /^(\d\d?)(?::?(\d\d)(?::?(\d\d))?)?$/.exec(time.trim() || '0')
  const start = date
    ? startOfDay(Number(date[3]), MONTHS.indexOf(date[2].toUpperCase()) + 1, Number(date[1]))
    : day.trim()
      ? NaN
      : 0
  return clock ? start + 3600 * Number(clock[1]) + 60 * Number(clock[2] ?? 0) + Number(clock[3] ?? 0) : NaN
}

/** From a day and a time in one text, as HDF files have them. */
export const parseRasStamp = (stamp: unknown): number =>
  parseRasTime(...(String(stamp).split(/\s+/) as [string, string]))
