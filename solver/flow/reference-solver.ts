// The first-order kinetic scheme between walls, in plain TypeScript. It is the readable statement that tests hold the
// kernel to, and the benchmark's baseline.
import { DRY } from '../kernels/flow/layout.ts'
import { buildCells, reorder, type Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import type { FlowFrame } from '../record/results.ts'
import { COURANT, stepBounds, type StepBounds } from '../model/cell-steps.ts'
import { dragCoefficient } from '../model/friction.ts'
import { halfMass, halfMomentum } from './kinetic.ts'

export class PlainFlow {
  readonly cells: Cells
  private readonly model: Model
  private readonly bounds: StepBounds
  private readonly bed: Float64Array
  private readonly depth: Float64Array
  private readonly u: Float64Array
  private readonly v: Float64Array
  /** What each cell gains in a second: volume and momentum. */
  private readonly gain: Float64Array
  private readonly gainX: Float64Array
  private readonly gainY: Float64Array

  constructor(model: Model) {
    const cells = buildCells(model.mesh, [])
    this.model = model
    this.cells = cells
    this.bounds = stepBounds(cells, model.mesh.kind, model.flow)
    this.bed = reorder(model.bed, cells.nodeOf)
    this.depth = reorder(model.initial.depth, cells.nodeOf)
    this.u = reorder(model.initial.u, cells.nodeOf).map((u, i) => (this.depth[i] > DRY ? u : 0))
    this.v = reorder(model.initial.v, cells.nodeOf).map((v, i) => (this.depth[i] > DRY ? v : 0))
    this.gain = new Float64Array(cells.count)
    this.gainX = new Float64Array(cells.count)
    this.gainY = new Float64Array(cells.count)
  }

  longestStep(): number {
    const { depth, u, v } = this
    const { wave, drift } = this.bounds
    const spread = 1.5 * this.model.gravity
    let rate = 0
    for (let i = 0; i < depth.length; i++)
      rate = Math.max(
        rate,
        wave[i] * Math.sqrt(spread * depth[i]) + drift[i] * Math.sqrt(u[i] * u[i] + v[i] * v[i]),
      )
    return (this.model.flow.cfl ?? COURANT) / rate
  }

  step(span: number): void {
    for (const gains of [this.gain, this.gainX, this.gainY]) gains.fill(0)
    this.crossFaces()
    this.pushWalls()
    this.update(span)
  }

  frame(): FlowFrame {
    const [depth, u, v] = [this.depth, this.u, this.v].map((values) => reorder(values, this.cells.cellOf))
    return { depth, u, v }
  }

  /** Bristeau and Coussin's (4.13), on the hydrostatic reconstruction of Audusse and others (2004). */
  private crossFaces(): void {
    const { bed, depth, u, v, gain, gainX, gainY } = this
    const { count, left, right, length, nx, ny } = this.cells.faces
    const g = this.model.gravity
    for (let f = 0; f < count; f++) {
      const i = left[f]
      const j = right[f]
      const sill = Math.max(bed[i], bed[j])
      const overI = bed[i] + depth[i] - sill
      const overJ = bed[j] + depth[j] - sill
      const hI = overI > DRY ? overI : 0
      const hJ = overJ > DRY ? overJ : 0
      const normalI = u[i] * nx[f] + v[i] * ny[f]
      const normalJ = u[j] * nx[f] + v[j] * ny[f]
      const mass = halfMass(hI, normalI, g) - halfMass(hJ, -normalJ, g)
      const momentum = halfMomentum(hI, normalI, g) + halfMomentum(hJ, -normalJ, g)
      const upwind = mass > 0 ? i : j
      const carried = mass * (v[upwind] * nx[f] - u[upwind] * ny[f])
      // The bed takes the side's own pressure, and pushes water that falls off a step (Chen and Noelle, 2017).
      const pushI = momentum - g * hI * (hI / 2 - Math.min(0, overJ))
      const pushJ = momentum - g * hJ * (hJ / 2 - Math.min(0, overI))
      gain[i] -= length[f] * mass
      gain[j] += length[f] * mass
      gainX[i] -= length[f] * (pushI * nx[f] - carried * ny[f])
      gainY[i] -= length[f] * (pushI * ny[f] + carried * nx[f])
      gainX[j] += length[f] * (pushJ * nx[f] - carried * ny[f])
      gainY[j] += length[f] * (pushJ * ny[f] + carried * nx[f])
    }
  }

  /** The flux against the mirror state (6.3). */
  private pushWalls(): void {
    const { depth, u, v } = this
    const { count, cell, length, nx, ny } = this.cells.walls
    const g = this.model.gravity
    for (let f = 0; f < count; f++) {
      const i = cell[f]
      const push = 2 * halfMomentum(depth[i], u[i] * nx[f] + v[i] * ny[f], g) - (g * depth[i] * depth[i]) / 2
      this.gainX[i] -= length[f] * push * nx[f]
      this.gainY[i] -= length[f] * push * ny[f]
    }
  }

  private update(span: number): void {
    const { depth, u, v, gain, gainX, gainY } = this
    const { count, area, nodeOf } = this.cells
    const { friction, gravity } = this.model
    for (let i = 0; i < count; i++) {
      const scale = span / area[i]
      const h = Math.max(0, depth[i] + scale * gain[i])
      const x = h > DRY ? (depth[i] * u[i] + scale * gainX[i]) / h : 0
      const y = h > DRY ? (depth[i] * v[i] + scale * gainY[i]) / h : 0
      const drag = friction && h > DRY ? dragCoefficient(friction, nodeOf[i], h, gravity) / h : 0
      // The root of u = u* - span · drag |u| u.
      const kept = 1 / (0.5 + Math.sqrt(0.25 + span * drag * Math.sqrt(x * x + y * y)))
      depth[i] = h
      u[i] = kept * x
      v[i] = kept * y
    }
  }
}
