// Structures, rain and wind as they lie on the mesh. Plain data, in metres and seconds.
import type { Point } from '../base/errors.ts'
import type { Series } from '../base/series.ts'
import type { InletConstants } from '../case/structures.ts'

/** Two nodes between which a structure passes water: from a line's left to its right, or from `from` to `to`. */
export interface Passage {
  from: number
  to: number
  /** It takes over the face between the two. Otherwise it is a link, which the mesh does not have. */
  closesFace: boolean
  /** The lowest ground in the two cells. */
  floors: [from: number, to: number]
}

/** A level piece of a crest, a sill, or the bed under a bridge. */
export interface Strip {
  width: number
  level: number
}

/** The part of a line that lies between two nodes. */
export interface Bay extends Passage {
  /** Of the line, from its left to its right. */
  normal: Point
  /** Its length along the line; in a channel, the channel's width. */
  frontage: number
  /** Across the line, from one node to the other. */
  reach: number
  strips: Strip[]
  /** It lies just beyond an end of the line, and lets water pass over the ground there. That is not the structure's. */
  isFlank: boolean
}

/** A share of a culvert's or a pump's water. The shares sum to 1. */
export interface Thread extends Passage {
  share: number
}

export interface WeirShape {
  kind: 'weir'
  coefficient: number
}

export interface GateShape {
  kind: 'gate'
  opening: Series
}

export interface BridgeShape {
  kind: 'bridge'
  soffit: number
  deck: number
  /** The share of the waterway's width that the piers take. */
  blockage: number
  /** Velocity heads between the piers. Null for Yarnell's. */
  loss: number | null
}

export type LineShape = WeirShape | GateShape | BridgeShape

export interface CulvertShape {
  kind: 'culvert'
  shape: 'round' | 'box'
  span: number
  rise: number
  length: number
  inverts: [from: number, to: number]
  manning: number
  /** `slopeFactor` times the barrel's slope is added to the headwater, in rises. */
  inlet: InletConstants & { slopeFactor: number }
  entranceLoss: number
  barrels: number
  flap: boolean
}

export interface PumpShape {
  kind: 'pump'
  discharge: Series
  /** Levels at `from`. Both are -Infinity for a pump that always runs. */
  on: number
  off: number
}

/** Along a structure, from the start of its line: the terrain, and a weir's crest or a gate's sill. NaN off the mesh. */
export interface StructureProfile {
  chainage: Float64Array
  ground: Float64Array
  sill?: Float64Array
}

interface Laid<Kind extends Passage> {
  name: string
  line: Point[]
  passages: Kind[]
  profile: StructureProfile
}

export type LineStructure = LineShape & Laid<Bay>

/** Its `line` is its two ends. */
export type Conduit = (CulvertShape | PumpShape) & Laid<Thread>

export type Structure = LineStructure | Conduit

export const isConduit = (structure: Structure): structure is Conduit =>
  structure.kind === 'culvert' || structure.kind === 'pump'

/** How a structure passes its water. */
export type Regime =
  | 'dry'
  | 'still'
  | 'closed'
  | ('free' | 'drowned' | 'free orifice' | 'drowned orifice')
  | ('open channel' | 'pressure' | 'overtopped')
  | ('inlet control' | 'outlet control' | 'full')
  | ('on' | 'off')

export interface Rain {
  name: string
  nodes: Uint32Array
  /** m/s. A negative one evaporates. */
  intensity: Series
  /** For each substance. */
  concentration: Series[]
}

/** At each node: the depth (m) that the ground takes at once, and the rate (m/s) at which it takes more. */
export interface Infiltration {
  initial: Float64Array
  rate: Float64Array
}

export interface Wind {
  speed: Series
  /** Degrees clockwise from north, unwound so that it turns the short way between two times. */
  from: Series
}
