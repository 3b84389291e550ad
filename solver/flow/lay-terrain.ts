// Lays the sub-grid bed's tables out in the flow kernel's memory.
import * as at from '../kernels/flow/layout.ts'
import type { Cells } from '../mesh/cells.ts'
import { KNOTS } from '../model/tables/rating-table.ts'
import { CONVEYANCE, DEPTH, MEAN, RISE, WAVE, type BedTables, type Tables } from '../model/tables/tables.ts'
import type { FlowKernel } from './kernel.ts'

/** The bed of a face that a structure has taken over. */
const CLOSED = 1e30
const TOP = KNOTS - 1

export const terrainSizes = ({ count, faces }: Cells): [number, number][] => [
  [at.CELL_BED, at.CELL_BED_BYTES * count],
  [at.FACE_BED, at.FACE_BED_BYTES * faces.count],
  [at.CELL_TABLE, at.TABLE_BYTES * count],
  [at.FACE_TABLE, at.TABLE_BYTES * faces.count],
  [at.SILL, 16 * faces.count],
  [at.AROUND_FACE, 8 * faces.count],
  [at.BIAS, 32 * count],
]

export function layTerrain(
  kernel: FlowKernel,
  { count, faces, around }: Cells,
  tables: BedTables,
  closed: Uint32Array,
): void {
  const { across, stepped, planar } = tables.grain
  const [cellBeds, cellTables] = [kernel.doublesOf(at.CELL_BED), kernel.floatsOf(at.CELL_TABLE)]
  for (let i = 0; i < count; i++) {
    const base = (i * at.CELL_BED_BYTES) / 8
    layBed(tables.cells, i, cellBeds, base)
    cellBeds[base + at.BED_WAVE_EXCESS / 8] = tables.cells.at(i, TOP, WAVE) - tables.cells.at(i, TOP, MEAN)
    cellBeds[base + at.BED_ACROSS / 8] = across[3 * i]
    cellBeds[base + at.BED_ACROSS / 8 + 1] = across[3 * i + 2]
    cellBeds[base + at.BED_ACROSS_XY / 8] = across[3 * i + 1]
    cellBeds[base + at.BED_STEPPED / 8] = stepped[i]
    cellBeds[base + at.BED_FLOOR / 8] = tables.cells.floor[i]
    cellBeds[base + at.BED_PLANAR / 8] = planar[i]
    layTable(tables.cells, i, cellTables, MEAN, 0, RISE)
  }
  const [faceBeds, faceTables] = [kernel.doublesOf(at.FACE_BED), kernel.floatsOf(at.FACE_TABLE)]
  const floor = tables.faces.floor.slice()
  for (let f = 0; f < faces.count; f++) {
    const base = (f * at.FACE_BED_BYTES) / 8
    layBed(tables.faces, f, faceBeds, base)
    // Rounded up, so that the face opens no sooner than its cells hold water.
    layTable(
      tables.faces,
      f,
      faceTables,
      RISE,
      (floor[f] - faceBeds[base + at.BED_MEAN / 8]) * (1 - 2e-7),
      MEAN,
    )
  }
  for (const f of closed) floor[f] = faceBeds[(f * at.FACE_BED_BYTES + at.BED_MEAN) / 8] = CLOSED
  const sills = kernel.doublesOf(at.SILL)
  around.face.forEach((f, k) => (sills[k] = floor[f]))
  kernel.intsOf(at.AROUND_FACE).set(around.face)
}

function layBed(tables: Tables, index: number, beds: Float64Array, base: number): void {
  const top = tables.at(index, TOP, MEAN)
  const ratio = tables.deepRatio[index]
  beds[base + at.BED_MEAN / 8] = tables.floor[index] + (tables.at(index, TOP, RISE) - top)
  beds[base + at.BED_TOP / 8] = top
  beds[base + at.BED_EXCESS / 8] = (tables.at(index, TOP, DEPTH) - top) * top
  beds[base + at.BED_EXCESS / 8 + 1] = (tables.at(index, TOP, CONVEYANCE) - ratio * top) * top
  beds[base + at.BED_RATIO / 8] = ratio
}

function layTable(
  tables: Tables,
  index: number,
  floats: Float32Array,
  key: number,
  shift: number,
  first: number,
): void {
  if (tables.at(index, TOP, RISE) === 0) return
  const base = (index * at.TABLE_BYTES) / 4
  for (let knot = 0, row = base + at.TABLE_ROWS / 4; knot < KNOTS; knot++, row += 4) {
    floats[base + knot] = tables.at(index, knot, key) + shift
    floats[row] = tables.at(index, knot, first)
    floats[row + 1] = tables.at(index, knot, WAVE)
    floats[row + 2] = tables.at(index, knot, DEPTH)
    floats[row + 3] = tables.at(index, knot, CONVEYANCE)
  }
}
