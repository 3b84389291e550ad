// What a file can hold, and which of a reference's keys go with that.
import type { FileChoice } from '../../../preload/api.ts'
import type { Inspection } from '../../../preload/previews.ts'
import {
  fieldFile,
  fileReference,
  seriesFile,
  shapeFile,
  type FieldFile,
  type SeriesFile,
  type ShapeFile,
} from '../../../solver/index.ts'

export type Reference = SeriesFile & FieldFile & ShapeFile
export type Holding = 'mesh' | 'values' | 'shapes' | 'series' | 'rating' | 'image'

const TEXT = ['csv', 'tsv', 'txt', 'dat', 'xlsx']
const MESHES = ['msh', '2dm', 'slf', 'sel', 'ser', 'srf', 'res', 'geo']
const SERIES = [...TEXT, 'rdb', 'qsl', 'lqd', 'liq', 'json']
const SHAPES = ['geojson', 'json', 'shp', 'zip', 'dxf']

interface HoldingInfo {
  name: string
  extensions: string[]
  kinds: Inspection['kind'][]
  keys: string[]
}

const keysOf = (schema: { shape: object }): string[] => Object.keys(schema.shape)

export const HOLDINGS: Record<Holding, HoldingInfo> = {
  mesh: { name: 'Meshes', extensions: MESHES, kinds: ['mesh'], keys: keysOf(fileReference) },
  values: {
    name: 'Rasters, points and results',
    extensions: ['tif', 'tiff', 'asc', 'grd', 'xyz', ...TEXT, ...MESHES, ...SHAPES],
    kinds: ['raster', 'points', 'mesh'],
    keys: keysOf(fieldFile),
  },
  shapes: {
    name: 'Outlines and lines',
    extensions: [...SHAPES, ...TEXT],
    kinds: ['outline'],
    keys: keysOf(shapeFile),
  },
  series: { name: 'Series', extensions: SERIES, kinds: ['series'], keys: keysOf(seriesFile) },
  rating: { name: 'Rating curves', extensions: SERIES, kinds: ['rating'], keys: keysOf(seriesFile) },
  image: {
    name: 'Georeferenced images',
    extensions: ['tif', 'tiff', 'png', 'jpg', 'jpeg'],
    kinds: ['image'],
    keys: keysOf(fileReference),
  },
}

export const KIND_NAMES: Record<Inspection['kind'], string> = {
  mesh: 'a mesh',
  raster: 'a raster',
  points: 'points with values',
  outline: 'outlines or lines',
  image: 'an image',
  series: 'a series',
  rating: 'a rating curve',
}

/** Lines with heights, such as contours, can serve as terrain. */
export function mayHold(holding: Holding, found: Inspection, extension: string): boolean {
  const { kind } = found
  if (HOLDINGS[holding].kinds.includes(kind)) return true
  if (holding === 'values') return kind === 'outline' && found.bed !== null
  // Bare columns of numbers can be any of these, whatever they looked like.
  const isTable = TEXT.includes(extension) && kind !== 'raster' && kind !== 'mesh'
  return isTable && ['shapes', 'series', 'rating'].includes(holding)
}

export const referenceFor = (holding: Holding, reference: Reference): Reference =>
  Object.fromEntries(
    Object.entries(reference).filter(([key]) => HOLDINGS[holding].keys.includes(key)),
  ) as Reference

export function filtersFor(holdings: Holding[]): FileChoice['filters'] {
  const filters = [...new Set(holdings)].map((h) => ({
    name: HOLDINGS[h].name,
    extensions: HOLDINGS[h].extensions,
  }))
  const all = {
    name: 'All that can be imported',
    extensions: [...new Set(filters.flatMap((f) => f.extensions))],
  }
  return filters.length > 1 ? [all, ...filters] : filters
}
