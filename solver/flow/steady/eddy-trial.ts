// A steady eddy may be one that no river would keep: the wake of a pier sheds. This disturbs the eddies of a solved
// flow, follows them through a few periods of shedding, and sees whether the disturbance grows.
import type { Stepper } from '../stepper.ts'

/** The share of their speed by which the eddies' cells are turned. */
const DISTURBANCE = 0.02
/** A wake sheds once while the river passes about five of its widths, and the trial lasts three such periods. */
const WIDTHS = 15
const LOOKS = 12
/** A disturbance that has lost all but this share of its energy is dying. */
const FADED = 0.08

export class EddyTrial {
  private readonly stepper: Stepper
  private readonly steady: Float64Array
  private readonly start: number
  private readonly interval: number
  private readonly energies: number[]

  constructor(stepper: Stepper, eddies: number[][], longest: number) {
    const { area } = stepper.cells
    const water = stepper.water()
    this.stepper = stepper
    this.steady = water.slice()
    this.start = stepper.clock.time
    let [moving, carried] = [1e-100, 1e-100]
    for (let i = 0; i < area.length; i++) {
      const discharge = Math.hypot(water[3 * i + 1], water[3 * i + 2])
      moving += area[i] * discharge
      carried += discharge > 0 ? (area[i] * discharge * discharge) / water[3 * i] : 0
    }
    const width = Math.sqrt(
      eddies.reduce(
        (most, eddy) =>
          Math.max(
            most,
            eddy.reduce((sum, i) => sum + area[i], 0),
          ),
        0,
      ),
    )
    this.interval = Math.min(longest, (WIDTHS * width * moving) / carried) / LOOKS
    for (const i of eddies.flat()) {
      const [x, y] = [water[3 * i + 1], water[3 * i + 2]]
      // Not along the flow, since a symmetric wake sheds only once it is bent.
      water[3 * i + 1] = x + DISTURBANCE * Math.hypot(x, y)
      water[3 * i + 2] = y + DISTURBANCE * Math.hypot(x, y)
    }
    stepper.setWater(water)
    this.energies = [this.energy()]
  }

  step(): 'going' | 'stays' | 'sheds' {
    const { stepper, energies } = this
    const stop = this.start + energies.length * this.interval
    stepper.step(stop)
    if (stepper.clock.time < stop) return 'going'
    energies.push(this.energy())
    if (energies.at(-1)! < FADED * energies[0]) return 'stays'
    if (energies.length <= LOOKS) return 'going'
    const third = (k: number): number =>
      energies.slice(1 + (k * LOOKS) / 3, 1 + ((k + 1) * LOOKS) / 3).reduce((a, b) => a + b)
    return third(2) > third(1) && energies.at(-1)! > energies[0] ? 'sheds' : 'stays'
  }

  private energy(): number {
    const { steady } = this
    const water = this.stepper.water()
    return this.stepper.cells.area.reduce(
      (sum, area, i) =>
        sum +
        area * ((water[3 * i + 1] - steady[3 * i + 1]) ** 2 + (water[3 * i + 2] - steady[3 * i + 2]) ** 2),
      0,
    )
  }
}
