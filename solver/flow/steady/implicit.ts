// Solves for the state in which nothing changes, in place of waiting for it. See docs/flow.md.
//
// Each iteration takes the scheme's own rates of change, and corrects the state with an approximate Jacobian. Far from
// the answer that is an implicit step in a pseudo-time which grows; near it, Anderson's method does the rest.
import * as at from '../../kernels/flow/layout.ts'
import { MEAN } from '../../model/tables/tables.ts'
import { DEPTH, LEVEL, STRIDE, U, V } from '../kernel.ts'
import { portTotals } from '../../record/layout.ts'
import { INSTANT, type Stepper } from '../stepper.ts'
import { Anderson } from './anderson.ts'
import { Jacobian } from './jacobian.ts'
import { SparseLU } from './sparse-lu.ts'

/** Pseudo-time steps, in explicit ones. */
const FIRST_COURANT = 100
const LAST_COURANT = 1e6
/** A correction is measured against the depth and the speed of waves, as a root mean square over the water. */
const NEAR = 0.01
const LOOSE = 1e-5
const TIGHT = 1e-10
/** The correction at which one that has stopped falling will do, and the most (m) that any one place may then move. */
const STALLED = 3e-4
const RESTLESS = 1e-3
/** Cell iterations that are spent on coming closer than `LOOSE`. */
const CHEAP_WORK = 1e5
const PATIENCE = 40
const MOST_ITERATIONS = 600
const REFACTOR_EVERY = 20

export type Outcome = 'going' | 'solved' | 'failed'

/** All that lasts from one factorisation to the next, beside the water. Plain data, for checkpoints. */
export interface ImplicitProgress {
  iterations: number
  courant: number
  /** The last correction, the least one, and the iteration that last came closer. */
  size: number
  best: number
  bestAt: number
  mostWet: number
}

export class ImplicitSolver {
  progress: ImplicitProgress = {
    iterations: 0,
    courant: FIRST_COURANT,
    size: Infinity,
    best: Infinity,
    bestAt: 0,
    mostWet: 0,
  }
  private readonly stepper: Stepper
  private readonly jacobian: Jacobian
  private readonly lu: SparseLU
  private readonly anderson: Anderson
  /** Three to a cell: level, u and v, and what goes with them. */
  private readonly change: Float64Array
  private readonly target: Float64Array
  private readonly scale: Float64Array
  private readonly weight: Float64Array

  /** Null where the mesh is too large for it. */
  static of(
    stepper: Stepper,
    module: WebAssembly.Module,
    progress?: ImplicitProgress,
  ): ImplicitSolver | null {
    const { x, y } = stepper.cells
    const jacobian = new Jacobian(stepper)
    const lu = SparseLU.of(jacobian.graph, [x, y, x.map((_, i) => i)], module)
    return lu && new ImplicitSolver(stepper, jacobian, lu, progress)
  }

  private constructor(stepper: Stepper, jacobian: Jacobian, lu: SparseLU, progress?: ImplicitProgress) {
    if (progress) this.progress = progress
    const size = 3 * stepper.cells.count
    this.stepper = stepper
    this.jacobian = jacobian
    this.lu = lu
    this.anderson = new Anderson(size)
    ;[this.change, this.target, this.scale, this.weight] = [0, 0, 0, 0].map(() => new Float64Array(size))
    stepper.wakeAll()
  }

  /** Factorises the Jacobian, and iterates for as long as that serves. */
  advance(): Outcome {
    const { stepper, change, target, progress } = this
    if (progress.iterations < MOST_ITERATIONS / 4) stepper.kernel.calls.findSheets(0.5)
    for (let turn = 0; turn < REFACTOR_EVERY; turn++) {
      stepper.ratesOfChange(change)
      if (turn === 0) this.factor()
      const { imbalance, wet } = this.survey()
      const spreads = wet > progress.mostWet
      progress.mostWet = Math.max(progress.mostWet, wet)
      const outcome = this.judge(...this.correct(), imbalance, spreads)
      if (outcome !== 'going') return outcome
      this.anderson.mix(change, target, this.weight)
      this.move()
      if (progress.size >= NEAR || progress.courant < LAST_COURANT || (spreads && imbalance > STALLED)) break
    }
    return 'going'
  }

  /** Also sets the next pseudo-time step. */
  private judge(size: number, greatest: number, imbalance: number, spreads: boolean): Outcome {
    const { progress } = this
    const { courant } = progress
    const iterations = ++progress.iterations
    if (!Number.isFinite(size)) return 'failed'
    if (courant < LAST_COURANT || size < 0.8 * progress.best || spreads) progress.bestAt = iterations
    const waited = iterations - progress.bestAt
    if (courant >= LAST_COURANT) {
      if (waited === 0) progress.best = size
      const isCheap = iterations * this.stepper.cells.count < CHEAP_WORK
      const wanted = waited > PATIENCE ? STALLED : isCheap ? TIGHT : LOOSE
      if (size < wanted && greatest < RESTLESS && imbalance < Math.max(wanted, LOOSE)) return 'solved'
    }
    if (waited > 2 * PATIENCE || iterations > MOST_ITERATIONS) return 'failed'
    progress.size = size
    progress.courant =
      size > 10 * NEAR
        ? Math.max(3, Math.min(courant, 1e4) * (size > 30 * NEAR ? 0.5 : 1.5))
        : Math.min(LAST_COURANT, courant * (size > 3 * NEAR ? 3 : 10))
    return 'going'
  }

