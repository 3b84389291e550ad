// What the solver needs from a case's files. main/formats provides it.
import type { Draft, MeshFile } from '../case/schema.ts'
import type { FieldFile, SeriesFile, ShapeFile } from '../case/values.ts'
import type { Point, Problem } from '../base/errors.ts'
import type { RawMesh } from '../mesh/mesh.ts'
import type { Series } from '../base/series.ts'

export interface Geometry {
  /** Each polygon is its outer ring and then its holes. A ring does not repeat its first point. */
  polygons: Point[][][]
  lines: Point[][]
  /** For each line, the texts and numbers in its row of a GIS layer's table. */
  lineAttributes?: Record<string, string | number | boolean>[]
}

export interface ScatteredPoints {
  x: Float64Array
  y: Float64Array
  values: Float64Array
}

export type FieldData =
  | {
      kind: 'raster'
      cellSize: number
      /** Values at the points, read in windows. NaN where the raster has none. */
      sample(x: Float64Array, y: Float64Array): Promise<Float64Array>
    }
  | ({ kind: 'points' } & ScatteredPoints)
  /** In their order along the river, each from one bank to the other. */
  | { kind: 'sections'; sections: ScatteredPoints[] }
  | { kind: 'mesh'; mesh: RawMesh; values: Float64Array }

/** What a file's values are wanted as. It picks the default column or variable, and the units that fit. */
export type Quantity =
  | 'bed'
  | 'level'
  | 'depth'
  | 'u'
  | 'v'
  | 'qx'
  | 'qy'
  | 'speed'
  | 'friction'
  | 'discharge'
  | 'concentration'
  | 'opening'
  | 'intensity'
  | 'initial loss'
  | 'direction'
  | 'value'

/** Everything comes in the case's units and in the model's coordinate system. Bad files throw InputError. */
export interface CaseInputs {
  mesh(reference: MeshFile): Promise<RawMesh>
  geometry(reference: ShapeFile): Promise<Geometry>
  /** `unit` is that of a concentration or another value. A file that names none is taken to be in it. */
  field(reference: FieldFile, quantity: Quantity, unit?: string): Promise<FieldData>
  series(reference: SeriesFile, quantity: Quantity, unit?: string): Promise<Series>
  /** Outflow (`values`) against level (`times`). */
  rating(reference: SeriesFile): Promise<Series>
  /** The case's own, or else what its files declare or were projected to. */
  readonly crs: string | undefined
  /** The case's own, or else the first date of its dated series. */
  readonly startDate: Draft['startDate']
  /** What the readers noticed in the files read so far. */
  readonly warnings: Problem[]
}
