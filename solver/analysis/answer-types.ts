// The answers that go beyond a run's summary. Plain data throughout.
import type { Point } from '../base/errors.ts'
import type { Model } from '../model/model.ts'
import type { Series } from '../base/series.ts'
import type { RunResult, ScenarioResults, Verdict } from '../record/results.ts'
import type { MeshCheck, Remedy, ZoneMeasure } from './check/types.ts'

export interface LimitCheck {
  measure: ZoneMeasure
  value: number
  limit: number
  /** Null where the zone is within the limit so far, but the true one may not be: see the flags of `MixingZone`. */
  holds: boolean | null
  verdict: Verdict
  /** Why it is not settled. */
  reason?: string
}

/** The water, joined to a source, in which a substance exceeds its threshold at some time of the run. */
export interface MixingZone {
  source: string
  substance: string
  threshold: number
  /** Metres along the plume's axis, from the source. 0 where the threshold is never exceeded there. */
  length: number
  /** The greatest width across the axis (m). */
  width: number
  /** The greatest fraction of the river's wet width that it takes up. */
  widthShare: number
  /** m². */
  area: number
  /** It reaches an open boundary, so the true zone is larger. */
  leavesModel: boolean
  /** It was still spreading when the run ended. */
  stillGrowing: boolean
  /** The typical size of the cells in it, or at the source where it is empty (m). */
  cellSize: number
  /** It is under two cells across, or hidden in the source's own cell, so the mesh cannot tell its size. */
  unresolved: boolean
  /** It is empty because the release never reaches water that is deep enough to count. */
  missesWater: boolean
  /** m² over the threshold that are joined to nothing that brings the substance, and may be this source's. */
  detachedArea: number
  /** It rests on the peaks of a random walk, which err on the high side. */
  noisy: boolean
  axis: Point[]
  /** Polygons, as `outlineAbove` gives them. */
  outline: Point[][][]
  dilution: {
    /** Metres along the axis. */
    distance: Float64Array
    /** The highest concentration across the river there (mg/L). */
    concentration: Float64Array
    /** (reference − background) / (concentration − background). */
    factor: Float64Array
    /** The effluent's concentration or, for a release with no water, the peak at the source (mg/L). */
    reference: number
    referenceKind: 'effluent' | 'source'
    background: number
  }
  /** One for each limit that the user entered. */
  checks: LimitCheck[]
}

/** Names. */
export interface LoadQuestion {
  /** Empty for a minimum that holds anywhere, or where there are no gauges and the mixing zone's limits are all there is to keep. */
  gauge: string
  substance: string
  source: string
  /** Where the load acts through reactions or on a running mean: the substance whose limit it is. */
  limitOf?: string
}

/** Narrows the answers to those that bear these names. */
export type AnswerFilter = Partial<LoadQuestion>

/**
 * How much one source may release, with the same timing and all else as it is, before a gauge passes the threshold or
 * the source's mixing zone passes a limit.
 */
export interface LargestLoad extends LoadQuestion {
  /** With a minimum, these two are that and the lowest value. */
  threshold: number
  /** What the source releases in this scenario (kg), and the gauge's peak with it (mg/L). */
  load: number
  peak: number | null
  /**
   * `found`: see `largest`. `unreached`: the source does not reach the gauge during the run. `exceeded`: a limit is
   * passed even without the source. `needs-run`: there is a background or another source, and no `Rerun` was given.
   */
  outcome: 'found' | 'unreached' | 'exceeded' | 'needs-run'
  /** kg, and as a multiple of `load`. */
  largest: number | null
  factor: number | null
  /** The mean rate of that load while the source runs (g/s); null for a sudden release. */
  rate: number | null
  /** For a source of water, its highest concentration at that load (mg/L). */
  concentration: number | null
  /** `scaling` is exact; `run` was confirmed by running that load; `superposition` is an estimate from runs with and without the source. */
  method: 'scaling' | 'superposition' | 'run'
  /** The gauge's threshold, or a measure of the mixing zone. */
  limitedBy: 'threshold' | 'minimum' | LimitCheck['measure'] | null
  /** More was on its way to the gauge at the end. `largest` then allows for that, and a longer run may allow more. */
  stillRising: boolean
  settled: boolean
  /** Why it is not settled. */
  reason?: string
}

/** A load that took runs to find, with the zone's limits of that time, as JSON. */
export interface KnownLoad {
  load: LargestLoad
  limits: string
}

/** Results, with what has been found out about them since. */
export interface AnsweredResults extends ScenarioResults {
  knownLoads?: KnownLoad[]
  check?: MeshCheck
}

/** Runs a model that differs from the scenario's in its loads alone. `rerunOn` makes one from a stored flow. */
export type Rerun = (model: Model) => RunResult

/** Errors are model minus observed. All are null with no pairs, and `nse` also where the observations do not vary. */
export interface Fit {
  count: number
  bias: number | null
  rms: number | null
  nse: number | null
}

export interface Comparison {
  kind: 'series' | 'marks' | 'profile'
  name: string
  /** "Water level", "Concentration of dye". */
  quantity: string
  unit: string
  /** Of a series. */
  gauge: string | null
  /** Of a profile, or marks that have one: the time of the frame that it is compared with. */
  time: number | null
  /** For each pair: its time, its mark's number from 1, or its x. */
  at: Float64Array
  observed: Float64Array
  modelled: Float64Array
  /** The model's whole curve, against time or x. Marks have none. */
  curve: Series | null
  /** Where each mark is, and how far it is from the node that stands for it (m). */
  marks: { at: Point; distance: number }[]
  /** How many observations lie outside the run's time or the channel. */
  skipped: number
  fit: Fit
}

export interface Answers {
  mixingZones: MixingZone[]
  loads: LargestLoad[]
  observations: Comparison[]
  /** Null until the mesh is checked. */
  check: MeshCheck | null
  remedies: Remedy[]
}
