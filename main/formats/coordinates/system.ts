// Coordinate systems, from EPSG codes.
import { load } from '../libraries.ts'
import { DATUMS, isRough, NONE } from './datums.ts'

/** Good to a few metres; one shift for a wide region, or of unknown origin; or none at all. */
export type Shift = 'good' | 'rough' | 'unknown'

export interface System {
  /** As in EPSG:32756. */
  code?: string
  name: string
  /** For proj4. Undefined where the system cannot be converted. */
  definition?: string
  /** A model can be built in it as it is: it is in metres, and they are true to scale. */
  metric: boolean
  geographic: boolean
  /** Metres in one unit of a projected system. */
  unitLength: number
  datum: string
  /** How well the definition ties its datum to WGS 84. */
  shift: Shift
  heightUnit?: string
}

interface IndexEntry {
  name: string
  wkt: string | null
  proj4: string | null
}

const FIRST_CODE = 2000
/** Metres. */
export const CLOSE_ENOUGH = 5

export function indexEntry(code: number): IndexEntry | undefined {
  if (!Number.isInteger(code) || code < FIRST_CODE) return undefined
  try {
    return load(`epsg-index/s/${code}.json`) as IndexEntry
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return undefined
    throw error
  }
}

export const codeNumber = (code: string): number => Number(code.replace(/^EPSG:/i, ''))

function unitLength(definition: string): number {
  const unit = /\+(?:units|to_meter)=(\S+)/.exec(definition)?.[1] ?? 'm'
  return { m: 1, ft: 0.3048, 'us-ft': 1200 / 3937, km: 1000 }[unit] ?? Number(unit)
}

/** The index's definition with a shift that can be trusted, or with none. */
function withShift(definition: string, datum: number): { definition: string; shift: Shift } {
  const plain = definition.replace(
    / \+(nadgrids=("[^"]*"|[^@\s]\S*)|towgs84=\S+|geoidgrids=\S+|vunits=\S+|type=crs)/g,
    '',
  )
  if (/\+datum=(WGS84|NAD83)|@null/.test(plain)) return { definition: plain, shift: 'good' }
  const own = /\+towgs84=(\S+)/.exec(definition)?.[1]
  const terms = own?.split(',').map(Number) ?? []
  const hasRotation = terms.slice(3).some((term) => term !== 0)
  // The index also writes a shift of 0 where none is known, and a modern ellipsoid does not always lie where WGS 84's does.
  const moves = Math.hypot(...terms.slice(0, 3))
  const isModern = /\+ellps=(GRS80|WGS84)/.test(plain) && moves < CLOSE_ENOUGH
  const listed = DATUMS.find(({ code }) => code === datum)
  const used = listed?.shift ?? (moves > 0 && !hasRotation ? own : isModern ? NONE : undefined)
  if (!used) return { definition: plain, shift: 'unknown' }
  const rough = listed ? isRough(listed) : !isModern
  return { definition: `${plain} +towgs84=${used}`, shift: rough ? 'rough' : 'good' }
}

/** A code that is not in the index is taken to be a grid in metres, which can be used but not converted. */
export function systemOfCode(code: number): System {
  const entry = indexEntry(code === 900913 || code === 102100 ? 3857 : code)
  const name = `EPSG:${code}`
  if (!entry?.proj4?.includes('+proj=') || entry.proj4.includes('geocent'))
    return { code: name, name, metric: true, geographic: false, unitLength: 1, datum: name, shift: 'unknown' }
  const wkt = entry.wkt ?? ''
  const heightUnit = /\+vunits=(\S+)/.exec(entry.proj4)?.[1]
  const horizontal = /"(\d+)"\]\],VERT_CS/.exec(wkt)?.[1]
  if (horizontal) return { ...systemOfCode(Number(horizontal)), heightUnit }
  const geographic = entry.proj4.includes('longlat')
  // Some entries have no WKT to name their datum.
  const listed = DATUMS.find(({ grids }) => grids.includes(code))?.code
  const datum = geographic ? code : Number(/"(\d+)"\]\],PROJECTION/.exec(wkt)?.[1] ?? listed)
  const length = unitLength(entry.proj4)
  const metric = !geographic && length === 1 && !/\+proj=(merc|eqc)\b/.test(entry.proj4)
  return {
    code: name,
    name: `${name} (${entry.name})`,
    metric,
    geographic,
    unitLength: length,
    datum: String(datum),
    ...withShift(entry.proj4, datum),
    // Angles from Paris are in grads, which proj4 would take for degrees.
    ...(geographic && entry.proj4.includes('+pm=paris') && { definition: undefined }),
  }
}

export const LON_LAT = 4326

export function utmSystem([longitude, latitude]: [number, number]): System {
  const zone = (Math.floor((longitude + 540) / 6) % 60) + 1
  return systemOfCode((latitude < 0 ? 32700 : 32600) + zone)
}
