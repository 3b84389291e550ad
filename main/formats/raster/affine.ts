// Between a raster's pixels and the map.
import type { Extent } from '../../../preload/previews.ts'
import { boxOf, type Point } from '../../../solver/index.ts'
import type { Affine } from '../content.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { checkCount, COPY_AGAIN, refuse, type ReadContext } from '../read-context.ts'

export const toMap = ([x, xByColumn, xByRow, y, yByColumn, yByRow]: Affine, [column, row]: Point): Point => [
  x + xByColumn * column + xByRow * row,
  y + yByColumn * column + yByRow * row,
]

const determinant = (affine: Affine): number => affine[1] * affine[5] - affine[2] * affine[4]

export function toPixel(affine: Affine, [x, y]: Point): Point {
  const [east, north] = [x - affine[0], y - affine[3]]
  const area = determinant(affine)
  return [(affine[5] * east - affine[2] * north) / area, (affine[1] * north - affine[4] * east) / area]
}

/** For formats that give the middle of the first pixel, and not its corner. */
export function fromPixelCentre(affine: Affine): Affine {
  const [x, y] = toMap(affine, [-0.5, -0.5])
  return [x, affine[1], affine[2], y, affine[4], affine[5]]
}

/** Points round the edge, close enough together to follow it where a projection bends it. */
export function rimOf(affine: Affine, { columns, rows }: { columns: number; rows: number }): Point[] {
  const shares = [0, 0.25, 0.5, 0.75]
  const pixels = [
    ...shares.map((share): Point => [share * columns, 0]),
    ...shares.map((share): Point => [columns, share * rows]),
    ...shares.map((share): Point => [(1 - share) * columns, rows]),
    ...shares.map((share): Point => [0, (1 - share) * rows]),
  ]
  return pixels.map((pixel) => toMap(affine, pixel))
}

export const rasterExtent = (affine: Affine, size: { columns: number; rows: number }): Extent =>
  boxOf(rimOf(affine, size))

export function checkAffine(reading: ReadContext, affine: Affine): Affine {
  if (affine.every((term) => Math.abs(term) < 1e12) && Math.abs(determinant(affine)) > 1e-24) return affine
  return refuse(reading, {
    cause: 'The position or the size of its cells is not a usable number.',
    remedy: COPY_AGAIN,
  })
}

export function checkRasterSize(reading: ReadContext, columns: number, rows: number): void {
  checkCount(reading, columns, FORMAT_LIMITS.rasterSide, 'columns')
  checkCount(reading, rows, FORMAT_LIMITS.rasterSide, 'rows')
  checkCount(reading, columns * rows, FORMAT_LIMITS.rasterCells, 'cells')
  if (columns * rows === 0) refuse(reading, { cause: 'The raster has no cells.', remedy: COPY_AGAIN })
}
