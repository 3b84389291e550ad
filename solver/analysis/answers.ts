import type { Observation } from '../model/model.ts'
import type { AnsweredResults, AnswerFilter, Answers, Rerun } from './answer-types.ts'
import { remedies } from './check/remedy.ts'
import { checkFilter, largestLoads } from './largest-load.ts'
import { mixingZones } from './mixing-zone.ts'
import { compareObservation } from './observations.ts'

export type * from './answer-types.ts'

/**
 * Limits and observations are read from `results.model`, and change no result, so a caller may put newer ones there.
 * Without `rerun` nothing is run, and a load that scaling cannot tell has the outcome `needs-run`.
 */
export function answers(results: AnsweredResults, rerun?: Rerun, filter: AnswerFilter = {}): Answers {
  checkFilter(results, filter)
  const isWanted = (observation: Observation): boolean =>
    filter.source === undefined &&
    (!filter.gauge || (observation.kind === 'series' && observation.gauge === filter.gauge)) &&
    (filter.substance === undefined ||
      (observation.kind !== 'marks' && observation.quantity === filter.substance))
  const zones = mixingZones(results, filter)
  return {
    mixingZones: zones,
    check: results.check ?? null,
    remedies: remedies(results, zones),
    loads: largestLoads(results, rerun, filter),
    observations: results.model.observations
      .filter(isWanted)
      .map((observation) => compareObservation(results, observation)),
  }
}
