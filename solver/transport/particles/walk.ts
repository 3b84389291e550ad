// A substance carried by a seeded random walk: each step follows the water, and then scatters.
import type { Problem } from '../../base/errors.ts'
import { across } from '../../mesh/crossings.ts'
import type { ParticleCloud, SubstanceResult } from '../../record/results.ts'
import type { Snapshot } from '../../record/store.ts'
import { DISSOLVING_DEPTH } from '../carrier.ts'
import type { Release } from '../ports.ts'
import { fewParticles, inThinWater, onDryGround } from '../warnings.ts'
import type { FlowState } from '../flow-state.ts'
import { Density } from './density.ts'
import { LastingPeak } from './lasting-peak.ts'
import { ParticleCarrier } from './particle-carrier.ts'
import { Kicks, Random } from './random.ts'
import { Walker, type Space } from './space.ts'
import { inletsOf, type Inlet, type Supply } from './supplies.ts'
import { PARTICLE, Swarm } from './swarm.ts'

/** Multiples of the golden ratio spread evenly between 0 and 1, however many are taken. */
const GOLDEN = (Math.sqrt(5) - 1) / 2
/** Where inflow was hard to foresee, the particles are halved when they pass this many times the number asked for. */
const CROWD = 2

export class WalkCarrier extends ParticleCarrier {
  protected readonly stride = 4
  private readonly space: Space
  private readonly random: Random
  private readonly kicks: Kicks
  private readonly density: Density
  private readonly lasting: LastingPeak
  private readonly walker = new Walker()
  private swarm = new Swarm()
  /** For each supply: the grams that wait for a particle, and the part of a particle that is due. */
  private waiting: { grams: number; due: number }[]
  /** The most particles that each gauge's value has been drawn from. */
  private fullest: number[]

  constructor(water: FlowState, substance: number, space: Space) {
    super(water, substance)
    this.space = space
    this.random = new Random(water.model.transport.seed, substance)
    this.kicks = new Kicks(this.random, water.cells.count)
    this.density = new Density(water)
    this.lasting = new LastingPeak(water, substance)
    this.waiting = this.supplies.map(() => ({ grams: 0, due: 0 }))
    this.fullest = water.model.gauges.map(() => 0)
  }

  protected get count(): number {
    return this.swarm.count
  }

  protected seed(grams: Float64Array, count: number, time: number, release?: Release): void {
    const { walker, random } = this
    const at = release ? inletsOf(this.water, release)[0].at : null
    const mass = grams.reduce((sum, each) => sum + each, 0) / count
    const [offset, shift] = [random.next(), random.next()]
    const pick = picker(grams)
    for (let k = 0; k < count; k++) {
      const [cell, share] = pick((k + offset) * mass)
      this.place({ cell, face: -1, at }, share, (shift + k * GOLDEN) % 1, time)
      walker.mass = mass
      this.swarm.add(walker, 0)
    }
  }

  private place({ cell, face, at }: Inlet, u: number, v: number, time: number): void {
    const { space, walker } = this
    if (face >= 0) return space.placeOnOpenFace(walker, face, u)
    if (at) space.placeAt(walker, cell, at)
    if (!at || !this.water.isDeeperThan(DISSOLVING_DEPTH, space.cellOf(walker.piece), time))
      space.placeIn(walker, cell, u, v)
  }

  protected step(from: number, to: number): void {
    const { space, swarm, walker, water } = this
    space.refresh()
    this.kicks.beginSweep()
    const { count } = swarm
    const halfway = Math.exp((-this.decayRate * (to - from)) / 2)
    swarm.count = 0
    for (let particle = 0; particle < count; particle++)
      this.move(swarm.load(particle, walker), from, to, halfway)
    this.supplies.forEach((supply, k) => this.emit(supply, k, from, to))
    water.sections.forEach((section, k) => (this.passed[k] += across(section, space.passed)))
    for (const face of water.watched) space.passed[face] = 0
    while (swarm.count > CROWD * water.model.transport.particles + this.supplies.length) {
      swarm.halve(walker, this.random)
      this.portions = this.portions.map((portion) => 2 * portion)
    }
  }

  /** Takes the walker through a step, and back into the swarm if it stays. `halfway` is what decay leaves by its middle. */
  private move(spread: number, from: number, to: number, halfway: number): void {
    const { space, walker, kicks, ledger } = this
    const { mass } = walker
    walker.mass = mass * halfway
    const leftAt = space.drift(walker, from, to)
    const withdrawn = walker.drawn > 0 && this.random.next() > Math.exp(-walker.drawn)
    if (withdrawn && walker.linked > 0 && this.random.next() * walker.drawn < walker.linked)
      space.passThroughLink(walker, this.random)
    else if (withdrawn || leftAt < Infinity) {
      const leaving = withdrawn ? walker.mass : mass * Math.exp(-this.decayRate * (leftAt - from))
      ledger.out += leaving
      ledger.decayed += mass - leaving
      return
    }
    if (this.water.disperses) {
      const cell = space.cellOf(walker.piece)
      const reach = Math.sqrt(2 * (to - from))
      kicks.draw(cell)
      space.scatter(walker, reach * kicks.x, reach * kicks.y, to, this.random)
      spread += reach * reach * space.leastDispersion[cell]
    }
    walker.mass *= halfway
    ledger.decayed += mass - walker.mass
    this.swarm.add(walker, spread)
  }

