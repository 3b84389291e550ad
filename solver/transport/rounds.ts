import type { FlowWindow } from '../record/window.ts'
import type { TransportFrame, TransportResult } from '../record/results.ts'
import type { Snapshot } from '../record/store.ts'
import type { Carrier } from './carrier.ts'
import { LimitWatch, needsWatching } from './limit-watch.ts'
import type { ReactionStep } from './reaction-step.ts'
import { isSudden, massReleases, type Release } from './ports.ts'
import type { Transport } from './transport.ts'
import type { FlowState } from './flow-state.ts'

/** Particles give their concentrations at a cost, so a lower limit or a mean sees them only this often in a run. */
const PARTICLE_LOOKS = 200

/** A window, or its part between two sudden releases, cut into equal rounds. */
interface Stretch {
  start: number
  end: number
  rounds: number
  done: number
}

/** Walks the carriers through the windows, round by round and all together, so that they can react. It can stop after any round. */
export class Rounds implements Transport {
  time = 0
  private readonly water: FlowState
  private readonly carriers: Carrier[]
  private readonly reactions: ReactionStep | undefined
  private readonly watches: (LimitWatch | null)[]
  /** The sudden releases, by time, and how many of them have happened. */
  private readonly sudden: Release[]
  private released = 0
  private stretch: Stretch | null = null
  private windowEnded = false
  private steps = 0

  constructor(water: FlowState, carriers: Carrier[], snapshot?: Snapshot, reactions?: ReactionStep) {
    this.water = water
    this.carriers = carriers
    this.reactions = reactions
    this.watches = water.model.substances.map((each) =>
      needsWatching(each) ? new LimitWatch(water, each) : null,
    )
    this.sudden = massReleases(water.model)
      .filter(isSudden)
      .sort((a, b) => a.start - b.start)
    if (snapshot) this.restore(snapshot)
    else {
      for (const carrier of carriers) carrier.start()
      reactions?.start()
      this.watchLimits()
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
    return !this.reactions && this.carriers.every((carrier) => carrier.isQuiet(this.time, time))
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
    // A resumed run has yet to plan its window, and the reactions need its velocities.
    if (this.reactions) this.water.pace()
    const pieces = this.reactions?.piecesOf(to - from) ?? 1
    for (let piece = 1; piece <= pieces; piece++)
      this.carry(piece === pieces ? to : from + ((to - from) * piece) / pieces)
    if (stretch.done < rounds) return
    this.stretch = null
    this.releaseDue()
  }

  private carry(to: number): void {
    const from = this.time
    let steps = 0
    this.reactions?.lead(from, to)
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
    this.reactions?.follow(to)
    this.watchLimits()
  }

  private changesInStillWater(from: number, to: number): boolean {
    const { model } = this.water
    return (
      this.water.reacts ||
      (typeof model.transport.dispersion === 'number' && model.transport.dispersion > 0) ||
      model.substances.some(({ decayRate }) => decayRate > 0) ||
      massReleases(model).some(({ start, end }) => start < to && end > from)
    )
  }

  private releaseDue(): void {
    for (; this.sudden[this.released]?.start <= this.time; this.released++) {
      for (const carrier of this.carriers) carrier.releaseAtOnce(this.sudden[this.released], this.time)
      this.reactions?.jolt(this.time)
      this.watchLimits()
    }
  }

  private watchLimits(): void {
    const { time } = this
    const { duration, transport } = this.water.model
    const gap =
      transport.method === 'particles' && time > 0 && time < duration ? duration / PARTICLE_LOOKS : 0
    this.watches.forEach((watch, s) => {
      if (watch && time >= watch.time + gap) watch.see(this.carriers[s].concentrations(time), time)
    })
  }

  frame(): TransportFrame {
    const concentration = this.carriers.map((carrier) => carrier.concentrations(this.time))
    if (this.water.model.transport.method !== 'particles') return { concentration }
    return { concentration, particles: this.carriers.flatMap((carrier) => carrier.cloud?.() ?? []) }
  }

  result(): TransportResult {
    const substances = this.carriers.map((carrier, s) => {
      const { mass, maxima, ...rest } = carrier.result(this.time)
      return {
        ...rest,
        mass: this.reactions?.withStorage(s, mass) ?? mass,
        maxima: this.watches[s]?.amend(maxima) ?? maxima,
      }
    })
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
      reactions: this.reactions?.snapshot() ?? null,
      watches: this.watches.map((watch) => watch?.snapshot() ?? null),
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
    this.reactions?.restore(snapshot.reactions as Snapshot)
    this.watches.forEach((watch, k) => watch?.restore((snapshot.watches as Snapshot[])[k]))
  }
}
