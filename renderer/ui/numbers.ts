// Numbers as people type them.
import {
  mapGrid,
  shownUnit,
  splitUnit,
  storedValue,
  unitBySymbol,
  unitSymbols,
  type Point,
} from '../../solver/index.ts'

export interface NumberRule {
  min?: number
  max?: number
  /** A bound that the value must exceed. */
  above?: number
  integer?: boolean
}

export type Typed = { value: number } | { error: string }

/** A decimal comma or point, with spaces between thousands. What could be read in two ways is refused. */
export function parseNumber(typed: string, rule: NumberRule = {}): Typed {
  let text = typed.normalize('NFKC').trim().replaceAll('−', '-')
  if (/^[+-]?[1-9]\d{0,2}([ '’]\d{3})+([.,]\d*)?$/.test(text)) text = text.replace(/[ '’]/g, '')
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text))
    return {
      error: `Write ${text.replace(',', '')} or ${text.replace(',', '.')}: “${text}” could be either.`,
    }
  if (rule.integer && /^[1-9]\d{0,2}\.\d{3}$/.test(text))
    return { error: `Write a whole number with no separator, such as ${text.replace('.', '')}.` }
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text))
    return { error: 'Enter a number such as 1250.5 or 1250,5, with no thousands separator.' }
  const value = Number(text.replace(',', '.'))
  const error = breach(value, rule)
  return error ? { error } : { value }
}

/** A number in the unit that is shown, or with a unit of its own: "12", "3.5 ft", "200 cfs". The value and the rule are in `unit`. */
export function parseQuantity(
  text: string,
  unit: string,
  rule: NumberRule = {},
  shown = shownUnit(unit),
): Typed {
  const [number, own] = unit ? splitUnit(text) : [text, '']
  const typed = parseNumber(number, { integer: rule.integer })
  if ('error' in typed) return typed
  const stored = storedValue(typed.value, own, unit, shown)
  if (stored === undefined) {
    const dimension = unitBySymbol(unit)?.dimension
    const known = dimension ? unitSymbols(dimension) : [shown.symbol]
    return { error: `“${own.slice(0, 20)}” is not a unit for this. Use ${known.join(', ')}, or none.` }
  }
  const value = stored === typed.value ? stored : Number(stored.toPrecision(15))
  const error = breach(value, rule, shown.show)
  return error ? { error } : { value }
}

function breach(
  value: number,
  { min, max, above, integer }: NumberRule,
  show = Number as (value: number) => number,
): string | undefined {
  const bound = (limit: number): string => convertedText(limit, show(limit))
  if (!Number.isFinite(value)) return 'This number is too large.'
  if (integer && !Number.isInteger(value)) return 'Enter a whole number.'
  if (above !== undefined && value <= above) return `Enter more than ${bound(above)}.`
  if (min !== undefined && value < min) return `Enter ${bound(min)} or more.`
  if (max !== undefined && value > max) return `Enter ${bound(max)} or less.`
  return undefined
}

/** For an input: every digit that means something, without binary noise. */
export const exactText = (value: number): string => String(Number(value.toPrecision(12)))

/** For an input that shows `value` as `shown`. A conversion's endless digits are cut short. */
export function convertedText(value: number, shown: number): string {
  if (shown === value) return exactText(value)
  const exact = Number(shown.toPrecision(12))
  if (exact === Number(shown.toPrecision(10)))
    return String(Math.abs(exact) < 1e-12 * Math.abs(value) ? 0 : exact)
  return String(Number(Math.abs(shown) < 1e4 ? shown.toPrecision(6) : shown.toFixed(2)))
}

/** On the grid that is shown; to a thousandth, where that is not the model's own. */
export const shownPoint = (point: Point): Point =>
  mapGrid()
    .show(point)
    .map((value, axis) => (value === point[axis] ? value : Number(value.toFixed(3)))) as Point

/** A value in an SI unit, made round in the unit that is shown. */
export function roundQuantity(value: number, unit: string): number {
  const { show, store } = shownUnit(unit)
  return Number(store(roundNumber(show(value))).toPrecision(15))
}

/** The nearest of 1, 2 and 5 times a power of ten. */
export function roundNumber(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value))
  const leading = value / power
  return Number(((leading < 1.5 ? 1 : leading < 3.5 ? 2 : leading < 7.5 ? 5 : 10) * power).toPrecision(1))
}

/** One number on each line, or between tabs or semicolons. */
export function parseNumberList(text: string): { values: number[] } | { error: string } {
  const values: number[] = []
  for (const cell of text.split(/[\t\r\n;]+/).filter((part) => part.trim() !== '')) {
    // In a list, a space more likely parts two numbers than thousands.
    const typed = /\S\s+\S/.test(cell) ? { error: 'Put each number on its own line.' } : parseNumber(cell)
    if ('error' in typed) return { error: `“${cell.trim().slice(0, 30)}”: ${typed.error}` }
    values.push(typed.value)
  }
  return { values }
}
