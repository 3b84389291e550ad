// The pixels of one TIFF directory, a tile or strip at a time.
import type { Blocks } from '../content.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { checkCount, refuse, throughLibrary, viewOf } from '../read-context.ts'
import { checkRasterSize } from './affine.ts'
import { CODECS, undoDifferences, undoFloatDifferences } from './tiff-codecs.ts'
import { damagedTiff, NUMBER_READERS, tiffBytes, type Directory } from './tiff-directory.ts'

export const JPEG = 7
const LERC = 34887
const UNREAD_CODECS: Record<number, string | undefined> = {
  2: 'CCITT',
  3: 'CCITT',
  4: 'CCITT',
  6: 'old-style JPEG',
  [LERC]: 'LERC',
  34712: 'JPEG 2000',
  34925: 'LZMA',
  50001: 'WebP',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
}
const CONVERT = 'Save it with DEFLATE or LZW compression and 32-bit values, as gdal_translate or QGIS can.'
/** An unpacked strip may be the whole image, so it is read in pieces of about this size. */
const PIECE_BYTES = 1024 ** 2

export interface Bands extends Blocks {
  count: number
  bits: number
  isFloat: boolean
  /** The first `count` bands of a block. Undefined for a block that the file leaves out. */
  read(index: number, count: number): Promise<Float64Array[] | undefined>
}

async function unpackJpeg(directory: Directory, packed: Uint8Array, blockCells: number): Promise<Uint8Array> {
  const { jpegSize } = await import('./picture-file.ts')
  const [width, height] = jpegSize(packed) ?? [0, 0]
  if (width * height === 0 || width * height > blockCells) throw new Error('a JPEG block has the wrong size')
  const { getDecoder } = await import('geotiff')
  const tables = directory.has('jpegTables') ? directory.bytes('jpegTables') : undefined
  const parameters = {
    tileWidth: width,
    tileHeight: height,
    predictor: 1,
    bitsPerSample: 8,
    planarConfiguration: 1,
    JPEGTables: tables,
  }
  const decoder = await getDecoder(JPEG, parameters)
  return new Uint8Array(await decoder.decode(Uint8Array.from(packed).buffer))
}

function checkKind(directory: Directory, compression: number, format: number, bits: number): void {
  const { reading } = directory
  if (!CODECS[compression] && compression !== JPEG)
    refuse(reading, {
      cause: `The TIFF's compression, ${UNREAD_CODECS[compression] ?? `number ${compression}`}, is not read.`,
      remedy: CONVERT,
    })
  const isPacked = format === 1 && [1, 2, 4].includes(bits)
  if (
    directory.numbers('bits').some((other) => other !== bits) ||
    !(isPacked || NUMBER_READERS[format]?.[bits / 8])
  )
    refuse(reading, {
      cause: `The TIFF's kind of value (${bits} bits, sample format ${format}) is not read.`,
      remedy: CONVERT,
    })
}

