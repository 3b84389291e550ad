// The part of the API for studies, and for scenarios that extend another.
import type { Overrides, Study, StudyOutcome } from '../solver/index.ts'

/** How a scenario differs from the one that it extends, which has the name `base`. */
export interface Extension extends Overrides {
  base: string
}

export interface StudyInfo {
  id: number
  /** The scenario that it changes. */
  scenario: number
  study: Study
}

export interface StudyProgress {
  study: string
  done: number
  /** Null for a calibration. */
  total: number | null
  secondsLeft: number | null
  detail: string
}

/** Null progress: it has ended. */
export type StudyEvent =
  { type: 'study'; progress: StudyProgress | null } | { type: 'study-notice'; text: string }

export interface StudyCalls {
  /** A null base lets the scenario stand alone. Its draft stays as it is. */
  extendScenario(scenario: number, base: number | null): void
  /** Resolves when it has ended. The same study goes on from the runs that it has. `slurm` holds options for sbatch. */
  runStudy(scenario: number, study: Study, slurm?: string[]): void
  studyStatus(): { progress: StudyProgress | null; hasSlurm: boolean }
  /** Its runs come without their summaries, which `warnings` stands for. */
  studyOutcome(id: number): StudyOutcome & { warnings: string[] }
  /** A .csv with a row for each run or, with `chances`, the map of the chance of passing each threshold. */
  exportStudy(id: number, path: string, chances?: boolean): { paths: string[]; warnings: string[] }
  deleteStudy(id: number): void
}
