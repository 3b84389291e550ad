// What the rest of Thalweg needs to know of a coordinate system. Codes are as in "EPSG:32756".
import type { Point } from '../../solver/index.ts'
import { projectionBetween } from './coordinates/projection.ts'
import { codeNumber, indexEntry, LON_LAT, systemOfCode } from './coordinates/system.ts'

/** `wkt` is OGC WKT 1, as .prj files and NetCDF take it. */
export function crsDefinition(code: string): { name: string; proj4: string; wkt?: string } | undefined {
  const { definition } = systemOfCode(codeNumber(code))
  const entry = indexEntry(codeNumber(code))
  if (!entry || definition === undefined) return undefined
  // The reader's own tables tie the datum to WGS 84 better than the index does.
  const wkt = entry.wkt?.replace(/,(TOWGS84\[|EXTENSION\["PROJ4_GRIDS")[^\]]*\]/g, '')
  return { name: entry.name, proj4: definition, wkt }
}

/** To WGS 84 longitude and latitude, in degrees. Undefined for a code that is not known. */
export function toLonLat(code: string): ((point: Point) => Point) | undefined {
  return projectionBetween(systemOfCode(codeNumber(code)).definition, systemOfCode(LON_LAT).definition)
    ?.forward
}
