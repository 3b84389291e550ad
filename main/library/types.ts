// What the library offers. Numbers are SI throughout, as in case files.
import type {
  Answers,
  Case,
  Progress,
  ReportSettings,
  RunSummary,
  Series,
  UnitSystem,
} from '../../solver/index.ts'

export type { Answers, Case, Problem, ReportSettings, RunSummary, Series } from '../../solver/index.ts'

export interface RunOptions {
  /** The most threads to use. Default: the machine's cores. */
  threads?: number
  onProgress?(progress: Pick<Progress, 'phase' | 'fraction'> & { scenario: string }): void
  /** Stops the run at a checkpoint, from which running the project again goes on. */
  signal?: AbortSignal
}

export interface CaseOptions extends RunOptions {
  /** Where the case's files are. Default: the working folder. A case file's own are always beside it. */
  folder?: string
  /** The project that keeps the results: created, or added to. Without one, only the summary is kept. */
  project?: string
}

export interface InScenario {
  /** Default: the one that was run last. */
  scenario?: string
}

export interface GaugeCurves {
  level: Series
  depth: Series
  speed: Series
  /** Concentrations, by name. */
  substances: Record<string, Series>
}

/** One value for each node of the mesh. */
export interface NodeValues {
  x: Float64Array
  y: Float64Array
  values: Float64Array
  unit: string
}

export interface Written {
  /** The file that was asked for comes first. */
  paths: string[]
  warnings: string[]
}

export interface ExportChoices extends InScenario {
  /** Default: by the extension. */
  what?:
    | 'time'
    | 'maxima'
    | 'gauges'
    | 'particles'
    | 'frames'
    | 'mesh'
    | 'case'
    | 'map'
    | 'contours'
    | 'plume'
    | 'flood'
  /** A scenario to subtract: from `variable`, or from the flood, which gives its afflux. */
  minus?: string
  time?: number
  variable?: string
  /** Of contours, in the units of the export. */
  levels?: number[]
  cellSize?: number
  single?: boolean
  lonLat?: boolean
  /** Default: the scenario's. */
  units?: UnitSystem
  /** As in "EPSG:2965", or "source". */
  crs?: string
  unfinished?: boolean
}

/** A project file. It is open only while a call lasts, so there is nothing to close. */
export interface Project {
  readonly path: string
  scenarios(): Promise<{ name: string; results: 'none' | 'partial' | 'complete'; outOfDate: boolean }[]>
  /** The scenario's case as it stands now. */
  case(options?: InScenario): Promise<Partial<Case>>
  /** Runs or resumes the named scenarios, or all. `pending` skips those that are up to date. */
  run(options?: RunOptions & { scenarios?: string[]; pending?: boolean }): Promise<RunSummary[]>
  summary(options?: InScenario): Promise<RunSummary>
  gauge(name: string, options?: InScenario): Promise<GaugeCurves>
  /** `variable` is named as for `thalweg export --variable`. Default time: the end. */
  map(variable: string, options?: InScenario & { time?: number }): Promise<NodeValues>
  answers(options?: InScenario): Promise<Answers>
  export(path: string, options?: ExportChoices): Promise<Written>
  report(path: string, options?: InScenario & ReportSettings & { units?: UnitSystem }): Promise<Written>
}

/** Runs a case, or the case file at a path, and gives what `thalweg run --json` prints. */
export declare function runCase(model: Case | string, options?: CaseOptions): Promise<RunSummary>

export declare function openProject(path: string): Promise<Project>