  /** The share of the throughflow that is being stored, as by a pond that still fills, and the count of wet cells. */
  private survey(): { imbalance: number; wet: number } {
    const { kernel, cells } = this.stepper
    let [stored, volume, wet] = [0, 0, 0]
    for (let i = 0; i < cells.count; i++) {
      stored += this.change[3 * i]
      volume += cells.area[i] * kernel.state[STRIDE * i + DEPTH]
      if (kernel.state[STRIDE * i + DEPTH] > at.PUDDLE) wet++
    }
    const through = portTotals(kernel.layout, kernel.passed).in / INSTANT
    return { imbalance: Math.abs(stored) / (through + 1e-7 * volume + 1e-100), wet }
  }

  private factor(): void {
    const { stepper, weight } = this
    const { kernel, cells, model } = stepper
    this.jacobian.fill(this.lu.blocks, this.scale, stepper.lastRates(), this.progress.courant)
    this.lu.factor()
    this.anderson.restart()
    // The energy of a correction, over that of the water's depth.
    let whole = 1e-100
    for (let i = 0; i < cells.count; i++)
      whole += cells.area[i] * model.gravity * kernel.state[STRIDE * i + DEPTH] ** 2
    for (let i = 0; i < cells.count; i++) {
      const mean = kernel.state[STRIDE * i + DEPTH]
      const wet = mean / Math.max(kernel.column(i, at.COLUMN_DEPTH), at.DRY)
      weight[3 * i] = Math.sqrt((cells.area[i] * model.gravity * Math.min(wet, 1)) / whole)
      weight[3 * i + 1] = weight[3 * i + 2] = Math.sqrt((cells.area[i] * mean) / whole)
    }
  }

  /** Turns the rates of change into a correction. Gives its size, and the most that it does to any cell's mean depth. */
  private correct(): [number, number] {
    const { change, target, scale, weight } = this
    const { values } = this.lu
    const { state } = this.stepper.kernel
    const { count } = this.stepper.cells
    for (let i = 0; i < count; i++)
      for (let c = 0; c < 3; c++) values[4 * i + c] = change[3 * i + c] * scale[3 * i + c]
    this.lu.solve()
    let [sum, greatest] = [0, 0]
    for (let i = 0, k = 0; i < count; i++, k += 3) {
      const mean = state[STRIDE * i + DEPTH]
      // A dry cell that nothing enters stays as it is.
      const idle = mean <= at.DRY && !(change[k] > 0)
      for (let c = 0; c < 3; c++) {
        change[k + c] = idle ? 0 : values[4 * i + c]
        target[k + c] = state[STRIDE * i + (c === 0 ? LEVEL : c === 1 ? U : V)] + change[k + c]
        sum += (change[k + c] * weight[k + c]) ** 2
      }
      const moved = Math.abs(change[k]) * Math.min(1, 0.02 + 20 * mean)
      greatest = Math.max(greatest, moved)
    }
    return [Math.sqrt(sum), greatest]
  }

  /** Goes to the target, as far as a linear guess can be trusted. */
  private move(): void {
    const { kernel, cells, model } = this.stepper
    const { state } = kernel
    const { target } = this
    const tables = kernel.tables!.cells
    for (let i = 0, k = 0, base = 0; i < cells.count; i++, k += 3, base += STRIDE) {
      const mean = state[base + DEPTH]
      if (mean <= at.DRY && this.change[k] === 0) continue
      const depth = kernel.column(i, at.COLUMN_DEPTH)
      const rise = Math.max(
        -0.5 * depth - 0.002,
        Math.min(0.5 * depth + 0.05, target[k] - state[base + LEVEL]),
      )
      state[base + DEPTH] =
        kernel.column(i, at.COLUMN_SHEET) > 0
          ? Math.max(0.3 * mean, mean + rise * kernel.wetShare(i))
          : tables.atLevel(i, state[base + LEVEL] + rise)[MEAN]
      const [du, dv] = [target[k + 1] - state[base + U], target[k + 2] - state[base + V]]
      const share = Math.min(
        1,
        Math.sqrt(
          (0.1 * model.gravity * depth + 0.1 * (state[base + U] ** 2 + state[base + V] ** 2)) /
            (du * du + dv * dv + 1e-100),
        ),
      )
      state[base + U] += share * du
      state[base + V] += share * dv
    }
    kernel.calls.findLevels(0)
    kernel.calls.refreshCells()
  }
}
