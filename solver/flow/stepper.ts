// Moves the water through time. Between two calls of `step` every cell is at the same time.
import type { Problem } from '../base/errors.ts'
import * as at from '../kernels/flow/layout.ts'
import type { Cells } from '../mesh/cells.ts'
import { waterSources, type Model } from '../model/model.ts'
import type { FlowFrame, FlowMaxima } from '../record/results.ts'
import type { RunHost } from '../record/store.ts'
import { checkHealth } from './failure.ts'
import type { Forcing, Notes } from './forcing.ts'
import { DEPTH, FlowKernel, GAIN, GAIN_X, GAIN_Y, LEVEL, SINCE, STRIDE, U, V } from './kernel.ts'
import { OpenBoundary } from './open-boundary.ts'
import { Planner, type Plan } from './planner.ts'
import { Threads, usefulThreads } from './threads.ts'
import { SourceOfWater } from './water-source.ts'
import { areaForcings } from './rain.ts'
import { Structures } from './structures/forcing.ts'
import { WindForcing } from './wind.ts'

export type FlowHost = Pick<RunHost, 'kernels' | 'threads' | 'startHelper'>

export interface Clock {
  time: number
  steps: number
  cellUpdates: number
  pace: number
  minDepth: number
  /** The work after which sheets are next told from pools. */
  sheetsDue: number
}

/** The kernel's arrays that a run carries from step to step. */
const CARRIED = ['state', 'track', 'hazard', 'columns', 'bias', 'passed', 'exchange', 'levels'] as const

export interface StepperSnapshot extends Pick<FlowKernel, (typeof CARRIED)[number]> {
  clock: Clock
  plan: Plan
  notes: Notes[]
  memories: (Float64Array | null)[]
}

/** Short enough (s) to show rates of change, and long enough for rounding not to matter. */
export const INSTANT = 1e-4

/** What rounding may leave below 0 in a cell that is emptied (m). */
const ROUNDING = 1e-12

/** Shu and Osher's third-order method: each stage's weight in the fluxes, and the share of the first state mixed in after it. */
const STAGES = [
  [1 / 6, 0],
  [1 / 6, 3 / 4],
  [2 / 3, 1 / 3],
]

export class Stepper {
  clock: Clock
  readonly kernel: FlowKernel
  readonly forcings: Forcing[]
  readonly structures: Structures
  readonly planner: Planner
  readonly model: Model
  readonly cells: Cells
  /** The length of the last tick, before it was cut to a stop. */
  tick = 0
  /** Hears of each tick within a step, and of the highest level whose cells have reached it. */
  onTick: (level: number) => void = () => {}
  private readonly threads: Threads
  /** When each level's step began. */
  private readonly since = new Float64Array(at.LEVELS)
  private saved: Float64Array[] = []

  constructor(model: Model, cells: Cells, host: FlowHost) {
    const threads = usefulThreads(host.threads, cells.count)
    const kernel = new FlowKernel(model, cells, host.kernels.flow, threads)
    const sources = waterSources(model)
    this.model = model
    this.cells = cells
    this.kernel = kernel
    this.threads = new Threads(kernel, threads, host)
    this.structures = new Structures(model, cells, kernel)
    // Withdrawals come last, and see what the cell is left with.
    this.forcings = [
      ...model.boundaries.map((_, index) => new OpenBoundary(model, cells, kernel, index)),
      ...sources.map((_, index) => new SourceOfWater(model, cells, kernel, index)),
      ...areaForcings(model, cells, kernel),
      ...(model.wind ? [new WindForcing(model.wind, kernel, model.mesh.kind === 'channel')] : []),
      this.structures,
    ]
    const forced = Uint32Array.from([...kernel.layout.ports.cell, ...this.structures.cells()])
    this.planner = new Planner(model, kernel, this.threads, this.forcings, forced)
    const minDepth = model.initial.depth.reduce((least, depth) => Math.min(least, depth), Infinity)
    this.clock = { time: 0, steps: 0, cellUpdates: 0, pace: 0, minDepth, sheetsDue: 0 }
  }

  /** Takes the slowest cells' step, or less: it ends at `stop` at the latest. */
  step(stop: number): void {
    const { clock } = this
    if (this.kernel.tables && clock.cellUpdates >= clock.sheetsDue) this.findSheets()
    this.tick = this.planner.tick(clock.time, stop, clock.pace, clock.cellUpdates)
    checkHealth(this)
    if (this.model.flow.scheme === 'kinetic') this.localSteps(stop)
    else this.rungeKutta(stop)
    if (Number.isNaN(clock.pace) || clock.minDepth < 0) checkHealth(this)
  }

