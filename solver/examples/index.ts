import { VERIFICATION_CASES } from '../verification/cases.ts'
import { bendingReach } from './bending-reach.ts'
import { roadCrossing } from './road-crossing.ts'
import { sewageWorks } from './sewage-works.ts'
import { tankerSpill } from './tanker-spill.ts'
import type { Example } from '../case/example.ts'

export type { Example }

/** The first is the one that a first start offers. */
export const EXAMPLES: Example[] = [
  bendingReach,
  tankerSpill,
  sewageWorks,
  roadCrossing,
  ...VERIFICATION_CASES,
]
