// A map of a substance on the fine cells that carried it.
import { depthVariable, type MapVariable } from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import type { Surface } from '../../../map/scene.ts'
import { ArrayCache } from './array-cache.ts'
import type { Run } from './run.ts'

const cache = new ArrayCache(48 * 2 ** 20)
let last: { key: string; cells: ReturnType<typeof api.fineCells> } | undefined

export const isRefined = (run: Run): boolean => (run.result?.summary.transport.refine ?? 1) > 1

export async function loadFineSurface(run: Run, variable: MapVariable): Promise<Surface> {
  if (last?.key !== run.key) last = { key: run.key, cells: api.fineCells(run.scenario) }
  last.cells.catch(() => (last = undefined))
  const { mesh, bed } = await last.cells
  const load = (wanted: MapVariable): Promise<Float32Array> =>
    cache.get(JSON.stringify([run.key, wanted]), bed.length, () => api.fineMap(run.scenario, wanted))
  const mask = depthVariable(variable)!
  const held = run.model.flow.steady && 'frame' in mask ? { ...mask, frame: 0 } : mask
  const [values, depth] = await Promise.all([load(variable), load(held)])
  return { mesh, bed, values, depth }
}
