// The project's own copies of the files that its cases name. A name keeps its bytes for as long as it exists.
import { createHash } from 'node:crypto'
import { InputError, LIMITS } from '../../solver/index.ts'
import { damaged } from '../base/file-errors.ts'
import { companionNames } from '../formats/companions.ts'
import type { ByteSource, FileStore } from '../formats/files.ts'
import type { Database } from './database.ts'
import { putPart, readPart } from './pieces.ts'

const CHUNK_BYTES = 256 * 1024
const CHUNKS_PER_WRITE = 32

export interface FileRow {
  id: number
  name: string
  size: number
  digest: string
}

/** A file has no name until all of it is stored. */
export function listFiles(db: Database): FileRow[] {
  const rows = db.all<FileRow>('SELECT id, name, size, digest FROM files WHERE name NOT NULL ORDER BY id')
  if (rows.some(({ name, size }) => name !== plainName(name) || !(size >= 0 && size <= LIMITS.rasterBytes)))
    throw damaged(db.path, 'one of its files has a name or size that Thalweg would not give it')
  return rows
}

/** Letter case is ignored, as it is on the disks that the files may be exported to. */
export const findFile = (files: FileRow[], name: string): FileRow | undefined =>
  files.find((file) => file.name.toLowerCase() === name.toLowerCase())

/** The last part of a path, without what some system forbids in a file's name. */
export function plainName(path: string): string {
  const name = String(path).split(/[\\/]/).at(-1)!
  return name.replace(/[\p{Cc}<>:"|?*]/gu, '_').replace(/^\.*$/, 'file')
}

function storedBytes(db: Database, { id, name, size }: FileRow): ByteSource {
  let held: { index: number; bytes: Uint8Array } | undefined
  function chunk(index: number): Uint8Array {
    if (held?.index !== index) held = { index, bytes: readPart(db, [`file ${id}`, 'content', 0], index) }
    if (held.bytes.length !== Math.min(CHUNK_BYTES, size - index * CHUNK_BYTES))
      throw damaged(db.path, `its copy of ${name} has the wrong length`)
    return held.bytes
  }
  return {
    name,
    size,
    read(offset, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)))
      for (let done = 0; done < bytes.length;) {
        const start = (offset + done) % CHUNK_BYTES
        const piece = chunk(Math.floor((offset + done) / CHUNK_BYTES))
        bytes.set(piece.subarray(start, start + bytes.length - done), done)
        done += piece.length - start
      }
      return bytes
    },
  }
}

/** It knows nothing of the disk, so a project can make Thalweg read no other file. */
export function projectFiles(db: Database): FileStore {
  return {
    open(name) {
      const row = findFile(listFiles(db), name)
      return row && storedBytes(db, row)
    },
  }
}

function digestOf(source: ByteSource, each?: (bytes: Uint8Array, firstChunk: number) => void): string {
  const hash = createHash('sha256')
  const stride = CHUNK_BYTES * CHUNKS_PER_WRITE
  for (let offset = 0; offset < source.size; offset += stride) {
    const length = Math.min(stride, source.size - offset)
    const bytes = source.read(offset, length)
    if (bytes.length !== length)
      throw new InputError({
        file: source.name,
        cause: 'The file changed while it was read.',
        remedy: 'Try again.',
      })
    hash.update(bytes)
    each?.(bytes, offset / CHUNK_BYTES)
  }
  return hash.digest('hex')
}

function copyUnnamed(db: Database, source: ByteSource): { id: number; digest: string } {
  const id = db.change('INSERT INTO files (size) VALUES (?)', source.size)
  const digest = digestOf(source, (bytes, first) =>
    db.write(() => {
      for (let offset = 0; offset < bytes.length; offset += CHUNK_BYTES) {
        const chunk = bytes.subarray(offset, offset + CHUNK_BYTES)
        putPart(db, [`file ${id}`, 'content', 0], first + offset / CHUNK_BYTES, chunk)
      }
    }),
  )
  return { id, digest }
}

/** "bed.tif", then "bed (2).tif". */
export const numbered = (name: string, number: number): string =>
  number === 1 ? name : name.replace(/(\.[^.]*)?$/, ` (${number})$1`)

/** The file and then each of its companions, with all the spellings that they may have on disk. */
function spellings(name: string): string[][] {
  return [...Map.groupBy([name, ...companionNames(name)], (each) => each.toLowerCase()).values()]
}

const withCompanions = (name: string): string[] => spellings(name).map(([first]) => first)

/**
 * Copies a file with its companions (.prj, .dbf and so on), all or none, and gives its name in the project. That is
 * its own name, unless a different file has it. A file that is there already is not copied again.
 */
export function copyIn(db: Database, from: FileStore, path: string): string {
  const sources = spellings(path).map((names) => names.map((name) => from.open(name)).find(Boolean))
  if (!sources[0])
    throw new InputError({
      file: path,
      cause: 'There is no such file.',
      remedy: 'Check its name and folder.',
    })
  if (sources.some((source) => source && source.size > LIMITS.rasterBytes))
    throw new InputError({
      file: path,
      cause: `The file is larger than ${LIMITS.rasterBytes / 1024 ** 3} GiB.`,
      remedy: 'Cut it down to the reach that you are modelling.',
    })
  const digests: string[] = []
  const isStoredAs = (row: FileRow | undefined, index: number): boolean => {
    const source = sources[index]
    if (!row || !source) return !row && !source
    return row.size === source.size && row.digest === (digests[index] ??= digestOf(source))
  }
  const candidate = (number: number): string[] => withCompanions(numbered(plainName(path), number))
  /** The first name that is free for all of them, or that holds them already. A companion may be shared. */
  function choose(): { names: string[]; rows: (FileRow | undefined)[] } {
    const files = listFiles(db)
    for (let number = 1; ; number++) {
      const names = candidate(number)
      const rows = names.map((name) => findFile(files, name))
      const fits = rows[0] ? rows.every(isStoredAs) : rows.every((row, i) => !row || isStoredAs(row, i))
      if (
        fits &&
        !wouldJoinAnother(
          files,
          names.filter((_, i) => sources[i] && !rows[i]),
        )
      )
        return { names, rows }
    }
  }
  const stored = choose().rows[0]
  if (stored) return stored.name
  const copies = sources.map((source) => source && copyUnnamed(db, source))
  copies.forEach((copy, i) => copy && (digests[i] = copy.digest))
  return db.write(() => {
    const { names } = choose()
    copies.forEach((copy, i) => {
      if (copy && !findFile(listFiles(db), names[i]))
        db.change('UPDATE files SET name = ?, digest = ? WHERE id = ?', names[i], copy.digest, copy.id)
    })
    return names[0]
  })
}

/** A new "bed.prj" must not become the companion of a "bed.asc" that came without one. */
function wouldJoinAnother(files: FileRow[], added: string[]): boolean {
  const names = new Set(added.map((name) => name.toLowerCase()))
  return files.some((file) => companionNames(file.name).some((name) => names.has(name.toLowerCase())))
}

/** The stored files that these names stand for, with their companions. */
export function filesNamed(db: Database, names: string[]): FileRow[] {
  const files = listFiles(db)
  return [...new Set(names.flatMap(withCompanions).flatMap((name) => findFile(files, name) ?? []))]
}
