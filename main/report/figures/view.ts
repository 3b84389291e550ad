// A rectangle of the map on the page, and the triangle under each of its pixels.
import type { Extent } from '../../../preload/previews.ts'
import type { Point } from '../../../solver/errors.ts'
import type { TriangleMesh } from '../../../solver/mesh/mesh.ts'
import { boxOf } from '../../../solver/mesh/plane.ts'
import { TEXT_WIDTH } from '../document.ts'
import type { Box } from './svg.ts'

export const PIXELS_PER_POINT = 2.5

/** Room for the coordinates on the left. */
const LEFT = 14
const LEAST_HEIGHT = 90
const MARGIN = 14

export function nodeExtent({ x, y }: TriangleMesh, include: (node: number) => boolean = () => true): Extent {
  return boxOf(
    (function* (): Generator<Point> {
      for (let node = 0; node < x.length; node++) if (include(node)) yield [x[node], y[node]]
    })(),
  )
}

export class MapView {
  readonly mesh: TriangleMesh
  readonly frame: Box
  readonly columns: number
  readonly rows: number
  readonly metresPerPoint: number
  /** For each pixel: where its triangle starts in `mesh.triangles`, or −1, and the weights of its last two corners. */
  readonly triangle: Int32Array
  readonly weights: Float32Array
  private readonly corner: Point

  /** Shows `extent` with north up, as large as the text's width and `tallest` allow. */
  constructor(mesh: TriangleMesh, [west, south, east, north]: Extent, tallest: number) {
    const width = TEXT_WIDTH - LEFT - 2
    this.mesh = mesh
    this.metresPerPoint = Math.max(
      (east - west) / (width - 2 * MARGIN),
      (north - south) / (tallest - 2 * MARGIN),
    )
    const height =
      2 * Math.ceil(Math.max(LEAST_HEIGHT, (north - south) / this.metresPerPoint + 2 * MARGIN) / 2)
    this.frame = { left: LEFT, top: 1, width, height }
    this.corner = [
      (west + east - width * this.metresPerPoint) / 2,
      (south + north + height * this.metresPerPoint) / 2,
    ]
    this.columns = width * PIXELS_PER_POINT
    this.rows = height * PIXELS_PER_POINT
    this.triangle = new Int32Array(this.columns * this.rows).fill(-1)
    this.weights = new Float32Array(2 * this.triangle.length)
    this.scan()
  }

  get extent(): Extent {
    const [west, north] = this.corner
    return [
      west,
      north - this.frame.height * this.metresPerPoint,
      west + this.frame.width * this.metresPerPoint,
      north,
    ]
  }

  readonly toPage = ([x, y]: Point): Point => [
    this.frame.left + (x - this.corner[0]) / this.metresPerPoint,
    this.frame.top + (this.corner[1] - y) / this.metresPerPoint,
  ]

  /** The pixel at a place on the page, or −1 outside the frame. */
  pixelAt([x, y]: Point): number {
    const column = Math.floor((x - this.frame.left) * PIXELS_PER_POINT)
    const row = Math.floor((y - this.frame.top) * PIXELS_PER_POINT)
    return column >= 0 && column < this.columns && row >= 0 && row < this.rows
      ? row * this.columns + column
      : -1
  }

  /** NaN outside the mesh. */
  valueAt(pixel: number, values: ArrayLike<number>): number {
    const t = this.triangle[pixel]
    if (!(t >= 0)) return NaN
    const { triangles } = this.mesh
    const first = values[triangles[t]]
    return (
      first +
      this.weights[2 * pixel] * (values[triangles[t + 1]] - first) +
      this.weights[2 * pixel + 1] * (values[triangles[t + 2]] - first)
    )
  }

  private scan(): void {
    const { triangles } = this.mesh
    const scale = PIXELS_PER_POINT / this.metresPerPoint
    const x = this.mesh.x.map((east) => (east - this.corner[0]) * scale - 0.5)
    const y = this.mesh.y.map((north) => (this.corner[1] - north) * scale - 0.5)
    for (let t = 0; t < triangles.length; t += 3) {
      const [a, b, c] = [triangles[t], triangles[t + 1], triangles[t + 2]]
      const twiceArea = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])
      const firstColumn = Math.max(0, Math.ceil(Math.min(x[a], x[b], x[c])))
      const lastColumn = Math.min(this.columns - 1, Math.max(x[a], x[b], x[c]))
      const lastRow = Math.min(this.rows - 1, Math.max(y[a], y[b], y[c]))
      for (let row = Math.max(0, Math.ceil(Math.min(y[a], y[b], y[c]))); row <= lastRow; row++)
        for (let column = firstColumn; column <= lastColumn; column++) {
          const second = ((column - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (row - y[a])) / twiceArea
          const third = ((x[b] - x[a]) * (row - y[a]) - (column - x[a]) * (y[b] - y[a])) / twiceArea
          if (!(second >= -1e-9 && third >= -1e-9 && second + third <= 1 + 1e-9)) continue
          const pixel = row * this.columns + column
          this.triangle[pixel] = t
          this.weights[2 * pixel] = second
          this.weights[2 * pixel + 1] = third
        }
    }
  }
}
