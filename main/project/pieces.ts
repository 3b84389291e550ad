// Everything bulky is kept as pieces with checksums: files, models, frames, windows and checkpoints.
import { crc32 } from 'node:zlib'
import { layOut, packInto, unpack } from '../../preload/packing.ts'
import { damaged } from '../base/file-errors.ts'
import type { Database } from './database.ts'

export type Owner = `${'file' | 'flow' | 'run' | 'study'} ${number}`

/** An item is one file, frame or window of a series. Its parts are read and written one at a time. */
export type Address = [owner: Owner, series: string, item: number]

/** Small enough to stay in the processor's cache while SQLite copies it. */
const PART_BYTES = 256 * 1024
const AT = 'owner = ? AND series = ? AND item = ?'

interface Row {
  checksum: number
  bytes: Uint8Array
}

function verified(db: Database, [owner, series]: Address, row: Row | undefined): Uint8Array {
  if (row?.bytes instanceof Uint8Array && crc32(row.bytes) === row.checksum) return row.bytes
  throw damaged(db.path, `the ${series} of ${owner} ${row ? 'fails its checksum' : 'is missing'}`)
}

export function putPart(db: Database, address: Address, part: number, bytes: Uint8Array): void {
  db.change('INSERT INTO pieces VALUES (?, ?, ?, ?, ?, ?)', ...address, part, crc32(bytes), bytes)
}

export function readPart(db: Database, address: Address, part: number): Uint8Array {
  const row = db.get<Row>(`SELECT checksum, bytes FROM pieces WHERE ${AT} AND part = ?`, ...address, part)
  return verified(db, address, row)
}

export function deleteItem(db: Database, address: Address): void {
  db.change(`DELETE FROM pieces WHERE ${AT}`, ...address)
}

export function hasItem(db: Database, address: Address): boolean {
  return db.get(`SELECT 1 FROM pieces WHERE ${AT} AND part = 0`, ...address) !== undefined
}

/** Replaces the item. */
export function putParts(db: Database, address: Address, parts: Uint8Array[]): void {
  db.write(() => {
    deleteItem(db, address)
    parts.forEach((bytes, part) => putPart(db, address, part, bytes))
  })
}

/** The last part is the one that is not full, so that a missing end is noticed. */
export function splitBytes(bytes: Uint8Array): Uint8Array[] {
  const count = Math.floor(bytes.length / PART_BYTES) + 1
  return Array.from({ length: count }, (_, part) =>
    bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES),
  )
}

/** The bytes start at a multiple of 8 in their buffer, so they can be viewed as doubles. */
export function readBytes(db: Database, address: Address): Uint8Array {
  const parts = [readPart(db, address, 0)]
  while (parts.at(-1)!.length === PART_BYTES) parts.push(readPart(db, address, parts.length))
  const [first] = parts
  if (parts.length === 1 && first.byteLength === first.buffer.byteLength) return new Uint8Array(first.buffer)
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0))
  parts.forEach((part, index) => whole.set(part, index * PART_BYTES))
  return whole
}

/** Replaces the item. It is packed a part at a time, since a checkpoint may be hundreds of megabytes. */
export function putData(db: Database, address: Address, data: unknown): void {
  const layout = layOut(data)
  const buffer = new Uint8Array(Math.min(PART_BYTES, layout.length))
  db.write(() => {
    deleteItem(db, address)
    for (let from = 0; from <= layout.length; from += PART_BYTES) {
      const bytes = buffer.subarray(0, layout.length - from).fill(0)
      packInto(layout, from, bytes)
      putPart(db, address, from / PART_BYTES, bytes)
    }
  })
}

export function readData<T>(db: Database, address: Address): T {
  const bytes = readBytes(db, address)
  try {
    return unpack(bytes) as T
  } catch {
    throw damaged(db.path, `the ${address[1]} of ${address[0]} cannot be read`)
  }
}

export function readDataIfAny<T>(db: Database, address: Address): T | undefined {
  return hasItem(db, address) ? readData<T>(db, address) : undefined
}
