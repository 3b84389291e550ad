// Paths along a mesh's edges.
import type { TriangleMesh } from '../mesh/mesh.ts'

/** Node i's neighbours are `nodes` from `starts[i]` to `starts[i + 1]`. Most are there twice. */
export interface Neighbours {
  starts: Uint32Array
  nodes: Uint32Array
}

export function neighboursOf({ x, triangles }: TriangleMesh): Neighbours {
  const starts = new Uint32Array(x.length + 1)
  for (const node of triangles) starts[node + 1] += 2
  for (let i = 0; i < x.length; i++) starts[i + 1] += starts[i]
  const nodes = new Uint32Array(2 * triangles.length)
  const filled = starts.slice()
  triangles.forEach((node, corner) => {
    const first = corner - (corner % 3)
    nodes[filled[node]++] = triangles[first + ((corner + 1) % 3)]
    nodes[filled[node]++] = triangles[first + ((corner + 2) % 3)]
  })
  return { starts, nodes }
}

export interface Paths {
  /** Infinity at a node that cannot be reached. */
  distance: Float64Array
  /** The nodes from a seed to the farthest node that can be reached. Empty if no seed is open. */
  longest: number[]
}

/** Shortest paths from the seeds through open nodes: Dijkstra's method, with Dial's buckets in place of a heap. */
export function shortestPaths(
  { x, y, area }: TriangleMesh,
  { starts, nodes }: Neighbours,
  seeds: Iterable<number>,
  isOpen: (node: number) => boolean,
): Paths {
  const distance = new Float64Array(x.length).fill(Infinity)
  const previous = new Int32Array(x.length).fill(-1)
  const buckets = [[...seeds].filter(isOpen)]
  const bucketWidth = Math.sqrt(area.reduce((sum, part) => sum + part, 0) / area.length) / 4
  for (const seed of buckets[0]) distance[seed] = 0
  for (let bucket = 0; bucket < buckets.length; bucket++)
    for (const node of buckets[bucket] ?? [])
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        const next = nodes[k]
        const through = distance[node] + Math.sqrt((x[next] - x[node]) ** 2 + (y[next] - y[node]) ** 2)
        if (!(through < distance[next]) || !isOpen(next)) continue
        distance[next] = through
        previous[next] = node
        ;(buckets[Math.max(bucket, Math.floor(through / bucketWidth))] ??= []).push(next)
      }
  let tip = -1
  distance.forEach((far, node) => {
    if (far < Infinity && (tip < 0 || far > distance[tip])) tip = node
  })
  const longest: number[] = []
  for (; tip >= 0; tip = previous[tip]) longest.push(tip)
  return { distance, longest: longest.reverse() }
}
