// The sub-grid bed as the flow reads it: a table for each cell and each inner face. See docs/flow.md.
import type { Cells } from '../../mesh/cells.ts'
import { nextEdge, previousEdge, startsOf } from '../../mesh/half-edges.ts'
import type { Mesh } from '../../mesh/mesh.ts'
import type { Friction } from '../model.ts'
import type { Ground, Subgrid } from '../subgrid.ts'
import { CellPatch } from './cell-patch.ts'
import { grainOf, type Grain } from './grain.ts'
import { KNOTS, Patch, RatingTable } from './rating-table.ts'

/** A table's columns, in the order of a row. A face has no `WAVE`. */
export const [RISE, MEAN, DEPTH, CONVEYANCE, WAVE, COLUMNS] = [0, 1, 2, 3, 4, 5]

/** Tables of `KNOTS` rows. `RISE` counts from the floor, the lowest level that holds or passes water. */
export class Tables {
  readonly floor: Float64Array
  readonly deepRatio: Float32Array
  readonly rows: Float32Array
  /** What `read` found. */
  readonly row = new Float64Array(COLUMNS)

  constructor(count: number) {
    this.floor = new Float64Array(count)
    this.deepRatio = new Float32Array(count)
    this.rows = new Float32Array(count * KNOTS * COLUMNS)
  }

  at(index: number, knot: number, column: number): number {
    return this.rows[(index * KNOTS + knot) * COLUMNS + column]
  }

  put(index: number, { level, mean, depth, conveyance, deepRatio }: RatingTable): void {
    this.floor[index] = level[0]
    this.deepRatio[index] = deepRatio
    for (let knot = 0, at = index * KNOTS * COLUMNS; knot < KNOTS; knot++, at += COLUMNS) {
      this.rows[at + RISE] = level[knot] - level[0]
      this.rows[at + MEAN] = mean[knot]
      this.rows[at + DEPTH] = depth[knot]
      this.rows[at + CONVEYANCE] = conveyance[knot]
    }
  }

  /** The row at which `column`, `RISE` or `MEAN`, has this value. The kernel's `tables.ts` does the same. */
  read(index: number, column: number, value: number): Float64Array {
    const { rows, row } = this
    let at = index * KNOTS * COLUMNS
    const top = at + (KNOTS - 1) * COLUMNS
    if (!(value > 0)) return row.fill(0)
    if (value >= rows[top + column]) {
      const more = value - rows[top + column]
      const mean = rows[top + MEAN] + more
      const fading = rows[top + MEAN] / mean
      const ratio = this.deepRatio[index]
      row[RISE] = rows[top + RISE] + more
      row[MEAN] = mean
      row[DEPTH] = mean + (rows[top + DEPTH] - rows[top + MEAN]) * fading
      row[CONVEYANCE] = ratio * mean + (rows[top + CONVEYANCE] - ratio * rows[top + MEAN]) * fading
      return row
    }
    while (rows[at + COLUMNS + column] <= value) at += COLUMNS
    const share = (value - rows[at + column]) / (rows[at + COLUMNS + column] - rows[at + column])
    for (let k = 0; k < COLUMNS; k++) row[k] = rows[at + k] + share * (rows[at + COLUMNS + k] - rows[at + k])
    return row
  }

  /** The slope of the mean depth against the level. */
  wetShare(index: number, mean: number): number {
    let knot = 1
    while (knot < KNOTS && this.at(index, knot, MEAN) <= mean) knot++
    const step = (column: number): number => this.at(index, knot, column) - this.at(index, knot - 1, column)
    return knot < KNOTS ? step(MEAN) / step(RISE) : 1
  }

  atLevel(index: number, level: number): Float64Array {
    return this.read(index, RISE, level - this.floor[index])
  }
}

export interface BedTables {
  cells: Tables
  faces: Tables
  grain: Grain
}

/** A barely wet cell is given so much surface that its waves are at most this many times as quick as its depth says. */
const QUICKEST = 2.5
/** A face opens only where its cells hold this mean depth (m), which is more than counts as dry. */
const DAMP = 3e-6

const known = new WeakMap<Subgrid, BedTables>()

/** The cells' order does not depend on the boundaries, so one set of tables serves all scenarios on a bed. */
export function bedTables(
  ground: Ground & { subgrid: Subgrid },
  friction: Friction | null,
  cells: Cells,
): BedTables {
  if (known.has(ground.subgrid)) return known.get(ground.subgrid)!
  const patch = new CellPatch(ground, friction)
  const table = new RatingTable()
  const tables: BedTables = {
    ...{ cells: new Tables(cells.count), faces: new Tables(cells.faces.count) },
    grain: grainOf(ground, friction, cells),
  }
  const damp = new Float64Array(cells.count)
  for (let i = 0; i < cells.count; i++) {
    patch.read(cells.nodeOf[i])
    table.tabulate(patch)
    tables.cells.put(i, table)
    const relief = table.level[KNOTS - 1] - table.level[0]
    damp[i] = table.level[0] + (relief > 0 ? tables.cells.read(i, MEAN, DAMP)[RISE] + 2e-7 * relief : 0)
  }
  tabulateFaces(ground.mesh, cells, patch, damp, tables)
  for (let i = 0; i < cells.count; i++) boundWaves(cells, tables, i)
  known.set(ground.subgrid, tables)
  return tables
}

