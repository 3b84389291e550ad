// A substance in the 1D channel, carried by the particle method of Chertock, Kurganov and Petrova (section 2.3).
//
// The paper's particles never meet an end of the channel, and it does not say where the first and last intervals of
// (2.11) end. Here those ends move with the water, as do fronts in the first state and the ends of source-born particles.
import type { Problem } from '../../base/errors.ts'
import type { ParticleCloud } from '../../record/results.ts'
import type { Snapshot } from '../../record/store.ts'
import { DISSOLVING_DEPTH, meanGrowth } from '../carrier.ts'
import { onDryGround } from '../warnings.ts'
import type { FlowState } from '../flow-state.ts'
import type { ChannelSpace } from './channel-space.ts'
import { filterWiggles } from './filter.ts'
import { ParticleCarrier } from './particle-carrier.ts'
import { Gauging, layRows, type Slug } from './slugs.ts'
import { Walker } from './space.ts'
import { shareOut, type Supply } from './supplies.ts'

/** A particle that is still being born, at `x`. `given` is the grams that it has received. */
interface Birth {
  slug: Slug
  x: number
  given: number
  until: number
}

export class TrainCarrier extends ParticleCarrier {
  protected readonly stride = 1
  private readonly space: ChannelSpace
  private readonly walker = new Walker()
  private slugs: Slug[] = []
  /** By supply, inlet and side. */
  private births = new Map<string, Birth>()
  /** Grams in each cell when last recovered, and what has since entered it other than through inner faces. */
  private grams: Float64Array
  private readonly added: Float64Array

  constructor(water: FlowState, substance: number, space: ChannelSpace) {
    super(water, substance)
    this.space = space
    this.grams = new Float64Array(water.cells.count)
    this.added = new Float64Array(water.cells.count)
  }

  protected get count(): number {
    return this.slugs.length
  }

  protected seed(grams: Float64Array, count: number): void {
    this.slugs = this.slugs.concat(layRows(this.space.faces, grams, (lengths) => shareOut(count, lengths)))
    this.added.set(grams)
  }

  protected step(from: number, to: number): void {
    const { space, ledger } = this
    space.refresh()
    const halfway = Math.exp((-this.decayRate * (to - from)) / 2)
    const gauging = this.gauging(from)
    this.grams.forEach((held, cell) => (this.added[cell] -= held * (1 - halfway * halfway)))
    ledger.decayed += this.total() * (1 - halfway * halfway)
    for (const slug of this.slugs) slug.mass *= halfway * halfway
    const kept = ledger.out
    this.letOut(gauging, -1, -space.discharge[0] * (to - from))
    this.letOut(gauging, 1, space.discharge[this.grams.length] * (to - from))
    // What leaves has decayed for only half of the step.
    const spared = halfway > 1e-100 ? (ledger.out - kept) * (1 / halfway - 1) : 0
    ledger.out += spared
    ledger.decayed -= spared
    this.moveAll(from, to)
    this.supplies.forEach((supply, k) => this.emit(supply, k, from, to))
  }

  private gauging(time: number): Gauging {
    return new Gauging(this.space.faces, (cell) => this.water.volumeAt(cell, time))
  }

  /** Cuts off the water that is about to leave by the west end (side −1) or the east (1). */
  private letOut(gauging: Gauging, side: number, volume: number): void {
    if (!(volume > 0)) return
    const limit = side < 0 ? volume : gauging.total - volume
    const cut = gauging.placeOf(limit)
    const beyond = (x: number): number => side * (gauging.volumeTo(x) - limit)
    let grams = 0
    this.slugs = this.slugs.filter((slug, k) => {
      if (side * (slug.from - cut) < 0 && side * (slug.to - cut) < 0) return true
      const [outer, inner] =
        side * (slug.to - slug.from) > 0 ? (['to', 'from'] as const) : (['from', 'to'] as const)
      const [out, within] = [Math.max(0, beyond(slug[outer])), -beyond(slug[inner])]
      const share = within > 0 ? out / (out + within) : 1
      grams += slug.mass * share
      slug.mass *= 1 - share
      slug[outer] = cut
      slug.x = (slug.from + slug.to) / 2
      slug.joined = false
      if (k > 0) this.slugs[k - 1].joined = false
      return share < 1
    })
    this.ledger.out += grams
    this.added[side < 0 ? 0 : this.grams.length - 1] -= grams
  }

