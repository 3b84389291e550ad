import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { InputError } from '../../solver/index.ts'
import type { ByteSource, FileStore } from './files.ts'

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? 'unknown error'

function unreadable(file: string, error: unknown): InputError {
  const code = codeOf(error)
  return new InputError({
    file,
    cause: `The file cannot be read (${code === 'EACCES' || code === 'EPERM' ? 'permission denied' : code}).`,
    remedy: 'Check that you may read it, and close any program that has it open.',
  })
}

function readPiece(path: string, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length)
  const descriptor = openSync(path, 'r')
  try {
    let filled = 0
    for (let got = 1; got > 0 && filled < length; filled += got)
      got = readSync(descriptor, bytes, filled, length - filled, offset + filled)
    return bytes.subarray(0, filled)
  } finally {
    closeSync(descriptor)
  }
}

/** The file is open only during a read, so there is nothing to close. */
function fileAt(path: string, name: string): ByteSource | undefined {
  let status
  try {
    status = statSync(path)
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'].includes(codeOf(error)))
      return undefined
    throw unreadable(name, error)
  }
  if (!status.isFile()) {
    const cause = status.isDirectory() ? 'This is a folder, not a file.' : 'This is not an ordinary file.'
    throw new InputError({ file: name, cause, remedy: 'Name a file.' })
  }
  const { size } = status
  return {
    name,
    size,
    read(offset, length) {
      try {
        return readPiece(path, offset, Math.max(0, Math.min(length, size - offset)))
      } catch (error) {
        throw unreadable(name, error)
      }
    },
  }
}

export function missingFile(file: string): InputError {
  return new InputError({
    file,
    cause: 'The file was not found.',
    remedy: 'Check its name. In a case file, paths start from the folder of the case file.',
  })
}

export function diskFile(path: string): ByteSource {
  const source = fileAt(resolve(path), path)
  if (!source) throw missingFile(path)
  return source
}

/** Names are paths from the folder, or absolute. Those written on Windows work everywhere. */
export function folderStore(folder: string): FileStore {
  return {
    open: (name) =>
      fileAt(resolve(folder, name), name) ?? fileAt(resolve(folder, name.replaceAll('\\', '/')), name),
  }
}

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) }
}

export function memoryStore(files: Map<string, Uint8Array>): FileStore {
  return { open: (name) => (files.has(name) ? bytesSource(name, files.get(name)!) : undefined) }
}
