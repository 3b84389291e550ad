// Runs a flow until it stops changing, and stores it as one frame and one window of a second. See docs/flow.md.
import { RunError, type Problem } from '../../base/errors.ts'
import { IS_SECOND_ORDER } from '../../kernels/flow/layout.ts'
import type { Cells } from '../../mesh/cells.ts'
import type { Model } from '../../model/model.ts'
import type { FlowFrame } from '../../record/results.ts'
import type { FlowStore, Snapshot } from '../../record/store.ts'
import { balanceRates } from './balance.ts'
import { risen, spansToSkip } from './filling.ts'
import type { FlowRun } from '../flow-run.ts'
import { blankNotes, rounded } from '../forcing.ts'
import { portTotals, totalVolume } from '../../record/layout.ts'
import { beginTrial, stepTrial, type EddyTrial } from './eddy-trial.ts'
import { findEddies, reachesOutlet, withoutStrandedWater } from './pathways.ts'
import { ImplicitSolver, type ImplicitProgress } from './implicit.ts'
import { greatestRise, requireBalance, steadyRise, swingTime, WaterScale } from './settling.ts'
import { Stepper, type FlowHost, type StepperSnapshot } from '../stepper.ts'
import { heldStructures } from '../structures/log.ts'
import { encodeWindow, windowOf } from '../../record/window-bytes.ts'

/** A span is one swing of the slowest wave, and the flow is looked at this many times in it. */
const LOOKS = 16
/** The change in a span at which a flow is steady: the first while that is cheap, then the second. */
const TIGHT = 1e-7
const LOOSE = 5e-4
const CHEAP_WORK = 1e7
/** First order is enough until the change is this small. */
const ROUGH = 0.5
/** A flow that has come no closer in this many spans will not, unless it is still filling or draining. */
const PATIENCE = 12
const MOST_SPANS = 2000
const MOST_ATTEMPTS = 5
/** No depth may still rise or fall by this much (m) in a span. */
const CREEP = 2e-4
/** The greatest imbalance that may be held, and the greatest unrest that goes without a warning. */
const NOTABLE = 0.02

interface Search {
  spans: number
  looks: number
  spanStart: number
  spanLength: number
  rough: boolean
  wasCalm: boolean
  /** The least change so far, and the span in which it last fell by a tenth. */
  best: number
  bestSpan: number
  /** The water at the span's start, at the last look and on average in the last span. */
  first: Float64Array
  last: Float64Array
  lastMean: Float64Array
  /** How fast each depth rose (m/s) in the last span, if that was left to itself. */
  rise?: Float64Array
  /** Sums over this span's looks: of the water, of the volumes passed and of the changes. */
  water: Float64Array
  passed: Float64Array
  path: number
  greatestVolume: number
  /** How often the implicit solver has been tried, and the span from which it may be again. */
  attempts: number
  nextAttempt: number
  mayAttempt: boolean
  /** Whether it started from another flow. */
  borrowed: boolean
}

/** The implicit solver at work, and the state to return to if it fails. Plain data. */
interface Attempt {
  progress: ImplicitProgress
  before: StepperSnapshot
  trial?: { solved: StepperSnapshot; eddies: EddyTrial }
}

export class SteadyRun implements FlowRun {
  readonly phase = 'settling'
  finished = false
  seconds = 0
  private readonly stepper: Stepper
  private readonly store: FlowStore
  private readonly search: Search
  private readonly module: WebAssembly.Module
  private attempt: Attempt | undefined
  private solver: ImplicitSolver | null = null

  constructor(model: Model, cells: Cells, store: FlowStore, host: FlowHost, snapshot?: Snapshot) {
    requireBalance(model)
    const sources = model.sources.map((source) => ({ ...source, end: Infinity }))
    this.stepper = new Stepper({ ...model, sources }, cells, host)
    this.store = store
    this.module = host.kernels.flow
    if (snapshot) {
      this.attempt = structuredClone(snapshot.attempt as Attempt | null) ?? undefined
      if (this.attempt) this.solver = ImplicitSolver.of(this.stepper, this.module, this.attempt.progress)
      this.stepper.restore(snapshot.stepper as StepperSnapshot)
      this.search = structuredClone(snapshot.search as Search)
      this.seconds = snapshot.seconds as number
      this.setOrder()
      return
    }
    const nearby = this.stepper.kernel.tables ? store.nearby?.() : undefined
    if (nearby) this.stepper.setWater(waterOf(cells, nearby))
    const first = this.stepper.water()
    this.search = {
      ...{
        spans: 0,
        looks: 0,
        spanStart: 0,
        rough: false,
        wasCalm: false,
        best: Infinity,
        bestSpan: 0,
        path: 0,
        greatestVolume: 0,
        attempts: 0,
        nextAttempt: 0,
        mayAttempt: true,
        borrowed: !!nearby,
      },
      ...{ first, last: first, lastMean: first, water: new Float64Array(first.length) },
      spanLength: swingTime(cells, first, model.gravity),
      passed: new Float64Array(this.stepper.kernel.passed.length),
    }
  }

