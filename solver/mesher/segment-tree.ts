import type { Point } from '../base/errors.ts'
import { boxOf, segmentDistance, type Box } from '../mesh/plane.ts'

export interface WeightedSegment {
  from: Point
  to: Point
  weight: number
}

/** A tree of bounding boxes that knows the least weight in each. */
export type SegmentTree = { box: Box; weight: number } & (
  { leaves: WeightedSegment[] } | { halves: SegmentTree[] }
)

export function segmentTree(segments: WeightedSegment[]): SegmentTree {
  const box = boxOf(segments.flatMap(({ from, to }) => [from, to]))
  const weight = segments.reduce((least, segment) => Math.min(least, segment.weight), Infinity)
  if (segments.length <= 6) return { box, weight, leaves: segments }
  const axis = box[2] - box[0] > box[3] - box[1] ? 0 : 1
  const sorted = segments.toSorted((a, b) => a.from[axis] + a.to[axis] - b.from[axis] - b.to[axis])
  const half = sorted.length >> 1
  return { box, weight, halves: [segmentTree(sorted.slice(0, half)), segmentTree(sorted.slice(half))] }
}

/** The least of `most` and, over the segments, weight + slope × (the distance to the point beyond `margin`). */
export function leastCone(
  tree: SegmentTree,
  point: Point,
  slope: number,
  margin: number,
  most: number,
): number {
  if (tree.weight + slope * Math.max(0, boxDistance(tree.box, point) - margin) >= most) return most
  if ('leaves' in tree) {
    for (const { from, to, weight } of tree.leaves)
      most = Math.min(most, weight + slope * Math.max(0, segmentDistance(point, from, to) - margin))
    return most
  }
  const first = boxDistance(tree.halves[0].box, point) <= boxDistance(tree.halves[1].box, point) ? 0 : 1
  most = leastCone(tree.halves[first], point, slope, margin, most)
  return leastCone(tree.halves[1 - first], point, slope, margin, most)
}

function boxDistance(box: Box, point: Point): number {
  const dx = Math.max(box[0] - point[0], 0, point[0] - box[2])
  const dy = Math.max(box[1] - point[1], 0, point[1] - box[3])
  return Math.sqrt(dx * dx + dy * dy)
}
