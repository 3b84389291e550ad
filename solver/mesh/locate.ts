// Finds points in a mesh. Each index is built when it is first needed, and lasts as long as the mesh.
import Flatbush from 'flatbush'
import type { Point } from '../base/errors.ts'
import type { Stencil } from './mesh.ts'
import { firstAbove } from '../base/series.ts'
import type { ChannelMesh, Mesh, TriangleMesh } from './mesh.ts'
import { between, distance, nearestShare, nodeDistance, pointOf, type Box } from './plane.ts'

export interface MeshLocator {
  /** Linear interpolation at a point, or undefined outside the mesh. A channel ignores y. */
  stencil(x: number, y: number): Stencil | undefined
  /** The nearest node; in a channel, the cell that holds x. */
  nearest(x: number, y: number): number
  /** Interpolation at the place of the mesh that is nearest to a point, with the distance and the size of the cell there. */
  closest(x: number, y: number): { stencil: Stencil; element: number; distance: number; cellSize: number }
  /** In any order. */
  nodesIn(box: Box): number[]
}

interface TriangleLocator extends MeshLocator {
  /** The triangle that holds a point, or -1. */
  elementAt(x: number, y: number): number
  stencil(x: number, y: number, triangle?: number): Stencil | undefined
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

/** An index costs as much as about this many scans of the whole mesh, and most models ask fewer questions. */
const SCANS = 24

/** Gives nothing the first few times that it is called. */
function whenWorthIt(build: () => Flatbush): () => Flatbush | undefined {
  let index: Flatbush | undefined
  let calls = 0
  return () => (++calls > SCANS ? (index ??= build()) : undefined)
}

/** Ties go to the first triangle or node, so that an answer does not depend on how it was found. */
export function triangleLocator(mesh: Triangles): TriangleLocator {
  let cells: Flatbush | undefined
  const cellIndex = (): Flatbush => (cells ??= triangleIndex(mesh))
  const dueCellIndex = whenWorthIt(cellIndex)
  const dueNodeIndex = whenWorthIt(() => pointIndex(mesh.x, mesh.y))
  const holder = (x: number, y: number): number => {
    let [best, bestLeast] = [-1, -ON_EDGE]
    for (const triangle of dueCellIndex()?.search(x, y, x, y) ?? scanTriangles(mesh, x, y)) {
      const least = Math.min(...barycentric(mesh, triangle, x, y))
      if (least > bestLeast || (least === bestLeast && triangle < best)) [best, bestLeast] = [triangle, least]
    }
    return best
  }
  const stencil = (x: number, y: number, triangle = holder(x, y)): Stencil | undefined =>
    triangle < 0 ? undefined : triangleStencil(mesh, triangle, barycentric(mesh, triangle, x, y))
  return {
    stencil,
    elementAt: holder,
    nearest: (x, y) =>
      nearestNode(
        mesh,
        x,
        y,
        dueNodeIndex()
          ?.neighbors(x, y, 8)
          .sort((a, b) => a - b),
      ),
    nodesIn: (box) => dueNodeIndex()?.search(...box) ?? scanNodes(mesh, box),
    closest(x, y) {
      const element = holder(x, y)
      const inside = stencil(x, y, element)
      if (inside)
        return {
          stencil: inside,
          element,
          distance: 0,
          cellSize: nodeDistance(mesh, inside.nodes[0], inside.nodes[1]),
        }
      return cellIndex()
        .neighbors(x, y, 16)
        .flatMap((triangle) => [0, 1, 2].map((side) => closestOnEdge(mesh, triangle, side, [x, y])))
        .reduce((a, b) => (b.distance < a.distance ? b : a))
    },
  }
}

function nearestNode({ x, y }: Triangles, px: number, py: number, among: number[] | undefined): number {
  let best = 0
  let least = Infinity
  for (let k = 0; k < (among ?? x).length; k++) {
    const node = among ? among[k] : k
    const squared = (x[node] - px) * (x[node] - px) + (y[node] - py) * (y[node] - py)
    if (!(squared < least)) continue
    best = node
    least = squared
  }
  return best
}

function scanNodes({ x, y }: Triangles, [minX, minY, maxX, maxY]: Box): number[] {
  const nodes: number[] = []
  for (let node = 0; node < x.length; node++)
    if (x[node] >= minX && x[node] <= maxX && y[node] >= minY && y[node] <= maxY) nodes.push(node)
  return nodes
}

/** Whether a value lies between the least and the greatest of three others, or only just outside. */
function spans(a: number, b: number, c: number, value: number): boolean {
  const low = Math.min(a, b, c)
  const high = Math.max(a, b, c)
  const margin = 2 * ON_EDGE * (high - low)
  return value >= low - margin && value <= high + margin
}

function scanTriangles({ x, y, triangles }: Triangles, px: number, py: number): number[] {
  const found: number[] = []
  for (let t = 0; t < triangles.length; t += 3) {
    const a = triangles[t]
    const b = triangles[t + 1]
    const c = triangles[t + 2]
    if (spans(x[a], x[b], x[c], px) && spans(y[a], y[b], y[c], py)) found.push(t / 3)
  }
  return found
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
    const margin = 2 * ON_EDGE * (maxX - minX + maxY - minY)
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
    element: triangle,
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
      element: nearest(x),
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
