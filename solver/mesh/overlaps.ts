// Faults of a mesh that show on its outline: overlaps, cracks and separate parts.
import { InputError, type Point, type Problem } from '../base/errors.ts'
import { coordinates } from '../base/text.ts'
import { boxIndex } from './locate.ts'
import type { TriangleMesh } from './mesh.ts'
import { outlineEdges, outlineRings, ringPoints } from './outline.ts'
import { between, boxOf, crossing, distance, pointOf, ringArea, segmentDistance, turn } from './plane.ts'

/** Outline edges that are closer than this share of their length lie on each other. */
const TOUCHING = 1e-5

export const overlapError = (at: Point): InputError =>
  new InputError({
    cause: `Triangles overlap at ${coordinates(at)}.`,
    remedy: 'Mend the mesh there in the program that made it, or mesh its outline afresh.',
    at,
  })

/** Refuses a mesh that covers any place twice, and returns notes on what may surprise its user. */
export function checkOutline(mesh: TriangleMesh): Problem[] {
  const edges = outlineEdges(mesh).map((edge) => edge.map((node) => pointOf(mesh, node)))
  const boxes = edges.map(([a, b]) => boxOf([a, b], TOUCHING * distance(a, b)))
  const index = boxIndex(boxes)
  let crack: Point | undefined
  edges.forEach(([a, b], k) => {
    const near = TOUCHING * distance(a, b)
    for (const other of index.search(...boxes[k])) {
      if (other === k) continue
      const [c, d] = edges[other]
      const middle = between(c, d, 0.5)
      if (segmentDistance(middle, a, b) < near && distance(c, d) > 4 * near) crack ??= middle
      const at = crossing(a, b, c, d)
      if (at && gapBetween(a, b, c, d) > TOUCHING * Math.max(distance(a, b), distance(c, d)))
        throw overlapError(at)
    }
  })

  // No edges cross, so one look just inside each ring tells whether a second sheet lies there.
  const rings = outlineRings(mesh).map((ring) => ringPoints(mesh, ring))
  for (const [a, b] of rings) {
    const [x, y] = between(a, b, 0.5)
    const inside: Point = [x - 10 * TOUCHING * (b[1] - a[1]), y + 10 * TOUCHING * (b[0] - a[0])]
    const ray = index.search(inside[0], inside[1], Infinity, inside[1])
    if (ray.reduce((sum, k) => sum + winding(inside, edges[k]), 0) > 1) throw overlapError([x, y])
  }

  const notes: Problem[] = []
  if (crack)
    notes.push({
      cause: `Triangles touch without sharing their nodes at ${coordinates(crack)}, so that line is a wall.`,
      remedy: 'If water should cross it, join the triangles there.',
      at: crack,
    })
  const parts = rings.filter((ring) => ringArea(ring) > 0)
  if (parts.length > 1) {
    const at = parts.at(-1)![0]
    notes.push({
      cause: `The mesh is in ${parts.length} separate parts, between which water passes only through structures. The smallest is at ${coordinates(at)}.`,
      remedy: 'Join them if that is not meant.',
      at,
    })
  }
  return notes
}

const gapBetween = (a: Point, b: Point, c: Point, d: Point): number =>
  Math.min(
    segmentDistance(a, c, d),
    segmentDistance(b, c, d),
    segmentDistance(c, a, b),
    segmentDistance(d, a, b),
  )

/** What an edge adds to the number of times that the outline winds round a point. */
function winding(point: Point, [a, b]: Point[]): number {
  if (a[1] > point[1] === b[1] > point[1]) return 0
  const upward = b[1] > a[1]
  if (turn(a, b, point) > 0 !== upward) return 0
  return upward ? 1 : -1
}
