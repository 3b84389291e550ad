// Lines that cross, touch or overlap become a graph whose segments meet only at their ends.
import type { Point } from '../base/errors.ts'
import { edgeId } from '../mesh/half-edges.ts'
import { boxIndex } from '../mesh/locate.ts'
import { between, boxOf, crossing, distance, nearestShare, segmentDistance } from '../mesh/plane.ts'

export type Segment = [from: number, to: number]

export interface Graph {
  points: Point[]
  segments: Segment[]
}

/** A cut moves a segment a little, which may call for more cuts. They die out within a few rounds. */
const ROUNDS = 20

/** Points closer than `tolerance` become the first of them, and a segment that passes so near a point goes through it. */
export function arrange(lines: Point[][], tolerance: number): Graph {
  const points: Point[] = []
  const add = pointMerger(points, tolerance)
  let segments = distinct(lines.flatMap((line) => chain(line.map(add))))
  for (let round = 0, changed = true; changed && round < ROUNDS; round++) {
    const boxes = segments.map(([a, b]) => boxOf([points[a], points[b]], tolerance))
    const index = boxIndex(boxes)
    const cuts = segments.map(() => new Set<number>())
    const passes = ([a, b]: Segment, node: number): boolean =>
      segmentDistance(points[node], points[a], points[b]) < tolerance &&
      Math.max(distance(points[a], points[node]), distance(points[b], points[node])) <
        distance(points[a], points[b])
    segments.forEach((segment, k) => {
      for (const j of index.search(...boxes[k], (j) => j > k)) {
        const other = segments[j]
        const onThis = other.filter((node) => passes(segment, node))
        const onOther = segment.filter((node) => passes(other, node))
        onThis.forEach((node) => cuts[k].add(node))
        onOther.forEach((node) => cuts[j].add(node))
        if (onThis.length + onOther.length > 0) continue
        const at = crossing(points[segment[0]], points[segment[1]], points[other[0]], points[other[1]])
        if (at) [k, j].forEach((cut) => cuts[cut].add(add(at)))
      }
    })
    changed = cuts.some((cut) => cut.size > 0)
    segments = distinct(
      segments.flatMap(([a, b], k) => {
        const share = (node: number): number => nearestShare(points[node], points[a], points[b])
        const inner = [...cuts[k]].filter((node) => node !== a && node !== b)
        return chain([a, ...inner.sort((p, q) => share(p) - share(q)), b])
      }),
    )
  }
  return { points, segments }
}

export const chain = (nodes: number[]): Segment[] => nodes.slice(1).map((node, k) => [nodes[k], node])

function distinct(segments: Segment[]): Segment[] {
  return [...new Map(segments.filter(([a, b]) => a !== b).map((ends) => [edgeId(...ends), ends])).values()]
}

function pointMerger(points: Point[], tolerance: number): (point: Point) => number {
  const squares = new Map<string, number[]>()
  return (point) => {
    const [i, j] = point.map((value) => value / (2 * tolerance))
    for (const column of [Math.round(i) - 1, Math.round(i)])
      for (const row of [Math.round(j) - 1, Math.round(j)]) {
        const near = squares
          .get(`${column} ${row}`)
          ?.find((node) => distance(points[node], point) < tolerance)
        if (near !== undefined) return near
      }
    const key = `${Math.floor(i)} ${Math.floor(j)}`
    squares.set(key, [...(squares.get(key) ?? []), points.length])
    return points.push(point) - 1
  }
}

/** Moves the ends of open lines that stop just short of another line, or just past it, onto that line. */
export function joinEnds(open: Point[][], others: Point[][], reach: (at: Point) => number): Point[][] {
  const lines = [...others]
  return open.map((line) => {
    const joined = [...line]
    for (const [end, next] of [
      [0, 1],
      [line.length - 1, line.length - 2],
    ]) {
      const near = Math.min(reach(line[end]), distance(line[end], line[next]) / 3)
      joined[end] = footOn(lines, line[end], near) ?? line[end]
    }
    lines.push(joined)
    return joined
  })
}

/** The nearest vertex within reach, or else the nearest point of a side. */
function footOn(lines: Point[][], point: Point, reach: number): Point | undefined {
  let [vertex, foot]: (Point | undefined)[] = []
  let [toVertex, toFoot] = [reach, reach]
  for (const line of lines)
    line.forEach((a, k) => {
      const b = line[k + 1] ?? a
      if (Math.min(a[0], b[0]) > point[0] + reach || Math.max(a[0], b[0]) < point[0] - reach) return
      const nearest = between(a, b, nearestShare(point, a, b))
      if (distance(point, a) < toVertex) [vertex, toVertex] = [a, distance(point, a)]
      if (distance(point, nearest) < toFoot) [foot, toFoot] = [nearest, distance(point, nearest)]
    })
  return vertex ?? foot
}
