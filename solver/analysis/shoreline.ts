// Fields that can be interpolated right up to the water's edge, which lies between nodes.
import { WET_DEPTH } from '../limits.ts'
import type { Mesh } from '../mesh/mesh.ts'

/** A copy of `values` in which a dry node beside the water has the mean of its wet neighbours. Other dry nodes are NaN. */
export function extendToShore(mesh: Mesh, values: ArrayLike<number>, depth: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(values.length)
  const counts = new Uint16Array(values.length)
  const join = (a: number, b: number): void => {
    const wetA = depth[a] > WET_DEPTH
    if (wetA === depth[b] > WET_DEPTH) return
    const value = values[wetA ? a : b]
    if (Number.isNaN(value)) return
    sums[wetA ? b : a] += value
    counts[wetA ? b : a]++
  }
  if (mesh.kind === 'channel') for (let i = 1; i < values.length; i++) join(i - 1, i)
  else
    for (let t = 0, corners = mesh.triangles; t < corners.length; t += 3) {
      join(corners[t], corners[t + 1])
      join(corners[t + 1], corners[t + 2])
      join(corners[t + 2], corners[t])
    }
  return sums.map((sum, i) => (depth[i] > WET_DEPTH ? values[i] : sum / counts[i]))
}

/**
 * Positive in the water and negative on land, so that its zero contour is the shoreline: the place where the water's
 * surface, carried on level, meets the bed. Ahead of a wave on a lower bed it falls halfway to the dry node.
 */
export function signedDepth(mesh: Mesh, bed: ArrayLike<number>, depth: ArrayLike<number>): Float64Array {
  const levels = Float64Array.from(depth, (h, i) => bed[i] + h)
  const shoreDepth = extendToShore(mesh, depth, depth)
  return extendToShore(mesh, levels, depth).map((level, i) => {
    if (depth[i] > WET_DEPTH) return depth[i]
    if (Number.isNaN(level)) return -1
    return level <= bed[i] ? level - bed[i] : -shoreDepth[i]
  })
}
