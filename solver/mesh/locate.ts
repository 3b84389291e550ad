// Finds points in a mesh. Each index is built when it is first needed, and lasts as long as the mesh.
import Flatbush from 'flatbush'
import type { Point } from '../errors.ts'
import type { Stencil } from '../model/model.ts'
import { firstAbove } from '../model/series.ts'
import type { ChannelMesh, Mesh, TriangleMesh } from './mesh.ts'
import { between, distance, nearestShare, pointOf, type Box } from './plane.ts'

export interface MeshLocator {
  /** Linear interpolation at a point, or undefined outside the mesh. A channel ignores y. */
  stencil(x: number, y: number): Stencil | undefined
  /** The nearest node; in a channel, the cell that holds x. */
  nearest(x: number, y: number): number
  /** Interpolation at the place of the mesh that is nearest to a point, with the distance and the size of the cell there. */
  closest(x: number, y: number): { stencil: Stencil; distance: number; cellSize: number }
  nodesIn(box: Box): number[]
}

/** Triangles of either orientation will do. */
type Triangles = Pick<TriangleMesh, 'x' | 'y' | 'triangles'>

/** A point this far outside a triangle, as a share of its height, is on its edge. */
const ON_EDGE = 1e-7

const known = new WeakMap<Mesh, MeshLocator>()

export function meshLocator(mesh: Mesh): MeshLocator {
  if (!known.has(mesh))
    known.set(mesh, mesh.kind === 'channel' ? channelLocator(mesh) : triangleLocator(mesh))
  return known.get(mesh)!
}

export function interpolate({ nodes, weights }: Stencil, values: ArrayLike<number>): number {
  let sum = 0
  for (let k = 0; k < nodes.length; k++) if (weights[k] !== 0) sum += weights[k] * values[nodes[k]]
  return sum
}

export function pointIndex(x: ArrayLike<number>, y: ArrayLike<number>): Flatbush {
  const index = new Flatbush(x.length)
  for (let i = 0; i < x.length; i++) index.add(x[i], y[i])
  index.finish()
  return index
}

export function boxIndex(boxes: Box[]): Flatbush {
  const index = new Flatbush(boxes.length)
  for (const box of boxes) index.add(...box)
  index.finish()
  return index
}

export function triangleLocator(mesh: Triangles): MeshLocator {
  let nodes: Flatbush | undefined
  let cells: Flatbush | undefined
  const nodeIndex = (): Flatbush => (nodes ??= pointIndex(mesh.x, mesh.y))
  const cellIndex = (): Flatbush => (cells ??= triangleIndex(mesh))
  const stencil = (x: number, y: number): Stencil | undefined => {
    let best: Stencil | undefined
    let bestLeast = -ON_EDGE
    for (const triangle of cellIndex().search(x, y, x, y)) {
      const weights = barycentric(mesh, triangle, x, y)
      const least = Math.min(...weights)
      if (!(least > bestLeast)) continue
      bestLeast = least
      best = triangleStencil(mesh, triangle, weights)
    }
    return best
  }
  return {
    stencil,
    nearest: (x, y) => nodeIndex().neighbors(x, y, 1)[0],
    nodesIn: (box) => nodeIndex().search(...box),
    closest(x, y) {
      const edges = cellIndex()
        .neighbors(x, y, 16)
        .flatMap((triangle) => [0, 1, 2].map((side) => closestOnEdge(mesh, triangle, side, [x, y])))
      const best = edges.reduce((a, b) => (b.distance < a.distance ? b : a))
      const inside = stencil(x, y)
      return inside ? { ...best, stencil: inside, distance: 0 } : best
    },
  }
}

function triangleIndex({ x, y, triangles }: Triangles): Flatbush {
  const index = new Flatbush(triangles.length / 3)
  for (let t = 0; t < triangles.length; t += 3) {
    const a = triangles[t]
    const b = triangles[t + 1]
    const c = triangles[t + 2]
    const minX = Math.min(x[a], x[b], x[c])
    const minY = Math.min(y[a], y[b], y[c])
    const maxX = Math.max(x[a], x[b], x[c])
    const maxY = Math.max(y[a], y[b], y[c])
    const margin = ON_EDGE * (maxX - minX + maxY - minY)
    index.add(minX - margin, minY - margin, maxX + margin, maxY + margin)
  }
  index.finish()
  return index
}

/** Exactly 1, 0 and 0 at a corner. Not finite for a flat triangle. */
function barycentric({ x, y, triangles }: Triangles, triangle: number, px: number, py: number): number[] {
  const opposite = (side: number): number => {
    const b = triangles[3 * triangle + ((side + 1) % 3)]
    const c = triangles[3 * triangle + ((side + 2) % 3)]
    return (x[b] - px) * (y[c] - py) - (x[c] - px) * (y[b] - py)
  }
  const parts = [opposite(0), opposite(1), opposite(2)]
  const whole = parts[0] + parts[1] + parts[2]
  return parts.map((part) => part / whole)
}

function triangleStencil({ triangles }: Triangles, triangle: number, weights: number[]): Stencil {
  const kept = weights.map((weight) => Math.max(weight, 0))
  const sum = kept[0] + kept[1] + kept[2]
  return {
    nodes: triangles.slice(3 * triangle, 3 * triangle + 3),
    weights: Float64Array.of(kept[0] / sum, kept[1] / sum, kept[2] / sum),
  }
}

function closestOnEdge(
  mesh: Triangles,
  triangle: number,
  side: number,
  point: Point,
): ReturnType<MeshLocator['closest']> {
  const a = pointOf(mesh, mesh.triangles[3 * triangle + side])
  const b = pointOf(mesh, mesh.triangles[3 * triangle + ((side + 1) % 3)])
  const share = nearestShare(point, a, b)
  const weights = [0, 0, 0]
  weights[side] = 1 - share
  weights[(side + 1) % 3] = share
  return {
    stencil: triangleStencil(mesh, triangle, weights),
    distance: distance(point, between(a, b, share)),
    cellSize: distance(a, b),
  }
}

function channelLocator({ x: centres, faces }: ChannelMesh): MeshLocator {
  const last = centres.length - 1
  const within = (cell: number): number => Math.max(0, Math.min(last, cell))
  const nearest = (x: number): number => within(firstAbove(faces, x) - 1)
  const closest: MeshLocator['closest'] = (x) => {
    const next = firstAbove(centres, x)
    const [left, right] = [within(next - 1), within(next)]
    const share = left === right ? 0 : (x - centres[left]) / (centres[right] - centres[left])
    return {
      stencil: { nodes: Uint32Array.of(left, right), weights: Float64Array.of(1 - share, share) },
      distance: Math.max(0, faces[0] - x, x - faces[last + 1]),
      cellSize: faces[nearest(x) + 1] - faces[nearest(x)],
    }
  }
  return {
    nearest,
    closest,
    stencil(x, y) {
      const found = closest(x, y)
      return found.distance <= ON_EDGE * found.cellSize ? found.stencil : undefined
    },
    nodesIn: ([minX, minY, maxX, maxY]) =>
      [...centres.keys()].filter((i) => centres[i] >= minX && centres[i] <= maxX && minY <= 0 && maxY >= 0),
  }
}
