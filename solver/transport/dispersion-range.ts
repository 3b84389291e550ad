// A predicted dispersion is a range. Two more transports, at its ends, go along with the main one.
import type { Model } from '../model/model.ts'
import { PREDICTION_FACTOR } from '../model/predicted-dispersion.ts'
import type { TransportFrame, TransportResult } from '../record/results.ts'
import type { Snapshot } from '../record/store.ts'
import type { FlowWindow } from '../record/window.ts'
import type { Transport, TransportSetup } from './transport.ts'

const ENDS = [{ predicted: 1 / PREDICTION_FACTOR, developing: true }, { predicted: PREDICTION_FACTOR }]

export const hasDispersionRange = ({ transport: { dispersion }, gauges }: Model): boolean =>
  typeof dispersion === 'object' && 'ranged' in dispersion && gauges.length > 0

export class RangedTransport implements Transport {
  private readonly main: Transport
  private readonly ends: Transport[]

  constructor(setup: TransportSetup, create: (setup: TransportSetup) => Transport) {
    const { model, snapshot } = setup
    const saved = snapshot?.ends as Snapshot[] | undefined
    this.main = create(setup)
    this.ends = ENDS.map((dispersion, k) =>
      create({
        ...setup,
        model: { ...model, transport: { ...model.transport, dispersion } },
        snapshot: saved?.[k],
      }),
    )
  }

  get time(): number {
    return this.main.time
  }

  advance(window: FlowWindow, pause: () => boolean): void {
    for (const end of this.ends) end.advance(window, () => false)
    this.main.advance(window, pause)
  }

  frame(): TransportFrame {
    return this.main.frame()
  }

  snapshot(): Snapshot {
    return { ...this.main.snapshot(), ends: this.ends.map((end) => end.snapshot()) }
  }

  result(): TransportResult {
    const [main, ...ends] = [this.main, ...this.ends].map((each) => each.result())
    const substances = main.substances.map((substance, s) => ({
      ...substance,
      rangeEnds: substance.gauges.map((_, g) => ends.map((end) => end.substances[s].gauges[g])),
    }))
    return { ...main, substances }
  }
}
