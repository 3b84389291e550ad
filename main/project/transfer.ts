// Moves runs and flows between project files. A cluster's nodes share a file system on which SQLite's locks cannot be
// trusted, so each task works in a small project of its own, and that is merged afterwards.
import type { Database } from './database.ts'
import type { Owner } from './pieces.ts'
import { finishedFlow, getRun, type Run } from './run-list.ts'
import { takeTurn } from './runs.ts'
import { getScenario, putScenario } from './scenarios.ts'

const ROWS_PER_WRITE = 64

/** Replaces what `to` has. Checksums go along, so what was damaged on the way is found when it is read. */
function copyPieces(from: Database, fromOwner: Owner, to: Database, toOwner: Owner): void {
  to.change('DELETE FROM pieces WHERE owner = ?', toOwner)
  const ids = from.all<{ id: number }>(
    'SELECT rowid AS id FROM pieces WHERE owner = ? ORDER BY rowid',
    fromOwner,
  )
  for (let first = 0; first < ids.length; first += ROWS_PER_WRITE)
    to.write(() => {
      for (const { id } of ids.slice(first, first + ROWS_PER_WRITE)) {
        const row = from.get<object>(
          'SELECT series, item, part, checksum, bytes FROM pieces WHERE rowid = ?',
          id,
        )!
        to.change('INSERT INTO pieces VALUES (?, ?, ?, ?, ?, ?)', toOwner, ...Object.values(row))
      }
    })
}

const addFlow = (db: Database, key: string | null): number =>
  db.change('INSERT INTO flows VALUES (NULL, ?, 0)', key)

function copyFinishedFlow(from: Database, flow: number, to: Database, target: number): void {
  copyPieces(from, `flow ${flow}`, to, `flow ${target}`)
  to.change('UPDATE flows SET finished = 1 WHERE id = ?', target)
}

/** Gives the flow's id in `to`, or undefined where `from` has no such flow. */
export function lendFlow(from: Database, key: string, to: Database): number | undefined {
  const flow = finishedFlow(from, key)
  if (flow === undefined) return undefined
  const target = addFlow(to, key)
  copyFinishedFlow(from, flow, to, target)
  return target
}

/** The id of the one run in a task's project. */
export const TASK_RUN = 1

/** Puts an unfinished run, with its checkpoints, into an empty project. A finished flow is left to be lent. */
export function handOver(from: Database, run: Run, to: Database): void {
  const scenario = putScenario(to, null, getScenario(from, run.scenario).draft)
  const flow = addFlow(to, run.flowKey)
  if (!run.flowFinished) copyPieces(from, `flow ${run.flow}`, to, `flow ${flow}`)
  to.change(
    'INSERT INTO runs VALUES (?, ?, ?, ?, 1, ?, ?, 0)',
    TASK_RUN,
    scenario,
    run.inputs,
    run.version,
    flow,
    run.frames,
  )
  copyPieces(from, `run ${run.id}`, to, `run ${TASK_RUN}`)
  if (run.flowFinished) to.change("DELETE FROM pieces WHERE series = 'checkpoint'")
}

/** Finishes `run` with a task's results. False where they rest on a flow that has not been merged yet. */
export function takeBack(from: Database, to: Database, run: Run): boolean {
  const done = getRun(from, TASK_RUN)
  if (!done.finished || done.inputs !== run.inputs || done.version !== run.version) return false
  const stored = run.flowFinished ? run.flow : finishedFlow(to, run.flowKey)
  if (stored === undefined) {
    if (!from.get('SELECT 1 FROM pieces WHERE owner = ?', `flow ${done.flow}`)) return false
    copyFinishedFlow(from, done.flow, to, run.flow)
  }
  to.write(() => {
    copyPieces(from, `run ${TASK_RUN}`, to, `run ${run.id}`)
    to.change('DELETE FROM runs WHERE scenario = ? AND id != ?', run.scenario, run.id)
    to.change(
      'UPDATE runs SET flow = ?, frames = ?, finished = 1 WHERE id = ?',
      stored ?? run.flow,
      done.frames,
      run.id,
    )
    takeTurn(to, run.id)
  })
  return true
}
