// A change names the revision of the scenario that it was made on, so that two views cannot overwrite each other.
import type { Draft } from '../../solver/index.ts'
import { Conflict } from '../base/failures.ts'
import type { Database } from './database.ts'
import { digestOfJson, getScenario } from './scenarios.ts'

/** It follows from the content, so an edit that is undone conflicts with nothing. */
export const revisionOf = (draft: Draft): string => digestOfJson(draft).slice(0, 20)

/** A caller that names no revision, such as a script, overwrites whatever is there. */
export function checkRevision(db: Database, scenario: number, revision: string | undefined): void {
  if (revision === undefined) return
  if (!db.get('SELECT 1 FROM scenarios WHERE id = ?', scenario))
    throw new Conflict({ cause: 'The scenario has been deleted in another window.' })
  const { draft } = getScenario(db, scenario)
  if (revisionOf(draft) !== revision)
    throw new Conflict({ cause: `The scenario “${draft.name}” has been changed in another window.` })
}
