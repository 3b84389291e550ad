// Thalweg as a library: see docs/library.md. bin/library.mjs is the way in, and types.ts the declarations.
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { Pool } from '../workers/pool.ts'
import { Project, type WithSession } from './project.ts'
import { runCases, summariesOf } from './runs.ts'
import { Session } from './session.ts'
import type * as Offered from './types.ts'

/** No thread outlives a call, so a script ends when its last line has run. */
const withSession: WithSession = async (signal, use) => {
  const pool = new Pool()
  try {
    return await use(new Session({ pool, signal }))
  } finally {
    await pool.close()
  }
}

export const runCase: typeof Offered.runCase = async (model, options = {}) => {
  const origin =
    typeof model === 'string' ? { path: model } : { case: model, folder: resolve(options.folder ?? '.') }
  const scratch = options.project === undefined ? await mkdtemp(join(tmpdir(), 'thalweg-')) : undefined
  try {
    const project = options.project ?? join(scratch!, 'results.thalweg')
    const [summary] = await withSession(options.signal, (session) =>
      runCases(session, project, [origin], options, summariesOf),
    )
    return summary
  } finally {
    if (scratch) await rm(scratch, { recursive: true, force: true })
  }
}

export const openProject: typeof Offered.openProject = async (path) => {
  const project = new Project(resolve(path), withSession)
  // What is not a project is refused here, not at the first use.
  await project.scenarios()
  return project
}
