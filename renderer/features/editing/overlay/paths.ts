import type { Point } from '../../../../solver/index.ts'

/** SVG path data. Points within a pixel of the one before are left out, since a surveyed outline can have many. */
export function pathData(points: Point[], toScreen: (point: Point) => Point, closed = false): string {
  let data = ''
  let [lastX, lastY] = [Infinity, Infinity]
  points.forEach((point, i) => {
    const [x, y] = toScreen(point)
    if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1 && i < points.length - 1) return
    data += `${data ? 'L' : 'M'}${x.toFixed(1)} ${y.toFixed(1)}`
    ;[lastX, lastY] = [x, y]
  })
  return closed && data ? `${data}Z` : data
}

export const translate = ([x, y]: Point): string => `translate(${x.toFixed(1)} ${y.toFixed(1)})`
