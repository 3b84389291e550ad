import type {
  Case,
  ReportSettings,
  Rerun,
  ScenarioResults,
  Staleness,
  StudyOutcome,
} from '../../solver/index.ts'
import type { FileStore } from '../formats/files.ts'

export interface ReportScenario {
  /** The case that the results were computed from. */
  case: Case
  results: ScenarioResults
  /** Why the results no longer answer for the scenario as it stands. The report says so. */
  stale?: Staleness | null
}

export interface ReportInput {
  scenario: ReportScenario
  /** The project's other finished scenarios, for the comparison. */
  others: ReportScenario[]
  /** Those that the scenario is the base or a variation of. */
  studies?: StudyOutcome[]
  settings: ReportSettings
  version: string
  /** A hash of the case and of its files' bytes, in hexadecimal. */
  fingerprint: string
  /** For the background image. */
  files: FileStore
  /** Runs transport on the scenario's stored flow. Without it, largest loads are given only where scaling tells. */
  rerun?: Rerun
  /** Where DejaVuSans.ttf and DejaVuSans-Bold.ttf are, if not in the dejavu-fonts-ttf package. */
  fontFolder?: string
}
