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
  const leaving = edgesOfFreeNodes(mesh)
  for (let node = 0; node < leaving.length; node++) if (leaving[node] >= 0) excess[node] = -6
  for (let edge = 0; edge < triangles.length; edge++)
    excess[triangles[edge]] += leaving[triangles[edge]] >= 0 ? 1 : 1 - cornerAngle(mesh, edge) / 60
  // A node with four triangles weighs more than two with five.
  const cost = (node: number, change: number): number => cube(excess[node] + change) - cube(excess[node])
  for (let edge = 0; edge < twins.length; edge++) {
    if (line[edge] !== FREE) continue
    const a = triangles[edge]
    const b = triangles[twins[edge]]
    const c = triangles[previousEdge(edge)]
    const d = triangles[previousEdge(twins[edge])]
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
  const leaving = edgesOfFreeNodes(mesh)
  const settled = new Uint8Array(leaving.length)
  const ring: number[] = []
  for (let sweep = 0; sweep < sweeps; sweep++)
    for (let node = 0; node < leaving.length; node++) {
      if (leaving[node] < 0 || settled[node]) continue
      const count = listRing(mesh, leaving[node], ring)
      if (moveNode(mesh, node, ring, count)) for (let k = 0; k < count; k++) settled[ring[k]] = 0
      else settled[node] = 1
    }
  mesh.legalizeAll()
}

/** A half-edge that leaves each node, or -1 for a node on a line. */
function edgesOfFreeNodes({ x, triangles, line }: Triangulation): Int32Array {
  const leaving = new Int32Array(x.length)
  for (let edge = 0; edge < line.length; edge++) {
    if (line[edge] !== FREE) leaving[triangles[edge]] = leaving[triangles[nextEdge(edge)]] = -1
    else if (leaving[triangles[edge]] >= 0) leaving[triangles[edge]] = edge
  }
  return leaving
}

/** Lists the neighbours of an edge's first node anticlockwise, with the first again at the end, and counts them. */
function listRing({ triangles, twins }: Triangulation, first: number, ring: number[]): number {
  let count = 0
  let edge = first
  do {
    ring[count++] = triangles[nextEdge(edge)]
    edge = twins[previousEdge(edge)]
  } while (edge !== first)
  ring[count] = ring[0]
  return count
}

function worstRound(mesh: Triangulation, node: number, ring: number[], count: number): number {
  let least = 1
  for (let k = 0; k < count; k++) least = Math.min(least, sineSquared(mesh, node, ring[k], ring[k + 1]))
  return least
}

const SHARES = [1, 0.5, 0.2, 0]

/** False if the node is as good as there. */
function moveNode(mesh: Triangulation, node: number, ring: number[], count: number): boolean {
  const { x, y } = mesh
  const oldX = x[node]
  const oldY = y[node]
  let dx = 0
  let dy = 0
  let area = 0
  for (let k = 0; k < count; k++) {
    const part = nodeTurn(mesh, node, ring[k], ring[k + 1])
    dx += part * (x[ring[k]] + x[ring[k + 1]] - 2 * oldX)
    dy += part * (y[ring[k]] + y[ring[k + 1]] - 2 * oldY)
    area += part
  }
  dx /= 3 * area
  dy /= 3 * area
  if (dx * dx + dy * dy < SETTLED * area) return false
  const needed = Math.min(worstRound(mesh, node, ring, count), GOOD)
  for (let k = 0; k < SHARES.length; k++) {
    x[node] = oldX + SHARES[k] * dx
    y[node] = oldY + SHARES[k] * dy
    if (worstRound(mesh, node, ring, count) >= needed) break
  }
  return true
}
