// Files that are dropped on the window.
import { LIMITS } from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { bridge } from '../../host/bridge.ts'
import { newProject, openPath } from '../../state/opening.ts'
import { useProject } from '../../state/store.ts'
import { notify } from '../../ui/notices.ts'
import { extensionOf } from '../../ui/paths.ts'
import { task } from '../../ui/tasks.ts'
import { importAnything } from './importing.ts'

const LONGEST_SNIFF = 4_000_000

/** GeoJSON and gauge records are .json too. */
async function isCaseFile(file: File): Promise<boolean> {
  if (extensionOf(file.name) !== 'json') return false
  const text = await file.slice(0, LONGEST_SNIFF).text()
  return /"mesh"\s*:/.test(text) && !/"(features|coordinates)"\s*:/.test(text)
}

/** A TELEMAC-2D steering file, or a HEC-RAS project, plan or geometry, in that order. */
async function modelAmong(files: File[]): Promise<File | undefined> {
  for (const file of files) {
    const head = /\.(cas|prj)$/i.test(file.name) ? await file.slice(0, LONGEST_SNIFF).text() : ''
    if (
      /^Proj Title=/.test(head) ||
      (/PAS DE TEMPS|TIME STEP|DURATION/.test(head) && /\.cas$/i.test(file.name))
    )
      return file
  }
  return [/\.p\d\d\.hdf$/i, /\.g\d\d\.hdf$/i].flatMap((kind) =>
    files.filter(({ name }) => kind.test(name)),
  )[0]
}

async function pathsOf(files: File[]): Promise<string[]> {
  const { pathOf } = bridge
  if (pathOf) return files.map((file) => pathOf(file))
  const large = files.find((file) => file.size > LIMITS.fileBytes)
  if (large)
    throw new Error(`“${large.name}” is too large to drop on a browser. Use Import, which reads it in place.`)
  const staged = files.map(async (file) => ({
    name: file.name,
    bytes: new Uint8Array(await file.arrayBuffer()),
  }))
  return api.stageFiles(await Promise.all(staged))
}

export async function takeDropped(files: File[]): Promise<void> {
  // A browser gives only a copy, and edits to it would go with the temporary folder.
  if (!bridge.pathOf && files.some((file) => extensionOf(file.name) === 'thalweg'))
    return notify('A browser does not say where a dropped project lies. Use Open instead.', 'warning')
  const paths = await task('Reading the dropped files…', () => pathsOf(files))
  if (!paths) return
  for (const file of files)
    if (extensionOf(file.name) === 'thalweg' || (await isCaseFile(file)))
      return openPath(paths[files.indexOf(file)])
  // In a browser, the model's other files must be dropped with it.
  const model = await modelAmong(files)
  if (model) return openPath(paths[files.indexOf(model)])
  if (!useProject().info) await newProject()
  if (!useProject().draft) return
  await importAnything(paths)
}
