// ESRI's ASCII grid: a header of keywords, then the cells from north to south.
import { quoted } from '../../../solver/index.ts'
import type { Affine, Grid, RasterContent } from '../content.ts'
import { bytesSource } from '../disk.ts'
import type { ByteSource } from '../files.ts'
import { bufferOf, COPY_AGAIN, counted, refuse, type ReadContext } from '../read-context.ts'
import { readText, wideEncoding } from '../text/decode.ts'
import { fieldNumber, shortDecimal } from '../text/numbers.ts'
import { checkAffine, checkRasterSize } from './affine.ts'
import { readSidecar } from './sidecar.ts'
import { clearUndeclared } from './undeclared.ts'

const HEADER_BYTES = 8192
const CHUNK_BYTES = 4 * 1024 ** 2
const BLOCK_CELLS = 250_000
const LONGEST_VALUE = 100
const SPACE = 32
const KEYWORD = /^[\s\xef\xbb\xbf]*([a-z_]+)[ \t=:]+(\S+)/i
const KEYWORDS = /^(ncols|nrows|[xy]ll(corner|center|centre)|cellsize|d[xy]|nodata(_?value)?)$/
/** GDAL's spellings of a missing value, and those of older C libraries. */
const NOT_A_NUMBER = /^([+-]?(nan(\(ind\))?|inf|1\.#(qnan|ind|inf)0*)|null|na|\*)$/i

export const isAsciiGrid = (head: string): boolean => /^\s*ncols\b/im.test(head) && /^\s*nrows\b/im.test(head)

function readHeader(reading: ReadContext, source: ByteSource): { values: Map<string, number>; end: number } {
  const text = bufferOf(source.read(0, HEADER_BYTES)).toString('latin1')
  const values = new Map<string, number>()
  let end = 0
  for (
    let match;
    (match = KEYWORD.exec(text.slice(end))) && !NOT_A_NUMBER.test(match[1]);
    end += match[0].length
  ) {
    const key = match[1].toLowerCase().replace('centre', 'center')
    if (!KEYWORDS.test(key) || values.has(key))
      refuse(reading, {
        cause: `The header has ${quoted(match[1])}, which is unknown or repeated.`,
        remedy: 'Remove that line.',
      })
    const value = fieldNumber(match[2])
    if (Number.isNaN(value) && !key.startsWith('nodata'))
      refuse(reading, {
        cause: `The header's ${key}, ${quoted(match[2])}, is not a number.`,
        remedy: COPY_AGAIN,
      })
    values.set(key.replace(/^nodata.*/, 'nodata'), value)
  }
  return { values, end }
}

/** One pass over the file counts the values, and finds the byte at which each block of them starts. */
function blockOffsets(
  reading: ReadContext,
  source: ByteSource,
  start: number,
  blockCells: number,
  cells: number,
): number[] {
  const offsets: number[] = []
  let [count, length, nextBlock] = [0, 0, 0]
  for (let offset = start; offset < source.size; offset += CHUNK_BYTES) {
    const chunk = source.read(offset, CHUNK_BYTES)
    for (let i = 0; i < chunk.length; i++) {
      if (chunk[i] <= SPACE) length = 0
      else if (length++ === 0 && count++ === nextBlock) {
        offsets.push(offset + i)
        nextBlock += blockCells
      }
    }
    if (count > cells + BLOCK_CELLS) break
  }
  if (count === cells) return [...offsets, source.size]
  return refuse(reading, {
    cause:
      count < cells
        ? `The file is truncated: its header announces ${counted(cells)} values, and it has ${counted(count)}.`
        : `The file has more values than the ${counted(cells)} that its header announces.`,
    remedy: COPY_AGAIN,
  })
}

function cellValue(reading: ReadContext, word: string, cell: number, columns: number): number {
  const value = fieldNumber(word)
  if (!Number.isNaN(value) || NOT_A_NUMBER.test(word)) return value
  return refuse(reading, {
    place: `row ${Math.floor(cell / columns) + 1}, column ${(cell % columns) + 1} of the grid`,
    cause: `${quoted(word)} is not a number.`,
    remedy: 'Correct it, or put the header’s NODATA_value there.',
  })
}

function readGrid(
  reading: ReadContext,
  source: ByteSource,
  start: number,
  columns: number,
  rows: number,
  nodata: number,
): Grid {
  const blockRows = Math.ceil(BLOCK_CELLS / columns)
  const offsets = blockOffsets(reading, source, start, blockRows * columns, columns * rows)
  const singleNodata = Math.fround(nodata)
  function parseBlock(index: number): Float64Array {
    const values = new Float64Array(Math.min(blockRows, rows - index * blockRows) * columns)
    const bytes = bufferOf(
      source.read(
        offsets[index],
        Math.min(offsets[index + 1] - offsets[index], LONGEST_VALUE * values.length + HEADER_BYTES),
      ),
    )
    for (let at = 0, i = 0; i < values.length; i++) {
      while (bytes[at] <= SPACE) at++
      const from = at
      while (bytes[at] > SPACE) at++
      let value = shortDecimal(bytes, from, at)
      if (Number.isNaN(value))
        value = cellValue(
          reading,
          bytes.toString('latin1', from, Math.min(at, from + 4 * LONGEST_VALUE)),
          index * blockRows * columns + i,
          columns,
        )
      values[i] = Math.fround(value) === singleNodata ? NaN : value
    }
    return values
  }
  return {
    columns,
    rows,
    blockColumns: columns,
    blockRows,
    readBlock: (index) => Promise.resolve(index).then(parseBlock),
  }
}

export function readAsciiGrid(reading: ReadContext): RasterContent {
  const isWide = wideEncoding(reading.source.read(0, 400)) !== undefined
  const source = isWide ? bytesSource(reading.source.name, Buffer.from(readText(reading))) : reading.source
  const { values, end } = readHeader(reading, source)
  const need = (...keys: string[]): number =>
    keys.map((key) => values.get(key)).find((value) => value !== undefined) ??
    refuse(reading, {
      cause: `The header has no ${keys[0]}.`,
      remedy: 'Give ncols, nrows, xllcorner, yllcorner and cellsize.',
    })
  const [columns, rows] = [need('ncols'), need('nrows')]
  checkRasterSize(reading, columns, rows)
  const [width, height] = [need('cellsize', 'dx'), need('cellsize', 'dy')]
  if (!(width > 0 && height > 0))
    refuse(reading, { cause: 'The header’s cellsize is not above 0.', remedy: COPY_AGAIN })
  const west = need('xllcorner', 'xllcenter') - (values.has('xllcorner') ? 0 : width / 2)
  const south = need('yllcorner', 'yllcenter') - (values.has('yllcorner') ? 0 : height / 2)
  const affine: Affine = [west, width, 0, south + rows * height, 0, -height]
  const stored = readGrid(reading, source, end, columns, rows, values.get('nodata') ?? NaN)
  const sidecar = readSidecar(reading)
  const { nodata, scale = 1, offset = 0, unit } = sidecar.band(0)
  const grid: Grid = {
    ...stored,
    async readBlock(index) {
      const block = (await stored.readBlock(index)).map((value) => (value === nodata ? NaN : value))
      clearUndeclared(reading, block)
      return block.map((value) => value * scale + offset)
    },
  }
  return {
    kind: 'raster',
    format: 'ESRI ASCII grid',
    grid,
    overviews: [],
    unit,
    system: sidecar.system,
    affine: checkAffine(reading, affine),
  }
}
