/** A file's bytes, on disk or in a project, read a piece at a time. */
export interface ByteSource {
  /** As the user knows it: errors quote it, and its ending picks the format. */
  name: string
  size: number
  /** Shorter than `length` only at the end of the file. */
  read(offset: number, length: number): Uint8Array
}

/** The files that a case may name: a folder on disk, or a project's own copies. */
export interface FileStore {
  /** Undefined where there is no such file. */
  open(name: string): ByteSource | undefined
}
