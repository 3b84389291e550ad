// Structures, rain and wind against their own formulas and exact solutions.
import type { Point } from '../base/errors.ts'
import { rounded } from '../case/example.ts'
import type { Case } from '../case/schema.ts'
import { windStress } from '../flow/wind.ts'
import { valueAt } from '../base/series.ts'
import { casesOf, near, type Check, type VerificationCase } from './checks.ts'
import type { ScenarioResults } from '../record/results.ts'

const entry = casesOf('Structures, rain and wind')
const GRAVITY = 9.81
const [LENGTH, WIDTH] = [60, 10]
/** m²/s. */
const INFLOW = 1
const LINE: Point[] = [
  [30, 0],
  [30, WIDTH],
]

const flume = (size: number): Case['mesh'] => ({
  rectangle: { length: LENGTH, width: WIDTH, nx: LENGTH / size, ny: WIDTH / size },
})

/** The depth at which the inflow has that energy head. */
function depthOf(energy: number): number {
  let depth = energy
  for (let k = 0; k < 50; k++) depth = energy - (INFLOW / depth) ** 2 / (2 * GRAVITY)
  return depth
}

function barrier(
  structure: NonNullable<Case['structures']>[number],
  energy: number,
  tailwater: number,
): Omit<Case, 'name'> {
  const level = rounded(depthOf(energy), 4)
  const profile: Point[] = [0, 30, 30, LENGTH].map((x, k) => [x, k < 2 ? level : tailwater])
  return {
    duration: 100,
    mesh: flume(5),
    initial: { level: [tailwater, { in: { x: [0, 29.9] }, value: 1.5 }] },
    boundaries: [
      { name: 'Inflow', on: 'west', discharge: INFLOW * WIDTH },
      { name: 'Outflow', on: 'east', level: tailwater },
    ],
    structures: [structure],
    gauges: [{ name: 'Headwater', at: [10, WIDTH / 2] }],
    flow: { steady: true },
    observations: [{ name: 'Formula', quantity: 'level', time: 100, profile }],
  }
}

/** The discharge that the formula gives at the computed headwater, against that which passes. */
function formulaCheck(
  { summary }: ScenarioResults,
  cells: number,
  formula: (energy: number) => number,
): Check {
  const { level } = summary.gauges.Headwater
  const energy = level + (INFLOW / level) ** 2 / (2 * GRAVITY)
  return near(`formula's discharge on ${cells} m cells (m²/s)`, formula(energy), INFLOW, 0.02 * INFLOW)
}

const onCells =
  (formula: (energy: number) => number): VerificationCase['checks'] =>
  async (results, runWith) => [
    formulaCheck(results, 5, formula),
    formulaCheck(await runWith({ mesh: flume(10) }), 10, formula),
  ]

const weir = entry({
  id: 'weir',
  title: 'A broad-crested weir',
  description: 'A weir 1 m high in a flume passes 1.705 × head^1.5 for each metre of its crest.',
  keys: () => barrier({ name: 'Weir', weir: { line: LINE, crest: 1 } }, 1 + (INFLOW / 1.705) ** (2 / 3), 0.8),
  checks: onCells((energy) => 1.705 * (energy - 1) ** 1.5),
})

const JET = 0.61 * 0.3

const gate = entry({
  id: 'gate',
  title: 'A sluice gate',
  description: 'The free jet under a gate contracts to 0.61 of its opening, and keeps its energy.',
  keys: () =>
    barrier(
      { name: 'Gate', gate: { line: LINE, sill: 0, opening: 0.3 } },
      JET + (INFLOW / JET) ** 2 / (2 * GRAVITY),
      0.8,
    ),
  checks: onCells((energy) => JET * Math.sqrt(2 * GRAVITY * (energy - JET))),
})

const PLANE = { length: 200, slope: 0.01, manning: 0.03, rain: 100 / 3.6e6 }
const CONVEYANCE = Math.sqrt(PLANE.slope) / PLANE.manning
/** The kinematic wave, in rain that began on dry ground. */
const sheetDepth = (x: number, time: number): number =>
  Math.min(PLANE.rain * time, ((PLANE.rain * x) / CONVEYANCE) ** 0.6)

const rainOnPlane = entry({
  id: 'rain-on-a-plane',
  title: 'Rain on a plane',
  description:
    '100 mm/h falls on a dry slope of 1%. The runoff rises as the kinematic wave does, until it equals the rain.',
  keys: () => ({
    duration: 1500,
    saveEvery: 25,
    mesh: { rectangle: { length: PLANE.length, width: 10, nx: 50, ny: 2 } },
    bed: { profile: [0, PLANE.length].map((x): Point => [x, PLANE.slope * (PLANE.length - x)]) },
    friction: { manning: PLANE.manning },
    rain: [{ name: 'Storm', intensity: 100 }],
    boundaries: [{ name: 'Foot', on: 'east', slope: PLANE.slope }],
    gauges: [{ name: 'Halfway', at: [100, 5] }],
    observations: [
      {
        ...{ name: 'Kinematic wave', quantity: 'depth', time: 1500 },
        profile: Array.from({ length: 51 }, (_, k): Point => [4 * k, rounded(sheetDepth(4 * k, 1500), 5)]),
      },
    ],
  }),
  checks({ curves, summary, model }) {
    const runoff = (time: number): Check => {
      const exact = 1e3 * CONVEYANCE * sheetDepth(PLANE.length, time) ** (5 / 3)
      return near(
        `runoff at ${time} s (L/s for a metre)`,
        -100 * valueAt(curves.boundaries[0].discharge, time),
        exact,
        0.03 * exact,
      )
    }
    const depth = 1e3 * (summary.gauges.Halfway.level - (model.bed[0] - PLANE.slope * 100))
    const exact = 1e3 * sheetDepth(100, 1500)
    return [...[300, 450, 600, 1500].map(runoff), near('depth halfway (mm)', depth, exact, 0.03 * exact)]
  },
})

const LAKE = { length: 5000, depth: 3, wind: 20 }
/** g h ∂h/∂x = τ/ρ, so the depth's square is linear in x. It has the lake's first depth near the middle. */
const setUp = (x: number): number =>
  Math.sqrt(LAKE.depth ** 2 + (2 * windStress(LAKE.wind) * (x - LAKE.length / 2)) / GRAVITY)

const windSetUp = entry({
  id: 'wind-set-up',
  title: 'Wind over a lake',
  description:
    'A wind of 20 m/s tilts a lake that is 5 km long and 3 m deep, until the slope of its surface balances the stress.',
  keys: () => ({
    duration: 3600,
    mesh: { rectangle: { length: LAKE.length, width: 500, nx: 20, ny: 2 } },
    friction: { manning: 0.03 },
    initial: { level: LAKE.depth },
    wind: { speed: LAKE.wind, from: 270 },
    gauges: [500, 4500].map((x, k) => ({ name: k ? 'Downwind' : 'Upwind', at: [x, 250] })),
    flow: { steady: true },
    observations: [
      {
        ...{ name: 'Exact', quantity: 'level', time: 3600 },
        profile: Array.from({ length: 21 }, (_, k): Point => [250 * k, rounded(setUp(250 * k), 5)]),
      },
    ],
  }),
  checks({ summary: { gauges } }) {
    const exact = setUp(4500) - setUp(500)
    return [near('rise over 4 km (m)', gauges.Downwind.level - gauges.Upwind.level, exact, 0.02 * exact)]
  },
})

export const STRUCTURE_CASES = [weir, gate, rainOnPlane, windSetUp]
