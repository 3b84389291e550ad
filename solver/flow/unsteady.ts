// Follows a flow through time, and records it.
import type { Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import { firstAbove } from '../base/series.ts'
import type { FlowStore, Snapshot } from '../record/store.ts'
import { WindowRecorder, windowStops, type CutterSnapshot } from './window-recorder.ts'
import type { FlowRun } from './flow-run.ts'
import { blankGaugeNotes, GaugeLog, type GaugeNotes } from './gauge-log.ts'
import { totalVolume } from '../record/layout.ts'
import { Stepper, type FlowHost, type StepperSnapshot } from './stepper.ts'
import { StructureLog, type StructureNotes } from './structures/log.ts'
import { windowOf } from '../record/window-bytes.ts'
import type { FlowWindow } from '../record/window.ts'

export class UnsteadyRun implements FlowRun {
  readonly phase = 'flow'
  finished = false
  seconds = 0
  /** For every-step transport: the last step's volumes. */
  lastStep: FlowWindow | undefined
  private readonly stepper: Stepper
  private readonly store: FlowStore
  private readonly recorder: WindowRecorder
  private readonly gauges: GaugeLog[]
  private readonly structures: StructureLog
  /** The times at which a window must end. */
  private readonly stops: Float64Array
  /** What the recorder has not yet taken. Apart from the kernel's only where each step is handed out. */
  private readonly fresh: Float64Array

  constructor(model: Model, cells: Cells, store: FlowStore, host: FlowHost, snapshot?: Snapshot) {
    const notes = (snapshot?.gauges as GaugeNotes[] | undefined) ?? model.gauges.map(blankGaugeNotes)
    this.stepper = new Stepper(model, cells, host)
    const { passed, state, levels } = this.stepper.kernel
    this.store = store
    this.stops = windowStops(model)
    this.fresh = model.transport.method === 'every-step' ? new Float64Array(passed.length) : passed
    this.recorder = new WindowRecorder(model, cells, this.fresh, (index, bytes) =>
      store.putWindow(index, bytes),
    )
    this.gauges = notes.map((each) => new GaugeLog(model, cells, structuredClone(each)))
    this.structures = new StructureLog(
      model.structures.length,
      model.duration,
      snapshot?.structures as StructureNotes | undefined,
    )
    this.stepper.onTick = (level): void => {
      for (const gauge of this.gauges) if (gauge.keepsPace(levels, level)) gauge.read(state, this.time, false)
    }
    if (snapshot) {
      this.stepper.restore(snapshot.stepper as StepperSnapshot)
      this.recorder.restore(snapshot.recorder as CutterSnapshot)
      if (snapshot.fresh) this.fresh.set(snapshot.fresh as Float64Array)
      this.seconds = snapshot.seconds as number
    } else {
      for (const gauge of this.gauges) gauge.read(state, 0, true)
      this.structures.add(0, this.stepper.structures.states(0))
      store.putFrame(0, this.stepper.frame())
    }
  }

  get time(): number {
    return this.stepper.clock.time
  }

  get fraction(): number {
    return this.time / this.stepper.model.duration
  }

  get windowCount(): number {
    return this.recorder.tally.count
  }

  step(): void {
    const { stepper, stops } = this
    const { model, kernel, cells } = stepper
    const start = this.time
    const stop = stops[firstAbove(stops, start)]
    stepper.step(stop)
    const { time, cellUpdates } = stepper.clock
    for (const gauge of this.gauges) gauge.read(kernel.state, time, time === stop)
    if (time === stop || this.structures.isDue(time))
      this.structures.add(time, stepper.structures.states(time), stepper.tick)
    if (this.fresh !== kernel.passed) this.handOut(start)
    this.recorder.follow(
      time,
      cellUpdates,
      Math.max(stepper.planner.plan.awake, cells.count / 16),
      time === stop,
    )
    if (time < stop) return
    const frame = firstAbove(model.frameTimes, time) - 1
    if (model.frameTimes[frame] === time) this.store.putFrame(frame, stepper.frame())
    if (time === model.duration) this.finish()
  }

  snapshot(): Snapshot {
    return {
      stepper: this.stepper.snapshot(),
      recorder: this.recorder.snapshot(),
      gauges: structuredClone(this.gauges.map(({ notes }) => notes)),
      structures: this.structures.snapshot(),
      fresh: this.fresh === this.stepper.kernel.passed ? null : this.fresh.slice(),
      seconds: this.seconds,
    }
  }

  dismiss(): void {
    this.stepper.dismiss()
  }

  private handOut(start: number): void {
    const { passed, exchange } = this.stepper.kernel
    this.lastStep = windowOf(this.stepper.kernel.layout, start, this.time, passed.slice())
    if (exchange.length > 0) this.lastStep.exchange = exchange.slice()
    for (let k = 0; k < passed.length; k++) this.fresh[k] += passed[k]
    passed.fill(0)
    exchange.fill(0)
  }

  private finish(): void {
    const { stepper } = this
    const { model, kernel } = stepper
    const { steps, cellUpdates, minDepth } = stepper.clock
    const { tally } = this.recorder
    const [initial, final] = [model.initial, stepper.frame()].map(({ depth }) =>
      totalVolume(model.mesh.area, depth),
    )
    const maxima = stepper.maxima()
    const warnings = [...stepper.warnings(), ...this.recorder.warnings()]
    const { faces, open, links } = windowOf(kernel.layout, 0, 1, stepper.finalRates())
    this.dismiss()
    this.finished = true
    this.store.finish({
      ...{ steps, cellUpdates, seconds: this.seconds, minDepth, maxima, warnings },
      volume: { initial, final, in: tally.in, out: tally.out },
      windowCount: tally.count,
      gauges: this.gauges.map((gauge) => gauge.result()),
      structures: this.structures.flows(),
      finalRates: { faces, open, links },
    })
  }
}
