import type { FlowWindow } from '../record/window.ts'
import type { TransportFrame, TransportResult } from '../record/results.ts'
import type { Snapshot } from '../record/store.ts'
import type { Carrier } from './carrier.ts'
import { isSudden, massReleases, type Release } from './ports.ts'
import type { Transport } from './transport.ts'
import type { FlowState } from './flow-state.ts'

/** A window, or its part between two sudden releases, cut into equal rounds. */
interface Stretch {
  start: number
  end: number
  rounds: number
  done: number
}

/** Walks the carriers through the windows, round by round. It can stop after any round. */
export class Rounds implements Transport {
  time = 0
  private readonly water: FlowState
  private readonly carriers: Carrier[]
  /** The sudden releases, by time, and how many of them have happened. */
  private readonly sudden: Release[]
  private released = 0
  private stretch: Stretch | null = null
  private windowEnded = false
  private steps = 0

  constructor(water: FlowState, carriers: Carrier[], snapshot?: Snapshot) {
    this.water = water
    this.carriers = carriers
    this.sudden = massReleases(water.model)
      .filter(isSudden)
      .sort((a, b) => a.start - b.start)
    if (snapshot) this.restore(snapshot)
    else {
      for (const carrier of carriers) carrier.start()
      this.releaseDue()
    }
  }

  /** `until` ends the work before the window's end. */
  advance(window: FlowWindow, pause: () => boolean, until = window.end): void {
    if (this.time >= until) return
    this.water.enter(window)
    this.windowEnded = false
    do this.takeRound((this.stretch ??= this.nextStretch(until)))
    while (this.time < until && !pause())
    if (this.time < until) return
    this.windowEnded = this.time >= window.end
    for (const carrier of this.carriers) carrier.endWindow(this.time)
  }

  private nextStretch(until: number): Stretch {
    const start = this.time
    const end = Math.min(until, this.sudden[this.released]?.start ?? Infinity)
    const rounds = this.isQuietUntil(end)
      ? 1
      : Math.max(1, Math.ceil(((end - start) / this.water.pace()) * (1 - 1e-13)))
    return { start, end, rounds, done: 0 }
  }

  private isQuietUntil(time: number): boolean {
    return this.carriers.every((carrier) => carrier.isQuiet(this.time, time))
  }

  /** While the water is clean, many rounds pass as one. */
  private takeRound(stretch: Stretch): void {
    const { start, end, rounds, done } = stretch
    const timeAfter = (more: number): number =>
      done + more >= rounds ? end : start + ((end - start) * (done + more)) / rounds
    let taken = 1
    while (done + taken < rounds && this.isQuietUntil(timeAfter(2 * taken))) taken *= 2
    const from = this.time
    const to = timeAfter(taken)
    stretch.done += taken
    let steps = 0
    for (const carrier of this.carriers) {
      if (carrier.isQuiet(from, to)) carrier.passQuietly(from, to)
      else {
        this.water.pace()
        steps = Math.max(steps, carrier.takeRound(from, to))
      }
    }
    if (this.water.flows) this.steps += Math.max(1, steps)
    else if (this.changesInStillWater(from, to)) this.steps += steps
    this.time = to
    if (stretch.done < rounds) return
    this.stretch = null
    this.releaseDue()
  }

  private changesInStillWater(from: number, to: number): boolean {
    const { model } = this.water
    return (
      (typeof model.transport.dispersion === 'number' && model.transport.dispersion > 0) ||
      model.substances.some(({ decayRate }) => decayRate > 0) ||
      massReleases(model).some(({ start, end }) => start < to && end > from)
    )
  }

  private releaseDue(): void {
    for (; this.sudden[this.released]?.start <= this.time; this.released++)
      for (const carrier of this.carriers) carrier.releaseAtOnce(this.sudden[this.released], this.time)
  }

  frame(): TransportFrame {
    const concentration = this.carriers.map((carrier) => carrier.concentrations(this.time))
    if (this.water.model.transport.method !== 'particles') return { concentration }
    return { concentration, particles: this.carriers.flatMap((carrier) => carrier.cloud?.() ?? []) }
  }

  result(): TransportResult {
    const substances = this.carriers.map((carrier) => carrier.result(this.time))
    const warnings = this.carriers.flatMap((carrier) => carrier.warnings(this.time))
    return { steps: Math.max(1, this.steps), substances, warnings }
  }

  snapshot(): Snapshot {
    const { time, released, windowEnded, steps } = this
    return {
      ...{ time, released, windowEnded, steps },
      stretch: this.stretch && { ...this.stretch },
      water: this.water.snapshot(),
      carriers: this.carriers.map((carrier) => carrier.snapshot()),
    }
  }

  private restore(snapshot: Snapshot): void {
    this.time = snapshot.time as number
    this.released = snapshot.released as number
    this.windowEnded = snapshot.windowEnded as boolean
    this.steps = snapshot.steps as number
    this.stretch = snapshot.stretch ? { ...(snapshot.stretch as Stretch) } : null
    this.water.restore(snapshot.water as Snapshot, this.windowEnded)
    this.carriers.forEach((carrier, k) => carrier.restore((snapshot.carriers as Snapshot[])[k]))
  }
}