  /** The discharges through all faces now. It spoils the state, so it comes last. */
  finalRates(): Float64Array {
    const { kernel, clock } = this
    const instant = 1e-9 * Math.min(1, this.tick)
    this.planner.tick(clock.time, clock.time + instant, clock.pace, clock.cellUpdates)
    const { top } = this.planner.plan
    kernel.passed.fill(0)
    kernel.doubles.fill(instant, at.SPAN / 8, at.SPAN / 8 + at.LEVELS)
    kernel.doubles[at.WEIGHT / 8] = 1
    this.slope(clock.time, top)
    this.cross(0, top)
    return kernel.passed.map((volume) => volume / instant)
  }

  /** Puts all cells on one step, for `ratesOfChange` and `probe`. The next `step` plans anew. */
  wakeAll(): void {
    const { kernel, planner, clock } = this
    clock.time = Math.max(clock.time, 2 * INSTANT)
    kernel.levels.fill(0)
    Object.assign(planner.plan, { top: 0, until: -1 })
    planner.adopt()
    kernel.doubles[at.NOW >> 3] = clock.time
    kernel.calls.refreshCells()
  }

  /** For each cell, how fast its volume grows, and its volume times how fast its velocity does. The water moves by an instant. */
  ratesOfChange(rates: Float64Array): void {
    const { kernel, clock } = this
    const { state } = kernel
    const { area, count } = this.cells
    for (let i = 0; i < count; i++)
      for (let c = 0; c < 3; c++) rates[3 * i + c] = state[STRIDE * i + DEPTH + c]
    kernel.passed.fill(0)
    kernel.doubles[at.SPAN >> 3] = INSTANT
    this.slope(clock.time, 0)
    this.cross(0, 0)
    this.threads.run(at.UPDATE_JOB, 0, 0)
    clock.steps++
    clock.cellUpdates += count
    for (let i = 0, k = 0, base = 0; i < count; i++, k += 3, base += STRIDE) {
      const scale = area[i] / INSTANT
      const wasWet = rates[k] > at.DRY && state[base + DEPTH] > at.DRY
      rates[k] = scale * (state[base + DEPTH] - rates[k])
      rates[k + 1] = wasWet ? scale * state[base + DEPTH] * (state[base + U] - rates[k + 1]) : 0
      rates[k + 2] = wasWet ? scale * state[base + DEPTH] * (state[base + V] - rates[k + 2]) : 0
      state[base + GAIN] = 0
    }
    kernel.bias.fill(0)
  }

  /** The discharges of the last `ratesOfChange`. */
  lastRates(): Float64Array {
    return this.kernel.passed.map((volume) => volume / INSTANT)
  }

  /** Every few sweeps while they change, and else seldom. */
  private findSheets(): void {
    const changed = this.kernel.calls.findSheets(0.5) > 0
    const sweeps = changed || this.clock.steps < 32 ? 1 : 16
    this.clock.sheetsDue = this.clock.cellUpdates + sweeps * this.cells.count
  }

  /** One of the state's entries, for each node of the mesh. */
  private nodeValues(values: Float64Array, stride: number, entry: number): Float64Array {
    const { count, nodeOf } = this.cells
    const result = new Float64Array(count)
    for (let i = 0; i < count; i++) result[nodeOf[i]] = values[stride * i + entry]
    return result
  }

  frame(): FlowFrame {
    const [depth, u, v] = [DEPTH, U, V].map((entry) => this.nodeValues(this.kernel.state, STRIDE, entry))
    return { depth, u, v, ...this.surface(this.kernel.state, STRIDE, LEVEL, depth) }
  }

  /** A sub-grid bed's levels do not follow from the depths. A dry node has its bed for a level. */
  private surface(
    values: Float64Array,
    stride: number,
    entry: number,
    depth: Float64Array,
  ): { level?: Float64Array } {
    if (!this.kernel.tables) return {}
    const { bed } = this.model
    return {
      level: this.nodeValues(values, stride, entry).map((level, node) =>
        depth[node] > 0 ? level : bed[node],
      ),
    }
  }

