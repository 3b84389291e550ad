// Formats are generators of pieces, so that no file is ever whole in memory.
import { open } from 'node:fs/promises'
import { writeWhole } from '../base/atomic-file.ts'

export type Pieces = Iterable<string | Uint8Array>

/** A file's contents, with what the format could not hold. */
export interface Encoded {
  pieces: Pieces
  warnings: string[]
}

export interface Exported {
  /** The file that was asked for comes first. */
  paths: string[]
  warnings: string[]
}

const TEXT_BUFFER = 1 << 20

/** Writes straight to `path`: for files in a folder that is not yet in place. */
export async function writePieces(path: string, pieces: Pieces): Promise<void> {
  const file = await open(path, 'w')
  try {
    let text = ''
    for (const piece of pieces) {
      if (typeof piece === 'string') text += piece
      if (typeof piece === 'string' && text.length < TEXT_BUFFER) continue
      if (text) await file.writeFile(text)
      text = ''
      if (typeof piece !== 'string') await file.writeFile(piece)
    }
    await file.writeFile(text)
    await file.sync()
  } finally {
    await file.close()
  }
}

export async function writeWholePieces(path: string, pieces: Pieces): Promise<void> {
  await writeWhole(path, (temporaryPath) => writePieces(temporaryPath, pieces))
}

export function bytesOf(array: ArrayBufferView): Buffer {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength)
}

/** Typed arrays are little-endian on every machine that Thalweg runs on. */
export function bigEndian(array: Int32Array | Uint32Array | Float32Array | Float64Array): Buffer {
  const copy = Buffer.from(bytesOf(array))
  return array.BYTES_PER_ELEMENT === 8 ? copy.swap64() : copy.swap32()
}
