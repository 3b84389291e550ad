import type { Point } from '../base/errors.ts'
import { edgeId, nextEdge } from './half-edges.ts'
import type { Mesh, TriangleMesh } from './mesh.ts'
import { pointOf, ringArea } from './plane.ts'

const known = new WeakMap<Mesh, Uint32Array[]>()

/**
 * The closed rings of nodes round the mesh, which lies on their left: outer rings run anticlockwise and come
 * first, islands clockwise. A ring does not repeat its first node. A channel has none.
 */
export function outlineRings(mesh: Mesh): Uint32Array[] {
  if (mesh.kind === 'channel') return []
  if (!known.has(mesh)) known.set(mesh, traceRings(mesh))
  return known.get(mesh)!
}

export const ringPoints = (mesh: Mesh, ring: Uint32Array): Point[] =>
  Array.from(ring, (node) => pointOf(mesh, node))

/** The outline's edges, each from node to node with the mesh on its left. */
export const outlineEdges = (mesh: Mesh): [number, number][] =>
  outlineRings(mesh).flatMap((ring) =>
    Array.from(ring, (node, k): [number, number] => [node, ring[(k + 1) % ring.length]]),
  )

/** Pairs of nodes as lines to draw, joined where one pair starts at the end of the one before. */
export function edgeLines(mesh: Mesh, edges: Uint32Array): Point[][] {
  const lines: Point[][] = []
  for (let k = 0; k < edges.length; k += 2) {
    if (edges[k] !== edges[k - 1]) lines.push([pointOf(mesh, edges[k])])
    lines.at(-1)!.push(pointOf(mesh, edges[k + 1]))
  }
  return lines
}

/** The half-edges that have no twin. No node may be pinched. */
function outerEdges({ x, triangles }: TriangleMesh): Map<number, number> {
  // Round an inner node each neighbour is met twice, and cancels.
  const unpaired = new Int32Array(x.length)
  for (let t = 0; t < triangles.length; t += 3) {
    unpaired[triangles[t]] ^= triangles[t + 1] ^ triangles[t + 2]
    unpaired[triangles[t + 1]] ^= triangles[t] ^ triangles[t + 2]
    unpaired[triangles[t + 2]] ^= triangles[t] ^ triangles[t + 1]
  }
  const edges = new Map<number, number>()
  for (let edge = 0; edge < triangles.length; edge++) {
    if (unpaired[triangles[edge]] === 0 || unpaired[triangles[nextEdge(edge)]] === 0) continue
    const id = edgeId(triangles[edge], triangles[nextEdge(edge)])
    if (!edges.delete(id)) edges.set(id, edge)
  }
  return edges
}

function traceRings(mesh: TriangleMesh): Uint32Array[] {
  const { triangles } = mesh
  const next = new Map<number, number>()
  for (const edge of outerEdges(mesh).values()) next.set(triangles[edge], triangles[nextEdge(edge)])
  const rings: { nodes: Uint32Array; area: number }[] = []
  for (const first of next.keys()) {
    const ring: number[] = []
    for (let node = first; next.has(node); next.delete(ring.at(-1)!)) {
      ring.push(node)
      node = next.get(node)!
    }
    const nodes = Uint32Array.from(ring)
    rings.push({ nodes, area: ringArea(ringPoints(mesh, nodes)) })
  }
  return rings.sort((a, b) => b.area - a.area).map(({ nodes }) => nodes)
}
