// A steady eddy may be one that no river would keep: the wake of a pier sheds. This disturbs the eddies of a solved
// flow, follows them through a few periods of shedding, and sees whether the disturbance grows.
import type { Stepper } from '../stepper.ts'

/** The share of their speed by which the eddies' cells are pushed. */
const DISTURBANCE = 0.02
/** A wake sheds once while the river passes about five of its widths, and the trial lasts three such periods. */
const WIDTHS = 15
const LOOKS = 12
/** A disturbance that has lost all but this share of its energy is dying. */
const FADED = 0.08

/** Plain data, for checkpoints. */
export interface EddyTrial {
  steady: Float64Array
  start: number
  interval: number
  /** Of the disturbance, at each look. */
  energies: number[]
}

export function beginTrial(stepper: Stepper, eddies: number[][], longest: number): EddyTrial {
  const { area } = stepper.cells
  const water = stepper.water()
  const steady = water.slice()
  let [moving, carried] = [1e-100, 1e-100]
  for (let i = 0; i < area.length; i++) {
    const discharge = Math.hypot(water[3 * i + 1], water[3 * i + 2])
    moving += area[i] * discharge
    carried += discharge > 0 ? (area[i] * discharge * discharge) / water[3 * i] : 0
  }
  const largest = eddies.reduce(
    (most, eddy) =>
      Math.max(
        most,
        eddy.reduce((sum, i) => sum + area[i], 0),
      ),
    0,
  )
  const interval = Math.min(longest, (WIDTHS * Math.sqrt(largest) * moving) / carried) / LOOKS
  for (const i of eddies.flat()) {
    // All are pushed one way, since a symmetric wake sheds only once it is bent.
    const push = DISTURBANCE * Math.hypot(water[3 * i + 1], water[3 * i + 2])
    water[3 * i + 1] += push
    water[3 * i + 2] += push
  }
  stepper.setWater(water)
  return { steady, start: stepper.clock.time, interval, energies: [energyOf(stepper, steady)] }
}

export function stepTrial(
  stepper: Stepper,
  { steady, start, interval, energies }: EddyTrial,
): 'going' | 'stays' | 'sheds' {
  const stop = start + energies.length * interval
  stepper.step(stop)
  if (stepper.clock.time < stop) return 'going'
  const energy = energyOf(stepper, steady)
  energies.push(energy)
  if (energy < FADED * energies[0]) return 'stays'
  if (energies.length <= LOOKS) return 'going'
  const third = (k: number): number =>
    energies.slice(1 + (k * LOOKS) / 3, 1 + ((k + 1) * LOOKS) / 3).reduce((a, b) => a + b)
  return third(2) > third(1) && energy > energies[0] ? 'sheds' : 'stays'
}

function energyOf(stepper: Stepper, steady: Float64Array): number {
  const water = stepper.water()
  const change = (k: number): number => (water[k] - steady[k]) ** 2
  return stepper.cells.area.reduce((sum, area, i) => sum + area * (change(3 * i + 1) + change(3 * i + 2)), 0)
}
