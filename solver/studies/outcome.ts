// What a study found, from the runs that it has so far. Plain data.
import type { Comparison } from '../analysis/answer-types.ts'
import type { CsvCell } from '../base/csv.ts'
import { formatPath, isMembers } from '../case/paths.ts'
import type { Draft } from '../case/schema.ts'
import type { RunSummary } from '../record/results.ts'
import { breaks } from '../run/verdict.ts'
import type { Calibration } from './calibrate.ts'
import { describeInput, type CaseInput } from './inputs.ts'
import { CURVE_POINTS, type Measure, type Member, type SampledCurve } from './member.ts'
import { dot, percentilesOf, rankCorrelation, ranksOf, type Percentiles } from './sampling.ts'
import { isScaled, kindOfStudy, runCount, studyPaths, type Study } from './schema.ts'

export type StudyRun = Pick<Member, 'scenario' | 'values' | 'failure' | 'summary' | 'measures'>

/** The run that comes nearest to a limit, or passes it by most. */
export interface Governing extends Measure {
  run: number
  scenario: string
}

export interface Spread extends Omit<Measure, 'value' | 'verdict'>, Percentiles {
  /** The shares of the runs that break the limit, and that keep it but cannot say that it holds. */
  exceedance?: number
  unsettled?: number
  /** Rank correlations with the inputs, the strongest first. */
  ranking: { path: string; correlation: number }[]
}

export type Band = Omit<SampledCurve, 'values'> & Record<keyof Percentiles, Float64Array>

export interface StudyOutcome {
  study: Study
  /** The scenario that it changes. */
  base: string
  /** A scaled input has no unit. */
  inputs: (CaseInput & { scaled: boolean })[]
  runs: StudyRun[]
  complete: boolean
  /** Its scenario, or one of its variations, has changed since. */
  outOfDate: boolean
  /** For each measure but times; the worst first. */
  governing: Governing[]
  spreads: Spread[]
  bands: Band[]
  /** For each substance with a threshold, the share of the runs that pass it at each node. */
  chances: { substance: string; values: Float64Array }[]
  calibration: (Calibration & { before: Comparison[]; after: Comparison[]; adopted: boolean }) | null
}

/** Above 1 where the limit is broken. */
function severity({ value, limit }: Measure): number {
  if (value === null) return -Infinity
  if (!limit) return value
  const [over, under] = limit.side === 'upper' ? [value, limit.value] : [limit.value, value]
  return under > 0 ? over / under : over > under ? 1e30 * (1 + over - under) : 0
}

function byPath(runs: Member[]): (Measure & { run: number })[][] {
  const all = runs.flatMap(({ measures }, run) => measures.map((measure) => ({ ...measure, run })))
  return [...Map.groupBy(all, ({ path }) => path).values()]
}

function governingOf(runs: Member[]): Governing[] {
  const standing = ({ limit, kind }: Measure): number => (limit ? 2 : Number(kind === 'concentration'))
  return byPath(runs)
    .filter(([{ kind }]) => kind !== 'time')
    .map((measures) => measures.reduce((worst, each) => (severity(each) > severity(worst) ? each : worst)))
    .map((worst) => ({ ...worst, scenario: runs[worst.run].scenario }))
    .sort((a, b) => standing(b) - standing(a) || (standing(a) > 0 ? severity(b) - severity(a) : 0))
}

function spreadsOf(runs: Member[], paths: string[]): Spread[] {
  const inputRanks = paths.map((path) => ranksOf(runs.map(({ values }) => values[path] as number)))
  const isBroken = ({ value, limit }: Measure): boolean => value !== null && !!limit && breaks(value, limit)
  return byPath(runs)
    .filter((measures) => measures.length === runs.length)
    .map((measures) => {
      const [{ path, label, unit, kind, limit }] = measures
      const values = measures.map(({ value }) => value)
      const [ranks, percentiles] = [ranksOf(values), percentilesOf(values)]
      const share = (test: (measure: Measure) => boolean): number =>
        measures.filter(test).length / runs.length
      // Rounding has ranks too, and they mean nothing.
      const varies = values.some(
        (value) => value !== values[0] && !(Math.abs((value ?? NaN) / (values[0] ?? NaN) - 1) < 1e-9),
      )
      return {
        ...{ path, label, unit, kind, limit, ...percentiles },
        ...(limit && {
          exceedance: share(isBroken),
          unsettled: share((each) => !isBroken(each) && each.verdict === 'not settled'),
        }),
        ranking: (varies ? paths : [])
          .map((input, k) => ({ path: input, correlation: rankCorrelation(inputRanks[k], ranks) }))
          .sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation)),
      }
    })
}

