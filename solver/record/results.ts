// What a run gives. Arrays over nodes are in the mesh's order. A time that never came is NaN in an array, else null.
import type { Point, Problem } from '../base/errors.ts'
import type { Model } from '../model/model.ts'
import type { Regime } from '../model/structure-types.ts'
import type { Refinement } from '../model/refined.ts'
import type { Series } from '../base/series.ts'

export interface FlowFrame {
  /** A cell's volume over its whole area. */
  depth: Float64Array
  /** With a sub-grid bed alone. Read it with `levelsOf`. */
  level?: Float64Array
  u: Float64Array
  v: Float64Array
}

/** Map coordinates, and kg. */
export interface ParticleCloud {
  x: Float64Array
  y: Float64Array
  mass: Float64Array
}

/** One entry for each substance. */
export interface TransportFrame {
  /** Where transport is refined, each is the mean of the node's cell, and `fine` may hold the fine cells' own. */
  concentration: Float64Array[]
  fine?: Float64Array[]
  particles?: ParticleCloud[]
}

export interface Budget {
  initial: number
  final: number
  in: number
  out: number
}

export interface FlowMaxima {
  depth: Float64Array
  speed: Float64Array
  wetAt: Float64Array
  /** With a sub-grid bed alone. Read it with `levelsOf`. */
  level?: Float64Array
  /** Depth × speed, the UK's hazard rating, and the seconds wet. Flows that were stored without them have none. */
  unitDischarge?: Float64Array
  hazard?: Float64Array
  timeWet?: Float64Array
}

export interface SubstanceMaxima {
  peak: Float64Array
  arrival: Float64Array
  timeAbove: Float64Array
  /** With a minimum. `lowest` is that of the running mean if the limit is on one, and NaN where it was never wet. */
  lowest?: Float64Array
  timeBelow?: Float64Array
  /** With `averaging`. */
  highestMean?: Float64Array
}

/** Where transport was refined: how, and what the fine cells saw. See `fineView`. */
export interface FineMaxima extends Refinement {
  substances: SubstanceMaxima[]
}

/** How well the cells resolved a substance. */
export interface Sharpness {
  /** Over how many cells its concentration changes by its own size, and the depth under it. */
  cloudCells: number
  depthCells: number
  /** The mesh's mixing over the dispersion across the flow. */
  mixing: number
  /** The steps of a cell that carrying it asks for, and that dispersing it does. */
  flowSteps: number
  mixingSteps: number
}

export interface WaterCurves {
  level: Series
  depth: Series
  speed: Series
}

/** What the flow did at one point, from its own steps. */
export interface GaugeFlow extends WaterCurves {
  at: Point
  maxLevel: number
  wetAt: number | null
}

/** Side 0 is the left of a line, or a conduit's `from`. Discharge is positive from there. */
export interface StructureState {
  discharge: number
  /** The greatest discharge so far, either way. */
  peak: number
  levels: [number, number]
  regime: Regime
}

export interface StructureFlow {
  discharge: Series
  levels: [Series, Series]
  maxDischarge: number
  /** Each lasts until the next. */
  regimes: { from: number; regime: Regime }[]
}

/** At the end, when upstream is the side that the water comes from. The maxima are of the whole run. */
export interface StructureSummary {
  discharge: number
  maxDischarge: number
  upstreamLevel: number
  downstreamLevel: number
  maxUpstreamLevel: number
  regime: Regime
}

/** A finished flow. Scenarios share it, so nothing in it depends on names, substances or sections. */
export interface FlowResult {
  steps: number
  cellUpdates: number
  seconds: number
  minDepth: number
  /** For a steady flow, `in` and `out` are per second. */
  volume: Budget
  windowCount: number
  /** The length (s) of a steady flow's last step. */
  heldStep?: number
  maxima: FlowMaxima
  /** The gauges of the scenario that computed the flow. */
  gauges: GaugeFlow[]
  /** Absent in a flow that was stored before there were any, as in a summary and in curves. */
  structures?: StructureFlow[]
  /** Discharges (m³/s) at the end, in the order of `Cells`. */
  finalRates: { faces: Float64Array; open: Float64Array; links: Float64Array }
  /** `{boundary 0}` and `{source 0}` in their texts stand for a scenario's own names, counting water sources only. */
  warnings: Problem[]
}

