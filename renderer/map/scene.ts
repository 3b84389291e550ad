// What the map draws. Plain data: its arrays are never reactive, and are sent to the GPU when their identity changes.
import type { GridPreview, ImagePreview } from '../../preload/previews.ts'
import type { ColourScale, Point, TriangleMesh } from '../../solver/index.ts'

export interface Legend {
  title: string
  /** Of the scale and the field. An SI one is converted as the legend is drawn. */
  unit: string
  scale: ColourScale
  /** Values under the scale's `min` are left clear, as clean water round a plume is. */
  clearBelow?: boolean
  /** Some values lie beyond that end of the scale. */
  below?: boolean
  above?: boolean
}

export interface Field {
  /** At the nodes. NaN is left clear. */
  values: Float32Array
  /** Drawn only where there is water. */
  onWater: boolean
  contours?: number[]
  threshold?: { value: number; label: string }
}

export interface Velocity {
  u: Float32Array
  v: Float32Array
  /** The speed of a full-length arrow. */
  reference: number
}

export interface Marker {
  at: Point
  label: string
  shape: 'source' | 'gauge' | 'ring'
}

/** Each node's class, and how each class is shown. Other nodes are left as they are. */
export interface Patches {
  classes: Int8Array
  kinds: { value: number; colour: string; label: string }[]
}

/** A finer mesh over the same ground, with its own bed, depth and values of the field. */
export interface Surface {
  mesh: TriangleMesh
  bed: Float32Array
  depth?: Float32Array
  values: Float32Array
}

export interface Scene {
  image?: ImagePreview
  terrain?: GridPreview[]
  mesh?: TriangleMesh
  bed?: Float32Array
  depth?: Float32Array
  /** Where `depth` is not simply the depth now. */
  depthName?: string
  field?: Field
  /** Drawn in their place. Lines and arrows stay on the mesh. */
  surface?: Surface
  /** The colours of the field, or else of the terrain. */
  legend?: Legend
  /** Of the water and the field, from 0 to 1. */
  opacity?: number
  wireframe?: boolean
  velocity?: Velocity
  arrows?: boolean
  traces?: boolean
  particles?: { x: Float64Array; y: Float64Array }
  patches?: Patches
  markers?: Marker[]
  /** Lines of text for the top left corner of an exported picture, or of one map of two. */
  caption?: string[]
}

/** The scene as its colours are drawn. */
export function onSurface(scene: Scene): Scene {
  if (!scene.surface) return scene
  const { values, ...ground } = scene.surface
  return { ...scene, ...ground, field: scene.field && { ...scene.field, values } }
}
