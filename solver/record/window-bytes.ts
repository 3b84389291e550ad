// A window as it is stored. Its doubles are its start, its end and its volumes; where dry or still faces make it
// shorter, the volumes are a bit for each and then those that are not 0.
import type { RecordLayout } from './layout.ts'
import type { FlowWindow } from './window.ts'

/** Packing has to save this share, since a plain window is read without a copy. */
const LEAST_SAVING = 0.15

const maskDoubles = (length: number): number => Math.ceil(length / 64)

export function windowOf(
  { faceCount, openCount, firstLink }: RecordLayout,
  start: number,
  end: number,
  volumes: Float64Array,
): FlowWindow {
  return {
    start,
    end,
    faces: volumes.subarray(0, faceCount),
    open: volumes.subarray(faceCount, faceCount + openCount),
    sources: volumes.subarray(faceCount + openCount, firstLink),
    links: volumes.subarray(firstLink),
  }
}

export function encodeWindow(start: number, end: number, volumes: Float64Array): Uint8Array {
  const { length } = volumes
  let kept = 0
  for (let k = 0; k < length; k++) if (volumes[k] !== 0) kept++
  const packed = maskDoubles(length) + kept < (1 - LEAST_SAVING) * length
  const doubles = new Float64Array(2 + (packed ? maskDoubles(length) + kept : length))
  const bytes = new Uint8Array(doubles.buffer)
  doubles.set([start, end])
  if (!packed) doubles.set(volumes, 2)
  else
    for (let k = 0, next = 2 + maskDoubles(length); k < length; k++) {
      if (volumes[k] === 0) continue
      bytes[16 + (k >> 3)] |= 1 << (k & 7)
      doubles[next++] = volumes[k]
    }
  return bytes
}

export function decodeWindow(layout: RecordLayout, stored: Uint8Array): FlowWindow {
  const { length } = layout
  const bytes = stored.byteOffset % 8 === 0 ? stored : new Uint8Array(stored)
  const doubles = new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8)
  if (doubles.length === 2 + length) return windowOf(layout, doubles[0], doubles[1], doubles.subarray(2))
  const volumes = new Float64Array(length)
  for (let k = 0, next = 2 + maskDoubles(length); k < length; k++)
    if (bytes[16 + (k >> 3)] & (1 << (k & 7))) volumes[k] = doubles[next++]
  return windowOf(layout, doubles[0], doubles[1], volumes)
}
