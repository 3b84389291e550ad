// Unpacks a tile or strip. Each codec writes no more than the block can hold, whatever the data says.
import { inflateSync, zstdDecompressSync } from 'node:zlib'

const CLEAR = 256
const END = 257
const MOST_CODES = 4096

/** TIFF 6.0, section 13. Each entry of the table is a stretch of the output so far. */
function unpackLzw(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size)
  const [starts, lengths] = [new Int32Array(MOST_CODES), new Int32Array(MOST_CODES)]
  let [filled, at, held, heldBits, width, free, lastLength] = [0, 0, 0, 0, 9, END + 1, 0]
  while (filled < size) {
    for (; heldBits < width && at < packed.length; heldBits += 8)
      held = ((held << 8) | packed[at++]) & 0xffffff
    if (heldBits < width) break
    heldBits -= width
    const code = (held >> heldBits) & ((1 << width) - 1)
    if (code === END) break
    if (code === CLEAR) {
      ;[width, free, lastLength] = [9, END + 1, 0]
      continue
    }
    if (lastLength > 0 && free < MOST_CODES) {
      starts[free] = filled - lastLength
      lengths[free++] = lastLength + 1
      if (free + 1 >= 1 << width && width < 12) width++
    }
    if (code >= free) throw new Error('bad LZW code')
    lastLength = code < CLEAR ? 1 : Math.min(lengths[code], size - filled)
    if (code < CLEAR) out[filled++] = code
    else for (let i = 0; i < lastLength; i++) out[filled++] = out[starts[code] + i]
  }
  return out.subarray(0, filled)
}

/** TIFF 6.0, section 9. */
function unpackBits(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size)
  let filled = 0
  for (let at = 0; at + 1 < packed.length && filled < size;) {
    const head = packed[at++]
    if (head < 128)
      for (const end = Math.min(at + head + 1, packed.length); at < end;) out[filled++] = packed[at++]
    else if (head > 128) out.fill(packed[at++], filled, (filled += 257 - head))
  }
  return out.subarray(0, filled)
}

const inflate = (packed: Uint8Array, size: number): Uint8Array =>
  inflateSync(packed, { maxOutputLength: size })

/** By the compression tag's value. */
export const CODECS: Record<number, ((packed: Uint8Array, size: number) => Uint8Array) | undefined> = {
  1: (packed) => packed,
  5: unpackLzw,
  8: inflate,
  32773: unpackBits,
  32946: inflate,
  50000: (packed, size) => zstdDecompressSync(packed, { maxOutputLength: size }),
}

export interface RowLayout {
  rowBytes: number
  /** The size of one sample, and how many of them a pixel has in this block. */
  sampleBytes: number
  samples: number
  little: boolean
}

/** Predictor 2 (TIFF 6.0, section 14): each sample is a difference from the last pixel's, in whole numbers. */
export function undoDifferences(
  bytes: Uint8Array,
  { rowBytes, sampleBytes, samples, little }: RowLayout,
): void {
  const pixelBytes = sampleBytes * samples
  for (let row = 0; row + rowBytes <= bytes.length; row += rowBytes)
    for (let at = row + pixelBytes; at < row + rowBytes; at += sampleBytes)
      for (let k = 0, carry = 0; k < sampleBytes; k++) {
        const i = at + (little ? k : sampleBytes - 1 - k)
        const sum = bytes[i] + bytes[i - pixelBytes] + carry
        bytes[i] = sum
        carry = sum >> 8
      }
}

/** Predictor 3 (Adobe's TIFF Technical Note 3): a row's bytes are sorted by significance, and then differenced. */
export function undoFloatDifferences(
  bytes: Uint8Array,
  { rowBytes, sampleBytes, samples, little }: RowLayout,
): void {
  const count = rowBytes / sampleBytes
  const sorted = new Uint8Array(rowBytes)
  for (let row = 0; row + rowBytes <= bytes.length; row += rowBytes) {
    for (let i = 0; i < rowBytes; i++) sorted[i] = bytes[row + i] + (i < samples ? 0 : sorted[i - samples])
    for (let k = 0; k < sampleBytes; k++)
      for (let i = 0; i < count; i++)
        bytes[row + i * sampleBytes + (little ? sampleBytes - 1 - k : k)] = sorted[k * count + i]
  }
}
