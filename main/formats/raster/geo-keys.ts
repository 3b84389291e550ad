// Where a GeoTIFF lies, and in which coordinate system (OGC GeoTIFF 1.1).
import type { Affine } from '../content.ts'
import { DATUMS } from '../coordinates/datums.ts'
import { describedSystem, systemOfWkt } from '../coordinates/prj.ts'
import { indexEntry, LON_LAT, systemOfCode, type System } from '../coordinates/system.ts'
import { bufferOf, warn } from '../reading.ts'
import { checkAffine, fromPixelCentre } from './affine.ts'
import type { Sidecar } from './sidecar.ts'
import type { Directory } from './tiff-directory.ts'
import { worldFileAffine } from './world-file.ts'

const KEYS = {
  modelType: 1024,
  rasterType: 1025,
  geographic: 2048,
  datum: 2050,
  projected: 3072,
  projection: 3074,
  method: 3075,
  planUnit: 3076,
  vertical: 4096,
  heightUnit: 4099,
}
const [GEOGRAPHIC_MODEL, PIXEL_IS_POINT, USER_DEFINED] = [2, 2, 32767]
const UNITS: Record<number, [symbol: string, proj: string] | undefined> = {
  9001: ['m', 'm'],
  9002: ['ft', 'ft'],
  9003: ['US ft', 'us-ft'],
}
const METHODS: Record<number, string | undefined> = { 1: 'tmerc', 8: 'lcc', 11: 'aea' }
/** For each of PROJ's parameters, the keys that may hold it. */
const PARAMETERS = {
  lat_1: [3078],
  lat_2: [3079],
  lon_0: [3080, 3084, 3088],
  lat_0: [3081, 3085, 3089],
  x_0: [3082, 3086],
  y_0: [3083, 3087],
  k: [3092],
}

type Keys = Map<number, number>

function readKeys(directory: Directory): Keys {
  const [entries, numbers] = [directory.numbers('geoKeys'), directory.numbers('geoNumbers')]
  const keys: Keys = new Map()
  for (let i = 4; i + 3 < entries.length; i += 4)
    keys.set(entries[i], entries[i + 1] === 0 ? entries[i + 3] : numbers[entries[i + 3]])
  return keys
}

const isCode = (value: number | undefined): value is number =>
  Number.isInteger(value) && value! > 0 && value! < USER_DEFINED

/** A grid that the file spells out in place of naming it. */
function spelledSystem(keys: Keys, geographic: number): System | undefined {
  const zone = (keys.get(KEYS.projection) ?? 0) - 16000
  const method = METHODS[keys.get(KEYS.method) ?? 0]
  const unit = UNITS[keys.get(KEYS.planUnit) ?? 9001]?.[1]
  const metres = { ft: 0.3048, 'us-ft': 1200 / 3937 }[unit ?? ''] ?? 1
  const terms = Object.entries(PARAMETERS).flatMap(([name, sources]) => {
    const value = sources.map((key) => keys.get(key)).find(Number.isFinite)
    return value === undefined ? [] : `+${name}=${/^[xy]/.test(name) ? value * metres : value}`
  })
  const projection =
    zone > 0 && zone <= 160
      ? `utm +zone=${zone % 100}${zone > 100 ? ' +south' : ''}`
      : method && [method, ...terms].join(' ')
  const base = systemOfCode(geographic)
  if (!projection || !unit || !base.geographic || !base.definition) return undefined
  const definition = base.definition.replace('+proj=longlat', `+proj=${projection} +units=${unit}`)
  return describedSystem(
    'the GeoTIFF’s own grid',
    definition,
    DATUMS.find(({ code }) => code === geographic),
  )
}

function horizontalSystem(directory: Directory, keys: Keys): System | undefined {
  const [projected, named, datum] = [KEYS.projected, KEYS.geographic, KEYS.datum].map((key) => keys.get(key))
  // EPSG numbers a datum 2000 above its geographic system.
  const geographic = isCode(named) ? named : isCode(datum) ? datum - 2000 : undefined
  if (keys.get(KEYS.modelType) === GEOGRAPHIC_MODEL)
    return systemOfCode(geographic !== undefined && indexEntry(geographic) ? geographic : LON_LAT)
  const described = /ESRI PE String = ([^|]+)/.exec(
    bufferOf(directory.bytes('geoText')).toString('latin1'),
  )?.[1]
  if (isCode(projected)) return systemOfCode(projected)
  return (
    (described ? systemOfWkt(described) : undefined) ??
    (geographic === undefined ? undefined : spelledSystem(keys, geographic))
  )
}

function taggedAffine(directory: Directory, keys: Keys): Affine | undefined {
  const [matrix, tie, scale] = [
    directory.numbers('transformation'),
    directory.numbers('tiePoints'),
    directory.numbers('pixelScale'),
  ]
  let affine: Affine
  if (tie.length >= 6 && scale.length >= 2)
    affine = [
      tie[3] - tie[0] * scale[0],
      scale[0],
      0,
      tie[4] + tie[1] * Math.abs(scale[1]),
      0,
      -Math.abs(scale[1]),
    ]
  else if (matrix.length === 16) affine = [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]]
  else return undefined
  return checkAffine(
    directory.reading,
    keys.get(KEYS.rasterType) === PIXEL_IS_POINT ? fromPixelCentre(affine) : affine,
  )
}

export function georeference(
  directory: Directory,
  sidecar: Sidecar,
): {
  affine: Affine
  system?: System
  coordinateUnit?: string
  heightUnit?: string
} {
  const { reading } = directory
  const keys = readKeys(directory)
  const system = sidecar.system ?? horizontalSystem(directory, keys)
  if (!system && (keys.has(KEYS.method) || keys.has(KEYS.projection)) && !reading.reference.crs)
    warn(reading, {
      cause: 'Its coordinate system was not understood, so it is taken to be the model’s own.',
      remedy: 'If it is not, set "crs" to its EPSG code.',
    })
  const vertical = keys.get(KEYS.vertical)
  if (isCode(vertical) && /\bdepth\b/i.test(indexEntry(vertical)?.name ?? ''))
    warn(reading, {
      cause: `Its vertical system, ${indexEntry(vertical)?.name}, counts downwards. Its values were read as they are.`,
      remedy: 'If they are depths and it is the bed, change their sign in a GIS.',
    })
  return {
    affine: sidecar.affine ?? taggedAffine(directory, keys) ?? worldFileAffine(reading),
    system,
    coordinateUnit: system ? undefined : UNITS[keys.get(KEYS.planUnit) ?? 0]?.[0],
    heightUnit:
      UNITS[keys.get(KEYS.heightUnit) ?? 0]?.[0] ??
      /\+vunits=(\S+)/.exec((isCode(vertical) && indexEntry(vertical)?.proj4) || '')?.[1],
  }
}
