// Turns a TELEMAC-2D or HEC-RAS model into a case. Its files are only ever read.
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { InputError } from '../../solver/index.ts'
import { writeWhole } from '../base/atomic-file.ts'
import { explainFileError } from '../base/file-errors.ts'
import { diskFile } from '../formats/disk.ts'
import type { ByteSource } from '../formats/files.ts'
import { decodeBytes } from '../formats/text/decode.ts'
import { Conversion, type ImportedModel, type Unsupported } from './conversion.ts'
import { diskFolder, type ModelFolder } from './folder.ts'
import { importRas } from './hecras/index.ts'
import { isRasFile, isSteeringFile } from './kinds.ts'
import { importTelemac } from './telemac/index.ts'

const PIECE_BYTES = 16 * 1024 ** 2

const stemOf = (path: string): string => basename(path).replace(/(\.[pg]\d\d)?\.[^.]+$/i, '')

export async function convertModel(
  folder: ModelFolder,
  name: string,
  prefix = stemOf(name),
): Promise<ImportedModel> {
  const conversion = new Conversion(folder, name, prefix)
  if (isRasFile(name)) return importRas(conversion)
  const head = decodeBytes(conversion.read(name).source.read(0, 100_000))
  if (isSteeringFile(name) || /GEOMETRY FILE|FICHIER DE GEOMETRIE/i.test(head))
    return importTelemac(conversion)
  throw new InputError({
    file: name,
    cause: 'This is not a model that can be imported.',
    remedy:
      'Give a TELEMAC-2D steering file (.cas), or a HEC-RAS project (.prj), plan (.p01) or geometry (.g01).',
  })
}

export function importModel(path: string, prefix?: string): Promise<ImportedModel> {
  diskFile(path)
  return convertModel(diskFolder(dirname(path)), basename(path), prefix)
}

function copyTo(path: string, source: ByteSource): void {
  const descriptor = openSync(path, 'w')
  try {
    for (let at = 0; at < source.size; at += PIECE_BYTES)
      writeFileSync(descriptor, source.read(at, PIECE_BYTES))
  } finally {
    closeSync(descriptor)
  }
}

/** Writes the case, with its files beside it under names that start with its own. */
export async function writeImportedCase(
  model: string,
  output: string,
): Promise<{ case: string; unsupported: Unsupported[] }> {
  if (!/\.json$/i.test(output))
    throw new InputError({
      file: output,
      cause: 'A case file ends in .json.',
      remedy: 'Give such a name after -o.',
    })
  const imported = await importModel(model, stemOf(output))
  try {
    mkdirSync(dirname(output), { recursive: true })
  } catch (error) {
    throw explainFileError(error, output)
  }
  for (const [name, source] of imported.files)
    await writeWhole(join(dirname(output), name), (path) => copyTo(path, source))
  // A list of numbers stays on one line.
  const text = JSON.stringify(imported.case, null, 2).replace(/\[\n[-+\de.,\s]+\]/g, (list) =>
    JSON.stringify(JSON.parse(list)),
  )
  await writeWhole(output, (path) => writeFileSync(path, `${text}\n`))
  return { case: output, unsupported: imported.case.imported!.unsupported }
}
