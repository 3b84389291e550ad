// The largest load of one substance under a limit that does not follow it in proportion: a limit on another substance
// that it reacts with, as oxygen does with its demand, or on a running mean. Each trial is a transport run on the stored flow.
import { WET_DEPTH } from '../base/limits.ts'
import type { Model, Source } from '../model/model.ts'
import { stretchNodes } from '../model/stretches.ts'
import { influencesOn } from '../reactions/coupling.ts'
import { staysDry } from '../record/gauge.ts'
import type { RunResult } from '../record/results.ts'
import { limitsOn, type SubstanceLimit } from '../run/gauge-verdicts.ts'
import { LATE } from '../run/outlook.ts'
import { REASONS } from '../run/verdict.ts'
import type { AnsweredResults, AnswerFilter, LargestLoad, Rerun } from './answer-types.ts'
import { loadFigures, scaleLoad, sourceLoad } from './loads.ts'
import { asRun } from './rerun.ts'

/** A confirmed load is within this share of the largest. */
const TOLERANCE = 4e-3
const MOST_RUNS = 12
/** A load that moves a figure by less than this share of its limit does not reach it. */
const UNFELT = 1e-6
/** The search looks no further than this multiple of the scenario's load. */
const GREATEST_FACTOR = 1e6
/** What is still to come may use this share of the room that a load of 0 leaves. */
const LATER_MARGIN = 0.02

/** One limit at one gauge, or with no gauge anywhere in the water. */
interface Constraint {
  substance: number
  limit: SubstanceLimit
  gauge: number | null
}

const lowestNode = (values: ArrayLike<number>, depth: ArrayLike<number>): number => {
  let best = -1
  for (let node = 0; node < values.length; node++)
    if (depth[node] > WET_DEPTH && values[node] < (values[best] ?? Infinity)) best = node
  return best
}

function figureOf(run: RunResult, model: Model, { substance, limit, gauge }: Constraint): number {
  if (gauge !== null)
    return run.summary.gauges[model.gauges[gauge].name].substances[model.substances[substance].name][
      limit.figure
    ]!
  const { lowest } = (run.maxima.fine ?? run.maxima).substances[substance]
  return lowest!.reduce((least, value) => (value < least ? value : least), Infinity)
}

/** An upper limit does not apply everywhere, since a mixing zone may pass it. */
function constraintsOn(model: Model, released: number, filter: AnswerFilter): Constraint[] {
  const names = model.substances.map(({ name }) => name)
  const places = [null, ...model.gauges.keys()].filter(
    (g) => filter.gauge === undefined || filter.gauge === (g === null ? '' : model.gauges[g].name),
  )
  return model.substances.flatMap((each, substance) => {
    const isWanted = filter.substance === undefined || [each.name, names[released]].includes(filter.substance)
    if (
      !isWanted ||
      each.name !== (filter.limitOf ?? each.name) ||
      !influencesOn(model, substance).includes(released)
    )
      return []
    return limitsOn(each)
      .filter(({ figure }) => substance !== released || figure === 'highestMean')
      .flatMap((limit) =>
        places
          .filter((gauge) => gauge !== null || limit.side === 'lower')
          .map((gauge) => ({ substance, limit, gauge })),
      )
  })
}

class ReactingRelease {
  private readonly results: AnsweredResults
  private readonly source: Source
  private readonly released: number
  private readonly runs = new Map<number, RunResult>()

  constructor(results: AnsweredResults, source: Source, released: number) {
    this.results = results
    this.source = source
    this.released = released
    this.runs.set(1, results)
  }

  /** Only the least of the loads is confirmed. The others are read off the same runs. */
  loads(constraints: Constraint[], rerun?: Rerun): LargestLoad[] {
    const known = constraints.map((constraint) => this.known(constraint))
    const least = known.filter(({ factor }) => factor !== null).sort((a, b) => a.factor! - b.factor!)[0]
    if (
      !rerun ||
      (known.every(({ outcome }) => outcome !== 'needs-run') && least?.method !== 'superposition')
    )
      return known
    const run = (factor: number): unknown =>
      this.runs.set(
        factor,
        rerun(asRun(scaleLoad(this.results.model, this.source, this.released, factor), this.results)),
      )
    run(0)
    const open = constraints.filter(
      (constraint) => this.excess(constraint, 0) <= 0 && !this.isDry(constraint),
    )
    for (let count = 0; count < MOST_RUNS; count++) {
      const next = Math.min(...open.map((constraint) => this.estimate(constraint)))
      const safe = this.greatestSafe(open)
      if (!(next <= GREATEST_FACTOR) || next <= safe * (1 + TOLERANCE)) break
      // Aiming just under the estimate ends the search on the safe side. Halving ends it where the estimates creep.
      const unsafe = Math.min(...[...this.runs.keys()].filter((factor) => factor > safe))
      run(count % 3 === 2 && unsafe < Infinity ? (safe + unsafe) / 2 : next * (1 - TOLERANCE / 2))
    }
    const estimates = open.map((constraint) => this.estimate(constraint))
    const governing = open[estimates.indexOf(Math.min(...estimates))]
    return constraints.map((constraint) =>
      this.found(constraint, constraint === governing ? this.greatestSafe(open) : undefined),
    )
  }

  /** How far a run passes the limit. */
  private excess(constraint: Constraint, factor: number): number {
    const { side, value } = constraint.limit
    return (
      (side === 'upper' ? 1 : -1) * (figureOf(this.runs.get(factor)!, this.results.model, constraint) - value)
    )
  }

