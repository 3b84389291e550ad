// Warnings and reasons are stored with results and printed as JSON, so they are written once, in SI.
// This gives their quantities and positions in the units that are shown.
import { SI_WITH_US_UNIT } from '../base/units.ts'
import { formatNumber } from './format.ts'
import { mapGrid, shownUnit, unitSystem } from './units.ts'

const NUMBER = String.raw`[-−]?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[-+]?\d+)?`
const UNIT = SI_WITH_US_UNIT.toSorted((a, b) => b.length - a.length).join('|')

/** Names are in quotes, and are passed over. */
const PIECES = new RegExp(
  String.raw`"[^"]*"|“[^”]*”|\((${NUMBER}), (${NUMBER})\)|(?<![\w.×⁻-])(${NUMBER}(?: (?:to|and|or|by|×) ${NUMBER})?)\s(${UNIT})(?![\w/²³¹·])`,
  'gu',
)

const parsed = (text: string): number => Number(text.replace('−', '-').replaceAll(',', ''))
const digitsOf = (text: string): number => text.replace(/e.*|\D/g, '').replace(/^0+/, '').length

export function shownMessage(message: string): string {
  // One that speaks of feet is about a file's own units.
  if (unitSystem() === 'si' || /\b(ft|feet)\b/.test(message.replace(/"[^"]*"|“[^”]*”/g, ''))) return message
  return message.replace(PIECES, (whole, x?: string, y?: string, numbers?: string, unit?: string) => {
    if (x && y) {
      const point = mapGrid().show([parsed(x), parsed(y)])
      return `(${point.map((value) => Number(value.toFixed(2))).join(', ')})`
    }
    if (!numbers || !unit) return whole
    const { show, symbol } = shownUnit(unit)
    const shown = numbers.replace(new RegExp(NUMBER, 'g'), (text) =>
      formatNumber(show(parsed(text)), Math.min(9, Math.max(3, digitsOf(text)))),
    )
    return `${shown}\u00a0${symbol}`
  })
}
