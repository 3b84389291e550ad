// Importing a file whose reference the caller puts into the draft itself.
import type { Quantity, SeriesFile } from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { importFor } from './importing.ts'

/** Pasted cells are read just as a file of them would be. */
export async function pickTable(
  quantity: Quantity | 'rating',
  label: string,
  pasted?: string,
): Promise<SeriesFile | null> {
  const [path] =
    pasted === undefined
      ? []
      : await api.stageFiles([{ name: 'Pasted cells.txt', bytes: new TextEncoder().encode(pasted) }])
  const purpose = { label, holds: quantity === 'rating' ? 'rating' : 'series', quantity } as const
  return (await importFor([purpose], path, `Import ${label}`))?.reference ?? null
}
