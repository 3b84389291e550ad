// SELAFIN, as the TELEMAC-2D user manual's appendix lays it out: big-endian Fortran records.
import { outlineRings, type TriangleMesh } from '../../solver/index.ts'
import { epsgNumber, startParts } from './georeference.ts'
import { hasBothComponents, stepCount, withBed, type Dataset, type FieldInfo } from './dataset.ts'
import { asciiName, asciiUnit, nameGiver, renameWarnings } from './names.ts'
import { bigEndian, type Encoded, type Pieces } from './output.ts'
import { extentOf } from './raster.ts'

const NAME_LENGTH = 16

/** TELEMAC's English names, by which QGIS and BlueKenue know the bed and the velocity. */
const TELEMAC_NAMES = {
  bed: 'BOTTOM',
  depth: 'WATER DEPTH',
  level: 'FREE SURFACE',
  u: 'VELOCITY U',
  v: 'VELOCITY V',
  maxDepth: 'MAXIMUM DEPTH',
  maxLevel: 'HIGH WATER MARK',
  maxSpeed: 'HIGHEST VELOCITY',
  wetAt: 'WETTING TIME',
  maxUnitDischarge: 'HIGHEST FLOWRATE',
  hazard: 'HAZARD RATING',
  hazardClass: 'HAZARD CLASS',
  timeWet: 'TIME WET',
}

const LONE_COMPONENTS = { u: 'X VELOCITY', v: 'Y VELOCITY' }

function* record(bytes: Uint8Array): Pieces {
  const length = bigEndian(Int32Array.of(bytes.length))
  yield* [length, bytes, length]
}

const integers = (values: ArrayLike<number>): Pieces => record(bigEndian(Int32Array.from(values)))
const padded = (text: string, length: number): string => asciiName(text).slice(0, length).padEnd(length)

/** A name that is too long keeps its ending, such as ".peak". */
function shortName(name: string): string {
  const ending = /\.(peak|arrival|timeAbove|lowest|timeBelow|highestMean)$/.exec(name)?.[0] ?? ''
  const stem = asciiName(name.slice(0, name.length - ending.length))
  return stem.slice(0, NAME_LENGTH - ending.length) + ending
}

function variableNames(fields: FieldInfo[]): string[] {
  const own = hasBothComponents(fields) ? TELEMAC_NAMES : { ...TELEMAC_NAMES, ...LONE_COMPONENTS }
  const give = nameGiver(Object.values(own), NAME_LENGTH)
  return fields.map(({ name, role }) => (role ? own[role] : give(shortName(name))))
}

/** IPOBO: the outline's nodes numbered from 1, each ring from its south-west corner with the water on its left. */
function outlineNumbers(mesh: TriangleMesh): Int32Array {
  const numbers = new Int32Array(mesh.x.length)
  const southWest = (node: number): number => mesh.x[node] + mesh.y[node]
  const rings = outlineRings(mesh).map((ring) => ({
    ring,
    first: ring.reduce((best, node, i) => (southWest(node) < southWest(ring[best]) ? i : best), 0),
  }))
  rings.sort((a, b) => southWest(a.ring[a.first]) - southWest(b.ring[b.first]))
  let count = 0
  for (const { ring, first } of rings)
    for (let i = 0; i < ring.length; i++) numbers[ring[(first + i) % ring.length]] ||= ++count
  return numbers
}

/** Single precision rounds a northing to half a metre, so coordinates are then stored from a whole-metre origin. */
function originOf(mesh: TriangleMesh): [number, number] {
  const { west, east, south, north } = extentOf(mesh)
  const far = Math.max(-west, east, -south, north) > 2 * Math.max(east - west, north - south)
  return far ? [Math.floor(west), Math.floor(south)] : [0, 0]
}

export function selafin(data: Dataset, mesh: TriangleMesh, single: boolean): Encoded {
  const dataset = withBed(data)
  const { model, fields, times } = dataset
  const names = variableNames(fields)
  const reals = (values: Float64Array): Pieces =>
    record(bigEndian(single ? Float32Array.from(values) : values))

  function* pieces(): Pieces {
    const [x0, y0] = single ? originOf(mesh) : [0, 0]
    const start = startParts(model)
    yield* record(Buffer.from(padded(model.name, 72) + (single ? 'SERAFIN ' : 'SERAFIND')))
    yield* integers([fields.length, 0])
    for (const [i, { unit }] of fields.entries())
      yield* record(
        Buffer.from(padded(names[i], NAME_LENGTH) + padded(asciiUnit(unit).toUpperCase(), NAME_LENGTH)),
      )
    // TELEMAC does not use the second parameter. GDAL reads it as the EPSG code.
    yield* integers([1, epsgNumber(model) ?? 0, x0, y0, 0, 0, 0, 0, 0, start ? 1 : 0])
    if (start) yield* integers(start.clock)
    yield* integers([mesh.triangles.length / 3, mesh.x.length, 3, 1])
    yield* integers(mesh.triangles.map((node) => node + 1))
    yield* integers(outlineNumbers(mesh))
    yield* reals(mesh.x.map((x) => x - x0))
    yield* reals(mesh.y.map((y) => y - y0))
    for (let step = 0; step < stepCount(dataset); step++) {
      yield* reals(Float64Array.of(times?.[step] ?? 0))
      for (const values of dataset.read(step)) yield* reals(values)
    }
  }

  const renamed = fields.flatMap(({ name, role }, i): [string, string][] => (role ? [] : [[name, names[i]]]))
  return { pieces: pieces(), warnings: renameWarnings('SELAFIN', renamed) }
}
