// The pixels of a map: RGB bytes, row by row from the top.
import type { ImagePreview } from '../../../preload/previews.ts'
import { paletteBytes, type ColourScale, type Rgb, type TriangleMesh } from '../../../solver/index.ts'
import type { Typeface } from '../typeface.ts'
import { renderSvg } from './render.ts'
import { element, image, picture, pngOf } from './svg.ts'
import { type MapView, PIXELS_PER_POINT, turned } from './view.ts'

const LAND: Rgb = [226, 223, 214]
export const WATER: Rgb = [196, 222, 240]

/** Brightness at each node, round 1, under a light from the page's upper left. Slopes are scaled so that any relief shows. */
export function hillshade(
  { x, y, area, triangles }: TriangleMesh,
  bed: Float64Array,
  turn: number,
): Float64Array {
  const facing = new Float64Array(x.length)
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [triangles[t], triangles[t + 1], triangles[t + 2]]
    const [riseB, riseC] = [bed[b] - bed[a], bed[c] - bed[a]]
    const east = riseB * (y[c] - y[a]) - riseC * (y[b] - y[a])
    const north = riseC * (x[b] - x[a]) - riseB * (x[c] - x[a])
    const [right, up] = turned([east, north], turn)
    for (const node of [a, b, c]) facing[node] += (right - up) / (6 * area[node])
  }
  const steep = Math.max(0.01, facing.map(Math.abs).sort()[Math.floor(0.9 * facing.length)])
  return facing.map((slope) => 1 + Math.tanh((0.8 * slope) / steep) * (slope > 0 ? 0.11 : 0.26))
}

/** The shaded bed, on white. */
export function shadedGround(view: MapView, shade: Float64Array): Uint8ClampedArray {
  const pixels = new Uint8ClampedArray(3 * view.triangle.length).fill(255)
  for (let pixel = 0; pixel < view.triangle.length; pixel++) {
    const light = view.valueAt(pixel, shade)
    if (light > 0) for (let k = 0; k < 3; k++) pixels[3 * pixel + k] = LAND[k] * light
  }
  return pixels
}

/** Lays the user's image over `pixels`, a little paler so that results and labels stand out. */
export async function addImage(
  view: MapView,
  pixels: Uint8ClampedArray,
  { corners, width, height, data }: ImagePreview,
  typeface: Typeface,
): Promise<void> {
  const [origin, right, down] = corners
    .map(view.toPage)
    .map(([x, y]) => [(x - view.frame.left) * PIXELS_PER_POINT, (y - view.frame.top) * PIXELS_PER_POINT])
  const matrix = [
    ...right.map((to, k) => (to - origin[k]) / width),
    ...down.map((to, k) => (to - origin[k]) / height),
    ...origin,
  ]
  const [bytes, type] =
    data.type === 'rgba' ? [pngOf(data.bytes, width, height, 4), 'image/png'] : [data.bytes, data.type]
  const placed = element(
    'g',
    { transform: `matrix(${matrix.join(' ')})` },
    image(bytes, type, { left: 0, top: 0, width, height }),
  )
  const over = await renderSvg(picture(placed, view.rows, view.columns).svg, view.columns, typeface, 'pixels')
  for (let pixel = 0; pixel < view.triangle.length; pixel++) {
    const alpha = over[4 * pixel + 3] / 255
    for (let k = 0; k < 3; k++)
      pixels[3 * pixel + k] =
        (1 - alpha) * pixels[3 * pixel + k] + 0.8 * over[4 * pixel + k] + 0.2 * 255 * alpha
  }
}

export interface Layer {
  /** NaN has no colour. */
  values: ArrayLike<number>
  scale: ColourScale
  /** Values at or under this have no colour either. */
  floor?: number
  /** What `floor` applies to, if not to `values`. */
  floorOf?: ArrayLike<number>
  /** Multiplies the colours by the hillshade. */
  shaded?: boolean
}

/** Colours the water, where `depth` is positive, with the layer or else plain blue. With no depth the layer covers the mesh. */
export function paint(
  view: MapView,
  pixels: Uint8ClampedArray,
  shade: Float64Array,
  layer?: Layer,
  depth?: Float64Array,
): void {
  const colours = layer && paletteBytes(layer.scale.palette)
  const { min = 0, max = 0, log = false } = layer?.scale ?? {}
  // This is `scalePosition`, with all that it need not do for each pixel done once.
  const [foot, span] = log ? [Math.log(min), Math.log(max / min)] : [min, max - min]
  const entryOf = (value: number): number => {
    const position = span > 0 ? ((log ? Math.log(value) : value) - foot) / span : 0.5
    return position > 0 ? 4 * (position < 1 ? (255 * position + 0.5) | 0 : 255) : 0
  }
  for (let pixel = 0; pixel < view.triangle.length; pixel++) {
    if (view.triangle[pixel] < 0 || (depth && !(view.valueAt(pixel, depth) > 0))) continue
    const value = layer ? view.valueAt(pixel, layer.values) : NaN
    const tested = layer?.floorOf && !Number.isNaN(value) ? view.valueAt(pixel, layer.floorOf) : value
    if (layer && colours && tested > (layer.floor ?? -Infinity)) {
      const entry = entryOf(value)
      const light = layer.shaded ? view.valueAt(pixel, shade) : 1
      for (let k = 0; k < 3; k++) pixels[3 * pixel + k] = colours[entry + k] * light
    } else if (depth) {
      const light = (2 + view.valueAt(pixel, shade)) / 3
      for (let k = 0; k < 3; k++) pixels[3 * pixel + k] = WATER[k] * light
    }
  }
}

/** Darkens the triangles' edges. They fade where triangles are too small to tell apart. */
export function addEdges(view: MapView, pixels: Uint8ClampedArray): void {
  const { x, y, triangles } = view.mesh
  const scale = PIXELS_PER_POINT / view.metresPerPoint
  const side = (from: number, to: number): number =>
    Math.sqrt((x[to] - x[from]) ** 2 + (y[to] - y[from]) ** 2)
  for (let pixel = 0; pixel < view.triangle.length; pixel++) {
    const t = view.triangle[pixel]
    if (t < 0) continue
    const [a, b, c] = [triangles[t], triangles[t + 1], triangles[t + 2]]
    const twiceArea = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])
    const [second, third] = [view.weights[2 * pixel], view.weights[2 * pixel + 1]]
    const toEdge =
      scale * twiceArea * Math.min((1 - second - third) / side(b, c), second / side(a, c), third / side(a, b))
    const strength = Math.min(0.6, Math.max(0, (scale * Math.sqrt(twiceArea) - 2.5) / 8))
    const kept = 1 - strength * Math.max(0, 1 - toEdge)
    for (let k = 0; k < 3; k++) pixels[3 * pixel + k] *= kept
  }
}
