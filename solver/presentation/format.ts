// Numbers, durations and clock times as people read them. Nothing here depends on the locale or the time zone.
import type { Point } from '../base/errors.ts'
import { mapGrid, shownUnit } from './units.ts'

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec']
const NO_BREAK = '\u00a0'

/** What stands for a value that does not exist. */
export const NONE = '–'

/** With exactly this many decimals, as for levels and coordinates: "6,500,012.50". */
export function formatFixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return NONE
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.')
  const text = whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '')
  return value < 0 && /[1-9]/.test(text) ? `−${text}` : text
}

/** To `digits` significant digits, but never rounded beyond whole units: "0.399", "12,346", "1.2×10⁻⁷". */
export function formatNumber(value: number | null, digits = 3): string {
  if (value === null || !Number.isFinite(value)) return NONE
  if (value === 0) return '0'
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split('e')
    .map(Number)
  if (exponent < -4 || exponent >= 9) {
    const power = String(exponent).replace(/./g, (digit) => (digit === '-' ? '⁻' : SUPERSCRIPTS[+digit]))
    return `${String(mantissa).replace('-', '−')}×10${power}`
  }
  const text = formatFixed(value, Math.max(0, digits - 1 - exponent))
  return text.includes('.') ? text.replace(/\.?0+$/, '') : text
}

/** An SI value in the unit that is shown, without that unit: for a cell under `unitHeading`. */
export const formatValue = (value: number | null, unit: string, digits = 3): string =>
  formatNumber(value === null ? null : shownUnit(unit).show(value), digits)

/** The same with fixed decimals, as for levels. */
export const formatFixedValue = (value: number | null, unit: string, decimals: number): string =>
  formatFixed(value === null ? NaN : shownUnit(unit).show(value), decimals)

/** A number that is already in the unit shown, with that unit. The space never breaks a line. */
export const appendUnit = (text: string, unit: string): string =>
  text === NONE || !unit ? text : `${text}${NO_BREAK}${shownUnit(unit).symbol.replaceAll(' ', NO_BREAK)}`

/** An SI value as "0.399 mg/L", "12 m" or "39.4 ft". */
export const formatQuantity = (value: number | null, unit: string, digits = 3): string =>
  appendUnit(formatValue(value, unit, digits), unit)

export const formatFixedQuantity = (value: number | null, unit: string, decimals: number): string =>
  appendUnit(formatFixedValue(value, unit, decimals), unit)

/** "0.5 to 2 m", or one value where the ends print alike. */
export function formatRange(
  range: { min: number; max: number } | null,
  unit: string,
  format: (shown: number) => string = formatNumber,
): string {
  if (!range) return 'none'
  const [low, high] = [range.min, range.max].map((end) => format(shownUnit(unit).show(end)))
  return appendUnit(low === high ? low : `${low} to ${high}`, unit)
}

/** In km or miles when it is long. */
export const formatDistance = (metres: number, digits = 3): string =>
  shownUnit('km').show(Math.abs(metres) / 1000) >= 1
    ? formatQuantity(metres / 1000, 'km', digits)
    : formatQuantity(metres, 'm', digits)

export const formatArea = (area: number): string =>
  area >= 1e6 ? formatQuantity(area / 1e6, 'km²') : formatQuantity(area, 'm²')

/** "x = 512.00 m, y = 30.50 m". A channel has one axis. */
export function formatPosition(at: Point, decimals = 2, axes = 2): string {
  const { show, symbol } = mapGrid()
  const words = (value: number, axis: number): string =>
    `${'xy'[axis]} = ${formatFixed(value, decimals)} ${symbol}`.replaceAll(' ', NO_BREAK)
  return show(at).slice(0, axes).map(words).join(', ')
}

/** "Depth (m)" or "Depth (ft)", over values from `formatValue`. */
export const unitHeading = (name: string, unit: string): string => withUnit(name, shownUnit(unit).symbol)

/** A fraction as "12.5%". */
export const formatPercent = (fraction: number, digits = 3): string =>
  Number.isFinite(fraction) ? `${formatNumber(100 * fraction, digits)}%` : NONE

/** "Depth (m)", or the name alone where there is no unit. The unit is written as it is given. */
export const withUnit = (name: string, unit: string): string => (unit ? `${name} (${unit})` : name)

/** The two largest units: "42.5 s", "12 min 30 s", "3 h 5 min", "2 d 4 h". */
export function formatDuration(seconds: number | null): string {
  if (seconds === null || !Number.isFinite(seconds)) return NONE
  if (seconds < 0) return `−${formatDuration(-seconds)}`
  if (seconds < 59.95) return formatQuantity(seconds, 's')
  const [large, small, ratio, size] =
    seconds < 3599.5 ? ['min', 's', 60, 1] : seconds < 86_370 ? ['h', 'min', 60, 60] : ['d', 'h', 24, 3600]
  const count = Math.round(seconds / size)
  const parts = [formatFixed(Math.floor(count / ratio), 0), large]
  return (count % ratio ? [...parts, count % ratio, small] : parts).join(NO_BREAK)
}

/** The calendar time, on the clock that `startDate` is written in: "17 May 2024 08:30". Seconds show if there are any. */
export function formatClock(startDate: string, seconds: number): string {
  const [, day, clock] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?))?/.exec(startDate) ?? []
  const date = new Date(Date.parse(`${day}T${clock ?? '00:00'}Z`) + 1000 * Math.round(seconds))
  if (Number.isNaN(date.getTime())) return NONE
  const time = date.toISOString().slice(-13, date.getUTCSeconds() ? -5 : -8)
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()} ${time}`
}

/** A moment of a run: "12 min 30 s", or with a start date "12 min 30 s (17 May 2024 08:42:30)". */
export function formatTime(seconds: number | null, startDate: string | null): string {
  const elapsed = formatDuration(seconds)
  return startDate && seconds !== null && elapsed !== NONE
    ? `${elapsed} (${formatClock(startDate, seconds)})`
    : elapsed
}

/** The unit that suits an axis or a legend which spans this many seconds. */
export function timeUnit(span: number): { unit: 's' | 'min' | 'h' | 'd'; seconds: number } {
  if (span <= 900) return { unit: 's', seconds: 1 }
  if (span <= 3 * 3600) return { unit: 'min', seconds: 60 }
  return span <= 5 * 86_400 ? { unit: 'h', seconds: 3600 } : { unit: 'd', seconds: 86_400 }
}

/** Labels for an axis or a legend, with as many digits as it takes to tell them apart. */
export function formatTicks(ticks: number[]): string[] {
  const faithful = (digits: number): boolean =>
    ticks.every((tick) => Math.abs(Number(tick.toPrecision(digits)) - tick) <= 1e-12 * Math.abs(tick))
  const digits = [3, 4, 5, 6, 7, 8, 9].find(faithful) ?? 4
  return ticks.map((tick) => formatNumber(tick, digits))
}
