import type { Cells } from '../mesh/cells.ts'
import { waterSources, type Model } from '../model/model.ts'

/** The cell of each open face, and then of each node of each water source: the order of a window's volumes. */
export function portCells(model: Model, cells: Cells): Uint32Array {
  const fed = waterSources(model).flatMap(({ stencil }) =>
    [...stencil.nodes].map((node) => cells.cellOf[node]),
  )
  return Uint32Array.from([...cells.open.cell, ...fed])
}

/** Adds to each cell what the volumes bring it. */
export function addGains(
  { faces }: Cells,
  ports: Uint32Array,
  volumes: Float64Array,
  gains: Float64Array,
): void {
  const { left, right, count } = faces
  for (let f = 0; f < count; f++) {
    gains[left[f]] -= volumes[f]
    gains[right[f]] += volumes[f]
  }
  for (let port = 0; port < ports.length; port++) gains[ports[port]] += volumes[count + port]
}

/** The sums of what enters and what leaves through the ports. */
export function portTotals({ faces }: Cells, volumes: Float64Array): { in: number; out: number } {
  const totals = { in: 0, out: 0 }
  for (let k = faces.count; k < volumes.length; k++)
    totals[volumes[k] > 0 ? 'in' : 'out'] += Math.abs(volumes[k])
  return totals
}

/** A compensated sum (Neumaier, 1974), since budgets are held to 1e-12. */
export function totalVolume(area: Float64Array, depth: Float64Array): number {
  let sum = 0
  let lost = 0
  for (let i = 0; i < area.length; i++) {
    const part = area[i] * depth[i]
    const next = sum + part
    lost += sum >= part ? sum - next + part : part - next + sum
    sum = next
  }
  return sum + lost
}

export const passedLength = (model: Model, cells: Cells): number =>
  cells.faces.count +
  cells.open.count +
  waterSources(model).reduce((sum, s) => sum + s.stencil.nodes.length, 0)
