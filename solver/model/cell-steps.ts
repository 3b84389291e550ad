// How long a step each cell allows: Δt ≤ 1 / (wave · s + drift · |u|), with s = √(1.5 g h). See docs/flow.md.
import { buildCells, reorder, type Cells } from '../mesh/cells.ts'
import type { Mesh } from '../mesh/mesh.ts'
import type { FlowSettings } from './model.ts'

/** The share of the limit that a step is planned at, which leaves room for the flow to quicken. */
export const COURANT = 0.9

/** Each is divided by the cell's area. */
export interface StepBounds {
  wave: Float64Array
  drift: Float64Array
  perimeter: Float64Array
  /** A bound on Σ L max(0, e·n) over all directions e. */
  width: Float64Array
}

export function stepBounds(
  { count, area, faces, walls, open }: Cells,
  kind: Mesh['kind'],
  { scheme, cfl, cflWalls }: Pick<FlowSettings, 'scheme' | 'cfl' | 'cflWalls'>,
): StepBounds {
  // Σ L nx², Σ L nx ny and Σ L ny² of each cell. Their trace is its perimeter.
  const moments = new Float64Array(3 * count)
  const gather = (cell: Uint32Array, { nx, ny, length }: Cells['faces'] | Cells['walls']): void => {
    for (let f = 0; f < cell.length; f++) {
      const at = 3 * cell[f]
      moments[at] += length[f] * nx[f] * nx[f]
      moments[at + 1] += length[f] * nx[f] * ny[f]
      moments[at + 2] += length[f] * ny[f] * ny[f]
    }
  }
  gather(faces.left, faces)
  gather(faces.right, faces)
  const [wave, drift, perimeter, width] = [0, 0, 0, 0].map(() => new Float64Array(count))
  const papers = cfl !== null && kind === 'triangles'
  gather(walls.cell, walls)
  gather(open.cell, open)
  const uncounted = new Float64Array(count)
  if (cflWalls === false) walls.cell.forEach((cell, f) => (uncounted[cell] += walls.length[f]))
  for (let i = 0; i < count; i++) {
    const xx = moments[3 * i] / area[i]
    const xy = moments[3 * i + 1] / area[i]
    const yy = moments[3 * i + 2] / area[i]
    const largest = (xx + yy) / 2 + Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy)
    perimeter[i] = xx + yy
    width[i] = Math.sqrt(perimeter[i] * largest) / 2
    // In 1D these are Audusse and Bristeau's (18), and Δx / (2a) for central-upwind.
    wave[i] =
      scheme === 'kinetic' ? Math.max(0.375 * perimeter[i], largest / 2) : perimeter[i] / Math.sqrt(1.5)
    drift[i] = scheme === 'kinetic' ? width[i] : perimeter[i]
    if (!papers) continue
    // Bristeau and Coussin's (7.1). Without the walls it could pass the bounds above, in a cell that is mostly wall.
    const counted = perimeter[i] - uncounted[i] / area[i]
    wave[i] = Math.max(wave[i], counted)
    drift[i] = Math.max(drift[i], counted)
  }
  return { wave, drift, perimeter, width }
}

/** The step (s) that each node allows in still water of the given depth. Infinity where that is 0. */
export function cellSteps(mesh: Mesh, depth: Float64Array, gravity: number): Float64Array {
  const cells = buildCells(mesh, [])
  const { wave } = stepBounds(cells, mesh.kind, { scheme: 'kinetic', cfl: null })
  return reorder(wave, cells.cellOf).map((rate, i) => COURANT / (rate * Math.sqrt(1.5 * gravity * depth[i])))
}
