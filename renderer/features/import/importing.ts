// Taking a file into the project: choose it, show what was understood, copy it in, and put it to its purpose.
import { shallowRef } from 'vue'
import { api } from '../../host/api.ts'
import { useEditing } from '../editing/store.ts'
import { useProject } from '../../state/store.ts'
import { chooseFile, chooseFiles } from '../../ui/choose-file.ts'
import { confirmAction } from '../../ui/confirm.ts'
import { notify } from '../../ui/notices.ts'
import { baseName, extensionOf } from '../../ui/paths.ts'
import { task } from '../../ui/tasks.ts'
import { filesToImport } from './dropped-order.ts'
import { filtersFor } from './kinds.ts'
import { allPurposes, type Imported, type Purpose } from './purposes.ts'

/** `alike` are the waiting files that were taken with the same answers, by their paths. */
export type Outcome = Imported & { purpose: Purpose; alike: Map<string, Imported> }

/** Null skips the one file. */
export type Answer = Outcome | null | 'cancel all'

export interface ImportRequest {
  path: string
  purposes: Purpose[]
  /** The files that come after this one. */
  waiting: string[]
  answer(outcome: Answer): void
}

/** What ImportDialog is showing. */
export const importRequest = shallowRef<ImportRequest | null>(null)

export async function copyIntoProject(path: string): Promise<string> {
  const project = useProject()
  await project.written()
  const { name, project: info } = await api.importFile(path)
  project.receive(info)
  return name
}

/** A .geo is a script that can run commands, so gmsh is started only when the user says so. */
async function meshedByGmsh(path: string): Promise<string | undefined> {
  const agreed = await confirmAction({
    title: 'Mesh this file with Gmsh?',
    text: `“${baseName(path)}” is a Gmsh script. Meshing it starts the gmsh that is installed on this computer, and a script can run any command. Go on only if you trust where it came from.`,
    action: 'Run Gmsh',
  })
  return agreed ? task('Meshing with Gmsh…', () => api.meshWithGmsh(path)) : undefined
}

export async function review(given: string, purposes: Purpose[], waiting: string[] = []): Promise<Answer> {
  let path: string | undefined = given
  // SELAFIN meshes are often named .geo too, and those are read as they are.
  if (extensionOf(given) === 'geo' && !(await api.inspectFile({ file: given }).catch(() => null)))
    path = await meshedByGmsh(given)
  if (!path) return null
  importRequest.value?.answer(null)
  return new Promise((resolve) => {
    const answer = (outcome: Answer): void => {
      importRequest.value = null
      resolve(outcome)
    }
    importRequest.value = { path, purposes, waiting, answer }
  })
}

export const chooseToImport = (purposes: Purpose[], title: string): Promise<string | null> =>
  chooseFile({ title, filters: filtersFor(purposes.map(({ holds }) => holds)) })

export const notifyOfStart = (date: string): void =>
  notify(`The run now starts at ${date.replace('T', ' ')}, the first date in the table.`)

/** The files that were taken together are one edit, and one step for Undo. */
function putToUse(outcome: Outcome): void {
  const project = useProject()
  const { purpose, inspection, reference, alike } = outcome
  const before = project.draft!
  // The first dated series fixes t = 0, so that later ones line up with it.
  const startDate = !before.startDate && 'startDate' in inspection && inspection.startDate
  // The first file with a coordinate system fixes the model's, so that what is drawn stays put.
  const isFirstPlaced = !before.crs && !project.built?.crs && 'crs' in inspection
  const crs = isFirstPlaced && /^EPSG:\d+$/.test(inspection.crs ?? '') && inspection.crs
  if (purpose.step) project.step = purpose.step
  useEditing().add(`Import ${alike.size > 0 ? `${alike.size + 1} files` : reference.file}`, (draft) => {
    if (startDate) draft.startDate = startDate
    if (crs) draft.crs = crs
    return [outcome, ...alike.values()].map((imported) => purpose.apply?.(draft, imported)).at(-1)
  })
  if (startDate) notifyOfStart(startDate)
}

/** With no path, the user chooses a file. Null where they cancel. */
export async function importFor(
  purposes: Purpose[],
  path?: string,
  title = 'Import a file',
): Promise<Outcome | null> {
  const chosen = path ?? (await chooseToImport(purposes, title))
  const outcome = chosen ? await review(chosen, purposes) : null
  if (!outcome || outcome === 'cancel all') return null
  putToUse(outcome)
  return outcome
}

/** One answer may serve for all the files of a kind. Gives false where the user has cancelled them all. */
async function importMany(paths: string[]): Promise<boolean> {
  let waiting = paths
  while (waiting.length > 0) {
    const [path, ...rest] = waiting
    const outcome = await review(path, allPurposes(useProject().draft!), rest)
    if (outcome === 'cancel all') return false
    if (outcome) putToUse(outcome)
    waiting = rest.filter((other) => !outcome?.alike.has(other))
  }
  return true
}

/** Takes several files at once, each with its companions. With none, the user chooses them. */
export async function importAnything(given?: string[]): Promise<void> {
  const filters = filtersFor(allPurposes(useProject().draft!).map(({ holds }) => holds))
  const paths = given ?? (await chooseFiles({ title: 'Import files', filters }))
  const files = filesToImport(paths.map(baseName))
  const pathsOf = (boundary: boolean): string[] =>
    files.filter(({ isBoundaryFile }) => isBoundaryFile === boundary).map(({ index }) => paths[index])
  if (await importMany(pathsOf(false))) for (const path of pathsOf(true)) await importBoundaryFile(path)
}

/** A .cli file names the open stretches of the SELAFIN mesh that it belongs to. */
export async function importBoundaryFile(given?: string): Promise<void> {
  const project = useProject()
  if (!('file' in (project.draft!.mesh ?? {})))
    return notify(
      'A .cli file belongs to a SELAFIN mesh. Import that mesh first.',
      'warning',
      () => !('file' in (project.draft?.mesh ?? {})),
    )
  const filters = [{ name: 'TELEMAC boundary files', extensions: ['cli', 'conlim'] }]
  const path = given ?? (await chooseFile({ title: 'Choose the boundary file', filters }))
  const boundaryFile = path && (await task('Importing…', () => copyIntoProject(path)))
  if (boundaryFile)
    project.edit(`Import ${boundaryFile}`, (draft) => void Object.assign(draft.mesh!, { boundaryFile }))
}
