// Compares the mesh's own mixing with the dispersion that was asked for, where the substance is.
import { cellLength } from '../mesh/mesh.ts'
import type { Problem } from '../base/errors.ts'
import type { Field } from './field.ts'
import { PARCEL, SUBSTANCE } from './kernel.ts'
import { placeOf, rounded } from './warnings.ts'
import type { FlowState } from './flow-state.ts'

/**
 * Numerical mixing over speed × edge length, by order: how a plume with no dispersion widens over its first hundred
 * cells, on a mesh of even triangles (test/unit/transport/accuracy.test.ts).
 */
const MIXING_NUMBER = { 1: 0.25, 2: 0.012 }
const LOOKS = 64

export class MixingWatch {
  /**
   * Sums over area and time, weighted by the square of the mass on each m². That favours a plume that is not yet mixed,
   * but not the film of water at a bank in which a spill lands.
   */
  state = { began: -1, nextLook: 0, weight: 0, numerical: 0, physical: 0, worst: 0, worstCell: 0 }

  /** Call it after each round. */
  look(water: FlowState, { parcels, state: substance }: Field, from: number, time: number): void {
    const { state } = this
    if (!water.disperses || time < state.nextLook) return
    const { cells, model, velocity, tensors } = water
    const { mesh } = model
    if (state.began < 0) state.began = from
    // Looks start close together, since a cloud may be gone in a small part of a long run.
    const seconds = Math.max(time - from, Math.min((time - state.began) / 2, model.duration / LOOKS))
    state.nextLook = time + seconds
    for (let cell = 0; cell < cells.count; cell++) {
      const excess = (parcels[PARCEL.size * cell] - substance[SUBSTANCE.rest]) * substance[SUBSTANCE.scale]
      if (excess === 0) continue
      const u = velocity[2 * cell]
      const v = velocity[2 * cell + 1]
      const square = u * u + v * v
      if (square === 0) continue
      const [xx, xy, yy] = [tensors[3 * cell], tensors[3 * cell + 1], tensors[3 * cell + 2]]
      // Across the flow on a map, and along it in a channel.
      const physical = mesh.kind === 'channel' ? xx : (xx * v * v - 2 * xy * u * v + yy * u * u) / square
      const edge = mesh.kind === 'channel' ? cellLength(mesh, cell) : Math.sqrt(cells.area[cell] / 0.866)
      const numerical = MIXING_NUMBER[model.transport.order] * Math.sqrt(square) * edge
      const weight = (seconds * (excess * water.volumeAt(cell, time)) ** 2) / cells.area[cell]
      state.weight += weight
      state.numerical += weight * numerical
      state.physical += weight * physical
      if (weight * (numerical - physical) <= state.worst) continue
      state.worst = weight * (numerical - physical)
      state.worstCell = cell
    }
  }

  /** The mesh's mixing over the dispersion. 0 where there is none to compare it with. */
  get ratio(): number {
    const { numerical, physical } = this.state
    return physical > 1e-9 * numerical ? numerical / physical : 0
  }

  warnings(water: FlowState, substance: number): Problem[] {
    const { weight, numerical, physical, worstCell } = this.state
    const { substances, transport, mesh } = water.model
    if (!(this.ratio > 1)) return []
    const [own, asked] = [numerical, physical].map((sum) => rounded(sum / weight, 2))
    const way = mesh.kind === 'channel' ? 'along the channel' : 'across the flow'
    const finer = `make the cells there ${Math.ceil(this.ratio)} times smaller${mesh.kind === 'channel' ? '' : ', as transport.refine does'}`
    return [
      {
        place: 'transport.dispersion',
        cause: `Where "${substances[substance].name}" is strongest, the mesh's numerical mixing (about ${own} m²/s) is likely to exceed the dispersion ${way} (${asked} m²/s), so the plume comes out too wide: too weak in its middle, and too strong at its edges.`,
        remedy:
          transport.order === 1 ? `Use order 2 or particles, or ${finer}.` : `Use particles, or ${finer}.`,
        at: placeOf(water, worstCell),
      },
    ]
  }
}
