// The dual cells of a triangular mesh (Bristeau and Coussin, section 4.1).
import type { CellGraph, OpenStretch, InnerFaces } from './cells.ts'
import { startsOf } from './half-edges.ts'
import type { TriangleMesh } from './mesh.ts'
import { addShare, type OuterShares } from './outer-faces.ts'

/** Node n has the entries from `start[n]` up to `start[n + 1]`: the two other corners of each triangle, anticlockwise. */
interface Corners {
  start: Uint32Array
  others: Uint32Array
}

export function dualCells(mesh: TriangleMesh, boundaries: OpenStretch[]): CellGraph {
  const { x, y } = mesh
  const corners = cornersOfNodes(x.length, mesh.triangles)
  const nodeOf = frontOrder(corners)
  const cellOf = inverse(nodeOf)
  const { faces, sides } = sumFaces(mesh, corners, nodeOf, cellOf)

  const owners = edgeOwners(x.length, boundaries)
  const walls: OuterShares = new Map()
  const open = boundaries.map((): OuterShares => new Map())
  for (const face of normalise(faces, sides)) {
    const a = nodeOf[faces.left[face]]
    const b = nodeOf[faces.right[face]]
    const shares = open[owners.get(edgeKey(x.length, a, b)) ?? -1] ?? walls
    const [nx, ny] = [(sides[face] * (y[b] - y[a])) / 2, (sides[face] * (x[a] - x[b])) / 2]
    addShare(shares, faces.left[face], nx, ny)
    addShare(shares, faces.right[face], nx, ny)
  }
  return { nodeOf, cellOf, faces, walls, open }
}

function inverse(order: Uint32Array): Uint32Array {
  const places = new Uint32Array(order.length)
  for (let k = 0; k < order.length; k++) places[order[k]] = k
  return places
}

/**
 * The faces, with normals as long as they are. `sides` sums +1 for a triangle to the left of a face's edge and -1
 * for one to its right, so it is 0 inside the mesh.
 */
function sumFaces(
  mesh: TriangleMesh,
  corners: Corners,
  nodeOf: Uint32Array,
  cellOf: Uint32Array,
): { faces: InnerFaces; sides: Int8Array } {
  const { x, y } = mesh
  const { start, others } = corners
  // Two triangles share each edge but those of the outline, of which a node starts one at most.
  const room = (mesh.triangles.length + x.length + 1) >> 1
  const left = new Uint32Array(room)
  const right = new Uint32Array(room)
  const nx = new Float64Array(room)
  const ny = new Float64Array(room)
  const sides = new Int8Array(room)
  const faceTo = new Int32Array(x.length).fill(-1)
  let count = 0
  for (let cell = 0; cell < x.length; cell++) {
    const node = nodeOf[cell]
    const first = count
    for (let k = start[node], last = start[node + 1]; k < last; k++) {
      const end = others[k]
      if (cellOf[end] < cell) continue
      if (faceTo[end] < first) {
        left[count] = cell
        right[count] = cellOf[end]
        faceTo[end] = count++
      }
      // The normal of the segment from the edge's middle to the triangle's centroid.
      const face = faceTo[end]
      const apex = others[k ^ 1]
      const side = 1 - 2 * (k & 1)
      nx[face] += (side * (y[apex] - y[node] + (y[apex] - y[end]))) / 6
      ny[face] -= (side * (x[apex] - x[node] + (x[apex] - x[end]))) / 6
      sides[face] += side
    }
  }
  const faces = {
    count,
    left: left.subarray(0, count),
    right: right.subarray(0, count),
    nx: nx.subarray(0, count),
    ny: ny.subarray(0, count),
    length: new Float64Array(count),
  }
  return { faces, sides }
}

/** Parts each normal into a direction and a length. Returns the faces that end on the outline. */
function normalise({ count, nx, ny, length }: InnerFaces, sides: Int8Array): number[] {
  const outer: number[] = []
  for (let face = 0; face < count; face++) {
    length[face] = Math.sqrt(nx[face] * nx[face] + ny[face] * ny[face])
    nx[face] /= length[face]
    ny[face] /= length[face]
    if (sides[face] !== 0) outer.push(face)
  }
  return outer
}

const edgeKey = (count: number, a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b)

function edgeOwners(count: number, boundaries: OpenStretch[]): Map<number, number> {
  const owners = new Map<number, number>()
  boundaries.forEach(({ on }, boundary) => {
    if (typeof on === 'string') return
    for (let k = 0; k < on.length; k += 2) owners.set(edgeKey(count, on[k], on[k + 1]), boundary)
  })
  return owners
}

function cornersOfNodes(count: number, triangles: Uint32Array): Corners {
  const start = startsOf(count, 2, triangles)
  const next = start.slice()
  const others = new Uint32Array(2 * triangles.length)
  for (let t = 0; t < triangles.length; t += 3) {
    const a = triangles[t]
    const b = triangles[t + 1]
    const c = triangles[t + 2]
    others[next[a]] = others[next[c] + 1] = b
    others[next[b]] = others[next[a] + 1] = c
    others[next[c]] = others[next[b] + 1] = a
    next[a] += 2
    next[b] += 2
    next[c] += 2
  }
  return { start, others }
}

/** Breadth first from a far end of each part (Cuthill and McKee), so that neighbours lie close in memory. */
function frontOrder(corners: Corners): Uint32Array {
  const order = new Uint32Array(corners.start.length - 1)
  const visits = new Uint8Array(order.length)
  for (let placed = 0, seed = 0; placed < order.length; seed = visits.indexOf(0, seed)) {
    order[placed] = seed
    order[placed] = order[sweep(corners, order, placed, visits, 1) - 1]
    placed = sweep(corners, order, placed, visits, 2)
  }
  return order
}

/** Lists after `order[from]` all the nodes that it is joined to, and returns where they end. */
function sweep(
  { start, others }: Corners,
  order: Uint32Array,
  from: number,
  visits: Uint8Array,
  visit: number,
): number {
  let end = from + 1
  visits[order[from]] = visit
  for (let head = from; head < end; head++) {
    for (let k = start[order[head]], last = start[order[head] + 1]; k < last; k++) {
      if (visits[others[k]] === visit) continue
      visits[others[k]] = visit
      order[end++] = others[k]
    }
  }
  return end
}
