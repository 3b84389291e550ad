import type { Point } from '../base/errors.ts'
import { boxIndex } from '../mesh/locate.ts'
import {
  between,
  boxOf,
  crossing,
  distance,
  polygonTest,
  ringArea,
  segmentDistance,
  turn,
} from '../mesh/plane.ts'

/** An outer ring and then its holes. */
export type Polygon = Point[][]

export type Side = [from: Point, to: Point]

export const ringSides = (ring: Point[]): Side[] => ring.map((from, k) => [from, ring[(k + 1) % ring.length]])

export const perimeter = (ring: Point[]): number =>
  ringSides(ring).reduce((sum, [from, to]) => sum + distance(from, to), 0)

export const polygonArea = ([outer, ...holes]: Polygon): number =>
  holes.reduce((area, hole) => area - Math.abs(ringArea(hole)), Math.abs(ringArea(outer)))

export function circleRing([x, y]: Point, radius: number, sides: number): Point[] {
  return Array.from({ length: sides }, (_, k): Point => {
    const angle = (2 * Math.PI * k) / sides
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]
  })
}

/** Gives the indices of the polygons that hold a point. */
export function polygonFinder(polygons: Polygon[]): (x: number, y: number) => number[] {
  if (polygons.length === 0) return () => []
  const tests = polygons.map((rings) => polygonTest(rings))
  const index = boxIndex(polygons.map(([outer]) => boxOf(outer)))
  return (x, y) => index.search(x, y, x, y, (k) => tests[k](x, y))
}

/** Where a ring crosses itself, or with `touching` also where it comes that near to itself. */
export function selfCrossing(ring: Point[], touching = -1): Point | undefined {
  const sides = ringSides(ring)
  const boxes = sides.map((side) => boxOf(side, Math.max(touching, 0)))
  const index = boxIndex(boxes)
  for (const [k, [a, b]] of sides.entries())
    for (const other of index.search(...boxes[k])) {
      const [c, d] = sides[other]
      if (c === a || c === b) continue
      const at = segmentDistance(c, a, b) <= touching ? c : crossing(a, b, c, d)
      if (at) return at
    }
  return undefined
}

/** A line without its repeated points. */
export function withoutRepeats(line: Point[], tolerance: number, closed: boolean): Point[] {
  const kept = line.slice(0, 1)
  for (const point of line) if (distance(point, kept.at(-1)!) > tolerance) kept.push(point)
  while (closed && kept.length > 1 && distance(kept[0], kept.at(-1)!) <= tolerance) kept.pop()
  return kept
}

/** A vertex is on a straight line if it is off it by less than this share of its length. */
const STRAIGHT = 1e-3

/** Drops the vertices that lie on a straight line and would only force sides shorter than `shortest` allows. */
export function withoutCrowding(line: Point[], shortest: (at: Point) => number): Point[] {
  const kept = line.slice(0, 1)
  let dropped: Point[] = []
  for (let k = 1; k < line.length - 1; k++) {
    const [from, point, to] = [kept.at(-1)!, line[k], line[k + 1]]
    const span = distance(from, to)
    const limit = shortest(between(from, to, 0.5))
    const straight = (other: Point): boolean =>
      Math.abs(turn(from, to, other)) <= STRAIGHT * span * Math.min(span, limit) &&
      distance(from, other) < span
    const crowded = Math.min(distance(from, point), distance(point, to)) < limit
    if (crowded && straight(point) && dropped.slice(-64).every(straight)) dropped.push(point)
    else {
      kept.push(point)
      dropped = []
    }
  }
  return [...kept, line.at(-1)!]
}
