// Building drafts from a project's own files. A thread serves one project, in which a name keeps its bytes, so meshes
// and terrain are cached from one build to the next.
import { randomUUID } from 'node:crypto'
import {
  buildDraft,
  buildModel,
  checkCase,
  createBuildCache,
  InputError,
  type BuiltDraft,
  type Draft,
  type Mesh,
  type Model,
} from '../../solver/index.ts'
import { caseInputs } from '../formats/case-inputs.ts'
import type { Database } from './database.ts'
import { projectFiles } from './files.ts'

const cache = createBuildCache()
const meshKeys = new WeakMap<Mesh, string>()

export async function buildStored(
  db: Database,
  draft: Draft,
): Promise<BuiltDraft & { meshKey: string | null }> {
  const built = await buildDraft(draft, caseInputs(draft, projectFiles(db)), cache)
  const { mesh } = built
  if (mesh && !meshKeys.has(mesh)) meshKeys.set(mesh, randomUUID())
  return { ...built, meshKey: mesh ? meshKeys.get(mesh)! : null }
}

/** Its errors name the scenario. */
export async function modelOf(db: Database, draft: Draft): Promise<Model> {
  try {
    if (!draft.mesh)
      throw new InputError({ cause: 'There is no mesh yet.', remedy: 'Import one, or draw an outline.' })
    return await buildModel(checkCase(draft), caseInputs(draft, projectFiles(db)), cache)
  } catch (error) {
    if (!(error instanceof InputError) || error.problem.file !== undefined) throw error
    throw new InputError({ ...error.problem, file: `Scenario "${draft.name}"` })
  }
}

/** A mesh and its bed can be exported while the rest of the scenario is still wrong. */
export function meshModelOf(db: Database, draft: Draft): Promise<Model> {
  const { name, duration, crs, mesh, bed } = draft
  return modelOf(db, draft).catch(() =>
    modelOf(db, JSON.parse(JSON.stringify({ name, duration, crs, mesh, bed }))),
  )
}
