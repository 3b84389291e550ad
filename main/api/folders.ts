// What a browser lacks: a view of the disk for choosing files, and paths for dropped ones.
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { mkdtemp, readdir, stat, writeFile } from 'node:fs/promises'
import { homedir, tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import type { FolderListing } from '../../preload/api.ts'
import { explainFileError } from '../base/file-errors.ts'
import { plainName } from '../project/files.ts'

const byName = new Intl.Collator(undefined, { numeric: true })

const otherDrives = (path: string): FolderListing['entries'] =>
  [...'CDEFGHIJKLMNOPQRSTUVWXYZ']
    .map((letter) => ({ name: `${letter}:`, path: `${letter}:\\`, folder: true }))
    .filter((drive) => drive.path !== path && existsSync(drive.path))

export async function listFolder(given: string): Promise<FolderListing> {
  const path = resolve(given.replace(/^~(?=$|[\\/])/, () => homedir()))
  const found = await readdir(path, { withFileTypes: true }).catch((error: unknown) => {
    throw explainFileError(error, path)
  })
  const entries = await Promise.all(
    found
      .filter(({ name }) => !/^\.|\.thalweg-(wal|shm|lock|journal)$/.test(name))
      .map(async (entry) => {
        const full = join(path, entry.name)
        const target = entry.isSymbolicLink() ? await stat(full).catch(() => entry) : entry
        return { name: entry.name, path: full, folder: target.isDirectory() }
      }),
  )
  entries.sort((a, b) => Number(b.folder) - Number(a.folder) || byName.compare(a.name, b.name))
  const isTop = dirname(path) === path
  if (isTop && process.platform === 'win32') entries.unshift(...otherDrives(path))
  return { path, parent: isTop ? null : dirname(path), entries }
}

/** A private temporary folder, made when it is first needed. */
export class Scratch {
  #folder?: string

  get folder(): string {
    return (this.#folder ??= mkdtempSync(join(tmpdir(), 'thalweg-')))
  }

  newFolder(): Promise<string> {
    return mkdtemp(join(this.folder, 'files-'))
  }

  async stage(files: { name: string; bytes: Uint8Array }[]): Promise<string[]> {
    const folder = await this.newFolder()
    const paths = files.map(({ name }) => join(folder, plainName(name)))
    for (const [i, path] of paths.entries())
      await writeFile(path, files[i].bytes).catch((error: unknown) => {
        throw explainFileError(error, path)
      })
    return paths
  }

  remove(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true })
  }
}
