// The dam breaks of Audusse and Bristeau (2002): sections 6.1, 6.2, 6.5 and 7.1.
import type { Case } from '../case/schema.ts'
import type { Field } from '../case/values.ts'
import { seriesFromPairs, valueAt } from '../base/series.ts'
import type { ScenarioResults } from '../record/results.ts'
import { channel, type Spacing } from './channels.ts'
import {
  atLeast,
  atMost,
  casesOf,
  near,
  stepCounts,
  stepRatio,
  type Check,
  type RunWith,
  type VerificationCase,
} from './checks.ts'
import { damBreak } from './exact.ts'
import {
  depthError,
  exactProfile,
  largest,
  lastConcentration,
  lastFlow,
  meanError,
  sampled,
} from './measures.ts'

export const twoStepCase = casesOf('Two time steps (Audusse and Bristeau)')

export const FIRST_ORDER = { flow: { order: 1, cfl: 1 }, transport: { order: 1 } } as const
export const EVERY_STEP = { transport: { method: 'every-step', order: 1 } } as const

export const freeEnds = (): Case['boundaries'] => [
  { name: 'left', on: 'west', free: true },
  { name: 'right', on: 'east', free: true },
]

const band = (from: number, to: number, value: number): { in: { x: [number, number] }; value: number } => ({
  in: { x: [from, to] },
  value,
})

/** The middle cell is on the deep side, so the dam stands at its right face. */
const DAM = 10

function damKeys(right: number, duration: number, dye: Field, spacing: Spacing): Omit<Case, 'name'> {
  return {
    duration,
    saveEvery: duration,
    mesh: channel(-1000, 1000, 101, spacing),
    initial: { level: [right, band(-1010, DAM, 1)] },
    boundaries: freeEnds(),
    substances: [{ name: 'dye', initial: dye }],
    ...FIRST_ORDER,
  }
}

/** The depth to the right of the dam, and the transport and flow steps. */
const TABLE_1 = [
  [0.95, 1, 47],
  [0.8, 5, 48],
  [0.5, 13, 51],
  [0.1, 29, 57],
  [0.01, 62, 62],
]

const table1 = TABLE_1.map(([right, ...steps]) => {
  const exact = damBreak(1, right)
  const depth = (x: number): number => exact.at(x - DAM, 240).depth
  const discharge = (x: number): number => depth(x) * exact.at(x - DAM, 240).velocity
  const dye = (x: number): number => (x < DAM + 240 * exact.contact ? 0.7 : 0.5)
  const dyeError = (of: ScenarioResults): number => meanError(of, lastConcentration(of), dye)
  return twoStepCase({
    id: `dam-break-${right}`,
    title: `Dam break, 1 m to ${right} m`,
    description: `Table 1: the dye needs ${steps[0]} transport step${steps[0] > 1 ? 's' : ''} while the flow takes ${steps[1]}.`,
    keys: () => ({
      ...damKeys(right, 240, [0.5, band(-1010, DAM, 0.7)], 'regular'),
      observations: [
        exactProfile('depth', 240, sampled(-1000, 1000, 100, depth)),
        exactProfile('unitDischarge', 240, sampled(-1000, 1000, 100, discharge)),
        exactProfile('dye', 240, sampled(-1000, 1000, 100, dye)),
      ],
    }),
    checks: async (results, runWith) => [
      ...stepCounts(results, steps, () => 1),
      atMost('mean error of depth (%)', depthError(results, depth), 3),
      atMost('mean error of dye (%)', dyeError(results), 1),
      atLeast('the same by every-step (%)', dyeError(await runWith(EVERY_STEP)), dyeError(results) - 1e-9),
      near('least dye (mg/L)', results.summary.substances.dye.min, 0.5, 1e-12),
      near('most dye (mg/L)', results.summary.substances.dye.max, 0.7, 1e-12),
    ],
  })
})

const HALF = damBreak(1, 0.5)

/** The peak lies between the dam and `width` before it, and keeps its volume as it is carried in the middle state. */
function carriedPeak(dam: number, width: number, time: number): (x: number) => number {
  const head = dam + time * HALF.contact
  const tail = head - width / HALF.at(0, time).depth
  return (x) => (x > head ? 0.5 : x > tail ? 0.9 : 0.7)
}

