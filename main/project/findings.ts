// What further runs have found out about a finished one. It is kept with that run, and goes when the run does.
import type { AnsweredResults, KnownLoad, MeshCheck } from '../../solver/index.ts'
import type { Database } from './database.ts'
import { hasItem, putData, readDataIfAny } from './pieces.ts'
import { sound } from './stored-model.ts'

export type Findings = Pick<AnsweredResults, 'check' | 'knownLoads'>

export const isChecked = (db: Database, run: number): boolean => hasItem(db, [`run ${run}`, 'check', 0])

export function readFindings(db: Database, run: number): Findings {
  const check = readDataIfAny<MeshCheck>(db, [`run ${run}`, 'check', 0])
  const knownLoads = readDataIfAny<KnownLoad[]>(db, [`run ${run}`, 'loads', 0])
  const isSound = (): boolean =>
    (knownLoads ?? []).every(({ load }) => typeof load.source === 'string') &&
    (!check ||
      check.answers.every(({ low, high, values }) => low <= high && values.length === check.runs.length))
  return sound(db, `what was found for run ${run}`, { check, knownLoads }, isSound)
}

/** False where a newer run has replaced this one meanwhile. */
export function keepFindings(db: Database, run: number, { check, knownLoads }: Findings): boolean {
  return db.write(() => {
    if (!db.get('SELECT 1 FROM runs WHERE id = ?', run)) return false
    if (check) putData(db, [`run ${run}`, 'check', 0], check)
    if (knownLoads) putData(db, [`run ${run}`, 'loads', 0], knownLoads)
    return true
  })
}
