// What Thalweg understood of a file. `thalweg inspect --json` prints all but `preview`.
import type { Geometry, Point, Problem, Quantity } from '../solver/index.ts'

export type Extent = [minX: number, minY: number, maxX: number, maxY: number]

export interface Range {
  min: number
  max: number
}

/** Rows run from north to south. NaN is no data. */
export interface GridPreview {
  extent: Extent
  columns: number
  rows: number
  values: Float32Array
}

export interface ImagePreview {
  /** The map positions of the image's top left, top right and bottom left corners. */
  corners: [Point, Point, Point]
  width: number
  height: number
  data: { type: 'rgba' | 'image/png' | 'image/jpeg'; bytes: Uint8Array }
}

export interface ColumnInfo extends Range {
  name: string
  /** As the file declares it. `min` and `max` are after conversion to `convertedTo`. */
  unit: string | null
  convertedTo: string | null
  count: number
}

interface Common {
  format: string
  warnings: string[]
  /** The same warnings in parts, with their questions. They come with the preview. */
  problems?: Problem[]
}

/** Lengths and areas are in metres, on the grid that a model made from the file would use. */
interface Located extends Common {
  extent: Extent
  crs: string | null
  /** The file's own figures, where its coordinates were projected or converted. */
  asGiven?: { crs: string | null; extent: Extent; area?: number }
}

export type Inspection =
  | (Located & {
      kind: 'mesh'
      nodes: number
      triangles: number
      area: number
      bed: Range | null
      minAngle: number
      boundaries: string[]
      materials: string[]
      variables: string[]
      preview?: { x: Float64Array; y: Float64Array; triangles: Uint32Array }
    })
  | (Located & {
      kind: 'raster'
      columns: number
      rows: number
      cellSize: number
      nodata: number
      area: number
      bed: Range & { mean: number }
      preview?: GridPreview
    })
  | (Located & {
      kind: 'points'
      points: number
      /** How many cross-sections the table could be read as, or 0. */
      crossSections: number
      variables: string[]
      bed: Range
      /** `places` are the points themselves, where they are few enough to be told apart. */
      preview?: GridPreview & { places?: Point[] }
    })
  | (Located & {
      kind: 'outline'
      polygons: number
      lines: number
      area: number
      layers: string[]
      /** The heights of its vertices, where it has any: it can then serve as terrain. */
      bed: Range | null
      preview?: Geometry
    })
  | (Located & { kind: 'image'; columns: number; rows: number; preview?: ImagePreview })
  | (Common & {
      kind: 'series' | 'rating'
      rows: number
      /** The first row's calendar time, where the table has dates. */
      startDate: string | null
      /** Seconds, or for a rating curve levels. */
      span: Range
      columns: ColumnInfo[]
      /** With the preview: the column that is taken for each quantity, where the file settles that. */
      automatic?: Partial<Record<Quantity, string>>
      /** One list for each of `columns`, converted. */
      preview?: Point[][]
    })
