// A model in a project may be a stranger's. What sizes an array or indexes one is checked before it is used.
import { isSoundSubgrid, LIMITS, substanceUnit, type Model, type Stencil } from '../../solver/index.ts'
import { damaged } from '../base/file-errors.ts'
import type { Database } from './database.ts'
import { readData } from './pieces.ts'

function allBelow(indices: unknown, count: number): boolean {
  if (!(indices instanceof Uint32Array)) return false
  for (let i = 0; i < indices.length; i++) if (indices[i] >= count) return false
  return true
}

export const isField = (values: unknown, nodes: number): boolean =>
  values instanceof Float64Array && values.length === nodes

function isSound(model: Model): boolean {
  const { mesh, initial, frameTimes, transport } = model
  const nodes = mesh.x.length
  const fields = [mesh.x, mesh.y, mesh.area, model.bed, initial.level, initial.depth, initial.u, initial.v]
  fields.push(...model.substances.map((substance) => substance.initial))
  if (model.friction) fields.push(model.friction.values)
  if (model.infiltration) fields.push(model.infiltration.initial, model.infiltration.rate)
  const isStencil = (stencil: Stencil): boolean =>
    allBelow(stencil.nodes, nodes) && isField(stencil.weights, stencil.nodes.length)
  const named = [
    model.boundaries,
    model.substances,
    model.sources,
    model.gauges,
    model.sections,
    model.structures,
  ].flat()
  return [
    !model.subgrid || isSoundSubgrid(mesh, model.subgrid),
    !model.viscosity?.given || isField(model.viscosity.given, nodes),
    nodes > 0 && nodes <= LIMITS.nodes,
    fields.every((values) => isField(values, nodes)),
    mesh.kind === 'channel'
      ? isField(mesh.faces, nodes + 1)
      : mesh.kind === 'triangles' && allBelow(mesh.triangles, nodes) && mesh.triangles.length % 3 === 0,
    frameTimes instanceof Float64Array && frameTimes.length <= LIMITS.frames + 1,
    Number.isFinite(model.duration) && model.duration > 0,
    model.substances.length <= LIMITS.substances,
    transport.particles <= LIMITS.particles,
    named.every(({ name }) => typeof name === 'string'),
    [...model.sources, ...model.gauges].every(({ stencil }) => isStencil(stencil)),
    model.structures.every(({ passages }) =>
      passages.every(({ from, to }) => [from, to].every((node) => node in mesh.x)),
    ),
    model.rain.every((rain) => allBelow(rain.nodes, nodes)),
    model.boundaries.every(({ on }) => on === 'west' || on === 'east' || allBelow(on, nodes)),
  ].every(Boolean)
}

/** Gives `data` if it passes `test`. A test that throws has met a missing key. */
export function sound<T>(db: Database, what: string, data: T, test: (data: T) => boolean): T {
  try {
    if (test(data)) return data
  } catch (error) {
    if (!(error instanceof TypeError)) throw error
  }
  throw damaged(db.path, `${what} is not as Thalweg writes it`)
}

/** What a model has where it was stored before these keys existed. */
const LATER_KEYS: Partial<Model> = {
  subgrid: null,
  viscosity: null,
  structures: [],
  rain: [],
  infiltration: null,
  wind: null,
}

export function readModel(db: Database, run: number): Model {
  const model = { ...LATER_KEYS, ...readData<Model>(db, [`run ${run}`, 'model', 0]) }
  const { substances } = sound(db, `the model of run ${run}`, model, isSound)
  return { ...model, substances: substances.map((each) => ({ ...each, ...substanceUnit(each.unit) })) }
}

let justStored: { project: string; run: number; model: Model } | undefined

/** Saves reading a model back, where the thread that built it goes on to run it. */
export function keepModel(db: Database, run: number, model: Model): void {
  justStored = { project: db.path, run, model }
}

export function takeModel(db: Database, run: number): Model {
  const kept = justStored
  justStored = undefined
  return kept?.project === db.path && kept.run === run ? kept.model : readModel(db, run)
}
