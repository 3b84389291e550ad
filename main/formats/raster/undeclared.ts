// Codes for "no data" that a raster uses without declaring them.
import { warn, type ReadContext } from '../read-context.ts'
import { isCustomaryCode, isNoDataCode } from '../text/numbers.ts'

/** A customary code is a true value where the block has others within this share of it. */
const NEAR = 0.2

/** Puts NaN for them in one block of stored values. A high one may stand for a wall, so it only gets a warning. */
export function clearUndeclared(reading: ReadContext, values: Float64Array): void {
  const verdicts = new Map<number, boolean>()
  const judge = (code: number): boolean => {
    const isLone = (): boolean => !values.some((other) => other !== code && Math.abs(other / code - 1) < NEAR)
    const shown = Number(code.toPrecision(7))
    const isSure = isNoDataCode(code) || isNoDataCode(shown)
    if (!isSure && !(isCustomaryCode(shown) && isLone())) return false
    const isAbsent = isSure || code < 0
    warn(reading, {
      cause: `The raster has cells of ${shown}, which it does not declare to mean no data. They were read as ${isAbsent ? 'no data' : 'they are'}.`,
      remedy: `If they are gaps, declare ${shown} as its nodata value.`,
    })
    return isAbsent
  }
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (!(value <= -99 || value >= 9999)) continue
    // Every customary code is whole, or ends in nines.
    const fraction = Math.abs(value % 1)
    if (fraction > 0 && fraction < 0.89) continue
    if (!verdicts.has(value)) verdicts.set(value, judge(value))
    if (verdicts.get(value)) values[i] = NaN
  }
}
