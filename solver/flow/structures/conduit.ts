// A culvert or a pump, between the aprons at its two ends.
import type { Point } from '../../base/errors.ts'
import { meanOver } from '../../base/series.ts'
import { DRY } from '../../kernels/flow/layout.ts'
import { distance } from '../../mesh/plane.ts'
import type { Regime, CulvertShape, PumpShape, Thread } from '../../model/structure-types.ts'
import { CulvertRating } from '../../structures/culvert-rating.ts'
import { DEPTH, STRIDE, U, V } from '../kernel.ts'
import { Opening, type Setting } from './opening.ts'

/** A cell of an apron counts in full from this depth (m). */
const FULLY_WET = 0.1

interface Laid {
  line: Point[]
  passages: Thread[]
}

abstract class ConduitOpening extends Opening {
  /** From `from` to `to`. */
  protected readonly direction: Point
  /** On each side: the share of the apron that is wet, and the velocity head towards the mouth. */
  protected readonly wetness = new Float64Array(2)
  protected readonly velocityHeads = new Float64Array(2)
  private readonly shares: Float64Array

  constructor(setting: Setting, { line: [from, to], passages }: Laid, nextLink: () => number) {
    super(setting, passages, nextLink)
    const isChannel = setting.cells.y.every((y) => y === 0)
    const length = distance(from, to)
    this.direction = isChannel
      ? [Math.sign(to[0] - from[0]), 0]
      : [(to[0] - from[0]) / length, (to[1] - from[1]) / length]
    this.shares = Float64Array.from(passages, ({ share }) => share)
  }

  protected readApron(side: number): void {
    const { kernel, gravity } = this.setting
    const { state } = kernel
    const cells = this.ends[side]
    const weights = this.weights[side]
    // Measured from one cell's, equal levels have exactly that mean.
    const datum = this.levelOf(cells[0])
    let total = 0
    let height = 0
    let u = 0
    let v = 0
    for (let k = 0; k < cells.length; k++) {
      const base = STRIDE * cells[k]
      const depth = state[base + DEPTH]
      const weight = depth > DRY ? this.shares[k] * Math.min(1, depth / FULLY_WET) ** 2 : 0
      weights[k] = weight
      total += weight
      height += weight * (this.levelOf(cells[k]) - datum)
      u += weight * state[base + U]
      v += weight * state[base + V]
    }
    this.wetness[side] = total
    if (total === 0) {
      weights.set(this.shares)
      this.levels[side] = cells.reduce((lowest, cell) => Math.min(lowest, this.levelOf(cell)), Infinity)
      this.velocityHeads[side] = 0
      return
    }
    for (let k = 0; k < cells.length; k++) weights[k] /= total
    const towards = ((side === 0 ? 1 : -1) * (u * this.direction[0] + v * this.direction[1])) / total
    this.levels[side] = datum + height / total
    this.velocityHeads[side] = towards > 0 ? (towards * towards) / (2 * gravity) : 0
  }

  /** An apron that is running dry gives less and less, so that the flow does not stop with a jolt. */
  protected supply(): number {
    return Math.min(1, 4 * Math.sqrt(this.wetness[this.upstream]))
  }
}

export class CulvertOpening extends ConduitOpening {
  private readonly culvert: CulvertShape
  private readonly ratings: (CulvertRating | undefined)[] = [undefined, undefined]
  private throttle = 1
  private speed = NaN

  constructor(setting: Setting, culvert: CulvertShape & Laid, nextLink: () => number) {
    super(setting, culvert, nextLink)
    this.culvert = culvert
  }

  look(): void {
    const { levels, culvert } = this
    this.readApron(0)
    this.readApron(1)
    const upstream = (this.upstream = levels[0] >= levels[1] ? 0 : 1)
    const level = levels[upstream]
    const tail = levels[1 - upstream]
    // The approach adds to a fall, and makes none of its own.
    this.surplus = Math.min(this.velocityHeads[upstream], level - tail)
    this.throttle = culvert.flap && upstream === 1 ? 0 : this.supply()
    this.speed = NaN
    this.asked = this.throttle > 0 && level > culvert.inverts[upstream] ? this.law(level, tail) : 0
  }

  regime(): Regime {
    const { levels, upstream, culvert } = this
    if (this.wetness[upstream] === 0 || levels[upstream] <= Math.max(...culvert.inverts)) return 'dry'
    if (this.throttle === 0) return 'closed'
    return this.rating().regime(levels[upstream] + this.surplus, levels[1 - upstream])
  }

  protected law(level: number, tail: number): number {
    return this.throttle * this.rating().discharge(level + this.surplus, tail)
  }

  protected deliver(_: number, receiver: number, volume: number, discharge: number): void {
    const { upstream, direction } = this
    if (Number.isNaN(this.speed)) this.speed = this.rating().outletSpeed(discharge, this.levels[1 - upstream])
    const momentum = volume * (upstream === 0 ? this.speed : -this.speed)
    this.push(receiver, momentum * direction[0], momentum * direction[1])
  }

  private rating(): CulvertRating {
    return (this.ratings[this.upstream] ??= new CulvertRating(
      this.culvert,
      this.upstream === 1,
      this.setting.gravity,
    ))
  }
}

export class PumpOpening extends ConduitOpening {
  private readonly pump: PumpShape
  private readonly isSteady: boolean
  /** One entry of the forcing's memory: 1 while it runs. */
  private readonly running: Float64Array

  constructor(
    setting: Setting,
    pump: PumpShape & Laid,
    isSteady: boolean,
    running: Float64Array,
    nextLink: () => number,
  ) {
    super(setting, pump, nextLink)
    this.pump = pump
    this.isSteady = isSteady
    this.running = running
    this.surplus = Infinity
  }

  look(from: number, to: number): void {
    this.readApron(0)
    this.readApron(1)
    this.asked = this.duty(this.levels[0]) * this.supply() * meanOver(this.pump.discharge, from, to)
  }

  /** Call it after `look`, in a step. */
  switchOver(): void {
    this.running[0] = Math.ceil(this.duty(this.levels[0]))
  }

  regime(): Regime {
    return this.duty(this.levels[0]) === 0 ? 'off' : this.wetness[0] === 0 ? 'dry' : 'on'
  }

  protected law(): number {
    return this.asked
  }

  protected deliver(): void {}

  /** A steady flow has the mean of a pump that starts and stops: a share of its discharge, which grows from `off` to `on`. */
  private duty(level: number): number {
    const { on, off } = this.pump
    if (level >= on) return 1
    if (!this.isSteady) return level > off ? this.running[0] : 0
    return Math.max(0, 1 - (on - level) / Math.max(on - off, FULLY_WET))
  }
}
