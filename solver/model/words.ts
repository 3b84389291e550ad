// Numbers, places and names as messages give them.
import type { Point } from '../errors.ts'

export const figure = (value: number): string => String(Number(value.toPrecision(6)))

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`

export const coordinates = ([x, y]: Point): string => `(${Number(x.toFixed(3))}, ${Number(y.toFixed(3))})`

export function quotedList(names: string[]): string {
  const shown = names.slice(0, 12).map((name) => `"${name}"`)
  return shown.join(', ') + (names.length > shown.length ? ` and ${names.length - shown.length} more` : '')
}