  get time(): number {
    return this.stepper.clock.time
  }

  /** The change falls by about the same factor in each span. */
  get fraction(): number {
    const { spans, looks } = this.search
    const best = this.attempt ? 50 * this.attempt.progress.best : this.search.best
    const begun = 0.1 * Math.min(1, (spans + looks / LOOKS) / 2)
    return begun + 0.89 * Math.min(1, Math.max(0, Math.log(best) / Math.log(LOOSE)))
  }

  step(): void {
    if (this.search.mayAttempt) this.considerSolving()
    if (this.attempt) return this.solveOn(this.attempt)
    const { spanStart, spanLength, looks } = this.search
    const stop = spanStart + (spanLength * (looks + 1)) / LOOKS
    this.stepper.step(stop)
    if (this.time === stop) this.look()
  }

  snapshot(): Snapshot {
    return {
      stepper: this.stepper.snapshot(),
      attempt: structuredClone(this.attempt ?? null),
      search: structuredClone(this.search),
      seconds: this.seconds,
    }
  }

  dismiss(): void {
    this.stepper.dismiss()
  }

  /** At the start and after each look. The implicit solver moves a shoreline slowly, so the water must have found its way out. */
  private considerSolving(): void {
    const { search, stepper } = this
    const { model, kernel } = stepper
    search.mayAttempt = false
    if (!kernel.tables || model.flow.cfl !== null || search.spans < search.nextAttempt) return
    if (!reachesOutlet(stepper)) return
    const before = stepper.snapshot()
    this.solver = ImplicitSolver.of(stepper, this.module)
    if (this.solver) this.attempt = { progress: this.solver.progress, before }
    else search.nextAttempt = Infinity
    this.setOrder()
  }

  private solveOn(attempt: Attempt): void {
    const { search, stepper } = this
    const { before, trial } = attempt
    const outcome = trial ? stepTrial(stepper, trial.eddies) : this.solver!.advance()
    if (outcome === 'going') return
    for (const { notes } of stepper.forcings) Object.assign(notes, blankNotes())
    if (outcome === 'failed') {
      this.returnTo(before)
      search.nextAttempt =
        ++search.attempts < MOST_ATTEMPTS ? search.spans + 2 ** search.attempts - 1 : Infinity
    } else if (outcome === 'sheds') {
      Object.assign(search, { nextAttempt: Infinity, rough: false, wasCalm: false, spans: search.spans + 1 })
      stepper.kernel.passed.fill(0)
      search.lastMean = stepper.water()
      this.beginSpan()
    } else {
      if (trial) this.returnTo(trial.solved)
      stepper.wakeAll()
      stepper.ratesOfChange(new Float64Array(3 * stepper.cells.count))
      const rates = stepper.lastRates()
      const eddies = trial ? [] : findEddies(stepper, rates)
      if (eddies.length > 0) {
        attempt.trial = {
          solved: stepper.snapshot(),
          eddies: beginTrial(stepper, eddies, search.spanLength),
        }
        return
      }
      stepper.tick = stepper.planner.tick(this.time, Infinity, 0, stepper.clock.cellUpdates)
      this.hold(rates, [])
    }
    this.attempt = undefined
    this.solver = null
    this.setOrder()
  }

  /** The work that was done since still counts. */
  private returnTo(snapshot: StepperSnapshot): void {
    const { steps, cellUpdates } = this.stepper.clock
    this.stepper.restore(snapshot)
    Object.assign(this.stepper.clock, { steps, cellUpdates })
  }

  private tolerance(): number {
    return this.stepper.clock.cellUpdates < CHEAP_WORK ? TIGHT : LOOSE
  }

  private setOrder(): void {
    const { kernel, model } = this.stepper
    kernel.ints[IS_SECOND_ORDER / 4] = Number(
      model.flow.order === 2 && (!this.search.rough || !!this.attempt),
    )
  }

  private look(): void {
    const { search, stepper } = this
    const { kernel, cells, model } = stepper
    const water = stepper.water()
    const rates = kernel.passed.map((volume) => (volume * LOOKS) / search.spanLength)
    const totals = portTotals(kernel.layout, rates)
    const through = Math.max(totals.in, totals.out) * search.spanLength
    const scale = new WaterScale(cells, water, model.gravity, through, search.greatestVolume)
    const change = scale.between(search.last, water)
    const pace = LOOKS * change
    const isCalm =
      !search.rough && pace < this.tolerance() && LOOKS * greatestRise(search.last, water) < CREEP
    if (isCalm && (search.wasCalm || pace < TIGHT)) return this.hold(rates, [])
    const mayBeRough = search.rough || (search.spans + search.looks === 0 && model.flow.scheme === 'kinetic')
    search.rough = mayBeRough && pace > ROUGH && model.flow.order === 2
    search.wasCalm = isCalm
    for (let k = 0; k < water.length; k++) search.water[k] += water[k] / LOOKS
    for (let k = 0; k < rates.length; k++) search.passed[k] += rates[k] / LOOKS
    kernel.passed.fill(0)
    search.greatestVolume = Math.max(search.greatestVolume, scale.volume)
    search.path += change
    search.last = water
    search.mayAttempt = true
    if (++search.looks === LOOKS) this.endSpan(scale, rates)
    this.setOrder()
  }

