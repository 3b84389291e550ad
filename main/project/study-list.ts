// What the project says about its studies, without reading their runs.
import type { StudyInfo } from '../../preload/study-api.ts'
import { checkStudy, InputError, suggestion, type Study } from '../../solver/index.ts'
import { damaged } from '../base/file-errors.ts'
import type { Database } from './database.ts'

export interface StoredStudy extends StudyInfo {
  /** Equal for studies that give equal runs. */
  inputs: string
}

export function listStudies(db: Database): StoredStudy[] {
  const rows = db.all<{ id: number; scenario: number; study: string; inputs: string }>(
    'SELECT id, scenario, study, inputs FROM studies WHERE scenario IN (SELECT id FROM scenarios) ORDER BY id',
  )
  return rows.map((row) => {
    let study: Study
    try {
      study = checkStudy(JSON.parse(row.study))
    } catch {
      throw damaged(db.path, `study ${row.id} cannot be read`)
    }
    return { ...row, study }
  })
}

export function getStudy(db: Database, id: number): StoredStudy {
  const found = listStudies(db).find((each) => each.id === id)
  if (found) return found
  throw new InputError({ cause: 'The study has been deleted.', remedy: 'Choose another.' })
}

/** With no name, the latest. */
export function studyNamed(db: Database, name: string | undefined): StoredStudy {
  const all = listStudies(db)
  const found = all.findLast(({ study }) => name === undefined || study.name === name)
  if (found) return found
  const names = all.map(({ study }) => study.name)
  throw new InputError({
    file: db.path,
    cause: name === undefined ? 'The project has no study.' : `There is no study "${name}".`,
    remedy: names.length > 0 ? suggestion(name!, names) : 'Run a study file into it.',
  })
}
