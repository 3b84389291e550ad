// A case with its files read, its defaults filled in and its fields laid on the mesh. Plain data throughout.
import type { MixingZoneLimits } from '../case/schema.ts'
import type { Point, Problem } from '../base/errors.ts'
import type { OpenStretch } from '../mesh/cells.ts'
import type { Mesh, Stencil } from '../mesh/mesh.ts'
import type { ScatteredPoints } from './inputs.ts'
import type { Infiltration, Rain, Structure, Wind } from './structure-types.ts'
import type { Series } from '../base/series.ts'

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

/** Its stencil is the nearest node, or the nodes within its radius, weighted by area. */
export type Source = { name: string; at: Point; radius: number; stencil: Stencil; start: number } & (
  | {
      kind: 'water'
      /** Infinity if it never stops. */ end: number
      discharge: Series
      concentration: Series[]
    }
  | {
      kind: 'mass'
      /** Equal to `start` for a sudden release. */ end: number
      /** kg of each substance. */ mass: number[]
    }
)

export type WaterSource = Extract<Source, { kind: 'water' }>

export interface Substance {
  name: string
  initial: Float64Array
  /** Per second. */
  decayRate: number
  threshold: number | null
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
  | { kind: 'marks'; name: string; marks: ScatteredPoints }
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

export interface TransportSettings {
  method: 'two-step' | 'every-step' | 'particles'
  order: 1 | 2
  dispersion: number | { along: number; across: number }
  particles: number
  seed: number
  filter: boolean
}

/** Manning's n (a Strickler coefficient K is n = 1/K), or Nikuradse's roughness height, at each node. */
export interface Friction {
  law: 'manning' | 'nikuradse'
  values: Float64Array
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
  /** `level` is the case's own number where it gave one, so that a lake is level to the last bit; the bed where dry. */
  initial: { level: Float64Array; depth: Float64Array; u: Float64Array; v: Float64Array }
  boundaries: Boundary[]
  substances: Substance[]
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
