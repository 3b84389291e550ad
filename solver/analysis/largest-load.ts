// The largest load that keeps a gauge under its threshold.
//
// Where one source is all there is, concentrations are proportional to its load: the limiters are homogeneous too. With
// anything else in the water the limiters make transport slightly nonlinear, so the load is estimated from runs with and
// without the source, and then corrected until a run of that very load confirms it.
import { InputError } from '../base/errors.ts'
import type { Source } from '../model/model.ts'
import { type Series, valueAt } from '../base/series.ts'
import type { RunResult, ScenarioResults } from '../record/results.ts'
import type { LargestLoad, LoadQuestion, Rerun } from './answer-types.ts'
import {
  effluentConcentration,
  GRAMS_PER_KG,
  hasOtherLoads,
  regulatedReleases,
  scaleLoad,
  sourceLoad,
} from './loads.ts'

type Run = Pick<RunResult, 'summary' | 'curves'>
type Scenario = Run & Pick<ScenarioResults, 'model'>
type Finding = Pick<LargestLoad, 'outcome' | 'method' | 'factor'> & { peakAt?: number | null }

/** A confirmed load brings the peak this close under the threshold, as a share of the room that the background leaves. */
const TOLERANCE = 2e-3
const MOST_RUNS = 8
/** A rise at the gauge that is less than this share of the highest concentration anywhere is numerical dust. */
const DUST = 1e-9

/** One source's release of one substance, and the runs made with other loads of it. */
class Release {
  private readonly runs = new Map<number, Run>()
  private readonly scenario: Scenario
  private readonly source: Source
  private readonly substance: number
  private readonly rerun: Rerun | undefined
  private readonly threshold: number
  private readonly alone: boolean

  constructor(scenario: Scenario, source: Source, substance: number, rerun?: Rerun) {
    this.scenario = scenario
    this.source = source
    this.substance = substance
    this.rerun = rerun
    this.threshold = scenario.model.substances[substance].threshold!
    this.alone = !hasOtherLoads(scenario.model, source, substance)
    this.runs.set(1, scenario)
  }

  answer(gauge: number, confirm: boolean): LargestLoad {
    const { model } = this.scenario
    const { peakAt, ...finding } = this.alone ? this.scale(gauge) : this.search(gauge, confirm)
    const { factor } = finding
    const load = sourceLoad(model, this.source, this.substance)
    const effluent = effluentConcentration(model, this.source, this.substance)
    const { times, values } = this.at(gauge, 1).curve
    const earlier = valueAt({ times, values }, 0.95 * model.duration)
    const seconds = Math.min(this.source.end, model.duration) - this.source.start
    return {
      gauge: model.gauges[gauge].name,
      substance: model.substances[this.substance].name,
      source: this.source.name,
      threshold: this.threshold,
      load,
      peak: this.at(gauge, 1).peak,
      ...finding,
      largest: factor === null ? null : factor * load,
      rate: factor === null || seconds === 0 ? null : (GRAMS_PER_KG * factor * load) / seconds,
      concentration: factor === null || effluent === null ? null : factor * effluent,
      stillRising: (peakAt ?? 0) > 0.95 * model.duration && values.at(-1)! > 1.005 * earlier,
    }
  }

  private at(gauge: number, factor: number): { peak: number; peakAt: number | null; curve: Series } {
    const { model } = this.scenario
    const run = this.runs.get(factor) ?? this.rerun!(scaleLoad(model, this.source, this.substance, factor))
    this.runs.set(factor, run)
    const answers = run.summary.gauges[model.gauges[gauge].name].substances
    const { peak, peakAt } = answers[model.substances[this.substance].name]
    return { peak, peakAt, curve: run.curves.gauges[gauge].substances[this.substance] }
  }

  private get dust(): number {
    const { model, summary } = this.scenario
    return DUST * summary.substances[model.substances[this.substance].name].max
  }

  private scale(gauge: number): Finding {
    const { peak, peakAt } = this.at(gauge, 1)
    if (!(peak > this.dust)) return { outcome: 'unreached', method: 'scaling', factor: null }
    return { outcome: 'found', method: 'scaling', factor: this.threshold / peak, peakAt }
  }

  /** The factor at which background + factor × the source's own share first touches `target`, given a run at `known`. */
  private superpose(gauge: number, known: number, target: number): number {
    const background = this.at(gauge, 0).curve
    const { times, values } = this.at(gauge, known).curve
    return values.reduce((least, value, i) => {
      const base = valueAt(background, times[i])
      return value - base > this.dust ? Math.min(least, (known * (target - base)) / (value - base)) : least
    }, Infinity)
  }

  private search(gauge: number, confirm: boolean): Finding {
    if (!this.rerun) return { outcome: 'needs-run', method: 'scaling', factor: null }
    const room = this.threshold - this.at(gauge, 0).peak
    if (room < 0) return { outcome: 'exceeded', method: 'run', factor: null }
    const target = this.threshold - (TOLERANCE * room) / 2
    const estimate = this.superpose(gauge, 1, this.threshold)
    if (estimate === Infinity) return { outcome: 'unreached', method: 'run', factor: null }
    if (!confirm)
      return { outcome: 'found', method: 'superposition', factor: estimate, peakAt: this.at(gauge, 1).peakAt }

    let [safe, unsafe] = this.at(gauge, 1).peak <= this.threshold ? [1, Infinity] : [0, 1]
    let factor = 1
    for (let runs = 0; runs < MOST_RUNS && room > 0; runs++) {
      factor = this.superpose(gauge, factor, target)
      if (!(factor > safe && factor < unsafe)) factor = unsafe === Infinity ? 2 * safe : (safe + unsafe) / 2
      const { peak } = this.at(gauge, factor)
      if (peak > this.threshold) unsafe = factor
      else safe = factor
      const closeEnough =
        factor === safe && this.superpose(gauge, safe, this.threshold) <= safe * (1 + 2 * TOLERANCE)
      if (closeEnough) break
    }
    return { outcome: 'found', method: 'run', factor: safe, peakAt: this.at(gauge, safe).peakAt }
  }
}

/** The answer for one gauge. With a background or other sources it takes about three transport runs. */
export function largestLoad(scenario: Scenario, question: LoadQuestion, rerun?: Rerun): LargestLoad {
  const { model } = scenario
  const gauge = model.gauges.findIndex(({ name }) => name === question.gauge)
  if (gauge < 0)
    throw new InputError({
      cause: `There is no gauge "${question.gauge}".`,
      remedy: 'Add it, and run again.',
    })
  const release = regulatedReleases(model).find(
    ({ source, substance }) =>
      source.name === question.source && model.substances[substance].name === question.substance,
  )
  if (!release)
    throw new InputError({
      cause: `No source "${question.source}" releases a substance "${question.substance}" that has a threshold.`,
      remedy: 'Give the source a load and the substance a threshold, and run again.',
    })
  return new Release(scenario, release.source, release.substance, rerun).answer(gauge, true)
}

/** For every source, substance and gauge. Where runs are needed, only the gauge that allows the least is confirmed. */
export function largestLoads(scenario: Scenario, rerun?: Rerun): LargestLoad[] {
  return regulatedReleases(scenario.model).flatMap(({ source, substance }) => {
    const release = new Release(scenario, source, substance, rerun)
    const loads = scenario.model.gauges.map((_, gauge) => release.answer(gauge, false))
    const least = Math.min(...loads.map(({ factor }) => factor ?? Infinity))
    return loads.map((load, gauge) => (load.factor === least ? release.answer(gauge, true) : load))
  })
}
