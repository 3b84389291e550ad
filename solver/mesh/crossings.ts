import type { Point } from '../errors.ts'
import type { Cells } from './cells.ts'

/** The faces that make up a section. A face's flux times its sign goes from the line's left to its right. */
export interface Crossings {
  faces: number[]
  signs: number[]
}

/** The faces whose two cells lie on either side of the line. A cell on the line counts as being on its right. */
export function crossings({ origin, x, y, faces }: Cells, line: Point[]): Crossings {
  const points = line.map(([px, py]) => [px - origin[0], py - origin[1]])
  // The line moves a hair to the left and grows a hair at both ends, so that it meets no node.
  const signs = new Map<number, number>()
  const path = nudged(points)
  for (let k = 1; k < path.length; k++) {
    const [ax, ay] = path[k - 1]
    const [bx, by] = path[k]
    for (let f = 0; f < faces.count; f++) {
      const i = faces.left[f]
      const j = faces.right[f]
      const startsLeft = (bx - ax) * (y[i] - ay) > (by - ay) * (x[i] - ax)
      if (startsLeft === (bx - ax) * (y[j] - ay) > (by - ay) * (x[j] - ax)) continue
      const [dx, dy] = [x[j] - x[i], y[j] - y[i]]
      if (dx * (ay - y[i]) > dy * (ax - x[i]) === dx * (by - y[i]) > dy * (bx - x[i])) continue
      signs.set(f, (signs.get(f) ?? 0) + (startsLeft ? 1 : -1))
    }
  }
  return { faces: [...signs.keys()], signs: [...signs.values()] }
}

const SHIFT = 1e-7
const GROWTH = 1e-4

function nudged(points: number[][]): number[][] {
  const last = points.length - 1
  return points.map(([px, py], k) => {
    const [ax, ay] = points[Math.max(k - 1, 0)]
    const [bx, by] = points[Math.min(k + 1, last)]
    const along = k === 0 ? -GROWTH : k === last ? GROWTH : 0
    return [px + along * (bx - ax) - SHIFT * (by - ay), py + along * (by - ay) + SHIFT * (bx - ax)]
  })
}

/** The signed sum of a quantity on faces, such as a window's volumes. */
export function across({ faces, signs }: Crossings, values: Float64Array): number {
  return faces.reduce((sum, face, k) => sum + signs[k] * values[face], 0)
}
