// A scenario has at most one finished run and one unfinished one, which replaces it on finishing. A run keeps the case
// and the model that it was started with. Runs share finished flows; an unfinished flow belongs to its own run.
import { createHash } from 'node:crypto'
import { bytesOf } from '../../preload/packing.ts'
import { flowKeyParts, type Model, type RunResult } from '../../solver/index.ts'
import type { Database } from './database.ts'
import { deleteItem, putData } from './pieces.ts'
import { finishedFlow, isResumable, provisional, RUN_VERSION, runsOf, type Run } from './run-list.ts'
import type { Scenario } from './scenarios.ts'

/** Equal keys share one flow. Null where the model must run its own. Another version may compute another flow. */
export function flowKey(model: Model): string | null {
  if (model.transport.method === 'every-step') return null
  const hash = createHash('sha256')
  for (const part of [RUN_VERSION, ...flowKeyParts(model)]) {
    const bytes = typeof part === 'string' ? Buffer.from(part) : bytesOf(part)
    hash.update(`${bytes.length}:`).update(bytes)
  }
  return hash.digest('hex')
}

const NEXT_TURN = '(SELECT coalesce(max(turn), 0) + 1 FROM runs)'

/** The unfinished run that fits the scenario as it is now, if there is one. */
export const runToResume = (db: Database, scenario: Scenario): Run | undefined =>
  runsOf(db, scenario.id).find((run) => isResumable(run, scenario))

export function takeTurn(db: Database, run: number): void {
  db.change(`UPDATE runs SET turn = ${NEXT_TURN} WHERE id = ?`, run)
}

export function beginRun(db: Database, { id, draft, inputs }: Scenario, model: Model): number {
  const key = flowKey(model)
  return db.write(() => {
    db.change('DELETE FROM runs WHERE scenario = ? AND NOT finished', id)
    const flow = finishedFlow(db, key) ?? db.change('INSERT INTO flows VALUES (NULL, ?, 0)', key)
    const run = db.change(
      `INSERT INTO runs VALUES (NULL, ?, ?, ?, ${NEXT_TURN}, ?, 0, 0)`,
      id,
      inputs,
      RUN_VERSION,
      flow,
    )
    putData(db, [`run ${run}`, 'case', 0], draft)
    putData(db, [`run ${run}`, 'model', 0], model)
    return run
  })
}

/** Where another run has meanwhile finished the same flow, this one starts again on that, as transport alone. */
export function adoptFinishedFlow(db: Database, run: Run): void {
  if (run.flowFinished) return
  db.write(() => {
    const flow = finishedFlow(db, run.flowKey)
    if (flow === undefined) return
    db.change('UPDATE runs SET flow = ?, frames = 0 WHERE id = ?', flow, run.id)
    deleteItem(db, [`run ${run.id}`, 'checkpoint', 0])
  })
}

export function finishRun(db: Database, run: Run, { maxima, ...result }: RunResult): void {
  db.write(() => {
    putData(db, [`run ${run.id}`, 'result', 0], result)
    putData(db, [`run ${run.id}`, 'maxima', 0], maxima)
    deleteItem(db, [`run ${run.id}`, 'checkpoint', 0])
    db.change('DELETE FROM runs WHERE scenario = ? AND id != ?', run.scenario, run.id)
    const inputs = result.provisional ? provisional(run.inputs) : run.inputs
    db.change('UPDATE runs SET finished = 1, inputs = ? WHERE id = ?', inputs, run.id)
  })
}
