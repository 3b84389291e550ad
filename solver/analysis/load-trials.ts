// Runs of one release at other loads, and what they tell of the loads between them.
import { type Series, valueAt } from '../base/series.ts'
import type { Model, Source } from '../model/model.ts'
import { fineView } from '../record/fine-view.ts'
import type { ScenarioResults } from '../record/results.ts'
import type { Rerun } from './answer-types.ts'
import { hasOtherLoads, scaleLoad } from './loads.ts'
import { resampler } from './resample.ts'
import { asRun } from './rerun.ts'

/** What one substance does with the release at `factor` times its load. */
export interface Trial {
  factor: number
  /** For each gauge. */
  curves: Series[]
  peaks: number[]
  /** The highest concentration that may come after the run. */
  coming: number[]
  /** The peak at each node that the scenario's own transport had. */
  map(): Float64Array
}

/** Concentrations that move by less than this share of the threshold or of themselves have come to rest. */
const AT_REST = 1e-4

function trialOf(
  scenario: ScenarioResults,
  run: ReturnType<Rerun>,
  model: Model,
  substance: number,
  factor: number,
): Trial {
  const { name } = model.substances[substance]
  let map: Float64Array | undefined
  return {
    factor,
    curves: run.curves.gauges.map(({ substances }) => substances[substance]),
    peaks: model.gauges.map((gauge) => run.summary.gauges[gauge.name].substances[name].peak),
    coming: run.outlook.map((each) => each[substance].high),
    map() {
      if (map) return map
      const { model: own, maxima } = fineView({ ...scenario, ...run, model })
      return (map = resampler(own.mesh, fineView(scenario).model.mesh)(maxima.substances[substance].peak))
    },
  }
}

/** The model with this substance alone, as the others change nothing of it. */
function isolated(model: Model, substance: number): Model {
  const only = <T>(each: T[]): T[] => [each[substance]]
  return {
    ...model,
    substances: only(model.substances),
    boundaries: model.boundaries.map((each) => ({ ...each, concentration: only(each.concentration) })),
    sources: model.sources.map((each) =>
      each.kind === 'mass'
        ? { ...each, mass: only(each.mass) }
        : { ...each, concentration: only(each.concentration) },
    ),
    sections: [],
  }
}

/** The first frame from which the substance has left or is steady, everywhere and at every gauge. */
function restingFrame(results: ScenarioResults, substance: number): number {
  const { times, curves, model } = results
  let frame = times.length - 1
  const last = results.concentration(frame, substance)
  const floor = AT_REST * model.substances[substance].threshold!
  const isLike = (a: number, b: number): boolean => Math.abs(a - b) <= AT_REST * (floor + Math.abs(b))
  const isResting = (earlier: number): boolean =>
    curves.gauges.every(({ substances: { [substance]: curve } }) =>
      curve.values.every(
        (value, k) => curve.times[k] < times[earlier] || isLike(value, curve.values.at(-1)!),
      ),
    ) &&
    model.sources.every(
      ({ start, end }) => start < times[earlier] && (end < times[earlier] || end >= model.duration),
    ) &&
    results.concentration(earlier, substance).every((value, node) => isLike(value, last[node]))
  while (frame > 1 && isResting(frame - 1)) frame--
  // A trial must last long enough to see for itself that nothing more is coming.
  return Math.min(times.length - 1, Math.ceil(1.15 * frame))
}

/**
 * The factor at which the substance is the same everywhere at all times, and its concentration then, if there is one.
 * The schemes treat a rise over that level as they treat any multiple of it, so one run tells every load.
 */
