// A source or withdrawal of water. It acts on each of its cells at the end of that cell's own step.
import type { Problem } from '../base/errors.ts'
import * as at from '../kernels/flow/layout.ts'
import type { Cells } from '../mesh/cells.ts'
import { waterSources, type Model, type WaterSource } from '../model/model.ts'
import { maxOver, meanOver } from '../base/series.ts'
import {
  blankNotes,
  lowestLevel,
  noteDraw,
  raiseSpeeds,
  shortfall,
  withdraw,
  type Forcing,
} from './forcing.ts'
import { GAIN, STRIDE, type FlowKernel } from './kernel.ts'

export class SourceOfWater implements Forcing {
  readonly notes = blankNotes()
  private readonly source: WaterSource
  private readonly cell: Uint32Array
  private readonly area: Float64Array
  private readonly passed: Float64Array
  private readonly gravity: number
  private readonly kernel: FlowKernel
  private readonly index: number
  private level = 0

  constructor(model: Model, cells: Cells, kernel: FlowKernel, index: number) {
    const sources = waterSources(model)
    const before = sources.slice(0, index).reduce((sum, { stencil }) => sum + stencil.nodes.length, 0)
    this.source = sources[index]
    this.cell = this.source.stencil.nodes.map((node) => cells.cellOf[node])
    this.area = cells.area
    this.passed = kernel.passed.subarray(cells.faces.count + cells.open.count + before)
    this.gravity = model.gravity
    this.kernel = kernel
    this.index = index
  }

  /** On dry ground the step is the one in which the water poured in would just reach the limit. */
  foresee(from: number, to: number): void {
    const { source, kernel } = this
    const inflow = this.isOn(from) ? Math.max(0, maxOver(source.discharge, from, to)) : 0
    this.cell.forEach((cell, k) => {
      const rise = (inflow * source.stencil.weights[k]) / this.area[cell]
      raiseSpeeds(kernel, cell, Math.cbrt((1.5 * this.gravity * rise) / kernel.ground[8 * cell + 2]), 0)
    })
  }

  settleLevels(): void {
    this.level = lowestLevel(this.kernel, this.cell)
  }

  apply(lowest: number, highest: number): void {
    if (this.level > highest) return
    const { source, cell } = this
    const { state, levels, doubles } = this.kernel
    const end = doubles[at.NOW >> 3]
    const weight = doubles[at.WEIGHT >> 3]
    for (let k = 0; k < cell.length; k++) {
      const level = levels[cell[k]]
      if (level < lowest || level > highest) continue
      const span = doubles[(at.SPAN >> 3) + level]
      if (!this.isOn(end - span / 2)) continue
      const volume = meanOver(source.discharge, end - span, end) * span * source.stencil.weights[k]
      const given = volume < 0 ? -withdraw(this.kernel, cell[k], this.area[cell[k]], -volume) : volume
      if (volume < 0) noteDraw(this.notes, -weight * volume, -weight * given, end)
      if (volume > 0) state[STRIDE * cell[k] + GAIN] += given
      this.passed[k] += weight * given
    }
  }

  warnings(): Problem[] {
    return shortfall(this.notes, `the source "{source ${this.index}}"`, this.source.at)
  }

  private isOn(time: number): boolean {
    return time >= this.source.start && time < this.source.end
  }
}
