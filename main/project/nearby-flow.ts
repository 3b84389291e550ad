// A stored steady flow from which another on the same bed can start.
import type { FlowFrame, Model } from '../../solver/index.ts'
import type { Database } from './database.ts'
import { RUN_VERSION } from './run-list.ts'
import { readFlowFrame } from './run-store.ts'
import { readModel } from './stored-model.ts'

/** A smaller model is solved at once from any start, and then gives the same bits whatever the project holds. */
const LEAST_NODES = 4000
const MOST_CANDIDATES = 3

const same = (a: ArrayLike<number>, b: ArrayLike<number>): boolean =>
  a.length === b.length && Array.prototype.every.call(a, (value, k) => value === b[k])

export function nearbyFlow(db: Database, model: Model): FlowFrame | undefined {
  const nodes = model.bed.length
  if (nodes < LEAST_NODES) return undefined
  const latest = db.all<{ id: number; flow: number }>(
    `SELECT max(runs.id) AS id, flow FROM runs JOIN flows ON flows.id = flow
     WHERE flows.finished AND version = ? GROUP BY flow ORDER BY 1 DESC LIMIT ?`,
    RUN_VERSION,
    MOST_CANDIDATES,
  )
  const found = latest.find(({ id }) => {
    const { flow, subgrid, mesh, bed } = readModel(db, id)
    return (
      flow.steady &&
      subgrid &&
      same(bed, model.bed) &&
      same(mesh.x, model.mesh.x) &&
      same(mesh.y, model.mesh.y)
    )
  })
  return found && readFlowFrame(db, found.flow, 0, nodes)
}
