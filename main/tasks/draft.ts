import type { DraftView } from '../../preload/api.ts'
import { fileReferences, type Draft, type GridDefinition, type Model } from '../../solver/index.ts'
import { unitSetting } from '../formats/map-grids.ts'
import { withDatabase, type Database } from '../project/database.ts'
import { buildStored } from '../project/drafts.ts'
import { projectFiles } from '../project/files.ts'
import { finishedFlow } from '../project/run-list.ts'

async function hasStoredFlow(db: Database, model: Model): Promise<boolean> {
  if (!db.get('SELECT 1 FROM flows WHERE finished')) return false
  const { flowKey } = await import('../project/runs.ts')
  return finishedFlow(db, flowKey(model)) !== undefined
}

let lastGrid: { key: string; grid: GridDefinition | undefined } | undefined

/** Finding it may read a large terrain, so it is kept until the files or the systems change. */
async function shownGrid(
  db: Database,
  draft: Draft,
  crs: string | null,
): Promise<GridDefinition | undefined> {
  if (draft.units !== 'us') return undefined
  const key = JSON.stringify([
    crs,
    draft.sourceCrs,
    fileReferences([draft.mesh, draft.bed, draft.background]),
  ])
  if (lastGrid?.key !== key) lastGrid = { key, grid: (await unitSetting(draft, crs, projectFiles(db))).grid }
  return lastGrid.grid
}

export function view(input: {
  project: string
  draft: Draft
  knownMeshKey: string | null
}): Promise<DraftView> {
  return withDatabase(input.project, 'read-latest', async (db) => {
    const { model, mesh, meshKey, ...rest } = await buildStored(db, input.draft)
    const needsFlow = !(model && (await hasStoredFlow(db, model)))
    const grid = await shownGrid(db, input.draft, rest.crs)
    return { ...rest, grid, meshKey, needsFlow, ...(mesh && meshKey !== input.knownMeshKey && { mesh }) }
  })
}
