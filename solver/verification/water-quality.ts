// Reactions, dead zones and a diffuser in a uniform current, against their exact solutions.
import type { Point } from '../base/errors.ts'
import { valueAt } from '../base/series.ts'
import type { Case } from '../case/schema.ts'
import { interpolate, meshLocator } from '../mesh/locate.ts'
import { HEAT_CAPACITY } from '../reactions/heat.ts'
import { DAY } from '../reactions/process.ts'
import type { ScenarioResults } from '../record/results.ts'
import { atMost, casesOf, near, type Check, type VerificationCase } from './checks.ts'
import { chainShare, erf, oxygenSag, secondOrder, storedCloud } from './exact-quality.ts'
import { exactProfile, sampled } from './measures.ts'

const qualityCase = casesOf('Water quality')

const [DEPTH, SPEED] = [2, 0.25]
/** m in a day. */
const PACE = SPEED * DAY

/** Without friction, so that the depth and the speed are the same everywhere. With `across` cells it is in 2D. */
function current(
  length: number,
  width: number,
  cells: number,
  concentration: Record<string, number>,
  across?: number,
): Omit<Case, 'name' | 'duration'> {
  return {
    mesh: across
      ? { rectangle: { length, width, nx: cells, ny: across } }
      : { line: { from: 0, to: length, cells, width } },
    initial: { level: DEPTH, velocity: [SPEED, 0] },
    boundaries: [
      { name: 'upstream', on: 'west', discharge: width * DEPTH * SPEED, concentration },
      { name: 'downstream', on: 'east', level: DEPTH },
    ],
    flow: { steady: true },
  }
}

/** A substance at the end of the run. */
function finalValues(results: ScenarioResults, name: string): (x: number, y?: number) => number {
  const { mesh, substances } = results.model
  const values = results.concentration(
    results.times.length - 1,
    substances.findIndex((each) => each.name === name),
  )
  const locator = meshLocator(mesh)
  return (x, y = 0) => interpolate(locator.stencil(x, y)!, values)
}

/** The greatest difference from an exact curve, in percent of that curve's height over `base`. */
function worstError(quantity: string, exact: Point[], computed: (x: number) => number, base = 0): Check {
  const height = Math.max(...exact.map(([, value]) => Math.abs(value - base)))
  const worst = Math.max(...exact.map(([x, value]) => Math.abs(computed(x) - value)))
  return atMost(`${quantity}, worst error (%)`, (100 * worst) / height, 2)
}

/** Holds each exact profile among the case's observations against the end of the run. */
const profileErrors = (results: ScenarioResults, base = 0): Check[] =>
  results.model.observations.flatMap((exact) => {
    if (exact.kind !== 'profile') return []
    const points = Array.from(exact.profile.times, (x, k): Point => [x, exact.profile.values[k]])
    return [worstError(exact.quantity, points, finalValues(results, exact.quantity), base)]
  })

/** The exact steady profiles over two days of travel, which a run of three days has reached. */
const alongTwoDays = (profiles: Record<string, (days: number) => number>): Case['observations'] =>
  Object.entries(profiles).map(([name, exact]) => ({
    ...exactProfile(
      name,
      3 * DAY,
      sampled(PACE / 20, 1.95 * PACE, 38, (x) => exact(x / PACE)),
    ),
    name: `Exact ${name}`,
  }))

const SAG = { decay: 0.4, reaeration: 2, saturation: 8.1 }
const sag = oxygenSag(SAG.decay, SAG.reaeration, 15.2, 1.2)

