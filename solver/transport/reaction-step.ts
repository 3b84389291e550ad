// Reactions and dead zones, between the rounds in which all substances are carried: Strang's splitting (1968).
// Half of an interval's reaction comes before its rounds, and half after. An interval is one round, or a few where
// the reactions are so slow that nobody could tell.
import { Reactor, type Surroundings } from '../reactions/reactor.ts'
import type { SubstanceResult } from '../record/results.ts'
import type { Snapshot } from '../record/store.ts'
import { firstAbove } from '../base/series.ts'
import { StoredSubstance, zonesOfCells, type StorageBudget } from './dead-zones.ts'
import type { Change } from './field.ts'
import type { FlowState } from './flow-state.ts'
import { inflowConcentrations, massReleases } from './ports.ts'
import type { VolumeCarrier } from './volumes.ts'

/** An interval of several rounds may change a substance by this share. Maxima and gauges err by half of it at most. */
const MOST_CHANGE = 0.003
const MOST_ROUNDS = 8
/** Up to this change in a round, maxima and gauges are also taken from its steps, which the smallest cells need. */
const MOST_WATCHED_CHANGE = 0.02
/** A round that changes more than this is cut, where small cells would otherwise step many times without reacting. */
const MOST_UNCUT_CHANGE = 0.1
const MOST_PIECES = 4
/** Water thinner than this (m) does not react. */
const FILM = 1e-6

interface Clock {
  /** The interval in hand, which is over if `until` is null. */
  since: number
  until: number | null
  /** How far the reactions have come. */
  reached: number
  /** So little changes that maxima and gauges are taken from the steps too. */
  gentle: boolean
  /** The fastest relative change (1/s) since the last interval began. Null where it is not known. */
  rate: number | null
}

export class ReactionStep {
  private readonly water: FlowState
  private readonly carriers: VolumeCarrier[]
  private readonly reactor: Reactor
  /** The substances that it changes or reads. */
  private readonly substances: number[]
  private readonly values: Float64Array[] = []
  private readonly storage: StoredSubstance[] = []
  private readonly enters: boolean[]
  private readonly volume: Float64Array
  private readonly around: Surroundings
  private clock: Clock = { since: 0, until: null, reached: 0, gentle: false, rate: null }

  constructor(water: FlowState, carriers: VolumeCarrier[]) {
    const { model, cells } = water
    const zones = model.transport.storage && zonesOfCells(model.transport.storage, cells.nodeOf)
    const count = (zones ? 2 : 1) * cells.count
    this.water = water
    this.carriers = carriers
    this.reactor = new Reactor(model, count)
    this.substances = zones ? carriers.map((_, s) => s) : this.reactor.substances
    this.volume = new Float64Array(cells.count)
    this.around = { depth: new Float64Array(count), speed: new Float64Array(count), edition: -1 }
    this.enters = carriers.map(
      (_, s) =>
        inflowConcentrations(model, s).some((series) => series?.values.some((value) => value > 0)) ||
        massReleases(model).some(({ mass }) => mass[s] > 0),
    )
    for (const s of this.substances) {
      carriers[s].reacts = true
      this.values[s] = new Float64Array(count)
      if (zones) this.storage[s] = new StoredSubstance(zones, this.values[s], model.substances[s].decayRate)
    }
  }

  /** Before the carriers' first observation. */
  start(): void {
    this.read(0)
    this.storage.forEach((each) => each.start(this.volume))
    this.jolt(0)
  }

  /** After a sudden release, which may start a reaction of any speed. */
  jolt(time: number): void {
    this.apply(time, time, true)
    this.clock.rate = null
    this.observe(time)
  }

  /** The equal parts into which a round of this length is to be cut. */
  piecesOf(seconds: number): number {
    const wanted = Math.ceil(((this.clock.rate ?? 0) * seconds) / MOST_UNCUT_CHANGE)
    return Math.max(1, Math.min(wanted, MOST_PIECES, 2 ** this.water.finestLevel))
  }

  /** Before the round from `from` to `to`. */
  lead(from: number, to: number): void {
    const { clock, water } = this
    if (clock.until === null) {
      const { frameTimes } = water.model
      const next = massReleases(water.model).map(({ start }) => (start > from ? start : Infinity))
      const latest = Math.min(frameTimes[firstAbove(frameTimes, from)] ?? Infinity, ...next)
      const rounds =
        clock.rate === null ? 1 : Math.min(MOST_ROUNDS, Math.floor(MOST_CHANGE / (clock.rate * (to - from))))
      const until = rounds > 1 ? Math.max(to, Math.min(latest, from + rounds * (to - from))) : to
      const gentle = clock.rate !== null && clock.rate * (to - from) <= MOST_WATCHED_CHANGE
      Object.assign(clock, { since: from, until, gentle, rate: 0 })
      this.apply(from, (from + until) / 2, false)
    }
    for (const s of this.substances)
      this.carriers[s].watchesSteps = clock.gentle && !this.reactor.derived.includes(s)
  }

