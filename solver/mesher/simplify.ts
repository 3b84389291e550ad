// Straightens densely digitised lines (Douglas and Peucker, 1973), whose short sides would force small cells.
import type { Point } from '../base/errors.ts'
import { distance, ringArea, segmentDistance } from '../mesh/plane.ts'
import { selfCrossing } from './polygons.ts'

/** A ring keeps at least this share of its area, so that a pier or a thin wall survives. */
const KEPT_AREA = 0.75
const ATTEMPTS = 8

/** Keeps the ends, and as few other points as leave the whole line within `tolerance`. */
export function simplifyLine(line: Point[], tolerance: number): Point[] {
  if (tolerance === 0) return line
  const kept = new Set([0, line.length - 1])
  const spans = [[0, line.length - 1]]
  for (const [from, to] of spans) {
    let [farthest, most] = [-1, tolerance]
    for (let k = from + 1; k < to; k++) {
      const gap = segmentDistance(line[k], line[from], line[to])
      if (gap > most) [farthest, most] = [k, gap]
    }
    if (farthest < 0) continue
    kept.add(farthest)
    spans.push([from, farthest], [farthest, to])
  }
  return line.filter((_, k) => kept.has(k))
}

/** Halves the tolerance while the ring would collapse or cross itself. */
export function simplifyRing(ring: Point[], tolerance: number): Point[] {
  // The point farthest from any other is a corner, and so a good one to keep.
  const corner = ring.reduce(
    (best, point, k) => (distance(point, ring[0]) > distance(ring[best], ring[0]) ? k : best),
    0,
  )
  const line = [...ring.slice(corner), ...ring.slice(0, corner + 1)]
  for (let attempt = 0; tolerance > 0 && attempt < ATTEMPTS; attempt++) {
    const simple = simplifyLine(line, tolerance / 2 ** attempt).slice(0, -1)
    if (ringArea(simple) / ringArea(ring) > KEPT_AREA && !selfCrossing(simple, 0)) return simple
  }
  return ring
}
