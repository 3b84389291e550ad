import type { RunSummary } from '../record/results.ts'

/** Which cells carried the substances. Undefined where there was no choice. */
export function describeRefinement({ transport, mesh, substances }: RunSummary): string | undefined {
  const { refine, refineWanted = 1 } = transport
  if (refine === undefined || mesh.triangles === 0 || Object.keys(substances).length === 0) return undefined
  const cells = refine > 1 ? `${refine} times finer than the mesh` : "the mesh's own"
  return refineWanted > refine ? `${cells}; the plume asks for ${refineWanted} times finer` : cells
}
