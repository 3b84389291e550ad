// The curves of a drawing, as runs of points.
import type { Point } from '../../../solver/errors.ts'

/** A chord of 5° strays from its arc by a thousandth of the radius. */
const STEP = Math.PI / 36
const POINTS_PER_SPAN = 8

/** From one angle through `sweep`, in radians. `major` and `minor` are the two half-axes, as vectors. */
export function ellipseArc([x, y]: Point, major: Point, minor: Point, from: number, sweep: number): Point[] {
  const steps = Math.min(72, Math.max(2, Math.ceil(Math.abs(sweep) / STEP - 1e-9))) || 2
  return Array.from({ length: steps + 1 }, (_, i) => {
    const angle = from + (sweep * i) / steps
    return [
      x + major[0] * Math.cos(angle) + minor[0] * Math.sin(angle),
      y + major[1] * Math.cos(angle) + minor[1] * Math.sin(angle),
    ]
  })
}

/** Anticlockwise from one angle to the other. Equal angles make a whole turn. */
export function sweepBetween(from: number, to: number): number {
  const sweep = (((to - from) % (2 * Math.PI)) + 2 * Math.PI) % (2 * Math.PI)
  return sweep < 1e-9 ? 2 * Math.PI : sweep
}

/** The points strictly between two corners. A bulge is the tangent of a quarter of the arc's angle. */
export function bulgePoints(a: Point, b: Point, bulge: number): Point[] {
  if (Math.abs(bulge) < 1e-6) return []
  const aside = (1 / bulge - bulge) / 4
  const centre: Point = [(a[0] + b[0]) / 2 - aside * (b[1] - a[1]), (a[1] + b[1]) / 2 + aside * (b[0] - a[0])]
  const [dx, dy] = [a[0] - centre[0], a[1] - centre[1]]
  return ellipseArc(centre, [dx, dy], [-dy, dx], 0, 4 * Math.atan(bulge)).slice(1, -1)
}

/** A rational B-spline, by de Boor's algorithm (1972). Undefined where the knots do not fit the control points. */
export function splinePoints(
  degree: number,
  knots: number[],
  controls: Point[],
  weights: number[],
): Point[] | undefined {
  const isSound = Number.isInteger(degree) && degree >= 1 && degree <= 11 && controls.length > degree
  if (!isSound || knots.length !== controls.length + degree + 1) return undefined
  const weighted = controls.map(([x, y], i) => [x, y, 1].map((term) => term * (weights[i] ?? 1)))
  const pointAt = (span: number, t: number): Point => {
    const d = weighted.slice(span - degree, span + 1)
    for (let r = 1; r <= degree; r++)
      for (let j = degree; j >= r; j--) {
        const low = knots[j + span - degree]
        const share = (t - low) / (knots[j + 1 + span - r] - low)
        d[j] = d[j].map((term, k) => (1 - share) * d[j - 1][k] + share * term)
      }
    return [d[degree][0] / d[degree][2], d[degree][1] / d[degree][2]]
  }
  const points: Point[] = []
  for (let span = degree; span < controls.length; span++)
    for (let i = Number(points.length > 0); i <= POINTS_PER_SPAN && knots[span + 1] > knots[span]; i++)
      points.push(pointAt(span, knots[span] + ((knots[span + 1] - knots[span]) * i) / POINTS_PER_SPAN))
  return points
}
