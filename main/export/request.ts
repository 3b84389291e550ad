// What can be exported as what, and the defaults. Nothing here reads results or writes a file.
import { extname } from 'node:path'
import type { ExportRequest } from '../../preload/api.ts'
import { InputError, type MapVariable, type UnitSystem } from '../../solver/index.ts'

export type Subject = NonNullable<ExportRequest['what']>

export interface ExportOptions {
  path: string
  /** Default: by the extension. */
  what?: Subject
  /** Seconds. It must be a saved frame's. */
  time?: number
  /** A name is a CSV heading ("depth", "dye", "dye.peak"), or speed, froude or shear. */
  variable?: MapVariable | string
  /** The values at which contours and outlines are drawn, in the export's units. */
  levels?: number[]
  /** Of a GeoTIFF, in metres. */
  cellSize?: number
  /** SELAFIN in single precision. */
  single?: boolean
  /** GeoJSON in longitude and latitude. */
  lonLat?: boolean
  /** The name of a scenario to subtract: from a map, or from the flood, which gives its afflux. */
  minus?: string
  /** Default: the scenario's. */
  units?: UnitSystem
  /** As in "EPSG:2965", or "source". Default: the grid on which positions are shown. */
  crs?: string
}

const OVER_NODES = ['time', 'maxima', 'map', 'mesh'] as const

/** The first subject of each is its default. */
const FORMATS = {
  csv: { extensions: ['.csv'], subjects: [...OVER_NODES, 'frames', 'gauges', 'particles'] },
  selafin: { extensions: ['.slf', '.ser', '.srf'], subjects: ['frames', ...OVER_NODES] },
  ugrid: { extensions: ['.nc'], subjects: ['frames', ...OVER_NODES] },
  pvd: { extensions: ['.pvd'], subjects: ['frames', ...OVER_NODES] },
  vtu: { extensions: ['.vtu'], subjects: [...OVER_NODES, 'frames'] },
  geotiff: { extensions: ['.tif', '.tiff'], subjects: OVER_NODES },
  geojson: {
    extensions: ['.geojson'],
    subjects: ['plume', 'contours', 'time', 'maxima', 'map', 'particles', 'flood'],
  },
  msh: { extensions: ['.msh'], subjects: ['mesh'] },
  sms: { extensions: ['.2dm'], subjects: ['mesh'] },
  case: { extensions: ['.json'], subjects: ['case'] },
} satisfies Record<string, { extensions: string[]; subjects: readonly Subject[] }>

export type Format = keyof typeof FORMATS

const SUBJECT_WORDS: Record<Subject, string> = {
  time: 'the results at one time',
  maxima: 'the maxima',
  gauges: "the gauges' curves",
  particles: 'particles',
  frames: 'every frame',
  mesh: 'the mesh',
  case: 'the case',
  map: 'a map',
  contours: 'contours',
  plume: "the plume's outline",
  flood: "the flood's outline",
}

const formats = Object.keys(FORMATS) as Format[]
const holds = (format: Format, subject: Subject): boolean =>
  (FORMATS[format].subjects as readonly Subject[]).includes(subject)

export function extensionChoice(among: readonly Format[]): string {
  const extensions = among.map((format) => FORMATS[format].extensions[0])
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(extensions)
}

export function formatOf(path: string, among: readonly Format[] = formats): Format {
  const extension = extname(path).toLowerCase()
  const format = among.find((each) => FORMATS[each].extensions.includes(extension))
  if (format) return format
  throw new InputError({
    file: path,
    cause: extension
      ? `This cannot be exported as ${extension}.`
      : 'The name has no extension to pick the format.',
    remedy: `End the name with ${extensionChoice(among)}.`,
  })
}

function defaultSubject(format: Format, { variable, time }: ExportOptions): Subject {
  if (variable !== undefined) return 'map'
  if (time !== undefined) return 'time'
  return FORMATS[format].subjects[0]
}

/** An option that would have no effect is refused, since the user meant something by it. */
function checkOptions(format: Format, what: Subject, options: ExportOptions): void {
  const drawn = ['map', 'contours', 'plume'].includes(what)
  const rules: [given: unknown, fits: boolean, cause: string][] = [
    [
      options.time,
      drawn || what === 'time' || what === 'particles' || (what === 'flood' && options.minus === undefined),
      `A time does not go with ${SUBJECT_WORDS[what]}.`,
    ],
    [
      options.variable,
      drawn || what === 'time' || what === 'maxima',
      `A variable does not go with ${SUBJECT_WORDS[what]}.`,
    ],
    [
      options.levels,
      format === 'geojson' && what !== 'particles',
      'Levels are for contours and outlines in .geojson files.',
    ],
    [
      options.minus,
      what === 'flood' || (what === 'map' && format !== 'geojson'),
      'Another scenario can be subtracted from one variable over the nodes, or from the flood.',
    ],
    [options.cellSize, format === 'geotiff', 'A cell size is for .tif files.'],
    [options.single || undefined, format === 'selafin', 'Single precision is for .slf files.'],
    [options.lonLat || undefined, format === 'geojson', 'Longitude and latitude are for .geojson files.'],
    [options.crs, !options.lonLat, 'A coordinate system does not go with longitude and latitude.'],
    [
      options.crs,
      what !== 'case' && what !== 'gauges',
      `A coordinate system does not go with ${SUBJECT_WORDS[what]}.`,
    ],
  ]
  const broken = rules.find(([given, fits]) => given !== undefined && !fits)
  if (broken) throw new InputError({ file: options.path, cause: broken[2], remedy: 'Leave it out.' })
}

export function planExport(options: ExportOptions): { format: Format; what: Subject } {
  const wantsOutlines = options.what === 'plume' || options.what === 'contours' || options.what === 'flood'
  const format = wantsOutlines && /\.json$/i.test(options.path) ? 'geojson' : formatOf(options.path)
  const what = options.what ?? defaultSubject(format, options)
  if (!holds(format, what))
    throw new InputError({
      file: options.path,
      cause: `A ${extname(options.path)} file cannot hold ${SUBJECT_WORDS[what]}.`,
      remedy: `End the name with ${extensionChoice(formats.filter((each) => holds(each, what)))}.`,
    })
  checkOptions(format, what, options)
  return { format, what }
}

/** False for the mesh and the case, which can be exported before any run. Throws if the request is wrong. */
export function needsResults(options: ExportOptions): boolean {
  const { what } = planExport(options)
  return what !== 'mesh' && what !== 'case'
}
