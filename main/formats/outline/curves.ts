// The curves of a drawing, as runs of points.
import type { Point } from '../../../solver/index.ts'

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
export function splinePoints<Place extends number[]>(
  degree: number,
  knots: number[],
  controls: Place[],
  weights: number[],
): Place[] | undefined {
  const isSound = Number.isInteger(degree) && degree >= 1 && degree <= 11 && controls.length > degree
  if (!isSound || knots.length !== controls.length + degree + 1) return undefined
  const weighted = controls.map((control, i) => [...control, 1].map((term) => term * (weights[i] ?? 1)))
  const pointAt = (span: number, t: number): Place => {
    const d = weighted.slice(span - degree, span + 1)
    for (let r = 1; r <= degree; r++)
      for (let j = degree; j >= r; j--) {
        const low = knots[j + span - degree]
        const share = (t - low) / (knots[j + 1 + span - r] - low)
        d[j] = d[j].map((term, k) => (1 - share) * d[j - 1][k] + share * term)
      }
    return d[degree].slice(0, -1).map((term) => term / d[degree].at(-1)!) as Place
  }
  const points: Place[] = []
  for (let span = degree; span < controls.length; span++)
    for (let i = Number(points.length > 0); i <= POINTS_PER_SPAN && knots[span + 1] > knots[span]; i++)
      points.push(pointAt(span, knots[span] + ((knots[span + 1] - knots[span]) * i) / POINTS_PER_SPAN))
  return points
}

/** The slopes of a cubic spline at its knots, by the Thomas algorithm. An end with no slope given does not bend. */
function knotSlopes(steps: number[], values: number[], first?: number, last?: number): number[] {
  const rises = steps.map((step, i) => (values[i + 1] - values[i]) / step)
  const rows = values.map((_, i) => {
    const given = i === 0 ? first : i === steps.length ? last : undefined
    if (given !== undefined) return { below: 0, middle: 1, above: 0, sum: given }
    const [below, above] = [steps[i - 1], steps[i]].map((step) => 1 / (step ?? Infinity))
    const sum = 3 * (below * (rises[i - 1] ?? 0) + above * (rises[i] ?? 0))
    return { below, middle: 2 * (below + above), above, sum }
  })
  for (let i = 1; i < rows.length; i++) {
    const share = rows[i].below / rows[i - 1].middle
    rows[i].middle -= share * rows[i - 1].above
    rows[i].sum -= share * rows[i - 1].sum
  }
  const slopes = Array<number>(rows.length)
  for (let i = rows.length - 1; i >= 0; i--)
    slopes[i] = (rows[i].sum - rows[i].above * (slopes[i + 1] ?? 0)) / rows[i].middle
  return slopes
}

/** A closed curve is drawn on past its ends by this many points, after which the ends no longer show. */
const OVERLAP = 12

/** The cubic through some points, with chords as its parameter. `tangents` are unit vectors at its two ends. */
export function fittedPoints<Place extends number[]>(
  given: Place[],
  isClosed: boolean,
  tangents: (Place | undefined)[],
): Place[] {
  const chord = (a: Place, b: Place): number => Math.hypot(...a.map((term, k) => term - b[k]))
  const distinct = given.filter((point, i) => i === 0 || chord(point, given[i - 1]) > 0)
  if (isClosed && distinct.length > 1 && chord(distinct[0], distinct.at(-1)!) === 0) distinct.pop()
  if (distinct.length < 2) return distinct
  const spare = isClosed ? OVERLAP : 0
  const knots = Array.from({ length: distinct.length + Number(isClosed) + 2 * spare }, (_, i) =>
    distinct.at((i - spare) % distinct.length)!,
  )
  const steps = knots.slice(1).map((knot, i) => chord(knot, knots[i]))
  const slopes = knots[0].map((_, k) =>
    knotSlopes(
      steps,
      knots.map((knot) => knot[k]),
      tangents[0]?.[k],
      tangents[1]?.[k],
    ),
  )
  const points: Place[] = []
  for (let i = spare; i < steps.length - spare; i++)
    for (let j = 0; j < POINTS_PER_SPAN; j++) {
      const t = j / POINTS_PER_SPAN
      const hermite = (from: number, k: number): number =>
        from +
        t * t * (3 - 2 * t) * (knots[i + 1][k] - from) +
        steps[i] * t * (1 - t) * ((1 - t) * slopes[k][i] - t * slopes[k][i + 1])
      points.push(knots[i].map(hermite) as Place)
    }
  return [...points, knots[steps.length - spare]]
}
