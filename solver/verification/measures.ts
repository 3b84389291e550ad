// Figures taken from results, and curves to plot beside them.
import { levelsOf } from '../record/gauge.ts'
import type { Case } from '../case/schema.ts'
import type { Point } from '../base/errors.ts'
import { rangeOf } from '../mesh/plane.ts'
import type { FlowFrame, ScenarioResults } from '../record/results.ts'

export const lastFlow = (results: ScenarioResults): FlowFrame => results.flow(results.times.length - 1)

/** Of the first substance. */
export const lastConcentration = (results: ScenarioResults): Float64Array =>
  results.concentration(results.times.length - 1, 0)

export const largest = (values: ArrayLike<number>): number =>
  Array.prototype.some.call(values, Number.isNaN) || values.length === 0 ? NaN : rangeOf(values)[1]

type Exact = (x: number, y: number) => number

/** Σ area |computed − exact| over Σ area |exact|, in per cent. */
export function meanError({ model: { mesh } }: ScenarioResults, values: Float64Array, exact: Exact): number {
  let [error, total] = [0, 0]
  values.forEach((value, node) => {
    const wanted = exact(mesh.x[node], mesh.y[node])
    error += mesh.area[node] * Math.abs(value - wanted)
    total += mesh.area[node] * Math.abs(wanted)
  })
  return (100 * error) / total
}

export const depthError = (results: ScenarioResults, exact: Exact): number =>
  meanError(results, lastFlow(results).depth, exact)

/** The largest distance of the last frame's level from a given one, over the chosen nodes. */
export function levelError(
  results: ScenarioResults,
  level: number,
  chosen: (node: number) => boolean,
): number {
  const errors = levelsOf(results.model.bed, lastFlow(results)).map((found) => Math.abs(found - level))
  return largest(errors.filter((_, node) => chosen(node)))
}

/**
 * A jump from `before` to `after` in a channel, looked for within `reach` of `place`: where it passes halfway,
 * and how many cells lie between a tenth and nine tenths of it.
 */
export function front(
  x: Float64Array,
  values: Float64Array,
  [before, after]: number[],
  place: number,
  reach: number,
): { at: number; cells: number } {
  const cells = [...x.keys()].filter((i) => Math.abs(x[i] - place) <= reach)
  const share = (i: number): number => (values[i] - before) / (after - before)
  const i = cells.find((i) => share(i) < 0.5 && share(i + 1) >= 0.5) ?? NaN
  return {
    at: x[i] + ((0.5 - share(i)) / (share(i + 1) - share(i))) * (x[i + 1] - x[i]),
    cells: cells.filter((i) => share(i) > 0.1 && share(i) < 0.9).length,
  }
}

/** Twelve digits are the same on every machine. */
export const tidy = (value: number): number => Number(value.toPrecision(12)) + 0

/** A function's values at the ends of `count` equal steps. */
export function sampled(from: number, to: number, count: number, value: (x: number) => number): Point[] {
  return Array.from({ length: count + 1 }, (_, k): Point => {
    const x = tidy(from + ((to - from) * k) / count)
    return [x, tidy(value(x))]
  })
}

/** An exact profile, for the window and the report to plot against the run. */
export function exactProfile(
  quantity: string,
  time: number,
  profile: Point[],
): NonNullable<Case['observations']>[0] {
  const label = quantity === 'unitDischarge' ? 'unit discharge' : quantity
  return { name: `Exact ${label} at ${Number(time.toPrecision(4))} s`, quantity, time, profile }
}

/** The 0.2 m bump from x = 8 to 12 m that all three papers use. */
export const bump = (x: number): number => Math.max(0, 0.2 - 0.05 * (x - 10) ** 2)
export const bumpBed = (): { profile: Point[] } => ({ profile: sampled(8, 12, 320, bump) })
