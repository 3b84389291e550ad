// A little plane geometry, for drawing.
import type { Extent } from '../../preload/previews.ts'
import type { Point } from '../../solver/errors.ts'

export const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1])
export const midpoint = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]

export function extentOf(points: Point[]): Extent {
  const extent: Extent = [Infinity, Infinity, -Infinity, -Infinity]
  for (const point of points)
    for (const axis of [0, 1]) {
      extent[axis] = Math.min(extent[axis], point[axis])
      extent[axis + 2] = Math.max(extent[axis + 2], point[axis])
    }
  return extent
}

export function ringArea(ring: Point[]): number {
  const [x0, y0] = ring[0]
  let twice = 0
  for (let i = 2; i < ring.length; i++)
    twice += (ring[i - 1][0] - x0) * (ring[i][1] - y0) - (ring[i][0] - x0) * (ring[i - 1][1] - y0)
  return Math.abs(twice) / 2
}

export const lineLength = (line: Point[]): number =>
  line.reduce((sum, point, i) => sum + (i > 0 ? distance(line[i - 1], point) : 0), 0)

/** Without the digits that a click at this scale cannot mean. */
export function roundPoint([x, y]: Point, metresPerPixel: number): Point {
  const decimals = Math.min(12, Math.max(0, Math.ceil(-Math.log10(metresPerPixel))))
  return [Number(x.toFixed(decimals)), Number(y.toFixed(decimals))]
}
