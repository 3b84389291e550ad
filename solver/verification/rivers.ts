// Section 8 of Bristeau and Coussin (2001), and section 7.2 of Audusse and Bristeau (2002). Their river belongs
// to TELEMAC, so this one is invented, with its size, its range of bed levels, a jetty and a pier.
import { valueAt } from '../base/series.ts'
import { buildCells } from '../mesh/cells.ts'
import type { Case } from '../case/schema.ts'
import type { Point } from '../base/errors.ts'
import { rounded } from '../case/example.ts'
import { rangeOf } from '../mesh/plane.ts'
import type { ScenarioResults } from '../record/results.ts'
import { atLeast, atMost, casesOf, inRange, near, type Check, type VerificationCase } from './checks.ts'
import { bumpBed, bump, exactProfile, largest, lastFlow, levelError, sampled } from './measures.ts'
import { twoStepCase } from './two-step-dams.ts'

const boundaryCase = casesOf('Boundary conditions (Bristeau and Coussin)')

const drainingChannel = boundaryCase({
  id: 'draining-channel',
  title: 'Draining a channel over a bump',
  description: 'Section 8: the water runs out until the bump holds back a pool as high as its top.',
  keys: () => ({
    duration: 1000,
    saveEvery: 10,
    mesh: {
      outline: [
        [0, 0],
        [25, 0],
        [25, 1],
        [0, 1],
      ],
      breaklines: [
        [
          [10, 0],
          [10, 1],
        ],
      ],
      size: 0.25,
    },
    bed: bumpBed(),
    initial: { level: 0.5 },
    boundaries: [
      {
        name: 'outlet',
        on: [
          [25, 0],
          [25, 1],
        ],
        level: 0,
      },
    ],
    flow: { order: 1, cfl: 1 },
    observations: [
      exactProfile(
        'level',
        1000,
        sampled(0, 25, 100, (x) => (x < 10 ? 0.2 : bump(x))),
      ),
    ],
  }),
  checks(results) {
    const { x } = results.model.mesh
    const beyond = lastFlow(results).depth.filter((_, node) => x[node] > 10.1)
    return [
      atMost(
        'level left of the bump, off 0.2 m by (m)',
        levelError(results, 0.2, (node) => x[node] < 9.9),
        0.01,
      ),
      atMost('depth right of the bump (m)', largest(beyond), 0.001),
    ]
  },
})

const LENGTH = 1160

/** `side` is -1 on the south bank and 1 on the north. */
const place = (x: number, side: number): Point => [
  x,
  rounded(170 + 22 * Math.sin(x / 190) + side * (135 - 0.03 * x)),
]

function river(): Pick<Case, 'mesh' | 'bed'> {
  const stations = (from: number, to: number, count: number): number[] =>
    sampled(from, to, count, () => 0).map(([x]) => x)
  const bank = (side: number, ...range: [number, number, number]): Point[] =>
    stations(...range).map((x) => place(x, side))
  const jetty = [place(160, -0.3), place(180, -0.3)]
  const sections = stations(-20, LENGTH + 20, 15).map((x) =>
    stations(1.05, -1.05, 10).map((side): [number, number, number] => {
      const deepest = 252.3 + 0.3 * Math.sin(x / 120)
      return [...place(x, side), rounded(deepest + (260 - deepest) * Math.abs(side / 1.05) ** 2.5)]
    }),
  )
  return {
    mesh: {
      outline: [...bank(-1, 0, 160, 4), ...jetty, ...bank(-1, 180, LENGTH, 14), ...bank(1, LENGTH, 0, 20)],
      holes: [{ centre: place(960, 0), radius: 22 }],
      size: 20,
      // The papers' mesh too has its smallest cells, of 5 m, in the slack water at the jetty's foot.
      refine: [{ in: { centre: place(180, -1), radius: 5 }, size: 5 }],
    },
    bed: { sections },
  }
}

const end = (x: number): [Point, Point] => [place(x, -1), place(x, 1)]

/** Over the nodes that the water should cover, well clear of the shore. */
export const filledTo = (results: ScenarioResults, level: number): Check =>
  atMost(
    `level, off ${level} m by (m)`,
    levelError(results, level, (node) => results.model.bed[node] < level - 0.5),
    0.05,
  )

