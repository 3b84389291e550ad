// A gauge interpolates over the wet nodes of its stencil. Where none is wet, its level is the bed.
import { WET_DEPTH } from '../base/limits.ts'
import type { Stencil } from '../mesh/mesh.ts'
import type { FlowFrame } from './results.ts'

export interface WaterSample {
  level: number
  depth: number
  speed: number
}

/** The stencil's weights over its wet nodes alone. They sum to 1, or are all 0 where it is dry. */
export function wetWeights({ nodes, weights }: Stencil, depth: ArrayLike<number>): Float64Array {
  const wet = weights.map((weight, k) => (depth[nodes[k]] > WET_DEPTH ? weight : 0))
  const total = wet.reduce((sum, weight) => sum + weight, 0)
  return total > 0 ? wet.map((weight) => weight / total) : wet.fill(0)
}

/** `greatest` holds each node's greatest depth. */
export const staysDry = (stencil: Stencil, greatest: ArrayLike<number>): boolean =>
  !wetWeights(stencil, greatest).some((weight) => weight > 0)

/** The water's level at each node, of a frame or of the maxima. It lies under the node's bed where only a lower part of its cell is wet. */
export const levelsOf = (
  bed: ArrayLike<number>,
  { depth, level }: Pick<FlowFrame, 'depth' | 'level'>,
): Float64Array => level ?? depth.map((h, node) => bed[node] + h)

/** `terrain` is the sub-grid bed at the point, which the depth is then taken over. */
export function sampleWater(
  { nodes, weights }: Stencil,
  bed: ArrayLike<number>,
  frame: FlowFrame,
  terrain?: number,
): WaterSample {
  let [total, ground, level, depth, u, v] = [0, 0, 0, 0, 0, 0]
  for (let k = 0; k < nodes.length; k++) {
    const node = nodes[k]
    const weight = weights[k]
    ground += weight * bed[node]
    if (!(frame.depth[node] > WET_DEPTH)) continue
    total += weight
    level += weight * (frame.level ? frame.level[node] : bed[node] + frame.depth[node])
    depth += weight * frame.depth[node]
    u += weight * frame.u[node]
    v += weight * frame.v[node]
  }
  const over = frame.level ? level / total - (terrain ?? ground) : depth / total
  if (!(over > 0)) return { level: terrain ?? ground, depth: 0, speed: 0 }
  return { level: level / total, depth: over, speed: Math.sqrt(u * u + v * v) / total }
}
