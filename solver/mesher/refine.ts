// Delaunay refinement (Ruppert, J. Algorithms 18, 1995): a thin triangle gets a node at its circumcentre, unless
// that would crowd a fixed edge, which is then cut instead.
import type { Point } from '../base/errors.ts'
import { nextEdge, previousEdge } from '../mesh/half-edges.ts'
import { between, distance, nodeDistance, segmentDistance } from '../mesh/plane.ts'
import type { Graph } from './arrangement.ts'
import { sineSquared } from './smooth.ts'
import { FREE, type Triangulation } from './triangulation.ts'

/** The mesher promises 25°, and aims a little higher. */
const THIN = Math.sin((27 * Math.PI) / 180) ** 2
const SHARP = Math.cos((25.5 * Math.PI) / 180)

/** A circumcentre may see a fixed edge under 120° at most. */
const CROWDED = -0.5

/** `lines` is the input, which the mesh's fixed edges refer to. Nothing shorter than `shortest` is cut. */
export function refineThin(mesh: Triangulation, lines: Graph, shortest: number): void {
  const wedges = sharpWedges(lines)
  const queue = Array.from({ length: mesh.count }, (_, triangle) => triangle)
  mesh.changed.length = 0
  for (const triangle of queue) {
    const base = thinBase(mesh, triangle, wedges)
    if (base < 0 || distance(mesh.start(base), mesh.end(base)) < shortest) continue
    const centre = offCentre(mesh, base)
    const landing = mesh.landing(triangle, centre, CROWDED)
    if (!landing) continue
    if ('triangle' in landing) mesh.insert(landing.triangle, centre)
    else {
      const edge = landing.blockedBy
      if (distance(mesh.start(edge), mesh.end(edge)) < 2 * shortest) continue
      mesh.split(edge, cutPoint(mesh, edge, wedges))
      queue.push(triangle)
    }
    for (const changed of mesh.changed.splice(0)) queue.push(changed)
  }
}

/** Two segments of the input that meet at under 60°. */
interface Wedge {
  tip: Point
  ends: Point[]
  cosine: number
}

/** For each segment of the input, the wedges that it is a side of. */
function sharpWedges({ points, segments }: Graph): Wedge[][] {
  const meeting = points.map((): number[] => [])
  segments.forEach((ends, k) => ends.forEach((node) => meeting[node].push(k)))
  const wedges = segments.map((): Wedge[] => [])
  meeting.forEach((sides, node) => {
    for (const first of sides)
      for (const second of sides.filter((side) => side > first)) {
        const ends = [first, second].map((k) => points[segments[k][0] + segments[k][1] - node])
        const wedge = { tip: points[node], ends, cosine: cosineAt(points[node], ends[0], ends[1]) }
        if (wedge.cosine > 0.5) [first, second].forEach((side) => wedges[side].push(wedge))
      }
  })
  return wedges
}

const cosineAt = (tip: Point, a: Point, b: Point): number =>
  ((a[0] - tip[0]) * (b[0] - tip[0]) + (a[1] - tip[1]) * (b[1] - tip[1])) /
  (distance(tip, a) * distance(tip, b))

/** The shortest edge of a triangle that is too thin and can be bettered, or -1. */
function thinBase(mesh: Triangulation, triangle: number, wedges: Wedge[][]): number {
  const { triangles, line, twins } = mesh
  const first = 3 * triangle
  if (sineSquared(mesh, triangles[first], triangles[first + 1], triangles[first + 2]) >= THIN) return -1
  const length = (edge: number): number => nodeDistance(mesh, triangles[edge], triangles[nextEdge(edge)])
  const base = [first, first + 1, first + 2].reduce((a, b) => (length(b) < length(a) ? b : a))
  const [rising, falling] = [nextEdge(base), previousEdge(base)]
  // The input's own corner cannot be widened.
  if (line[rising] !== FREE && line[falling] !== FREE)
    return Math.abs(length(rising) - length(falling)) < 0.7 * length(base) ? -1 : base

  // Between two lines that have water outside them too, cutting would never end (Shewchuk, Comput. Geom. 22, 2002).
  const [a, b] = [mesh.start(base), mesh.end(base)]
  const spans = ({ tip, ends, cosine }: Wedge): boolean => {
    const on = (point: Point, end: Point): boolean => segmentDistance(point, tip, end) < 1e-6 * length(base)
    const across = (on(a, ends[0]) && on(b, ends[1])) || (on(a, ends[1]) && on(b, ends[0]))
    return across && cosine > SHARP && cosineAt(tip, a, b) > SHARP
  }
  const inner = [rising, falling].filter((edge) => line[edge] !== FREE)
  const seditious = inner.some((edge) => wedges[line[edge]].some(spans))
  return seditious && (inner.some((edge) => twins[edge] >= 0) || besideWater(mesh, base)) ? -1 : base
}

/** Whether the triangle beyond an edge has a fixed edge with water on both sides. */
function besideWater({ twins, line }: Triangulation, edge: number): boolean {
  const twin = twins[edge]
  return (
    twin >= 0 && [nextEdge(twin), previousEdge(twin)].some((side) => line[side] !== FREE && twins[side] >= 0)
  )
}

/** The circumcentre, or the nearer point from which the base is seen under 32° (Üngör, 2004). */
function offCentre(mesh: Triangulation, base: number): Point {
  const [a, b] = [mesh.start(base), mesh.end(base)]
  const [middle, centre] = [between(a, b, 0.5), mesh.circumcentre(Math.floor(base / 3))]
  return between(middle, centre, Math.min(1, (1.74 * distance(a, b)) / distance(middle, centre)))
}

/** The middle; or next to a sharp corner a power of two from it, so that both its sides are cut alike. */
function cutPoint(mesh: Triangulation, edge: number, wedges: Wedge[][]): Point {
  const ends = [mesh.start(edge), mesh.end(edge)]
  const atTip = ends.findIndex((end) => wedges[mesh.line[edge]].some(({ tip }) => distance(tip, end) === 0))
  if (atTip < 0) return between(ends[0], ends[1], 0.5)
  const length = distance(ends[0], ends[1])
  return between(ends[atTip], ends[1 - atTip], 2 ** Math.round(Math.log2(length / 2)) / length)
}
