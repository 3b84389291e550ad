// The case as JSON, with the files that it names in a folder beside it.
import { existsSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileNames, InputError, renameFiles, type Draft } from '../../solver/index.ts'
import { companionNames } from '../formats/companions.ts'
import { diskFile } from '../formats/disk.ts'
import type { ByteSource, FileStore } from '../formats/files.ts'
import { freeFolder, writeWithFolder } from './folder.ts'
import { nameGiver } from './names.ts'
import { writePieces, writeWholePieces, type Exported } from './output.ts'

const PIECE = 1 << 22

function* piecesOf(source: ByteSource): Iterable<Uint8Array> {
  for (let offset = 0; offset < source.size; offset += PIECE) yield source.read(offset, PIECE)
}

function holdsTheSame(path: string, source: ByteSource): boolean {
  const stats = existsSync(path) ? statSync(path) : undefined
  if (!stats?.isFile() || stats.size !== source.size) return false
  const file = diskFile(path)
  for (let offset = 0; offset < source.size; offset += PIECE)
    if (Buffer.compare(file.read(offset, PIECE), source.read(offset, PIECE))) return false
  return true
}

/** A project may come from anywhere. Its names become plain ones that every system allows, with no folder in them. */
function plainName(name: string): { stem: string; extension: string } {
  const last = name
    .split(/[\\/]/)
    .at(-1)!
    .replace(/[<>:"|?*\p{Cc}]|[. ]$/gu, '_')
  const extension = /\.[^.]{1,20}$/.exec(last)?.[0] ?? ''
  const stem = last.slice(0, last.length - extension.length)
  return { stem: stem.replace(/^(?=\.|$|(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i, '_'), extension }
}

function gatherFiles(
  draft: Draft,
  files: FileStore,
): { copies: Map<string, ByteSource>; names: Map<string, string> } {
  const copies = new Map<string, ByteSource>()
  const names = new Map<string, string>()
  // Each file has a stem of its own, so that it never picks up another's companions.
  const give = nameGiver([], 80)
  for (const name of new Set(fileNames(draft))) {
    const source = files.open(name)
    if (!source)
      throw new InputError({
        file: name,
        cause: 'The project does not hold this file.',
        remedy: 'Import it again.',
      })
    const { stem, extension } = plainName(name)
    const copy = give(stem) + extension
    names.set(name, copy)
    copies.set(copy, source)
    const companions = companionNames(copy)
    const taken = new Set([...copies.keys()].map((known) => known.toLowerCase()))
    companionNames(name).forEach((companion, i) => {
      const found = files.open(companion)
      if (!found || taken.has(companions[i].toLowerCase())) return
      copies.set(companions[i], found)
      taken.add(companions[i].toLowerCase())
    })
  }
  return { copies, names }
}

/** Lists of numbers, such as points, stay on one line. */
function caseText(draft: Draft): string {
  const text = JSON.stringify(draft, null, 2)
  return `${text.replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s/g, '').replaceAll(',', ', '))}\n`
}

export async function writeCase(draft: Draft, files: FileStore, path: string): Promise<Exported> {
  const { copies, names } = gatherFiles(draft, files)
  const hasThem = (folder: string): boolean =>
    [...copies].every(([name, source]) => holdsTheSame(join(folder, name), source)) &&
    [...names.values()]
      .flatMap(companionNames)
      .every((name) => hasName(name) || !existsSync(join(folder, name)))
  const hasName = (name: string): boolean =>
    [...copies.keys()].some((known) => known.toLowerCase() === name.toLowerCase())
  const folder = freeFolder(path, 'files', hasThem)
  const text = caseText(renameFiles(draft, (name) => `${basename(folder)}/${names.get(name)}`))
  if (copies.size === 0 || existsSync(folder)) await writeWholePieces(path, [text])
  else
    await writeWithFolder(path, [text], folder, async (staging) => {
      for (const [name, source] of copies) await writePieces(join(staging, name), piecesOf(source))
    })
  return { paths: copies.size === 0 ? [path] : [path, folder], warnings: [] }
}
