// Cuts chosen triangles into n² like pieces. A triangle beside them is cut into a fan, so that the mesh still conforms.
import { fansOf, findEdge, nextEdge, previousEdge, twinsOf } from './half-edges.ts'
import { triangleMesh, type TriangleMesh } from './mesh.ts'

export interface Subdivision {
  /** The coarse mesh's nodes come first, in their order. */
  mesh: TriangleMesh
  /** For each node: three coarse nodes, and their weights there. */
  corners: Uint32Array
  weights: Float32Array
  /** For each triangle: the coarse one that it lies in. */
  parent: Uint32Array
  /** The nodes along an edge of the coarse mesh, with both its ends. */
  along(from: number, to: number): number[]
}

/** `chosen` has a flag for each triangle. */
export function subdivide(coarse: TriangleMesh, chosen: Uint8Array, n: number): Subdivision {
  const { triangles } = coarse
  const fans = fansOf(coarse.x.length, triangles)
  const twins = twinsOf(triangles, fans)
  const { whole, isCut } = closure(twins, chosen)

  let count = coarse.x.length
  const firstOnEdge = new Uint32Array(triangles.length)
  for (let edge = 0; edge < twins.length; edge++) {
    if (!isCut[edge] || twins[edge] > edge) continue
    firstOnEdge[edge] = count
    count += n - 1
  }
  const onEdge = (edge: number, k: number): number => {
    if (k % n === 0) return triangles[k === 0 ? edge : nextEdge(edge)]
    return twins[edge] > edge ? firstOnEdge[twins[edge]] + n - 1 - k : firstOnEdge[edge] + k - 1
  }
  const total = whole.reduce((sum, flag) => sum + (flag * (n - 1) * (n - 2)) / 2, count)
  const corners = new Uint32Array(3 * total)
  const weights = new Float32Array(3 * total)
  for (let node = 0; node < coarse.x.length; node++) {
    corners.fill(node, 3 * node, 3 * node + 3)
    weights[3 * node] = 1
  }
  const fine: number[] = []
  const parent: number[] = []
  const row = new Uint32Array(n + 1)
  const above = new Uint32Array(n + 1)
  for (let t = 0; t < whole.length; t++) {
    const add = (a: number, b: number, c: number): void => {
      fine.push(a, b, c)
      parent.push(t)
    }
    const first = 3 * t
    if (!whole[t]) {
      const edge = isCut.subarray(first, first + 3).indexOf(1) + first
      if (edge < first) add(triangles[first], triangles[first + 1], triangles[first + 2])
      else
        for (let k = 0; k < n; k++) add(onEdge(edge, k), onEdge(edge, k + 1), triangles[previousEdge(edge)])
      continue
    }
    for (let j = 0; j <= n; j++) {
      for (let i = 0; i + j <= n; i++) {
        let node: number
        if (j === 0) node = onEdge(first, i)
        else if (i + j === n) node = onEdge(first + 1, j)
        else node = i === 0 ? onEdge(first + 2, n - j) : count++
        above[i] = node
        if (node < coarse.x.length) continue
        for (let k = 0; k < 3; k++) corners[3 * node + k] = triangles[first + k]
        weights[3 * node] = (n - i - j) / n
        weights[3 * node + 1] = i / n
        weights[3 * node + 2] = j / n
      }
      for (let i = 0; j > 0 && i + j <= n; i++) {
        add(row[i], row[i + 1], above[i])
        if (i + j < n) add(row[i + 1], above[i + 1], above[i])
      }
      row.set(above)
    }
  }
  const [x, y] = [coarse.x, coarse.y].map((values) => spreadOver({ corners, weights }, values))
  return {
    mesh: triangleMesh(x, y, Uint32Array.from(fine)),
    ...{ corners, weights, parent: Uint32Array.from(parent) },
    along(from, to) {
      const forward = findEdge(triangles, fans, from, to)
      const edge = forward < 0 ? findEdge(triangles, fans, to, from) : forward
      if (!isCut[edge]) return [from, to]
      return Array.from({ length: n + 1 }, (_, k) => onEdge(edge, forward < 0 ? n - k : k))
    },
  }
}

/** A triangle with two cut sides is cut whole. */
function closure(twins: Int32Array, chosen: Uint8Array): { whole: Uint8Array; isCut: Uint8Array } {
  const whole = chosen.map((flag) => Math.min(flag, 1))
  const isCut = new Uint8Array(twins.length)
  const waiting = [...whole.keys()].filter((t) => whole[t])
  for (const t of waiting)
    for (let edge = 3 * t; edge < 3 * t + 3; edge++) {
      const twin = twins[edge]
      isCut[edge] = 1
      if (twin < 0) continue
      isCut[twin] = 1
      const other = Math.floor(twin / 3)
      if (whole[other] || !(isCut[nextEdge(twin)] || isCut[previousEdge(twin)])) continue
      whole[other] = 1
      waiting.push(other)
    }
  return { whole, isCut }
}

/** Values at the coarse nodes, linear in between. Differences keep an even field even to the last bit. */
export function spreadOver(
  { corners, weights }: Pick<Subdivision, 'corners' | 'weights'>,
  values: ArrayLike<number>,
): Float64Array {
  const result = new Float64Array(corners.length / 3)
  for (let node = 0, at = 0; node < result.length; node++, at += 3) {
    const [a, b, c] = [values[corners[at]], values[corners[at + 1]], values[corners[at + 2]]]
    const value = a + weights[at + 1] * (b - a) + weights[at + 2] * (c - a)
    result[node] = Math.min(Math.max(a, b, c), Math.max(Math.min(a, b, c), value))
  }
  return result
}
