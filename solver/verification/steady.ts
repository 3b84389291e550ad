// Flows that settle from rest to an exact steady state, by the default method.
import type { Case } from '../case/schema.ts'
import type { ScenarioResults } from '../record/results.ts'
import { atMost, near, type Check, type VerificationCase } from './checks.ts'
import { MACDONALD, normalDepth, overBump } from './exact.ts'
import { bump, bumpBed, depthError, exactProfile, largest, lastFlow, sampled, tidy } from './measures.ts'
import { exactCase } from './unsteady.ts'

const ends = (discharge: number, level: number): Case['boundaries'] => [
  { name: 'upstream', on: 'west', discharge },
  { name: 'downstream', on: 'east', level },
]

const outflow = ({ summary }: ScenarioResults, discharge: number): Check =>
  near('outflow (m³/s)', -summary.boundaries.downstream.discharge, discharge, 0.005 * discharge)

const BUMPS = [
  ['subcritical', 'Slow flow over a bump', 'The surface dips over the crest.', 4.42, 2],
  [
    'transcritical',
    'Critical flow over a bump',
    'The flow turns torrential at the crest, and the outlet lets go of its level.',
    1.53,
    0.66,
  ],
  [
    'jump',
    'A jump behind a bump',
    'The flow turns torrential at the crest, and jumps back on the far slope.',
    0.18,
    0.33,
  ],
] as const

const bumps = BUMPS.map(([id, title, description, discharge, level]) => {
  const depth = overBump(bump, 10, discharge, level)
  return exactCase({
    id: `bump-${id}`,
    title,
    description,
    keys: () => ({
      duration: 500,
      saveEvery: 10,
      mesh: { line: { from: 0, to: 25, cells: 200 } },
      bed: bumpBed(),
      initial: { level },
      boundaries: ends(discharge, level),
      observations: [
        exactProfile(
          'level',
          500,
          sampled(0.0625, 24.8125, 99, (x) => bump(x) + depth(x)),
        ),
      ],
    }),
    checks: (results) => [
      atMost('mean error of depth (%)', depthError(results, depth), 0.5),
      outflow(results, discharge),
    ],
  })
})

const macDonald = exactCase({
  id: 'macdonald',
  title: "MacDonald's channel",
  description: 'A rough channel whose flow turns torrential smoothly and jumps back.',
  keys() {
    const { length, discharge, manning, bed, depth } = MACDONALD
    const level = tidy(depth(length))
    return {
      duration: 1000,
      saveEvery: 20,
      mesh: { line: { from: 0, to: length, cells: 200 } },
      bed: { profile: sampled(0, length, 400, bed) },
      friction: { manning },
      initial: { level },
      boundaries: ends(discharge, level),
      observations: [
        exactProfile(
          'level',
          1000,
          sampled(0.25, 99.25, 99, (x) => bed(x) + depth(x)),
        ),
      ],
    }
  },
  checks: (results) => [
    atMost('mean error of depth (%)', depthError(results, MACDONALD.depth), 1),
    outflow(results, MACDONALD.discharge),
  ],
})

const offNormal = (results: ScenarioResults, depth: number): number =>
  100 * largest(lastFlow(results).depth.map((value) => Math.abs(value / depth - 1)))

const MILD = normalDepth(1, 0.03, 0.001)
const inlet = {
  name: 'upstream',
  on: [
    [0, 0],
    [0, 40],
  ],
  discharge: 40,
} satisfies NonNullable<Case['boundaries']>[0]
const outlet = {
  name: 'downstream',
  on: [
    [400, 0],
    [400, 40],
  ],
} satisfies NonNullable<Case['boundaries']>[0]

const mildSlope = exactCase({
  id: 'normal-depth',
  title: 'Normal depth on a slope',
  description:
    "Water enters a dry, rough slope on an irregular mesh, and settles at the depth of Manning's law.",
  keys: () => ({
    duration: 3600,
    saveEvery: 60,
    mesh: {
      outline: [
        [0, 0],
        [400, 0],
        [400, 40],
        [0, 40],
      ],
      size: 9,
      refine: [{ in: { centre: [170, 12], radius: 15 }, size: 5 }],
    },
    bed: {
      profile: [
        [0, 0.4],
        [400, 0],
      ],
    },
    friction: { manning: 0.03 },
    boundaries: structuredClone([inlet, { ...outlet, slope: 0.001 }]),
    observations: [
      exactProfile(
        'depth',
        3600,
        sampled(0, 400, 40, () => MILD),
      ),
    ],
  }),
  async checks(results, runWith) {
    const rating = sampled(0, 2, 40, (level) => 40 * (level / MILD) ** (5 / 3))
    const rated = await runWith({ boundaries: [inlet, { ...outlet, rating }] })
    return [
      atMost('largest error of depth (%)', offNormal(results, MILD), 1),
      atMost('the same with a rating curve (%)', offNormal(rated, MILD), 1),
      outflow(results, 40),
    ]
  },
})

const STEEP = normalDepth(1, 0.015, 0.02)

const steepSlope = exactCase({
  id: 'torrent',
  title: 'A torrent in a chute',
  description:
    'Discharge and level are both given at a torrential inlet, and the water keeps its normal depth down the chute.',
  keys: () => ({
    duration: 100,
    saveEvery: 2,
    mesh: { line: { from: 0, to: 100, cells: 200 } },
    bed: {
      profile: [
        [0, 2],
        [100, 0],
      ],
    },
    friction: { manning: 0.015 },
    boundaries: [
      { name: 'upstream', on: 'west', discharge: 1, level: tidy(2 + STEEP) },
      { name: 'downstream', on: 'east', free: true },
    ],
    observations: [
      exactProfile(
        'depth',
        100,
        sampled(1, 99, 49, () => STEEP),
      ),
    ],
  }),
  checks: (results) => [
    atMost(
      'mean error of depth (%)',
      depthError(results, () => STEEP),
      1,
    ),
    outflow(results, 1),
  ],
})

export const STEADY_CASES: VerificationCase[] = [...bumps, macDonald, mildSlope, steepSlope]
