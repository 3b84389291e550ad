// A long, thin reach is cut into strips, each turned so that the river runs from left to right.
import { boxOf, type Point, type RiverAxis } from '../../../solver/index.ts'
import { frameHeight, scaleToFit, turnedExtent, type Window } from './view.ts'

export const STRIP_GAP = 4
const MOST_STRIPS = 5
/** Water that is this wide on the page, in points, needs no strips. */
const WIDE_ENOUGH = 16
/** Each further strip must enlarge the map this much. */
const WORTH_CUTTING = 1.2
const MOST_POINTS = 3000

function cut(
  axis: RiverAxis,
  placed: { at: Point; chainage: number }[],
  count: number,
  tallest: number,
): Window[] {
  const [from, to] = boxOf(placed.map(({ chainage }) => [chainage, 0])).filter((_, i) => i % 2 === 0)
  const pointAt = (chainage: number): Point =>
    axis.points[Math.round((chainage / axis.to) * (axis.points.length - 1))]
  const parts = Array.from({ length: count }, (_, k) => {
    const [start, end] = [k, k + 1].map((edge) => from + ((to - from) * edge) / count)
    const [a, b] = [pointAt(start), pointAt(end)]
    const turn = Math.atan2(b[1] - a[1], b[0] - a[0])
    const within = placed.filter(({ chainage }) => chainage >= start && chainage <= end)
    return { turn, extent: turnedExtent([a, b, ...within.map(({ at }) => at)], turn) }
  })
  const heightAt = (scale: number): number =>
    parts.reduce((sum, { extent }) => sum + frameHeight(extent, scale) + STRIP_GAP, -STRIP_GAP)
  let metresPerPoint = Math.max(...parts.map(({ extent }) => scaleToFit(extent, Infinity)))
  for (let tries = 0; tries < 60 && heightAt(metresPerPoint) > tallest; tries++) metresPerPoint *= 1.04
  return parts.map((part) => ({ ...part, metresPerPoint }))
}

/** The windows that show `points` largest within that height: `single`, or strips of one scale. */
export function inStrips(axis: RiverAxis, points: Point[], single: Window, tallest: number): Window[] {
  const stride = Math.ceil(points.length / MOST_POINTS)
  const placed = points
    .filter((_, i) => i % stride === 0)
    .map((at) => ({ at, chainage: axis.chainageAt(at) }))
  let best = [single]
  for (let count = 2; count <= MOST_STRIPS && axis.width / best[0].metresPerPoint < WIDE_ENOUGH; count++) {
    const strips = cut(axis, placed, count, tallest)
    if (strips[0].metresPerPoint * WORTH_CUTTING ** (count - best.length) < best[0].metresPerPoint)
      best = strips
  }
  return best
}
