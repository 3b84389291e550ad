// Numbers, places and names as messages give them.
import type { Point } from './errors.ts'

export const figure = (value: number): string => String(Number(value.toPrecision(6)))

/** A span of seconds, in the unit that is easiest to grasp. */
export function span(seconds: number): string {
  const units: [string, number][] = [
    ['years', 365.25 * 86_400],
    ['days', 86_400],
    ['h', 3600],
  ]
  const unit = units.find(([, length]) => Math.abs(seconds) >= 3 * length)
  return unit ? `${Number((seconds / unit[1]).toPrecision(3))} ${unit[0]}` : `${figure(seconds)} s`
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`

export const coordinates = ([x, y]: Point): string => `(${Number(x.toFixed(3))}, ${Number(y.toFixed(3))})`

export function quotedList(names: string[]): string {
  const shown = names.slice(0, 12).map((name) => `"${name}"`)
  return shown.join(', ') + (names.length > shown.length ? ` and ${names.length - shown.length} more` : '')
}
