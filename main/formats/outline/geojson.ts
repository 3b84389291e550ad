// GeoJSON (RFC 7946), with the "crs" member of its 2008 version, which GIS programs still write.
import { quoted } from '../../../solver/index.ts'
import type { Feature, OutlineContent, Vertex } from '../content.ts'
import { LON_LAT, systemOfCode, type System } from '../coordinates/system.ts'
import { COPY_AGAIN, refuse, type ReadContext } from '../read-context.ts'
import { isObject } from '../table/json-records.ts'
import { NAME_FIELDS } from './attributes.ts'
import { lineFeature, pointFeature, polygonFeature } from './rings.ts'

const TYPES = /^(Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon))$/i

export const isGeoJson = (document: unknown): document is Record<string, unknown> =>
  isObject(document) && typeof document.type === 'string' && TYPES.test(document.type)

/** Plain metres, as GDAL and our own exports name them. */
const isLocal = (crs: unknown): boolean =>
  isObject(crs) &&
  isObject(crs.properties) &&
  /^\s*(LOCAL_CS|ENGCRS)\[.*"met(re|er)"/i.test(String(crs.properties.name))

function systemOf(reading: ReadContext, crs: unknown): System | undefined {
  if (!isObject(crs) || !isObject(crs.properties) || isLocal(crs)) return undefined
  const { name, code } = crs.properties
  const text = typeof name === 'string' ? name : typeof code === 'number' ? `EPSG:${code}` : ''
  if (/CRS:?8[34]$/i.test(text)) return systemOfCode(LON_LAT)
  const number = /EPSG.{0,12}?[:/](\d+)(?:$|,)/i.exec(text)?.[1]
  if (number) return systemOfCode(Number(number))
  if (reading.reference.crs) return undefined
  return refuse(reading, {
    cause: `Its coordinate system, ${quoted(text)}, is not an EPSG code.`,
    remedy: 'Set "crs" to its EPSG code, or to "local" for plain metres.',
  })
}

function featuresOf(reading: ReadContext, member: unknown, layer: string, place?: string): Feature[] {
  const fail = (cause: string): never => refuse(reading, { place, cause, remedy: COPY_AGAIN })
  const list = (value: unknown): unknown[] =>
    Array.isArray(value) ? value : fail('A list is missing from the GeoJSON here.')
  const vertex = (value: unknown): Vertex => {
    const [x, y, z] = list(value) as number[]
    if (!Number.isFinite(x) || !Number.isFinite(y)) fail('A position here is not a pair of numbers.')
    return Number.isFinite(z) ? [x, y, z] : [x, y]
  }
  const run = (value: unknown): Vertex[] => list(value).map(vertex)
  const runs = (value: unknown): Vertex[][] => list(value).map(run)
  if (member === null || member === undefined) return []
  if (!isGeoJson(member)) return fail('This is not a GeoJSON feature or geometry.')
  const { coordinates, properties } = member
  switch (String(member.type).toLowerCase()) {
    case 'featurecollection':
      return list(member.features).flatMap((feature, i) =>
        featuresOf(reading, feature, layer, `feature ${i + 1}`),
      )
    case 'feature': {
      const row = isObject(properties) ? properties : {}
      const name = Object.entries(row).find(([key]) => NAME_FIELDS.test(key))?.[1]
      return featuresOf(
        reading,
        member.geometry,
        typeof name === 'string' || typeof name === 'number' ? String(name) : layer,
        place,
      ).map((feature) => ({ ...feature, attributes: () => row }))
    }
    case 'geometrycollection':
      return list(member.geometries).flatMap((geometry) => featuresOf(reading, geometry, layer, place))
    case 'polygon':
      return [polygonFeature(layer, [runs(coordinates)])]
    case 'multipolygon':
      return [polygonFeature(layer, list(coordinates).map(runs))]
    case 'linestring':
      return [lineFeature(layer, [run(coordinates)])]
    case 'multilinestring':
      return [lineFeature(layer, runs(coordinates))]
    case 'point':
      return [pointFeature(layer, [vertex(coordinates)])]
    default:
      return [pointFeature(layer, run(coordinates))]
  }
}

export function readGeoJson(reading: ReadContext, document: Record<string, unknown>): OutlineContent {
  const features = featuresOf(reading, document, '')
  return {
    kind: 'outline',
    format: 'GeoJSON',
    features,
    system: systemOf(reading, document.crs),
    coordinateUnit: isLocal(document.crs) ? 'm' : undefined,
    geographicByDefault: true,
  }
}