  /** Where the water at `x` goes. It stops at the channel's ends. */
  private follow(x: number, from: number, to: number): number {
    const { space, walker } = this
    space.placeAlong(walker, x)
    const { piece, b } = walker
    space.drift(walker, from, to)
    return walker.piece === piece && walker.b === b ? x : space.along(walker)
  }

  /** (2.9). A withdrawal is the β that changes a weight. */
  private moveAll(from: number, to: number): void {
    const { slugs, walker } = this
    // Water that comes or goes between two particles moves the end of their intervals away from the middle.
    for (const slug of slugs) slug.joined &&= !this.space.isNearSource(slug.to)
    slugs.forEach((slug, k) => {
      const previous = k > 0 && slugs[k - 1].joined ? slugs[k - 1] : undefined
      const startedIn = this.space.cellAt(slug.x)
      slug.x = this.follow(slug.x, from, to)
      const taken = -slug.mass * Math.expm1(-walker.drawn)
      if (previous) previous.to = slug.from = (previous.x + slug.x) / 2
      else slug.from = this.follow(slug.from, from, to)
      if (!slug.joined) slug.to = this.follow(slug.to, from, to)
      if (taken === 0) return
      slug.mass -= taken
      this.ledger.out += taken
      this.added[this.space.withdrawalNear(startedIn)] -= taken
    })
  }

  private emit(supply: Supply, index: number, from: number, to: number): void {
    const [start, end] = supply.within(from, to)
    if (end <= start) return
    const { faces } = this.space
    const { open, x } = this.water.cells
    const times = [start, end, to]
    this.arriving(supply, start, end).forEach((grams, k) => {
      const { cell, face, at } = supply.inlets[k]
      const bear = (side: string, place: number, mass: number): void => {
        if (mass > 0)
          this.bear(`${index} ${k} ${side}`, cell, place, mass / (end - start), this.portions[index], times)
      }
      this.ledger.in += grams
      if (face >= 0) bear('', faces[open.nx[face] < 0 ? cell : cell + 1], grams)
      else if (grams > 0 && supply.bringsWater && this.space.wellsUp(cell)) {
        const [west, east] = this.pool(`${index} ${k} pool`, cell, grams, from, to)
        bear('west', faces[cell], west)
        bear('east', faces[cell + 1], east)
      } else bear('', at?.[0] ?? x[cell], grams)
    })
  }

  /**
   * A source that brings most of its cell's water has no current to be born into. One particle stays there and fills the
   * cell. Returns the grams that leave it by the west and east faces.
   */
  private pool(key: string, cell: number, grams: number, from: number, to: number): number[] {
    const { faces, discharge } = this.space
    let slug = this.births.get(key)?.until === from ? this.births.get(key)!.slug : undefined
    if (!slug || slug.mass === 0) this.slugs.push((slug = { x: 0, from: 0, to: 0, mass: 0, joined: false }))
    // What passes an end of the channel is let out like any other particle.
    const rates = [cell > 0 ? -discharge[cell] : 0, cell < this.grams.length - 1 ? discharge[cell + 1] : 0]
    const volumes = rates.map((rate) => Math.max(0, rate) * (to - from))
    const mixed = Math.max(0, this.water.volumeAt(cell, to)) + volumes[0] + volumes[1]
    const leaving = volumes.map((volume) => (volume > 0 ? ((slug.mass + grams) * volume) / mixed : 0))
    const gained = grams - leaving[0] - leaving[1]
    const x = this.water.cells.x[cell]
    Object.assign(slug, { x, from: faces[cell], to: faces[cell + 1], mass: Math.max(0, slug.mass + gained) })
    this.added[cell] += gained
    this.births.set(key, { slug, x, given: 0, until: to })
    return leaving
  }

