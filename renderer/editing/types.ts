import type { Point } from '../../solver/errors.ts'

export type ThingKind =
  | 'outline'
  | 'hole'
  | 'breakline'
  | 'refine'
  | 'bed'
  | 'friction'
  | 'initial'
  | 'boundary'
  | 'substance'
  | 'source'
  | 'gauge'
  | 'section'
  | 'mixingZone'

/** One thing of the model, by its place in its list. */
export interface Selection {
  kind: ThingKind
  index: number
}

/** Collects clicks on the map. A `stretch` is two points on the mesh's outline. */
export interface Tool {
  takes: 'point' | 'stretch' | 'line' | 'polygon'
  prompt: string
  finish(points: Point[]): void
}
