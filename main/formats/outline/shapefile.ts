// ESRI's shapefile (Shapefile Technical Description, 1998), with the attributes of its shapes from the .dbf beside it.
import { LIMITS } from '../../../solver/index.ts'
import type { Feature, OutlineContent, Vertex } from '../content.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import {
  bufferOf,
  checkCount,
  companion,
  COPY_AGAIN,
  counted,
  refuse,
  warn,
  wholeFile,
  type ReadContext,
} from '../read-context.ts'
import { readDbf } from './dbf.ts'
import { heightRuns, lineFeature, nestRings, openRing, pointFeature } from './rings.ts'

const HEADER_BYTES = 100
/** Ten more is the same with heights, and twenty more the same with measures. */
const [POINT, LINE, POLYGON, MULTIPOINT] = [1, 3, 5, 8]
const MULTIPATCH = 31

export const isShapefile = (head: Uint8Array): boolean => bufferOf(head).toString('hex', 0, 4) === '0000270a'

function readShape(
  reading: ReadContext,
  record: Buffer,
  layer: string,
  place: string,
  tally: (points: number) => void,
): Feature[] {
  const fail = (cause = 'The shape is damaged.'): never =>
    refuse(reading, { place, cause, remedy: COPY_AGAIN })
  const integer = (at: number): number => (at + 4 <= record.length ? record.readInt32LE(at) : fail())
  const type = integer(0)
  if (type === 0) return []
  if (type === MULTIPATCH)
    refuse(reading, {
      place,
      cause: 'The shape is a multipatch, a 3D surface.',
      remedy: 'Export the layer as polygons or points.',
    })
  const kind = type % 10
  if (type > 30 || ![POINT, LINE, POLYGON, MULTIPOINT].includes(kind))
    fail(`Shapes of type ${type} are not read.`)
  const hasParts = kind === LINE || kind === POLYGON
  const [parts, count] = hasParts ? [integer(36), integer(40)] : [0, kind === POINT ? 1 : integer(36)]
  const planAt = hasParts ? 44 + 4 * parts : kind === POINT ? 4 : 40
  const heightsAt = type > 10 && type < 20 ? planAt + 16 * count + (kind === POINT ? 0 : 16) : undefined
  if (parts < 0 || count < 0 || (heightsAt ? heightsAt + 8 * count : planAt + 16 * count) > record.length)
    fail()
  tally(count + parts)
  const vertices = Array.from({ length: count }, (_, i): Vertex => {
    const [x, y] = [record.readDoubleLE(planAt + 16 * i), record.readDoubleLE(planAt + 16 * i + 8)]
    const z = heightsAt ? record.readDoubleLE(heightsAt + 8 * i) : NaN
    if (!Number.isFinite(x) || !Number.isFinite(y)) fail('A point of the shape is not a pair of numbers.')
    return Math.abs(z) < 1e30 ? [x, y, z] : [x, y]
  })
  if (!hasParts) return [pointFeature(layer, vertices)]
  const starts = Array.from({ length: parts }, (_, i) => integer(44 + 4 * i))
  if (starts.some((start, i) => start < (starts[i - 1] ?? 0) || start > count)) fail()
  const runs = starts.map((start, i) => vertices.slice(start, starts[i + 1]))
  // Holes should run anticlockwise, but not every program sees to it, so what lies inside what decides.
  return [
    kind === LINE
      ? lineFeature(layer, runs)
      : { layer, polygons: nestRings(runs.map(openRing)), lines: [], heights: heightRuns(runs) },
  ]
}

/**
 * Where each shape starts, by the .shx. An editor leaves a deleted or replaced shape in the .shp, and drops it only
 * from this index. Undefined where there is no sound index.
 */
function indexedStarts(reading: ReadContext, end: number): number[] | undefined {
  const source = companion(reading, ['shx'])
  if (!source) return undefined
  const index = bufferOf(wholeFile(source, FORMAT_LIMITS.textBytes))
  const length = index.length >= HEADER_BYTES && isShapefile(index) ? 2 * index.readUInt32BE(24) : Infinity
  if (length <= index.length && length > HEADER_BYTES) {
    const starts = Array.from({ length: (length - HEADER_BYTES) >> 3 }, (_, i) =>
      index.readUInt32BE(HEADER_BYTES + 8 * i + 4) === 0 ? 0 : 2 * index.readUInt32BE(HEADER_BYTES + 8 * i),
    )
    if (starts.every((start) => start === 0 || (start >= HEADER_BYTES && start + 8 <= end))) return starts
  }
  warn(reading, {
    cause:
      'The .shx beside it is damaged or belongs to another file, so shapes that were deleted may have been read.',
    remedy: COPY_AGAIN,
  })
  return undefined
}

export function readShapefile(reading: ReadContext): OutlineContent {
  const bytes = bufferOf(wholeFile(reading.source, LIMITS.fileBytes))
  const cutShort = (): never =>
    refuse(reading, {
      cause: `The file is truncated: it ends after ${counted(bytes.length)} bytes, inside its shapes.`,
      remedy: COPY_AGAIN,
    })
  const end = bytes.length < HEADER_BYTES ? Infinity : 2 * bytes.readUInt32BE(24)
  if (end > bytes.length) cutShort()
  const rowAt = readDbf(reading)
  const features: Feature[] = []
  let points = 0
  const tally = (more: number): void =>
    void checkCount(reading, (points += more), FORMAT_LIMITS.outlinePoints, 'points')
  const endOf = (at: number): number => {
    const next = at + 8 > end ? Infinity : at + 8 + 2 * bytes.readUInt32BE(at + 4)
    return next > end ? cutShort() : next
  }
  const indexed = indexedStarts(reading, end)
  const starts = indexed ?? []
  if (!indexed) for (let at = HEADER_BYTES; at < end; at = endOf(at)) starts.push(at)
  for (const [i, at] of starts.entries()) {
    const row = rowAt(i)
    if (at > 0 && !row?.isDeleted)
      for (const feature of readShape(
        reading,
        bytes.subarray(at + 8, endOf(at)),
        row?.name ?? '',
        `shape ${i + 1}`,
        tally,
      ))
        features.push({ ...feature, attributes: row?.attributes })
  }
  return { kind: 'outline', format: 'ESRI shapefile', features }
}
