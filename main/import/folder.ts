// A model's folder. Most models are made on Windows, so names may have backslashes and any letter case.
import { readdirSync } from 'node:fs'
import { isAbsolute, posix, resolve } from 'node:path'
import { folderStore } from '../formats/disk.ts'
import type { ByteSource, FileStore } from '../formats/files.ts'

export interface ModelFolder extends FileStore {
  /** The paths of what a subfolder holds, in order. None where it does not exist. */
  list(folder: string): string[]
}

export const slashed = (name: string): string => posix.normalize(name.trim().replaceAll('\\', '/'))

export function modelFolder(store: FileStore, entries: (folder: string) => string[]): ModelFolder {
  const spelt = (path: string): string =>
    isAbsolute(path)
      ? path
      : path.split('/').reduce((folder, part) => {
          const names = entries(folder)
          const found = names.includes(part)
            ? part
            : names.find((name) => name.toLowerCase() === part.toLowerCase())
          return posix.join(folder, found ?? part)
        }, '.')
  return {
    open(name): ByteSource | undefined {
      const path = slashed(name)
      // A model from another machine may name its files by where they lay there.
      const isElsewhere = /^([a-z]:)?\//i.test(path)
      return store.open(spelt(path)) ?? (isElsewhere ? store.open(spelt(posix.basename(path))) : undefined)
    },
    list(folder) {
      const path = spelt(slashed(folder))
      return entries(path)
        .toSorted()
        .map((name) => posix.join(path, name))
    },
  }
}

export const diskFolder = (root: string): ModelFolder =>
  modelFolder(folderStore(root), (folder) => {
    try {
      return readdirSync(resolve(root, folder))
    } catch {
      return []
    }
  })
