// The one API between the window and Node. Arguments and results are plain data: no proxies, classes or functions.
import type {
  Answers,
  BackwardMap,
  BackwardQuestion,
  Draft,
  FieldFile,
  Geometry,
  GridDefinition,
  LargestLoad,
  LoadQuestion,
  MapVariable,
  Mesh,
  MeshCheck,
  Model,
  ParticleCloud,
  Point,
  Problem,
  Progress,
  Quantity,
  ReportSettings,
  RunResult,
  Series,
  SeriesFile,
  ShapeFile,
  Staleness,
  TriangleMesh,
  WaterCurves,
  Structure,
} from '../solver/index.ts'
import type { GridPreview, ImagePreview, Inspection } from './previews.ts'
import type { Extension, StudyCalls, StudyEvent, StudyInfo } from './study-api.ts'

export interface ScenarioInfo {
  id: number
  /** Its name is `draft.name`, which is unique in the project. Its `file`s name the project's own copies. */
  draft: Draft
  /** `partial` results are those of a run that is going on, was cancelled or failed. */
  results: 'none' | 'partial' | 'complete'
  /** Changes whenever the results that the API serves belong to another run. */
  runId: number | null
  /** The mesh was checked for that run, which may have changed its verdicts. */
  checked: boolean
  /** Changes whenever the draft does. A change names the one that it was made on. */
  revision: string
  /** The results no longer answer for the draft, and `stale` says why. */
  outOfDate: boolean
  stale: Staleness | null
  /** Running it would go on from a checkpoint. */
  resumable: boolean
  extension: Extension | null
}

export interface ProjectInfo {
  path: string
  /** Not yet given a name with Save As. It is saved all the same, in the user's data folder. */
  untitled: boolean
  readOnly: boolean
  scenarios: ScenarioInfo[]
  /** The scenarios that are being run. A page that is loaded again finds its runs here. */
  running: number[]
  studies: StudyInfo[]
  files: { name: string; bytes: number }[]
  /** The window's own state, as JSON values: the camera, the chosen map, and so on. */
  view: Record<string, unknown>
}

export interface RecentFile {
  path: string
  untitled: boolean
  /** Milliseconds since 1970, or null where its drive did not answer. */
  modified: number | null
}

export interface ExampleInfo {
  id: string
  title: string
  description: string
  group: string
}

/** As much of a draft as can be built, for drawing while it is edited. */
export interface DraftView {
  /** Changes only when the mesh does. `mesh` is left out where the caller already has this one. */
  meshKey: string | null
  mesh?: Mesh
  bed?: Float32Array
  /** In the case's own law. */
  friction?: Float32Array
  initialDepth?: Float32Array
  /** The time step (s) that each cell allows, for the quality view. */
  cellStep?: Float32Array
  /** The mesh's own named lines and materials. */
  namedLines: { name: string; lines: Point[][] }[]
  materials: string[]
  /** Where each of the draft's boundaries lies. */
  boundaries: Point[][][]
  /** Each of the draft's structures on the mesh: null where it cannot be laid. */
  structures?: (Structure | null)[]
  crs: string | null
  /** Where positions are shown on another grid than the model's. */
  grid?: GridDefinition
  errors: Problem[]
  warnings: Problem[]
  /** False where a stored flow fits, so that a run is transport alone. */
  needsFlow: boolean
}

export type { BackwardQuestion, MapVariable }

/** The results that the window shows: those of a run in progress, else the last finished ones. */
export interface ResultsInfo {
  runId: number
  model: Model
  times: Float64Array
  /** Null until the run has finished. */
  result: Omit<RunResult, 'maxima'> | null
}

export interface ExportRequest {
  scenario: number
  path: string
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
  time?: number
  variable?: MapVariable
  /** With a `variable`, exports its difference from that scenario's. */
  minus?: number
  levels?: number[]
  /** Of a GeoTIFF, in metres. */
  cellSize?: number
  /** SELAFIN in single precision. */
  single?: boolean
  /** GeoJSON in longitude and latitude. */
  lonLat?: boolean
  /** Default: the grid on which positions are shown. */
  crs?: string
}

export interface FileChoice {
  title: string
  filters: { name: string; extensions: string[] }[]
  /** Given when saving. */
  suggestedName?: string
}

export interface FolderListing {
  path: string
  parent: string | null
  entries: { name: string; path: string; folder: boolean }[]
}

export interface ProjectCalls {
  start(): {
    version: string
    project: ProjectInfo | null
    recent: string[]
    recentFiles: RecentFile[]
    examples: ExampleInfo[]
  }
  /** Takes a file off the list of recent ones. An untitled project is deleted. */
  forgetRecent(path: string): void
  /** The open project as it is now. */
  project(): ProjectInfo | null
  newProject(): ProjectInfo
  openExample(id: string): ProjectInfo
  /** A project, or a case file, which becomes an untitled project. */
  open(path: string): ProjectInfo
  saveAs(path: string): ProjectInfo
  close(): void
  /**
   * Every edit is on disk when this returns. A null id adds a scenario. With a `revision` that is no longer the
   * scenario's, nothing is changed and the call fails as a `conflict`.
   */
  putScenario(id: number | null, draft: Draft, revision?: string): { id: number; project: ProjectInfo }
  deleteScenario(id: number, revision?: string): ProjectInfo
  deleteResults(id: number): ProjectInfo
  putView(view: Record<string, unknown>): void
  listFolder(path: string | null): FolderListing
}

