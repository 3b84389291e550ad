// The dBASE table beside a shapefile, with a row for each shape.
import { iconv } from '../libraries.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { bufferOf, companion, type ReadContext } from '../read-context.ts'
import { decodeBytes } from '../text/decode.ts'
import { NAME_FIELDS } from './attributes.ts'

interface Row {
  isDeleted: boolean
  name: string
  attributes: () => Record<string, string>
}

const DELETED = 0x2a
const END_OF_FIELDS = 0x0d

function encodingOf(reading: ReadContext): string | undefined {
  const stated = decodeBytes(companion(reading, ['cpg'])?.read(0, 40) ?? new Uint8Array())
    .trim()
    .replace(/^ANSI /i, '')
  return [reading.reference.encoding, stated].find((name) => name && iconv().encodingExists(name))
}

/** Gives each shape's row. The table is optional, so a bad one has no rows. */
export function readDbf(reading: ReadContext): (index: number) => Row | undefined {
  const source = companion(reading, ['dbf'])
  if (!source || source.size < 32 || source.size > FORMAT_LIMITS.textBytes) return () => undefined
  const bytes = bufferOf(source.read(0, source.size))
  const [count, start, size] = [bytes.readUInt32LE(4), bytes.readUInt16LE(8), bytes.readUInt16LE(10)]
  if (size === 0 || start + count * size > bytes.length) return () => undefined
  const encoding = encodingOf(reading)
  const text = (from: number, to: number): string => decodeBytes(bytes.subarray(from, to), encoding).trim()
  const fields: { name: string; from: number; to: number }[] = []
  for (let at = 32, from = 1; at + 32 < start && bytes[at] !== END_OF_FIELDS; at += 32) {
    const length = bytes.subarray(at, at + 11).indexOf(0)
    const to = Math.min(size, from + bytes[at + 16])
    fields.push({ name: text(at, at + (length < 0 ? 11 : length)), from, to })
    from = to
  }
  const named = fields.find(({ name }) => NAME_FIELDS.test(name))
  return (index) => {
    if (index >= count) return undefined
    const at = start + index * size
    return {
      isDeleted: bytes[at] === DELETED,
      name: named ? text(at + named.from, at + named.to) : '',
      attributes: () =>
        Object.fromEntries(fields.map(({ name, from, to }) => [name, text(at + from, at + to)])),
    }
  }
}