  /** The new particles share all that has entered. Mass too little for a particle waits, unless no more is coming. */
  private emit(supply: Supply, index: number, from: number, to: number): void {
    const { walker, random, portions } = this
    const { duration, transport } = this.water.model
    const [start, end] = supply.within(from, to)
    const waiting = this.waiting[index]
    const grams = end > start ? this.arriving(supply, start, end) : []
    const total = grams.reduce((sum, each) => sum + each, 0)
    if (total === 0) return this.flush(supply, index, to)
    portions[index] = Math.max(portions[index], total / transport.particles)
    waiting.grams += total
    waiting.due += total / portions[index]
    const count = Math.max(Math.floor(waiting.due + 1e-6), end < to || to >= duration ? 1 : 0)
    if (count === 0) return
    const [offset, shift] = [random.next(), random.next()]
    const pick = picker(grams)
    for (let k = 0; k < count; k++) {
      const [inlet, share] = pick(((k + offset) * total) / count)
      const born = start + (end - start) * ((shift + k * GOLDEN) % 1)
      const place = supply.inlets[inlet]
      // Water from a source wells up all over its cell.
      this.place(supply.bringsWater ? { ...place, at: null } : place, share, random.next(), born)
      walker.mass = waiting.grams / count
      this.move(0, born, to, Math.exp((-this.decayRate * (to - born)) / 2))
    }
    this.ledger.in += waiting.grams
    waiting.grams = 0
    waiting.due = Math.max(0, waiting.due - count)
  }

  private flush({ inlets }: Supply, index: number, time: number): void {
    const { walker, random } = this
    const { grams } = this.waiting[index]
    if (grams === 0) return
    const { water } = this
    const fullest = inlets.reduce((a, b) =>
      water.volumeAt(b.cell, time) > water.volumeAt(a.cell, time) ? b : a,
    )
    this.place(fullest, random.next(), random.next(), time)
    walker.mass = grams
    this.swarm.add(walker, 0)
    this.ledger.in += grams
    this.waiting[index] = { grams: 0, due: 0 }
  }

  override isQuiet(from: number, to: number): boolean {
    return super.isQuiet(from, to) && this.waiting.every(({ grams }) => grams === 0)
  }

  protected recover(time: number): void {
    const { density, space, water } = this
    const { records, count } = this.swarm
    for (const cell of density.listed.subarray(0, density.count)) this.show(cell, 0)
    density.clear(time)
    let [sum, squares] = [0, 0]
    for (let at = 0; at < PARTICLE.size * count; at += PARTICLE.size) {
      const mass = records[at + PARTICLE.mass]
      density.add(space.cellOf(records[at] | 0), mass, records[at + PARTICLE.spread])
      sum += mass
      squares += mass * mass
    }
    const typical = squares / (sum || 1)
    density.evenOut(typical)
    for (const cell of density.listed.subarray(0, density.count)) this.show(cell, density.values[cell])
    this.lasting.add(this.field, density.listed.subarray(0, density.count), time)
    water.model.gauges.forEach(({ stencil }, gauge) => {
      for (const node of stencil.nodes)
        this.fullest[gauge] = Math.max(
          this.fullest[gauge],
          density.particlesBehind(water.cells.cellOf[node], typical),
        )
    })
  }

  protected total(): number {
    const { records, count } = this.swarm
    let sum = 0
    for (let particle = 0; particle < count; particle++)
      sum += records[PARTICLE.size * particle + PARTICLE.mass]
    return sum
  }

  override result(): SubstanceResult {
    const result = super.result()
    this.lasting.correct(result.maxima)
    return result
  }

  cloud(): ParticleCloud {
    const { swarm, walker } = this
    const [x, y, mass] = [0, 1, 2].map(() => new Float64Array(swarm.count))
    for (let particle = 0; particle < swarm.count; particle++) {
      swarm.load(particle, walker)
      ;[x[particle], y[particle]] = this.space.position(walker)
      mass[particle] = walker.mass / this.water.perAmount(this.substance)
    }
    return { x, y, mass }
  }

  warnings(time: number): Problem[] {
    const { swarm, walker, water } = this
    const grounded = new Map<number, number>()
    for (let particle = 0; particle < swarm.count; particle++) {
      swarm.load(particle, walker)
      const cell = this.space.cellOf(walker.piece)
      if (!water.isDeeperThan(DISSOLVING_DEPTH, cell, time))
        grounded.set(cell, (grounded.get(cell) ?? 0) + walker.mass)
    }
    return [
      ...onDryGround(water, this.substance, grounded, this.ledger.initial + this.ledger.in),
      ...inThinWater(water, this.substance, this.field.inFilms(time), this.ledger.initial + this.ledger.in),
      ...fewParticles(water, this.substance, this.fullest),
    ]
  }

  protected particleState(): Snapshot {
    const { waiting, fullest } = this
    return {
      swarm: this.swarm.saved(),
      lasting: this.lasting.snapshot(),
      random: [...this.random.state],
      ...structuredClone({ waiting, fullest }),
    }
  }

  protected restoreParticles(snapshot: Snapshot): void {
    this.swarm = new Swarm(snapshot.swarm as Float64Array)
    this.lasting.restore(snapshot.lasting as Snapshot)
    this.random.state.set(snapshot.random as number[])
    this.waiting = structuredClone(snapshot.waiting as typeof this.waiting)
    this.fullest = [...(snapshot.fullest as number[])]
    // The next recovery wipes the cells that are listed.
    for (let cell = 0; cell < this.water.cells.count; cell++) this.density.add(cell, 0, 0)
  }
}

/** Walks along weights laid end to end. For places that increase, it gives the weight there and how far into it. */
function picker(weights: ArrayLike<number>): (place: number) => [index: number, share: number] {
  let last = weights.length - 1
  while (last > 0 && weights[last] === 0) last--
  let index = 0
  let before = 0
  return (place) => {
    while (index < last && before + weights[index] <= place) before += weights[index++]
    return [index, Math.min(1, (place - before) / weights[index])]
  }
}
