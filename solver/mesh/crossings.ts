import type { Point } from '../base/errors.ts'
import type { Cells } from './cells.ts'

/** The faces that make up a section. A face's flux times its sign goes from the line's left to its right. */
export interface Crossings {
  faces: number[]
  signs: number[]
}

/**
 * The faces whose two cells lie on either side of the line. A cell on the line is half on each side, so its faces
 * count by half. A line along the outline has faces on one side only, and those count in full.
 */
export function crossings(cells: Cells, line: Point[]): Crossings {
  const { origin, x, y } = cells
  const [first, last] = [x[0], x[x.length - 1]]
  // In a channel, a line beyond the first or last cell's centre takes that cell's inner face.
  const isChannel = y.every((value) => value === 0)
  const points = line.map(([px, py]) => [px - origin[0], py - origin[1]])
  const cutsOf = (path: number[][]): Map<number, number>[] =>
    [1, -1].map((side) => cutBy(cells, nudged(path, side))).filter(({ size }) => size > 0)
  let cuts = cutsOf(points)
  if (isChannel && cuts.length === 0)
    cuts = cutsOf(points.map(([px, py]) => [Math.min(Math.max(px, first), last), py]))
  const signs = new Map<number, number>()
  for (const cut of cuts)
    for (const [face, sign] of cut) signs.set(face, (signs.get(face) ?? 0) + sign / cuts.length)
  return { faces: [...signs.keys()], signs: [...signs.values()] }
}

function cutBy({ x, y, faces }: Cells, path: number[][]): Map<number, number> {
  const signs = new Map<number, number>()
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
  return signs
}

const SHIFT = 1e-7
const GROWTH = 1e-4

/** Moves a line a hair to its left (1) or right (−1), and grows it a hair at both ends, so that it meets no node. */
function nudged(points: number[][], side: number): number[][] {
  const shift = side * SHIFT
  const last = points.length - 1
  return points.map(([px, py], k) => {
    const [ax, ay] = points[Math.max(k - 1, 0)]
    const [bx, by] = points[Math.min(k + 1, last)]
    const along = k === 0 ? -GROWTH : k === last ? GROWTH : 0
    return [px + along * (bx - ax) - shift * (by - ay), py + along * (by - ay) + shift * (bx - ax)]
  })
}

/** The signed sum of a quantity on faces, such as a window's volumes. */
export function across({ faces, signs }: Crossings, values: Float64Array): number {
  return faces.reduce((sum, face, k) => sum + signs[k] * values[face], 0)
}