function evenState(
  { model, curves }: ScenarioResults,
  source: Source,
  substance: number,
): [number, number] | undefined {
  if (model.reactions?.length) return undefined
  if (!hasOtherLoads(model, source, substance)) return [0, 0]
  const { initial, decayRate } = model.substances[substance]
  const [level] = initial
  const isEven = ({ values }: { values: Float64Array }, at = level): boolean =>
    values.every((value) => value === at)
  const others = model.sources.filter((other) => other !== source)
  const isBackground =
    decayRate === 0 &&
    model.transport.method !== 'particles' &&
    isEven({ values: initial }) &&
    model.boundaries.every(({ concentration: { [substance]: series } }, b) =>
      series ? isEven(series) : curves.boundaries[b].discharge.values.every((inflow) => inflow <= 0),
    ) &&
    others.every((other) =>
      other.kind === 'mass' ? other.mass[substance] === 0 : isEven(other.concentration[substance]),
    )
  if (!isBackground) return undefined
  if (source.kind === 'mass') return [0, level]
  const effluent = source.concentration[substance]
  const [strength] = effluent.values
  return isEven(effluent, strength) && strength > 1.1 * level ? [level / strength, level] : undefined
}

export class Trials {
  /** No run is needed, since concentrations are exactly linear in the load. */
  readonly exact: boolean
  readonly base: Trial
  private readonly all: Trial[]
  private readonly results: ScenarioResults
  private readonly source: Source
  private readonly substance: number
  private cut: Model | undefined

  constructor(results: ScenarioResults, source: Source, substance: number) {
    this.results = results
    this.source = source
    this.substance = substance
    this.base = trialOf(results, results, results.model, substance, 1)
    this.all = [this.base]
    const even = evenState(results, source, substance)
    this.exact = even !== undefined
    if (!even) return
    const [factor, level] = even
    const flat = { times: Float64Array.of(0), values: Float64Array.of(level) }
    const { curves, peaks, map } = this.base
    const levels = peaks.map((peak) => Math.min(peak, level))
    this.all.push({
      factor,
      curves: curves.map(() => flat),
      peaks: levels,
      coming: levels,
      map: () => map().map(() => level),
    })
  }

  get runs(): number {
    return this.all.length - 1
  }

  run(factor: number, rerun: Rerun): Trial {
    const known = this.all.find((trial) => trial.factor === factor)
    if (known) return known
    const { results, source, substance } = this
    const { model } = results
    if (!this.cut) {
      const frameTimes = model.frameTimes.slice(0, restingFrame(results, substance) + 1)
      this.cut = { ...model, frameTimes, duration: frameTimes.at(-1)! }
    }
    const [tried, index] = model.reactions?.length
      ? [scaleLoad(model, source, substance, factor), substance]
      : [isolated(scaleLoad(this.cut, source, substance, factor), substance), 0]
    const trial = trialOf(results, rerun(asRun(tried, results)), tried, index, factor)
    this.all.push(trial)
    return trial
  }

  /** The trial with the least load, and of the others the latest. */
  private get pair(): [Trial, Trial] {
    const least = this.all.reduce((best, trial) => (trial.factor < best.factor ? trial : best))
    return [least, this.all.findLast((trial) => trial !== least)!]
  }

  /**
   * The greatest factor at which a gauge stays at or under `level`: Infinity where the release adds no more than `noise`
   * of what is there, or than `dust`. With `later`, what may come after the run counts too.
   */
  allowedAt(gauge: number, level: number, dust: number, later: boolean): number {
    const [low, high] = this.pair
    const noise = this.exact ? 0 : AT_REST
    const allowed = (without: number, within: number): number => {
      if (within === Infinity) return 0
      if (!(within - without > dust + noise * Math.abs(without)))
        return without > level ? -Infinity : Infinity
      return low.factor + ((high.factor - low.factor) * (level - without)) / (within - without)
    }
    const { times, values } = high.curves[gauge]
    const during = values.reduce(
      (least, value, k) => Math.min(least, allowed(valueAt(low.curves[gauge], times[k]), value)),
      low.factor === 0 && low.peaks[gauge] > level ? -Infinity : Infinity,
    )
    return later ? Math.min(during, Math.max(0, allowed(low.coming[gauge], high.coming[gauge]))) : during
  }

  /** The peak at each node, for any factor. */
  mapAt(factor: number): Float64Array {
    const [low, high] = this.pair
    const share = (factor - low.factor) / (high.factor - low.factor)
    const other = high.map()
    return low.map().map((value, node) => value + share * (other[node] - value))
  }
}