function bandsOf(runs: Member[]): Band[] {
  return (runs[0]?.curves ?? []).flatMap(({ label, unit, limits, duration }, c) => {
    const curves = runs.map((run) => run.curves?.[c])
    if (curves.some((curve) => curve?.duration !== duration || curve.label !== label)) return []
    const points = Array.from({ length: CURVE_POINTS }, (_, k) =>
      percentilesOf(curves.map((curve) => curve!.values[k])),
    )
    const [p5, p50, p95] = (['p5', 'p50', 'p95'] as const).map((key) =>
      Float64Array.from(points, (point) => point[key] ?? NaN),
    )
    return [{ label, unit, limits, duration, p5, p50, p95 }]
  })
}

function chancesOf(runs: Member[]): StudyOutcome['chances'] {
  return (runs[0]?.passed ?? []).map(({ substance, nodes }, s) => {
    const counts = new Float64Array(nodes)
    for (const { passed } of runs) {
      const { bits } = passed![s]
      for (let node = 0; node < nodes; node++) counts[node] += (bits[node >> 3] >> (node & 7)) & 1
    }
    return { substance, values: counts.map((count) => count / runs.length) }
  })
}

export function studyOutcome(
  base: Draft,
  study: Study,
  members: Member[],
  fit: Calibration | null,
  { outOfDate, adopted }: { outOfDate: boolean; adopted: boolean },
): StudyOutcome {
  const [kind, paths] = [kindOfStudy(study), studyPaths(study)]
  const sampled = kind === 'sample' ? members.filter(({ summary }) => summary) : []
  return {
    study,
    base: base.name,
    inputs: paths.map((path) => {
      const scaled = isScaled(study, path)
      return { ...describeInput(base, path), scaled, ...(scaled && { unit: '' }) }
    }),
    runs: members.map(({ scenario, values, failure, summary, measures }) => ({
      scenario,
      values,
      failure,
      summary,
      measures,
    })),
    complete: kind === 'calibrate' ? fit !== null : members.length === runCount(study),
    outOfDate,
    governing: kind === 'vary' ? governingOf(members) : [],
    spreads: spreadsOf(sampled, paths),
    bands: bandsOf(sampled),
    chances: paths.some((path) => /^\/mesh(\/|$)/.test(path)) ? [] : chancesOf(sampled),
    calibration: fit && {
      ...fit,
      adopted,
      before: members[0].comparisons!,
      after: members[fit.bestRun].comparisons!,
    },
  }
}

/** Over all observations, each in its own unit. */
export function overallRms(comparisons: Comparison[]): number {
  const errors = comparisons.flatMap(({ observed, modelled }) =>
    Array.from(observed, (value, i) => modelled[i] - value),
  )
  return Math.sqrt(dot(errors, errors) / errors.length)
}

/** A summary's answers by their paths, without what only describes the computation. */
function answersIn({ summary, measures }: StudyRun): Map<string, unknown> {
  const found = new Map<string, unknown>()
  const gather = (value: unknown, steps: string[]): void => {
    if (isMembers(value)) for (const [key, member] of Object.entries(value)) gather(member, [...steps, key])
    else if (!Array.isArray(value)) found.set(formatPath(steps), value)
  }
  for (const key of ['gauges', 'sections', 'boundaries', 'structures', 'substances'])
    if (summary && key in summary) gather(summary[key as keyof RunSummary], [key])
  for (const { path, value } of measures) found.set(path, value)
  return found
}

