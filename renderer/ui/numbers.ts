// Numbers as people type them.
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
    return { error: 'Enter a number such as 1250.5 or 1250,5, with no unit or thousands separator.' }
  const value = Number(text.replace(',', '.'))
  const error = breach(value, rule)
  return error ? { error } : { value }
}

function breach(value: number, { min, max, above, integer }: NumberRule): string | undefined {
  if (!Number.isFinite(value)) return 'This number is too large.'
  if (integer && !Number.isInteger(value)) return 'Enter a whole number.'
  if (above !== undefined && value <= above) return `Enter more than ${exactText(above)}.`
  if (min !== undefined && value < min) return `Enter ${exactText(min)} or more.`
  if (max !== undefined && value > max) return `Enter ${exactText(max)} or less.`
  return undefined
}

/** For an input: every digit that means something, without binary noise. */
export const exactText = (value: number): string => String(Number(value.toPrecision(12)))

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