const peakOf = (results: ScenarioResults): number => largest(lastConcentration(results))

const keepsMorePeak = async (results: ScenarioResults, runWith: RunWith): Promise<Check> =>
  atLeast('peak, less that of every-step (mg/L)', peakOf(results) - peakOf(await runWith(EVERY_STEP)), 0)

const TABLE_2: [Spacing, number, number][] = [
  ['regular', 13, 53],
  ['perturbed', 30, 148],
  ['random', 158, 691],
]

const table2 = TABLE_2.map(([spacing, ...steps]) =>
  twoStepCase({
    id: `peak-${spacing}`,
    title: `Peak of dye, ${spacing} cells`,
    description: 'Table 2: a dam break carries a narrow peak, which two time steps smear less than one.',
    keys: () => ({
      ...damKeys(0.5, 250, [0.5, band(-1010, DAM, 0.7), band(-110, DAM, 0.9)], spacing),
      observations: [exactProfile('dye', 250, sampled(-1000, 1000, 100, carriedPeak(DAM, 120, 250)))],
    }),
    async checks(results, runWith) {
      const better = await keepsMorePeak(results, runWith)
      if (spacing !== 'regular') return [stepRatio(results, steps), better]
      return [
        ...stepCounts(results, steps, () => 1),
        atLeast('peak (mg/L)', peakOf(results), 0.899, 0.9),
        better,
      ]
    },
  }),
)

const FLUME: [number, number][] = [
  [0, 0],
  [1, 0],
  [1, 0.1],
  [0, 0.1],
]

const TABLE_4: [string, Case['mesh'], number, number][] = [
  ['regular', { rectangle: { length: 1, width: 0.1, nx: 100, ny: 10 } }, 14, 170],
  ['unstructured', { outline: FLUME, size: 0.0097 }, 28, 385],
]

/** Between two columns of the regular mesh's nodes. */
const FLUME_DAM = 0.505

const table4 = TABLE_4.map(([kind, mesh, ...steps]) => {
  const depth = (x: number): number => HALF.at(x - FLUME_DAM, 0.1).depth
  return twoStepCase({
    id: `dam-break-2d-${kind}`,
    title: `Dam break in 2D, ${kind} mesh`,
    description: 'Section 7.1 and Table 4: the peak of dye in a flume of 1 m, which must behave as in 1D.',
    keys: () => ({
      duration: 0.1,
      saveEvery: 0.1,
      mesh: structuredClone(mesh),
      initial: { level: [0.5, band(-1, FLUME_DAM, 1)] },
      substances: [{ name: 'dye', initial: [0.5, band(-1, FLUME_DAM, 0.7), band(0.445, FLUME_DAM, 0.9)] }],
      ...FIRST_ORDER,
      // As (7.1) is printed: summed over a cell's neighbours.
      flow: { ...FIRST_ORDER.flow, cflWalls: false },
      observations: [
        exactProfile('depth', 0.1, sampled(0, 1, 100, depth)),
        exactProfile('dye', 0.1, sampled(0, 1, 100, carriedPeak(FLUME_DAM, 0.06, 0.1))),
      ],
    }),
    async checks(results, runWith) {
      const line = await runWith({ mesh: channel(0, 1, 101, 'regular') })
      const along = (values: Float64Array): ((x: number) => number) => {
        const profile = seriesFromPairs(
          Array.from(values, (value, i) => [line.model.mesh.x[i], value] as const),
        )
        return (x) => valueAt(profile, x)
      }
      const dye = meanError(results, lastConcentration(results), along(lastConcentration(line)))
      return [
        ...(kind === 'regular'
          ? [near('transport steps', results.summary.transport.steps, steps[0], 1)]
          : []),
        stepRatio(results, steps),
        await keepsMorePeak(results, runWith),
        atMost('mean difference of depth from 1D (%)', depthError(results, along(lastFlow(line).depth)), 2),
        atMost('mean difference of dye from 1D (%)', dye, 2),
      ]
    },
  })
})

export const TWO_STEP_DAMS: VerificationCase[] = [...table1, ...table2, ...table4]
