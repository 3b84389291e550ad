// The scales by which a flow is judged to have settled. `water` is depth and the two unit discharges of each cell.
import { InputError } from '../../base/errors.ts'
import { WET_DEPTH } from '../../base/limits.ts'
import type { Cells } from '../../mesh/cells.ts'
import { waterSources, type Model } from '../../model/model.ts'
import { rounded } from '../forcing.ts'

/** Water that moves at less than this Froude number counts as at rest. */
const STILL = 1e-3
/** The depth (m) that is assumed of a bed that is still dry. */
const FIRST_DEPTH = 0.3

/** Prescribed discharges that add water to a model with no other way out can never balance. */
export function requireBalance(model: Model): void {
  const conditions = model.boundaries.map(({ condition }) => condition)
  const given = [...conditions, ...waterSources(model)].map((each) =>
    'discharge' in each ? each.discharge.values[0] : NaN,
  )
  const net = given.reduce((sum, discharge) => sum + discharge, 0)
  // Rain and its losses are left to the run, since those depend on what is wet.
  if (model.infiltration || model.rain.length > 0 || !(net > 1e-6 * Math.max(0, ...given))) return
  throw new InputError({
    place: 'flow.steady',
    cause: `The flow cannot become steady: ${rounded(net)} m³/s more enter than leave, and no boundary lets the rest out.`,
    remedy: 'Add an outlet with a level, a rating curve or a slope, or turn flow.steady off.',
  })
}

/** The period of the slowest wave in a reach with a discharge at one end and a level at the other: 4 L / √(g h). */
export function swingTime({ count, x, y, area }: Cells, water: Float64Array, gravity: number): number {
  const extent = (values: Float64Array): number =>
    values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b))
  let [wetArea, volume] = [0, 0]
  for (let i = 0; i < count; i++) {
    if (water[3 * i] <= WET_DEPTH) continue
    wetArea += area[i]
    volume += area[i] * water[3 * i]
  }
  const length = Math.hypot(extent(x), extent(y)) || area[0]
  return (4 * length) / Math.sqrt(gravity * (wetArea > 0 ? volume / wetArea : FIRST_DEPTH))
}

export class WaterScale {
  readonly volume: number
  private readonly area: Float64Array
  /** ∫ |q| dA, and the volume that passes in a span. Both have floors, for water that comes to rest or drains away. */
  private readonly motion: number
  private readonly through: number

  constructor(
    { count, area }: Cells,
    water: Float64Array,
    gravity: number,
    through: number,
    greatestVolume: number,
  ) {
    let [volume, motion, wholeArea] = [0, 0, 0]
    for (let i = 0; i < count; i++) {
      volume += area[i] * water[3 * i]
      motion += area[i] * (Math.abs(water[3 * i + 1]) + Math.abs(water[3 * i + 2]))
      wholeArea += area[i]
    }
    const floor = STILL * Math.max(volume, greatestVolume) + 1e-100
    this.volume = volume
    this.area = area
    this.motion = Math.max(motion, floor * Math.sqrt((gravity * floor) / STILL / wholeArea))
    this.through = Math.max(through, floor)
  }

  ofVolume(volume: number): number {
    return Math.abs(volume) / this.through
  }

  /** The relative change of the discharges, or the change of storage against what passes, whichever is greater. */
  between(a: Float64Array, b: Float64Array): number {
    const { area } = this
    let [stored, moved] = [0, 0]
    for (let i = 0, k = 0; i < area.length; i++, k += 3) {
      stored += area[i] * Math.abs(a[k] - b[k])
      moved += area[i] * (Math.abs(a[k + 1] - b[k + 1]) + Math.abs(a[k + 2] - b[k + 2]))
    }
    return Math.max(this.ofVolume(stored), moved / this.motion)
  }
}

/** The most that any cell's depth differs between two states. */
export function greatestRise(before: Float64Array, after: Float64Array): number {
  let greatest = 0
  for (let k = 0; k < before.length; k += 3) greatest = Math.max(greatest, Math.abs(after[k] - before[k]))
  return greatest
}

/** The greatest change of depth in a cell whose mean moves from span to span just as it does within one. A swing does not. */
export function steadyRise(
  lastMean: Float64Array,
  mean: Float64Array,
  first: Float64Array,
  last: Float64Array,
): number {
  let greatest = 0
  for (let k = 0; k < mean.length; k += 3) {
    const [between, within] = [mean[k] - lastMean[k], last[k] - first[k]]
    const isEven = Math.abs(mean[k] - (first[k] + last[k]) / 2) < 0.1 * Math.abs(within)
    if (isEven && Math.abs(between - within) < 0.3 * Math.abs(within))
      greatest = Math.max(greatest, Math.abs(within))
  }
  return greatest
}
