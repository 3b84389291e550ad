// The edges of the mesh that cross a levee, a road or a bank, which may have water on both sides that does not meet.
import { edgeId, nextEdge } from '../mesh/half-edges.ts'
import type { TriangleMesh } from '../mesh/mesh.ts'
import { CREST, terrainIn, type Ground } from './subgrid.ts'

/** Two nodes, and the highest terrain between them. */
export interface Ridge {
  from: number
  to: number
  top: number
}

const known = new WeakMap<object, Ridge[]>()

export function ridgesOf(ground: Ground): Ridge[] {
  const { mesh, subgrid } = ground
  if (!subgrid) return []
  if (!known.has(subgrid))
    known.set(subgrid, mesh.kind === 'channel' ? channelRidges(ground) : triangleRidges(ground, mesh))
  return known.get(subgrid)!
}

function channelRidges(ground: Ground): Ridge[] {
  const { bed, subgrid } = ground
  const ridges: Ridge[] = []
  for (let from = 0; from + 1 < bed.length; from++) {
    let top = -Infinity
    for (let k = 0, n = subgrid!.divisions; k <= n / 2; k++)
      top = Math.max(top, terrainIn(ground, from, 1 - k / n, 0), terrainIn(ground, from + 1, k / n, 0))
    if (top > Math.min(bed[from], bed[from + 1]) + CREST) ridges.push({ from, to: from + 1, top })
  }
  return ridges
}

/** The crest lies between the two nodes, or under one of them: then the ground falls from it in two opposite directions. */
function triangleRidges(ground: Ground, { x, y, triangles }: TriangleMesh): Ridge[] {
  const { bed, subgrid } = ground
  const n = subgrid!.relief ? subgrid!.divisions : 1
  const ridges = new Map<number, Ridge>()
  const falls = new Map<number, number[]>()
  for (let edge = 0; edge < triangles.length; edge++) {
    const [from, to] = [triangles[edge], triangles[nextEdge(edge)]]
    let top = -Infinity
    for (let k = 1, side = edge % 3; k < n; k++) {
      const s = side === 0 ? k / n : side === 1 ? 1 - k / n : 0
      const t = side === 0 ? 0 : side === 1 ? k / n : 1 - k / n
      top = Math.max(top, terrainIn(ground, (edge / 3) | 0, s, t))
    }
    if (top > Math.max(bed[from], bed[to]) + CREST) ridges.set(edgeId(from, to), { from, to, top })
    else if (Math.abs(bed[from] - bed[to]) > 4 * CREST) {
      const high = bed[from] > bed[to] ? from : to
      falls.set(high, [...(falls.get(high) ?? []), from + to - high])
    }
  }
  for (const [from, lower] of falls) {
    const heading = lower.map((to) => Math.atan2(y[to] - y[from], x[to] - x[from]))
    if (!heading.some((a) => heading.some((b) => Math.cos(a - b) < -0.8))) continue
    for (const to of lower) ridges.set(edgeId(from, to), { from, to, top: bed[from] })
  }
  return [...ridges.values()]
}
