// What a reader finds in a file, in the file's own coordinates and units.
import type { Geometry, Point, RawMesh } from '../../solver/index.ts'
import type { System } from './coordinates/system.ts'
import type { Table } from './table/table.ts'

/** Pixel to map, as in GDAL: x = [0] + [1] column + [2] row and y = [3] + [4] column + [5] row, from a corner. */
export type Affine = [number, number, number, number, number, number]

interface Found {
  format: string
  /** As the file itself declares it. */
  system?: System
  /** The unit of x and y, in a file that has no system. */
  coordinateUnit?: string
}

export interface NodeVariable {
  name: string
  unit?: string
  read(): Float64Array
}

export interface MeshContent extends Found {
  kind: 'mesh'
  mesh: RawMesh
  bedUnit?: string
  variables: NodeVariable[]
}

/** A rectangle of cells that is read a block at a time. Blocks are numbered along the rows. */
export interface Blocks {
  columns: number
  rows: number
  blockColumns: number
  blockRows: number
}

export interface Grid extends Blocks {
  /** `blockColumns` values for each row. NaN is no data, and so is all of an empty block. */
  readBlock(index: number): Promise<Float64Array>
}

export interface RasterContent extends Found {
  kind: 'raster'
  grid: Grid
  /** Coarser copies of the grid, over the same ground. */
  overviews: Grid[]
  affine: Affine
  unit?: string
  /** For a raster of bytes, which may be a grey photograph. */
  picture?: () => Promise<Picture>
}

export interface Picture {
  width: number
  height: number
  data: { type: 'rgba' | 'image/png' | 'image/jpeg'; bytes: Uint8Array }
}

export interface ImageContent extends Found {
  kind: 'image'
  columns: number
  rows: number
  affine: Affine
  picture(): Promise<Picture>
}

export type Triple = [x: number, y: number, z: number]
export type Vertex = Point | Triple

export interface Feature extends Geometry {
  /** Its layer in a drawing, or its name. */
  layer: string
  /** Runs of vertices that have a height, for reading the file as terrain. */
  heights: Triple[][]
  /** Single points, with or without a height. */
  points?: Point[]
  /** Its row of a GIS layer's table. */
  attributes?(): Record<string, unknown>
  /** Its heights are all 0, which in a drawing means that it has none. */
  isFlat?: boolean
}

export interface OutlineContent extends Found {
  kind: 'outline'
  features: Feature[]
  /** Its format says that coordinates are longitude and latitude, though many programs write others. */
  geographicByDefault?: boolean
  /** Its format has no holes, so a ring inside another on the same layer is one. */
  looseRings?: boolean
}

export interface TableContent extends Found {
  kind: 'table'
  table: Table
}

export type Content = MeshContent | RasterContent | ImageContent | OutlineContent | TableContent
