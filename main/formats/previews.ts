// Terrain and pictures, made small enough to draw.
import Delaunator from 'delaunator'
import type { Extent, GridPreview, ImagePreview } from '../../preload/previews.ts'
import {
  boxOf,
  InputError,
  interpolate,
  orderedSections,
  surfaceFromSections,
  triangleLocator,
  type Draft,
  type FieldData,
  type FieldFile,
  type Point,
  type ScatteredPoints,
  type Surface,
} from '../../solver/index.ts'
import { CaseFiles } from './case-inputs.ts'
import type { RasterContent } from './content.ts'
import { pairsOf } from './coordinates/projection.ts'
import type { FileStore } from './files.ts'
import {
  cellSides,
  placedPoint,
  rasterField,
  refuseKind,
  shownQuantity,
  surveyedField,
  type Placed,
} from './to-model.ts'
import { rimOf, toMap } from './raster/affine.ts'
import { coarseEnough } from './raster/sample.ts'

const TERRAIN_SIDE = 1024
/** Interpolating between points costs more for each cell than reading a raster does. */
const SURFACE_SIDE = 512
const MOST_POINTS = 200_000

type Sampler = (x: Float64Array, y: Float64Array) => Float64Array | Promise<Float64Array>

async function gridOver(extent: Extent, cellSize: number, sample: Sampler): Promise<GridPreview> {
  const [west, south, east, north] = extent
  const [columns, rows] = [east - west, north - south].map((side) =>
    Math.max(1, Math.round(side / cellSize) || 1),
  )
  const x = new Float64Array(columns * rows).map(
    (_, i) => west + (((i % columns) + 0.5) * (east - west)) / columns,
  )
  const y = x.map((_, i) => north - ((Math.floor(i / columns) + 0.5) * (north - south)) / rows)
  return { extent, columns, rows, values: Float32Array.from(await sample(x, y)) }
}

const longerSide = ([west, south, east, north]: Extent): number => Math.max(east - west, north - south)

export const placedRasterExtent = (
  placed: Placed,
  affine: RasterContent['affine'],
  size: { columns: number; rows: number },
): Extent => boxOf(rimOf(affine, size).map((point) => placedPoint(placed, point)))

export function rasterPreview(placed: Placed, raster: RasterContent, side: number): Promise<GridPreview> {
  const extent = placedRasterExtent(placed, raster.affine, raster.grid)
  const cellSize = Math.max(Math.min(...cellSides(placed, raster)), longerSide(extent) / side)
  return gridOver(
    extent,
    cellSize,
    rasterField(placed, raster, shownQuantity(raster), coarseEnough([raster.grid, ...raster.overviews], side))
      .sample,
  )
}

function triangulated(points: ScatteredPoints): Surface {
  // The golden ratio thins evenly, where taking every nth point would leave stripes in a grid.
  const isKept = (_: number, i: number): boolean =>
    (i * 0.6180339887498949) % 1 < MOST_POINTS / points.x.length
  const [x, y, values] = [points.x, points.y, points.values].map((all) => all.filter(isKept))
  const local = new Float64Array(2 * x.length).map((_, k) => (k & 1 ? y[k >> 1] - y[0] : x[k >> 1] - x[0]))
  return { x, y, values, triangles: x.length < 3 ? new Uint32Array() : new Delaunator(local).triangles }
}

export function surfacePreview(
  data: Exclude<FieldData, { kind: 'raster' }>,
  side: number,
): Promise<GridPreview> {
  const surface =
    data.kind === 'mesh'
      ? { ...data.mesh, values: data.values }
      : data.kind === 'sections'
        ? surfaceFromSections(orderedSections(data.sections).sections)
        : triangulated(data)
  const extent = boxOf(pairsOf(surface))
  const locator = surface.triangles.length > 0 ? triangleLocator(surface) : undefined
  return gridOver(extent, longerSide(extent) / side, (x, y) =>
    x.map((_, i) => {
      const stencil = locator?.stencil(x[i], y[i])
      return stencil ? interpolate(stencil, surface.values) : NaN
    }),
  )
}

export async function imagePreview(placed: Placed): Promise<ImagePreview> {
  const { reading, content } = placed
  if (!('picture' in content) || !content.picture)
    return refuseKind(
      reading,
      content,
      'an image',
      'Give a GeoTIFF photograph, or a PNG or JPEG with its world file.',
    )
  const { columns, rows } = content.kind === 'image' ? content : content.grid
  const corner = (pixel: Point): Point => placedPoint(placed, toMap(content.affine, pixel))
  return { corners: [corner([0, 0]), corner([columns, 0]), corner([0, rows])], ...(await content.picture()) }
}

export async function terrainPreview(
  draft: Draft,
  reference: FieldFile,
  files: FileStore,
): Promise<GridPreview> {
  const placed = await new CaseFiles(draft, files).place(reference, 'field')
  const { content } = placed
  return content.kind === 'raster'
    ? rasterPreview(placed, content, TERRAIN_SIDE)
    : surfacePreview(surveyedField(placed, 'bed'), SURFACE_SIDE)
}

export async function backgroundImage(draft: Draft, files: FileStore): Promise<ImagePreview> {
  if (!draft.background)
    throw new InputError({ cause: 'The scenario has no background image.', remedy: 'Import one.' })
  return imagePreview(await new CaseFiles(draft, files).place(draft.background, 'field'))
}
