// The three examples of Chertock, Kurganov and Petrova (2006), each beside their finite-volume method.
import type { Case } from '../case/schema.ts'
import type { Point } from '../base/errors.ts'
import { rangeOf } from '../mesh/plane.ts'
import type { ScenarioResults } from '../record/results.ts'
import { atLeast, atMost, casesOf, near, type Check, type RunWith, type VerificationCase } from './checks.ts'
import { damBreak } from './exact.ts'
import { bumpBed, depthError, exactProfile, front, lastConcentration, sampled } from './measures.ts'
import { freeEnds } from './two-step-dams.ts'

const particleCase = casesOf('Particles (Chertock, Kurganov and Petrova)')

const method = (particles: number, filter: boolean): Pick<Case, 'flow' | 'transport'> => ({
  flow: { scheme: 'central-upwind', cfl: 1 },
  transport: { method: 'particles', particles, filter },
})

/** A front's name, its true place, and the concentrations on its left and its right. */
type Front = [name: string, place: number, left: number, right: number]

async function frontChecks(
  results: ScenarioResults,
  runWith: RunWith,
  fronts: Front[],
  reach: number,
): Promise<Check[]> {
  const { x } = results.model.mesh
  const measure = (of: ScenarioResults): ReturnType<typeof front>[] =>
    fronts.map(([, place, ...jump]) => front(x, lastConcentration(of), jump, place, reach))
  const smeared = measure(await runWith({ transport: { method: 'every-step' } }))
  return measure(results).flatMap(({ at, cells }, k) => [
    near(`place of the ${fronts[k][0]} (m)`, at, fronts[k][1], x[1] - x[0]),
    atMost(`cells in the ${fronts[k][0]}`, cells, 2),
    atLeast('the same by finite volumes', smeared[k].cells, cells + 1),
  ])
}

const massCheck = ({ summary }: ScenarioResults, kg: number): Check =>
  near('dye in the channel (kg)', summary.substances.dye.mass.final, kg, 1e-10 * kg)

const hill = (x: number): number => 0.25 * (Math.cos(10 * Math.PI * (x - 0.5)) + 1)

// In 4 s, 0.4 m³ passes. The 0.15 m³ over the hill and 0.25 m³ beyond it put the tail at 0.85 m; the slug holds 0.075 m³.
const carried = (tail: number): Point[] =>
  sampled(0.0025, 0.9975, 199, (x) => Number(x > tail && x < tail + 0.075))

const advection = particleCase({
  id: 'particles-advection',
  title: 'A slug over a hill',
  description: 'Example 1: twenty particles carry a slug of dye over a hill without smearing it.',
  keys: () => ({
    duration: 4,
    saveEvery: 0.25,
    gravity: 1,
    mesh: { line: { from: 0, to: 1, cells: 200 } },
    bed: { profile: sampled(0.4, 0.6, 80, hill) },
    initial: { level: 1, unitDischarge: [0.1, 0] },
    boundaries: freeEnds(),
    substances: [{ name: 'dye', initial: [0, { in: { x: [0.4, 0.5] }, value: 1 }] }],
    ...method(20, false),
    observations: [exactProfile('dye', 2, carried(0.65)), exactProfile('dye', 4, carried(0.85))],
  }),
  checks: async (results, runWith) => [
    ...(await frontChecks(
      results,
      runWith,
      [
        ['tail', 0.85, 0, 1],
        ['head', 0.925, 1, 0],
      ],
      0.0375,
    )),
    massCheck(results, 0.075e-3),
  ],
})

// 0.01 m³/s of 10 mg/L mixes with 0.5 m³/s for 200 s, and then drifts at 0.25 m/s, 2 m deep.
const PLATEAU = 0.1 / 0.51
const SLUG = (0.51 * 200) / 2
const slug = (tail: number): Point[] =>
  sampled(5 / 3, 500 - 5 / 3, 149, (x) => (x > tail && x < tail + SLUG ? PLATEAU : 0))

const emission = particleCase({
  id: 'particles-emission',
  title: 'Particles from a source',
  description: 'Example 2: a source sheds twenty particles, which keep the slug square as it drifts.',
  keys: () => ({
    duration: 800,
    saveEvery: 50,
    gravity: 1,
    mesh: { line: { from: 0, to: 500, cells: 150 } },
    bed: bumpBed(),
    initial: { level: 2, unitDischarge: [0.5, 0] },
    boundaries: [
      { name: 'upstream', on: 'west', discharge: 0.5 },
      { name: 'downstream', on: 'east', level: 2 },
    ],
    substances: [{ name: 'dye' }],
    sources: [
      { name: 'outfall', at: [45, 0], start: 100, end: 300, discharge: 0.01, concentration: { dye: 10 } },
    ],
    ...method(20, false),
    observations: [exactProfile('dye', 300, slug(45)), exactProfile('dye', 800, slug(170))],
  }),
  checks: async (results, runWith) => [
    ...(await frontChecks(
      results,
      runWith,
      [
        ['tail', 170, 0, PLATEAU],
        ['head', 170 + SLUG, PLATEAU, 0],
      ],
      SLUG / 2,
    )),
    near('plateau (mg/L)', lastConcentration(results)[58], PLATEAU, 0.02 * PLATEAU),
    massCheck(results, 0.02),
  ],
})

const DAM = damBreak(1, 0.5, 9.8)
const damDepth = (x: number): number => DAM.at(x, 240).depth
const CONTACT = 240 * DAM.contact

const dam = particleCase({
  id: 'particles-dam-break',
  title: 'A dam break with particles',
  description:
    'Example 3: particles keep the edge of the dye sharp, and a filter removes the wiggles at the shock.',
  keys: () => ({
    duration: 240,
    saveEvery: 20,
    gravity: 9.8,
    mesh: { line: { from: -1000, to: 1000, cells: 200 } },
    initial: { level: [0.5, { in: { x: [-1000, 0] }, value: 1 }] },
    boundaries: freeEnds(),
    substances: [{ name: 'dye', initial: [0.5, { in: { x: [-1000, 0] }, value: 0.7 }] }],
    ...method(200, true),
    observations: [
      exactProfile('depth', 240, sampled(-995, 995, 199, damDepth)),
      exactProfile(
        'dye',
        240,
        sampled(-995, 995, 199, (x) => (x < CONTACT ? 0.7 : 0.5)),
      ),
    ],
  }),
  async checks(results, runWith) {
    const [least, most] = rangeOf(lastConcentration(results))
    return [
      ...(await frontChecks(results, runWith, [['front', CONTACT, 0.7, 0.5]], 200)),
      near('least dye (mg/L)', least, 0.5, 0.02),
      near('most dye (mg/L)', most, 0.7, 0.02),
      atMost('mean error of depth (%)', depthError(results, damDepth), 0.5),
      massCheck(results, 0.95),
    ]
  },
})

export const PARTICLE_CASES: VerificationCase[] = [advection, emission, dam]
