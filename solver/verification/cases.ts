import type { VerificationCase } from './checks.ts'
import { PARTICLE_CASES } from './particles.ts'
import { plume } from './plume.ts'
import { BOUNDARY_CASES, riverEmission } from './rivers.ts'
import { STEADY_CASES } from './steady.ts'
import { STRUCTURE_CASES } from './structures.ts'
import { TWO_STEP_BUMPS } from './two-step-bumps.ts'
import { TWO_STEP_DAMS } from './two-step-dams.ts'
import { UNSTEADY_CASES } from './unsteady.ts'
import { QUALITY_CASES } from './water-quality.ts'

export const VERIFICATION_CASES: VerificationCase[] = [
  ...TWO_STEP_DAMS,
  ...TWO_STEP_BUMPS,
  riverEmission,
  ...BOUNDARY_CASES,
  ...PARTICLE_CASES,
  ...UNSTEADY_CASES,
  ...STEADY_CASES,
  ...STRUCTURE_CASES,
  plume,
  ...QUALITY_CASES,
]
