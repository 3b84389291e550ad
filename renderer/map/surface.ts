// Node values made ready for drawing: shading, and values carried out to the shoreline.
import { extendToShore, WET_DEPTH, type TriangleMesh } from '../../solver/index.ts'

/**
 * Lambert shading from the north-west, 0 on level ground. Slopes are exaggerated so that a
 * flood plain shows its relief as well as a gorge does.
 */
export function shading(slopeX: Float32Array, slopeY: Float32Array): Float32Array {
  let sum = 0
  let count = 0
  for (let i = 0; i < slopeX.length; i++) {
    const slope = Math.hypot(slopeX[i], slopeY[i])
    if (Number.isNaN(slope)) continue
    sum += slope
    count++
  }
  const gain = Math.max(1, Math.min(25, (0.28 * count) / sum || 1))
  return slopeX.map((_, i) => {
    const x = gain * slopeX[i]
    const y = gain * slopeY[i]
    return (0.5 * x - 0.5 * y + Math.SQRT1_2) / Math.sqrt(1 + x * x + y * y) - Math.SQRT1_2 || 0
  })
}

export function meshShading({ x, y, area, triangles }: TriangleMesh, bed: Float32Array): Float32Array {
  const slopeX = new Float32Array(x.length)
  const slopeY = new Float32Array(x.length)
  for (let t = 0; t < triangles.length; t += 3) {
    const a = triangles[t]
    const b = triangles[t + 1]
    const c = triangles[t + 2]
    const alongX = ((bed[b] - bed[a]) * (y[c] - y[a]) - (bed[c] - bed[a]) * (y[b] - y[a])) / 6
    const alongY = ((bed[c] - bed[a]) * (x[b] - x[a]) - (bed[b] - bed[a]) * (x[c] - x[a])) / 6
    for (let k = t; k < t + 3; k++) {
      slopeX[triangles[k]] += alongX / area[triangles[k]]
      slopeY[triangles[k]] += alongY / area[triangles[k]]
    }
  }
  return shading(slopeX, slopeY)
}

/** A field's values, carried one node beyond where they hold, and a `cover` whose zero line is where they end. */
export function paintable(
  mesh: TriangleMesh,
  values: Float32Array,
  depth?: Float32Array,
): { value: Float32Array; cover: Float32Array } {
  const isWet = (i: number): boolean => !depth || depth[i] > WET_DEPTH
  const cover = values.map((value, i) => (Number.isFinite(value) && isWet(i) ? 1 : -1))
  const value = new Float32Array(extendToShore(mesh, values, cover))
  for (let i = 0; i < value.length; i++) {
    if (!Number.isFinite(value[i])) value[i] = 0
    else if (!isWet(i)) cover[i] = 1
  }
  return { value, cover }
}

export const wetOnly = (values: Float32Array, depth: Float32Array): Float32Array =>
  values.map((value, i) => (depth[i] > WET_DEPTH ? value : NaN))

/** Each edge once, as pairs of nodes: an inner edge runs in opposite directions in its two triangles. */
export function innerEdges(triangles: Uint32Array): Uint32Array {
  const pairs = new Uint32Array(2 * triangles.length)
  let length = 0
  for (let k = 0; k < triangles.length; k++) {
    const next = triangles[k % 3 === 2 ? k - 2 : k + 1]
    if (triangles[k] > next) continue
    pairs[length++] = triangles[k]
    pairs[length++] = next
  }
  return pairs.slice(0, length)
}
