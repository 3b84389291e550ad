/** Doty-Humphrey's small fast counting generator (sfc32). Its state is all that a checkpoint needs. */
export class Random {
  readonly state = new Int32Array(4)

  /** Each stream of a seed is independent of the others. */
  constructor(seed: number, stream: number) {
    this.state.set([seed % 2 ** 32, Math.floor(seed / 2 ** 32), stream, 1])
    for (let k = 0; k < 20; k++) this.next()
  }

  /** Between 0 and 1, and never either. */
  next(): number {
    const { state } = this
    const b = state[1]
    const c = state[2]
    const drawn = (state[0] + b + state[3]++) | 0
    state[0] = b ^ (b >>> 9)
    state[1] = c + (c << 3)
    state[2] = ((c << 21) | (c >>> 11)) + drawn
    return ((drawn >>> 0) + 0.5) / 2 ** 32
  }
}

/**
 * Pairs of normal deviates. Within a sweep, every second particle in a cell takes the opposite of the one before it.
 * Each particle's own path is still a true random walk, but the noise in their density is far smaller.
 */
export class Kicks {
  x = 0
  y = 0
  private readonly random: Random
  private readonly waiting: Float64Array
  private readonly sweepOf: Uint32Array
  private sweep = 0

  constructor(random: Random, cellCount: number) {
    this.random = random
    this.waiting = new Float64Array(2 * cellCount)
    this.sweepOf = new Uint32Array(cellCount)
  }

  /** A particle may draw once in a sweep. */
  beginSweep(): void {
    this.sweep++
  }

  draw(cell: number): void {
    const { waiting, sweepOf, random } = this
    if (sweepOf[cell] === this.sweep) {
      sweepOf[cell] = 0
      this.x = -waiting[2 * cell]
      this.y = -waiting[2 * cell + 1]
      return
    }
    // Marsaglia's polar method.
    let x, y, square
    do {
      x = 2 * random.next() - 1
      y = 2 * random.next() - 1
      square = x * x + y * y
    } while (square >= 1)
    const stretch = Math.sqrt((-2 * Math.log(square)) / square)
    sweepOf[cell] = this.sweep
    this.x = waiting[2 * cell] = x * stretch
    this.y = waiting[2 * cell + 1] = y * stretch
  }
}
