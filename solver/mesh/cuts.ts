// Shares a line out among the pairs of nodes that it parts.
import type { Point } from '../base/errors.ts'
import { meshLocator } from './locate.ts'
import type { Mesh, TriangleMesh } from './mesh.ts'
import { outlineEdges } from './outline.ts'
import { between, boxOf, crossing, distance, pointOf, turn } from './plane.ts'
import type { Polyline } from './polyline.ts'

/** The stretch of a line, from one chainage to another, that lies between two nodes. */
export interface Cut {
  left: number
  right: number
  from: number
  to: number
}

/** A line is moved by this hair (m), in no usual direction, so that it meets no node. */
const HAIR: Point = [1.31e-6, 0.73e-6]

export const offNodes = (points: Point[]): Point[] => points.map(([x, y]) => [x + HAIR[0], y + HAIR[1]])

/** About the length of the edges at a place. */
export const cellSizeAt = (mesh: Mesh, point: Point): number => meshLocator(mesh).closest(...point).cellSize

/** An edge that is crossed, and how far its face reaches along the line each way: NaN at the outline. */
interface Crossed extends Cut {
  at: number
}

function crossedEdges(mesh: TriangleMesh, path: Point[], start: number): Crossed[] {
  const { x, y, triangles } = mesh
  const [minX, minY, maxX, maxY] = boxOf(path)
  const near: number[] = []
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [triangles[t], triangles[t + 1], triangles[t + 2]]
    if (Math.max(x[a], x[b], x[c]) < minX || Math.min(x[a], x[b], x[c]) > maxX) continue
    if (Math.max(y[a], y[b], y[c]) >= minY && Math.min(y[a], y[b], y[c]) <= maxY) near.push(t)
  }
  const all: Crossed[] = []
  for (let k = 1; k < path.length; start += distance(path[k - 1], path[k]), k++) {
    const [p, q] = [path[k - 1], path[k]]
    const [dx, dy, length] = [q[0] - p[0], q[1] - p[1], distance(p, q)]
    const isLeft = (node: number): boolean => dx * (y[node] - p[1]) > dy * (x[node] - p[0])
    const chainage = ([px, py]: Point): number => start + ((px - p[0]) * dx + (py - p[1]) * dy) / length
    const found = new Map<number, Crossed>()
    for (const t of near)
      for (let corner = 0; corner < 3; corner++) {
        const [a, b] = [triangles[t + corner], triangles[t + ((corner + 1) % 3)]]
        if (isLeft(a) === isLeft(b)) continue
        const [left, right] = isLeft(a) ? [a, b] : [b, a]
        const point = crossing(p, q, pointOf(mesh, left), pointOf(mesh, right))
        if (!point) continue
        const key = left * x.length + right
        if (!found.has(key)) found.set(key, { left, right, at: chainage(point), from: NaN, to: NaN })
        const c = triangles[t + ((corner + 2) % 3)]
        found.get(key)![left === a ? 'to' : 'from'] = chainage([
          (x[a] + x[b] + x[c]) / 3,
          (y[a] + y[b] + y[c]) / 3,
        ])
      }
    all.push(...[...found.values()].sort((a, b) => a.at - b.at))
  }
  return all
}

/**
 * The edges that a line crosses between two chainages, in order. Each has the stretch that its face covers, from one
 * triangle's centroid to the next, so that an even flow across the line is even through the faces.
 */
export function cutEdges(mesh: TriangleMesh, line: Polyline, from: number, to: number): Cut[] {
  const path = offNodes([line.at(from), ...line.points.slice(1, -1), line.at(to)])
  const cuts: Cut[] = []
  let reached = from
  for (const edge of crossedEdges(mesh, path, from)) {
    const start = Number.isNaN(edge.from) ? Math.max(reached, edge.at) : reached
    if (Number.isNaN(edge.to))
      for (let k = cuts.length - 1; k >= 0 && cuts[k].to > edge.at; k--)
        Object.assign(cuts[k], { from: Math.min(cuts[k].from, edge.at), to: edge.at })
    reached = Number.isNaN(edge.to) ? edge.at : Math.min(to, Math.max(start, edge.to))
    const last = cuts.at(-1)
    // A line that crosses an edge and comes straight back does not part its nodes.
    if (last?.left === edge.right && last.right === edge.left) reached = cuts.pop()!.from
    else cuts.push({ left: edge.left, right: edge.right, from: Math.min(start, reached), to: reached })
  }
  return cuts
}

/** A gap may be as wide as this many cells, on each side of a line. */
const WIDEST_GAP = 4
const STATIONS_IN_CELL = 16

/** For a line that lies between two pieces of a mesh, or on the outline of one: the nodes that face each other across it. */
export function cutsAcrossGap(mesh: TriangleMesh, line: Polyline): Cut[] {
  const size = cellSizeAt(mesh, line.at(line.length / 2))
  const [minX, minY, maxX, maxY] = boxOf(line.points, 2 * WIDEST_GAP * size)
  const shore = outlineEdges(mesh).filter((edge) =>
    edge.some(
      (node) => mesh.x[node] > minX && mesh.x[node] < maxX && mesh.y[node] > minY && mesh.y[node] < maxY,
    ),
  )
  const facing = (chainage: number, side: number): number | undefined => {
    const [near, far] = offNodes([-0.25, WIDEST_GAP].map((cells) => line.at(chainage, side * cells * size)))
    let [node, least]: [number | undefined, number] = [undefined, Infinity]
    for (const [a, b] of shore) {
      const [p, q] = [pointOf(mesh, a), pointOf(mesh, b)]
      const hit = turn(p, q, far) > 0 && crossing(near, far, p, q)
      if (!hit || distance(near, hit) >= least) continue
      least = distance(near, hit)
      node = distance(p, hit) < distance(p, between(p, q, 0.5)) ? a : b
    }
    return node
  }
  const count = Math.min(20_000, Math.ceil((STATIONS_IN_CELL * line.length) / size))
  const cuts: Cut[] = []
  for (let k = 0; k < count; k++) {
    const [from, to] = [k, k + 1].map((station) => (station * line.length) / count)
    const [left, right] = [-1, 1].map((side) => facing((from + to) / 2, side))
    if (left === undefined || right === undefined || left === right) continue
    const last = cuts.at(-1)
    if (last?.left === left && last.right === right && last.to === from) last.to = to
    else cuts.push({ left, right, from, to })
  }
  return cuts
}
