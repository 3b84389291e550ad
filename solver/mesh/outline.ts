import type { Point } from '../errors.ts'
import { fansOf, nextEdge, twinsOf } from './half-edges.ts'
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

function traceRings(mesh: TriangleMesh): Uint32Array[] {
  const { triangles } = mesh
  const twins = twinsOf(triangles, fansOf(mesh.x.length, triangles))
  const seen = new Uint8Array(triangles.length)
  const rings: { nodes: Uint32Array; area: number }[] = []
  for (let first = 0; first < twins.length; first++) {
    if (twins[first] >= 0 || seen[first]) continue
    const ring: number[] = []
    for (let edge = first; !seen[edge];) {
      seen[edge] = 1
      ring.push(triangles[edge])
      edge = nextEdge(edge)
      while (twins[edge] >= 0) edge = nextEdge(twins[edge])
    }
    const nodes = Uint32Array.from(ring)
    rings.push({ nodes, area: ringArea(ringPoints(mesh, nodes)) })
  }
  return rings.sort((a, b) => b.area - a.area).map(({ nodes }) => nodes)
}
