// Half-edge e runs from node triangles[e] to node triangles[nextEdge(e)], with its triangle on its left.

export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1)
export const previousEdge = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1)

/** Node n starts the half-edges `edges[start[n]]` up to `edges[start[n + 1]]`. */
export interface Fans {
  start: Uint32Array
  edges: Uint32Array
}

/** Where each node's entries start in a table that has `each` of them for every time that the lists name it. */
export function startsOf(nodeCount: number, each: number, ...lists: Uint32Array[]): Uint32Array {
  const start = new Uint32Array(nodeCount + 1)
  for (const list of lists) tally(start, each, list)
  accumulate(start)
  return start
}

// Each long loop has a function to itself: a compiled loop is thrown away when it runs on into code that has not yet run.
function tally(counts: Uint32Array, each: number, nodes: Uint32Array): void {
  for (let k = 0; k < nodes.length; k++) counts[nodes[k] + 1] += each
}

function accumulate(counts: Uint32Array): void {
  for (let k = 1; k < counts.length; k++) counts[k] += counts[k - 1]
}

export function fansOf(nodeCount: number, triangles: Uint32Array): Fans {
  const start = startsOf(nodeCount, 1, triangles)
  const next = start.slice()
  const edges = new Uint32Array(triangles.length)
  for (let edge = 0; edge < triangles.length; edge++) edges[next[triangles[edge]]++] = edge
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
