// Rain, evaporation and infiltration. Each acts on a cell at the end of that cell's own step.
import type { Problem } from '../base/errors.ts'
import { maxOver, meanOver, type Series } from '../base/series.ts'
import * as at from '../kernels/flow/layout.ts'
import { reorder, type Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import type { PortOwner } from '../record/layout.ts'
import { blankNotes, raiseSpeeds, withdraw, type Forcing } from './forcing.ts'
import { GAIN, STRIDE, type FlowKernel } from './kernel.ts'

/** The ports of one owner, sorted by the levels of their cells. */
abstract class AreaForcing implements Forcing {
  readonly notes = blankNotes()
  protected readonly cells: Cells
  protected readonly kernel: FlowKernel
  protected readonly cell: Uint32Array
  protected readonly passed: Float64Array
  private readonly byLevel: Uint32Array
  private readonly starts = new Uint32Array(at.LEVELS + 2)

  constructor(cells: Cells, kernel: FlowKernel, { first, end }: PortOwner) {
    this.cells = cells
    this.kernel = kernel
    this.cell = kernel.layout.ports.cell.subarray(first, end)
    this.passed = kernel.passed.subarray(kernel.layout.faceCount + first)
    this.byLevel = new Uint32Array(this.cell.length)
  }

  abstract foresee(from: number, to: number): void

  settleLevels(): void {
    const { cell, starts, byLevel } = this
    const { levels } = this.kernel
    starts.fill(0)
    for (let port = 0; port < cell.length; port++) {
      const level = levels[cell[port]] & ~at.FENCE
      if (level < at.LEVELS) starts[level + 2]++
    }
    for (let level = 2; level < starts.length; level++) starts[level] += starts[level - 1]
    for (let port = 0; port < cell.length; port++) {
      const level = levels[cell[port]] & ~at.FENCE
      if (level < at.LEVELS) byLevel[starts[level + 1]++] = port
    }
  }

  apply(lowest: number, highest: number): void {
    const { doubles } = this.kernel
    for (let level = lowest; level <= highest; level++) {
      const ports = this.byLevel.subarray(this.starts[level], this.starts[level + 1])
      this.act(ports, doubles[at.NOW >> 3], doubles[(at.SPAN >> 3) + level], doubles[at.WEIGHT >> 3])
    }
  }

  warnings(): Problem[] {
    return []
  }

  protected abstract act(ports: Uint32Array, end: number, span: number, weight: number): void
}

class Rainfall extends AreaForcing {
  private readonly intensity: Series
  private readonly gravity: number

  constructor(model: Model, cells: Cells, kernel: FlowKernel, owner: PortOwner) {
    super(cells, kernel, owner)
    this.intensity = model.rain[owner.index].intensity
    this.gravity = model.gravity
  }

  /** On dry ground the step is the one in which the rain that falls would just reach the limit. */
  foresee(from: number, to: number): void {
    const { kernel } = this
    const most = maxOver(this.intensity, from, to)
    if (most > 0)
      for (const cell of this.cell) {
        const cubed = (1.5 * this.gravity * most) / kernel.ground[8 * cell + 2]
        if (kernel.speeds[2 * cell] ** 3 < cubed) raiseSpeeds(kernel, cell, Math.cbrt(cubed), 0)
      }
  }

  protected act(ports: Uint32Array, end: number, span: number, weight: number): void {
    const { cell, passed } = this
    const [{ state }, { area }] = [this.kernel, this.cells]
    const depth = meanOver(this.intensity, end - span, end) * span
    if (!(depth > 0)) return
    for (let k = 0; k < ports.length; k++) {
      const i = cell[ports[k]]
      state[STRIDE * i + GAIN] += depth * area[i]
      passed[ports[k]] += weight * depth * area[i]
    }
  }
}

class Evaporation extends AreaForcing {
  private readonly intensity: Series

  constructor(model: Model, cells: Cells, kernel: FlowKernel, owner: PortOwner) {
    super(cells, kernel, owner)
    this.intensity = model.rain[owner.index].intensity
  }

  foresee(): void {}

  protected act(ports: Uint32Array, end: number, span: number, weight: number): void {
    const { cell, passed, kernel, cells } = this
    const depth = -meanOver(this.intensity, end - span, end) * span
    if (!(depth > 0)) return
    for (const port of ports)
      passed[port] -=
        weight * withdraw(kernel, cell[port], cells.area[cell[port]], depth * kernel.wetArea(cell[port]))
  }
}

/** An initial and a continuing loss. */
class Infiltration extends AreaForcing {
  /** The volume that each port's ground will still take at once. */
  readonly memory: Float64Array
  private readonly rate: Float64Array
  private readonly rains: { intensity: Series; falls: Uint8Array }[]

  constructor(model: Model, cells: Cells, kernel: FlowKernel, owner: PortOwner) {
    super(cells, kernel, owner)
    const initial = reorder(model.infiltration!.initial, cells.nodeOf)
    this.rate = reorder(model.infiltration!.rate, cells.nodeOf)
    // A steady flow has long since soaked its ground.
    this.memory = Float64Array.from(this.cell, (cell) =>
      model.flow.steady ? 0 : initial[cell] * cells.area[cell],
    )
    this.rains = model.rain.map(({ intensity, nodes }) => {
      const falls = new Uint8Array(cells.count)
      for (const node of nodes) falls[cells.cellOf[node]] = 1
      return { intensity, falls }
    })
  }

  foresee(): void {}

  protected act(ports: Uint32Array, end: number, span: number, weight: number): void {
    const { cell, passed, kernel, cells, memory, rate, rains } = this
    const intensities = rains.map(({ intensity }) => Math.max(0, meanOver(intensity, end - span, end)))
    for (const port of ports) {
      const i = cell[port]
      const wet = kernel.wetArea(i)
      let rain = 0
      for (let k = 0; k < rains.length; k++) rain += rains[k].falls[i] * intensities[k]
      // The dry part of a cell takes only the rain that falls on it.
      const steadily = span * (rate[i] * wet + Math.min(rate[i], rain) * (cells.area[i] - wet))
      const taken = withdraw(kernel, i, cells.area[i], Math.max(memory[port], steadily))
      memory[port] = Math.max(0, memory[port] - weight * taken)
      passed[port] -= weight * taken
    }
  }
}

/** Rain first, so that the losses can take it. */
export function areaForcings(model: Model, cells: Cells, kernel: FlowKernel): Forcing[] {
  const kinds = { rain: Rainfall, evaporation: Evaporation, infiltration: Infiltration }
  return Object.entries(kinds).flatMap(([kind, Kind]) =>
    kernel.layout.owners
      .filter((owner) => owner.kind === kind)
      .map((owner) => new Kind(model, cells, kernel, owner)),
  )
}
