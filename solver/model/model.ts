// A case with its files read, its defaults filled in and its fields laid on the mesh. Plain data throughout.
import type { MixingZoneLimits } from '../case/schema.ts'
import type { Point, Problem } from '../base/errors.ts'
import type { OpenStretch } from '../mesh/cells.ts'
import type { Mesh, Stencil } from '../mesh/mesh.ts'
import type { Subgrid } from './subgrid.ts'
import type { ScatteredPoints } from './inputs.ts'
import type { Infiltration, Rain, Structure, Wind } from './structure-types.ts'
import type { Series } from '../base/series.ts'
import type { SubstanceUnit } from '../base/units.ts'
import type { Reaction } from './reactions.ts'

export type BoundaryCondition =
  | { kind: 'discharge'; discharge: Series }
  | { kind: 'level'; level: Series }
  | { kind: 'torrential'; discharge: Series; level: Series }
  /** Outflow (`values`) against level (`times`). */
  | { kind: 'rating'; rating: Series }
  | { kind: 'normal'; slope: number }
  | { kind: 'free' }

export interface Boundary extends OpenStretch {
  name: string
  condition: BoundaryCondition
  /** For each substance, in water that enters. Null is 0, or at a free boundary the inner cell's. */
  concentration: (Series | null)[]
}

/** Its stencil is that of source-stencil.ts. A diffuser is `at` the middle of its line. */
export type Source = {
  name: string
  at: Point
  radius: number
  line?: Point[]
  ports?: number
  stencil: Stencil
  start: number
} & (
  | {
      kind: 'water'
      /** Infinity if it never stops. */ end: number
      discharge: Series
      concentration: Series[]
    }
  | {
      kind: 'mass'
      /** Equal to `start` for a sudden release. */ end: number
      /** Of each substance, in its `amountUnit`. */ mass: number[]
    }
)

export type WaterSource = Extract<Source, { kind: 'water' }>

export interface Substance extends SubstanceUnit {
  name: string
  initial: Float64Array
  /** Per second. */
  decayRate: number
  threshold: number | null
  minimum?: number
  /** The limits apply to the running mean over this many seconds. */
  averaging?: number
}

/** Its stencil interpolates linearly: a triangle's corners, or the two nearest cells of a channel. */
export interface Gauge {
  name: string
  at: Point
  stencil: Stencil
}

export interface Section {
  name: string
  line: Point[]
}

export type Observation =
  | { kind: 'series'; name: string; gauge: string; quantity: string; series: Series }
  | { kind: 'marks'; name: string; marks: ScatteredPoints; time?: number }
  /** Its `times` are positions along x. */
  | { kind: 'profile'; name: string; quantity: string; time: number; profile: Series }

export interface FlowSettings {
  scheme: 'kinetic' | 'central-upwind'
  order: 1 | 2
  cfl: number | null
  /** Absent unless false, so that a flow stored without this key is still found. */
  cflWalls?: false
  steady: boolean
  theta: number
  localSteps: boolean
}

/** At each node: the dead zones' volume over the stream's, and α (1/s). */
export interface DeadZones {
  share: Float64Array
  exchange: Float64Array
}

export interface Prediction {
  /** A multiple of the predicted dispersion. */
  predicted: number
  /** The gauges' answers are also found at both ends of the prediction's range. */
  ranged?: true
  /** It grows from 0 at a spill, as the cloud mixes across the river. */
  developing?: boolean
}

export interface TransportSettings {
  method: 'two-step' | 'every-step' | 'particles'
  order: 1 | 2
  /** m²/s, or multiples of depth × shear velocity. In a channel also a multiple of the prediction, or m²/s at each node. */
  dispersion: number | { along: number; across: number } | Prediction | { values: Float64Array }
  storage?: DeadZones
  /** The parts that a triangle's side is cut into. */
  refine: 1 | 2 | 4 | 8 | 'auto'
  particles: number
  seed: number
  filter: boolean
}

/** Manning's n (a Strickler coefficient K is n = 1/K), or Nikuradse's roughness height, at each node. */
export interface Friction {
  law: 'manning' | 'nikuradse'
  values: Float64Array
}

/** The eddy viscosity is the sum of three parts: m²/s at each node, a multiple of depth × shear velocity, and Smagorinsky's. */
export interface Viscosity {
  given: Float64Array | null
  depth: number
  smagorinsky: number
}

export interface Model {
  name: string
  duration: number
  /** From 0 to `duration`, both included. */
  frameTimes: Float64Array
  gravity: number
  crs: string | null
  startDate: string | null
  mesh: Mesh
  bed: Float64Array
  friction: Friction | null
  /** Null where each cell has one height. */
  subgrid: Subgrid | null
  viscosity: Viscosity | null
  /** `level` is the case's own number where it gave one, so that a lake is level to the last bit; a dry cell's lowest point. */
  initial: { level: Float64Array; depth: Float64Array; u: Float64Array; v: Float64Array }
  boundaries: Boundary[]
  substances: Substance[]
  /** °C, or the name of a substance. Both are absent where nothing reacts. */
  temperature?: Series | string
  reactions?: Reaction[]
  sources: Source[]
  structures: Structure[]
  rain: Rain[]
  infiltration: Infiltration | null
  wind: Wind | null
  gauges: Gauge[]
  sections: Section[]
  flow: FlowSettings
  transport: TransportSettings
  mixingZones: MixingZoneLimits[]
  observations: Observation[]
  warnings: Problem[]
}

export const waterSources = (model: Pick<Model, 'sources'>): WaterSource[] =>
  model.sources.filter((source) => source.kind === 'water')