export interface ImportCalls {
  /** Keeps dropped or pasted files together in a temporary folder, and gives their paths. */
  stageFiles(files: { name: string; bytes: Uint8Array }[]): string[]
  /** `reference.file` is a path on disk. An ambiguous file rejects with a problem that has a `question`. */
  inspectFile(reference: SeriesFile & FieldFile & ShapeFile): Inspection
  /** Copies a file and its companions into the project, and gives the name for a draft to use. */
  importFile(path: string): { name: string; project: ProjectInfo }
  /** Runs the user's gmsh on a .geo file, and gives the path of the mesh. */
  meshWithGmsh(path: string): string
  /** Stores a frame as a file of the project, and gives the draft with that as its initial state. */
  startFromResult(draft: Draft, scenario: number, frame: number): Draft
  viewDraft(draft: Draft, knownMeshKey: string | null): DraftView
  readGeometry(draft: Draft, reference: ShapeFile): Geometry
  readSeries(draft: Draft, reference: SeriesFile, quantity: Quantity | 'rating'): Series
  /** As `readSeries`, but a table with dates has its times from its own `startDate`, and not from the run's. */
  readTable(
    draft: Draft,
    reference: SeriesFile,
    quantity: Quantity | 'rating',
    unit?: string | null,
  ): Series & { startDate: string | null }
  readTerrain(draft: Draft, reference: FieldFile): GridPreview
  readBackground(draft: Draft): ImagePreview
}

/** `building` is `viewDraft`. `jobs` are those that the user asks for: imports, exports, reports and questions. */
export type Work = 'runs' | 'building' | 'jobs' | 'studying'

export interface ResultCalls {
  /** Resolves when the runs have ended. Meanwhile `progress` events come. */
  run(scenarios: number[], coarseFirst?: boolean | null): ProjectInfo
  /** Resolves as `run` does, for the runs that are going already. */
  followRuns(): ProjectInfo
  /** Ends one kind of work or, with none named, all. A job that is ended rejects, except `run`. */
  cancel(only?: Work): void
  results(scenario: number): ResultsInfo | null
  /** With `minus`, the difference from that scenario, on this one's mesh. */
  map(scenario: number, variable: MapVariable, minus?: number | null): Float32Array
  /** Where transport was refined: its cells, and a variable on them. */
  fineCells(scenario: number): { mesh: TriangleMesh; bed: Float32Array }
  fineMap(scenario: number, variable: MapVariable): Float32Array
  particles(scenario: number, frame: number): ParticleCloud[]
  /** The river's line from upstream, or null where the water has none. */
  riverLine(scenario: number): Point[] | null
  /** A point's history, from the frames. */
  history(scenario: number, at: Point): WaterCurves & { substances: Series[] }
  /** Mixing zones, largest loads and the fit to observations. Quick: a load may be left as `needs-run`. */
  answers(scenario: number): Answers
  /** One load, with the transport runs that it needs. */
  largestLoad(scenario: number, question: LoadQuestion): LargestLoad
  /** Runs the scenario at other resolutions, and keeps the ranges with its results. */
  checkMesh(scenario: number): MeshCheck
  /** What 1 kg spilled at each place would cause at an intake. */
  backward(scenario: number, question: BackwardQuestion): BackwardMap
  /** As .csv, .tif, .slf, .nc or .vtu. */
  exportBackward(
    scenario: number,
    question: BackwardQuestion,
    path: string,
  ): { paths: string[]; warnings: string[] }
  exportResults(request: ExportRequest): { paths: string[]; warnings: string[] }
  /** The extension picks PDF or Word. */
  report(scenario: number, path: string, settings: ReportSettings): { warnings: string[] }
  /** Writes what the window made itself (a picture, a chart's CSV, a video), whole or not at all. */
  writeFile(path: string, bytes: Uint8Array): void
}

export type Calls = ProjectCalls & ImportCalls & ResultCalls & StudyCalls

/** A call rejects with an `ApiError`. */
export type Api = {
  [Name in keyof Calls]: (...args: Parameters<Calls[Name]>) => Promise<ReturnType<Calls[Name]>>
}

export interface ApiFailure {
  kind: 'input' | 'run' | 'cancelled' | 'conflict' | 'internal'
  message: string
  problem?: Problem
}

/** Errors lose their fields between processes, so they travel as values. */
export type Reply = { value: unknown } | { failure: ApiFailure }

export type MenuCommand =
  'new' | 'open' | 'saveAs' | 'close' | 'import' | 'export' | 'report' | 'undo' | 'redo'

export type ApiEvent =
  | ({ type: 'progress'; scenario: number; frames: number; secondsLeft: number | null } & Progress)
  /** The project has changed, or another has been opened, by this view or another. */
  | { type: 'project'; project: ProjectInfo | null }
  /** How far the job that the user waits for has come. */
  | { type: 'percent'; percent: number }
  | StudyEvent
  | { type: 'menu'; command: MenuCommand }
  /** The system or the recent-files menu asks for a file to be opened. */
  | { type: 'open'; path: string }

/** Over HTTP, this header has a call's `project`, URI-encoded. */
export const PROJECT_HEADER = 'thalweg-project'

/** What a host gives the window: Electron as `window.thalweg`, the loopback server over HTTP. */
export interface Bridge {
  /** `project` is the path of the project that the view shows. If another is open by now, the call is a `conflict`. */
  call(name: keyof Calls, args: unknown[], project?: string): Promise<Reply>
  listen(listener: (event: ApiEvent) => void): void
  /** The system's own dialog. Where there is none, the window shows one made with `listFolder`. */
  chooseFile?(choice: FileChoice): Promise<string | null>
  chooseFiles?(choice: FileChoice): Promise<string[]>
  /** The path of a dropped File. Where there is none, the window uses `stageFiles`. */
  pathOf?(file: unknown): string
}
