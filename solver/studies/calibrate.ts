// Fits inputs to observations. It is deterministic, so one that is started again retraces its stored runs at no cost.
import type { Comparison } from '../analysis/answer-types.ts'
import { RunError } from '../base/errors.ts'
import type { Series } from '../base/series.ts'
import type { Draft } from '../case/schema.ts'
import { descend, inverse, normalMatrix, type Descent, type Residuals } from './least-squares.ts'
import type { Member } from './member.ts'
import { startingValues } from './plan.ts'
import { dot, latinHypercube } from './sampling.ts'
import { rangeOfBounds, type Study } from './schema.ts'

export interface FittedValue {
  path: string
  value: number
  /** The 95% range. */
  low: number
  high: number
  onBound: 'low' | 'high' | null
  /** False where the observations narrow the bounds by less than half. */
  determined: boolean
}

export interface Calibration {
  fitted: FittedValue[]
  /** Pairs that the observations cannot tell apart. */
  confounded: { paths: [string, string]; correlation: number }[]
  converged: boolean
  /** The place of the best among the runs. */
  bestRun: number
}

/** Gives a member for each set of values, in order. Each is a new run of the study. */
export type Evaluate = (values: Record<string, number>[]) => Promise<Member[]>

const CONFOUNDED = 0.95
/** A misfit in level of this much (m) weighs as a curve that is missed by its own spread. */
const LEVEL_SCALE = 0.1
/** Below this efficiency, a cloud is too far from the observed one for their difference to show the way. */
const POOR_FIT = 0.5
const SCAN_PER_INPUT = 6

const mean = (values: ArrayLike<number>): number =>
  dot(
    values,
    Array.from(values, () => 1),
  ) / values.length

/** Each curve counts by its own spread, so that a faint one far downstream counts as much as the first. */
function scaleOf({ observed, quantity, unit }: Comparison): number {
  if (unit === 'm' && /level|depth/i.test(quantity)) return LEVEL_SCALE
  const middle = mean(observed)
  return (
    Math.max(Math.sqrt(mean(observed.map((value) => (value - middle) ** 2))), 0.05 * Math.abs(middle)) || 1
  )
}

const misfits = (comparisons: Comparison[]): number[] =>
  comparisons.flatMap((comparison) => {
    const scale = scaleOf(comparison)
    return Array.from(comparison.observed, (value, i) => (comparison.modelled[i] - value) / scale)
  })

/** A cloud that came and went. */
function isCloud(comparison: Comparison): boolean {
  const { kind, observed, unit } = comparison
  if (kind !== 'series' || observed.length < 5 || ['m', 'm/s', 'm²/s'].includes(unit)) return false
  const [least, most] = [observed.reduce((a, b) => Math.min(a, b)), observed.reduce((a, b) => Math.max(a, b))]
  return Math.max(observed[0], observed.at(-1)!) - least < 0.5 * (most - least)
}

/** Logarithms of the area, mean time and spread of what a curve has above `floor`. */
function logMoments({ times, values }: Series, floor: number, faint: number): number[] {
  const weights = values.map(
    (value, k) =>
      (Math.max(0, value - floor) * ((times[k + 1] ?? times[k]) - (times[k - 1] ?? times[k]))) / 2,
  )
  // A cloud that has not come yet counts as a faint one at the end.
  weights[weights.length - 1] += faint
  const area = weights.reduce((sum, weight) => sum + weight)
  const centre = dot(weights, times) / area
  const spread = Math.sqrt(
    dot(
      weights,
      times.map((time) => (time - centre) ** 2),
    ) / area,
  )
  return [area, centre, spread + 1e-3 * centre].map((moment) => Math.log(moment + 1e-300))
}

/** How much area, time and spread count. A cloud's time must be right before its shape can be fitted. */
const MOMENT_WEIGHTS = [0.3, 10, 1]

function momentMisfits(comparisons: Comparison[]): number[] {
  return comparisons.flatMap((comparison) => {
    if (!isCloud(comparison))
      return misfits([comparison]).map((value, _, all) => value / Math.sqrt(all.length))
    const { at, observed, curve } = comparison
    const wanted = logMoments(
      { times: at, values: observed },
      observed.reduce((a, b) => Math.min(a, b)),
      0,
    )
    const found = logMoments(curve!, curve!.values[0], 1e-9 * Math.exp(wanted[0]))
    return found.map((moment, k) => MOMENT_WEIGHTS[k] * (moment - wanted[k]))
  })
}

const missesCloud = (comparisons: Comparison[]): boolean =>
  comparisons.some((comparison) => isCloud(comparison) && (comparison.fit.nse ?? 1) < POOR_FIT)

/**
 * The covariance in the unit cube: the linear estimate, with the bounds as a prior of variance 1/12. Misfits that run
 * in streaks say less than their number, which their lag-one correlation r allows for by (1 + r) ÷ (1 − r).
 */
