// A regular lattice of points in each element of a mesh: a triangle, or a channel's cell.
//
// With n divisions, the point (i, j) of the triangle (a, b, c) lies at a + (b - a) i / n + (c - a) j / n.
// A channel's cell has the points i = 0 … n from its west face to its east one, with j = 0.
import { fansOf, twinsOf } from './half-edges.ts'
import type { ChannelMesh, Mesh, TriangleMesh } from './mesh.ts'

export const elementCount = (mesh: Mesh): number =>
  mesh.kind === 'channel' ? mesh.x.length : mesh.triangles.length / 3

/** The points in one element. */
export const latticeSize = (mesh: Pick<Mesh, 'kind'>, n: number): number =>
  mesh.kind === 'channel' ? n + 1 : ((n + 1) * (n + 2)) / 2

/** Where the point (i, j) stands among those of its element. */
export const latticePlace = (n: number, i: number, j: number): number =>
  i + j * (n + 1) - ((j * (j - 1)) >> 1)

/** Linear interpolation at (i, j), which need not be whole, in the element whose values start at `start`. */
export function latticeValue(
  values: ArrayLike<number>,
  start: number,
  n: number,
  i: number,
  j: number,
): number {
  const row = Math.max(0, Math.min(Math.floor(j), n - 1))
  const column = Math.max(0, Math.min(Math.floor(i), n - 1 - row))
  const s = i - column
  const t = j - row
  const low = start + latticePlace(n, column, row)
  if (t === 0) return values[low] + s * (values[low + 1] - values[low])
  const high = low + n + 1 - row
  return s + t <= 1 || column + row === n - 1
    ? values[low] + s * (values[low + 1] - values[low]) + t * (values[high] - values[low])
    : values[high + 1] +
        (1 - s) * (values[high] - values[high + 1]) +
        (1 - t) * (values[low + 1] - values[high + 1])
}

export interface LatticePoints {
  /** Each point once. A triangular mesh's nodes come first. */
  x: Float64Array
  y: Float64Array
  /** For each element and each place in it, the point. */
  pointAt: Uint32Array
}

export const latticePoints = (mesh: Mesh, n: number): LatticePoints =>
  mesh.kind === 'channel' ? channelPoints(mesh, n) : trianglePoints(mesh, n)

/** A cell's end points lie just inside it, so that a step at a face belongs to neither cell. */
function channelPoints({ x: centres, faces }: ChannelMesh, n: number): LatticePoints {
  const x = new Float64Array(centres.length * (n + 1)).map((_, point) => {
    const cell = Math.floor(point / (n + 1))
    const share = Math.min(1 - 1e-5, Math.max(1e-5, (point % (n + 1)) / n))
    return faces[cell] + share * (faces[cell + 1] - faces[cell])
  })
  return { x, y: new Float64Array(x.length), pointAt: Uint32Array.from(x, (_, point) => point) }
}

function trianglePoints(mesh: TriangleMesh, n: number): LatticePoints {
  const { triangles } = mesh
  const size = latticeSize(mesh, n)
  const twins = twinsOf(triangles, fansOf(mesh.x.length, triangles))
  const firstOnEdge = new Uint32Array(triangles.length)
  let count = mesh.x.length
  for (let edge = 0; edge < twins.length; edge++) {
    if (twins[edge] > edge) continue
    firstOnEdge[edge] = count
    count += n - 1
  }
  const onEdge = (edge: number, k: number): number =>
    twins[edge] > edge ? firstOnEdge[twins[edge]] + n - 1 - k : firstOnEdge[edge] + k - 1
  const x = new Float64Array(count + (elementCount(mesh) * (n - 1) * (n - 2)) / 2)
  const y = new Float64Array(x.length)
  const pointAt = new Uint32Array(elementCount(mesh) * size)
  for (let edge = 0, place = 0; edge < triangles.length; edge += 3) {
    const a = triangles[edge]
    const b = triangles[edge + 1]
    const c = triangles[edge + 2]
    for (let j = 0; j <= n; j++)
      for (let i = 0; i + j <= n; i++) {
        let point: number
        if (j === 0) point = i === 0 ? a : i === n ? b : onEdge(edge, i)
        else if (i + j === n) point = j === n ? c : onEdge(edge + 1, j)
        else point = i === 0 ? onEdge(edge + 2, n - j) : count++
        pointAt[place++] = point
        x[point] = mesh.x[a] + ((mesh.x[b] - mesh.x[a]) * i + (mesh.x[c] - mesh.x[a]) * j) / n
        y[point] = mesh.y[a] + ((mesh.y[b] - mesh.y[a]) * i + (mesh.y[c] - mesh.y[a]) * j) / n
      }
  }
  x.set(mesh.x)
  y.set(mesh.y)
  return { x, y, pointAt }
}

/** The links between neighbouring points of one element, as pairs of places. */
export function latticeLinks(mesh: Pick<Mesh, 'kind'>, n: number): number[] {
  const links: number[] = []
  for (let j = 0; j < (mesh.kind === 'channel' ? 1 : n); j++)
    for (let i = 0; i + j < n; i++) {
      const [here, above] = [latticePlace(n, i, j), latticePlace(n, i, j + 1)]
      links.push(here, here + 1)
      if (mesh.kind !== 'channel') links.push(here, above, here + 1, above)
    }
  return links
}