/** The river cannot give the 500 m³/s that is asked of it: the outlet turns torrential, and the run says so. */
export function drained(results: ScenarioResults): Check[] {
  const { summary, curves, model } = results
  const { open, nodeOf } = buildCells(model.mesh, model.boundaries)
  const { gravity } = model
  const { depth, u, v } = lastFlow(results)
  /** The discharge of critical flow, at the celerity that each face is given. */
  const critical = (celerity: (node: number, f: number) => number): number =>
    open.length.reduce(
      (sum, length, f) => sum + (length * celerity(nodeOf[open.cell[f]], f) ** 3) / gravity,
      0,
    )
  const weir = critical((node) => Math.sqrt((2 / 3) * gravity * model.initial.depth[node]))
  // At an overfall the flow is critical, and keeps the invariant u + 2c of the water behind it.
  const overfall = critical(
    (node, f) => (u[node] * open.nx[f] + v[node] * open.ny[f] + 2 * Math.sqrt(gravity * depth[node])) / 3,
  )
  const { discharge } = curves.boundaries[0]
  const { condition } = model.boundaries[0]
  const asked = 'discharge' in condition ? -valueAt(condition.discharge, 300) : NaN
  return [
    near('outflow at 300 s, as asked (m³/s)', -valueAt(discharge, 300), asked, 0.01 * asked),
    atMost(
      "greatest outflow, against a weir's at the first level (m³/s)",
      -rangeOf(discharge.values)[0],
      weir,
      weir,
    ),
    near('last outflow, against critical flow (m³/s)', -discharge.values.at(-1)!, overfall, 0.1 * overfall),
    atLeast(
      'warnings that name the outlet',
      summary.warnings.filter((text) => text.includes('"outlet"')).length,
      1,
    ),
  ]
}

/** The strongest flow towards the west in a box, at the end. */
export function backflow(results: ScenarioResults, [minX, minY, maxX, maxY]: number[]): number {
  const { x, y } = results.model.mesh
  const inBox = (_: number, node: number): boolean =>
    x[node] > minX && x[node] < maxX && y[node] > minY && y[node] < maxY
  return -rangeOf(lastFlow(results).u.filter(inBox))[0]
}

const filling = boundaryCase({
  id: 'river-filling',
  title: 'Filling a dry river',
  description:
    'Section 8: a level of 254 m at the inlet floods an empty river that is closed at its far end.',
  keys: () => ({
    duration: 7200,
    saveEvery: 60,
    ...river(),
    friction: { strickler: 25 },
    boundaries: [{ name: 'inlet', on: end(0), level: 254 }],
    gauges: [{ name: 'far end', at: place(1120, 0) }],
    flow: { cfl: 1 },
    observations: [
      {
        name: 'Level at rest',
        gauge: 'far end',
        quantity: 'level',
        series: sampled(5400, 7200, 6, () => 254),
      },
    ],
  }),
  checks: (results) => [filledTo(results, 254)],
})

const draining = boundaryCase({
  id: 'river-draining',
  title: 'Draining a river',
  description:
    'Section 8: an outflow that rises to 500 m³/s is more than the river can give, and the outlet turns torrential.',
  keys: () => ({
    duration: 3600,
    saveEvery: 60,
    ...river(),
    friction: { strickler: 25 },
    initial: { level: 255 },
    boundaries: [
      {
        name: 'outlet',
        on: end(LENGTH),
        discharge: [
          [0, 0],
          [1800, -500],
          [3600, -500],
        ],
      },
    ],
    gauges: [{ name: 'closed end', at: place(40, 0) }],
    flow: { cfl: 1 },
    observations: [
      {
        name: 'Level until the first wave can arrive',
        gauge: 'closed end',
        quantity: 'level',
        series: sampled(0, 200, 4, () => 255),
      },
    ],
  }),
  checks: drained,
})

export const riverEmission = twoStepCase({
  id: 'river-emission',
  title: 'Emission in a river',
  description:
    'Section 7.2 and Table 4: in a slow river one transport step spans over a hundred flow steps. An eddy turns behind the jetty.',
  keys: () => ({
    duration: 2700,
    saveEvery: 300,
    ...river(),
    friction: { strickler: 50 },
    initial: { level: 265 },
    boundaries: [
      {
        name: 'upstream',
        on: end(0),
        discharge: [
          [0, 0],
          [600, 750],
          [2700, 750],
        ],
      },
      { name: 'downstream', on: end(LENGTH), level: 265 },
    ],
    substances: [{ name: 'dye', threshold: 0.05 }],
    sources: [
      {
        name: 'outfall',
        at: place(400, 0.1),
        start: 1000,
        end: 1800,
        discharge: 10,
        concentration: { dye: 100 },
      },
    ],
    gauges: [
      { name: 'intake', at: place(700, 0.1) },
      { name: 'outlet', at: place(LENGTH - 1, 0) },
    ],
    flow: { cfl: 1 },
    transport: { order: 1 },
    observations: [
      {
        name: 'Level held at the outlet',
        gauge: 'outlet',
        quantity: 'level',
        series: sampled(900, 2700, 6, () => 265),
      },
    ],
  }),
  checks(results) {
    const { flow, transport, substances } = results.summary
    return [
      inRange('flow steps for each transport step', flow.steps / transport.steps, 45_637 / 320, [100, null]),
      atLeast('backflow behind the jetty (m/s)', backflow(results, [185, 0, 450, 150]), 0.02),
      near('dye released (kg)', substances.dye.mass.in, 800, 1e-7),
    ]
  },
})

export const BOUNDARY_CASES: VerificationCase[] = [drainingChannel, filling, draining]
