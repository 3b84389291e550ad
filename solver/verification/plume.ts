// A steady plume in a uniform current, which is Gaussian across the flow where dispersion along it is slight.
import { meshLocator, interpolate } from '../mesh/locate.ts'
import { near } from './checks.ts'
import { exactProfile, largest, lastConcentration, sampled } from './measures.ts'
import { exactCase } from './unsteady.ts'

const [SOURCE, DEPTH, SPEED, DISPERSION] = [20, 2, 0.5, 0.05]
/** g/s. */
const LOAD = 10

const spread = (x: number): number => Math.sqrt((2 * DISPERSION * (x - SOURCE)) / SPEED)
const peak = (x: number): number => LOAD / (DEPTH * SPEED * Math.sqrt(2 * Math.PI) * spread(x))

export const plume = exactCase({
  id: 'gaussian-plume',
  title: 'A plume in a straight channel',
  description: 'A steady release spreads across a uniform current, and is measured 400 m downstream.',
  keys: () => ({
    duration: 1200,
    saveEvery: 40,
    mesh: {
      outline: [
        [0, 0],
        [460, 0],
        [460, 66],
        [0, 66],
      ],
      size: 2,
    },
    initial: { level: DEPTH, velocity: [SPEED, 0] },
    boundaries: [
      {
        name: 'upstream',
        on: [
          [0, 0],
          [0, 66],
        ],
        discharge: 66 * DEPTH * SPEED,
      },
      {
        name: 'downstream',
        on: [
          [460, 0],
          [460, 66],
        ],
        level: DEPTH,
      },
    ],
    substances: [{ name: 'dye', threshold: 0.5 }],
    sources: [{ name: 'diffuser', at: [SOURCE, 33], start: 0, end: 1200, mass: { dye: 1.2 * LOAD } }],
    gauges: [{ name: '400 m below', at: [420, 33] }],
    flow: { steady: true },
    transport: { dispersion: DISPERSION },
    observations: [exactProfile('dye', 1200, sampled(60, 450, 39, peak))],
  }),
  checks(results) {
    const [locator, dye] = [meshLocator(results.model.mesh), lastConcentration(results)]
    const across = sampled(0, 66, 132, (y) => interpolate(locator.stencil(420, y)!, dye))
    const moment = (power: number): number =>
      across.reduce((sum, [y, value]) => sum + value * (y - 33) ** power, 0)
    const width = Math.sqrt(moment(2) / moment(0) - (moment(1) / moment(0)) ** 2)
    return [
      near('peak (mg/L)', largest(across.map(([, value]) => value)), peak(420), 0.05 * peak(420)),
      near('standard deviation across (m)', width, spread(420), 0.05 * spread(420)),
    ]
  },
})
