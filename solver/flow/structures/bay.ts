// One bay of a weir, a gate or a bridge.
import { meanOver } from '../../base/series.ts'
import { DRY } from '../../kernels/flow/layout.ts'
import type { Regime, Bay, LineShape } from '../../model/structure-types.ts'
import { LineLaw } from '../../structures/line-law.ts'
import { DEPTH, STRIDE, U, V } from '../kernel.ts'
import { Opening, type Setting } from './opening.ts'

/** The bed's drag coefficient in a cell, at a depth. */
export type Drag = (cell: number, depth: number) => number

/** The ground beside a line's end passes water as a bridge would that had no piers and no deck. */
const OPEN_GROUND: LineShape = { kind: 'bridge', soffit: Infinity, deck: Infinity, blockage: 0, loss: 0 }

/** A bay's claim on its cells is at least this share of what their current carries through it. */
const LEAST_SHARE = 0.5

export class BayOpening extends Opening {
  readonly bay: Bay
  private readonly shape: LineShape
  private readonly hydraulics: LineLaw
  private readonly drag: Drag
  /** What the velocity of approach adds, as a factor. Held through a step, it cannot drive water uphill. */
  private approach = 1
  /** A bridge's law takes it as it is, and passes water only down a fall in level. */
  private velocityHead = 0
  private readonly lowestSill: number

  constructor(setting: Setting, shape: LineShape, bay: Bay, drag: Drag, nextLink: () => number) {
    super(setting, [bay], nextLink)
    this.bay = bay
    this.shape = bay.isFlank ? OPEN_GROUND : shape
    this.hydraulics = new LineLaw(this.shape, setting.gravity)
    this.drag = drag
    this.lowestSill = Math.min(...bay.strips.map(({ level }) => level))
  }

  look(from: number, to: number): void {
    const { levels, bay, shape, hydraulics, ends } = this
    const { kernel, gravity } = this.setting
    const { state } = kernel
    levels[0] = this.levelOf(ends[0][0])
    levels[1] = this.levelOf(ends[1][0])
    if (shape.kind === 'gate') hydraulics.opening = meanOver(shape.opening, from, to)
    this.upstream = levels[0] >= levels[1] ? 0 : 1
    this.asked = 0
    if (levels[this.upstream] <= this.lowestSill) return
    hydraulics.floor = Math.max(bay.floors[0], bay.floors[1])
    // Where the loss is slight, a ripple can turn the fall round for a step. The water that is on its way goes on.
    const current = (this.speedIn(ends[0][0]) + this.speedIn(ends[1][0])) / 2
    const carried = hydraulics.drownedArea(bay.strips, Math.min(levels[0], levels[1])) * Math.abs(current)
    if (carried > 0 && Math.abs(levels[0] - levels[1]) < (current * current) / (2 * gravity))
      this.upstream = current > 0 ? 0 : 1
    const { upstream } = this
    const [level, tail, donor] = [levels[upstream], levels[1 - upstream], ends[upstream][0]]
    const depth = level - bay.floors[upstream]
    if (!(state[STRIDE * donor + DEPTH] > DRY && depth > DRY)) return
    hydraulics.floor = bay.floors[upstream]
    if (shape.kind === 'bridge') hydraulics.friction = (2 * this.drag(donor, depth) * bay.reach) / depth
    const area = bay.frontage * depth
    const above = Math.max(level, tail + 1e-9)
    const still = hydraulics.discharge(bay.strips, above, tail)
    if (!(still > 0) || (level === tail && carried === 0)) return
    if (shape.kind === 'bridge') {
      this.velocityHead = Math.min(this.speedIn(donor) ** 2 / (2 * gravity), depth)
      this.asked = this.law(level, tail)
    } else {
      this.approach = hydraulics.withApproach(bay.strips, above, tail, area, still) / still
      this.asked = level > tail ? this.approach * still : 0
    }
    if (current > 0 === (upstream === 0)) this.asked = Math.max(this.asked, LEAST_SHARE * carried)
  }

  regime(): Regime {
    const { levels, upstream, hydraulics, bay } = this
    if (this.shape.kind === 'gate' && hydraulics.opening === 0) return 'closed'
    const [level, tail] = [levels[upstream], levels[1 - upstream]]
    const isWet = level > bay.floors[upstream] + DRY && bay.strips.some((strip) => level > strip.level + DRY)
    return isWet ? hydraulics.regime(bay.strips, level, tail) : 'dry'
  }

  protected law(level: number, tail: number): number {
    return level > tail
      ? this.approach * this.hydraulics.discharge(this.bay.strips, level, tail, this.velocityHead)
      : 0
  }

  /** From the line's left to its right. */
  private speedIn(cell: number): number {
    const { state } = this.setting.kernel
    return state[STRIDE * cell + U] * this.bay.normal[0] + state[STRIDE * cell + V] * this.bay.normal[1]
  }

  /** The law holds the jet and its loss, so the water arrives as it will go on: at the tailwater's depth, or critical. */
  protected deliver(donor: number, receiver: number, volume: number, discharge: number): void {
    const { kernel, gravity } = this.setting
    const { state } = kernel
    const { bay, upstream } = this
    const nx = upstream === 0 ? bay.normal[0] : -bay.normal[0]
    const ny = upstream === 0 ? bay.normal[1] : -bay.normal[1]
    if (!bay.closesFace) {
      // Across a gap the two cells lie at walls, which resist the flow as s h u with s = √(1.5 g h). This undoes that.
      for (const cell of [donor, receiver]) {
        const impulse = volume * Math.sqrt(1.5 * gravity * state[STRIDE * cell + DEPTH])
        this.push(cell, impulse * nx, impulse * ny)
      }
      return
    }
    const [u, v] = [state[STRIDE * donor + U], state[STRIDE * donor + V]]
    if (this.shape.kind === 'bridge') {
      // The part of the fall that is the bed's drives the two cells, as it would with no bridge between them.
      const drive = (volume * this.hydraulics.friction * Math.max(0, u * nx + v * ny)) / 4
      this.push(donor, drive * nx, drive * ny)
      const ratio = (this.levels[upstream] - this.lowestSill) / (this.levels[1 - upstream] - this.lowestSill)
      const onward = drive + volume * (u * nx + v * ny) * (ratio > 1 ? Math.min(ratio, 2) - 1 : 0)
      return this.push(receiver, volume * u + onward * nx, volume * v + onward * ny)
    }
    const unit = discharge / bay.frontage
    const depth = Math.max(
      this.levels[1 - upstream] - bay.floors[1 - upstream],
      Math.cbrt((unit * unit) / gravity),
    )
    const quickening = unit / depth - (u * nx + v * ny)
    this.push(receiver, volume * (u + quickening * nx), volume * (v + quickening * ny))
  }
}