export function readBands(directory: Directory): Bands {
  const { reading, little } = directory
  const [columns, rows] = [directory.number('width', 0), directory.number('height', 0)]
  checkRasterSize(reading, columns, rows)
  const [compression, format, bits, predictor] = (
    ['compression', 'sampleFormat', 'bits', 'predictor'] as const
  ).map((tag) => directory.number(tag, 1))
  checkKind(directory, compression, format, bits)
  const count = checkCount(reading, directory.number('bands', 1), FORMAT_LIMITS.variables, 'bands')
  const isTiled = directory.has('tileWidth')
  const samples = directory.number('planar', 1) === 2 ? 1 : count
  const blockColumns = directory.number('tileWidth', columns)
  const storedRows = isTiled
    ? directory.number('tileHeight', 0)
    : Math.min(directory.number('stripRows', rows), rows)
  if (![count, blockColumns, storedRows].every((size) => Number.isInteger(size) && size > 0))
    damagedTiff(reading, 'its blocks have no size')
  const rowBytes = Math.ceil((blockColumns * samples * bits) / 8)
  const isSplit = !isTiled && compression === 1 && storedRows === rows
  const blockRows = isSplit ? Math.min(rows, Math.ceil(PIECE_BYTES / rowBytes)) : storedRows
  const unpackedBytes = blockRows * Math.max(rowBytes, 4 * blockColumns)
  if (unpackedBytes > FORMAT_LIMITS.rasterBlockBytes)
    refuse(reading, {
      cause: 'The TIFF is packed in one piece, or in pieces too large to unpack.',
      remedy: 'Save it in tiles.',
    })
  const across = Math.ceil(columns / blockColumns)
  const perBand = across * Math.ceil(rows / storedRows)
  const offsets = directory.numbers(directory.has('tileOffsets') ? 'tileOffsets' : 'stripOffsets')
  const lengths = directory.numbers(directory.has('tileBytes') ? 'tileBytes' : 'stripBytes')
  if (Math.min(offsets.length, lengths.length) !== (perBand * count) / samples)
    damagedTiff(reading, 'its list of blocks does not fit its size')
  // A file that was cut short is refused at once, even if the model needs only its first part.
  tiffBytes(
    reading,
    offsets.reduce((end, offset, i) => Math.max(end, offset + (isSplit ? rows * rowBytes : lengths[i])), 0),
    0,
  )

  async function unpack(index: number, plane: number): Promise<Uint8Array | undefined> {
    const needed = rowBytes * Math.min(blockRows, rows - Math.floor(index / across) * blockRows)
    const stored = plane * perBand + (isSplit ? 0 : index)
    if (offsets[stored] === 0) return undefined
    if (isSplit) return tiffBytes(reading, offsets[stored] + index * blockRows * rowBytes, needed)
    const packed = tiffBytes(
      reading,
      offsets[stored],
      Math.min(lengths[stored], 2 * unpackedBytes + PIECE_BYTES),
    )
    // Some programs pad the last strip to the height that they declared.
    const room = Math.max(
      blockRows * rowBytes,
      Math.min(directory.number('stripRows', 0) * rowBytes, PIECE_BYTES),
    )
    const bytes = await throughLibrary(
      reading,
      'a TIFF',
      () =>
        CODECS[compression]?.(packed, room) ?? unpackJpeg(directory, packed, blockColumns * (blockRows + 16)),
    )
    if (bytes.length < needed) damagedTiff(reading, `block ${stored + 1} is cut short`)
    const layout = { rowBytes, sampleBytes: bits / 8, samples, little }
    if (compression !== 1 && bits >= 8 && predictor === 2) undoDifferences(bytes, layout)
    if (compression !== 1 && bits >= 8 && predictor === 3) undoFloatDifferences(bytes, layout)
    return bytes.subarray(0, needed)
  }

  function valuesOf(bytes: Uint8Array, sample: number): Float64Array {
    if (format === 3 && bits === 32 && little && samples === 1)
      return new Float64Array(new Float32Array(new Uint8Array(bytes).buffer))
    const values = new Float64Array((bytes.length / rowBytes) * blockColumns)
    const [view, read] = [viewOf(bytes), NUMBER_READERS[format]![bits / 8]]
    for (let row = 0, i = 0; row < bytes.length; row += rowBytes)
      for (let column = 0; column < blockColumns; column++) {
        const bit = (column * samples + sample) * bits
        values[i++] = read
          ? read(view, row + bit / 8, little)
          : (bytes[row + (bit >>> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1)
      }
    return values
  }

  async function read(index: number, wanted: number): Promise<Float64Array[] | undefined> {
    const bands: Float64Array[] = []
    for (let band = 0, bytes; band < wanted; band++) {
      if (band % samples === 0) bytes = await unpack(index, band / samples)
      if (!bytes) return undefined
      bands.push(valuesOf(bytes, band % samples))
    }
    return bands
  }
  return { columns, rows, blockColumns, blockRows, count, bits, isFloat: format === 3, read }
}
