// Lays the viscosity out in the flow kernel's memory.
import * as at from '../kernels/flow/layout.ts'
import type { Cells } from '../mesh/cells.ts'
import { nextEdge, previousEdge } from '../mesh/half-edges.ts'
import type { Mesh } from '../mesh/mesh.ts'
import type { Viscosity } from '../model/model.ts'
import { faceBetween } from '../record/layout.ts'
import type { FlowKernel } from './kernel.ts'

export const mixingSizes = ({ count, faces }: Cells): [number, number][] => [
  [at.MIXING, at.MIXING_BYTES * count],
  [at.CONDUCTANCE, 8 * faces.count],
]

/** `waveBound` is each cell's rate for a unit of wave speed. */
export function layMixing(
  kernel: FlowKernel,
  mesh: Mesh,
  cells: Cells,
  viscosity: Viscosity,
  waveBound: Float64Array,
): void {
  const { around, area, nodeOf } = cells
  const conductance = kernel.doublesOf(at.CONDUCTANCE)
  conductance.set(conductances(mesh, cells))
  kernel.ints[at.IS_VISCOUS / 4] = 1
  kernel.doubles[at.DEPTH_MIXING / 8] = viscosity.depth
  const mixing = kernel.doublesOf(at.MIXING)
  for (let i = 0; i < cells.count; i++) {
    const base = (i * at.MIXING_BYTES) / 8
    let total = 0
    for (let k = around.start[i]; k < around.start[i + 1]; k++) total += conductance[around.face[k]]
    mixing[base + at.MIXING_GIVEN / 8] = viscosity.given?.[nodeOf[i]] ?? 0
    mixing[base + at.MIXING_LENGTH / 8] = mesh.kind === 'channel' ? 0 : viscosity.smagorinsky ** 2 * area[i]
    // A face's h ν is at most twice the cell's, and the cell must keep a share of its own momentum.
    mixing[base + at.MIXING_SIGNAL / 8] = (2 * total) / area[i] / waveBound[i]
  }
}

/** Half the sum of the cotangents opposite each edge. Where obtuse angles make it negative, it would unmix, and is 0. */
function conductances(mesh: Mesh, cells: Cells): Float64Array {
  const { faces, cellOf } = cells
  if (mesh.kind === 'channel') return faces.length.map((width, f) => width / (mesh.x[f + 1] - mesh.x[f]))
  const { x, y, triangles } = mesh
  const sums = new Float64Array(faces.count)
  triangles.forEach((a, edge) => {
    const [b, c] = [triangles[nextEdge(edge)], triangles[previousEdge(edge)]]
    const [ax, ay, bx, by] = [x[a] - x[c], y[a] - y[c], x[b] - x[c], y[b] - y[c]]
    sums[faceBetween(cells, cellOf[a], cellOf[b])] += (ax * bx + ay * by) / (ax * by - ay * bx) / 2
  })
  return sums.map((sum) => Math.max(0, sum))
}
