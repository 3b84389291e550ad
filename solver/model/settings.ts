// The defaults of a case.
import type { Draft } from '../case/schema.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { profileAt } from './long-river.ts'
import type { FlowSettings, TransportSettings } from './model.ts'

export const DEFAULT_GRAVITY = 9.81

/** What a new project starts with: momentum mixes across a natural river about as a dye does. */
export const RECOMMENDED_VISCOSITY = { depth: 0.6 }

/** Without `saveEvery`, the run is cut into this many intervals. */
export const DEFAULT_INTERVALS = 50

/** Enough for a random walk to give a smooth plume. */
export const DEFAULT_PARTICLES = 100_000

export function frameTimes({ duration, saveEvery = duration / DEFAULT_INTERVALS }: Draft): Float64Array {
  const intervals = Math.max(1, Math.ceil(duration / saveEvery - 1e-9))
  // Rounded, so that 3 × 0.1 is the 0.3 that a user asks for.
  const time = (k: number): number => (k === intervals ? duration : Number((k * saveEvery).toPrecision(15)))
  return new Float64Array(intervals + 1).map((_, k) => time(k))
}

/** The papers' schemes give each cell one height. */
export const usesSubgrid = ({ flow = {} }: Pick<Draft, 'flow'>): boolean =>
  flow.subgrid ?? (flow.cfl === undefined && flow.scheme !== 'central-upwind')

export function flowSettings({ flow = {} }: Draft): FlowSettings {
  return {
    scheme: flow.scheme ?? 'kinetic',
    order: flow.order ?? 2,
    cfl: flow.cfl ?? null,
    ...(flow.cflWalls === false && { cflWalls: false }),
    steady: flow.steady ?? false,
    theta: flow.theta ?? 2,
    localSteps: flow.localSteps ?? true,
  }
}

function dispersionOf(
  given: NonNullable<Draft['transport']>['dispersion'],
  mesh: Mesh,
): TransportSettings['dispersion'] {
  if (given === 'predicted') return { predicted: 1, ranged: true }
  return typeof given === 'object' && 'profile' in given
    ? { values: profileAt(given.profile, mesh.x) }
    : (given ?? 0)
}

export function transportSettings({ transport = {} }: Draft, mesh: Mesh): TransportSettings {
  const dispersion = dispersionOf(transport.dispersion, mesh)
  // Without a random walk, a channel needs only Chertock, Kurganov and Petrova's one particle for each cell.
  const particles = mesh.kind === 'channel' && dispersion === 0 ? mesh.x.length : DEFAULT_PARTICLES
  return {
    method: transport.method ?? 'two-step',
    order: transport.order ?? 2,
    dispersion,
    particles: transport.particles ?? particles,
    refine: transport.refine ?? 'auto',
    seed: transport.seed ?? 1,
    filter: transport.filter ?? true,
  }
}
