// The cells with the record's links among their faces, for whatever follows water from cell to cell.
import { facesAround, type Cells } from '../mesh/cells.ts'
import type { RecordLayout } from './layout.ts'

type Links = RecordLayout['links']

/** The links come after the mesh's own faces, which breaks their order by `left`. They have no length and no normal. */
export function linkedCells(cells: Cells, { from, to }: Links): Cells {
  if (from.length === 0) return cells
  const own = cells.faces
  const count = own.count + from.length
  const [left, right] = [new Uint32Array(count), new Uint32Array(count)]
  const [nx, ny, length] = [0, 1, 2].map(() => new Float64Array(count))
  const faces = { count, left, right, nx, ny, length }
  for (const key of ['left', 'right', 'nx', 'ny', 'length'] as const) faces[key].set(own[key])
  from.forEach((cell, k) => {
    left[own.count + k] = Math.min(cell, to[k])
    right[own.count + k] = Math.max(cell, to[k])
  })
  return { ...cells, faces, around: facesAround(cells.count, faces) }
}

/** Volumes through the faces of `linkedCells`, from left to right. */
export function linkedVolumes(
  { from, to }: Links,
  volumes: { faces: Float64Array; links: Float64Array },
): Float64Array {
  if (from.length === 0) return volumes.faces
  const all = new Float64Array(volumes.faces.length + from.length)
  all.set(volumes.faces)
  from.forEach(
    (cell, k) => (all[volumes.faces.length + k] = cell < to[k] ? volumes.links[k] : -volumes.links[k]),
  )
  return all
}
