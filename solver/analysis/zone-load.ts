// The largest load that a mixing zone's limits allow.
import type { MixingZoneLimits } from '../case/schema.ts'
import type { Source } from '../model/model.ts'
import { fineView } from '../record/fine-view.ts'
import type { ScenarioResults } from '../record/results.ts'
import type { LimitCheck } from './answer-types.ts'
import { LAST_PART, zoneChecks } from './mixing-zone.ts'

export interface ZoneAllowance {
  /** Of the present load. −Infinity where a limit is exceeded with no load at all. */
  factor: number
  /** The limit that is reached first. */
  measure: LimitCheck['measure']
  /** The first limit that cannot be settled at that load. */
  reason?: string
}

const TOLERANCE = 2e-3
const MOST_TRIES = 30
/** A zone that this many times the load leaves within its limits is not held back by them. */
const MOST_FACTOR = 1e9
/** A zone's length goes about as the square of its load. */
const USUAL_POWER = 2

/** An arrival map for any load, good enough to tell whether a zone is still growing: late where the peak is. */
function lateArrivals(results: ScenarioResults, substance: number): Float64Array {
  const { times, model, maxima } = results
  const before = Math.max(
    0,
    times.findLastIndex((time) => time <= (1 - LAST_PART) * model.duration),
  )
  const [earlier, last] = [before, times.length - 1].map((frame) => results.concentration(frame, substance))
  return maxima.substances[substance].peak.map((peak, node) =>
    last[node] > 0.98 * peak && earlier[node] < 0.9 * last[node] ? model.duration : 0,
  )
}

/** `mapAt` gives the peak at each of transport's nodes for a factor on the load. The search starts from `guess`, and stops at `enough`. */
export function zoneAllowance(
  given: ScenarioResults,
  own: Source,
  substance: number,
  limits: MixingZoneLimits[],
  mapAt: (factor: number) => Float64Array,
  guess: number,
  enough: number,
): ZoneAllowance {
  const results = fineView(given)
  const source = results.model.sources[given.model.sources.indexOf(own)]
  const arrival = lateArrivals(results, substance)
  const measure = (factor: number): { factor: number; use: number; checks: LimitCheck[] } => {
    const checks = limits
      .flatMap((limit) =>
        zoneChecks(results, source, substance, limit, { peak: mapAt(factor), arrival, factor }),
      )
      .sort((a, b) => b.value / b.limit - a.value / a.limit)
    return { factor, use: checks[0].value / checks[0].limit, checks }
  }
  let [safe, unsafe]: (ReturnType<typeof measure> | undefined)[] = []
  const most = Math.min(enough, MOST_FACTOR)
  let factor = Math.min(guess, most)
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const found = measure(factor)
    if (found.use > 1) unsafe = found
    else safe = found
    if (safe && (safe.factor >= most || (unsafe && unsafe.factor <= (1 + TOLERANCE) * safe.factor))) break
    if (safe && safe.use > 1 - TOLERANCE && safe.use < 1) break
    if (safe && unsafe) {
      // False position on the logarithms, which gives way to halving where the size jumps with the load.
      const share = Math.log((1 - TOLERANCE / 2) / safe.use) / Math.log(unsafe.use / safe.use)
      const step = tries % 3 < 2 && share > 0 && share < 1 ? share : 0.5
      factor = safe.factor * (unsafe.factor / safe.factor) ** step
    } else {
      const step = Math.min(4, found.use ** (-1 / USUAL_POWER))
      const least = 1 + TOLERANCE * 4 ** tries
      factor = Math.min(most, factor * (safe ? Math.max(step, least) : Math.min(step, 1 / least)))
      if (factor < 1 / MOST_FACTOR) break
    }
  }
  const [first] = (unsafe ?? safe)!.checks
  if (!safe) return { factor: -Infinity, measure: first.measure }
  const reason = safe.checks.find(({ holds }) => holds === null)?.reason
  return { factor: safe.factor >= most ? Infinity : safe.factor, measure: first.measure, reason }
}