  private endSpan(scale: WaterScale, rates: Float64Array): void {
    const { search, stepper } = this
    const mean = search.water
    const change = scale.between(search.lastMean, mean)
    const unrest = scale.between(search.last, mean)
    // Waves that only swing to and fro would take long to die. Their mean is free of them.
    const swings = search.path > 2 * scale.between(search.first, search.last)
    if (swings) stepper.setWater(mean)
    const held = swings ? search.passed : rates
    const totals = portTotals(stepper.kernel.layout, held)
    const imbalance = scale.ofVolume((totals.in - totals.out) * search.spanLength)

    // A pond that fills over a sill hardly shows in the whole, so each place is looked at too.
    const creeps = steadyRise(search.lastMean, mean, search.first, search.last) > CREEP
    search.spans++
    if (change < 0.9 * search.best) [search.best, search.bestSpan] = [change, search.spans]
    const stuck =
      search.spans - search.bestSpan > PATIENCE && (imbalance < 10 * LOOSE || search.spans > MOST_SPANS)
    if (search.rough) {
      search.rough = change > ROUGH / 5 && !stuck
      if (!search.rough) [search.best, search.bestSpan] = [ROUGH, search.spans + 1]
    } else if (
      (!creeps && (stuck || Math.max(change, imbalance) < this.tolerance())) ||
      search.spans > 2 * MOST_SPANS
    ) {
      if (imbalance > NOTABLE) throw new RunError(unsettled(this.time, totals))
      return this.hold(held, Math.max(unrest, change) > NOTABLE ? [restless(Math.max(unrest, change))] : [])
    }

    search.lastMean = mean
    if (swings) delete search.rise
    else this.skipFilling()
    this.beginSpan()
  }

  private beginSpan(): void {
    const { search, stepper } = this
    const { cells, model } = stepper
    search.first = search.last = stepper.water()
    search.water = new Float64Array(search.first.length)
    search.passed.fill(0)
    search.looks = search.path = 0
    search.spanStart = this.time
    search.spanLength = swingTime(cells, search.first, model.gravity)
    for (const { notes } of stepper.forcings) Object.assign(notes, blankNotes())
  }

  private skipFilling(): void {
    const { search, stepper } = this
    const { first, last, spanLength } = search
    const { area } = stepper.cells
    const rise = area.map((_, i) => (last[3 * i] - first[3 * i]) / spanLength)
    const spans = search.rise ? spansToSkip(area, search.rise, rise) : 0
    search.rise = rise
    if (spans === 0) return
    stepper.setWater(risen(last, rise, spans * spanLength))
    delete search.rise
    // The skip itself is no sign of unrest.
    search.lastMean = stepper.water()
    search.bestSpan = search.spans
  }

  private hold(rates: Float64Array, warnings: Problem[]): void {
    const { stepper, store } = this
    const { model, cells, clock } = stepper
    if (this.search.borrowed) stepper.setWater(withoutStrandedWater(stepper, rates))
    const frame = stepper.frame()
    const { depth } = frame
    const volume = totalVolume(model.mesh.area, depth)
    this.dismiss()
    balanceRates(model, cells, rates)
    const { faces, open, links } = windowOf(stepper.kernel.layout, 0, 1, rates)
    store.putFrame(0, frame)
    store.putWindow(0, encodeWindow(0, 1, rates))
    this.finished = true
    store.finish({
      ...{
        steps: clock.steps,
        cellUpdates: clock.cellUpdates,
        seconds: this.seconds,
        minDepth: clock.minDepth,
      },
      volume: { initial: volume, final: volume, ...portTotals(stepper.kernel.layout, rates) },
      ...{ windowCount: 1, heldStep: stepper.tick, gauges: [], finalRates: { faces, open, links } },
      structures: heldStructures(stepper.structures.states(0)),
      maxima: stepper.heldMaxima(),
      warnings: [...stepper.warnings(), ...warnings],
    })
  }
}

const waterOf = ({ nodeOf }: Cells, { depth, u, v }: FlowFrame): Float64Array =>
  Float64Array.from(
    [...nodeOf].flatMap((node) => [depth[node], depth[node] * u[node], depth[node] * v[node]]),
  )

const unsettled = (time: number, totals: { in: number; out: number }): Problem => ({
  cause: `The flow did not become steady: after ${rounded(time)} s, ${rounded(totals.in)} m³/s enter and ${rounded(totals.out)} m³/s leave.`,
  remedy:
    'Start nearer to the final level, check that the water can reach an outlet, or turn flow.steady off.',
})

const restless = (share: number): Problem => ({
  cause: `The flow keeps swinging by about ${Math.round(100 * share)}% of its discharge, as behind an obstacle that sheds eddies. Its mean is held.`,
  remedy: 'Turn flow.steady off to follow the swings, and the mixing that they cause.',
})