function covarianceOf({ residuals, jacobian }: Descent): number[][] {
  const squares = dot(residuals, residuals)
  const streaks = Math.max(0, dot(residuals.slice(1), residuals) / squares || 0)
  const spare = residuals.length - jacobian.length
  const inflation = Math.min(residuals.length, (1 + streaks) / (1 - streaks))
  // With no observations to spare, the misfit cannot tell their error, and each is taken to be off by a tenth of its scale.
  const variance = spare > 0 ? (inflation * squares) / spare : Math.max(squares, 0.01)
  const largest = Math.max(...jacobian.map((column) => dot(column, column)))
  const noise = Math.max(variance, 1e-8 * largest, 1e-300)
  return inverse(normalMatrix(jacobian, 12 * noise)).map((row) => row.map((value) => value * noise))
}

/** Student's t for 95%, to within 1% from three degrees of freedom. */
const studentFactor = (spare: number): number =>
  1.96 + 2.37 / Math.max(1, spare) + 3.8 / Math.max(1, spare) ** 2

export async function calibrate(base: Draft, study: Study, evaluate: Evaluate): Promise<Calibration> {
  // Bounds of one sign are searched on a logarithmic scale.
  const axes = Object.entries(study.calibrate!).map(([path, bounds]) => {
    const [low, high] = rangeOfBounds(bounds)
    const [from, to] = low > 0 ? [Math.log(low), Math.log(high)] : [low, high]
    const valueOf = (share: number): number => {
      const value = from + share * (to - from)
      return share <= 0
        ? low
        : share >= 1
          ? high
          : Number((low > 0 ? Math.exp(value) : value).toPrecision(12))
    }
    return {
      path,
      valueOf,
      shareOf: (value: number) => ((low > 0 ? Math.log(value) : value) - from) / (to - from),
    }
  })
  const runs = new Map<string, { index: number; member: Member }>()
  async function membersAt(points: number[][]): Promise<Member[]> {
    const fresh = [...new Map(points.map((point) => [String(point), point]))].filter(
      ([key]) => !runs.has(key),
    )
    const values = fresh.map(([, point]) =>
      Object.fromEntries(axes.map(({ path, valueOf }, k) => [path, valueOf(point[k])])),
    )
    const members = fresh.length > 0 ? await evaluate(values) : []
    fresh.forEach(([key], i) => runs.set(key, { index: runs.size, member: members[i] }))
    return points.map((point) => runs.get(String(point))!.member)
  }

  const given = startingValues(base, study)
  const start = axes.map(({ path, shareOf }) => shareOf(given[path]))
  const [first] = await membersAt([start])
  const count = misfits(first.comparisons ?? []).length
  if (count === 0)
    throw new RunError(
      first.failure
        ? { cause: `The calibration’s first run failed. ${first.failure}` }
        : {
            cause: 'No observation falls within the run.',
            remedy: 'Check their times against the duration.',
          },
    )
  const by =
    (measure: (comparisons: Comparison[]) => number[]): Residuals =>
    async (points) =>
      (await membersAt(points)).map(({ comparisons }) => {
        const residuals = comparisons && misfits(comparisons).length === count ? measure(comparisons) : null
        return residuals?.every(Number.isFinite) ? residuals : null
      })
  const isAstray = async (point: number[]): Promise<boolean> =>
    missesCloud((await membersAt([point]))[0].comparisons ?? [])
  async function search(from: number[]): Promise<Descent | null> {
    const near = (await isAstray(from))
      ? await descend(by(momentMisfits), from, { iterations: 8, tolerance: 0.1 })
      : null
    return descend(by(misfits), near?.point ?? from, { iterations: 30, tolerance: 2e-3 })
  }
  const costOf = (residuals?: number[] | null): number => (residuals ? dot(residuals, residuals) : Infinity)

  let best = await search(start)
  if (!best) throw new RunError({ cause: 'The case gives no numbers to compare with its observations.' })
  if (await isAstray(best.point)) {
    const points = latinHypercube(SCAN_PER_INPUT * axes.length, axes.length, 1)
    const costs = (await by(momentMisfits)(points)).map(costOf)
    const other = await search(points[costs.indexOf(Math.min(...costs))])
    if (other && costOf(other.residuals) < costOf(best.residuals)) best = other
  }

  const { point, converged } = best
  const covariance = covarianceOf(best)
  const deviations = covariance.map((row, k) => Math.sqrt(row[k]))
  const reach = studentFactor(count - axes.length)
  return {
    fitted: axes.map(({ path, valueOf }, k) => ({
      path,
      value: valueOf(point[k]),
      low: valueOf(point[k] - reach * deviations[k]),
      high: valueOf(point[k] + reach * deviations[k]),
      onBound: point[k] < 1e-3 ? 'low' : point[k] > 1 - 1e-3 ? 'high' : null,
      determined: deviations[k] < 0.5 / Math.sqrt(12),
    })),
    confounded: axes.flatMap((a, i) =>
      axes.slice(0, i).flatMap((b, j): Calibration['confounded'] => {
        const correlation = covariance[i][j] / (deviations[i] * deviations[j])
        return Math.abs(correlation) > CONFOUNDED ? [{ paths: [b.path, a.path], correlation }] : []
      }),
    ),
    converged,
    bestRun: runs.get(String(point))!.index,
  }
}
