// The velocity at evenly spaced points of the screen, for arrows and traces.
import { WET_DEPTH, type TriangleMesh } from '../../../solver/index.ts'
import { toScreen, type Viewport } from '../camera.ts'
import type { Velocity } from '../scene.ts'

export interface ScreenGrid {
  /** The screen position of the first point. The points are fixed to the map, so that they pan with it. */
  left: number
  top: number
  spacing: number
  columns: number
  rows: number
  /** NaN on land. */
  u: Float32Array
  v: Float32Array
}

export function velocityGrid(
  mesh: TriangleMesh,
  { u, v }: Velocity,
  depth: Float32Array,
  view: Viewport,
  spacing: number,
): ScreenGrid {
  const [anchorX, anchorY] = toScreen(view, [mesh.x[0], mesh.y[0]])
  const left = anchorX - Math.ceil(anchorX / spacing) * spacing
  const top = anchorY - Math.ceil(anchorY / spacing) * spacing
  const columns = Math.ceil(view.width / spacing) + 2
  const rows = Math.ceil(view.height / spacing) + 2
  const empty = (): Float32Array => new Float32Array(columns * rows).fill(NaN)
  const grid = { left, top, spacing, columns, rows, u: empty(), v: empty() }
  const perMetre = 1 / (spacing * view.metresPerPixel)
  const x = mesh.x.map((at) => (anchorX - left) / spacing + (at - mesh.x[0]) * perMetre)
  const y = mesh.y.map((at) => (anchorY - top) / spacing - (at - mesh.y[0]) * perMetre)

  for (let t = 0; t < mesh.triangles.length; t += 3) {
    const a = mesh.triangles[t]
    const b = mesh.triangles[t + 1]
    const c = mesh.triangles[t + 2]
    const firstColumn = Math.max(0, Math.ceil(Math.min(x[a], x[b], x[c])))
    const lastColumn = Math.min(columns - 1, Math.floor(Math.max(x[a], x[b], x[c])))
    if (firstColumn > lastColumn) continue
    const lastRow = Math.min(rows - 1, Math.floor(Math.max(y[a], y[b], y[c])))
    const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])
    for (let row = Math.max(0, Math.ceil(Math.min(y[a], y[b], y[c]))); row <= lastRow; row++)
      for (let column = firstColumn; column <= lastColumn; column++) {
        const ofB = ((column - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (row - y[a])) / area
        const ofC = ((x[b] - x[a]) * (row - y[a]) - (column - x[a]) * (y[b] - y[a])) / area
        const ofA = 1 - ofB - ofC
        if (Math.min(ofA, ofB, ofC) < -1e-9) continue
        const nearest = ofA >= ofB && ofA >= ofC ? a : ofB >= ofC ? b : c
        if (!(depth[nearest] > WET_DEPTH)) continue
        grid.u[row * columns + column] = ofA * u[a] + ofB * u[b] + ofC * u[c]
        grid.v[row * columns + column] = ofA * v[a] + ofB * v[b] + ofC * v[c]
      }
  }
  return grid
}
