// Reading the values of flags.
import { InvalidArgumentError } from 'commander'
import { splitUnit, storedValue, type Point } from '../../../solver/index.ts'

export const EXPORT_SUBJECTS = {
  maxima: 'the maxima and arrival times',
  gauges: "the gauges' curves",
  particles: 'the particles',
  frames: 'every saved frame',
  mesh: 'the mesh and its bed',
  plume: "the outline of the water above a substance's threshold",
  contours: 'contour lines',
  flood: "the flood's outline; with --minus, its afflux",
}

function refuse(remedy: string): never {
  throw new InvalidArgumentError(remedy)
}

export function number(text: string): number {
  const isDecimal = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())
  return isDecimal && Number.isFinite(Number(text)) ? Number(text) : refuse('Give a number, such as 12.5.')
}

export const seconds = (text: string): number =>
  number(text) >= 0 ? number(text) : refuse('Give seconds, from 0.')

/** Gives metres, once the scenario's units are known. */
export type TypedLength = () => number

export function length(text: string): TypedLength {
  const [digits, unit] = splitUnit(text)
  const metres = (): number | undefined => storedValue(number(digits), unit, 'm')
  return (metres() ?? 0) > 0 ? () => metres()! : refuse('Give a length above 0, such as 5 or 10ft.')
}

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most
      ? Number(text)
      : refuse(`Give a whole number from ${least} to ${most}.`)

export const listOf =
  <T>(read: (text: string) => T) =>
  (text: string): T[] =>
    text.split(',').map((item) => read(item.trim()))

export function point(text: string): Point {
  const values = listOf(number)(text)
  return values.length === 2 ? [values[0], values[1]] : refuse('Give two coordinates, such as 1000,460.')
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text]

/** A heading, or a position counted from 1. */
export const column = (text: string): string | number => (/^[1-9]\d{0,3}$/.test(text) ? Number(text) : text)

export const exportCrs = (text: string): string =>
  /^(EPSG:\d+|source)$/i.test(text) ? text : refuse('Write it as EPSG:2965, or as source.')

export const crs = (text: string): string =>
  /^(EPSG:\d+|local)$/i.test(text) ? text : refuse('Write it as EPSG:32756, or as local.')
