// Importing a table whose reference the caller puts into the draft itself.
import type { Quantity, SeriesFile } from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useProject } from '../../state/store.ts'
import { chooseToImport, copyIntoProject, importFor, notifyOfStart, review } from './importing.ts'
import type { Purpose } from './purposes.ts'

const purposeOf = (quantity: Quantity | 'rating', label: string): Purpose => ({
  label,
  holds: quantity === 'rating' ? 'rating' : 'series',
  quantity,
})

async function staged(name: string, text: string): Promise<string> {
  const [path] = await api.stageFiles([
    { name: name.replace(/[\\/]/g, ' '), bytes: new TextEncoder().encode(text) },
  ])
  return path
}

export async function pickTable(quantity: Quantity | 'rating', label: string): Promise<SeriesFile | null> {
  return (await importFor([purposeOf(quantity, label)], undefined, `Import ${label}`))?.reference ?? null
}

/** Leaves the draft as it is. Pasted cells are read just as a file of them would be. */
export async function previewTable(
  quantity: Quantity | 'rating',
  label: string,
  pasted?: string,
): Promise<SeriesFile | null> {
  const purposes = [purposeOf(quantity, label)]
  const path = await (pasted === undefined
    ? chooseToImport(purposes, `Import ${label}`)
    : staged('Pasted cells.txt', pasted))
  const outcome = path ? await review(path, purposes) : null
  return outcome && outcome !== 'cancel all' ? outcome.reference : null
}

/** Gives the name of the project's file. */
export const storeText = async (name: string, text: string): Promise<string> =>
  copyIntoProject(await staged(name, text))

/** The first dated series fixes t = 0, so that later ones line up with it. */
export function adoptStartDate(date: string): void {
  const project = useProject()
  if (project.draft!.startDate) return
  project.edit('Set the start date', (draft) => void (draft.startDate = date))
  notifyOfStart(date)
}
