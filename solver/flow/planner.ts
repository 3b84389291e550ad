// Decides which cells are awake, and gives each a step of 2^level ticks. A plan is kept while it is safe and good.
import * as at from '../kernels/flow/layout.ts'
import type { Model } from '../model/model.ts'
import { COURANT } from '../model/cell-steps.ts'
import type { Forcing } from './forcing.ts'
import type { FlowKernel } from './kernel.ts'
import type { Threads } from './threads.ts'

/** Plain numbers. Work is counted in cell updates. */
export interface Plan {
  top: number
  longestTick: number
  /** The time up to which it has looked at the boundaries and sources. */
  until: number
  awake: number
  madeAtWork: number
  /** The sweeps over the waking cells after which it is made anew. */
  life: number
  /** Cell updates for a simulated second. */
  cost: number
  /** How many cells ahead it looks for faster water, and how many dry cells it wakes beside water. */
  reach: number
  halo: number
}

/** A tick costs as much as this many cell updates, whatever it holds. */
const TICK_COST = 60
/** Making a plan costs a sweep or two, so one that fails within this many looked too little ahead. */
const SHORT_LIFE = 16
const LONG_LIFE = 512
/** Any pace above this comes from a fence cell. */
const FENCE_PACE = 1e50
const NO_LIMIT = 1e30

export const usesLocalSteps = ({ flow, transport }: Model): boolean =>
  flow.localSteps && flow.cfl === null && flow.scheme === 'kinetic' && transport.method !== 'every-step'

export class Planner {
  plan: Plan = {
    top: 0,
    longestTick: 0,
    until: -1,
    awake: 0,
    madeAtWork: 0,
    life: 0,
    cost: 0,
    reach: 1,
    halo: 2,
  }
  private readonly kernel: FlowKernel
  private readonly threads: Threads
  private readonly forcings: Forcing[]
  private readonly forced: Uint32Array
  private readonly local: boolean
  private readonly courant: number
  /** Each Runge-Kutta stage can wet one more cell. */
  private readonly leastHalo: number

  constructor(model: Model, kernel: FlowKernel, threads: Threads, forcings: Forcing[], forced: Uint32Array) {
    this.kernel = kernel
    this.threads = threads
    this.forcings = forcings
    this.forced = forced
    this.local = usesLocalSteps(model)
    this.courant = model.flow.cfl ?? COURANT
    this.leastHalo = model.flow.scheme === 'central-upwind' ? 4 : 1
  }

  /** The next tick's length, given the pace of the last update. Plans anew where that is due. */
  tick(time: number, stop: number, pace: number, work: number): number {
    const { plan } = this
    const fenced = pace > FENCE_PACE
    const outrun = !fenced && this.local && pace * plan.longestTick > 1
    const age = (work - plan.madeAtWork) / Math.max(1, plan.awake)
    if (fenced || outrun) {
      if (age < SHORT_LIFE && fenced) plan.halo = Math.min(plan.halo + 1, 12)
      if (age < SHORT_LIFE && outrun) plan.reach = Math.min(plan.reach + 1, 6)
      plan.life = 2 * SHORT_LIFE
      pace = this.replan(time, stop, work)
    } else if (age >= plan.life || time >= plan.until) {
      const { cost, life } = plan
      if (age >= life) {
        plan.reach = Math.max(plan.reach - 1, 1)
        plan.halo = Math.max(plan.halo - 1, 1)
      }
      pace = this.replan(time, stop, work)
      if (age >= life)
        plan.life = plan.cost > 0.95 * cost && life ? Math.min(2 * life, LONG_LIFE) : 2 * SHORT_LIFE
    }
    return Math.min(plan.longestTick, this.courant / pace)
  }

  /** Makes the lists and shares for the kernel's levels. */
  adopt(): void {
    for (const forcing of this.forcings) forcing.tieLevels?.()
    this.kernel.calls.listLevels()
    this.threads.divide(this.plan.top)
    for (const forcing of this.forcings) forcing.settleLevels()
  }

  /** Gives the new plan's pace. */
  private replan(time: number, stop: number, work: number): number {
    const { plan, kernel, local } = this
    const { calls, speeds, ground } = kernel
    const halo = Math.max(plan.halo, this.leastHalo)
    kernel.doubles[at.NOW / 8] = time
    calls.measureSpeeds()
    for (const forcing of this.forcings) forcing.foresee(time, stop)
    calls.spreadSpeeds(local ? plan.reach : 0)
    calls.wakeHalo(halo, local)
    const greatest = calls.rateCells()
    let [top, share] = [0, 1]
    // One global step follows the cells' own pace, and needs a limit only for what enters.
    const rate = (cell: number): number =>
      ground[8 * cell + 2] * speeds[2 * cell] + ground[8 * cell + 3] * speeds[2 * cell + 1]
    const limit = local ? greatest : this.forced.reduce((most, cell) => Math.max(most, rate(cell)), 0)
    if (local && greatest > 0) {
      calls.countRates(greatest)
      const best = cheapestLevels(kernel.intsOf(at.HISTOGRAM))
      ;({ top, share } = best)
      plan.cost = best.cost * greatest
    }
    calls.assignLevels(greatest / share, top, halo)
    plan.top = top
    plan.longestTick = Math.min((this.courant * share) / limit, NO_LIMIT)
    plan.until = stop
    plan.madeAtWork = work
    this.adopt()
    plan.awake = kernel.ints[at.CELL_LIST_START / 4 + top + 1]
    return greatest / share
  }
}

/**
 * A tick somewhat shorter than the fastest cell needs can lift most of the mesh by a level. This finds the
 * share of that step, and the highest level, with the least work. Ties go to fewer levels and longer ticks.
 */
function cheapestLevels(histogram: Uint32Array): { top: number; share: number; cost: number } {
  const octave = at.BINS_PER_OCTAVE
  const last = histogram.findLastIndex((count) => count > 0)
  let best = { top: 0, share: 1, cost: Infinity }
  for (let top = 0; top < at.LEVELS && octave * (top - 1) < last; top++) {
    for (let k = octave; k > 0; k--) {
      const share = (1 + k / octave) / 2
      let work = TICK_COST
      for (let bin = 0; bin <= last; bin++)
        work += histogram[bin] / (1 << Math.min(top, ((bin + octave - k) / octave) | 0))
      if (work / share < 0.98 * best.cost) best = { top, share, cost: work / share }
    }
  }
  return best
}
