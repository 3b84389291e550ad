// The dual cells of a triangular mesh (Bristeau and Coussin, section 4.1).
import type { Boundary } from '../model/model.ts'
import type { CellGraph } from './cells.ts'
import type { TriangleMesh } from './mesh.ts'
import { addShare, type OuterShares } from './outer-faces.ts'

/** For each node, the places in `triangles` where it is a corner. */
interface Corners {
  start: Uint32Array
  corner: Uint32Array
}

const following = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1)
const preceding = (corner: number): number => (corner % 3 === 0 ? corner + 2 : corner - 1)

export function dualCells(mesh: TriangleMesh, boundaries: Pick<Boundary, 'on'>[]): CellGraph {
  const { x, y, triangles } = mesh
  const count = x.length
  const corners = cornersOfNodes(count, triangles)
  const nodeOf = frontOrder(triangles, corners)
  const cellOf = new Uint32Array(count)
  for (let cell = 0; cell < count; cell++) cellOf[nodeOf[cell]] = cell

  // An edge has one or two triangles, so there are at most as many faces as corners.
  const left = new Uint32Array(triangles.length)
  const right = new Uint32Array(triangles.length)
  const nx = new Float64Array(triangles.length)
  const ny = new Float64Array(triangles.length)
  // +1 for the triangle to the left of the edge, -1 for the one to its right: 0 inside the mesh.
  const sides = new Int8Array(triangles.length)
  const faceTo = new Int32Array(count).fill(-1)
  let faceCount = 0
  for (let cell = 0; cell < count; cell++) {
    const node = nodeOf[cell]
    const first = faceCount
    for (let k = 2 * corners.start[node]; k < 2 * corners.start[node + 1]; k++) {
      const corner = corners.corner[k >> 1]
      const side = k & 1 ? -1 : 1
      const end = triangles[side > 0 ? following(corner) : preceding(corner)]
      const apex = triangles[side > 0 ? preceding(corner) : following(corner)]
      if (cellOf[end] < cell) continue
      if (faceTo[end] < first) {
        left[faceCount] = cell
        right[faceCount] = cellOf[end]
        faceTo[end] = faceCount++
      }
      // The normal of the segment from the edge's middle to the triangle's centroid.
      const face = faceTo[end]
      nx[face] += (side * (y[apex] - y[node] + (y[apex] - y[end]))) / 6
      ny[face] -= (side * (x[apex] - x[node] + (x[apex] - x[end]))) / 6
      sides[face] += side
    }
  }

  const owners = edgeOwners(count, boundaries)
  const walls: OuterShares = new Map()
  const open = boundaries.map((): OuterShares => new Map())
  const length = new Float64Array(faceCount)
  for (let face = 0; face < faceCount; face++) {
    length[face] = Math.sqrt(nx[face] ** 2 + ny[face] ** 2)
    nx[face] /= length[face]
    ny[face] /= length[face]
    if (sides[face] === 0) continue
    const a = nodeOf[left[face]]
    const b = nodeOf[right[face]]
    const shares = open[owners.get(edgeKey(count, a, b)) ?? -1] ?? walls
    for (const cell of [left[face], right[face]])
      addShare(shares, cell, (sides[face] * (y[b] - y[a])) / 2, (sides[face] * (x[a] - x[b])) / 2)
  }
  const faces = {
    count: faceCount,
    left: left.slice(0, faceCount),
    right: right.slice(0, faceCount),
    nx: nx.slice(0, faceCount),
    ny: ny.slice(0, faceCount),
    length,
  }
  return { nodeOf, cellOf, faces, walls, open }
}

const edgeKey = (count: number, a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b)

function edgeOwners(count: number, boundaries: Pick<Boundary, 'on'>[]): Map<number, number> {
  const owners = new Map<number, number>()
  boundaries.forEach(({ on }, boundary) => {
    if (typeof on === 'string') return
    for (let k = 0; k < on.length; k += 2) owners.set(edgeKey(count, on[k], on[k + 1]), boundary)
  })
  return owners
}

function cornersOfNodes(count: number, triangles: Uint32Array): Corners {
  const start = new Uint32Array(count + 1)
  for (let k = 0; k < triangles.length; k++) start[triangles[k] + 1]++
  for (let node = 0; node < count; node++) start[node + 1] += start[node]
  const next = start.slice()
  const corner = new Uint32Array(triangles.length)
  for (let k = 0; k < triangles.length; k++) corner[next[triangles[k]]++] = k
  return { start, corner }
}

/** Breadth first from a far end of each part (Cuthill and McKee), so that neighbours lie close in memory. */
function frontOrder(triangles: Uint32Array, { start, corner }: Corners): Uint32Array {
  const count = start.length - 1
  const order = new Uint32Array(count)
  const visits = new Uint8Array(count)
  const sweep = (seed: number, from: number, visit: number): number => {
    let end = from
    order[end++] = seed
    visits[seed] = visit
    for (let head = from; head < end; head++) {
      for (let k = 2 * start[order[head]]; k < 2 * start[order[head] + 1]; k++) {
        const node = triangles[k & 1 ? preceding(corner[k >> 1]) : following(corner[k >> 1])]
        if (visits[node] === visit) continue
        visits[node] = visit
        order[end++] = node
      }
    }
    return end
  }
  for (let node = 0, placed = 0; node < count; node++)
    if (!visits[node]) placed = sweep(order[sweep(node, placed, 1) - 1], placed, 2)
  return order
}
