// What a patch of terrain holds and conveys at each level: a cell's plan, or a face's section (as in Casulli, 2009).

export const KNOTS = 8
/** Conveyance is kept as the depth of a flat bed with this Manning's n on which water would run as fast. */
export const REFERENCE_MANNING = 0.03

/** Weighted points of terrain. A point behind a crest has water only once the level is over its `access`. */
export class Patch {
  count = 0
  level = new Float64Array(64)
  access = new Float64Array(64)
  weight = new Float64Array(64)
  /** REFERENCE_MANNING / n */
  ease = new Float64Array(64)

  add(level: number, access: number, weight: number, ease: number): void {
    if (this.count === this.level.length)
      for (const name of ['level', 'access', 'weight', 'ease'] as const) {
        const longer = new Float64Array(2 * this.count)
        longer.set(this[name])
        this[name] = longer
      }
    const k = this.count++
    this.level[k] = level
    this.access[k] = access
    this.weight[k] = weight
    this.ease[k] = ease
  }
}

/** A hollow behind a crest fills over this share of its depth, once the crest is overtopped. */
const FILLING = 0.1
/** Relief under this (m) is rounding. */
const FLAT = 1e-6

/** Columns at `KNOTS` levels, from the lowest point to the highest. */
export class RatingTable {
  readonly level = new Float64Array(KNOTS)
  /** Volume over the whole area, or flow area over the whole length. */
  readonly mean = new Float64Array(KNOTS)
  /** (∫ h^(5/3) / ∫ h)^(3/2): the depth of the water that does the carrying. */
  readonly depth = new Float64Array(KNOTS)
  /** The same, with friction: Manning's speed goes with its power 2/3. */
  readonly conveyance = new Float64Array(KNOTS)
  /** `conveyance` over `depth` in deep water. */
  deepRatio = 1
  private sorted = new Float64Array(64)

  tabulate(patch: Patch): void {
    const { count, level, access, weight, ease } = patch
    let [lowest, highest, total, eases, bed] = [Infinity, -Infinity, 0, 0, 0]
    for (let k = 0; k < count; k++) {
      lowest = Math.min(lowest, access[k])
      highest = Math.max(highest, access[k] + (FILLING * (access[k] - level[k])) / (1 - FILLING))
      total += weight[k]
      eases += weight[k] * ease[k]
      bed += weight[k] * level[k]
    }
    this.deepRatio = (eases / total) * Math.sqrt(eases / total)
    const isFlat = highest - lowest < FLAT
    this.level.fill(isFlat && highest > lowest ? Math.max(lowest, bed / total) : lowest)
    for (const column of [this.mean, this.depth, this.conveyance]) column.fill(0)
    if (isFlat) return
    this.placeKnots(patch, lowest, highest)
    for (let knot = 1; knot < KNOTS; knot++) {
      const surface = this.level[knot]
      let [held, flowing, carried, conveyed] = [0, 0, 0, 0]
      for (let k = 0; k < count; k++) {
        const h = surface - access[k]
        if (h <= 0) continue
        const part = weight[k] * h * twoThirdsPower(h)
        held += weight[k] * Math.min(surface - level[k], h / FILLING)
        flowing += weight[k] * h
        carried += part
        conveyed += part * ease[k]
      }
      this.mean[knot] = held / total
      this.depth[knot] = (carried / flowing) * Math.sqrt(carried / flowing)
      this.conveyance[knot] = (conveyed / held) * Math.sqrt(conveyed / held)
    }
  }

  /** Halfway between even shares of the area, which find flats, and of the root of the height, which follows shallow water. */
  private placeKnots({ count, access }: Patch, lowest: number, highest: number): void {
    if (this.sorted.length < count) this.sorted = new Float64Array(2 * count)
    const sorted = this.sorted.subarray(0, count)
    sorted.set(access.subarray(0, count))
    sorted.sort()
    const range = highest - lowest
    let [first, k] = [0, 0]
    while (sorted[first] < lowest + FLAT / 2) first++
    const measure = (below: number, level: number): number =>
      Math.sqrt((level - lowest) / range) + Math.max(0, below - first) / Math.max(1, count - first)
    for (let knot = 1; knot < KNOTS - 1; knot++) {
      const wanted = (2 * knot) / (KNOTS - 1)
      while (k < count && measure(k + 1, sorted[k]) < wanted) k++
      const root = wanted - Math.max(0, k - first) / Math.max(1, count - first)
      const level = Math.min(k < count ? sorted[k] : highest, lowest + range * root * root)
      const margin = 0.002 * range
      this.level[knot] = Math.min(
        Math.max(level, this.level[knot - 1] + margin),
        highest - (KNOTS - 1 - knot) * margin,
      )
    }
    this.level[KNOTS - 1] = highest
  }
}

const float = new Float32Array(1)
const bits = new Uint32Array(float.buffer)

/** h^(2/3) to 1e-6, by Newton's method from a guess at the bits of h^(-1/3). Several times as fast as Math.cbrt. */
function twoThirdsPower(h: number): number {
  float[0] = h
  bits[0] = 0x54a2fa8c - ((bits[0] / 3) | 0)
  let y = float[0]
  y *= (4 - h * y * y * y) / 3
  y *= (4 - h * y * y * y) / 3
  y *= (4 - h * y * y * y) / 3
  return h * y
}