export interface SubstanceResult {
  min: number
  max: number
  /** In the substance's `amountUnit`. initial + in + reacted = final + out + decayed. */
  mass: Budget & { decayed: number; reacted: number }
  maxima: SubstanceMaxima
  /** Concentration at each gauge, from the transport's steps. */
  gauges: Series[]
  /** The same at both ends of a predicted dispersion's range. */
  rangeEnds?: Series[][]
  /** kg passed so far at each section, from its left to its right. */
  sections: Series[]
  /** Only from finite volumes. */
  sharpness?: Sharpness
}

export interface TransportResult {
  fine?: FineMaxima
  steps: number
  substances: SubstanceResult[]
  warnings: Problem[]
}

export type Verdict = 'exceeded' | 'holds' | 'not settled'

export interface Range {
  low: number
  high: number
}

/** What a concentration's curve tells by itself. */
export interface CurveAnswer {
  peak: number
  peakAt: number | null
  arrival: number | null
  timeAbove: number
  /** The highest running means; null where the run is shorter than that. */
  maxHourMean: number | null
  maxFourDayMean: number | null
  /** With a minimum. Then `arrival` is when a limit was first broken. */
  lowest?: number
  lowestAt?: number
  timeBelow?: number
  /** With `averaging`. Then arrival, and the times above and below, are those of that running mean. */
  highestMean?: number
  lowestMean?: number
  /** What a predicted dispersion leaves open. */
  dispersionRange?: Partial<Record<Exclude<keyof CurveAnswer, 'dispersionRange'>, Range>>
}

export interface GaugeAnswer extends CurveAnswer {
  /** Null where the substance has no limit. */
  verdict: Verdict | null
  /** Why it is not settled. */
  reason?: string
  /** The time above had not ended, so it is at least that. */
  stillAbove: boolean
  /** A higher peak may come after the run. */
  mayRise: boolean
  /** A longer run would change this answer. */
  unfinished: boolean
}

/** What `thalweg run --json` prints. */
export interface RunSummary {
  scenario: string
  mesh: { nodes: number; triangles: number; area: number }
  flow: {
    steps: number
    cellUpdates: number
    seconds: number
    reused: boolean
    minDepth: number
    volume: Budget
  }
  /** `refine` is the parts that a side was cut into, and `refineWanted` is more where "auto" met its limits. Old results have neither. */
  transport: { steps: number; seconds: number; refine?: number; refineWanted?: number }
  substances: Record<string, Pick<SubstanceResult, 'min' | 'max' | 'mass'>>
  boundaries: Record<string, { discharge: number }>
  structures?: Record<string, StructureSummary>
  /** `mass` is the kg of each substance that passed. */
  sections: Record<string, { discharge: number; mass: Record<string, number> }>
  gauges: Record<
    string,
    { level: number; maxLevel: number; wetAt: number | null; substances: Record<string, GaugeAnswer> }
  >
  warnings: string[]
}

/** In the model's order of gauges, sections, boundaries and substances. Each series has its own times. */
export interface Curves {
  gauges: (WaterCurves & { substances: Series[] })[]
  sections: { discharge: Series; mass: Series[] }[]
  boundaries: { discharge: Series }[]
  structures?: StructureFlow[]
}

/** A finished scenario, apart from its frames. Plain data. */
export interface RunResult {
  /** It stopped short of refining the transport. */
  provisional?: true
  summary: RunSummary
  curves: Curves
  maxima: FlowMaxima & { substances: SubstanceMaxima[]; fine?: FineMaxima }
  /** For each gauge and substance, the concentrations that may still come after the run. */
  outlook: Range[][]
  /** The summary's warnings, with their places. */
  warnings: Problem[]
}

/** A scenario's frames, read on demand, with the model that they were computed from. */
export interface Frames {
  model: Model
  /** The times of the frames that exist: all of the model's, unless the run is unfinished. */
  times: Float64Array
  flow(frame: number): FlowFrame
  concentration(frame: number, substance: number): Float64Array
  /** Undefined where the fine cells' values were not kept. */
  fineConcentration(frame: number, substance: number, fineNodes: number): Float64Array | undefined
  particles(frame: number): ParticleCloud[] | undefined
}

export interface ScenarioResults extends Frames, RunResult {}
