// A small picture of what a file holds.
import type { Extent, GridPreview, ImagePreview, Inspection } from '../../../preload/previews.ts'
import { boxOf, defaultScale, paletteBytes, rangeOf, type Point } from '../../../solver/index.ts'

type Located = Extract<Inspection, { extent: Extent }>
type Place = (point: Point) => Point

const MARGIN = 24
const MOST_TRIANGLES = 150_000

function placer([west, south, east, north]: Extent, { width, height }: HTMLCanvasElement): Place {
  const scale =
    1 / (Math.max((east - west) / (width - 2 * MARGIN), (north - south) / (height - 2 * MARGIN)) || 1)
  return ([x, y]) => [
    width / 2 + (x - (west + east) / 2) * scale,
    height / 2 - (y - (south + north) / 2) * scale,
  ]
}

function gridPixels({ columns, rows, values }: GridPreview): ImageData {
  const [min, max] = rangeOf(values.filter(Number.isFinite))
  const palette = paletteBytes(defaultScale('bed', { min, max }).palette)
  const image = new ImageData(columns, rows)
  values.forEach((value, i) => {
    const entry = 4 * Math.round(((value - min) / (max - min || 1)) * (palette.length / 4 - 1))
    if (Number.isFinite(value)) image.data.set(palette.subarray(entry, entry + 4), 4 * i)
  })
  return image
}

const imageSource = ({ data, width, height }: ImagePreview): ImageBitmapSource =>
  data.type === 'rgba'
    ? new ImageData(new Uint8ClampedArray(data.bytes), width, height)
    : new Blob([new Uint8Array(data.bytes)], { type: data.type })

async function drawPicture(
  pen: CanvasRenderingContext2D,
  source: ImageBitmapSource,
  [origin, right, down]: Point[],
): Promise<void> {
  const bitmap = await createImageBitmap(source)
  pen.setTransform(
    right[0] - origin[0],
    right[1] - origin[1],
    down[0] - origin[0],
    down[1] - origin[1],
    ...origin,
  )
  pen.drawImage(bitmap, 0, 0, 1, 1)
  pen.resetTransform()
  bitmap.close()
}

function trace(pen: CanvasRenderingContext2D, points: Point[], place: Place, closed: boolean): void {
  const drawn = closed ? [...points, points[0]] : points
  drawn.forEach((point, i) => (i === 0 ? pen.moveTo(...place(point)) : pen.lineTo(...place(point))))
}

export async function sketch(canvas: HTMLCanvasElement, found: Located, ink: string): Promise<void> {
  const pen = canvas.getContext('2d')!
  pen.reset()
  pen.strokeStyle = ink
  if (!found.preview) return
  if (found.kind === 'image') {
    const [a, b, c] = found.preview.corners
    const place = placer(boxOf([a, b, c, [b[0] + c[0] - a[0], b[1] + c[1] - a[1]]]), canvas)
    await drawPicture(pen, imageSource(found.preview), [a, b, c].map(place))
  } else if (found.kind === 'mesh') {
    const { x, y, triangles } = found.preview
    const [xs, ys] = [rangeOf(x), rangeOf(y)]
    const place = placer([xs[0], ys[0], xs[1], ys[1]], canvas)
    const stride = 3 * Math.ceil(triangles.length / 3 / MOST_TRIANGLES)
    pen.lineWidth = 0.7
    for (let t = 0; t < triangles.length; t += stride) {
      pen.beginPath()
      trace(
        pen,
        Array.from(triangles.subarray(t, t + 3), (node) => [x[node], y[node]]),
        place,
        true,
      )
      pen.stroke()
    }
  } else if (found.kind === 'outline') {
    const { polygons, lines } = found.preview
    const place = placer(boxOf([...polygons.flat(2), ...lines.flat()]), canvas)
    for (const ring of polygons.flat()) trace(pen, ring, place, true)
    pen.fillStyle = `${ink}33`
    pen.fill('evenodd')
    for (const line of lines) trace(pen, line, place, false)
    pen.lineWidth = 2.5
    pen.stroke()
  } else {
    const [west, south, east, north] = found.preview.extent
    const corners: Point[] = [
      [west, north],
      [east, north],
      [west, south],
    ]
    const place = placer(found.preview.extent, canvas)
    await drawPicture(pen, gridPixels(found.preview), corners.map(place))
    pen.fillStyle = ink
    pen.strokeStyle = '#fff'
    for (const point of (found.kind === 'points' && found.preview.places) || []) {
      pen.beginPath()
      pen.arc(...place(point), 5, 0, 2 * Math.PI)
      pen.fill()
      pen.stroke()
    }
  }
}
