// Fields that can be interpolated right up to the water's edge, which lies between nodes.
import { WET_DEPTH } from '../base/limits.ts'
import type { Mesh } from '../mesh/mesh.ts'

/** A copy of `values` in which a dry node beside the water has the mean of its wet neighbours. Other dry nodes are NaN. */
export function extendToShore(mesh: Mesh, values: ArrayLike<number>, depth: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(values.length)
  const counts = new Uint16Array(values.length)
  const wet = new Uint8Array(values.length)
  for (let i = 0; i < wet.length; i++) wet[i] = Number(depth[i] > WET_DEPTH)
  const join = (a: number, b: number): void => {
    const wetA = wet[a]
    if (wetA === wet[b]) return
    const value = values[wetA ? a : b]
    if (Number.isNaN(value)) return
    sums[wetA ? b : a] += value
    counts[wetA ? b : a]++
  }
  if (mesh.kind === 'channel') for (let i = 1; i < values.length; i++) join(i - 1, i)
  else
    for (let t = 0, corners = mesh.triangles; t < corners.length; t += 3) {
      if ((wet[corners[t]] + wet[corners[t + 1]] + wet[corners[t + 2]]) % 3 === 0) continue
      join(corners[t], corners[t + 1])
      join(corners[t + 1], corners[t + 2])
      join(corners[t + 2], corners[t])
    }
  for (let i = 0; i < sums.length; i++) sums[i] = wet[i] ? values[i] : sums[i] / counts[i]
  return sums
}

/**
 * Positive in the water and negative on land, so that its zero contour is the shoreline: the place where the water's
 * surface, carried on level, meets the bed. Ahead of a wave on a lower bed it falls halfway to the dry node.
 */
export function signedDepth(mesh: Mesh, bed: ArrayLike<number>, depth: ArrayLike<number>): Float64Array {
  const levels = new Float64Array(depth.length)
  for (let i = 0; i < levels.length; i++) levels[i] = bed[i] + depth[i]
  const shoreDepth = extendToShore(mesh, depth, depth)
  const signed = extendToShore(mesh, levels, depth)
  for (let i = 0; i < signed.length; i++) {
    const level = signed[i]
    if (depth[i] > WET_DEPTH) signed[i] = depth[i]
    else if (Number.isNaN(level)) signed[i] = -1
    else signed[i] = level <= bed[i] ? level - bed[i] : -shoreDepth[i]
  }
  return signed
}