  private get factors(): number[] {
    return [...this.runs.keys()].sort((a, b) => a - b)
  }

  private greatestSafe(constraints: Constraint[]): number {
    const { factors } = this
    const unsafe = factors.findIndex((factor) =>
      constraints.some((constraint) => this.excess(constraint, factor) > 0),
    )
    return unsafe < 0 ? factors.at(-1)! : factors[unsafe - 1]
  }

  /** On the line through the runs on either side of the limit, or else through the two of greatest load. */
  private estimate(constraint: Constraint): number {
    const { factors } = this
    const over = factors.findIndex((factor) => this.excess(constraint, factor) > 0)
    const [low, high] = over > 0 ? factors.slice(over - 1) : factors.slice(-2)
    const [below, above] = [low, high].map((factor) => this.excess(constraint, factor))
    if (above - below > UNFELT * constraint.limit.value) return low - (below * (high - low)) / (above - below)
    // A lowest value may lie where the load has no part in it, until the load is far greater.
    return constraint.limit.side === 'lower' && high < 1000 ? 10 * high : Infinity
  }

  private isDry({ gauge }: Constraint): boolean {
    return gauge !== null && staysDry(this.results.model.gauges[gauge].stencil, this.results.maxima.depth)
  }

  private found(constraint: Constraint, confirmed?: number): LargestLoad {
    if (this.isDry(constraint))
      return this.describe(constraint, { outcome: 'unreached', settled: false, reason: REASONS.dry })
    if (this.excess(constraint, 0) > 0)
      return this.describe(constraint, { outcome: 'exceeded', settled: true })
    const estimate = this.estimate(constraint)
    const isFelt =
      this.excess(constraint, this.factors.at(-1)!) - this.excess(constraint, 0) >
      UNFELT * constraint.limit.value
    const factor = isFelt && estimate <= GREATEST_FACTOR ? (confirmed ?? estimate) : null
    const reason = this.doubt(constraint, confirmed ?? 1)
    const method = confirmed === undefined && factor !== null ? 'superposition' : 'run'
    const outcome = factor === null ? 'unreached' : 'found'
    return this.describe(constraint, { outcome, method, factor, settled: !reason, ...(reason && { reason }) })
  }

  private doubt(constraint: Constraint, factor: number): string | undefined {
    const { results } = this
    const { model, times } = results
    const { substance, limit, gauge } = constraint
    const run = this.runs.get(factor)!
    const margin = -LATER_MARGIN * this.excess(constraint, 0)
    if (gauge !== null) {
      const { low, high } = run.outlook[gauge][substance]
      const { lowest, peak } =
        run.summary.gauges[model.gauges[gauge].name].substances[model.substances[substance].name]
      return (limit.side === 'upper' ? high - peak : lowest! - low) > margin ? REASONS.tooSoon : undefined
    }
    const lowestIn = (frame: number): number => {
      const values = results.concentration(frame, substance)
      return values[lowestNode(values, results.flow(frame).depth)]
    }
    const [late, last] = [times.findLastIndex((time) => time <= LATE * model.duration), times.length - 1].map(
      lowestIn,
    )
    if (late - last > margin / 4 && last < figureOf(results, model, constraint) + margin)
      return 'The run ended too soon: the lowest value was still falling.'
    const node = lowestNode(run.maxima.substances[substance].lowest!, run.maxima.depth)
    const isOutflow = (b: number): boolean => run.curves.boundaries[b].discharge.values.at(-1)! < 0
    return model.boundaries.some(({ on }, b) => isOutflow(b) && stretchNodes(model.mesh, on).includes(node))
      ? 'The lowest value is where the river leaves the model, so it may fall further downstream.'
      : undefined
  }

  private known(constraint: Constraint): LargestLoad {
    const open = this.describe(constraint, { outcome: 'needs-run', settled: false })
    return this.results.knownLoads?.find(({ load }) => loadKey(load) === loadKey(open))?.load ?? open
  }

  private describe(
    constraint: Constraint,
    finding: Partial<LargestLoad> & Pick<LargestLoad, 'outcome' | 'settled'>,
  ): LargestLoad {
    const { model } = this.results
    const { substance, limit, gauge } = constraint
    return {
      gauge: gauge === null ? '' : model.gauges[gauge].name,
      substance: model.substances[this.released].name,
      source: this.source.name,
      limitOf: model.substances[substance].name,
      threshold: limit.value,
      peak: figureOf(this.results, model, constraint),
      ...({ method: 'run', stillRising: false } as const),
      limitedBy: limit.side === 'upper' ? 'threshold' : 'minimum',
      ...finding,
      ...loadFigures(model, this.source, this.released, finding.factor ?? null),
    }
  }
}

/** Tells one question about a load from every other. */
export const loadKey = ({ source, substance, gauge, limitOf, limitedBy }: LargestLoad): string =>
  JSON.stringify([source, substance, gauge, limitOf && [limitOf, limitedBy]])

export function reactingLoads(
  results: AnsweredResults,
  rerun?: Rerun,
  filter: AnswerFilter = {},
): LargestLoad[] {
  const { model } = results
  return model.sources
    .filter(({ name }) => name === (filter.source ?? name))
    .flatMap((source) =>
      model.substances.flatMap(({ minimum }, released) => {
        // More oxygen does no harm.
        if (minimum !== undefined || !(sourceLoad(model, source, released) > 0)) return []
        const constraints = constraintsOn(model, released, filter)
        return constraints.length > 0
          ? new ReactingRelease(results, source, released).loads(constraints, rerun)
          : []
      }),
    )
}
