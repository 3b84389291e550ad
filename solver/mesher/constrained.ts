// The constrained Delaunay triangulation of a graph, cut down to the water.
import Constrainautor from '@kninnug/constrainautor'
import Delaunator from 'delaunator'
import { edgeId, nextEdge } from '../mesh/half-edges.ts'
import { nodeDistance, nodeTurn, rangeOf, type Coordinates } from '../mesh/plane.ts'
import type { Segment } from './arrangement.ts'

export interface Water {
  contains(x: number, y: number): boolean
  /** Separate pools smaller than this are left out. */
  smallestPool: number
}

/** Anticlockwise triangles. */
export function waterTriangles(nodes: Coordinates, segments: Segment[], water: Water): Uint32Array {
  const delaunay = new Delaunator(framed(nodes))
  const constrained = new Constrainautor(delaunay)
  constrained.constrainAll(segments)
  const { triangles, halfedges } = delaunay
  const count = triangles.length / 3
  const corners = (t: number): [number, number, number] => [
    triangles[3 * t],
    triangles[3 * t + 1],
    triangles[3 * t + 2],
  ]
  const area = new Float64Array(count).map((_, t) => nodeTurn(nodes, ...corners(t)) / 2)

  // Merging has moved the lines a little, so each region is judged at the centre of its fattest triangle.
  const wet = new Uint8Array(count)
  for (const region of regions(halfedges, (edge) => !constrained.isConstrained(edge))) {
    if (region.some((t) => Number.isNaN(area[t]))) continue
    let [fattest, most] = [region[0], 0]
    for (const t of region) {
      const [a, b, c] = corners(t)
      const radius =
        area[t] / (nodeDistance(nodes, a, b) + nodeDistance(nodes, b, c) + nodeDistance(nodes, c, a))
      if (radius > most) [fattest, most] = [t, radius]
    }
    const centre = (values: ArrayLike<number>): number =>
      corners(fattest).reduce((sum, node) => sum + values[node], 0) / 3
    if (water.contains(centre(nodes.x), centre(nodes.y))) for (const t of region) wet[t] = 1
  }

  const isWet = (edge: number): boolean => wet[Math.floor(edge / 3)] === 1
  if (water.smallestPool > 0) {
    const pools = regions(halfedges, (edge) => isWet(edge) && isWet(halfedges[edge])).filter(([t]) => wet[t])
    const areas = pools.map((pool) => pool.reduce((sum, t) => sum + area[t], 0))
    const least = Math.min(water.smallestPool, rangeOf(areas)[1] / 100)
    pools.forEach((pool, k) => areas[k] < least && pool.forEach((t) => (wet[t] = 0)))
  }
  return triangles.filter((_, edge) => isWet(edge))
}

/** For each segment, the number of its sides that have water. */
export function wetSides(triangles: Uint32Array, segments: Segment[]): number[] {
  const counts = new Map(segments.map((ends) => [edgeId(...ends), 0]))
  triangles.forEach((node, edge) => {
    const id = edgeId(node, triangles[nextEdge(edge)])
    if (counts.has(id)) counts.set(id, counts.get(id)! + 1)
  })
  return [...counts.values()]
}

/** Four far corners keep rows of points in line off the hull. Delaunator's y axis points down. */
function framed({ x, y }: Coordinates): Float64Array {
  const [[minX, maxX], [minY, maxY]] = [rangeOf(x), rangeOf(y)]
  const margin = maxX - minX + maxY - minY
  const coordinates = new Float64Array(2 * x.length + 8)
  for (let node = 0; node < x.length; node++) {
    coordinates[2 * node] = x[node]
    coordinates[2 * node + 1] = -y[node]
  }
  const [left, right, top, bottom] = [minX - margin, maxX + margin, -maxY - margin, margin - minY]
  coordinates.set([left, top, right, top, right, bottom, left, bottom], 2 * x.length)
  return coordinates
}

/** The sets of triangles that are joined by passable edges. */
function regions(twins: Int32Array, passable: (edge: number) => boolean): number[][] {
  const seen = new Uint8Array(twins.length / 3)
  const found: number[][] = []
  for (let seed = 0; seed < seen.length; seed++) {
    if (seen[seed]) continue
    seen[seed] = 1
    const region = [seed]
    for (const t of region)
      for (let edge = 3 * t; edge < 3 * t + 3; edge++) {
        const other = Math.floor(twins[edge] / 3)
        if (other < 0 || seen[other] || !passable(edge)) continue
        seen[other] = 1
        region.push(other)
      }
    found.push(region)
  }
  return found
}