  /** After the round that ends at `time`. */
  follow(time: number): void {
    const { since, until } = this.clock
    if (time < until! - 1e-9 * (until! - since)) return
    this.apply(time, time, true)
    this.clock.until = null
    this.observe(time)
  }

  private observe(time: number): void {
    for (const s of this.substances) this.carriers[s].observe(time)
  }

  private read(time: number): number[] {
    const { water, volume } = this
    for (let cell = 0; cell < volume.length; cell++) volume[cell] = Math.max(0, water.volumeAt(cell, time))
    const greatest: number[] = []
    for (const s of this.substances) greatest[s] = this.carriers[s].field.read(this.values[s])
    return greatest
  }

  /** With the carriers at `time`, takes the reactions on to `to`. The two halves take their parts in opposite orders. */
  private apply(time: number, to: number, isSecondHalf: boolean): void {
    const { clock, storage, volume } = this
    const seconds = to - clock.reached
    const greatest = this.read(time)
    if (seconds > 0) this.findSurroundings()
    if (isSecondHalf) storage.forEach((each) => each.exchange(volume, seconds))
    const reacting = storage.length > 0 ? this.reactor.substances : []
    const before = reacting.map((s) => storage[s].total())
    this.reactor.react(this.values, greatest, this.around, clock.reached, to)
    reacting.forEach((s, k) => (storage[s].budget.reacted += storage[s].total() - before[k]))
    if (!isSecondHalf) storage.forEach((each) => each.exchange(volume, seconds))
    const changes: Change[] = []
    for (const s of this.substances) changes[s] = this.carriers[s].rewrite(this.values[s], volume, time)
    if (seconds > 0 && clock.rate !== null) {
      const share = this.greatestShare(changes)
      clock.rate = share === Infinity ? null : Math.max(clock.rate, share / seconds)
    }
    clock.reached = to
  }

  /** A loss counts against what there is of the substance, and a gain against the most of any that it reacts with. */
  private greatestShare(changes: Change[]): number {
    let share = 0
    for (const s of this.substances) {
      if (this.reactor.derived.includes(s)) continue
      const { lost, gained, held } = changes[s]
      if (held === 0 && this.enters[s]) return Infinity
      const partners = this.reactor.groups.find((group) => group.includes(s)) ?? []
      const most = partners.reduce((top, each) => Math.max(top, changes[each].held), held)
      share = Math.max(share, lost > 0 ? lost / held : 0, gained > 0 ? gained / most : 0)
    }
    return share
  }

  private findSurroundings(): void {
    const { water, around } = this
    if (around.edition === water.edition) return
    around.edition = water.edition
    const { count } = water.cells
    for (let cell = 0; cell < count; cell++) {
      const depth = water.meanDepth(cell)
      const [u, v] = [water.velocity[2 * cell], water.velocity[2 * cell + 1]]
      around.depth[cell] = depth > FILM ? depth : 0
      around.speed[cell] = Math.sqrt(u * u + v * v)
    }
    around.depth.copyWithin(count, 0, count)
    around.speed.copyWithin(count, 0, count)
  }

  /** A carrier's budget, with what its dead zones hold. The carrier took their exchange for a reaction. */
  withStorage(substance: number, mass: SubstanceResult['mass']): SubstanceResult['mass'] {
    const storage = this.storage[substance]
    if (!storage) return mass
    const { amountPerVolume } = this.water.model.substances[substance]
    const { initial, taken, decayed, reacted } = storage.budget
    return {
      ...mass,
      initial: mass.initial + amountPerVolume * initial,
      final: mass.final + amountPerVolume * storage.total(),
      decayed: mass.decayed + amountPerVolume * decayed,
      reacted: this.reactor.substances.includes(substance)
        ? mass.reacted + amountPerVolume * (taken + reacted)
        : 0,
    }
  }

  snapshot(): Snapshot {
    return {
      clock: { ...this.clock },
      storage: this.storage.map(({ budget, volume, stored }) => ({
        budget: { ...budget },
        volume: volume.slice(),
        stored: stored.slice(),
      })),
    }
  }

  restore(snapshot: Snapshot): void {
    this.clock = { ...(snapshot.clock as Clock) }
    ;(snapshot.storage as Snapshot[]).forEach(({ budget, volume, stored }, s) => {
      this.storage[s].budget = { ...(budget as StorageBudget) }
      this.storage[s].volume.set(volume as Float64Array)
      this.storage[s].stored.set(stored as Float64Array)
    })
  }
}