const sagCase = (dimensions: 1 | 2): VerificationCase =>
  qualityCase({
    id: `oxygen-sag-${dimensions}d`,
    title: `Streeter and Phelps’s oxygen sag in ${dimensions}D`,
    description: 'An oxygen demand decays along a river, faster at first than the air can make up for it.',
    keys: () => ({
      duration: 3 * DAY,
      ...current(2 * PACE, 900, 100, { oxygen: 6.9, demand: 15.2 }, dimensions === 2 ? 2 : undefined),
      substances: [{ name: 'oxygen', initial: SAG.saturation, minimum: 6 }, { name: 'demand' }],
      reactions: [{ name: 'Oxygen balance', oxygen: { oxygen: 'oxygen', demand: 'demand', ...SAG } }],
      gauges: [{ name: 'sag', at: [Math.round(sag.worstAt * PACE), dimensions === 2 ? 450 : 0] }],
      observations: alongTwoDays({ oxygen: (days) => SAG.saturation - sag.deficit(days) }),
    }),
    checks(results) {
      const oxygen = finalValues(results, 'oxygen')
      // The lowest point of a parabola through the lowest node and its neighbours.
      const step = (2 * PACE) / 100
      const y = results.model.gauges[0].at[1]
      const nodes = sampled(
        step * (dimensions === 1 ? 0.5 : 0),
        step * (dimensions === 1 ? 99.5 : 99),
        99,
        (x) => oxygen(x, y),
      )
      const k = nodes.reduce((best, node, i) => (node[1] < nodes[best][1] ? i : best), 0)
      const [before, lowest, after] = [k - 1, k, k + 1].map((i) => nodes[i][1])
      const place = nodes[k][0] + (step * (before - after)) / (2 * (before - 2 * lowest + after))
      const exact = SAG.saturation - sag.deficit(sag.worstAt)
      return [
        near('lowest oxygen (mg/L)', lowest, exact, 0.01 * exact),
        near('its place (km)', place / 1000, (sag.worstAt * PACE) / 1000, (0.02 * sag.worstAt * PACE) / 1000),
        near(
          'lowest at the gauge there (mg/L)',
          results.summary.gauges.sag.substances.oxygen.lowest!,
          exact,
          0.01 * exact,
        ),
      ]
    },
  })

const CHAIN = [3, 1.5, 0.5]

const chain = qualityCase({
  id: 'decay-chain',
  title: 'A chain of three substances',
  description:
    'Each decays into the next, with a yield of 0.8, as in Bateman’s solution. Then the first is made a million times faster.',
  keys: () => chainKeys(CHAIN),
  async checks(results, runWith) {
    const stiff = await runWith(chainKeys([3e6, 1.5, 0.5]))
    const fast = profileErrors(stiff)
      .slice(1)
      .map((check) => ({ ...check, quantity: `with fast A: ${check.quantity}` }))
    return [...profileErrors(results), ...fast]
  },
})

function chainKeys(rates: number[]): Omit<Case, 'name'> {
  const names = ['A', 'B', 'C']
  return {
    duration: 3 * DAY,
    ...current(2 * PACE, 20, 100, { A: 10 }),
    substances: names.map((name) => ({ name })),
    reactions: names.map((name, k) => ({
      name: `Decay of ${name}`,
      custom: {
        rate: `k * ${name}`,
        constants: { k: rates[k] },
        changes: { [name]: -1, ...(k < 2 && { [names[k + 1]]: 0.8 }) },
      },
    })),
    observations: alongTwoDays(
      Object.fromEntries(
        names.map((name, k) => [
          name,
          (days: number) => 10 * 0.8 ** k * chainShare(rates.slice(0, k + 1), days),
        ]),
      ),
    ),
  }
}

const bimolecular = qualityCase({
  id: 'second-order-reaction',
  title: 'A reaction of second order',
  description:
    'Two substances react one for one, at a rate that goes with the product of their concentrations.',
  keys: () => ({
    duration: 3 * DAY,
    ...current(2 * PACE, 20, 100, { A: 4, B: 6 }),
    substances: [{ name: 'A' }, { name: 'B' }, { name: 'C' }],
    reactions: [{ name: 'A and B make C', custom: { rate: '0.5 * A * B', changes: { A: -1, B: -1, C: 1 } } }],
    observations: alongTwoDays({
      A: (days) => secondOrder(4, 6, 0.5, days),
      C: (days) => 4 - secondOrder(4, 6, 0.5, days),
    }),
  }),
  checks: (results) => profileErrors(results),
})

const cooling = qualityCase({
  id: 'cooling',
  title: 'A warmed river cools',
  description: 'Water that is 8 °C warmer than its equilibrium loses 40 W/m² for each kelvin of the excess.',
  keys: () => ({
    duration: 3 * DAY,
    ...current(2 * PACE, 20, 100, { temperature: 26 }),
    substances: [{ name: 'temperature', unit: '°C', initial: 18 }],
    reactions: [{ name: 'Cooling', heat: { substance: 'temperature', equilibrium: 18, exchange: 40 } }],
    observations: alongTwoDays({
      temperature: (days) => 18 + 8 * Math.exp((-40 * days * DAY) / (HEAT_CAPACITY * DEPTH)),
    }),
  }),
  checks: (results) => profileErrors(results, 18),
})

