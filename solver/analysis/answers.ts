import type { ScenarioResults } from '../record/results.ts'
import type { Answers, Rerun } from './answer-types.ts'
import { largestLoads } from './largest-load.ts'
import { mixingZones } from './mixing-zone.ts'
import { compareObservation } from './observations.ts'

export type * from './answer-types.ts'

/**
 * Limits and observations are read from `results.model`, and change no result, so a caller may put newer ones there.
 * Without `rerun` nothing is run, and a load that scaling cannot tell has the outcome `needs-run`.
 */
export function answers(results: ScenarioResults, rerun?: Rerun): Answers {
  return {
    mixingZones: mixingZones(results),
    loads: largestLoads(results, rerun),
    observations: results.model.observations.map((observation) => compareObservation(results, observation)),
  }
}
