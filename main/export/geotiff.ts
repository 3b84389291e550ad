// GeoTIFF (TIFF 6.0 and OGC GeoTIFF 1.1): a band for each field, as deflated strips of 32-bit floats.
// The geotiff package's writer neither compresses nor names bands, and a river fills little of its rectangle.
import { deflateSync } from 'node:zlib'
import { InputError, mapGrid, WET_DEPTH, type TriangleMesh } from '../../solver/index.ts'
import type { Dataset, FieldInfo } from './dataset.ts'
import { epsgNumber } from './georeference.ts'
import { xmlText } from './names.ts'
import { bytesOf, type Encoded } from './output.ts'
import { gridOver, sampleRows, type Grid } from './raster.ts'

const NODATA = -9999
const STRIP_CELLS = 1 << 16
const STRIPS_AT_ONCE = 64
/** GeoTIFF's keys have 16 bits, and the codes from this one up are private. */
const FIRST_PRIVATE_CODE = 32767

type TagValue = string | Uint16Array | Uint32Array | Float64Array
const shorts = (...values: number[]): Uint16Array => Uint16Array.from(values)

/** The file's header and its one directory, with the values that do not fit in an entry after it. */
function directory(tags: [number, TagValue][]): Buffer {
  const head = Buffer.alloc(8 + 2 + 12 * tags.length + 4)
  head.write('II*\0\x08')
  head.writeUInt16LE(tags.length, 8)
  const parts: Buffer[] = [head]
  let offset = head.length
  tags.forEach(([tag, value], i) => {
    const isText = typeof value === 'string'
    const bytes = isText ? Buffer.from(`${value}\0`) : bytesOf(value)
    const at = 10 + 12 * i
    head.writeUInt16LE(tag, at)
    head.writeUInt16LE(isText ? 2 : { 2: 3, 4: 4, 8: 12 }[value.BYTES_PER_ELEMENT]!, at + 2)
    head.writeUInt32LE(isText ? bytes.length : value.length, at + 4)
    if (bytes.length <= 4) return bytes.copy(head, at + 8)
    head.writeUInt32LE(offset, at + 8)
    parts.push(bytes, Buffer.alloc(bytes.length % 2))
    offset += bytes.length + (bytes.length % 2)
  })
  return Buffer.concat(parts)
}

function geoKeys(epsg: number | undefined): Uint16Array {
  const pixelIsArea = [1025, 0, 1, 1]
  if (epsg === undefined) return shorts(1, 1, 0, 1, ...pixelIsArea)
  const [modelType, codeKey] = mapGrid().symbol === '°' ? [2, 2048] : [1, 3072]
  return shorts(1, 1, 0, 3, 1024, 0, 1, modelType, ...pixelIsArea, codeKey, 0, 1, epsg)
}

/** GDAL unescapes an item's text twice. */
function bandNames(fields: FieldInfo[], time: number | undefined): string {
  const item = (attributes: string, text: string): string =>
    `<Item ${attributes}>${xmlText(xmlText(text))}</Item>`
  const items = fields.flatMap(({ name, unit }, band) => [
    item(`name="DESCRIPTION" sample="${band}" role="description"`, name),
    item(`name="UNITTYPE" sample="${band}" role="unittype"`, unit),
  ])
  if (time !== undefined) items.push(item('name="TIME_SECONDS"', String(time)))
  return `<GDALMetadata>${items.join('')}</GDALMetadata>`
}

function packedStrips(mesh: TriangleMesh, values: Float64Array, grid: Grid, stripRows: number): Buffer[] {
  const strips: Buffer[] = []
  const stripCells = stripRows * grid.width
  for (let row = 0; row < grid.height; row += STRIPS_AT_ONCE * stripRows) {
    const cells = sampleRows(mesh, values, grid, row, Math.min(STRIPS_AT_ONCE * stripRows, grid.height - row))
    for (let i = 0; i < cells.length; i++) if (Number.isNaN(cells[i])) cells[i] = NODATA
    for (let i = 0; i < cells.length; i += stripCells)
      strips.push(Buffer.from(deflateSync(bytesOf(cells.subarray(i, i + stripCells)), { level: 3 })))
  }
  return strips
}

function wetValues(dataset: Dataset): Float64Array[] {
  const depth = dataset.wetDepth?.()
  return dataset
    .read(0)
    .map((values, band) =>
      depth && dataset.fields[band].wetOnly ? values.map((v, i) => (depth[i] > WET_DEPTH ? v : NaN)) : values,
    )
}

export function geoTiff(dataset: Dataset, mesh: TriangleMesh, cellSize?: number): Encoded {
  const grid = gridOver(mesh, cellSize)
  const bands = dataset.fields.length
  const stripRows = Math.min(grid.height, Math.ceil(STRIP_CELLS / grid.width))
  const strips = wetValues(dataset).flatMap((values) => packedStrips(mesh, values, grid, stripRows))
  const sizes = Uint32Array.from(strips, (strip) => strip.length)
  const offsets = new Uint32Array(strips.length)
  const epsg = epsgNumber(dataset.model)
  const codeFits = epsg === undefined || epsg < FIRST_PRIVATE_CODE
  const tags: [number, TagValue][] = [
    [256, Uint32Array.of(grid.width)],
    [257, Uint32Array.of(grid.height)],
    [258, new Uint16Array(bands).fill(32)], // bits in a sample
    [259, shorts(8)], // deflate
    [262, shorts(1)], // grey
    [273, offsets],
    [277, shorts(bands)],
    [278, Uint32Array.of(stripRows)],
    [279, sizes],
    [284, shorts(bands > 1 ? 2 : 1)], // one band after another
    [338, new Uint16Array(bands - 1)], // the further bands are not transparency
    [339, new Uint16Array(bands).fill(3)], // floating point
    [33550, Float64Array.of(grid.cellSize, grid.cellSize, 0)],
    [33922, Float64Array.of(0, 0, 0, grid.west, grid.north, 0)],
    [34735, geoKeys(codeFits ? epsg : undefined)],
    [42112, bandNames(dataset.fields, dataset.times?.[0])],
    [42113, String(NODATA)],
  ]
  const present = tags.filter(([, value]) => value.length > 0)
  let offset = directory(present).length
  sizes.forEach((size, i) => {
    offsets[i] = offset
    offset += size
  })
  if (offset >= 2 ** 32)
    throw new InputError({
      cause: 'The raster would be over 4 GB.',
      remedy: 'Choose a larger cell size, or one variable.',
    })
  const warnings = codeFits
    ? []
    : [`GeoTIFF cannot hold the code EPSG:${epsg}. Set it where you open the file.`]
  return { pieces: [directory(present), ...strips], warnings: [...grid.warnings, ...warnings] }
}