  /** Depth and the two unit discharges of each cell, side by side. */
  water(): Float64Array {
    const { state } = this.kernel
    const water = new Float64Array(3 * this.cells.count)
    for (let k = 0, base = 0; k < water.length; k += 3, base += STRIDE) {
      water[k] = state[base + DEPTH]
      water[k + 1] = water[k] * state[base + U]
      water[k + 2] = water[k] * state[base + V]
    }
    return water
  }

  setWater(water: Float64Array): void {
    const { state, ground, levels } = this.kernel
    for (let i = 0, base = 0; i < this.cells.count; i++, base += STRIDE) {
      const depth = water[3 * i]
      state[base + LEVEL] = ground[8 * i] + depth
      state[base + DEPTH] = depth
      state[base + U] = depth > at.DRY ? water[3 * i + 1] / depth : 0
      state[base + V] = depth > at.DRY ? water[3 * i + 2] / depth : 0
      state[base + SINCE] = this.clock.time
    }
    this.kernel.doubles[at.NOW >> 3] = this.clock.time
    if (this.kernel.tables) this.kernel.calls.findLevels(0)
    this.kernel.calls.refreshCells()
    levels.fill(0)
    this.planner.plan.until = -1
  }

  warnings(): Problem[] {
    return this.forcings.flatMap((forcing) => forcing.warnings())
  }

  maxima(): FlowMaxima {
    const [depth, speed, wetAt] = [0, 1, 2].map((entry) => this.nodeValues(this.kernel.track, 4, entry))
    const [unitDischarge, hazard, timeWet] = [0, 1, 2].map((entry) =>
      this.nodeValues(this.kernel.hazard, 4, entry),
    )
    return {
      ...{
        depth,
        speed,
        wetAt: wetAt.map((time) => (time < Infinity ? time : NaN)),
        unitDischarge,
        hazard,
        timeWet,
      },
      ...this.surface(this.kernel.hazard, 4, 3, depth),
    }
  }

  /** The maxima of a flow that stays as it is now. It is wet from the start, for a second that stands for any duration. */
  heldMaxima(): FlowMaxima {
    const { track, hazard, doubles, calls } = this.kernel
    track.forEach((_, k) => (track[k] = k % 4 === 2 ? Infinity : 0))
    hazard.forEach((_, k) => (hazard[k] = k % 4 === 3 ? -Infinity : 0))
    doubles[at.NOW >> 3] = 0
    calls.refreshCells()
    const maxima = this.maxima()
    return { ...maxima, timeWet: maxima.wetAt.map((time) => Number(time === 0)) }
  }

  snapshot(): StepperSnapshot {
    const arrays = Object.fromEntries(CARRIED.map((name) => [name, this.kernel[name].slice()]))
    return {
      ...(arrays as Pick<FlowKernel, (typeof CARRIED)[number]>),
      clock: { ...this.clock },
      plan: { ...this.planner.plan },
      notes: this.forcings.map(({ notes }) => ({ ...notes })),
      memories: this.forcings.map(({ memory }) => memory?.slice() ?? null),
    }
  }

  restore(snapshot: StepperSnapshot): void {
    this.clock = { ...snapshot.clock }
    this.planner.plan = { ...snapshot.plan }
    this.forcings.forEach(({ notes }, k) => Object.assign(notes, snapshot.notes[k]))
    this.forcings.forEach(({ memory }, k) => memory?.set(snapshot.memories[k]!))
    for (const name of CARRIED) this.kernel[name].set(snapshot[name])
    this.planner.adopt()
  }

  dismiss(): void {
    this.threads.dismiss()
  }

  /**
   * A face's flux is found when its step ends, from states that have not moved since it began. So all steps can
   * be cut short at any tick: at a stop, or when a cell's pace outruns the plan.
   */
  private localSteps(stop: number): void {
    const { clock, tick } = this
    const { top } = this.planner.plan
    const { doubles } = this.kernel
    const start = clock.time
    this.since.fill(start)
    let ending = top
    for (let ticks = 1; ; ticks++) {
      for (let level = 0; level <= ending; level++)
        doubles[(at.SPAN >> 3) + level] = Math.min(tick * (1 << level), stop - clock.time)
      this.slope(clock.time, ending)
      clock.time = endOf(start + ticks * tick, tick, stop)
      clock.steps++
      ending = clock.time === stop ? top : Math.min(top, 31 - Math.clz32(ticks & -ticks))
      clock.pace = this.endSteps(0, ending)
      if (ending === top) return
      if (!(clock.pace * tick <= 1)) break
      this.onTick(ending)
    }
    clock.pace = Math.max(clock.pace, this.endSteps(ending + 1, top))
  }

