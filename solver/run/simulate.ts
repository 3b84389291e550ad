// Runs a scenario. Transport follows the flow window by window, in a first run just as in a replay.
// That shows where the substances go. Where they need finer cells, transport then runs again on those.
import { buildCells, reorder, type Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import { createTransport } from '../transport/create.ts'
import { chooseRefinement, mayRefine, scoutOf, type Choice } from '../transport/refine/choose.ts'
import { RefinedTransport } from '../transport/refine/refined-transport.ts'
import type { Transport } from '../transport/transport.ts'
import type { RunResult, TransportResult } from '../record/results.ts'
import type { RunHost, RunStore, Snapshot } from '../record/store.ts'
import { runResult } from './summary.ts'
import { FlowProvider } from './flow-provider.ts'
import { LATE, type Concentrations } from './outlook.ts'
import { WaterLog } from './water-log.ts'

const CHECKPOINT_SECONDS = 10
const PROGRESS_MS = 20

/** How far the scenario has come. */
interface Place {
  /** The window in hand, and its start. */
  window: number
  time: number
  frames: number
  reused: boolean
  transportSeconds: number
}

/** Resumes from the store's checkpoints, if it has any. Undefined where it was cancelled. */
export function runScenario(model: Model, store: RunStore, host: RunHost): RunResult | undefined {
  let saved = store.checkpoint()
  if (!saved?.choice) {
    const scout = mayRefine(model) ? scoutOf(model) : model
    const first = new Simulation(scout, store, host, saved)
    const carried = first.run()
    if (!carried) return undefined
    if (!mayRefine(model)) return first.result(carried)
    const choice = chooseRefinement(model, store.flow.result()!, carried.substances)
    if (choice.parts === 1 && scout === model) return first.result(carried, choice)
    if (host.coarseFirst) return { ...first.result(carried, { ...choice, parts: 1 }), provisional: true }
    const { reused, transportSeconds } = first.place
    saved = { choice, place: { reused, transportSeconds } }
  }
  const second = new Simulation(model, store, host, saved)
  const carried = second.run()
  return carried && second.result(carried, saved.choice as Choice)
}

class Simulation {
  readonly place: Place
  private readonly provider: FlowProvider
  private readonly model: Model
  private readonly store: RunStore
  private readonly host: RunHost
  private readonly cells: Cells
  private readonly curves: WaterLog
  /** Set in the second pass. */
  private readonly choice: Choice | undefined
  /** Made once the flow's first depths are known, and only where there are substances. */
  private transport: Transport | undefined
  private savedTransport: Snapshot | undefined
  /** What the water held late in the run, which tells at the end what is still on its way. */
  private late: Concentrations
  private cancelled = false
  private checkpointAt = 0
  private progressAt = 0

  constructor(model: Model, store: RunStore, host: RunHost, checkpoint: Snapshot | undefined) {
    const saved = checkpoint as Record<string, Snapshot | null> | undefined
    this.choice = (checkpoint?.choice as Choice | null) ?? undefined
    this.model = model
    this.store = store
    this.host = host
    this.cells = buildCells(model.mesh, model.boundaries)
    this.curves = new WaterLog(model, this.cells, saved?.curves ?? undefined)
    this.savedTransport = saved?.transport ?? undefined
    this.late = (saved?.late as Concentrations | undefined) ?? {
      time: 0,
      fields: model.substances.map(({ initial }) => initial),
    }
    this.provider = new FlowProvider(model, this.cells, store.flow, host, saved?.flow ?? undefined)
    this.place = {
      window: 0,
      time: 0,
      frames: 0,
      reused: !this.provider.run,
      transportSeconds: 0,
      ...saved?.place,
    }
    this.planCheckpoint()
  }

  run(): TransportResult | undefined {
    const { model, place, provider } = this
    try {
      if (!model.flow.steady) this.begin()
      while (place.time < model.duration) {
        this.takeWindow()
        if (place.time === model.duration || !this.pause()) continue
        this.checkpoint()
        if (this.cancelled) return undefined
      }
    } finally {
      provider.run?.dismiss()
    }
    return this.timed(() => this.transport?.result()) ?? { steps: 0, substances: [], warnings: [] }
  }

  result(carried: TransportResult, choice?: Choice): RunResult {
    const { model, place, provider } = this
    const flow = this.store.flow.result()!
    return runResult(model, {
      flow: { ...flow, seconds: provider.run?.seconds ?? flow.seconds },
      reused: place.reused,
      water: this.curves.finish(flow, this.store.flow),
      transport: {
        ...carried,
        seconds: place.transportSeconds,
        refine: choice?.parts ?? 1,
        wanted: choice?.wanted ?? 1,
      },
      cells: this.cells,
      ending: {
        flow: this.store.flow.frame(model.flow.steady ? 0 : model.frameTimes.length - 1),
        late: this.late,
        last: this.transport?.frame().concentration ?? [],
      },
    })
  }

  /** Sets up the transport, and stores the first frame. */
  private begin(): void {
    const { model, cells, store } = this
    if (model.substances.length > 0 && !this.transport) {
      const depth = reorder((model.flow.steady ? store.flow.frame(0) : model.initial).depth, cells.nodeOf)
      const setup = {
        model,
        cells,
        depth,
        kernel: this.host.kernels.transport,
        snapshot: this.savedTransport,
      }
      const { choice } = this
      this.transport = this.timed(() =>
        choice && choice.parts > 1 ? new RefinedTransport(setup, choice) : createTransport(setup),
      )
      this.savedTransport = undefined
    }
    if (this.place.frames === 0) this.putFrame()
  }

  /** Returns early where a pause is due. */
  private takeWindow(): void {
    const { place, provider } = this
    const window = provider.window(place.window, place.time, this.pause)
    if (!window) return
    this.begin()
    const { transport } = this
    if (transport) {
      this.timed(() =>
        transport.advance(window, () => !provider.inStep && (this.isLateDue() || this.pause())),
      )
      if (this.isLateDue()) this.late = { time: transport.time, fields: transport.frame().concentration }
      if (transport.time < window.end) return
    }
    this.curves.add(window)
    place.window++
    place.time = window.end
    if (place.time === this.model.frameTimes[place.frames]) this.putFrame()
  }

  private isLateDue(): boolean {
    const { time } = this.transport!
    return this.late.time === 0 && time >= LATE * this.model.duration && time < this.model.duration
  }

  private putFrame(): void {
    this.store.putFrame(
      this.place.frames++,
      this.timed(() => this.transport?.frame()) ?? { concentration: [] },
    )
  }

  private timed<Value>(work: () => Value): Value {
    const began = performance.now()
    const value = work()
    if (this.model.substances.length > 0) this.place.transportSeconds += (performance.now() - began) / 1000
    return value
  }

  /** Reports progress, and says whether it is time for a checkpoint. */
  private readonly pause = (): boolean => {
    const now = performance.now()
    if (now >= this.progressAt) {
      const { run } = this.provider
      const time = this.transport?.time ?? this.place.time
      const phase = this.choice && this.choice.parts > 1 ? 'refining' : 'transport'
      this.host.progress(
        run && !run.finished
          ? { phase: run.phase, fraction: run.fraction, time: run.time }
          : { phase, fraction: time / this.model.duration, time },
      )
      this.progressAt = now + PROGRESS_MS
    }
    this.cancelled ||= this.host.cancelled()
    return this.cancelled || now >= this.checkpointAt
  }

  /** The flow's comes first, so that a transport's checkpoint never outlives the windows that it has used. */
  private checkpoint(): void {
    const { run, inStep } = this.provider
    if (run && !run.finished && !inStep) this.store.flow.putCheckpoint(run.snapshot())
    this.store.putCheckpoint({
      place: { ...this.place },
      choice: this.choice ?? null,
      late: this.late,
      curves: this.curves.snapshot(),
      transport: this.transport?.snapshot() ?? this.savedTransport ?? null,
      flow: inStep ? run!.snapshot() : null,
    })
    this.planCheckpoint()
  }

  private planCheckpoint(): void {
    this.checkpointAt = performance.now() + 1000 * (this.host.checkpointEvery ?? CHECKPOINT_SECONDS)
  }
}