/** What `thalweg study --json` prints. */
export function studyJson(outcome: StudyOutcome): Record<string, unknown> {
  const { study, runs, governing, spreads, calibration } = outcome
  const byEach = <Item extends { path: string }>(items: Item[], value: (item: Item) => unknown): object =>
    Object.fromEntries(items.map((item) => [item.path, value(item)]))
  const answers = study.sample ? runs.filter(({ summary }) => summary).map(answersIn) : []
  const columns = [...(answers[0]?.keys() ?? [])]
    .map((path) => ({ path, values: answers.map((each) => each.get(path)) as (number | null)[] }))
    .filter(
      ({ path, values }) =>
        !path.endsWith('/verdict') && values.every((value) => value === null || typeof value === 'number'),
    )
  const limited = spreads.filter(({ limit }) => limit)
  // A limit on a running mean is also given under its substance's peak, where scripts look for it.
  const peaks = limited.flatMap((spread) =>
    spread.kind === 'concentration' && spread.limit!.side === 'upper'
      ? { ...spread, path: spread.path.replace(/[^/]+$/, 'peak') }
      : [],
  )
  return {
    study: study.name,
    runs: runs.map(({ scenario, values, summary, failure }) => ({
      scenario,
      values,
      summary,
      ...(failure && { error: failure }),
    })),
    ...(study.vary && {
      governing: governing.map(({ path, scenario, value, verdict = null }) => ({
        path,
        scenario,
        value,
        verdict,
      })),
    }),
    ...(study.sample && {
      percentiles: byEach(columns, ({ values }) => percentilesOf(values)),
      exceedance: byEach([...peaks, ...limited], ({ exceedance }) => exceedance),
      ranking: byEach(spreads, ({ ranking }) => ranking),
    }),
    ...(calibration && {
      best: byEach(calibration.fitted, ({ value }) => value),
      rms: overallRms(calibration.after),
      rmsBefore: overallRms(calibration.before),
      uncertainty: byEach(calibration.fitted, ({ low, high, onBound, determined }) => ({
        low,
        high,
        onBound,
        determined,
      })),
      confounded: calibration.confounded,
      converged: calibration.converged,
      observations: calibration.after.map(({ name, fit }, i) => ({
        name,
        before: calibration.before[i].fit,
        after: fit,
      })),
    }),
  }
}

/** One row for each run. Columns are named by their paths; a result's that an input has too starts with "result". */
export function studyRows({ runs, inputs, governing }: StudyOutcome): {
  header: string[]
  rows: CsvCell[][]
} {
  const answers = runs.map(answersIn)
  const paths = [...new Set(answers.flatMap((each) => [...each.keys()]))]
  const cell = (value: unknown): CsvCell =>
    typeof value === 'number' || typeof value === 'string'
      ? value
      : value == null
        ? null
        : JSON.stringify(value)
  const given = inputs.map(({ path }) => path)
  return {
    header: [
      'scenario',
      ...given,
      ...paths.map((path) => (given.includes(path) ? `result ${path}` : path)),
      'governing',
      'error',
    ],
    rows: runs.map(({ scenario, values, failure }, run) => [
      scenario,
      ...given.map((path) => cell(values[path])),
      ...paths.map((path) => cell(answers[run].get(path))),
      governing[0]?.run === run ? 'yes' : null,
      failure,
    ]),
  }
}

/** Each once, with the runs that gave it. */
export function studyWarnings({ runs }: StudyOutcome): string[] {
  const all = runs.flatMap(({ scenario, summary }) =>
    (summary?.warnings ?? []).map((text) => ({ scenario, text })),
  )
  // Warnings that differ only in their figures are one.
  return [...Map.groupBy(all, ({ text }) => text.replace(/\d[\d.,]*/g, '#')).values()].map((alike) => {
    const [{ scenario, text }] = alike
    const others = new Set(alike.map((each) => each.scenario)).size - 1
    return `"${scenario}"${others > 0 ? ` and ${others} more of the runs` : ''}: ${text}`
  })
}
