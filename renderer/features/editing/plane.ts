// Measuring and rounding what is drawn on the map.
import { between, distance, ringArea, type Point } from '../../../solver/index.ts'

export { distance }

export const midpoint = (a: Point, b: Point): Point => between(a, b, 0.5)

export const areaOf = (ring: Point[]): number => Math.abs(ringArea(ring))

export const lineLength = (line: Point[]): number =>
  line.reduce((sum, point, i) => (i === 0 ? 0 : sum + distance(line[i - 1], point)), 0)

/** To the power of ten below `resolution`, so that a click gives no more digits than it can mean. */
export function roundPoint([x, y]: Point, resolution: number): Point {
  const decimals = Math.min(12, Math.max(0, Math.ceil(-Math.log10(resolution))))
  return [Number(x.toFixed(decimals)), Number(y.toFixed(decimals))]
}
