// What the two particle methods share: the plan of their particles, their budget, and what nodes and gauges see.
import type { Problem } from '../../base/errors.ts'
import type { Series } from '../../base/series.ts'
import type { ParticleCloud, SubstanceResult } from '../../record/results.ts'
import type { Snapshot } from '../../record/store.ts'
import type { Carrier } from '../carrier.ts'
import { Curve } from '../../base/curve.ts'
import { Field } from '../field.ts'
import { PARCEL } from '../kernel.ts'
import { isSudden, massReleases, type Release } from '../ports.ts'
import type { FlowState } from '../flow-state.ts'
import { listSupplies, shareOut, type Supply } from './supplies.ts'

export abstract class ParticleCarrier implements Carrier {
  protected readonly water: FlowState
  protected readonly substance: number
  protected readonly decayRate: number
  protected readonly supplies: Supply[]
  /** Grams. */
  protected ledger = { initial: 0, in: 0, out: 0, decayed: 0 }
  /** The grams of one particle from each supply. */
  protected portions: number[] = []
  /** Grams through each section. */
  protected passed: number[]
  protected readonly field: Field
  private readonly sudden: Release[]
  /** The particles of each sudden release. */
  private suddenCounts: number[] = []
  private sections: Curve[]

  constructor(water: FlowState, substance: number) {
    const { model } = water
    this.water = water
    this.substance = substance
    this.decayRate = model.substances[substance].decayRate
    this.supplies = listSupplies(water, substance)
    this.sudden = massReleases(model).filter((each) => isSudden(each) && each.start <= model.duration)
    this.field = new Field(water, model.substances[substance].threshold)
    this.passed = water.sections.map(() => 0)
    this.sections = water.sections.map(() => new Curve())
  }

  /** The most steps of a typical cell, in finite volumes, that one step of the particles spans. */
  protected abstract readonly stride: number
  protected abstract get count(): number
  /** Lays `count` particles over the cells, in proportion to their grams. `release` is where these come from. */
  protected abstract seed(grams: Float64Array, count: number, time: number, release?: Release): void
  protected abstract step(from: number, to: number): void
  /** Sets the concentrations of the cells with `show`. */
  protected abstract recover(time: number): void
  /** Grams in all particles. */
  protected abstract total(): number
  protected abstract particleState(): Snapshot
  protected abstract restoreParticles(snapshot: Snapshot): void
  abstract cloud(): ParticleCloud
  abstract warnings(time: number): Problem[]

  start(): void {
    const { model, cells, volume } = this.water
    const { initial } = model.substances[this.substance]
    const grams = volume.map((held, cell) => held * initial[cells.nodeOf[cell]])
    this.ledger.initial = grams.reduce((sum, each) => sum + each, 0)
    const masses = [
      this.ledger.initial,
      ...this.supplies.map(({ expected }) => expected),
      ...this.sudden.map(({ mass }) => this.water.perAmount(this.substance) * mass[this.substance]),
    ]
    const counts = shareOut(model.transport.particles, masses)
    const usual = masses.reduce((sum, each) => sum + each) / model.transport.particles
    this.portions = this.supplies.map(({ expected }, k) => (expected > 0 ? expected / counts[k + 1] : usual))
    this.suddenCounts = counts.slice(1 + this.supplies.length)
    if (counts[0] > 0) this.seed(grams, counts[0], 0)
    this.observe(0)
  }

  releaseAtOnce(release: Release, time: number): void {
    const { cells } = this.water
    const whole = this.water.perAmount(this.substance) * release.mass[this.substance]
    if (!(whole > 0)) return
    const grams = new Float64Array(cells.count)
    release.stencil.nodes.forEach(
      (node, k) => (grams[cells.cellOf[node]] = whole * release.stencil.weights[k]),
    )
    this.ledger.in += whole
    this.seed(grams, this.suddenCounts[this.sudden.indexOf(release)], time, release)
    this.observe(time)
  }

  isQuiet(from: number, to: number): boolean {
    const isIdle = ([start, end]: number[]): boolean => end <= start
    return this.count === 0 && this.supplies.every((supply) => isIdle(supply.within(from, to)))
  }

  passQuietly(_from: number, to: number): void {
    this.observe(to)
  }

  takeRound(from: number, to: number): number {
    const steps = Math.ceil(2 ** this.water.typicalLevel / this.stride)
    const timeAfter = (done: number): number => (done === steps ? to : from + ((to - from) * done) / steps)
    for (let step = 0; step < steps; step++) {
      this.step(timeAfter(step), timeAfter(step + 1))
      this.observe(timeAfter(step + 1))
    }
    return steps
  }

  endWindow(): void {}

  private observe(time: number): void {
    const { water, field } = this
    this.recover(time)
    water.kernel.run.observeAll(field.address, time - water.origin, time, Infinity)
    field.readGauges(time)
    this.sections.forEach((curve, section) =>
      curve.add(time, this.passed[section] / this.water.perAmount(this.substance)),
    )
  }

  protected show(cell: number, concentration: number): void {
    this.field.parcels[PARCEL.size * cell] = concentration
  }

  /** Grams through each inlet of a supply. */
  protected arriving(supply: Supply, from: number, to: number): number[] {
    return supply.inlets.map(({ cell }, k) =>
      supply.grams(k, from, to, this.field.parcels[PARCEL.size * cell]),
    )
  }

  concentrations(time: number): Float64Array {
    return this.field.concentrations(time)
  }

  result(): SubstanceResult {
    const grams = Object.entries({ ...this.ledger, final: this.total(), reacted: 0 })
    const mass = Object.fromEntries(
      grams.map(([key, each]) => [key, each / this.water.perAmount(this.substance)]),
    )
    const sections = this.sections.map((curve) => curve.series())
    return { ...this.field.seen(), mass: mass as unknown as SubstanceResult['mass'], sections }
  }

  snapshot(): Snapshot {
    const { ledger, portions, passed, suddenCounts } = this
    return {
      plan: structuredClone({ ledger, portions, passed, suddenCounts }),
      field: this.field.snapshot(),
      sections: this.sections.map((curve) => curve.series()),
      particles: this.particleState(),
    }
  }

  restore(snapshot: Snapshot): void {
    const { ledger, portions, passed, suddenCounts } = structuredClone(snapshot.plan) as Snapshot
    Object.assign(this, { ledger, portions, passed, suddenCounts })
    this.field.restore(snapshot.field as Snapshot)
    this.sections = (snapshot.sections as Series[]).map((series) => new Curve(series))
    this.restoreParticles(snapshot.particles as Snapshot)
  }
}
