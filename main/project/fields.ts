// A value at each node, stored exactly, in parts of a few thousand nodes. Dry land and clean water take a bit a node.
import { bytesOf } from '../../preload/packing.ts'
import { damaged } from '../base/file-errors.ts'
import type { Database } from './database.ts'
import { readPart, type Address } from './pieces.ts'

const PART_NODES = 8192

const maskBytes = (nodes: number): number => Math.ceil(nodes / 64) * 8

/** The doubles as they are, or where that is longer, a bit for each node and then the values that are not +0. */
function encodePart(values: Float64Array): Uint8Array {
  const start = maskBytes(values.length)
  const bytes = new Uint8Array(start + values.byteLength)
  const kept = new Float64Array(bytes.buffer, start)
  let count = 0
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (value === 0 && 1 / value > 0) continue
    bytes[i >> 3] |= 1 << (i & 7)
    kept[count++] = value
  }
  if (start + 8 * count < values.byteLength) return bytes.subarray(0, start + 8 * count)
  kept.set(values)
  return bytesOf(kept)
}

function decodePart(bytes: Uint8Array, values: Float64Array): boolean {
  if (bytes.length === values.byteLength) {
    bytesOf(values).set(bytes)
    return true
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  let offset = maskBytes(values.length)
  for (let i = 0; i < values.length; i++) {
    if (!(bytes[i >> 3] & (1 << (i & 7)))) continue
    if (offset + 8 > bytes.length) return false
    values[i] = view.getFloat64(offset, true)
    offset += 8
  }
  return offset === bytes.length
}

/** The parts are copies: the solver may go on using its array. */
export function splitField(values: Float64Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(values.length / PART_NODES) }, (_, part) =>
    encodePart(values.subarray(part * PART_NODES, (part + 1) * PART_NODES)),
  )
}

/** With `only`, just the parts that hold those nodes are read, and the rest is 0. */
export function readField(db: Database, address: Address, nodes: number, only?: Uint32Array): Float64Array {
  const values = new Float64Array(nodes)
  for (let part = 0; part * PART_NODES < nodes; part++) {
    if (only && !only.some((node) => Math.floor(node / PART_NODES) === part)) continue
    const target = values.subarray(part * PART_NODES, (part + 1) * PART_NODES)
    if (!decodePart(readPart(db, address, part), target))
      throw damaged(db.path, `the ${address[1]} of ${address[0]} does not fit its mesh`)
  }
  return values
}
