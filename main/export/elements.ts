import { InputError, type Mesh } from '../../solver/index.ts'

export interface Elements {
  count: number
  /** Nodes to an element. */
  corners: 2 | 3
  nodes: Uint32Array
}

/** The mesh's triangles, or for a channel the segments that join the centres of its cells. */
export function elementsOf(mesh: Mesh): Elements {
  if (mesh.kind === 'triangles')
    return { count: mesh.triangles.length / 3, corners: 3, nodes: mesh.triangles }
  const count = mesh.x.length - 1
  if (count === 0)
    throw new InputError({
      cause: 'A channel of one cell cannot be written as a mesh.',
      remedy: 'Export it as .csv.',
    })
  return { count, corners: 2, nodes: Uint32Array.from({ length: 2 * count }, (_, i) => (i + 1) >> 1) }
}
