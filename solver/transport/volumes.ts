// A substance carried by finite volumes: the two-step scheme of Audusse and Bristeau (section 5), with local steps.
import type { Problem } from '../base/errors.ts'
import type { Series } from '../base/series.ts'
import type { SubstanceResult } from '../record/results.ts'
import type { Snapshot } from '../record/store.ts'
import { meanGrowth, type Carrier } from './carrier.ts'
import { Curve } from '../base/curve.ts'
import { SourceTerms, type MassBudget, type Step } from './source-terms.ts'
import { Field, type Change } from './field.ts'
import { IDLE, PARCEL, SUBSTANCE } from './kernel.ts'
import { MixingWatch } from './mixing-watch.ts'
import type { Release } from './ports.ts'
import { SharpnessWatch } from './refine/sharpness.ts'
import { fastDecay, inThinWater, onDryGround } from './warnings.ts'
import type { FlowState } from './flow-state.ts'

/** Decay by more than e to this power in one round leaves nothing either way, and would overflow. */
const MOST_DECAY = 200

export class VolumeCarrier implements Carrier {
  readonly field: Field
  /** A round ends before it has reacted, so `observe` is called when it has. */
  reacts = false
  /** Whether maxima and gauges are also taken from the steps. */
  watchesSteps = true
  private readonly water: FlowState
  private readonly perAmount: number
  private readonly feeds: SourceTerms
  private readonly mixing = new MixingWatch()
  private readonly sharpness = new SharpnessWatch()
  private readonly substance: number
  private readonly decayRate: number
  /** Grams that the rest value has carried through each section. */
  private restPassed: number[]
  private sections: Curve[]
  private touchedBlocks = 0
  /** Of a typical cell (s). */
  private longestStep = 0

  constructor(water: FlowState, substance: number) {
    const { threshold, decayRate } = water.model.substances[substance]
    this.water = water
    this.substance = substance
    this.decayRate = decayRate
    this.perAmount = water.perAmount(substance)
    this.field = new Field(water, threshold)
    this.feeds = new SourceTerms(water, this.field, substance)
    this.restPassed = water.sections.map(() => 0)
    this.sections = water.sections.map(() => new Curve())
  }

  start(): void {
    const { cells, model, kernel } = this.water
    const { parcels, state, address } = this.field
    const { initial } = model.substances[this.substance]
    let low = Infinity
    let high = 0
    for (let cell = 0; cell < cells.count; cell++) {
      const value = (parcels[PARCEL.size * cell] = initial[cells.nodeOf[cell]])
      low = Math.min(low, value)
      high = Math.max(high, value)
    }
    state[SUBSTANCE.rest] = low === high && this.decayRate === 0 ? low : 0
    state[SUBSTANCE.low] = low
    state[SUBSTANCE.high] = high
    if (!this.reacts) kernel.run.observeAll(address, 0, 0, 0)
    kernel.run.wakeAll(address)
    this.feeds.ledger.initial = this.feeds.ledger.carried = this.field.total(0)
    this.finishSpan(0, 0)
  }

  isQuiet(from: number, to: number): boolean {
    return this.touchedBlocks === 0 && this.feeds.isQuiet(from, to)
  }

  passQuietly(from: number, to: number): void {
    this.feeds.passQuietly(to - from)
    this.field.state[SUBSTANCE.scale] *= Math.exp(-this.decayRate * (to - from))
    this.finishSpan(from, to)
  }

  takeRound(from: number, to: number): number {
    const { water, feeds } = this
    const { run } = water.kernel
    const { address, state } = this.field
    const finest = water.finestLevel
    const ticks = 2 ** finest
    const round = to - from
    const decay = Math.min(this.decayRate, MOST_DECAY / round)
    const firstScale = state[SUBSTANCE.scale]
    const gaugeLevels = this.watchesSteps ? this.gaugeLevels() : []
    const step: Step = { level: 0, from, seconds: round, scale: firstScale, decay }
    this.longestStep = Math.max(this.longestStep, round / 2 ** water.typicalLevel)
    feeds.prepare(from)
    run.setObserving(this.watchesSteps)
    water.setClock(from)
    for (let tick = 0, coarsest = 0; tick < ticks; tick++) {
      for (step.level = coarsest; step.level <= finest; step.level++) {
        step.seconds = round / (1 << step.level)
        feeds.bringIn(step)
      }
      run.beginSteps(address, coarsest, round)
      for (step.level = coarsest; step.level <= finest; step.level++) {
        step.seconds = round / (1 << step.level)
        const meanScale = step.scale * meanGrowth(-decay, step.seconds)
        feeds.takeOut(step, meanScale)
        if (water.watched.length > 0) run.countPassages(address, step.level, round, meanScale)
      }
      // The levels whose steps end here are told by the trailing zeros of the tick's number.
      const done = tick + 1
      coarsest = finest - (31 - Math.clz32(done & -done))
      step.from = done === ticks ? to : from + (round * done) / ticks
      if (decay > 0) state[SUBSTANCE.scale] = step.scale = firstScale * Math.exp(-decay * (step.from - from))
      water.setClock(step.from)
      run.endSteps(address, coarsest, round)
      if (this.reacts && done === ticks) break
      for (let gauge = 0; gauge < gaugeLevels.length; gauge++)
        if (gaugeLevels[gauge] >= coarsest) this.field.readGauge(gauge, step.from)
    }
    this.finishSpan(from, to)
    this.mixing.look(water, this.field, from, to)
    if (water.model.transport.refine === 'auto' && water.model.mesh.kind === 'triangles')
      this.sharpness.look(water, this.field, from, to)
    return ticks
  }

