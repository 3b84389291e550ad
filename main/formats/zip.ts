import { crc32, inflateRawSync } from 'node:zlib'
import { LIMITS } from '../../solver/index.ts'
import { FORMAT_LIMITS } from './limits.ts'
import {
  bufferOf,
  checkCount,
  COPY_AGAIN,
  refuse,
  throughLibrary,
  wholeFile,
  type ReadContext,
} from './read-context.ts'

const DIRECTORY_END = Buffer.from('PK\x05\x06', 'latin1')
const DIRECTORY_ENTRY = 0x02014b50

/**
 * The wanted entries of a zip archive, by name (PKWARE's APPNOTE, section 4.3). It walks the directory itself,
 * so that sizes are checked before anything is unpacked, and each entry's checksum after.
 */
export function unzip(reading: ReadContext, wanted: RegExp): Promise<Map<string, Uint8Array>> {
  const bytes = bufferOf(wholeFile(reading.source, LIMITS.fileBytes))
  const damaged = (): never =>
    refuse(reading, { cause: 'The zip archive is damaged or cut short.', remedy: COPY_AGAIN })
  return throughLibrary(reading, 'a zip archive', () => {
    const end = bytes.lastIndexOf(DIRECTORY_END)
    if (end < 0) damaged()
    const entries = new Map<string, Uint8Array>()
    let total = 0
    for (let at = bytes.readUInt32LE(end + 16), left = bytes.readUInt16LE(end + 10); left > 0; left--) {
      if (bytes.readUInt32LE(at) !== DIRECTORY_ENTRY) damaged()
      const [flags, method, nameLength, extraLength, commentLength] = [8, 10, 28, 30, 32].map((field) =>
        bytes.readUInt16LE(at + field),
      )
      const [checksum, packedSize, size, header] = [16, 20, 24, 42].map((field) =>
        bytes.readUInt32LE(at + field),
      )
      const name = bytes.toString('utf8', at + 46, at + 46 + nameLength)
      at += 46 + nameLength + extraLength + commentLength
      if (!wanted.test(name) || name.startsWith('__MACOSX')) continue
      if (flags & 1)
        refuse(reading, { cause: 'The file is protected by a password.', remedy: 'Save it without one.' })
      checkCount(reading, (total += size), FORMAT_LIMITS.unpackedBytes, 'bytes once unpacked')
      const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28)
      const packed = bytes.subarray(start, start + packedSize)
      const data = method === 0 ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 })
      if (data.length !== size || crc32(data) !== checksum) damaged()
      entries.set(name, data)
    }
    return entries
  })
}
