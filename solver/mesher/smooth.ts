// Smoothing that never makes a poor triangle poorer.
import { nextEdge, previousEdge } from '../mesh/half-edges.ts'
import { nodeTurn, type Coordinates } from '../mesh/plane.ts'
import { cornerAngle } from '../mesh/quality.ts'
import { FREE, type Triangulation } from './triangulation.ts'

/** A move may lower the smallest angle round its node as far as this. */
const GOOD = Math.sin((38 * Math.PI) / 180) ** 2

/** Moves under about a hundredth of the size are not worth making. */
const SETTLED = 2e-5

/** The square of the sine of a triangle's smallest angle; negative if it is turned over. */
export function sineSquared({ x, y }: Coordinates, a: number, b: number, c: number): number {
  const abx = x[b] - x[a]
  const aby = y[b] - y[a]
  const acx = x[c] - x[a]
  const acy = y[c] - y[a]
  const ab = abx * abx + aby * aby
  const ac = acx * acx + acy * acy
  const bc = (acx - abx) ** 2 + (acy - aby) ** 2
  const area = abx * acy - aby * acx
  return (area * Math.abs(area) * Math.min(ab, ac, bc)) / (ab * ac * bc)
}

/** A flip for the sake of the nodes' degrees may leave an angle this small, for smoothing to widen. */
const FAIR = Math.sin((12 * Math.PI) / 180) ** 2

const cube = (value: number): number => Math.abs(value * value * value)

/** Flips edges so that each node comes nearer to one triangle for each 60° round it. A node with too few has a small cell. */
export function evenDegrees(mesh: Triangulation): void {
  const { twins, triangles, line } = mesh
  const excess = new Float64Array(mesh.x.length)
  triangles.forEach((node, edge) => (excess[node] += 1 - cornerAngle(mesh, edge) / 60))
  // A node with four triangles weighs more than two with five.
  const cost = (node: number, change: number): number => cube(excess[node] + change) - cube(excess[node])
  for (let edge = 0; edge < twins.length; edge++) {
    if (line[edge] !== FREE) continue
    const [a, b] = [triangles[edge], triangles[twins[edge]]]
    const [c, d] = [triangles[previousEdge(edge)], triangles[previousEdge(twins[edge])]]
    if (cost(a, -1) + cost(b, -1) + cost(c, 1) + cost(d, 1) > -0.5) continue
    if (Math.min(sineSquared(mesh, c, a, d), sineSquared(mesh, d, b, c)) < FAIR || !mesh.flip(edge)) continue
    excess[a]--
    excess[b]--
    excess[c]++
    excess[d]++
  }
}

/** Moves each free node towards the centroid of its triangles, and then makes the triangulation Delaunay again. */
export function smooth(mesh: Triangulation, sweeps: number): void {
  const { triangles, twins, line, x, y } = mesh
  const fixed = new Uint8Array(x.length)
  line.forEach((segment, edge) => {
    if (segment !== FREE) fixed[triangles[edge]] = fixed[triangles[nextEdge(edge)]] = 1
  })
  const leaving = new Uint32Array(x.length)
  const ring: number[] = []
  const worst = (node: number): number => {
    let least = 1
    for (let k = 0; k < ring.length; k++)
      least = Math.min(least, sineSquared(mesh, node, ring[k], ring[(k + 1) % ring.length]))
    return least
  }
  triangles.forEach((node, edge) => (leaving[node] = edge))
  const settled = new Uint8Array(x.length)
  for (let sweep = 0; sweep < sweeps; sweep++)
    for (let node = 0; node < x.length; node++) {
      if (fixed[node] || settled[node]) continue
      let [dx, dy, area] = [0, 0, 0]
      ring.length = 0
      let edge = leaving[node]
      do {
        const a = triangles[nextEdge(edge)]
        const b = triangles[previousEdge(edge)]
        const part = nodeTurn(mesh, node, a, b)
        dx += part * (x[a] + x[b] - 2 * x[node])
        dy += part * (y[a] + y[b] - 2 * y[node])
        area += part
        ring.push(a)
        edge = twins[previousEdge(edge)]
      } while (edge !== leaving[node])
      dx /= 3 * area
      dy /= 3 * area
      settled[node] = Number(dx * dx + dy * dy < SETTLED * area)
      if (settled[node]) continue
      const [oldX, oldY, needed] = [x[node], y[node], Math.min(worst(node), GOOD)]
      for (const share of [1, 0.5, 0.2, 0]) {
        x[node] = oldX + share * dx
        y[node] = oldY + share * dy
        if (worst(node) >= needed) break
      }
      for (const other of ring) settled[other] = 0
    }
  for (let edge = 0; edge < twins.length; edge++) if (edge < twins[edge]) mesh.legalize([edge])
  mesh.changed.length = 0
}
