// What the mesh check finds. Plain data throughout.
import type { Point } from '../../base/errors.ts'
import type { Range } from '../../record/results.ts'

export type ZoneMeasure = 'length' | 'width' | 'widthShare' | 'area'

/** One answer of a run. `place` is a gauge's name, or for a mixing zone its source's. */
export interface Figure {
  path: string
  kind:
    | 'maxLevel'
    | 'peak'
    | 'arrival'
    | 'timeAbove'
    | 'lowest'
    | 'timeBelow'
    | 'highestMean'
    | 'lowestMean'
    | ZoneMeasure
  place: string
  substance: string | null
  value: number
}

/**
 * `agrees`: no run differs by more than the least range. `converges`: refining moves it the same way, by less each time.
 * `oscillates`: by less, but back. `diverges`: by more. `unconfirmed`: there is no coarser run to tell which.
 * `vanishes`: it exists in some runs only, as an arrival does near the threshold.
 */
export type Trend = 'agrees' | 'converges' | 'oscillates' | 'diverges' | 'unconfirmed' | 'vanishes'

export interface RangedAnswer extends Figure, Range {
  trend: Trend
  /** The observed order of convergence, where it converges. */
  order: number | null
  /** Why the range is wide, where it does not converge. */
  reason?: string
  /** Its value in each of the check's runs. */
  values: (number | null)[]
}

export interface CheckRun {
  role: 'coarser' | 'coarser transport' | 'scenario' | 'finer'
  nodes: number
  /** The typical side of a cell (m). */
  cellSize: number
  /** The pieces that transport cut a side into. */
  refine: number
  seconds: number
}

/** What `thalweg check --json` prints. */
export interface MeshCheck {
  scenario: string
  answers: RangedAnswer[]
  runs: CheckRun[]
}

/** What would settle a limit that lies within an answer's range. */
export interface Remedy {
  path: string
  /** Where the cells should be `size` m across. Null where the mesh may stay as it is. */
  region: { ring: Point[]; size: number; description: string } | null
  /** The `transport.refine` to use. */
  refine: number
}
