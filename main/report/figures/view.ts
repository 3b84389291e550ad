// A rectangle of the map on the page, and the triangle under each of its pixels.
import type { Extent } from '../../../preload/previews.ts'
import { boxOf, pointOf, type Point, type TriangleMesh } from '../../../solver/index.ts'
import { TEXT_WIDTH } from '../document.ts'
import type { Box } from './svg.ts'

export const PIXELS_PER_POINT = 2.5

/** Room for the coordinates on the left. */
const LEFT = 14
const LEAST_HEIGHT = 56
const MARGIN = 14
const WIDTH = TEXT_WIDTH - LEFT - 2

/** Two maps of this height fit on a page under their headings. */
export const USUAL_HEIGHT = 238

/** North stays up unless turning the map makes it this much larger. */
const WORTH_TURNING = 1.4

export const nodePoints = (mesh: TriangleMesh, include: (node: number) => boolean = () => true): Point[] =>
  [...mesh.x.keys()].filter(include).map((node) => pointOf(mesh, node))

/** In axes that are turned anticlockwise by `turn` radians. */
export const turned = ([x, y]: Point, turn: number): Point => [
  x * Math.cos(turn) + y * Math.sin(turn),
  y * Math.cos(turn) - x * Math.sin(turn),
]

export const turnedExtent = (points: Point[], turn: number): Extent =>
  boxOf(points.map((point) => turned(point, turn)))

/** A part of the map: `extent` is in axes that are turned by `turn`. */
export interface Window {
  extent: Extent
  turn: number
  metresPerPoint: number
}

export const scaleToFit = ([left, bottom, right, top]: Extent, tallest: number): number =>
  Math.max((right - left) / (WIDTH - 2 * MARGIN), (top - bottom) / (tallest - 2 * MARGIN))

/** As large as the text's width and `tallest` allow. */
export const fitted = (extent: Extent, turn: number, tallest: number): Window => ({
  extent,
  turn,
  metresPerPoint: scaleToFit(extent, tallest),
})

export const frameHeight = ([, south, , north]: Extent, metresPerPoint: number): number =>
  2 * Math.ceil(Math.max(LEAST_HEIGHT, (north - south) / metresPerPoint + 2 * MARGIN) / 2)

/** The turn, up to a quarter either way, that lays a long river across the page. */
export function bestTurn(outline: Point[]): number {
  const fits = Array.from({ length: 36 }, (_, k) => {
    const turn = (Math.PI * (k - 17)) / 36
    const extent = turnedExtent(outline, turn)
    const scale = scaleToFit(extent, USUAL_HEIGHT)
    return { turn, scale, cost: scale * (extent[3] - extent[1]) }
  })
  const best = fits.reduce((a, b) => (b.cost < a.cost ? b : a))
  return WORTH_TURNING * best.scale < fits.find(({ turn }) => turn === 0)!.scale ? best.turn : 0
}

/** `part` with some room round it, or `whole` where that would be much the same. */
export function closeUp(whole: Extent, [left, bottom, right, top]: Extent): Extent {
  const size = Math.max(whole[2] - whole[0], whole[3] - whole[1])
  const part = Math.max(right - left, top - bottom)
  if (!(part >= 0 && part < 0.5 * size)) return whole
  const room = Math.max(0.15 * part, 0.01 * size)
  return [left - room, bottom - room, right + room, top + room]
}

export class MapView {
  readonly mesh: TriangleMesh
  readonly turn: number
  readonly frame: Box
  readonly columns: number
  readonly rows: number
  readonly metresPerPoint: number
  /** For each pixel: where its triangle starts in `mesh.triangles`, or −1, and the weights of its last two corners. */
  readonly triangle: Int32Array
  readonly weights: Float32Array
  private readonly corner: Point

  constructor(mesh: TriangleMesh, { extent, turn, metresPerPoint }: Window) {
    const [west, south, east, north] = extent
    const [width, height] = [WIDTH, frameHeight(extent, metresPerPoint)]
    this.mesh = mesh
    this.turn = turn
    this.metresPerPoint = metresPerPoint
    this.frame = { left: LEFT, top: 2, width, height }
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

  readonly toPage = (point: Point): Point => {
    const [x, y] = turned(point, this.turn)
    return [
      this.frame.left + (x - this.corner[0]) / this.metresPerPoint,
      this.frame.top + (this.corner[1] - y) / this.metresPerPoint,
    ]
  }

  toMap([x, y]: Point): Point {
    const along = this.corner[0] + (x - this.frame.left) * this.metresPerPoint
    return turned([along, this.corner[1] - (y - this.frame.top) * this.metresPerPoint], -this.turn)
  }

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
    const [x, y] = [this.mesh.x.slice(), this.mesh.y.slice()]
    for (let node = 0; node < x.length; node++) {
      const [across, down] = this.toPage([x[node], y[node]])
      x[node] = (across - this.frame.left) * PIXELS_PER_POINT - 0.5
      y[node] = (down - this.frame.top) * PIXELS_PER_POINT - 0.5
    }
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
