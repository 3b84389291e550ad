// Snapping to the edge of the mesh, for boundaries.
import { outlineRings, type Mesh, type Point } from '../../../solver/index.ts'
import { distance, lineLength } from './plane.ts'

export interface OutlinePoint {
  ring: Point[]
  index: number
  at: Point
}

const CORNER_COSINE = Math.cos(Math.PI / 6)
const rings = new WeakMap<Mesh, Point[][]>()

export function ringsOf(mesh: Mesh): Point[][] {
  if (mesh.kind !== 'triangles') return []
  if (!rings.has(mesh))
    rings.set(
      mesh,
      outlineRings(mesh).map((nodes) => Array.from(nodes, (node): Point => [mesh.x[node], mesh.y[node]])),
    )
  return rings.get(mesh)!
}

function isCorner(ring: Point[], index: number): boolean {
  const [a, b, c] = [ring.at(index - 1)!, ring[index], ring[(index + 1) % ring.length]]
  const dot = (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1])
  return dot < CORNER_COSINE * distance(a, b) * distance(b, c)
}

/** The nearest node of the outline. A corner wins over nodes that are nearer by less than `cornerPull`. */
export function snapToOutline(mesh: Mesh, point: Point, cornerPull: number): OutlinePoint | undefined {
  let best: OutlinePoint | undefined
  let least = Infinity
  for (const ring of ringsOf(mesh))
    ring.forEach((at, index) => {
      const away = distance(at, point)
      const score = away - cornerPull < least && isCorner(ring, index) ? away - cornerPull : away
      if (score < least) [least, best] = [score, { ring, index, at }]
    })
  return best
}

/** The shorter way along the outline between the nodes nearest to two points. Empty if they are on different rings. */
export function stretchBetween(mesh: Mesh, from: Point, to: Point): Point[] {
  const [a, b] = [snapToOutline(mesh, from, 0), snapToOutline(mesh, to, 0)]
  if (!a || !b || a.ring !== b.ring) return []
  const [low, high] = [Math.min(a.index, b.index), Math.max(a.index, b.index)]
  const direct = a.ring.slice(low, high + 1)
  const round = [...a.ring.slice(high), ...a.ring.slice(0, low + 1)]
  return lineLength(direct) <= lineLength(round) ? direct : round
}
