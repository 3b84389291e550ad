// The wanted length of edges: a zone's size within it, the width of a gap in that gap, and a steady growth away from both.
import type { Point } from '../base/errors.ts'
import { boxIndex } from '../mesh/locate.ts'
import { between, boxOf, distance, nearestShare } from '../mesh/plane.ts'
import type { Graph } from './arrangement.ts'
import { polygonFinder, ringSides, type Polygon } from './polygons.ts'
import { leastCone, segmentTree, type WeightedSegment } from './segment-tree.ts'

export interface Zone {
  polygon: Polygon
  size: number
}

/** With `margin`, the least size within that distance of the point. */
export type SizeField = (point: Point, margin?: number) => number

/** Sizes grow by this share of the distance, so that neighbours differ by about as much. */
export const GRADING = 0.2

/** Triangles in a gap, or beside a short side, may be this many times as long as it. */
const STRETCH = 1.3

export function sizeField(size: number, zones: Zone[], features: WeightedSegment[] = []): SizeField {
  const borders = zones.flatMap(({ polygon, size: weight }) =>
    polygon.flatMap(ringSides).map(([from, to]) => ({ from, to, weight })),
  )
  const tree = segmentTree([...borders, ...features])
  const zonesAt = polygonFinder(zones.map(({ polygon }) => polygon))
  return (point, margin = 0) => {
    const inZone = zonesAt(point[0], point[1]).reduce((least, k) => Math.min(least, zones[k].size), size)
    return leastCone(tree, point, GRADING, margin, inZone)
  }
}

/** The points that cut a segment into pieces of the wanted size, its ends included. */
export function divide(from: Point, to: Point, sizes: SizeField): Point[] {
  const length = distance(from, to)
  const shares = [0]
  const counts = [0]
  for (let share = 0, size = sizes(from); share < 1;) {
    const next = Math.min(1, share + size / (2 * length))
    const nextSize = sizes(between(from, to, next))
    counts.push(counts.at(-1)! + ((next - share) * length * 2) / (size + nextSize))
    shares.push(next)
    ;[share, size] = [next, nextSize]
  }
  const total = counts.at(-1)!
  const pieces = Math.max(1, Math.round(total + 0.1))
  const points = [from]
  for (let piece = 1, k = 1; piece < pieces; piece++) {
    const count = (total * piece) / pieces
    while (counts[k] < count) k++
    const within = (count - counts[k - 1]) / (counts[k] - counts[k - 1])
    points.push(between(from, to, shares[k - 1] + within * (shares[k] - shares[k - 1])))
  }
  return [...points, to]
}

/** The short sides of a graph and the narrow gaps of water between its segments, with the sizes that fit them. */
export function smallFeatures(
  { points, segments }: Graph,
  sizes: SizeField,
  isWater: (x: number, y: number) => boolean,
): WeightedSegment[] {
  const index = boxIndex(segments.map(([a, b]) => boxOf([points[a], points[b]])))
  const features: WeightedSegment[] = []
  for (const segment of segments) {
    const [from, to] = segment.map((node) => points[node])
    const gapSize = (point: Point): number => {
      const size = sizes(point)
      let gap = size / STRETCH
      for (const k of index.search(...boxOf([point], gap))) {
        if (segments[k].some((node) => segment.includes(node))) continue
        const [a, b] = segments[k].map((node) => points[node])
        const foot = between(a, b, nearestShare(point, a, b))
        if (distance(point, foot) < gap && isWater(...between(point, foot, 0.5))) gap = distance(point, foot)
      }
      return gap < size / STRETCH ? STRETCH * gap : Infinity
    }
    const stops = divide(from, to, sizes)
    const gaps = stops.map(gapSize)
    stops.forEach((stop, k) => {
      features.push({ from: stop, to: stop, weight: gaps[k] })
      if (k > 0) features.push({ from: stops[k - 1], to: stop, weight: Math.max(gaps[k - 1], gaps[k]) })
    })
    const weight = STRETCH * distance(from, to)
    if (weight < sizes(from)) features.push({ from, to, weight })
  }
  return features.filter(({ weight }) => weight < Infinity)
}