function tabulateFaces(
  mesh: Mesh,
  cells: Cells,
  read: CellPatch,
  damp: Float64Array,
  tables: BedTables,
): void {
  const { left, right, count } = cells.faces
  const { samples, faceLevel, faceEase, raised } = read
  const { start, pieces } = piecesOfFaces(mesh, cells)
  const [patch, table] = [new Patch(), new RatingTable()]
  for (let f = 0; f < count; f++) {
    patch.count = 0
    for (let k = start[f]; k < start[f + 1]; k++) {
      const piece = pieces[k]
      const width =
        mesh.kind === 'channel' ? 1 : projectedWidth(mesh, piece, cells.faces.nx[f], cells.faces.ny[f])
      for (let sample = 0; sample < samples; sample++) {
        const level = Math.max(faceLevel[piece * samples + sample], damp[left[f]], damp[right[f]])
        patch.add(
          level,
          level,
          sample % (samples - 1) ? width : width / 2,
          faceEase[piece * samples + sample],
        )
      }
      if (raised[piece]) tables.grain.planar[left[f]] = tables.grain.planar[right[f]] = 0
    }
    table.tabulate(patch)
    tables.faces.put(f, table)
  }
}

function piecesOfFaces(
  mesh: Mesh,
  { faces, around, cellOf }: Cells,
): { start: Uint32Array; pieces: Uint32Array } {
  if (mesh.kind === 'channel')
    return { start: Uint32Array.from({ length: faces.count + 1 }, (_, f) => f), pieces: faces.right }
  const faceOf = mesh.triangles.map((node, edge) => {
    let k = around.start[cellOf[node]]
    while (around.cell[k] !== cellOf[mesh.triangles[nextEdge(edge)]]) k++
    return around.face[k]
  })
  const start = startsOf(faces.count, 1, faceOf)
  const next = start.slice()
  const pieces = new Uint32Array(faceOf.length)
  faceOf.forEach((face, edge) => (pieces[next[face]++] = edge))
  return { start, pieces }
}

/** A face's two pieces are not in line, and each counts as it is seen along the face's normal. */
function projectedWidth(
  { x, y, triangles }: Extract<Mesh, { kind: 'triangles' }>,
  edge: number,
  nx: number,
  ny: number,
): number {
  const [a, b, c] = [triangles[edge], triangles[nextEdge(edge)], triangles[previousEdge(edge)]]
  const [dx, dy] = [2 * x[c] - x[a] - x[b], 2 * y[c] - y[a] - y[b]]
  return Math.max(Math.abs(dy * nx - dx * ny), 0.02 * Math.sqrt(dx * dx + dy * dy))
}

/**
 * Sets `WAVE`: the depth of a flat cell that would need as short a step. A small wet area behind wide faces would need
 * a very short one, so there the surface is widened, and the volume that this adds is taken back further up.
 */
function boundWaves({ around, faces }: Cells, tables: BedTables, cell: number): void {
  const { rows, floor } = tables.cells
  const first = cell * KNOTS * COLUMNS
  if (rows[first + (KNOTS - 1) * COLUMNS + RISE] === 0) return
  for (let at = first + COLUMNS; at < first + KNOTS * COLUMNS; at += COLUMNS) {
    let [perimeter, width, byWidth, byArea] = [1e-300, 0, 0, 0]
    for (let k = around.start[cell]; k < around.start[cell + 1]; k++) {
      const length = faces.length[around.face[k]]
      const row = tables.faces.atLevel(around.face[k], floor[cell] + rows[at + RISE])
      perimeter += length
      if (!(row[DEPTH] > 0)) continue
      width += (length * row[MEAN]) / row[DEPTH]
      byWidth += (length * row[MEAN]) / Math.sqrt(row[DEPTH])
      byArea += length * row[MEAN] * Math.sqrt(row[DEPTH])
    }
    const below = at - COLUMNS
    const rise = rows[at + RISE] - rows[below + RISE]
    rows[at + MEAN] = Math.max(
      rows[at + MEAN],
      rows[below + MEAN] + rise * Math.max(1e-4, width / perimeter / QUICKEST),
    )
    const wet = (rows[at + MEAN] - rows[below + MEAN]) / rise
    const root = Math.max(byWidth / wet, byArea / rows[at + MEAN]) / perimeter
    rows[at + WAVE] = Math.max(rows[below + WAVE], rows[at + DEPTH], root * root)
  }
}
