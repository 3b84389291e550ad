// The particles of Chertock, Kurganov and Petrova, each with the interval of the channel that its weight stands for.
import { firstAbove } from '../../base/series.ts'

/** Neighbours whose weights differ by more than this share have a front between them. */
const JUMP = 0.1

export interface Slug {
  x: number
  /** The ends of its interval, in either order. */
  from: number
  to: number
  /** Grams. */
  mass: number
  /** Whether `to` is the point halfway to the next particle, as in (2.11). If not, it moves with the water. */
  joined: boolean
}

/** Measures places in the channel by the water (m³) that lies west of them. */
export class Gauging {
  readonly volumes: Float64Array
  private readonly faces: Float64Array
  private readonly before: Float64Array

  constructor(faces: Float64Array, volumeOf: (cell: number) => number) {
    this.faces = faces
    this.volumes = new Float64Array(faces.length - 1)
    this.before = new Float64Array(faces.length)
    for (let cell = 0; cell < this.volumes.length; cell++) {
      this.volumes[cell] = Math.max(0, volumeOf(cell))
      this.before[cell + 1] = this.before[cell] + this.volumes[cell]
    }
  }

  get total(): number {
    return this.before[this.volumes.length]
  }

  private cellIn(sorted: Float64Array, value: number): number {
    return Math.max(0, Math.min(this.volumes.length, firstAbove(sorted, value)) - 1)
  }

  volumeTo(x: number): number {
    const { faces } = this
    const cell = this.cellIn(faces, x)
    return this.before[cell] + (this.volumes[cell] * (x - faces[cell])) / (faces[cell + 1] - faces[cell])
  }

  placeOf(volume: number): number {
    const { faces } = this
    const cell = this.cellIn(this.before, volume)
    const share = Math.max(0, Math.min(1, (volume - this.before[cell]) / (this.volumes[cell] || 1)))
    return faces[cell] + share * (faces[cell + 1] - faces[cell])
  }

  /** (2.11): a particle's weight is the integral of hT over its interval. T is taken as even within it. */
  spread({ x, from, to, mass }: Slug, grams: Float64Array): void {
    const { faces, volumes } = this
    const [west, east] = from < to ? [from, to] : [to, from]
    const [first, last] = [this.cellIn(faces, west), this.cellIn(faces, east)]
    const covered = (cell: number): number =>
      (volumes[cell] * (Math.min(east, faces[cell + 1]) - Math.max(west, faces[cell]))) /
      (faces[cell + 1] - faces[cell])
    let water = 0
    for (let cell = first; cell <= last; cell++) water += covered(cell)
    if (water > 0) for (let cell = first; cell <= last; cell++) grams[cell] += (mass * covered(cell)) / water
    else grams[this.cellIn(faces, x)] += mass
  }
}

/** `count` particles at even steps over the cells that hold something. A clean cell parts one row from the next. */
export function layRows(
  faces: Float64Array,
  grams: Float64Array,
  counts: (lengths: number[]) => number[],
): Slug[] {
  const rows: [first: number, length: number][] = []
  grams.forEach((held, cell) => {
    if (held > 0 && grams[cell - 1] > 0) rows[rows.length - 1][1]++
    else if (held > 0) rows.push([cell, 1])
  })
  return counts(rows.map(([, length]) => length)).flatMap((count, row) => {
    const [first, length] = rows[row]
    const placeAt = (index: number): number => {
      const cell = Math.min(Math.floor(index), first + length - 1)
      return faces[cell] + (index - cell) * (faces[cell + 1] - faces[cell])
    }
    const slugs = Array.from({ length: count }, (_, k): Slug => {
      const [start, end] = [first + (k * length) / count, first + ((k + 1) * length) / count]
      let mass = 0
      for (let cell = Math.floor(start); cell < end; cell++)
        mass += grams[cell] * (Math.min(end, cell + 1) - Math.max(start, cell))
      const [from, to] = [placeAt(start), placeAt(end)]
      return { x: (from + to) / 2, from, to, mass, joined: false }
    })
    for (let k = 1; k < count; k++) slugs[k - 1].joined = areAlike(slugs[k - 1], slugs[k])
    return slugs
  })
}

/** Halfway between two particles is where their intervals meet only if these are equally long, and stretch alike. */
function areAlike(one: Slug, other: Slug): boolean {
  const lengths = (one.to - one.from) / (other.to - other.from)
  return (
    Math.abs(lengths - 1) < 1e-6 && Math.abs(one.mass - other.mass) < JUMP * Math.max(one.mass, other.mass)
  )
}
