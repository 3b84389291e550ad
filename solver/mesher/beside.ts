// A breakline that was traced along a bank weaves about it, and would leave slivers between the two.
import type { Point } from '../base/errors.ts'
import { between, distance } from '../mesh/plane.ts'
import { leastCone, segmentTree } from './segment-tree.ts'

/** The parts of the lines that are left without those sides which stay within `reach` of a ring all the way. */
export function apartFromRings(lines: Point[][], rings: Point[][], reach: (at: Point) => number): Point[][] {
  if (lines.length === 0) return lines
  const tree = segmentTree(
    rings.flatMap((ring) => ring.slice(1).map((to, k) => ({ from: ring[k], to, weight: 0 }))),
  )
  const isBeside = (from: Point, to: Point): boolean => {
    const length = distance(from, to)
    for (let gone = 0; ;) {
      const at = between(from, to, Math.min(1, gone / length))
      const near = reach(at)
      if (leastCone(tree, at, 1, 0, near) >= near) return false
      if (gone >= length) return true
      gone += near
    }
  }
  return lines.flatMap((line) => {
    const parts = [[line[0]]]
    for (let k = 1; k < line.length; k++)
      if (isBeside(line[k - 1], line[k])) parts.push([line[k]])
      else parts.at(-1)!.push(line[k])
    return parts.filter((part) => part.length > 1)
  })
}
