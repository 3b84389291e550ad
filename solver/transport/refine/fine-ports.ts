// Shares the volumes of the coarse ports among the fine ones.
import type { Cells } from '../../mesh/cells.ts'
import { waterSources } from '../../model/model.ts'
import type { RefinedModel } from '../../model/refined.ts'
import { takesWholeCells } from '../../model/source-stencil.ts'
import { closedFaces, recordLayout, type PortOwner, type RecordLayout } from '../../record/layout.ts'

/** A piece's part in a fine port. */
interface Mouth {
  piece: number
  port: number
  /** Its length on a boundary, its share of an inflow, and else its area. */
  size: number
}

/** A source that pours in where it was put, and not into the flow's cells round that place. */
interface Inflow {
  owner: PortOwner
  mouths: Mouth[]
  /** For each m³ of it: what coarse faces must pass besides, to bring the water to where the flow has it. */
  detour: [face: number, volume: number][]
}

/** What the ports need to know of each piece's water. */
export interface PieceWater {
  heights: Float64Array
  /** For each metre of width. */
  conveyance: Float64Array
  surplus: Float64Array
}

export class FinePorts {
  readonly layout: RecordLayout
  readonly fineLayout: RecordLayout
  /** For each coarse port, unless it is an inflow's. */
  private readonly mouths: Mouth[][] = []
  private readonly inflows: Inflow[] = []

  constructor({ coarse, model, pieces }: RefinedModel, cells: Cells, fine: Cells) {
    this.layout = recordLayout(coarse, cells)
    this.fineLayout = recordLayout(model, fine)
    const closed = new Set(closedFaces(coarse, cells))
    this.layout.owners.forEach((owner, k) => {
      const { first, end } = this.fineLayout.owners[k]
      const source = owner.kind === 'source' ? waterSources(model)[owner.index] : undefined
      const pours = source && !takesWholeCells(model.mesh, source)
      const byCell = new Map<number, Mouth[]>()
      for (let port = first; port < end; port++) {
        const node = fine.nodeOf[this.fineLayout.ports.cell[port]]
        const whole = pours
          ? source.stencil.weights[port - first]
          : owner.kind === 'boundary'
            ? fine.open.length[port]
            : model.mesh.area[node]
        const halves = new Set(pieces.ofNode.subarray(2 * node, 2 * node + 2))
        for (const piece of halves) {
          const cell = cells.cellOf[pieces.owner[piece]]
          byCell.set(cell, [...(byCell.get(cell) ?? []), { piece, port, size: whole / halves.size }])
        }
      }
      const portCells = this.layout.ports.cell.subarray(owner.first, owner.end)
      if (!pours) return portCells.forEach((cell, n) => (this.mouths[owner.first + n] = byCell.get(cell)!))
      const extra = new Map(
        [...byCell].map(([cell, mouths]) => [cell, mouths.reduce((sum, { size }) => sum + size, 0)]),
      )
      const { weights } = waterSources(coarse)[owner.index].stencil
      portCells.forEach((cell, n) => extra.set(cell, (extra.get(cell) ?? 0) - weights[n]))
      this.inflows.push({ owner, mouths: [...byCell.values()].flat(), detour: detour(cells, extra, closed) })
    })
  }

  /** Gives the fine ports' volumes, brings them to their pieces, and adds the inflows' detours to the coarse `faces`. */
  share(volumes: Float64Array, water: PieceWater, faces: Float64Array): Float64Array {
    const { heights, conveyance, surplus } = water
    const shared = new Float64Array(this.fineLayout.ports.cell.length)
    const give = ({ piece, port }: Mouth, volume: number): void => {
      shared[port] += volume
      surplus[piece] += volume
    }
    this.mouths.forEach((mouths, port) => {
      if (volumes[port] === 0) return
      const weightOf = ({ piece, size }: Mouth): number =>
        size * (port < this.layout.openCount ? conveyance[piece] : Number(heights[piece] > 0))
      const total = mouths.reduce((sum, mouth) => sum + weightOf(mouth), 0)
      if (total > 0) for (const mouth of mouths) give(mouth, (volumes[port] * weightOf(mouth)) / total)
      else
        give(
          mouths.reduce((a, b) => (heights[b.piece] > heights[a.piece] ? b : a)),
          volumes[port],
        )
    })
    for (const { owner, mouths, detour } of this.inflows) {
      const volume = volumes.subarray(owner.first, owner.end).reduce((sum, each) => sum + each, 0)
      for (const mouth of mouths) give(mouth, volume * mouth.size)
      for (const [face, share] of detour) faces[face] += volume * share
    }
    return shared
  }
}

/**
 * The volumes through faces that even out the cells' `extra` water, along a tree of shortest ways. They go round `closed`
 * faces where they can. Cells in different parts of the mesh keep what the parts differ by.
 */
function detour({ around }: Cells, extra: Map<number, number>, closed: Set<number>): Inflow['detour'] {
  const volumes: Inflow['detour'] = []
  const reached = new Set<number>()
  for (const root of [...extra.keys()]) {
    if (reached.has(root)) continue
    reached.add(root)
    const tree: { cell: number; parent: number; face: number }[] = []
    const queues = [[root], []]
    const heads = [0, 0]
    let missing = [...extra.keys()].filter((cell) => !reached.has(cell)).length
    while (missing > 0 && (heads[0] < queues[0].length || heads[1] < queues[1].length)) {
      const overClosed = heads[0] === queues[0].length
      const parent = overClosed ? queues[1][heads[1]++] : queues[0][heads[0]++]
      if (!overClosed) queues[1].push(parent)
      for (let k = around.start[parent]; k < around.start[parent + 1]; k++) {
        const [cell, face] = [around.cell[k], around.face[k]]
        if (reached.has(cell) || (closed.has(face) && !overClosed)) continue
        reached.add(cell)
        queues[0].push(cell)
        tree.push({ cell, parent, face })
        if (extra.has(cell)) missing--
      }
    }
    for (const { cell, parent, face } of tree.reverse()) {
      const volume = extra.get(cell) ?? 0
      if (volume === 0) continue
      extra.set(parent, (extra.get(parent) ?? 0) + volume)
      volumes.push([face, cell < parent ? volume : -volume])
    }
  }
  return volumes
}
