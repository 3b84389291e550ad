// The terrain along an open boundary's faces, on a sub-grid bed.
import type { Cells } from '../mesh/cells.ts'
import { edgeId, nextEdge } from '../mesh/half-edges.ts'
import type { TriangleMesh } from '../mesh/mesh.ts'
import type { Model } from '../model/model.ts'
import { frictionIn, terrainIn } from '../model/subgrid.ts'
import { manningOf } from '../model/tables/cell-patch.ts'
import { Patch, RatingTable, REFERENCE_MANNING } from '../model/tables/rating-table.ts'
import { DEPTH, MEAN, RISE, Tables, type BedTables } from '../model/tables/tables.ts'

export class OpenSections {
  private readonly tables: Tables
  /** Each face's place in the tables, and its whole length. */
  private readonly index: Uint32Array
  private readonly length: Float64Array
  private readonly gravity: number
  private readonly criticalLevels = new Map<number, number>()

  /** The end of a channel has the section of its cell. */
  constructor(model: Model, cells: Cells, bed: BedTables, boundary: number) {
    const [first, end] = cells.open.start.subarray(boundary)
    const cell = cells.open.cell.subarray(first, end)
    const { mesh } = model
    this.length = cells.open.length.subarray(first, end)
    this.gravity = model.gravity
    this.index = mesh.kind === 'channel' ? cell : cell.map((_, f) => f)
    this.tables = mesh.kind === 'channel' ? bed.cells : tabulate(model, mesh, cells, cell, bed, boundary)
  }

  floor(f: number): number {
    return this.tables.floor[this.index[f]]
  }

  deepRatio(f: number): number {
    return this.tables.deepRatio[this.index[f]]
  }

  /** The row of the face's table. It lasts until the next call. */
  at(f: number, level: number): Float64Array {
    return this.tables.atLevel(this.index[f], level)
  }

  /** A level at which the faces pass a little more than the discharge as critical flow. */
  criticalLevel(discharge: number): number {
    if (!(discharge > 0)) return -Infinity
    const rank = Math.ceil(16 * Math.log2(discharge))
    if (!this.criticalLevels.has(rank)) this.criticalLevels.set(rank, this.levelFor(2 ** (rank / 16)))
    return this.criticalLevels.get(rank)!
  }

  private levelFor(discharge: number): number {
    const passes = (level: number): boolean =>
      this.length.reduce((sum, length, f) => {
        const row = this.at(f, level)
        return sum + length * row[MEAN] * Math.sqrt(this.gravity * row[DEPTH])
      }, 0) >= discharge
    const lowest = this.length.reduce((least, _, f) => Math.min(least, this.floor(f)), Infinity)
    let rise = 1e-5
    while (!passes(lowest + rise) && rise < 1e9) rise *= 1.05
    return lowest + rise
  }
}

function tabulate(
  model: Model,
  mesh: TriangleMesh,
  cells: Cells,
  cell: Uint32Array,
  bed: BedTables,
  boundary: number,
): Tables {
  const { x, y, triangles } = mesh
  const { friction } = model
  const on = model.boundaries[boundary].on as Uint32Array
  const isOn = new Uint8Array(x.length)
  const edges = new Set<number>()
  on.forEach((node, k) => {
    isOn[node] = 1
    edges.add(edgeId(node, on[k ^ 1]))
  })
  const patches = new Map(Array.from(cell, (i) => [cells.nodeOf[i], new Patch()]))
  const n = Math.max(6, model.subgrid!.divisions)
  for (let edge = 0; edge < triangles.length; edge++) {
    const [a, b] = [triangles[edge], triangles[nextEdge(edge)]]
    if (!isOn[a] || !edges.has(edgeId(a, b))) continue
    const length = Math.hypot(x[b] - x[a], y[b] - y[a])
    for (let k = 0; k < 2 * n; k++) {
      const share = (k + 0.5) / (2 * n)
      const node = share < 0.5 ? a : b
      const [s, t] = [
        [share, 0],
        [1 - share, share],
        [0, 1 - share],
      ][edge % 3]
      const element = Math.floor(edge / 3)
      const i = cells.cellOf[node]
      const damp =
        bed.cells.floor[i] + (bed.cells.at(i, 1, RISE) > 0 ? bed.cells.read(i, MEAN, 3e-6)[RISE] : 0)
      const level = Math.max(terrainIn(model, element, s, t), damp)
      const manning = friction && manningOf(friction.law, frictionIn(model, friction.values, element, s, t))
      patches.get(node)?.add(level, level, length, manning ? REFERENCE_MANNING / manning : 1)
    }
  }
  const [tables, table] = [new Tables(cell.length), new RatingTable()]
  cell.forEach((i, f) => {
    table.tabulate(patches.get(cells.nodeOf[i])!)
    tables.put(f, table)
  })
  return tables
}
