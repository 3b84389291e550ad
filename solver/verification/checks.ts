// A verification case, and the comparisons that it makes.
import type { Case } from '../case/schema.ts'
import type { Example } from '../case/example.ts'
import type { ScenarioResults } from '../record/results.ts'

export interface Check {
  quantity: string
  /** The exact or published value. */
  expected: number
  computed: number
  /** The range that passes. Null where it is open. */
  min: number | null
  max: number | null
  passed: boolean
}

/** Runs the case again with some keys replaced. */
export type RunWith = (changes: Partial<Case>) => Promise<ScenarioResults>

export interface VerificationCase extends Example {
  checks(results: ScenarioResults, runWith: RunWith): Check[] | Promise<Check[]>
}

type Definition = Omit<VerificationCase, 'group' | 'case'> & { keys(): Omit<Case, 'name'> }

/** Gives a maker of the cases of one group. Each case takes its name and description from its entry. */
export const casesOf =
  (group: string) =>
  ({ keys, ...entry }: Definition): VerificationCase => ({
    ...entry,
    group,
    case: () => ({ name: entry.title, description: entry.description, ...keys() }),
  })

/** A value that is not a number never passes. */
export function inRange(
  quantity: string,
  computed: number,
  expected: number,
  [min, max]: (number | null)[],
): Check {
  const passed = computed >= (min ?? -Infinity) && computed <= (max ?? Infinity)
  return { quantity, expected, computed, min, max, passed }
}

export const near = (quantity: string, computed: number, expected: number, tolerance: number): Check =>
  inRange(quantity, computed, expected, [expected - tolerance, expected + tolerance])

export const atMost = (quantity: string, computed: number, max: number, expected = 0): Check =>
  inRange(quantity, computed, expected, [null, max])

export const atLeast = (quantity: string, computed: number, min: number, expected = min): Check =>
  inRange(quantity, computed, expected, [min, null])

export function stepCounts(
  { summary }: ScenarioResults,
  [transport, flow]: number[],
  tolerance: (steps: number) => number,
  when = '',
): Check[] {
  return [
    near(`transport steps${when}`, summary.transport.steps, transport, tolerance(transport)),
    near(`flow steps${when}`, summary.flow.steps, flow, tolerance(flow)),
  ]
}

/** A ratio is of the same size as another within this factor. */
const SAME_SIZE = 1.5

/** On a mesh that is like the paper's but not the same, only the size of the ratio can agree. */
export function stepRatio({ summary }: ScenarioResults, [transport, flow]: number[]): Check {
  const ratio = flow / transport
  const computed = summary.flow.steps / summary.transport.steps
  return inRange('flow steps for each transport step', computed, ratio, [
    ratio / SAME_SIZE,
    ratio * SAME_SIZE,
  ])
}

/** Rounding is allowed this share of a budget. */
const BUDGET = 1e-10

/** What every run guarantees: no negative depth, and budgets that close. */
export function guarantees({ summary }: ScenarioResults): Check[] {
  const budgets = [
    { ...summary.flow.volume, decayed: 0, reacted: 0 },
    ...Object.values(summary.substances).map(({ mass }) => mass),
  ]
  const errors = budgets.map(
    (b) =>
      Math.abs(b.initial + b.in + b.reacted - b.out - b.decayed - b.final) /
      (b.initial + b.in + Math.abs(b.reacted) || 1),
  )
  return [
    atLeast('least depth (m)', summary.flow.minDepth, 0),
    atMost('worst budget error, relative', Math.max(...errors), BUDGET),
  ]
}
