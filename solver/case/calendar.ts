/** A calendar time. */
export interface Moment {
  /** What the clock showed, as seconds since 1970. */
  clock: number
  /** Seconds by which that clock is ahead of UTC, where it is known. */
  offset?: number
}

/** Seconds since 1970, or NaN for a day that the calendar does not have. */
export function startOfDay(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day))
  const exists =
    date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day
  return exists ? date.getTime() / 1000 : NaN
}

/** Seconds ahead of UTC, from Z, +01:00, -0500 or +01. */
export function parseOffset(text: string): number | undefined {
  if (text.toUpperCase() === 'Z') return 0
  const match = /^([+-])(\d\d?):?(\d\d)?$/.exec(text)
  return match ? Number(`${match[1]}1`) * (Number(match[2]) * 3600 + Number(match[3] ?? 0) * 60) : undefined
}

export function parseStartDate(text: string): Moment | undefined {
  const match = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?(.*))?$/.exec(text)
  if (!match) return undefined
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part) => Number(part ?? 0))
  const clock = startOfDay(year, month, day) + hour * 3600 + minute * 60 + second
  if (Number.isNaN(clock) || hour > 23 || minute > 59 || second > 59) return undefined
  return { clock, offset: parseOffset(match[7] ?? '') }
}

export function formatStartDate({ clock, offset }: Moment): string {
  const text = new Date(clock * 1000).toISOString().slice(0, 19).replace(/:00$/, '')
  if (offset === undefined) return text
  const size = new Date(Math.abs(offset) * 1000).toISOString().slice(11, 16)
  return offset === 0 ? `${text}Z` : `${text}${offset < 0 ? '-' : '+'}${size}`
}

/** A time with no zone is taken to be in the other's. */
export function secondsBetween(from: Moment, to: Moment): number {
  const shift = from.offset === undefined || to.offset === undefined ? 0 : to.offset - from.offset
  return to.clock - from.clock - shift
}
