import type { Point } from '../base/errors.ts'
import { nextEdge, previousEdge } from './half-edges.ts'
import { cellLength, type Mesh } from './mesh.ts'
import { nodeDistance, pointOf, type Coordinates } from './plane.ts'

export interface MeshQuality {
  nodes: number
  triangles: number
  area: number
  /** In degrees. Null for a channel. */
  minAngle: number | null
  maxAngle: number | null
  /** The corner with the smallest angle. */
  worstAt: Point | null
  /** The lengths of the triangles' sides, or of a channel's cells. */
  edge: { min: number; median: number; max: number }
  /** How many triangles have their smallest angle in 0° to 5°, 5° to 10°, and so on up to 60°. */
  angleCounts: number[]
}

/** The angle in degrees at the node where a half-edge starts. */
export function cornerAngle(
  { x, y, triangles }: Coordinates & { triangles: ArrayLike<number> },
  edge: number,
): number {
  const a = triangles[edge]
  const b = triangles[nextEdge(edge)]
  const c = triangles[previousEdge(edge)]
  const cross = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])
  const dot = (x[b] - x[a]) * (x[c] - x[a]) + (y[b] - y[a]) * (y[c] - y[a])
  return (Math.atan2(Math.abs(cross), dot) * 180) / Math.PI
}

export function meshQuality(mesh: Mesh): MeshQuality {
  const lengths = edgeLengths(mesh).sort()
  const common = {
    nodes: mesh.x.length,
    area: mesh.area.reduce((sum, area) => sum + area, 0),
    edge: { min: lengths[0], median: lengths[lengths.length >> 1], max: lengths[lengths.length - 1] },
  }
  if (mesh.kind === 'channel')
    return { ...common, triangles: 0, minAngle: null, maxAngle: null, worstAt: null, angleCounts: [] }

  const angleCounts = new Array<number>(12).fill(0)
  let [minAngle, maxAngle, worst] = [180, 0, 0]
  for (let t = 0; t < mesh.triangles.length; t += 3) {
    const angles = [cornerAngle(mesh, t), cornerAngle(mesh, t + 1), cornerAngle(mesh, t + 2)]
    const least = Math.min(...angles)
    angleCounts[Math.min(11, Math.floor(least / 5))]++
    maxAngle = Math.max(maxAngle, ...angles)
    if (least < minAngle) [minAngle, worst] = [least, mesh.triangles[t + angles.indexOf(least)]]
  }
  const triangles = mesh.triangles.length / 3
  return { ...common, triangles, minAngle, maxAngle, worstAt: pointOf(mesh, worst), angleCounts }
}

function edgeLengths(mesh: Mesh): Float64Array {
  if (mesh.kind === 'channel') return mesh.area.map((_, cell) => cellLength(mesh, cell))
  const { triangles } = mesh
  const lengths = new Float64Array(triangles.length)
  return lengths.map((_, edge) => nodeDistance(mesh, triangles[edge], triangles[nextEdge(edge)]))
}
