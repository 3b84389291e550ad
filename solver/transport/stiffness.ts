import type { Cells } from '../mesh/cells.ts'
import type { Mesh } from '../mesh/mesh.ts'

/** The entry of `around` that leads from one cell to its neighbour. */
export function entryBetween({ around }: Cells, from: number, to: number): number {
  let entry = around.start[from]
  while (around.cell[entry] !== to) entry++
  return entry
}

/**
 * For each face, the symmetric part (xx, xy, yy) of −∫ ∇φᵢ ⊗ ∇φⱼ over the hat functions of its two nodes.
 * Contracted with a tensor K, it is the weight of cᵢ − cⱼ in the flux of −∇·(K ∇c).
 */
export function faceStiffness(mesh: Mesh, cells: Cells, closed: Iterable<number> = []): Float64Array {
  const { x, y, cellOf, faces, around } = cells
  const stiffness = new Float64Array(3 * faces.count)
  const shut = (): Float64Array => {
    for (const face of closed) stiffness.fill(0, 3 * face, 3 * face + 3)
    return stiffness
  }
  if (mesh.kind === 'channel') {
    for (let face = 0; face < faces.count; face++)
      stiffness[3 * face] = faces.length[face] / (x[faces.right[face]] - x[faces.left[face]])
    return shut()
  }
  const addEdge = (i: number, j: number, apex: number): void => {
    const ax = x[i] - x[apex]
    const ay = y[i] - y[apex]
    const bx = x[j] - x[apex]
    const by = y[j] - y[apex]
    const share = 1 / (2 * (ax * by - ay * bx))
    const at = 3 * around.face[entryBetween(cells, i, j)]
    stiffness[at] += share * ay * by
    stiffness[at + 1] -= (share * (ax * by + ay * bx)) / 2
    stiffness[at + 2] += share * ax * bx
  }
  const { triangles } = mesh
  for (let t = 0; t < triangles.length; t += 3) {
    const a = cellOf[triangles[t]]
    const b = cellOf[triangles[t + 1]]
    const c = cellOf[triangles[t + 2]]
    addEdge(a, b, c)
    addEdge(b, c, a)
    addEdge(c, a, b)
  }
  return shut()
}