  private endSteps(lowest: number, highest: number): number {
    const { clock, since, threads } = this
    const { doubles, ints } = this.kernel
    for (let level = lowest; level <= highest; level++) {
      doubles[(at.SPAN >> 3) + level] = clock.time - since[level]
      since[level] = clock.time
    }
    doubles[at.NOW >> 3] = clock.time
    this.cross(lowest, highest)
    threads.run(at.UPDATE_JOB, lowest, highest)
    clock.cellUpdates +=
      ints[(at.CELL_LIST_START >> 2) + highest + 1] - ints[(at.CELL_LIST_START >> 2) + lowest]
    if (threads.minDepth < -ROUNDING && this.kernel.tables) {
      this.kernel.calls.repayOverdrafts(lowest, highest)
      threads.minDepth = 0
    }
    this.noteDepth()
    return threads.pace
  }

  private slope(time: number, highest: number): void {
    this.kernel.doubles[at.NOW >> 3] = time
    if (this.kernel.ints[at.IS_SECOND_ORDER >> 2]) this.threads.run(at.SLOPES_JOB, 0, highest)
  }

  private cross(lowest: number, highest: number): void {
    this.threads.run(at.FACES_JOB, lowest, highest)
    for (const forcing of this.forcings) forcing.apply(lowest, highest)
  }

  private noteDepth(): void {
    const { minDepth } = this.threads
    this.clock.minDepth = Math.min(
      this.clock.minDepth,
      minDepth < -ROUNDING ? minDepth : Math.max(minDepth, 0),
    )
  }

  /** Central-upwind's step. A later stage may be faster than the first, so one that empties a cell is tried again. */
  private rungeKutta(stop: number): void {
    const { clock, kernel, forcings } = this
    const live = [
      kernel.state,
      kernel.passed,
      kernel.exchange,
      ...forcings.flatMap(({ memory }) => memory ?? []),
    ]
    const notes = forcings.map((forcing) => ({ ...forcing.notes }))
    if (this.saved.length === 0) this.saved = live.map((values) => values.slice())
    else live.forEach((values, k) => this.saved[k].set(values))
    let end = endOf(clock.time + this.tick, this.tick, stop)
    while (!this.stages(end)) {
      live.forEach((values, k) => values.set(this.saved[k]))
      forcings.forEach((forcing, k) => Object.assign(forcing.notes, notes[k]))
      this.tick = (end - clock.time) / 2
      checkHealth(this)
      end = clock.time + this.tick
    }
    clock.time = end
    clock.steps++
    clock.cellUpdates += this.planner.plan.awake
    clock.pace = this.threads.pace
    this.noteDepth()
  }

  private stages(end: number): boolean {
    const { kernel, threads } = this
    for (const [weight, kept] of STAGES) {
      kernel.ints[at.IS_FINAL >> 2] = 0
      kernel.doubles[at.WEIGHT >> 3] = weight
      kernel.doubles[at.SPAN >> 3] = end - this.clock.time
      this.slope(end, 0)
      this.cross(0, 0)
      threads.run(at.UPDATE_JOB, 0, 0)
      if (threads.minDepth < -ROUNDING) return false
      if (kept === 0) continue
      this.mixIn(this.saved[0], kept)
      kernel.ints[at.IS_FINAL >> 2] = Number(kept === STAGES[2][1])
      kernel.doubles[at.SPAN >> 3] = 0
      threads.run(at.UPDATE_JOB, 0, 0)
    }
    return true
  }

  /** Sets the gains that move each cell a share of the way to another state. */
  private mixIn(other: Float64Array, share: number): void {
    const { state } = this.kernel
    const { area, count } = this.cells
    for (let i = 0, k = 0; i < count; i++, k += STRIDE) {
      const scale = share * area[i]
      state[k + GAIN] = scale * (other[k + DEPTH] - state[k + DEPTH])
      state[k + GAIN_X] = scale * (other[k + DEPTH] * other[k + U] - state[k + DEPTH] * state[k + U])
      state[k + GAIN_Y] = scale * (other[k + DEPTH] * other[k + V] - state[k + DEPTH] * state[k + V])
    }
  }
}

/** A tick that rounding leaves just short of a stop reaches it. */
const endOf = (time: number, tick: number, stop: number): number => (time >= stop - 1e-9 * tick ? stop : time)
