// Hands a scenario its flow, window by window: from the store where it is there, else as it is computed.
import type { FlowRun } from '../flow/flow-run.ts'
import { recordLayout, type RecordLayout } from '../record/layout.ts'
import { SteadyRun } from '../flow/steady/steady-run.ts'
import type { FlowHost } from '../flow/stepper.ts'
import { UnsteadyRun } from '../flow/unsteady.ts'
import { decodeWindow } from '../record/window-bytes.ts'
import type { FlowWindow } from '../record/window.ts'
import type { Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import { firstAbove } from '../base/series.ts'
import { heldWindows } from '../record/flow-record.ts'
import type { FlowStore, Snapshot } from '../record/store.ts'

export class FlowProvider {
  /** Absent where the flow was finished already. */
  readonly run: FlowRun | undefined
  /** Each step of the flow goes straight to transport, so the two can only stop and resume together. */
  readonly inStep: boolean
  private readonly model: Model
  private readonly store: FlowStore
  private readonly layout: RecordLayout
  /** The windows that have just been stored, so that a first run need not read them back. */
  private readonly recent = new Map<number, Uint8Array>()
  private held: ReturnType<typeof heldWindows> | undefined

  /** `together` is the flow's part of an every-step run's checkpoint. */
  constructor(model: Model, cells: Cells, store: FlowStore, host: FlowHost, together?: Snapshot) {
    this.model = model
    this.store = store
    this.layout = recordLayout(model, cells)
    this.inStep = model.transport.method === 'every-step' && !model.flow.steady
    if (store.result() && !this.inStep) return
    const snapshot = this.inStep ? together : store.checkpoint()
    const Run = model.flow.steady ? SteadyRun : UnsteadyRun
    this.run = new Run(model, cells, this.recordingStore(), host, snapshot)
  }

  /** The window of that index, which starts at `start`. Undefined where `pause` came first. */
  window(index: number, start: number, pause: () => boolean): FlowWindow | undefined {
    const { run } = this
    const unsteady = run instanceof UnsteadyRun ? run : undefined
    const isReady = (): boolean =>
      !run || run.finished || (!!unsteady && (this.inStep ? run.time > start : index < unsteady.windowCount))
    for (let began = performance.now(); run && !isReady();) {
      run.step()
      const now = performance.now()
      run.seconds += (now - began) / 1000
      began = now
      if (!isReady() && pause()) return undefined
    }
    if (this.inStep) return unsteady!.lastStep
    return this.model.flow.steady ? this.heldFrom(start) : this.stored(index)
  }

  /** Time spent in the store is not the solver's. */
  private recordingStore(): FlowStore {
    const { store } = this
    const untimed = (write: () => void): void => {
      const began = performance.now()
      write()
      if (this.run) this.run.seconds -= (performance.now() - began) / 1000
    }
    return {
      ...store,
      finish: (result) => untimed(() => store.finish(result)),
      putFrame: (index, frame) => untimed(() => store.putFrame(index, frame)),
      putWindow: (index, bytes) => {
        untimed(() => store.putWindow(index, bytes))
        if (!this.inStep) this.recent.set(index, bytes)
      },
    }
  }

  private stored(index: number): FlowWindow {
    this.recent.delete(index - 1)
    return decodeWindow(this.layout, this.recent.get(index) ?? this.store.window(index))
  }

  private heldFrom(start: number): FlowWindow {
    const { frameTimes, transport } = this.model
    const next = frameTimes[firstAbove(frameTimes, start)]
    const step = transport.method === 'every-step' ? this.store.result()!.heldStep! : Infinity
    this.held ??= heldWindows(this.stored(0))
    return this.held(start, start + step * (1 + 1e-9) < next ? start + step : next)
  }
}
