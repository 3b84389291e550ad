// Where a GeoTIFF lies, and in which coordinate system (OGC GeoTIFF 1.1).
import type { Affine } from '../content.ts'
import { DATUMS } from '../coordinates/datums.ts'
import { describedSystem, systemOfWkt } from '../coordinates/prj.ts'
import { indexEntry, LON_LAT, systemOfCode, type System } from '../coordinates/system.ts'
import { bufferOf, warn } from '../read-context.ts'
import { checkAffine, fromPixelCentre } from './affine.ts'
import type { Sidecar } from './sidecar.ts'
import type { Directory } from './tiff-directory.ts'
import { worldFileAffine } from './world-file.ts'

const KEYS = {
  modelType: 1024,
  rasterType: 1025,
  geographic: 2048,
  datum: 2050,
  angleUnit: 2054,
  ellipsoid: 2056,
  radius: 2057,
  polarRadius: 2058,
  inverseFlattening: 2059,
  meridian: 2061,
  shift: 2062,
  projected: 3072,
  projection: 3074,
  method: 3075,
  planUnit: 3076,
  planUnitLength: 3077,
  vertical: 4096,
  heightUnit: 4099,
}
const [GEOGRAPHIC_MODEL, PIXEL_IS_POINT, USER_DEFINED] = [2, 2, 32767]
const DEGREES = [9102, 9122]
const MODERN_ELLIPSOIDS = [7019, 7030]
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

/** The terms of the file's own shift to WGS 84, which is the one key here with several values. */
function shiftTerms(directory: Directory): number[] {
  const [entries, numbers] = [directory.numbers('geoKeys'), directory.numbers('geoNumbers')]
  for (let i = 4; i + 3 < entries.length; i += 4)
    if (entries[i] === KEYS.shift && [3, 7].includes(entries[i + 2]))
      return Array.from(numbers.slice(entries[i + 3], entries[i + 3] + entries[i + 2]))
  return []
}

const isCode = (value: number | undefined): value is number =>
  Number.isInteger(value) && value! > 0 && value! < USER_DEFINED

/** Longitude and latitude on a datum that has no code. Undefined where the file says nothing of it. */
function unnamedDatum(directory: Directory, keys: Keys): System | undefined {
  const [radius, polar, flattening, ellipsoid, meridian] = [
    KEYS.radius,
    KEYS.polarRadius,
    KEYS.inverseFlattening,
    KEYS.ellipsoid,
    KEYS.meridian,
  ].map((key) => keys.get(key))
  const name = 'the GeoTIFF’s unnamed system'
  const unknown: System = { ...systemOfCode(LON_LAT), code: undefined, name, datum: name, shift: 'unknown' }
  if (!DEGREES.includes(keys.get(KEYS.angleUnit) ?? DEGREES[0])) return { ...unknown, definition: undefined }
  if (!radius) {
    if (MODERN_ELLIPSOIDS.includes(ellipsoid ?? 0)) return systemOfCode(LON_LAT)
    return [ellipsoid, keys.get(KEYS.datum), keys.get(KEYS.geographic)].some(isCode) ? unknown : undefined
  }
  const terms = shiftTerms(directory)
  const definition = [
    `+proj=longlat +a=${radius}`,
    flattening ? `+rf=${flattening}` : `+b=${polar ?? radius}`,
    ...(meridian ? [`+pm=${meridian}`] : []),
    ...(terms.length > 0 ? [`+towgs84=${terms.join()}`] : []),
  ].join(' ')
  const system = describedSystem(name, definition, undefined) ?? unknown
  return system.shift === 'good' && !meridian ? systemOfCode(LON_LAT) : system
}

/** A grid that the file spells out in place of naming it. */
function spelledSystem(keys: Keys, base: System): System | undefined {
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
  if (!projection || !unit || !base.geographic || !base.definition) return undefined
  const definition = base.definition.replace('+proj=longlat', `+proj=${projection} +units=${unit}`)
  const datum = DATUMS.find(({ code }) => String(code) === base.datum)
  const system = describedSystem('the GeoTIFF’s own grid', definition, datum)
  return system && { ...system, datum: base.datum, shift: base.shift }
}

/** Survey programs name a grid by its code in one unit, and give its coordinates in another. */
function inPlanUnit(keys: Keys, system: System): System {
  const code = keys.get(KEYS.planUnit) ?? 0
  const unitLength =
    { 9001: 1, 9002: 0.3048, 9003: 1200 / 3937, 9036: 1000 }[code] ?? keys.get(KEYS.planUnitLength)
  if (!unitLength || system.geographic || Math.abs(unitLength / system.unitLength - 1) < 1e-9) return system
  return {
    ...system,
    code: undefined,
    name: `${system.name} in ${UNITS[code]?.[0] ?? `units of ${unitLength} m`}`,
    definition: system.definition?.replace(/ \+(units|to_meter)=\S+/g, '').concat(` +to_meter=${unitLength}`),
    metric: false,
    unitLength,
  }
}

function horizontalSystem(directory: Directory, keys: Keys): System | undefined {
  const [projected, named, datum] = [KEYS.projected, KEYS.geographic, KEYS.datum].map((key) => keys.get(key))
  // EPSG numbers a datum 2000 above its geographic system.
  const geographic = isCode(named) ? named : isCode(datum) ? datum - 2000 : undefined
  const base = geographic && indexEntry(geographic) ? systemOfCode(geographic) : unnamedDatum(directory, keys)
  if (keys.get(KEYS.modelType) === GEOGRAPHIC_MODEL) return base ?? systemOfCode(LON_LAT)
  const described = /ESRI PE String = ([^|]+)/.exec(
    bufferOf(directory.bytes('geoText')).toString('latin1'),
  )?.[1]
  if (isCode(projected)) return inPlanUnit(keys, systemOfCode(projected))
  return (described ? systemOfWkt(described) : undefined) ?? (base && spelledSystem(keys, base))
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
