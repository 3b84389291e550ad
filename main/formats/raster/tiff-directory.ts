// The directories of a TIFF or BigTIFF file (TIFF 6.0, section 2).
// The geotiff package allocates whatever a tag claims, and reads long big-endian lists in the wrong byte order.
import { decodeBytes } from '../text/decode.ts'
import { bufferOf, COPY_AGAIN, counted, refuse, viewOf, type ReadContext } from '../read-context.ts'

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  bands: 277,
  stripRows: 278,
  stripBytes: 279,
  planar: 284,
  predictor: 317,
  palette: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  extraBands: 338,
  sampleFormat: 339,
  jpegTables: 347,
  pixelScale: 33550,
  tiePoints: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoNumbers: 34736,
  geoText: 34737,
  metadata: 42112,
  nodata: 42113,
  lerc: 50674,
}
export type Tag = keyof typeof TAGS

export type NumberReader = (view: DataView, offset: number, little: boolean) => number

/** By the sample format (unsigned, signed, floating) and then the size in bytes. */
export const NUMBER_READERS: Record<number, Record<number, NumberReader | undefined> | undefined> = {
  1: {
    1: (view, at) => view.getUint8(at),
    2: (view, at, little) => view.getUint16(at, little),
    4: (view, at, little) => view.getUint32(at, little),
    8: (view, at, little) => Number(view.getBigUint64(at, little)),
  },
  2: {
    1: (view, at) => view.getInt8(at),
    2: (view, at, little) => view.getInt16(at, little),
    4: (view, at, little) => view.getInt32(at, little),
    8: (view, at, little) => Number(view.getBigInt64(at, little)),
  },
  3: {
    4: (view, at, little) => view.getFloat32(at, little),
    8: (view, at, little) => view.getFloat64(at, little),
  },
}

/** Each field type's size in bytes. Rationals are left out: no tag that is read has them. */
const TYPE_BYTES: Record<number, number | undefined> = {
  1: 1,
  2: 1,
  3: 2,
  4: 4,
  7: 1,
  8: 2,
  9: 4,
  11: 4,
  12: 8,
  16: 8,
}
const MOST_TAG_BYTES = 64 * 1024 ** 2
const MOST_DIRECTORIES = 64

export const isTiff = (head: Uint8Array): boolean =>
  /^(49492[ab]00|4d4d002[ab])$/.test(bufferOf(head.subarray(0, 4)).toString('hex'))

export function damagedTiff(reading: ReadContext, detail: string): never {
  return refuse(reading, { cause: `The TIFF file is damaged: ${detail}.`, remedy: COPY_AGAIN })
}

export function tiffBytes(reading: ReadContext, offset: number, length: number): Uint8Array {
  const { source } = reading
  if (!Number.isInteger(offset) || !Number.isInteger(length) || offset < 0 || length < 0)
    damagedTiff(reading, 'a position in it is not a whole number')
  if (offset + length <= source.size) return source.read(offset, length)
  return refuse(reading, {
    cause: `The file is truncated: it ends after ${counted(source.size)} bytes, and refers to byte ${counted(offset + length)}.`,
    remedy: COPY_AGAIN,
  })
}

export class Directory {
  readonly reading: ReadContext
  readonly little: boolean
  readonly next: number
  readonly #fields = new Map<number, { type: number; bytes(): Uint8Array }>()

  /** `word` is the size of an offset: 4 bytes, or 8 in a BigTIFF. */
  constructor(reading: ReadContext, little: boolean, word: number, offset: number) {
    this.reading = reading
    this.little = little
    const whole = (bytes: Uint8Array, at: number, size: number): number =>
      NUMBER_READERS[1]![size]!(viewOf(bytes), at, little)
    const [countBytes, entryBytes] = [word === 8 ? 8 : 2, 4 + 2 * word]
    const count = whole(tiffBytes(reading, offset, countBytes), 0, countBytes)
    if (count > 4096) damagedTiff(reading, `a directory claims ${counted(count)} tags`)
    const entries = tiffBytes(reading, offset + countBytes, count * entryBytes + word)
    for (let at = 0; at < count * entryBytes; at += entryBytes) {
      const type = whole(entries, at + 2, 2)
      const length = (TYPE_BYTES[type] ?? 0) * whole(entries, at + 4, word)
      const valueAt = at + 4 + word
      const bytes = (): Uint8Array => {
        if (length > MOST_TAG_BYTES) damagedTiff(reading, `a tag claims ${counted(length)} bytes`)
        return length <= word
          ? entries.subarray(valueAt, valueAt + length)
          : tiffBytes(reading, whole(entries, valueAt, word), length)
      }
      if (length > 0) this.#fields.set(whole(entries, at, 2), { type, bytes })
    }
    this.next = whole(entries, count * entryBytes, word)
  }

  has(tag: Tag): boolean {
    return this.#fields.has(TAGS[tag])
  }

  bytes(tag: Tag): Uint8Array {
    return this.#fields.get(TAGS[tag])?.bytes() ?? new Uint8Array()
  }

  text(tag: Tag): string {
    return decodeBytes(this.bytes(tag))
  }

  /** Empty where the tag is absent. */
  numbers(tag: Tag): Float64Array {
    const type = this.#fields.get(TAGS[tag])?.type ?? 1
    const size = TYPE_BYTES[type]!
    const read = NUMBER_READERS[type === 11 || type === 12 ? 3 : 1]![size]!
    const view = viewOf(this.bytes(tag))
    return new Float64Array(view.byteLength / size).map((_, i) => read(view, i * size, this.little))
  }

  number(tag: Tag, otherwise: number): number {
    return this.numbers(tag)[0] ?? otherwise
  }
}

/** The image first, and then its overviews and masks. */
export function readDirectories(reading: ReadContext): Directory[] {
  const head = viewOf(tiffBytes(reading, 0, 16))
  const little = head.getUint8(0) === 0x49
  const word = head.getUint16(2, little) === 43 ? 8 : 4
  const directories: Directory[] = []
  const seen = new Set([0])
  for (
    let offset = NUMBER_READERS[1]![word]!(head, word, little);
    !seen.has(offset) && seen.size <= MOST_DIRECTORIES;
    offset = directories.at(-1)!.next
  ) {
    seen.add(offset)
    directories.push(new Directory(reading, little, word, offset))
  }
  return directories.length > 0 ? directories : damagedTiff(reading, 'it holds no image')
}
