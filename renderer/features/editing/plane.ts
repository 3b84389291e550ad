// Measuring and rounding what is drawn on the map.
import { between, boxOf, crossing, distance, ringArea, type Point } from '../../../solver/index.ts'

export { distance }

export const midpoint = (a: Point, b: Point): Point => between(a, b, 0.5)

export const areaOf = (ring: Point[]): number => Math.abs(ringArea(ring))

/** The loops of a ring that crosses itself cancel, so its box is a better guide to what was meant. */
export function likelyArea(ring: Point[]): number {
  const side = (k: number): [Point, Point] => [ring[k], ring[(k + 1) % ring.length]]
  const crosses = ring.some((_, i) =>
    ring.some((__, j) => j > i + 1 && (i > 0 || j < ring.length - 1) && crossing(...side(i), ...side(j))),
  )
  if (!crosses && areaOf(ring) > 0) return areaOf(ring)
  const [west, south, east, north] = boxOf(ring)
  return ((east - west) * (north - south) || (east - west + north - south) ** 2) / 2
}

export const lineLength = (line: Point[]): number =>
  line.reduce((sum, point, i) => (i === 0 ? 0 : sum + distance(line[i - 1], point)), 0)

/** To the power of ten below `resolution`, so that a click gives no more digits than it can mean. */
export function roundPoint([x, y]: Point, resolution: number): Point {
  const decimals = Math.min(12, Math.max(0, Math.ceil(-Math.log10(resolution))))
  return [Number(x.toFixed(decimals)), Number(y.toFixed(decimals))]
}
