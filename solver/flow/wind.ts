// The wind's stress on the water's surface.
import type { Problem } from '../base/errors.ts'
import { valueAt } from '../base/series.ts'
import * as at from '../kernels/flow/layout.ts'
import type { Wind } from '../model/structure-types.ts'
import { blankNotes, type Forcing } from './forcing.ts'
import { DEPTH, GAIN_X, GAIN_Y, STRIDE, type FlowKernel } from './kernel.ts'

/** 1.225 kg/m³ of air over fresh water. */
const DENSITY_RATIO = 1.225e-3
/** The drag grows no further in a hurricane. */
const GREATEST_DRAG = 3e-3
/** Shallower water (m) is sheltered, in proportion. A film would otherwise be blown along at any speed. */
const EXPOSED_DEPTH = 0.1

/** τ/ρ in m²/s², with Wu's drag coefficient (0.8 + 0.065 U₁₀) × 10⁻³. */
export const windStress = (speed: number): number =>
  DENSITY_RATIO * Math.min(GREATEST_DRAG, (0.8 + 0.065 * speed) * 1e-3) * speed * speed

export class WindForcing implements Forcing {
  readonly notes = blankNotes()
  private readonly wind: Wind
  private readonly kernel: FlowKernel
  private readonly isChannel: boolean
  private readonly list: Uint32Array

  constructor(wind: Wind, kernel: FlowKernel, isChannel: boolean) {
    this.wind = wind
    this.kernel = kernel
    this.isChannel = isChannel
    this.list = kernel.intsOf(at.CELL_LIST)
  }

  foresee(): void {}

  settleLevels(): void {}

  apply(lowest: number, highest: number): void {
    const { kernel, list, wind } = this
    const { state, doubles, ints } = kernel
    for (let level = lowest; level <= highest; level++) {
      const span = doubles[(at.SPAN >> 3) + level]
      const time = doubles[at.NOW >> 3] - span / 2
      const impulse = span * windStress(valueAt(wind.speed, time))
      const bearing = (valueAt(wind.from, time) * Math.PI) / 180
      const [x, y] = [-impulse * Math.sin(bearing), this.isChannel ? 0 : -impulse * Math.cos(bearing)]
      const first = (at.CELL_LIST_START >> 2) + level
      for (let k = ints[first]; k < ints[first + 1]; k++) {
        const base = STRIDE * list[k]
        const exposed = kernel.wetArea(list[k]) * Math.min(1, state[base + DEPTH] / EXPOSED_DEPTH)
        state[base + GAIN_X] += x * exposed
        state[base + GAIN_Y] += y * exposed
      }
    }
  }

  warnings(): Problem[] {
    return []
  }
}
