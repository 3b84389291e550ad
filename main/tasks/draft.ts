import type { DraftView } from '../../preload/api.ts'
import type { Draft, Model } from '../../solver/index.ts'
import { withDatabase, type Database } from '../project/database.ts'
import { buildStored } from '../project/drafts.ts'
import { finishedFlow } from '../project/run-list.ts'

async function hasStoredFlow(db: Database, model: Model): Promise<boolean> {
  if (!db.get('SELECT 1 FROM flows WHERE finished')) return false
  const { flowKey } = await import('../project/runs.ts')
  return finishedFlow(db, flowKey(model)) !== undefined
}

export function view(input: {
  project: string
  draft: Draft
  knownMeshKey: string | null
}): Promise<DraftView> {
  return withDatabase(input.project, 'read-latest', async (db) => {
    const { model, mesh, meshKey, ...rest } = await buildStored(db, input.draft)
    const needsFlow = !(model && (await hasStoredFlow(db, model)))
    return { ...rest, meshKey, needsFlow, ...(mesh && meshKey !== input.knownMeshKey && { mesh }) }
  })
}
