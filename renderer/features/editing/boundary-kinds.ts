import type { Items } from '../../state/entity-types.ts'

type Boundary = Items['boundary']

export const BOUNDARY_KINDS = {
  discharge: {
    label: 'Discharge',
    short: 'discharge',
    hint: 'The total over the boundary: positive into the model, negative out of it.',
  },
  level: {
    label: 'Water level',
    short: 'level',
    hint: 'Water enters or leaves as needed to hold this level.',
  },
  torrential: {
    label: 'Discharge and level',
    short: 'torrential',
    hint: 'For a torrential (supercritical) inflow, which needs both.',
  },
  rating: { label: 'Rating curve', short: 'rating', hint: 'The outflow follows from the water level.' },
  slope: {
    label: 'Normal depth',
    short: 'normal depth',
    hint: 'Water leaves as uniform flow on this slope, with the model’s friction.',
  },
  free: {
    label: 'Free',
    short: 'free',
    hint: 'Waves and a torrential outflow leave freely. An end that starts dry is an overfall, and one that starts wet stays near its first level. Give a slow river a level, a rating curve or normal depth instead.',
  },
} as const

export type BoundaryKind = keyof typeof BOUNDARY_KINDS

export const DEFAULT_DISCHARGE = 10
export const DEFAULT_SLOPE = 0.001

export function boundaryKind({ discharge, level, rating, slope }: Boundary): BoundaryKind {
  if (discharge !== undefined) return level === undefined ? 'discharge' : 'torrential'
  return level !== undefined ? 'level' : rating ? 'rating' : slope ? 'slope' : 'free'
}

/** Keeps what the old kind and the new one share. `bed` is the lowest bed along the boundary. */
export function withBoundaryKind(boundary: Boundary, kind: BoundaryKind, bed: number): Boundary {
  const { discharge = DEFAULT_DISCHARGE, level = Math.ceil(bed) + 1, slope = DEFAULT_SLOPE } = boundary
  const rating = boundary.rating ?? [
    [Math.floor(bed), 0],
    [Math.ceil(bed) + 2, 2 * DEFAULT_DISCHARGE],
  ]
  const conditions = {
    discharge: { discharge },
    level: { level },
    torrential: { discharge, level },
    rating: { rating },
    slope: { slope },
    free: { free: true },
  }
  const cleared = {
    discharge: undefined,
    level: undefined,
    rating: undefined,
    slope: undefined,
    free: undefined,
  }
  return { ...boundary, ...cleared, ...conditions[kind] }
}

/** The tables and files that the first has and the second has not. */
export const tablesLost = (before: Boundary, after: Boundary): string[] =>
  (['discharge', 'level', 'rating'] as const)
    .filter((key) => typeof before[key] === 'object' && after[key] === undefined)
    .map((key) => (key === 'rating' ? 'rating curve' : `table of ${key}s`))
