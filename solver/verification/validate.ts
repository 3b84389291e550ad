// Runs the verification cases, by the same path as a user's own.
import type { Case } from '../case/schema.ts'
import { InputError, RunError } from '../base/errors.ts'
import { buildModel, createBuildCache } from '../model/build.ts'
import { runInMemory } from '../run/in-memory.ts'
import type { ScenarioResults } from '../record/results.ts'
import type { Kernels } from '../record/store.ts'
import { VERIFICATION_CASES } from './cases.ts'
import { guarantees, type Check, type VerificationCase } from './checks.ts'

export interface CaseOutcome {
  id: string
  title: string
  group: string
  passed: boolean
  seconds: number
  checks: Check[]
  /** Why the case could not be run, or null. */
  error: string | null
}

/** What `thalweg validate --json` prints. */
export interface Validation {
  passed: boolean
  seconds: number
  cases: CaseOutcome[]
}

export async function verify(entry: VerificationCase, kernels: Kernels): Promise<CaseOutcome> {
  const started = performance.now()
  const cache = createBuildCache()
  const runWith = async (changes: Partial<Case>): Promise<ScenarioResults> =>
    runInMemory(await buildModel({ ...entry.case(), ...changes }, undefined, cache), kernels)
  let checks: Check[] = []
  let error: string | null = null
  try {
    const results = await runWith({})
    checks = [...(await entry.checks(results, runWith)), ...guarantees(results)]
  } catch (thrown) {
    if (!(thrown instanceof RunError || thrown instanceof InputError)) throw thrown
    error = thrown.message
  }
  const { id, title, group } = entry
  const passed = error === null && checks.every((check) => check.passed)
  return { id, title, group, passed, seconds: (performance.now() - started) / 1000, checks, error }
}

/** `onCase` is called as each case ends. */
export async function validate(
  kernels: Kernels,
  onCase?: (outcome: CaseOutcome, done: number, total: number) => void,
): Promise<Validation> {
  const cases: CaseOutcome[] = []
  for (const entry of VERIFICATION_CASES) {
    cases.push(await verify(entry, kernels))
    onCase?.(cases.at(-1)!, cases.length, VERIFICATION_CASES.length)
  }
  const seconds = cases.reduce((sum, outcome) => sum + outcome.seconds, 0)
  return { passed: cases.every(({ passed }) => passed), seconds, cases }
}

function brief(value: number): string {
  if (value !== 0 && Math.abs(value) < 1e-3) return Number(value.toPrecision(2)).toExponential()
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(4)))
}

/** The range that passes, in words. */
export function allowed({ expected, min, max }: Check): string {
  if (min === null) return `≤ ${brief(max!)}`
  if (max === null) return `≥ ${brief(min)}`
  const centred = Math.abs(min + max - 2 * expected) <= 1e-3 * (max - min)
  return centred ? `± ${brief((max - min) / 2)}` : `${brief(min)} to ${brief(max)}`
}

export function describeValidation({ cases, seconds }: Validation): string {
  const row = (name: string, expected: string, computed: string, range: string, verdict: string): string =>
    `${name.padEnd(48)}${expected.padStart(10)}${computed.padStart(10)}  ${range.padEnd(16)}${verdict}`.trimEnd()
  const lines = cases.flatMap(({ group, title, checks, error }, k) => [
    ...(group === cases[k - 1]?.group ? [] : ['', row(group, 'expected', 'computed', 'allowed', '')]),
    `  ${title}`,
    ...checks.map((check) =>
      row(
        `    ${check.quantity}`,
        brief(check.expected),
        brief(check.computed),
        allowed(check),
        check.passed ? 'ok' : 'FAILED',
      ),
    ),
    ...(error === null ? [] : [`    FAILED: ${error}`]),
  ])
  const failed = cases.filter(({ passed }) => !passed).map(({ title }) => title)
  const verdict =
    failed.length === 0
      ? `All ${cases.length} cases passed, in ${seconds.toFixed(1)} s.`
      : `${failed.length} of ${cases.length} cases failed: ${failed.join('; ')}.`
  return [...lines.slice(1), '', verdict].join('\n')
}