  /** A particle is complete when it has its portion, or is longer than its cell. `rate` is g/s. */
  private bear(key: string, cell: number, x: number, rate: number, portion: number, times: number[]): void {
    const [start, end, now] = times
    const length = this.space.faces[cell + 1] - this.space.faces[cell]
    // A portion that was planned for a far smaller inflow would give particles without number.
    const enough = Math.max(portion, (rate * (end - start)) / this.water.model.transport.particles)
    for (let time = start; time < end;) {
      let birth = this.births.get(key)
      if (!birth || birth.x !== x || birth.until !== time || birth.slug.mass === 0 || birth.given >= enough) {
        const head = this.follow(x, time, now)
        birth = { slug: { x: head, from: head, to: head, mass: 0, joined: false }, x, given: 0, until: time }
        this.births.set(key, birth)
        this.slugs.push(birth.slug)
      }
      const { slug } = birth
      const full = time + (enough - birth.given) / rate
      const until = full > time && full < end - 1e-9 * (end - start) ? full : end
      const grams = rate * (until - time)
      const left =
        grams * Math.exp(-this.decayRate * (now - until)) * meanGrowth(-this.decayRate, until - time)
      this.ledger.decayed += grams - left
      this.added[cell] += left
      slug.mass += left
      slug.to = this.follow(x, until, now)
      slug.x = (slug.from + slug.to) / 2
      birth.given += grams
      time = birth.until = until
      if (birth.given > enough * (1 - 1e-8) || Math.abs(slug.to - slug.from) > length) this.births.delete(key)
    }
  }

  protected recover(time: number): void {
    const { water, added } = this
    const gauging = this.gauging(time)
    const grams = new Float64Array(added.length)
    for (const slug of this.slugs) gauging.spread(slug, grams)
    water.sections.forEach(({ faces, signs }, section) =>
      faces.forEach((face, k) => {
        for (let cell = face + 1; cell < grams.length; cell++)
          this.passed[section] += signs[k] * (grams[cell] - this.grams[cell] - added[cell])
      }),
    )
    this.grams = grams
    added.fill(0)
    const wet = gauging.volumes.map((volume, cell) =>
      water.isDeeperThan(DISSOLVING_DEPTH, cell, time) ? volume : 0,
    )
    const values = grams.map((held, cell) => (wet[cell] > 0 ? held / wet[cell] : 0))
    if (water.model.transport.filter) filterWiggles(values, wet)
    values.forEach((value, cell) => this.show(cell, value))
  }

  protected total(): number {
    return this.slugs.reduce((sum, { mass }) => sum + mass, 0)
  }

  cloud(): ParticleCloud {
    return {
      x: Float64Array.from(this.slugs, ({ x }) => x),
      y: new Float64Array(this.slugs.length),
      mass: Float64Array.from(this.slugs, ({ mass }) => mass / this.water.perAmount(this.substance)),
    }
  }

  warnings(time: number): Problem[] {
    const { water, ledger } = this
    const dry = [...this.grams.entries()].filter(
      ([cell]) => !water.isDeeperThan(DISSOLVING_DEPTH, cell, time),
    )
    return onDryGround(water, this.substance, new Map(dry), ledger.initial + ledger.in)
  }

  protected particleState(): Snapshot {
    const births = [...this.births].map(([key, birth]) => [
      key,
      { ...birth, slug: this.slugs.indexOf(birth.slug) },
    ])
    return { slugs: structuredClone(this.slugs), births, grams: this.grams.slice() }
  }

  protected restoreParticles(snapshot: Snapshot): void {
    const births = snapshot.births as [string, Omit<Birth, 'slug'> & { slug: number }][]
    this.slugs = structuredClone(snapshot.slugs as Slug[])
    this.births = new Map(
      births
        .filter(([, { slug }]) => slug >= 0)
        .map(([key, birth]) => [key, { ...birth, slug: this.slugs[birth.slug] }]),
    )
    this.grams = (snapshot.grams as Float64Array).slice()
  }
}
