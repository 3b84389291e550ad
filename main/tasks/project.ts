// Work on a project as a whole.
import { fileNames } from '../../solver/index.ts'
import { loadCase, storeCase, type CaseOrigin } from '../project/cases.ts'
import { placeProject, withDatabase, type Database } from '../project/database.ts'
import { releaseHeirs } from '../project/extensions.ts'
import { filesNamed } from '../project/files.ts'
import { readData } from '../project/pieces.ts'
import { checkRevision } from '../project/revisions.ts'
import { listScenarios, storedDraft } from '../project/scenarios.ts'
import { collectGarbage, endLog, isLogging, isWorthShrinking, shrink } from '../project/upkeep.ts'

/** The case is not built: the window shows its problems, and lets the user mend them. */
export async function importCase({
  project,
  origin,
}: {
  project: string
  origin: CaseOrigin
}): Promise<void> {
  const loaded = await loadCase(origin)
  await withDatabase(project, 'write', (db) => storeCase(db, loaded))
}

export function remove(input: {
  project: string
  scenario: number
  resultsOnly: boolean
  revision?: string
}): Promise<void> {
  return withDatabase(input.project, 'write', (db) => {
    const sql = input.resultsOnly
      ? 'DELETE FROM runs WHERE scenario = ?'
      : 'DELETE FROM scenarios WHERE id = ?'
    db.write(() => {
      checkRevision(db, input.scenario, input.revision)
      const { name } =
        db.get<{ name: string }>('SELECT name FROM scenarios WHERE id = ?', input.scenario) ?? {}
      if (name && !input.resultsOnly) releaseHeirs(db, name)
      db.change(sql, input.scenario)
    })
    collectGarbage(db)
    shrink(db)
  })
}

export function copy({ project, path }: { project: string; path: string }): Promise<void> {
  return withDatabase(project, 'read-latest', (db) =>
    placeProject(path, (temporary) => db.sqlite.prepare('VACUUM INTO ?').run(temporary)),
  )
}

/** Files are kept until the project closes, since Undo may bring back a draft that names them. */
function dropUnusedFiles(db: Database): void {
  const runs = db.all<{ id: number }>('SELECT id FROM runs WHERE scenario IN (SELECT id FROM scenarios)')
  const drafts = [
    ...listScenarios(db).map(({ draft }) => draft),
    ...runs.map(({ id }) => storedDraft(db, () => readData(db, [`run ${id}`, 'case', 0]))),
  ]
  const used = filesNamed(db, drafts.flatMap(fileNames)).map(({ id }) => id)
  db.change('DELETE FROM files WHERE id NOT IN (SELECT value FROM json_each(?))', JSON.stringify(used))
}

/** Leaves one file. A project that was not written to is not touched. */
export function close(project: string): Promise<void> {
  return withDatabase(project, 'write', (db) => {
    if (!isLogging(db)) return
    try {
      dropUnusedFiles(db)
      collectGarbage(db)
      if (isWorthShrinking(db)) shrink(db)
    } catch {
      // On a full disk, or with one damaged run, the project still closes. The space is given back another time.
    }
    endLog(db)
  })
}
