// One file being read: its bytes, the user's answers about it, and the way to object to it.
import {
  InputError,
  type FieldFile,
  type Problem,
  type SeriesFile,
  type ShapeFile,
} from '../../solver/index.ts'
import { namesWithEndings } from './companions.ts'
import { missingFile } from './disk.ts'
import type { ByteSource, FileStore } from './files.ts'

export type Reference = SeriesFile & FieldFile & ShapeFile

export interface ReadContext {
  source: ByteSource
  reference: Reference
  files: FileStore
  warnings: Problem[]
  /** The unit in which a concentration or a value of no fixed dimension is wanted. */
  valueUnit?: string
}

export const COPY_AGAIN = 'Copy or export the file again.'

export function startReading(reference: Reference, files: FileStore, warnings: Problem[]): ReadContext {
  const source = files.open(reference.file)
  if (!source) throw missingFile(reference.file)
  const reading = { source, reference, files, warnings }
  if (source.size === 0) refuse(reading, { cause: 'The file is empty.', remedy: COPY_AGAIN })
  return reading
}

export function refuse({ source }: Pick<ReadContext, 'source'>, problem: Problem): never {
  throw new InputError({ file: source.name, ...problem })
}

export function warn({ source, warnings }: ReadContext, problem: Problem): void {
  if (!warnings.some(({ file, cause }) => file === source.name && cause === problem.cause))
    warnings.push({ file: source.name, ...problem })
}

export function companion({ reference, files }: ReadContext, endings: string[]): ByteSource | undefined {
  for (const name of namesWithEndings(reference.file, endings)) {
    const source = files.open(name)
    if (source) return source
  }
  return undefined
}

export const counted = (count: number): string => count.toLocaleString('en-GB')

/** Refuses a count that is past its limit, or is no count at all. */
export function checkCount(
  reading: Pick<ReadContext, 'source'>,
  count: number,
  limit: number,
  things: string,
  place?: string,
): number {
  if (Number.isInteger(count) && count >= 0 && count <= limit) return count
  const isCount = count > limit
  return refuse(reading, {
    place,
    cause: isCount
      ? `The file claims ${counted(count)} ${things}, and the limit is ${counted(limit)}.`
      : `The file is damaged: it claims ${count} ${things}.`,
    remedy: isCount ? 'If the file is sound, cut it down to the reach that you need.' : COPY_AGAIN,
  })
}

export function checkSize(source: ByteSource, limit: number): void {
  const megabytes = (bytes: number): string => `${counted(Math.ceil(bytes / 1024 ** 2))} MB`
  if (source.size <= limit) return
  refuse(
    { source },
    {
      cause: `The file is too large: it is ${megabytes(source.size)}, and the limit for its kind is ${megabytes(limit)}.`,
      remedy: 'Cut it down to the part that you need.',
    },
  )
}

export function wholeFile(source: ByteSource, limit: number): Uint8Array {
  checkSize(source, limit)
  return source.read(0, source.size)
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

export const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)

/** What a library throws on a damaged file becomes an input error. */
export async function throughLibrary<Result>(
  reading: ReadContext,
  format: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work()
  } catch (error) {
    if (error instanceof InputError) throw error
    const detail = (error instanceof Error ? error.message : String(error)).slice(0, 120).replace(/\.$/, '')
    return refuse(reading, {
      cause: `The file cannot be read as ${format}: it is damaged or cut short (${detail}).`,
      remedy: COPY_AGAIN,
    })
  }
}
