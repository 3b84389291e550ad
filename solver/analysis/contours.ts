// Contours of a field that is linear on each triangle. A triangle with a NaN corner is left out.
import type { Point } from '../base/errors.ts'
import { widthAt, type ChannelMesh, type Mesh, type TriangleMesh } from '../mesh/mesh.ts'
import { between, polygonTest, ringArea } from '../mesh/plane.ts'

export { ringArea }

/** Directed segments between vertices. A vertex is a node, or the crossing on the edge from a higher node to a lower. */
class Segments {
  private readonly next = new Map<number, number[]>()
  private readonly mesh: TriangleMesh
  private readonly values: ArrayLike<number>
  private readonly level: number

  constructor(mesh: TriangleMesh, values: ArrayLike<number>, level: number) {
    this.mesh = mesh
    this.values = values
    this.level = level
  }

  crossing(high: number, low: number): number {
    return (high + 1) * this.mesh.x.length + low
  }

  add(from: number, to: number): void {
    const known = this.next.get(from)
    if (known) known.push(to)
    else this.next.set(from, [to])
  }

  /** Adds each triangle's piece of the contour, with the higher ground on its left. `edge` gets the edges that touch that ground. */
  trace(edge?: (from: number, to: number) => void): this {
    const { values, level } = this
    const { triangles } = this.mesh
    for (let t = 0; t < triangles.length; t += 3) {
      const highest = Math.max(values[triangles[t]], values[triangles[t + 1]], values[triangles[t + 2]])
      if (!(highest > level)) continue
      let leaves = -1
      let enters = -1
      for (let k = 0; k < 3; k++) {
        const a = triangles[t + k]
        const b = triangles[t + ((k + 1) % 3)]
        if (values[a] > level && values[b] <= level) leaves = this.crossing(a, b)
        if (values[a] <= level && values[b] > level) enters = this.crossing(b, a)
        if (values[a] > level || values[b] > level) edge?.(a, b)
      }
      if (leaves >= 0) this.add(leaves, enters)
    }
    return this
  }

  /** Joins the segments, and uses them up. A closed line ends on its first point. */
  lines(): Point[][] {
    const ends = new Set([...this.next.values()].flat())
    const vertices = [...this.next.keys()]
    const lines: Point[][] = []
    for (const start of [...vertices.filter((vertex) => !ends.has(vertex)), ...vertices]) {
      const line = [this.place(start)]
      for (let at = this.next.get(start)!.pop(); at !== undefined; at = this.next.get(at)?.pop()) {
        const point = this.place(at)
        if (point[0] !== line.at(-1)![0] || point[1] !== line.at(-1)![1]) line.push(point)
      }
      if (line.length > 1) lines.push(line)
    }
    return lines
  }

  private place(vertex: number): Point {
    const { x, y } = this.mesh
    const low = vertex % x.length
    const high = (vertex - low) / x.length - 1
    if (high < 0) return [x[low], y[low]]
    const share = (this.level - this.values[low]) / (this.values[high] - this.values[low])
    return [x[low] + share * (x[high] - x[low]), y[low] + share * (y[high] - y[low])]
  }
}

/** The stretches of a channel where the values exceed `level`, each as its two ends. */
export function stretchesAbove({ x, faces }: ChannelMesh, values: ArrayLike<number>, level: number): Point[] {
  const end = (inside: number, outside: number): number => {
    const share = (values[inside] - level) / (values[inside] - values[outside])
    return Number.isNaN(share)
      ? faces[Math.max(inside, outside)]
      : x[inside] + share * (x[outside] - x[inside])
  }
  const stretches: Point[] = []
  for (let i = 0; i < x.length; i++) {
    if (!(values[i] > level)) continue
    const from = end(i, i - 1)
    while (values[i + 1] > level) i++
    stretches.push([from, end(i, i + 1)])
  }
  return stretches
}

/** The lines on which the values equal `level`, with higher values on their left. A closed one ends on its first point. */
export function contourLines(mesh: Mesh, values: ArrayLike<number>, level: number): Point[][] {
  if (mesh.kind === 'triangles') return new Segments(mesh, values, level).trace().lines()
  return stretchesAbove(mesh, values, level)
    .flat()
    .filter((x) => x > mesh.faces[0] && x < mesh.faces.at(-1)!)
    .map((x) => [-0.5, 0.5].map((side): Point => [x, side * widthAt(mesh, x)]))
}

/**
 * The polygons in which the values exceed `level`, as GeoJSON has them: an anticlockwise outer ring, then clockwise
 * holes, each ending on its first point.
 */
export function outlineAbove(mesh: Mesh, values: ArrayLike<number>, level: number): Point[][][] {
  if (mesh.kind === 'channel') {
    return stretchesAbove(mesh, values, level).map(([from, to]) => [
      [from, to, to, from, from].map((x, i): Point => [
        x,
        (i === 2 || i === 3 ? 0.5 : -0.5) * widthAt(mesh, x),
      ]),
    ])
  }
  const count = mesh.x.length
  const unpaired = new Set<number>()
  const segments = new Segments(mesh, values, level).trace((a, b) => {
    if (!unpaired.delete(b * count + a)) unpaired.add(a * count + b)
  })
  for (const edge of unpaired) {
    const [a, b] = [Math.floor(edge / count), edge % count]
    segments.add(
      values[a] > level ? a : segments.crossing(b, a),
      values[b] > level ? b : segments.crossing(a, b),
    )
  }
  const rings = segments.lines().map((ring) => ({ ring, area: ringArea(ring) }))
  const outers = rings
    .filter(({ area }) => area > 0)
    .sort((a, b) => a.area - b.area)
    .map(({ ring, area }) => ({ rings: [ring], area, encloses: polygonTest([ring]) }))
  for (const { ring, area } of rings) {
    if (!(area < 0)) continue
    const middle = between(ring[0], ring[1], 0.5)
    outers.find((outer) => outer.area > -area && outer.encloses(...middle))?.rings.push(ring)
  }
  return outers.map((outer) => outer.rings).reverse()
}
