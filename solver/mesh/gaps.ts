import { fansOf, nextEdge, previousEdge } from './half-edges.ts'
import type { Mesh } from './mesh.ts'
import { nodeDistance } from './plane.ts'

/** Gaps that hold more of the nodes than this are not small. */
const SMALL_SHARE = 0.05
const ROUNDS = 2

export function nodesWhere(values: ArrayLike<number>, test: (value: number) => boolean): number[] {
  const nodes: number[] = []
  for (let node = 0; node < values.length; node++) if (test(values[node])) nodes.push(node)
  return nodes
}

export function missingNodes(values: Float64Array): number[] {
  const nodes: number[] = []
  for (let node = 0; node < values.length; node++) if (!Number.isFinite(values[node])) nodes.push(node)
  return nodes
}

/** Fills gaps that reach no more than two nodes from a known value, by inverse distance. Returns the nodes left. */
export function fillSmallGaps(mesh: Mesh, values: Float64Array): number[] {
  let missing = missingNodes(values)
  if (missing.length === 0 || missing.length > SMALL_SHARE * values.length) return missing
  const neighbours = neighbourLookup(mesh)
  for (let round = 0; round < ROUNDS; round++) {
    const means = missing.map((node) => {
      let [sum, total] = [0, 0]
      for (const other of neighbours(node).filter((other) => Number.isFinite(values[other]))) {
        const weight = 1 / nodeDistance(mesh, node, other)
        sum += weight * values[other]
        total += weight
      }
      return sum / total
    })
    missing.forEach((node, k) => (values[node] = means[k]))
    missing = missing.filter((node) => !Number.isFinite(values[node]))
  }
  return missing
}

export function neighbourLookup(mesh: Mesh): (node: number) => number[] {
  if (mesh.kind === 'channel') return (node) => [node - 1, node + 1]
  const { triangles } = mesh
  const { start, edges } = fansOf(mesh.x.length, triangles)
  return (node) =>
    [...edges.subarray(start[node], start[node + 1])].flatMap((edge) => [
      triangles[nextEdge(edge)],
      triangles[previousEdge(edge)],
    ])
}
