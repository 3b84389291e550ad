// What the window reads of results.
import {
  fineView,
  InputError,
  mapDifference,
  mapValues,
  meshLocator,
  pointHistory,
  riverAxis,
  type Mappable,
  type MapVariable,
  type Model,
  type ParticleCloud,
  type Point,
  type RunResult,
  type TriangleMesh,
} from '../../solver/index.ts'
import type { Calls, ResultsInfo } from '../../preload/api.ts'
import { withDatabase, type Database } from '../project/database.ts'
import { readFrames, readMaxima } from '../project/results.ts'
import { shownRun } from '../project/run-list.ts'
import { runToShow, showFinished, showResults, type Target } from '../project/shown.ts'
import { readModel } from '../project/stored-model.ts'

/** A scenario and the one that it is compared with. This thread ends when its project closes. */
const MOST_CACHED = 2
const cache = new Map<number, { model: Model; maxima?: RunResult['maxima'] }>()

function mappable(db: Database, target: Target): Mappable {
  const run = runToShow(db, target)
  const held = cache.get(run.id) ?? { model: readModel(db, run.id) }
  cache.delete(run.id)
  cache.set(run.id, held)
  if (cache.size > MOST_CACHED) cache.delete(cache.keys().next().value!)
  return {
    ...readFrames(db, run, held.model),
    get maxima() {
      return run.finished ? (held.maxima ??= readMaxima(db, run, held.model)) : undefined
    },
  }
}

export function info(target: Target): Promise<ResultsInfo | null> {
  return withDatabase(target.project, 'read', async (db) => {
    if (!shownRun(db, target.scenario)) return null
    const { run, results } = await showResults(db, target)
    const { model, times, summary, curves, warnings, outlook } = results
    return {
      runId: run.id,
      model,
      times,
      result: summary && curves && warnings && outlook ? { summary, curves, warnings, outlook } : null,
    }
  })
}

export function map(input: { target: Target; variable: MapVariable; minus?: Target }): Promise<Float32Array> {
  const { target, variable, minus } = input
  return withDatabase(target.project, 'read', async (db) => {
    const results = mappable(db, target)
    if ('substance' in variable && variable.substance >= results.model.substances.length)
      throw new InputError({
        cause: 'These results do not have that substance.',
        remedy: 'Run the scenario again.',
      })
    if (!minus) return new Float32Array(mapValues(results, variable))
    return new Float32Array(mapDifference(results, mappable(db, minus), variable))
  })
}

/** Transport's fine cells. The run must have some. */
function onFineCells(db: Database, target: Target): Mappable {
  const results = mappable(db, target)
  const { maxima } = results
  if (maxima?.fine) return fineView({ ...results, maxima })
  throw new InputError({ cause: 'These results have no fine cells.', remedy: 'Run the scenario again.' })
}

export function fineCells(target: Target): Promise<ReturnType<Calls['fineCells']>> {
  return withDatabase(target.project, 'read', (db) => {
    const { mesh, bed } = onFineCells(db, target).model
    return { mesh: mesh as TriangleMesh, bed: new Float32Array(bed) }
  })
}

export function fineMap({
  target,
  variable,
}: {
  target: Target
  variable: MapVariable
}): Promise<Float32Array> {
  return withDatabase(
    target.project,
    'read',
    (db) => new Float32Array(mapValues(onFineCells(db, target), variable)),
  )
}

export function particles({ target, frame }: { target: Target; frame: number }): Promise<ParticleCloud[]> {
  return withDatabase(target.project, 'read', (db) => mappable(db, target).particles(frame) ?? [])
}

export function riverLine({ target }: { target: Target }): Promise<Point[] | null> {
  return withDatabase(
    target.project,
    'read',
    async (db) => riverAxis((await showFinished(db, target.scenario)).results)?.points ?? null,
  )
}

export async function history({
  target,
  at,
}: {
  target: Target
  at: Point
}): Promise<ReturnType<Calls['history']>> {
  return withDatabase(target.project, 'read', (db) => {
    const run = runToShow(db, target)
    const model = readModel(db, run.id)
    const locator = meshLocator(model.mesh)
    return pointHistory(readFrames(db, run, model, locator.stencil(...at)?.nodes), at, locator)
  })
}
