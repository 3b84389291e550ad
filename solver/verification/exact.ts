// Exact solutions of the shallow-water equations.

export interface Water {
  depth: number
  velocity: number
}

/** The root of a function that changes its sign between two values, by bisection. */
export function root(f: (value: number) => number, low: number, high: number): number {
  const rising = f(high) > f(low)
  for (let k = 0; k < 60; k++) {
    const middle = (low + high) / 2
    if (f(middle) > 0 === rising) high = middle
    else low = middle
  }
  return (low + high) / 2
}

/** A dam at x = 0 on a flat bed: Stoker's solution, or Ritter's where `right` is 0. `contact` is the speed of the dam's water. */
export function damBreak(
  left: number,
  right: number,
  g = 9.81,
): { contact: number; at(x: number, time: number): Water } {
  const c = Math.sqrt(g * left)
  const behindFan = (h: number): number => 2 * (c - Math.sqrt(g * h))
  const behindShock = (h: number): number => (h - right) * Math.sqrt((g * (h + right)) / (2 * h * right))
  const middle = right > 0 ? root((h) => behindFan(h) - behindShock(h), right, left) : 0
  const contact = behindFan(middle)
  const shock = right > 0 ? (middle * contact) / (middle - right) : contact
  return {
    contact,
    at(x, time) {
      const ray = x / time
      if (ray <= -c) return { depth: left, velocity: 0 }
      if (ray >= shock) return { depth: right, velocity: 0 }
      if (ray >= contact - Math.sqrt(g * middle)) return { depth: middle, velocity: contact }
      return { depth: (2 * c - ray) ** 2 / (9 * g), velocity: (2 * (c + ray)) / 3 }
    },
  }
}

/**
 * The depth of a steady flow without friction over a bed whose crest is at `crest`, by Bernoulli's relation.
 * If the outlet's level cannot drown the crest the flow is critical there, and jumps where momentum allows.
 */
export function overBump(
  bed: (x: number) => number,
  crest: number,
  q: number,
  outlet: number,
  g = 9.81,
): (x: number) => number {
  const critical = Math.cbrt(q ** 2 / g)
  const energy = (h: number): number => h + q ** 2 / (2 * g * h ** 2)
  const momentum = (h: number): number => q ** 2 / h + (g * h ** 2) / 2
  const depth = (head: number, x: number, slow: boolean): number =>
    root((h) => energy(h) + bed(x) - head, slow ? critical : critical / 100, slow ? head : critical)
  const [crestHead, outletHead] = [energy(critical) + bed(crest), energy(outlet)]
  if (outletHead >= crestHead) return (x) => depth(outletHead, x, true)
  return (x) => {
    if (x <= crest) return depth(crestHead, x, true)
    const [fast, slow] = [depth(crestHead, x, false), depth(outletHead, x, true)]
    return momentum(slow) > momentum(fast) ? slow : fast
  }
}

/** MacDonald's short channel, which passes smoothly into torrential flow and jumps back. Its bed is made to fit this depth. */
export const MACDONALD = {
  length: 100,
  discharge: 2,
  manning: 0.0328,
  jump: 200 / 3,
  depth(x: number): number {
    const s = x / 100 - 2 / 3
    const critical = Math.cbrt(4 / 9.81)
    if (s <= 0) return critical * (4 / 3 - x / 100) - 0.009 * x * s
    return critical * (0.674202 * (s ** 4 + s ** 3) - 21.7112 * s ** 2 + 14.492 * s + 1.4305)
  },
  /** The head falls by the friction slope, and at the jump by the jump's own loss. The bed is 0 at the outlet. */
  bed(x: number): number {
    const { depth, discharge: q, manning, jump, length } = MACDONALD
    const energy = (at: number): number => depth(at) + q ** 2 / (2 * 9.81 * depth(at) ** 2)
    const fall = (from: number, to: number): number => {
      const steps = 200
      let friction = 0
      for (let k = 0.5; k < steps; k++)
        friction += (manning * q) ** 2 / depth(from + ((to - from) * k) / steps) ** (10 / 3)
      return (friction * (to - from)) / steps + energy(to) - energy(from)
    }
    return x > jump ? fall(x, length) : fall(x, jump - 1e-9) + fall(jump + 1e-9, length)
  },
}

/** Thacker's flat surface that circles in a paraboloid of the given radius and depth, centred on (2, 2) radii. */
export function thackerBowl(
  radius: number,
  centreDepth: number,
  g = 9.81,
): {
  period: number
  speed: number
  bed(x: number, y: number): number
  level(x: number, y: number, time: number): number
} {
  const swing = 0.5
  const frequency = Math.sqrt(2 * g * centreDepth) / radius
  return {
    period: (2 * Math.PI) / frequency,
    speed: swing * radius * frequency,
    bed: (x, y) => centreDepth * ((x / radius - 2) ** 2 + (y / radius - 2) ** 2 - 1),
    level(x, y, time) {
      const along =
        (x / radius - 2) * Math.cos(frequency * time) + (y / radius - 2) * Math.sin(frequency * time)
      return swing * centreDepth * (2 * along - swing)
    },
  }
}

/** A wave that runs to the right into still water, until it breaks. Each depth travels at its own u + c. */
export function simpleWave(
  start: (x: number) => number,
  still: number,
  g = 9.81,
): (x: number, time: number) => Water {
  const calm = Math.sqrt(g * still)
  const celerity = (x: number): number => Math.sqrt(g * start(x))
  return (x, time) => {
    const from = root((at) => at + (3 * celerity(at) - 2 * calm) * time - x, x - 3 * calm * time, x)
    return { depth: start(from), velocity: 2 * (celerity(from) - calm) }
  }
}

/** By Manning's law, in a wide channel. */
export const normalDepth = (q: number, manning: number, slope: number): number =>
  ((manning * q) / Math.sqrt(slope)) ** 0.6
