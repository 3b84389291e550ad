// Points, segments and polygons in the plane.
import type { Point } from '../base/errors.ts'

export type Box = [minX: number, minY: number, maxX: number, maxY: number]

export interface Coordinates {
  x: ArrayLike<number>
  y: ArrayLike<number>
}

export const pointOf = ({ x, y }: Coordinates, node: number): Point => [x[node], y[node]]

export const distance = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)

export const nodeDistance = ({ x, y }: Coordinates, a: number, b: number): number =>
  Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2)

export const between = (a: Point, b: Point, share: number): Point => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
]

/** Twice the area of the triangle, positive if it is anticlockwise. */
export const turn = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])

export const nodeTurn = ({ x, y }: Coordinates, a: number, b: number, c: number): number =>
  (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])

/** How far from `a` to `b` the segment comes nearest to the point, from 0 to 1. */
export function nearestShare(point: Point, a: Point, b: Point): number {
  const dx = b[0] - a[0]
  const dy = b[1] - a[1]
  const share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy)
  return share > 0 ? Math.min(share, 1) : 0
}

export const segmentDistance = (point: Point, a: Point, b: Point): number =>
  distance(point, between(a, b, nearestShare(point, a, b)))

/** Where two segments cross. Those that only touch do not. */
export function crossing(a: Point, b: Point, c: Point, d: Point): Point | undefined {
  const sideA = turn(c, d, a)
  const sideB = turn(c, d, b)
  if (sideA * sideB >= 0 || turn(a, b, c) * turn(a, b, d) >= 0) return undefined
  return between(a, b, sideA / (sideA - sideB))
}

/** Positive for an anticlockwise ring. */
export function ringArea(ring: Point[]): number {
  let sum = 0
  for (let k = 2; k < ring.length; k++) sum += turn(ring[0], ring[k - 1], ring[k])
  return sum / 2
}

export function boxOf(points: Iterable<Point>, margin = 0): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity]
  for (const [x, y] of points) {
    box[0] = Math.min(box[0], x - margin)
    box[1] = Math.min(box[1], y - margin)
    box[2] = Math.max(box[2], x + margin)
    box[3] = Math.max(box[3], y + margin)
  }
  return box
}

export function rangeOf(values: ArrayLike<number>): [min: number, max: number] {
  let min = Infinity
  let max = -Infinity
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i]
    if (values[i] > max) max = values[i]
  }
  return [min, max]
}

/** Lengths under this are rounding, among coordinates like the box's. */
export const roundingOf = (box: Box): number =>
  1e-9 * Math.max(box[2] - box[0], box[3] - box[1]) + 1e-14 * Math.max(...box.map(Math.abs))

/** A test for a polygon given as its rings, by the even-odd rule. A point within `margin` of an edge is inside. */
export function polygonTest(rings: Point[][], margin = 0): (x: number, y: number) => boolean {
  const points = rings.flat()
  const [minX, minY, maxX, maxY] = boxOf(points, margin)
  const rowCount = Math.min(points.length, 2048)
  const rowOf = (y: number): number =>
    Math.max(0, Math.min(rowCount - 1, Math.floor(((y - minY) / (maxY - minY)) * rowCount) || 0))
  const rows = Array.from({ length: rowCount }, (): [Point, Point][] => [])
  for (const ring of rings)
    ring.forEach((a, k) => {
      const edge: [Point, Point] = [a, ring[(k + 1) % ring.length]]
      const [, low, , high] = boxOf(edge, margin)
      for (let row = rowOf(low); row <= rowOf(high); row++) rows[row].push(edge)
    })
  return (x, y) => {
    if (!(x >= minX && x <= maxX && y >= minY && y <= maxY)) return false
    let inside = false
    const row = rows[rowOf(y)]
    for (const [a, b] of row)
      if (a[1] > y !== b[1] > y && x - a[0] < ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside
    return inside || (margin > 0 && row.some(([a, b]) => segmentDistance([x, y], a, b) <= margin))
  }
}
