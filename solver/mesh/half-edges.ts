// Half-edge e runs from node triangles[e] to node triangles[nextEdge(e)], with its triangle on its left.

export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1)
export const previousEdge = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1)

/** Node n starts the half-edges `edges[start[n]]` up to `edges[start[n + 1]]`. */
export interface Fans {
  start: Uint32Array
  edges: Uint32Array
}

export function fansOf(nodeCount: number, triangles: Uint32Array): Fans {
  const start = new Uint32Array(nodeCount + 1)
  triangles.forEach((node) => start[node]++)
  for (let node = 1; node <= nodeCount; node++) start[node] += start[node - 1]
  const edges = new Uint32Array(triangles.length)
  for (let edge = triangles.length - 1; edge >= 0; edge--) edges[--start[triangles[edge]]] = edge
  return { start, edges }
}

/** The first half-edge from one node to another, or -1. */
export function findEdge(triangles: Uint32Array, { start, edges }: Fans, from: number, to: number): number {
  for (let k = start[from]; k < start[from + 1]; k++)
    if (triangles[nextEdge(edges[k])] === to) return edges[k]
  return -1
}

/** For each half-edge the one that runs the other way, or -1 on the outline. */
export function twinsOf(triangles: Uint32Array, fans: Fans): Int32Array {
  const twins = new Int32Array(triangles.length)
  for (let edge = 0; edge < twins.length; edge++)
    twins[edge] = findEdge(triangles, fans, triangles[nextEdge(edge)], triangles[edge])
  return twins
}

/** One number for an edge, whichever way it runs. */
export const edgeId = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b)
