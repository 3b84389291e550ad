// The largest load that keeps a gauge under its threshold, and the mixing zone within its limits.
//
// Where one source is all there is, or all but an even background, concentrations are linear in its load: the limiters are
// homogeneous too. With anything else in the water they make transport slightly nonlinear, so the load is estimated from
// runs with and without the source, and then corrected until a run of that very load confirms it.
import { InputError } from '../base/errors.ts'
import type { MixingZoneLimits } from '../case/schema.ts'
import type { Source } from '../model/model.ts'
import { staysDry } from '../record/gauge.ts'
import { DUST } from '../run/gauge-verdicts.ts'
import { REASONS } from '../run/verdict.ts'
import type {
  AnsweredResults,
  AnswerFilter,
  KnownLoad,
  LargestLoad,
  LoadQuestion,
  Rerun,
} from './answer-types.ts'
import { Trials } from './load-trials.ts'
import { loadFigures, regulatedReleases } from './loads.ts'
import { limitsOfZone } from './mixing-zone.ts'
import { loadKey, reactingLoads } from './reacting-load.ts'
import { zoneAllowance, type ZoneAllowance } from './zone-load.ts'

/** A confirmed load is within this share of the largest. */
const TOLERANCE = 4e-3
const MOST_RUNS = 8
/** Keeps an exactly scaled load on the safe side of rounding errors. */
const ROUNDING = 1e-10

/** A load is settled if what may come after the run would leave this share of it. */
const LATER_MARGIN = 0.98

/** A gauge's index, or null for a mixing zone's limits alone. */
type Place = number | null

/** One source's release of one substance. */
class Release {
  private readonly results: AnsweredResults
  private readonly source: Source
  private readonly substance: number
  private readonly threshold: number
  private readonly limits: MixingZoneLimits[]
  private readonly trials: Trials

  constructor(results: AnsweredResults, source: Source, substance: number) {
    this.results = results
    this.source = source
    this.substance = substance
    this.threshold = results.model.substances[substance].threshold!
    this.limits = limitsOfZone(results.model, source.name, results.model.substances[substance].name)
    this.trials = new Trials(results, source, substance)
  }

  /** Where runs are needed, only the least of the loads is confirmed. */
  loads(places: Place[], rerun?: Rerun): LargestLoad[] {
    if (places.length === 0) return []
    if (this.trials.exact) return this.estimates(places, 'scaling')
    const open = places.map((place) => this.describe(place, { outcome: 'needs-run', settled: false }))
    const known = open.map((load) => this.known(load) ?? load)
    const least = leastOf(known)
    const isComplete =
      known.every(({ outcome }) => outcome !== 'needs-run') && least?.method !== 'superposition'
    return isComplete || !rerun ? known : this.search(places, rerun)
  }

  private known({ source, substance, gauge }: LargestLoad): LargestLoad | undefined {
    const limits = JSON.stringify(this.limits)
    return this.results.knownLoads?.find(
      ({ load, ...known }) =>
        known.limits === limits &&
        !load.limitOf &&
        load.source === source &&
        load.substance === substance &&
        load.gauge === gauge,
    )?.load
  }

  private search(places: Place[], rerun: Rerun): LargestLoad[] {
    const { trials } = this
    trials.run(0, rerun)
    let loads = this.estimates(places, 'superposition')
    let least = leastOf(loads)
    if (!least) return loads
    let [safe, unsafe] = [0, Infinity]
    while (least && trials.runs <= MOST_RUNS && least.factor! > safe * (1 + TOLERANCE)) {
      let factor = least.factor! * (1 - TOLERANCE / 2)
      if (factor >= unsafe) factor = (safe + unsafe) / 2
      trials.run(factor, rerun)
      loads = this.estimates(places, 'superposition', factor)
      least = leastOf(loads)
      if (least && least.factor! < factor) unsafe = factor
      else safe = factor
    }
    return loads.map((load, k) =>
      load.factor === least?.factor
        ? this.describe(places[k], { ...load, method: 'run', factor: safe })
        : load,
    )
  }

  private estimates(places: Place[], method: LargestLoad['method'], guess = 1): LargestLoad[] {
    const { results, source, substance, limits, trials } = this
    const atGauges = places.map((place) => this.atGauge(place))
    const enough = Math.max(ROUNDING, ...atGauges.map(({ factor }) => factor))
    const zone: ZoneAllowance | undefined = limits.length
      ? zoneAllowance(results, source, substance, limits, (factor) => trials.mapAt(factor), guess, enough)
      : undefined
    return atGauges.map((gauge, k) => {
      const byZone = zone !== undefined && zone.factor < gauge.factor
      const factor = (byZone ? zone.factor : gauge.factor) * (1 - ROUNDING)
      const reason =
        (byZone ? undefined : gauge.reason) ?? zone?.reason ?? (gauge.isDry ? gauge.reason : undefined)
      const outcome = factor === Infinity ? 'unreached' : factor < 0 ? 'exceeded' : 'found'
      return this.describe(places[k], {
        outcome,
        method: outcome === 'found' || method === 'scaling' ? method : 'run',
        factor: outcome === 'found' ? factor : null,
        limitedBy: outcome === 'unreached' ? null : byZone ? zone.measure : 'threshold',
        stillRising: gauge.reason === REASONS.tooSoon,
        settled: outcome === 'exceeded' || !reason,
        ...(outcome !== 'exceeded' && reason && { reason }),
      })
    })
  }

