import { fansOf, nextEdge, previousEdge } from '../mesh/half-edges.ts'
import type { Mesh, TriangleMesh } from '../mesh/mesh.ts'
import { nodeDistance } from '../mesh/plane.ts'

/** Gives the nodes that share an edge with a node, some of them twice. */
export function neighboursIn(mesh: Mesh): (node: number) => number[] {
  if (mesh.kind === 'channel') return (node) => [node - 1, node + 1].filter((next) => next in mesh.x)
  const { triangles } = mesh
  const { start, edges } = fansOf(mesh.x.length, triangles)
  return (node) => {
    const found: number[] = []
    for (let k = start[node]; k < start[node + 1]; k++)
      found.push(triangles[nextEdge(edges[k])], triangles[previousEdge(edges[k])])
    return found
  }
}

/** The way along edges from the nearest seed to each open node, by Dijkstra's method with Dial's buckets for a heap. */
export function distancesFrom(
  mesh: TriangleMesh,
  seeds: number[],
  isOpen: (node: number) => boolean,
): { distance: Float64Array; previous: Int32Array } {
  const { area } = mesh
  const beside = neighboursIn(mesh)
  const distance = new Float64Array(area.length).fill(Infinity)
  const previous = new Int32Array(area.length).fill(-1)
  const bucketWidth = Math.sqrt(area.reduce((sum, part) => sum + part, 0) / area.length) / 4
  const buckets = [[...seeds]]
  for (const seed of seeds) distance[seed] = 0
  for (let bucket = 0; bucket < buckets.length; bucket++)
    for (const node of buckets[bucket] ?? [])
      for (const next of beside(node)) {
        const through = distance[node] + nodeDistance(mesh, node, next)
        if (!(through < distance[next]) || !isOpen(next)) continue
        distance[next] = through
        previous[next] = node
        const later = (buckets[Math.max(bucket, Math.floor(through / bucketWidth))] ??= [])
        later.push(next)
      }
  return { distance, previous }
}

/** Finds the open nodes that are joined to `seed`, and the shortest path along edges to the farthest of them. */
export function longestPath(
  mesh: TriangleMesh,
  seed: number,
  isOpen: (node: number) => boolean,
): { reached(node: number): boolean; path: number[] } {
  const { distance, previous } = distancesFrom(mesh, [seed], isOpen)
  const path: number[] = []
  let node = distance.reduce((tip, far, other) => (far < Infinity && far > distance[tip] ? other : tip), seed)
  for (; node >= 0; node = previous[node]) path.push(node)
  return { reached: (other) => distance[other] < Infinity, path: path.reverse() }
}