const STREAM = { speed: SPEED, dispersion: 2, share: 0.3, exchange: 3e-4 }
/** 10 kg over a section of 20 m by `DEPTH`, 1000 m above the gauge. */
function tailedCurve(): Point[] {
  const cloud = storedCloud(STREAM, 1000, 60_000)
  return sampled(0, 12_000, 120, (time) => Math.max(0, (cloud(time) * 10_000) / (20 * DEPTH)))
}

const deadZones = (dimensions: 1 | 2): VerificationCase =>
  qualityCase({
    id: `dead-zones-${dimensions}d`,
    title: `A dye cloud with dead zones in ${dimensions}D`,
    description: 'Still water beside the stream takes up dye and gives it back, which leaves a long tail.',
    keys: () => ({
      duration: 12_000,
      ...current(1500, 20, 150, {}, dimensions === 2 ? 2 : undefined),
      substances: [{ name: 'dye' }],
      sources: [
        {
          name: 'slug',
          ...(dimensions === 2
            ? {
                line: [
                  [200, 0],
                  [200, 20],
                ],
              }
            : { at: [205, 0] }),
          mass: { dye: 10 },
        },
      ],
      gauges: [{ name: 'station', at: dimensions === 2 ? [1200, 10] : [1205, 0] }],
      transport: {
        dispersion: STREAM.dispersion,
        storage: { share: STREAM.share, exchange: STREAM.exchange },
      },
      observations: [{ name: 'Exact', gauge: 'station', quantity: 'dye', series: tailedCurve() }],
    }),
    checks({ curves }) {
      const [curve, exact] = [curves.gauges[0].substances[0], tailedCurve()]
      const [late, tail] = exact[90]
      return [
        worstError('curve', exact, (time) => valueAt(curve, time)),
        near(`tail at ${late} s (mg/L)`, valueAt(curve, late), tail, 0.02 * tail),
      ]
    },
  })

const DIFFUSER = { x: 10, y: 24, length: 12, dispersion: 0.03, load: 6 }

function belowDiffuser(x: number, y: number): number {
  const { length, dispersion, load } = DIFFUSER
  const spread = 2 * Math.sqrt((dispersion * (x - DIFFUSER.x)) / SPEED)
  const [near, far] = [-1, 1].map((side) => erf((y - DIFFUSER.y + (side * length) / 2) / spread))
  return (load / (SPEED * DEPTH * length)) * ((far - near) / 2)
}

const diffuser = qualityCase({
  id: 'diffuser',
  title: 'A diffuser across a current',
  description: 'A steady load leaves a line of 12 m, and spreads sideways as the error function says.',
  keys: () => ({
    duration: 1000,
    ...current(160, 48, 80, {}, 48),
    substances: [{ name: 'effluent', threshold: 0.8 }],
    sources: [
      {
        name: 'diffuser',
        line: [-0.5, 0.5].map((side): Point => [DIFFUSER.x, DIFFUSER.y + side * DIFFUSER.length]),
        ...{ end: 1000, mass: { effluent: DIFFUSER.load } },
      },
    ],
    transport: { dispersion: DIFFUSER.dispersion },
    observations: [
      exactProfile(
        'effluent',
        1000,
        sampled(30, 150, 24, (x) => belowDiffuser(x, DIFFUSER.y)),
      ),
    ],
  }),
  checks(results) {
    const effluent = finalValues(results, 'effluent')
    return [
      worstError(
        'along the axis',
        sampled(30, 150, 24, (x) => belowDiffuser(x, DIFFUSER.y)),
        (x) => effluent(x, DIFFUSER.y),
      ),
      worstError(
        'across, 130 m below',
        sampled(4, 44, 40, (y) => belowDiffuser(140, y)),
        (y) => effluent(140, y),
      ),
    ]
  },
})

export const QUALITY_CASES: VerificationCase[] = [
  sagCase(1),
  sagCase(2),
  chain,
  bimolecular,
  cooling,
  deadZones(1),
  deadZones(2),
  diffuser,
]
