// Taking a file into the project: choose it, show what was understood, copy it in, and put it to its purpose.
import { shallowRef } from 'vue'
import { api } from '../../host/api.ts'
import { useEditing } from '../editing/store.ts'
import { useProject } from '../../state/store.ts'
import { chooseFile } from '../../ui/choose-file.ts'
import { confirmAction } from '../../ui/confirm.ts'
import { notify } from '../../ui/notices.ts'
import { baseName, extensionOf } from '../../ui/paths.ts'
import { task } from '../../ui/tasks.ts'
import { filtersFor } from './kinds.ts'
import { allPurposes, type Imported, type Purpose } from './purposes.ts'

export type Outcome = Imported & { purpose: Purpose }

export interface ImportRequest {
  path: string
  purposes: Purpose[]
  answer(outcome: Outcome | null): void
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

async function review(given: string, purposes: Purpose[]): Promise<Outcome | null> {
  let path: string | undefined = given
  // SELAFIN meshes are often named .geo too, and those are read as they are.
  if (extensionOf(given) === 'geo' && !(await api.inspectFile({ file: given }).catch(() => null)))
    path = await meshedByGmsh(given)
  if (!path) return null
  importRequest.value?.answer(null)
  return new Promise((resolve) => {
    const answer = (outcome: Outcome | null): void => {
      importRequest.value = null
      resolve(outcome)
    }
    importRequest.value = { path, purposes, answer }
  })
}

/** With no path, the user chooses a file. Null where they cancel. */
export async function importFor(
  purposes: Purpose[],
  path?: string,
  title = 'Import a file',
): Promise<Outcome | null> {
  const project = useProject()
  const chosen =
    path ?? (await chooseFile({ title, filters: filtersFor(purposes.map(({ holds }) => holds)) }))
  const outcome = chosen ? await review(chosen, purposes) : null
  if (!outcome) return null
  const { purpose, inspection, reference } = outcome
  // The first dated series fixes t = 0, so that later ones line up with it.
  const startDate = !project.draft!.startDate && 'startDate' in inspection && inspection.startDate
  // The first file with a coordinate system fixes the model's, so that what is drawn stays put.
  const isFirstPlaced = !project.draft!.crs && !project.built?.crs && 'crs' in inspection
  const crs = isFirstPlaced && /^EPSG:\d+$/.test(inspection.crs ?? '') && inspection.crs
  if (purpose.step) project.step = purpose.step
  useEditing().add(`Import ${reference.file}`, (draft) => {
    if (startDate) draft.startDate = startDate
    if (crs) draft.crs = crs
    return purpose.apply?.(draft, outcome)
  })
  if (startDate) notify(`The run now starts at ${startDate.replace('T', ' ')}, the first date in the table.`)
  return outcome
}

export const importAnything = (path?: string): Promise<unknown> =>
  importFor(allPurposes(useProject().draft!), path)

/** A .cli file names the open stretches of the SELAFIN mesh that it belongs to. */
export async function importBoundaryFile(given?: string): Promise<void> {
  const project = useProject()
  if (!('file' in (project.draft!.mesh ?? {})))
    return notify('A .cli file belongs to a SELAFIN mesh. Import that mesh first.', 'warning')
  const filters = [{ name: 'TELEMAC boundary files', extensions: ['cli', 'conlim'] }]
  const path = given ?? (await chooseFile({ title: 'Choose the boundary file', filters }))
  const boundaryFile = path && (await task('Importing…', () => copyIntoProject(path)))
  if (boundaryFile)
    project.edit(`Import ${boundaryFile}`, (draft) => void Object.assign(draft.mesh!, { boundaryFile }))
}