  /** Where more may come after the run, the factor is one that would be safe even then. */
  private atGauge(gauge: Place): { factor: number; reason?: string; isDry?: boolean } {
    if (gauge === null) return { factor: Infinity }
    const { model, summary, maxima } = this.results
    if (staysDry(model.gauges[gauge].stencil, maxima.depth))
      return { factor: Infinity, reason: REASONS.dry, isDry: true }
    const { name } = model.substances[this.substance]
    const dust = DUST * summary.substances[name].max
    const [during, ever] = [false, true].map((later) =>
      this.trials.allowedAt(gauge, this.threshold, dust, later),
    )
    return during > 0 && ever < LATER_MARGIN * during
      ? { factor: ever, reason: REASONS.tooSoon }
      : { factor: during }
  }

  private describe(
    place: Place,
    finding: Partial<LargestLoad> & Pick<LargestLoad, 'outcome' | 'settled'>,
  ): LargestLoad {
    const { model } = this.results
    return {
      gauge: place === null ? '' : model.gauges[place].name,
      substance: model.substances[this.substance].name,
      source: this.source.name,
      threshold: this.threshold,
      peak: place === null ? null : this.trials.base.peaks[place],
      ...({ method: 'scaling', limitedBy: null, stillRising: false } as const),
      ...finding,
      ...loadFigures(model, this.source, this.substance, finding.factor ?? null),
    }
  }
}

/** The one that allows the least, among those that were found. */
export const leastOf = (loads: LargestLoad[]): LargestLoad | undefined =>
  loads.filter(({ factor }) => factor !== null).sort((a, b) => a.factor! - b.factor!)[0]

/** For every source, substance and gauge that the filter lets through. */
export function largestLoads(
  results: AnsweredResults,
  rerun?: Rerun,
  filter: AnswerFilter = {},
): LargestLoad[] {
  const { model } = results
  const gauges = [...model.gauges.keys()].filter(
    (g) => (filter.gauge ?? model.gauges[g].name) === model.gauges[g].name,
  )
  const direct = regulatedReleases(model, filter).flatMap(({ source, substance }) => {
    if (filter.limitOf || model.substances[substance].averaging) return []
    const isLimited = limitsOfZone(model, source.name, model.substances[substance].name).length > 0
    return new Release(results, source, substance).loads(gauges.length || !isLimited ? gauges : [null], rerun)
  })
  return [...direct, ...reactingLoads(results, rerun, filter)]
}

/** Refuses names that the results do not have, which would otherwise give no answers and no reason. */
export function checkFilter({ model }: Pick<AnsweredResults, 'model'>, filter: AnswerFilter): void {
  const lists = { gauge: model.gauges, source: model.sources, substance: model.substances }
  for (const kind of ['gauge', 'source', 'substance'] as const) {
    const [wanted, names] = [filter[kind], lists[kind].map(({ name }) => name)]
    if (wanted && !names.includes(wanted))
      throw new InputError({
        cause: `There is no ${kind} "${wanted}" in these results.`,
        remedy: names.length ? `They have "${names.join('", "')}".` : 'Add it, and run again.',
      })
  }
}

/** The answer for one gauge. With a background or other sources it takes about two transport runs. */
export function largestLoad(results: AnsweredResults, question: LoadQuestion, rerun?: Rerun): LargestLoad {
  checkFilter(results, question)
  const [load] = largestLoads(results, rerun, question)
  if (load) return load
  throw new InputError({
    cause: `No source "${question.source}" releases a substance "${question.substance}" that has a threshold.`,
    remedy: 'Give the source a load and the substance a threshold, and run again.',
  })
}

/** What is worth keeping after runs have given `found`. An estimate does not replace a load that a run confirmed. */
export function mergeLoads({ model, knownLoads = [] }: AnsweredResults, found: LargestLoad[]): KnownLoad[] {
  const key = ({ load }: KnownLoad): string => loadKey(load)
  const kept = new Map(knownLoads.map((known) => [key(known), known]))
  for (const load of found) {
    const fresh = { load, limits: JSON.stringify(limitsOfZone(model, load.source, load.substance)) }
    const old = kept.get(key(fresh))
    if (load.method === 'run' || (load.method === 'superposition' && old?.limits !== fresh.limits))
      kept.set(key(fresh), fresh)
  }
  return [...kept.values()]
}
