import type { Random } from './random.ts'
import type { Walker } from './space.ts'

/** A particle's record. `spread` is the variance (m²) that dispersion has given it, in the direction of the least. */
export const PARTICLE = { size: 5, piece: 0, b: 1, c: 2, mass: 3, spread: 4 } as const

/** The particles of a random walk, in the order of their birth. */
export class Swarm {
  count: number
  records: Float64Array

  constructor(records: Float64Array = new Float64Array(0)) {
    this.records = records.slice()
    this.count = records.length / PARTICLE.size
  }

  /** Returns its spread. */
  load(particle: number, walker: Walker): number {
    const { records } = this
    const at = PARTICLE.size * particle
    walker.piece = records[at] | 0
    walker.b = records[at + PARTICLE.b]
    walker.c = records[at + PARTICLE.c]
    walker.mass = records[at + PARTICLE.mass]
    return records[at + PARTICLE.spread]
  }

  add(walker: Walker, spread: number): void {
    const at = PARTICLE.size * this.count++
    if (at === this.records.length) {
      const larger = new Float64Array(2 * at + 1024 * PARTICLE.size)
      larger.set(this.records)
      this.records = larger
    }
    const { records } = this
    records[at] = walker.piece
    records[at + PARTICLE.b] = walker.b
    records[at + PARTICLE.c] = walker.c
    records[at + PARTICLE.mass] = walker.mass
    records[at + PARTICLE.spread] = spread
  }

  /** Of each two particles, one is drawn in proportion to its mass, and takes the mass of both. */
  halve(walker: Walker, random: Random): void {
    const { count, records } = this
    this.count = 0
    for (let particle = 0; particle < count; particle += 2) {
      const at = PARTICLE.size * particle + PARTICLE.mass
      const mass = records[at] + (particle + 1 < count ? records[at + PARTICLE.size] : 0)
      const spread = this.load(random.next() * mass <= records[at] ? particle : particle + 1, walker)
      walker.mass = mass
      this.add(walker, spread)
    }
  }

  saved(): Float64Array {
    return this.records.slice(0, PARTICLE.size * this.count)
  }
}
