// Moving water against exact solutions, by the default method.
import type { Case } from '../case/schema.ts'
import { atLeast, atMost, casesOf, type VerificationCase } from './checks.ts'
import { damBreak, simpleWave, thackerBowl } from './exact.ts'
import { depthError, exactProfile, sampled, tidy } from './measures.ts'

export const exactCase = casesOf('Exact solutions')

const CENTRAL_UPWIND = { flow: { scheme: 'central-upwind' } } as const

const DAMS = [
  ['stoker', "Stoker's dam break", 'A rarefaction and a bore on a wet bed.', 1],
  ['ritter', "Ritter's dam break", 'A rarefaction whose tip runs over a dry bed.', 0],
] as const

const dams = DAMS.map(([id, title, description, right]) => {
  const exact = damBreak(5, right)
  const depth = (x: number): number => exact.at(x - 500, 20).depth
  return exactCase({
    id,
    title,
    description,
    keys: () => ({
      duration: 20,
      saveEvery: 1,
      mesh: { line: { from: 0, to: 1000, cells: 500 } },
      initial: { depth: [right, { in: { x: [0, 500] }, value: 5 }] },
      observations: [
        exactProfile('depth', 20, sampled(1, 991, 99, depth)),
        exactProfile(
          'unitDischarge',
          20,
          sampled(1, 991, 99, (x) => depth(x) * exact.at(x - 500, 20).velocity),
        ),
      ],
    }),
    checks: async (results, runWith) => [
      atMost('mean error of depth (%)', depthError(results, depth), 0.3),
      atMost('the same by central-upwind (%)', depthError(await runWith(CENTRAL_UPWIND), depth), 0.3),
    ],
  })
})

/** Thacker's bowl for three periods, on a square of `cells` by `cells`. */
export function bowlKeys(radius: number, depth: number, cells: number): Omit<Case, 'name'> {
  const { period, speed, bed, level } = thackerBowl(radius, depth)
  const side = 4 * radius
  const points = sampled(0, side, cells, () => 0).flatMap(([y]) =>
    sampled(0, side, cells, (x) => bed(x, y)).map(([x, z]): [number, number, number] => [x, y, z]),
  )
  const duration = tidy(3 * period)
  const middle = (x: number): number => Math.max(0, level(x, side / 2, duration) - bed(x, side / 2))
  return {
    duration,
    saveEvery: duration / 48,
    mesh: { rectangle: { length: side, width: side, nx: cells, ny: cells } },
    bed: { points },
    initial: { level: { profile: sampled(0, side, 1, (x) => level(x, 0, 0)) }, velocity: [0, tidy(speed)] },
    observations: [exactProfile('depth', duration, sampled(0, side, cells, middle))],
  }
}

const bowl = exactCase({
  id: 'thacker',
  title: "Thacker's bowl",
  description: 'A tilted sheet of water circles three times in a bowl, wetting and drying its sides.',
  keys: () => bowlKeys(100, 2, 80),
  checks(results) {
    const { bed, level } = thackerBowl(100, 2)
    const depth = (x: number, y: number): number =>
      Math.max(0, level(x, y, results.model.duration) - bed(x, y))
    return [atMost('mean error of depth (%)', depthError(results, depth), 3)]
  },
})

const hump = (x: number): number => 1 + 0.1 * Math.exp(-(((x - 35) / 8) ** 2))
const wave = simpleWave(hump, 1)
const waveDepth = (x: number): number => wave(x, 6).depth

const line = (cells: number): Case['mesh'] => ({ line: { from: 0, to: 100, cells } })
const strip = (cells: number): Case['mesh'] => ({
  outline: [
    [0, 0],
    [100, 0],
    [100, 4],
    [0, 4],
  ],
  size: 100 / cells,
})

const convergence = exactCase({
  id: 'smooth-wave',
  title: 'A smooth wave',
  description:
    'A hump steepens as it travels. Halving the cells should quarter the error of a second-order scheme.',
  keys: () => ({
    duration: 6,
    saveEvery: 0.5,
    mesh: line(200),
    initial: {
      depth: { profile: sampled(0, 100, 1600, hump) },
      velocity: [{ profile: sampled(0, 100, 1600, (x) => wave(x, 0).velocity) }, 0],
    },
    observations: [exactProfile('depth', 6, sampled(0.25, 99.25, 99, waveDepth))],
  }),
  async checks(_, runWith) {
    const rate = async (mesh: typeof line, changes: Partial<Case>): Promise<number> => {
      const error = async (cells: number): Promise<number> =>
        depthError(await runWith({ ...changes, mesh: mesh(cells) }), waveDepth)
      return Math.log2((await error(200)) / (await error(400)))
    }
    return [
      atLeast('rate of convergence in 1D', await rate(line, {}), 1.7, 2),
      atLeast('the same by central-upwind', await rate(line, CENTRAL_UPWIND), 1.7, 2),
      atLeast('rate on unstructured triangles', await rate(strip, {}), 1.7, 2),
    ]
  },
})

export const UNSTEADY_CASES: VerificationCase[] = [...dams, bowl, convergence]
