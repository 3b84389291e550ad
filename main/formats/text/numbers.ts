export type DecimalMark = '.' | ','

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)([eEdD][+-]?\d+)?$/
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}((,\d\d)*,\d{3}(,\d{3})*|([\s'’]\d{3})+)(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}((\.\d{3})+|([\s'’]\d{3})+)(,\d*)?$/,
}

/** A number as programs write it, Fortran's 1.5D+02 included. NaN for all else, such as "", "0x1F" and "1e999". */
export function plainNumber(text: string): number {
  if (!PLAIN.test(text)) return NaN
  const value = Number(text)
  if (Number.isNaN(value)) return plainNumber(text.replace(/d/i, 'e'))
  return Number.isFinite(value) ? value : NaN
}

/** A number as people and spreadsheets write it, with or without groups of thousands. */
export function writtenNumber(text: string, decimal: DecimalMark): number {
  if (text.length > 400) return NaN
  const plain = decimal === '.' ? plainNumber(text) : NaN
  if (!Number.isNaN(plain)) return plain
  const signed = text.replace(/[−–]/g, '-')
  const digits = GROUPED[decimal].test(signed)
    ? signed.replace(decimal === '.' ? /[,\s'’]/g : /[.\s'’]/g, '')
    : signed
  if (decimal === '.') return plainNumber(digits)
  return digits.includes('.') ? NaN : plainNumber(digits.replace(',', '.'))
}

/** For formats in which a comma can only be a decimal mark. */
export const fieldNumber = (text: string): number =>
  plainNumber(text.includes(',') ? text.replace(',', '.') : text)

const POWERS = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`))

/** A short decimal such as -12.345, read straight from bytes. It is exact: both terms of the division are. NaN for all else. */
export function shortDecimal(bytes: Uint8Array, from: number, to: number): number {
  const start = bytes[from] === 0x2d ? from + 1 : from
  if (to - start > 15) return NaN
  let digits = 0
  let point = -1
  for (let i = start; i < to; i++) {
    const digit = bytes[i] - 0x30
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit
    else if (bytes[i] === 0x2e && point < 0) point = i
    else return NaN
  }
  if (to - start === Number(point >= 0)) return NaN
  return (start > from ? -digits : digits) / POWERS[point < 0 ? 0 : to - point - 1]
}

const NO_DATA_CODES = new Set([
  -9999, -9999.9, -9999.99, -9999.999, -32767, -32768, -99999, -999999, -9999999,
])

/** Values that stand for "no data" by custom, even where a file does not say so. */
export const isNoDataCode = (value: number): boolean =>
  Math.abs(value) >= 1e30 || (value <= -9999 && NO_DATA_CODES.has(value))

/** Values such as -99.9, -777 and 9999, which often stand for "no data", but could be true. */
export const isCustomaryCode = (value: number): boolean =>
  (value <= -99 || value > 999) && /^(-?9{2,}(\.9+)?|-7{3,}|-8{3,})$/.test(String(value))
