// A model's units, and the way from its coordinates to a grid in metres.
import { boxOf, distance, quoted, type Point } from '../../../solver/index.ts'
import { systemOfWkt } from '../../formats/coordinates/prj.ts'
import { modellingSystem, projectionBetween } from '../../formats/coordinates/projection.ts'
import { systemOfCode, type System } from '../../formats/coordinates/system.ts'
import { readText } from '../../formats/text/decode.ts'
import { tidyPoint, type Conversion } from '../conversion.ts'
import type { RasFiles } from './project.ts'

export const FOOT = 0.3048

export interface Site {
  isUs: boolean
  /** Metres in one of the model's units of length. */
  length: number
  /** The model's own system. */
  system?: System
  /** Its definition, where coordinates are projected out of it. */
  wkt?: string
  crs?: string
  /** The code of its own system, where that is not the case's. */
  sourceCrs?: string
  place(point: Point): Point
}

/** The HDF file's own, or else the one that RAS Mapper's settings name. */
function projectionText(conversion: Conversion, { hdf }: RasFiles): string | undefined {
  const { folder } = conversion
  const own = hdf.attributes('').Projection
  if (own) return String(own)
  const settings = hdf.name.replace(/(\.[pg]\d\d)?\.hdf$/i, '.rasmap')
  const named =
    folder.open(settings)?.size &&
    /<RASProjectionFilename Filename="([^"]+)"/.exec(readText(conversion.read(settings)))?.[1]
  return named && folder.open(named)?.size ? readText(conversion.read(named)) : undefined
}

/** The EPSG codes of the State Plane zones on NAD83, and on its adjustment of 2011. */
const STATE_PLANES = {
  original: [
    [2222, 2289],
    [2965, 2968],
    [3417, 3457],
    [3734, 3739],
    [26_929, 26_998],
    [32_100, 32_158],
  ],
  adjusted: [[6355, 6627]],
}

/** ESRI's description of a State Plane zone has no code. The zone is the one that leaves a point where it is. */
function codeOf(system: System, point: Point): string | undefined {
  if (system.code || !['4269', '6318'].includes(system.datum)) return system.code
  for (const [first, last] of STATE_PLANES[system.datum === '6318' ? 'adjusted' : 'original'])
    for (let code = first; code <= last; code++) {
      const zone = systemOfCode(code)
      if (zone.geographic || Math.abs(zone.unitLength / system.unitLength - 1) > 1e-8) continue
      const moved = projectionBetween(system.definition, zone.definition)?.forward(point)
      if (moved && distance(moved, point) < 0.05) return zone.code
    }
  return undefined
}

function usesFeet({ hdf, project }: RasFiles): boolean {
  // The geometry's own "SI Units" is often wrong.
  const stated =
    hdf.attributes('')['Units System'] ??
    project?.entries.find(({ key }) => /^(SI|English) Units$/.test(key))?.key
  if (stated === undefined)
    hdf.refuse(
      'Units System',
      'Nothing says whether the model is in feet or in metres.',
      'Keep the project’s .prj beside this file.',
    )
  return !/^SI/i.test(String(stated))
}

export function siteOf(conversion: Conversion, files: RasFiles, points: Point[]): Site {
  const isUs = usesFeet(files)
  const length = isUs ? FOOT : 1
  const wkt = projectionText(conversion, files)
  const system = wkt ? systemOfWkt(wkt) : undefined
  const scaled: Site = { isUs, length, place: ([x, y]) => tidyPoint([x * length, y * length]) }
  // HEC-RAS takes coordinates to be in the model's unit, whatever the system says.
  const fits = system && !system.geographic && Math.abs(system.unitLength / length - 1) < 1e-4
  if (fits && system.metric) return { ...scaled, system, crs: codeOf(system, points[0]) }
  const target = fits ? modellingSystem(system, boxOf(points)) : undefined
  const projection = projectionBetween(system?.definition, target?.definition)
  if (target && projection)
    return {
      isUs,
      length,
      system,
      wkt,
      crs: target.code,
      sourceCrs: codeOf(system!, points[0]),
      place: (point) => tidyPoint(projection.forward(point)),
    }
  if (wkt)
    conversion.leaveOut(
      `The coordinate system ${quoted(/"([^"]*)"/.exec(wkt)?.[1] ?? '')}`,
      files.hdf.name,
      'It is not understood, or is not in the model’s unit. The flow is the same, but exports are not placed on a map.',
    )
  return scaled
}
