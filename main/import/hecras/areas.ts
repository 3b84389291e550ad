// The 2D flow areas: their cells, and the faces between them.
import { quoted, type Point } from '../../../solver/index.ts'
import { rowOf, rowsOf, type Hdf, type Matrix } from './hdf.ts'
import { AREAS } from './project.ts'

/** Levels and lengths are in the model's own unit. */
export interface Cell {
  centre: Point
  /** Its face points, in order round it. */
  corners: number[]
  lowest: number
  highest: number
  /** The level of a flat bed that would hold the same water when full. */
  meanBed: number
  manning?: number
}

export interface Face {
  cells: number[]
  ends: number[]
  /** The points between its ends, where it follows a perimeter or a breakline. */
  bends: Point[]
  /** From its first cell to its second. */
  normal: Point
  lowest: number
  meanBed: number
  manning: number
}

export interface Area {
  name: string
  /** Without the ghosts outside the perimeter, which faces still name. */
  cells: Cell[]
  faces: Face[]
  points: Point[]
}

const pointsOf = (matrix: Matrix): Point[] =>
  Array.from({ length: matrix.rows }, (_, i) => rowOf(matrix, i) as Point)

function readArea(hdf: Hdf, name: string, count: number | undefined, manning: number): Area {
  const at = (table: string): string => `${AREAS}/${name}/${table}`
  const points = pointsOf(hdf.needed(at('FacePoints Coordinate'), 2))
  const centres = pointsOf(hdf.needed(at('Cells Center Coordinate'), 2))
  const [corners, lowest, sizes, volumeInfo] = [
    'FacePoint Indexes',
    'Minimum Elevation',
    'Surface Area',
    'Volume Elevation Info',
  ].map((table) => hdf.needed(at(`Cells ${table}`)))
  const [volumes, cellManning] = [
    hdf.numbers(at('Cells Volume Elevation Values')),
    hdf.numbers(at("Cells Center Manning's n")),
  ]
  // Old files do not count their cells. A ghost has only the two corners of its face.
  const ghost = centres.findIndex((_, i) => rowOf(corners, i).filter((corner) => corner >= 0).length < 3)
  const cells = centres.slice(0, count ?? (ghost < 0 ? undefined : ghost)).map((centre, i): Cell => {
    const [highest = lowest.values[i], volume = 0] = rowsOf(volumeInfo, volumes, i).at(-1) ?? []
    return {
      centre,
      corners: rowOf(corners, i).filter((corner) => corner >= 0),
      lowest: lowest.values[i],
      highest,
      meanBed: Math.max(highest - volume / sizes.values[i], lowest.values[i]),
      manning: cellManning?.values[i],
    }
  })
  const [sides, ends, normals, areaInfo] = [
    'Cell Indexes',
    'FacePoint Indexes',
    'NormalUnitVector and Length',
    'Area Elevation Info',
  ].map((table) => hdf.needed(at(`Faces ${table}`)))
  const [profiles, bendInfo, bends] = ['Area Elevation Values', 'Perimeter Info', 'Perimeter Values'].map(
    (table) => hdf.numbers(at(`Faces ${table}`)),
  )
  const faces = Array.from({ length: sides.rows }, (_, i): Face => {
    const [nx, ny, length] = rowOf(normals, i)
    const own = rowOf(sides, i)
    const rows = rowsOf(areaInfo, profiles, i)
    const inner = cells[Math.min(...own)] as Cell | undefined
    const [top = inner?.meanBed ?? NaN, area = 0, , n = manning] = rows.at(-1) ?? []
    const least = rows[0]?.[0] ?? top
    return {
      cells: own,
      ends: rowOf(ends, i),
      bends: bendInfo ? (rowsOf(bendInfo, bends, i) as Point[]) : [],
      normal: [nx, ny],
      lowest: least,
      meanBed: length > 0 ? Math.max(top - area / length, least) : least,
      manning: n,
    }
  })
  const isPoint = (index: number): boolean => points[index]?.every((value) => Math.abs(value) < 1e10)
  const isSound =
    cells.length > 0 &&
    cells.every(
      (cell) =>
        cell.corners.length > 2 &&
        cell.corners.every(isPoint) &&
        Math.abs(cell.centre[0] + cell.centre[1]) < 1e10,
    ) &&
    faces.every(
      (face) =>
        face.ends.length === 2 && face.ends.every(isPoint) && face.bends.flat().every(Number.isFinite),
    )
  if (!isSound) hdf.refuse(`${AREAS}/${name}`, `The mesh of ${quoted(name)} is damaged.`)
  if (![...cells, ...faces].every(({ meanBed }) => Math.abs(meanBed) < 1e6))
    hdf.refuse(
      `${AREAS}/${name}`,
      `Some cells of ${quoted(name)} have no bed.`,
      'In HEC-RAS, give the geometry a terrain that covers it, and compute its property tables.',
    )
  return { name, cells, faces, points }
}

export function readAreas(hdf: Hdf): Area[] {
  const listed = hdf.table(`${AREAS}/Attributes`)
  const names =
    listed.length > 0
      ? listed.map(({ Name }) => String(Name))
      : hdf.names(AREAS).filter((name) => hdf.has(`${AREAS}/${name}/Perimeter`))
  if (names.length === 0)
    hdf.refuse(
      AREAS,
      'The model has no 2D flow area.',
      'Only 2D areas are imported. For a 1D model, export its cross-sections and build a mesh on them.',
    )
  return names.map((name, i) => {
    const manning = listed[i]?.Mann ?? hdf.attributes(`${AREAS}/${name}`)["Manning's n"]
    return readArea(hdf, name, listed[i]?.['Cell Count'] as number | undefined, Number(manning))
  })
}
