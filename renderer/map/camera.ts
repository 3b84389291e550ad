// North is up. Screen positions are CSS pixels from the map's top left corner.
import type { Extent } from '../../preload/previews.ts'
import type { Point } from '../../solver/index.ts'

export interface Camera {
  centre: Point
  metresPerPixel: number
}

export interface Viewport extends Camera {
  width: number
  height: number
}

const FINEST = 1e-5
const COARSEST = 1e5
const clampScale = (metresPerPixel: number): number => Math.min(COARSEST, Math.max(FINEST, metresPerPixel))

export function toScreen({ centre, metresPerPixel, width, height }: Viewport, [x, y]: Point): Point {
  return [width / 2 + (x - centre[0]) / metresPerPixel, height / 2 - (y - centre[1]) / metresPerPixel]
}

export function toMap({ centre, metresPerPixel, width, height }: Viewport, [left, top]: Point): Point {
  return [centre[0] + (left - width / 2) * metresPerPixel, centre[1] - (top - height / 2) * metresPerPixel]
}

/** The map moves with the pointer by this many pixels. */
export function panned({ centre, metresPerPixel }: Camera, [right, down]: Point): Camera {
  return { centre: [centre[0] - right * metresPerPixel, centre[1] + down * metresPerPixel], metresPerPixel }
}

/** Magnifies by `factor`, keeping `fixed` where it is on the screen. */
export function zoomed(camera: Camera, factor: number, fixed: Point = camera.centre): Camera {
  const metresPerPixel = clampScale(camera.metresPerPixel / factor)
  const ratio = metresPerPixel / camera.metresPerPixel
  const [x, y] = camera.centre
  return { centre: [fixed[0] + (x - fixed[0]) * ratio, fixed[1] + (y - fixed[1]) * ratio], metresPerPixel }
}

/** Leaves room for the title above, the legend below and labels at the sides. */
export function fitted([minX, minY, maxX, maxY]: Extent, width: number, height: number): Camera {
  const room = (pixels: number, margin: number): number => Math.max(pixels - margin, pixels * 0.6, 1)
  const sides = Math.min(220, Math.max(120, 0.18 * width))
  const needed = Math.max((maxX - minX) / room(width, sides), (maxY - minY) / room(height, 110))
  const metresPerPixel = clampScale(needed || 1)
  return { centre: [(minX + maxX) / 2, (minY + maxY) / 2 - 16 * metresPerPixel], metresPerPixel }
}

export function extentOf(x: ArrayLike<number>, y: ArrayLike<number>): Extent {
  const extent: Extent = [Infinity, Infinity, -Infinity, -Infinity]
  for (let i = 0; i < x.length; i++) {
    extent[0] = Math.min(extent[0], x[i])
    extent[1] = Math.min(extent[1], y[i])
    extent[2] = Math.max(extent[2], x[i])
    extent[3] = Math.max(extent[3], y[i])
  }
  return extent
}

export const extentOfPoints = (points: Point[]): Extent =>
  extentOf(
    points.map((point) => point[0]),
    points.map((point) => point[1]),
  )

/** Whether any of the extent can be seen, at a size that can be made out. */
export function shows(view: Viewport, [minX, minY, maxX, maxY]: Extent): boolean {
  const [left, top] = toScreen(view, [minX, maxY])
  const [right, bottom] = toScreen(view, [maxX, minY])
  const overlaps = right > 0 && left < view.width && bottom > 0 && top < view.height
  return overlaps && Math.max(right - left, bottom - top) > 40
}
