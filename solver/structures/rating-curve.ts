// A structure's rating curve, as its editor and the report show it.
import { maxOver } from '../base/series.ts'
import type { Structure } from '../model/structure-types.ts'
import { CulvertRating } from './culvert-rating.ts'
import { LineLaw } from './line-law.ts'

const POINTS = 80

export interface RatingCurve {
  /** The level of the headwater's energy. */
  levels: Float64Array
  discharges: Float64Array
}

/** From where water starts to pass to well above the opening; a gate's at its widest. A pump has none. */
export function ratingCurve(
  structure: Structure,
  gravity: number,
  tail = -Infinity,
): RatingCurve | undefined {
  const over = (low: number, high: number, discharge: (level: number) => number): RatingCurve => {
    const from = Math.max(low, tail)
    const height = Math.max(high - from, (high - low) / 2)
    const levels = Float64Array.from({ length: POINTS + 1 }, (_, k) => from + height * (k / POINTS) ** 1.5)
    return { levels, discharges: levels.map(discharge) }
  }
  if (structure.kind === 'pump') return undefined
  if (structure.kind === 'culvert') {
    const rating = new CulvertRating(structure, false, gravity)
    const low = Math.max(...structure.inverts)
    return over(low, low + 2.5 * structure.rise, (level) => rating.discharge(level, tail))
  }
  const strips = structure.passages.flatMap((bay) => (bay.isFlank ? [] : bay.strips))
  const low = strips.reduce((lowest, { level }) => Math.min(lowest, level), Infinity)
  const law = new LineLaw(structure, gravity)
  if (structure.kind === 'gate') law.opening = maxOver(structure.opening, 0, Infinity)
  const high = structure.kind === 'bridge' ? structure.deck + 1 : low + Math.max(2, 3 * law.opening)
  return over(low, high, (level) => law.discharge(strips, level, tail))
}
