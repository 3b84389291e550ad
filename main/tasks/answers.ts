import {
  answers,
  largestLoad,
  type Answers,
  type LargestLoad,
  type LoadQuestion,
} from '../../solver/index.ts'
import { withDatabase } from '../project/database.ts'
import { showFinished, staleWarnings, type Target } from '../project/shown.ts'
import { rerunOf } from '../project/stored-flow.ts'

/** Without `withRuns` it is quick, and leaves open the loads that only more transport runs can tell. */
export function all({
  target,
  withRuns,
}: {
  target: Target
  withRuns: boolean
}): Promise<{ found: Answers; warnings: string[] }> {
  return withDatabase(target.project, 'read', async (db) => {
    const shown = await showFinished(db, target.scenario)
    return {
      found: answers(shown.results, withRuns ? rerunOf(db, shown) : undefined),
      warnings: staleWarnings(shown),
    }
  })
}

export function load({ target, question }: { target: Target; question: LoadQuestion }): Promise<LargestLoad> {
  return withDatabase(target.project, 'read', async (db) => {
    const shown = await showFinished(db, target.scenario)
    return largestLoad(shown.results, question, rerunOf(db, shown))
  })
}
