// The files that pass between a project and the tasks of a cluster.
import { readFileSync, rmSync } from 'node:fs'
import { unpack } from '../../preload/packing.ts'
import { fileNames, type Draft, type Member } from '../../solver/index.ts'
import { createProject, withDatabase, type Database } from '../project/database.ts'
import { writeWhole } from '../base/atomic-file.ts'
import { copyIn, projectFiles } from '../project/files.ts'
import { finishedFlow, getRun, shownRun } from '../project/run-list.ts'
import { putMember } from '../project/studies.ts'
import { handOver, lendFlow, takeBack } from '../project/transfer.ts'
import { collectGarbage, endLog, shrink } from '../project/upkeep.ts'

/** Writes a new project as one file, whole or not at all. */
function writeFrom(
  project: string,
  path: string,
  fill: (from: Database, to: Database) => void,
): Promise<void> {
  return withDatabase(project, 'read', (from) =>
    writeWhole(path, async (temporary) => {
      rmSync(temporary, { force: true })
      await createProject(temporary)
      await withDatabase(temporary, 'write', (to) => {
        fill(from, to)
        endLog(to)
      })
    }),
  )
}

export const packRun = ({
  project,
  run,
  path,
}: {
  project: string
  run: number
  path: string
}): Promise<void> => writeFrom(project, path, (from, to) => handOver(from, getRun(from, run), to))

export const packFlow = ({
  project,
  key,
  path,
}: {
  project: string
  key: string
  path: string
}): Promise<void> => writeFrom(project, path, (from, to) => lendFlow(from, key, to))

/** Gives each file the name that it has in the project, which must be free in an empty one. */
export const packFiles = ({
  project,
  base,
  path,
}: {
  project: string
  base: Draft
  path: string
}): Promise<void> =>
  writeFrom(project, path, (from, to) =>
    fileNames(base).forEach((name) => copyIn(to, projectFiles(from), name)),
  )

/** The key of a run's flow, or of the flow of a scenario's results, and whether the project has it. */
export function flowOf(input: {
  project: string
  run?: number
  scenario?: number
}): Promise<{ key: string | null; stored: boolean }> {
  return withDatabase(input.project, 'read', (db) => {
    const key = (input.run ? getRun(db, input.run) : shownRun(db, input.scenario!))?.flowKey ?? null
    return { key, stored: finishedFlow(db, key) !== undefined }
  })
}

export const borrowFlow = ({
  project,
  from,
  key,
}: {
  project: string
  from: string
  key: string
}): Promise<number | undefined> =>
  withDatabase(from, 'read', (lender) => withDatabase(project, 'write', (db) => lendFlow(lender, key, db)))

/** Leaves one file, without the flow that was borrowed. */
export function seal({ project, borrowed }: { project: string; borrowed?: number }): Promise<void> {
  return withDatabase(project, 'write', (db) => {
    if (borrowed !== undefined) db.change('DELETE FROM pieces WHERE owner = ?', `flow ${borrowed}`)
    shrink(db)
    endLog(db)
  })
}

export function mergeRun({
  project,
  run,
  path,
}: {
  project: string
  run: number
  path: string
}): Promise<boolean> {
  return withDatabase(path, 'read', (from) =>
    withDatabase(project, 'write', (db) => {
      const merged = takeBack(from, db, getRun(db, run))
      collectGarbage(db)
      return merged
    }),
  )
}

export function mergeTrial({
  project,
  study,
  index,
  path,
}: {
  project: string
  study: number
  index: number
  path: string
}): Promise<Member> {
  const member = unpack(new Uint8Array(readFileSync(path))) as Member
  return withDatabase(project, 'write', (db) => (putMember(db, study, index, member), member))
}
