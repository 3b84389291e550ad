// A way through a structure that has one level on each side: a bay of a line, or a whole culvert or pump.
import * as at from '../../kernels/flow/layout.ts'
import type { Cells } from '../../mesh/cells.ts'
import type { Regime, Passage } from '../../model/structure-types.ts'
import { faceBetween } from '../../record/layout.ts'
import { withdraw } from '../forcing.ts'
import { DEPTH, GAIN, GAIN_X, GAIN_Y, LEVEL, STRIDE, type FlowKernel } from '../kernel.ts'

export interface Setting {
  cells: Cells
  kernel: FlowKernel
  gravity: number
  /** For each cell, the sum of the discharges that openings ask of it or bring it in this step. */
  load: Float64Array
}

/** A discharge is solved for until its equation's error has fallen by this factor. */
const CONVERGED = 1e-3
const MOST_ITERATIONS = 16

/**
 * Near equal levels a discharge changes far faster than a step can follow. So it is implicit: it is that of the levels
 * which the cells will have at the end of the step, with all their other gains. Openings that share a cell each take a
 * share of it, in proportion to their discharges now. In a steady flow the levels do not move, and the law holds exactly.
 */
export abstract class Opening {
  /** The cells of each passage, on side 0 (left, or `from`) and side 1. */
  readonly ends: [Uint32Array, Uint32Array]
  /** What each passage counts for in its side's level. On the upstream side, also its share of the water. */
  readonly weights: [Float64Array, Float64Array]
  readonly levels = new Float64Array(2)
  /** The side that the water comes from, and the discharge at the levels now. */
  upstream = 0
  asked = 0
  /** The head that drives the water beyond the difference in level: its velocity head, or a pump's. */
  protected surplus = 0
  protected readonly setting: Setting
  private readonly volumes: Float64Array
  /** Each passage's place in `passed`, and the sign there of a flow from side 0. */
  private readonly slots: Uint32Array
  private readonly signs: Int8Array

  /** `nextLink` gives the place in the record of each passage that is a link. */
  constructor(setting: Setting, passages: Passage[], nextLink: () => number) {
    const { cells } = setting
    const from = Uint32Array.from(passages, (passage) => cells.cellOf[passage.from])
    const to = Uint32Array.from(passages, (passage) => cells.cellOf[passage.to])
    this.setting = setting
    this.ends = [from, to]
    this.volumes = new Float64Array(passages.length)
    this.weights = [this.volumes.slice().fill(1), this.volumes.slice().fill(1)]
    this.slots = from.map((cell, k) =>
      passages[k].closesFace ? faceBetween(cells, cell, to[k]) : nextLink(),
    )
    this.signs = Int8Array.from(passages, ({ closesFace }, k) => (closesFace && from[k] > to[k] ? -1 : 1))
  }

  /** Sets `levels`, `upstream` and `asked` from the cells' states, for a step between two times. */
  abstract look(from: number, to: number): void

  /** After `look`. */
  abstract regime(): Regime

  /** The discharge from `upstream` at other levels. It must not fall as they part. */
  protected abstract law(level: number, tail: number): number

  /** Gives the cell downstream the momentum of the water that came from the one upstream. */
  protected abstract deliver(donor: number, receiver: number, volume: number, discharge: number): void

  addLoad(): void {
    const { load } = this.setting
    const shares = this.weights[this.upstream]
    const from = this.ends[0]
    const to = this.ends[1]
    for (let k = 0; k < shares.length; k++) {
      load[from[k]] += this.asked * shares[k]
      load[to[k]] += this.asked * shares[k]
    }
  }

  /** Finds each passage's volume, once all loads are known and before any water has moved. */
  solve(span: number): void {
    const { kernel, cells, load } = this.setting
    const { state } = kernel
    const { upstream, asked, volumes } = this
    const donors = this.ends[upstream]
    const receivers = this.ends[1 - upstream]
    const shares = this.weights[upstream]
    const tailWeights = this.weights[1 - upstream]
    let level = this.levels[upstream]
    let tail = this.levels[1 - upstream]
    let fall = 0
    let rise = 0
    for (let k = 0; k < donors.length; k++) {
      const ofDonor = shares[k] / kernel.wetArea(donors[k])
      const ofReceiver = tailWeights[k] / kernel.wetArea(receivers[k])
      level += ofDonor * state[STRIDE * donors[k] + GAIN]
      tail += ofReceiver * state[STRIDE * receivers[k] + GAIN]
      fall += ofDonor * load[donors[k]]
      rise += ofReceiver * load[receivers[k]]
    }
    const part = this.balance(level, tail, fall * span, rise * span)
    for (let k = 0; k < donors.length; k++) {
      const cell = donors[k]
      const held = state[STRIDE * cell + DEPTH] * cells.area[cell] + state[STRIDE * cell + GAIN]
      volumes[k] =
        shares[k] > 0 && held > 0 ? asked * shares[k] * Math.min(part * span, held / load[cell]) : 0
    }
  }

  /** Moves the water, and gives its discharge from side 0 to side 1. */
  pass(span: number): number {
    const { kernel, cells } = this.setting
    const { state, passed } = kernel
    const { upstream, volumes } = this
    const direction = upstream === 0 ? 1 : -1
    const weight = direction * kernel.doubles[at.WEIGHT >> 3]
    let total = 0
    for (let k = 0; k < volumes.length; k++) total += volumes[k]
    for (let k = 0; k < volumes.length; k++) {
      const donor = this.ends[upstream][k]
      const receiver = this.ends[1 - upstream][k]
      const volume = withdraw(kernel, donor, cells.area[donor], volumes[k])
      if (volume === 0) continue
      state[STRIDE * receiver + GAIN] += volume
      passed[this.slots[k]] += weight * this.signs[k] * volume
      this.deliver(donor, receiver, volume, total / span)
    }
    return (direction * total) / span
  }

  protected levelOf(cell: number): number {
    return this.setting.kernel.state[STRIDE * cell + LEVEL]
  }

  protected push(cell: number, x: number, y: number): void {
    const { state } = this.setting.kernel
    state[STRIDE * cell + GAIN_X] += x
    state[STRIDE * cell + GAIN_Y] += y
  }

  /** The multiple of `asked` that the law gives at the levels which it leaves, by the Illinois method. */
  private balance(level: number, tail: number, fall: number, rise: number): number {
    let kept = 1
    let keptError = 1 - this.law(level - fall, tail + rise) / this.asked
    const tolerance = Math.max(1e-13, CONVERGED * Math.min(1, Math.abs(keptError)))
    if (Math.abs(keptError) <= tolerance) return 1
    // The law's own answer lies on the other side of the root. No more can pass than makes the levels equal.
    let last = Math.min(1 - keptError, Math.max(0, (level + this.surplus - tail) / (fall + rise)))
    let error = last - this.law(level - last * fall, tail + last * rise) / this.asked
    for (let k = 0; k < MOST_ITERATIONS && Math.abs(error) > tolerance && error * keptError < 0; k++) {
      const next = last - (error * (last - kept)) / (error - keptError)
      const nextError = next - this.law(level - next * fall, tail + next * rise) / this.asked
      if (nextError * error < 0) {
        kept = last
        keptError = error
      } else keptError /= 2
      last = next
      error = nextError
    }
    return last
  }
}
