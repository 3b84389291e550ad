// What stands beside a map, in the window and in the report alike.
import {
  hasClasses,
  niceStep,
  paletteClasses,
  scalePosition,
  scaleTicks,
  type ColourScale,
} from './colours.ts'
import { formatQuantity, formatTicks, timeUnit } from './format.ts'
import { shownUnit, type ShownUnit } from './units.ts'

/** The unit of a legend or an axis. Seconds give way to the unit of time that suits `span`. */
export function axisUnit(unit: string, span: number): ShownUnit {
  if (unit !== 's') return shownUnit(unit)
  const { unit: symbol, seconds } = timeUnit(span)
  return { symbol, show: (value) => value / seconds, store: (value) => value * seconds }
}

/** Each tick's label, and its position from 0 to 1. A logarithmic scale also names its top, if no tick is near it. */
export function legendTicks(scale: ColourScale, count?: number): { label: string; position: number }[] {
  if (hasClasses(scale.palette))
    return paletteClasses(scale.palette).map(({ label, from, to }) => ({ label, position: (from + to) / 2 }))
  const ticks = scaleTicks(scale, count)
  if (scale.log && scalePosition(scale, ticks.at(-1) ?? scale.min) < 0.92)
    ticks.push(Number(scale.max.toPrecision(2)))
  return formatTicks(ticks).map((label, i) => ({
    label,
    position: Math.min(1, scalePosition(scale, ticks[i])),
  }))
}

/** The least SI value of `least` or more that is round in the unit shown. */
export function roundInShown(least: number, unit: string): number {
  const { show, store } = shownUnit(unit)
  return store(niceStep(show(least), 1))
}

/** A round length of `least` metres or more. */
export function scaleBar(least: number): { metres: number; label: string } {
  const short = roundInShown(least, 'm')
  if (shownUnit('km').show(short / 1000) < 1) return { metres: short, label: formatQuantity(short, 'm') }
  const long = Math.max(shownUnit('km').store(1), roundInShown(least / 1000, 'km'))
  return { metres: 1000 * long, label: formatQuantity(long, 'km') }
}