  /** A gauge is read when its slowest node ends a step, and at least at every other step of its fastest. */
  private gaugeLevels(): number[] {
    const { levels, cells, model } = this.water
    return model.gauges.map(({ stencil }) => {
      let slowest = IDLE
      let fastest = 0
      stencil.nodes.forEach((node, k) => {
        const level = levels[cells.cellOf[node]]
        if (level === IDLE || stencil.weights[k] < 1e-9) return
        slowest = Math.min(slowest, level)
        fastest = Math.max(fastest, level)
      })
      return slowest === IDLE ? 0 : Math.max(slowest, fastest - 1)
    })
  }

  private finishSpan(from: number, to: number): void {
    const { water, field, feeds } = this
    water.setClock(to)
    if (field.state[SUBSTANCE.scale] < 1e-3) {
      feeds.rescale(field.state[SUBSTANCE.scale])
      water.kernel.run.rescale(field.address)
    }
    feeds.dissolveGrounded(to)
    this.touchedBlocks = water.kernel.run.settle(field.address)
    if (!this.reacts) field.readGauges(to)
    let slot = 0
    water.sections.forEach(({ signs }, section) => {
      let grams = (this.restPassed[section] +=
        field.state[SUBSTANCE.rest] * water.sectionRates[section] * (to - from))
      for (const sign of signs) grams += sign * field.passed[slot++]
      this.sections[section].add(to, grams / this.perAmount)
    })
  }

  /** Takes the concentrations that reactions have made, between rounds. */
  rewrite(values: Float64Array, volumes: Float64Array, time: number): Change {
    const { field, water } = this
    const { ledger } = this.feeds
    water.setClock(time)
    const change = field.write(values, volumes)
    ledger.reacted += change.gained - change.lost
    ledger.carried += (change.gained - change.lost) / field.state[SUBSTANCE.scale]
    this.touchedBlocks = water.kernel.run.settle(field.address)
    return change
  }

  observe(time: number): void {
    this.water.kernel.run.observeAll(this.field.address, time - this.water.origin, time, Infinity)
    this.field.readGauges(time)
  }

  releaseAtOnce(release: Release, time: number): void {
    this.feeds.drop(release, time)
    this.finishSpan(time, time)
  }

  endWindow(time: number): void {
    this.water.setClock(time)
    this.water.kernel.run.observeSleepers(this.field.address)
  }

  concentrations(time: number): Float64Array {
    return this.field.concentrations(time)
  }

  warnings(time: number): Problem[] {
    const supplied = this.feeds.ledger.initial + this.feeds.ledger.in + Math.max(0, this.feeds.ledger.reacted)
    return [
      ...onDryGround(this.water, this.substance, this.feeds.stranded(), supplied),
      ...inThinWater(this.water, this.substance, this.field.inFilms(time), supplied),
      ...fastDecay(this.water, this.substance, this.longestStep),
      ...this.mixing.warnings(this.water, this.substance),
    ]
  }

  /** The amount in the water. */
  massNow(time: number): number {
    return Math.max(0, (this.field.total(time) * this.field.state[SUBSTANCE.scale]) / this.perAmount)
  }

  result(time: number): SubstanceResult {
    const { ledger } = this.feeds
    const scale = this.field.state[SUBSTANCE.scale]
    const decayed =
      this.decayRate > 0
        ? ledger.initial + ledger.in + ledger.reacted - ledger.out - ledger.carried * scale
        : 0
    const stranded = [...this.feeds.stranded().values()].reduce((sum, grams) => sum + grams, 0)
    const mass = {
      initial: ledger.initial / this.perAmount,
      final: this.massNow(time) + stranded / this.perAmount,
      in: ledger.in / this.perAmount,
      out: ledger.out / this.perAmount,
      decayed: Math.max(0, decayed / this.perAmount),
      reacted: ledger.reacted / this.perAmount,
    }
    return {
      ...this.field.seen(),
      mass,
      sharpness: this.sharpness.result(this.mixing.ratio),
      sections: this.sections.map((curve) => curve.series()),
    }
  }

  snapshot(): Snapshot {
    return {
      field: this.field.snapshot(),
      ledger: { ...this.feeds.ledger },
      mixing: { ...this.mixing.state },
      sharpness: { ...this.sharpness.state },
      grounded: [...this.feeds.grounded],
      longestStep: this.longestStep,
      restPassed: [...this.restPassed],
      sections: this.sections.map((curve) => curve.series()),
    }
  }

  restore(snapshot: Snapshot): void {
    this.field.restore(snapshot.field as Snapshot)
    this.feeds.ledger = { ...this.feeds.ledger, ...(snapshot.ledger as MassBudget) }
    this.mixing.state = { ...this.mixing.state, ...(snapshot.mixing as MixingWatch['state']) }
    Object.assign(this.sharpness.state, snapshot.sharpness)
    this.feeds.grounded = new Map(snapshot.grounded as [number, number][])
    this.longestStep = (snapshot.longestStep as number | undefined) ?? 0
    this.restPassed = [...(snapshot.restPassed as number[])]
    this.sections = (snapshot.sections as Series[]).map((series) => new Curve(series))
    this.touchedBlocks = this.water.kernel.run.settle(this.field.address)
  }
}
