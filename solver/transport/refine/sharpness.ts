// Measures, while a substance is carried, how well the cells resolve it and what it costs to carry.
import { WET_DEPTH } from '../../base/limits.ts'
import type { Sharpness } from '../../record/results.ts'
import type { Field } from '../field.ts'
import type { FlowState } from '../flow-state.ts'
import { PARCEL, SUBSTANCE } from '../kernel.ts'

/** Looks are this share of the cloud's age apart, so that they depend neither on the frames nor on the duration. */
const SPACING = 0.15
const MEDIAN_SAMPLE = 500
/** Cells under this share of the highest are mostly left unrefined, or asleep. */
const FAINT = 1e-7
/** Steps come in powers of two, and blocks of cells wake as one, so there are more than the cells ask for. */
const STEP_WASTE = 1.5

export class SharpnessWatch {
  /** Sums over faces and time: of the mass, and of its differences and the depth's from cell to cell. */
  state = { began: -1, lastLook: -1, mass: 0, cloud: 0, depth: 0, flowSteps: 0, mixingSteps: 0 }

  /** Call it after each round. */
  look(water: FlowState, field: Field, from: number, time: number): void {
    const { state } = this
    if (state.began < 0) state.began = state.lastLook = from
    // A later release starts a young cloud.
    for (const { start } of water.model.sources) if (start > state.began && start <= from) state.began = start
    const seconds = time - Math.max(state.lastLook, Math.min(state.began, from))
    if (seconds < SPACING * (time - state.began)) return
    state.lastLook = time
    const { area, faces, count } = water.cells
    const depth = area.map((each, cell) => water.volumeAt(cell, time) / each)
    const background = backgroundOf(field, depth)
    const { parcels } = field
    const weight = seconds * field.state[SUBSTANCE.scale]
    for (let f = 0; f < faces.count; f++) {
      const i = faces.left[f]
      const j = faces.right[f]
      const a = parcels[PARCEL.size * i] - background
      const b = parcels[PARCEL.size * j] - background
      if ((a === 0 && b === 0) || !(depth[i] > WET_DEPTH && depth[j] > WET_DEPTH)) continue
      const volume = weight * (area[i] + area[j]) * (depth[i] + depth[j])
      const mass = (volume * (Math.abs(a) + Math.abs(b))) / 2
      state.mass += mass
      state.cloud += volume * Math.abs(a - b)
      state.depth += (mass * 2 * Math.abs(depth[i] - depth[j])) / (depth[i] + depth[j])
    }
    const { velocity, tensors } = water
    const excess = depth.map((each, cell) =>
      each > WET_DEPTH ? Math.abs(parcels[PARCEL.size * cell] - field.state[SUBSTANCE.rest]) : 0,
    )
    const faint = FAINT * excess.reduce((most, each) => Math.max(most, each), 0)
    for (let cell = 0; cell < count; cell++) {
      if (excess[cell] <= faint) continue
      const speed = Math.sqrt(velocity[2 * cell] ** 2 + velocity[2 * cell + 1] ** 2)
      state.flowSteps += (seconds * 1.2 * speed) / Math.sqrt(area[cell])
      state.mixingSteps += (seconds * 2.6 * (tensors[3 * cell] + tensors[3 * cell + 2])) / area[cell]
    }
  }

  result(mixing: number): Sharpness {
    const { mass, cloud, depth, flowSteps, mixingSteps } = this.state
    return {
      cloudCells: cloud > 0 ? mass / cloud : Infinity,
      depthCells: depth > 0 ? mass / depth : Infinity,
      ...{ mixing, flowSteps: STEP_WASTE * flowSteps, mixingSteps: STEP_WASTE * mixingSteps },
    }
  }
}

/** The value of untouched water. Where there is none, since the background itself changes, the median. */
function backgroundOf({ parcels, state }: Field, depth: Float64Array): number {
  if (state[SUBSTANCE.rest] !== 0 || state[SUBSTANCE.least] <= 0) return state[SUBSTANCE.rest]
  const sample: number[] = []
  for (let cell = 0; cell < depth.length; cell += Math.ceil(depth.length / MEDIAN_SAMPLE))
    if (depth[cell] > WET_DEPTH) sample.push(parcels[PARCEL.size * cell])
  return Float64Array.from(sample).sort()[sample.length >> 1] ?? 0
}
