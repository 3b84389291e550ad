import type { Ridge } from '../model/ridges.ts'
import { faceBetween } from '../record/layout.ts'
import type { FlowState } from './flow-state.ts'

/** The faces through which nothing disperses: those of structures, and those on a ridge while it holds the water back. */
export class Barriers {
  /** A flag for each face. */
  readonly isShut: Uint8Array
  private readonly water: FlowState
  /** Each with its face, and that face's weights of dispersion while it is open. */
  private readonly ridges: (Ridge & { face: number; weights: Float64Array })[]
  private readonly stiffness: Float64Array

  constructor(water: FlowState, ridges: Ridge[]) {
    const { cells, kernel, closed } = water
    this.water = water
    this.isShut = new Uint8Array(cells.faces.count)
    for (const face of closed) this.isShut[face] = 1
    this.stiffness = kernel.column('stiffness', ridges.length > 0 ? 3 * cells.faces.count : 0)
    this.ridges = ridges.flatMap((ridge) => {
      const face = faceBetween(cells, cells.cellOf[ridge.from], cells.cellOf[ridge.to])
      return this.isShut[face]
        ? []
        : [{ ...ridge, face, weights: this.stiffness.slice(3 * face, 3 * face + 3) }]
    })
  }

  /** Call it once a window is loaded. */
  follow(): void {
    const { water, isShut, stiffness } = this
    const levelAt = (node: number): number =>
      water.model.bed[node] + water.meanDepth(water.cells.cellOf[node])
    for (const { from, to, top, face, weights } of this.ridges) {
      const shut = Number(water.discharge[face] === 0 && Math.min(levelAt(from), levelAt(to)) < top)
      if (shut === isShut[face]) continue
      isShut[face] = shut
      for (let k = 0; k < 3; k++) stiffness[3 * face + k] = shut ? 0 : weights[k]
    }
  }
}
