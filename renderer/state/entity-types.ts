import type { Draft, Layer, Point, Shape, ShapeFile } from '../../solver/index.ts'

type Entry<Key extends keyof Draft> = NonNullable<Draft[Key]> extends (infer Item)[] ? Item : never

export type MeshInput = NonNullable<Draft['mesh']>
export type GeneratedMesh = Extract<MeshInput, { outline: unknown }>

/** The things that a model is made of, as the case has them. */
export interface Items {
  outline: Shape
  /** A bank or the centreline. */
  riverLine: Point[] | ShapeFile
  hole: Shape
  breakline: Point[] | ShapeFile
  refine: { in: Shape; size: number }
  layer: Layer
  boundary: Entry<'boundaries'>
  structure: Entry<'structures'>
  rain: Entry<'rain'>
  substance: Entry<'substances'>
  reaction: Entry<'reactions'>
  source: Entry<'sources'>
  gauge: Entry<'gauges'>
  section: Entry<'sections'>
  mixingZone: Entry<'mixingZones'>
}

export type EntityKind = keyof Items

/** `water` is the initial level or depth, `u` and `v` its motion, and a number that substance's initial values. */
export type FieldId =
  | 'bed'
  | 'friction'
  | 'water'
  | 'u'
  | 'v'
  | 'initialLoss'
  | 'infiltration'
  | 'storageShare'
  | 'storageExchange'
  | number

/** One thing of the model, by its place in its list. */
export interface Selection<Kind extends EntityKind = EntityKind> {
  kind: Kind
  index: number
  /** The field that a layer belongs to. */
  field?: FieldId
}

/** Collects clicks on the map. A `pair` is two points, and a `stretch` two on the mesh's outline. */
export interface Tool {
  takes: 'point' | 'pair' | 'stretch' | 'line' | 'polygon'
  prompt: string
  finish(points: Point[]): void
}
