// Arrays over the nodes, fetched when they are wanted. They are shared: never change one.
import { mapsOf, type MapVariable, type Substance, type VariableKind } from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import { ArrayCache } from './array-cache.ts'
import type { Run } from './run.ts'

/** What is mapped, at whatever time. */
export interface Choice {
  kind: VariableKind
  substance: number
  /** The scenario to subtract, with its run. */
  minus?: { id: number; runId: number | null; name: string }
}

const CACHE_BYTES = 48 * 2 ** 20
const cache = new ArrayCache(CACHE_BYTES)

export function variableOf({ kind, substance }: Choice, frame: number): MapVariable {
  switch (kind) {
    case 'concentration':
      return { kind, substance, frame }
    case 'peak':
    case 'arrival':
    case 'timeAbove':
    case 'lowest':
    case 'timeBelow':
    case 'highestMean':
      return { kind, substance }
    case 'bed':
    case 'maxDepth':
    case 'maxLevel':
    case 'maxSpeed':
    case 'wetAt':
    case 'maxUnitDischarge':
    case 'hazard':
    case 'hazardClass':
    case 'timeWet':
      return { kind }
    default:
      return { kind, frame }
  }
}

export const variesInTime = (kind: VariableKind): boolean => 'frame' in variableOf({ kind, substance: 0 }, 0)
export const isOfSubstance = (kind: VariableKind): boolean =>
  'substance' in variableOf({ kind, substance: 0 }, 0)
export const isConcentration = (kind: VariableKind): boolean =>
  ['concentration', 'peak', 'lowest', 'highestMean'].includes(kind)

export const hasMap = (substance: Substance, kind: VariableKind): boolean =>
  kind === 'concentration' || (mapsOf(substance) as VariableKind[]).includes(kind)

export function nodeValues(run: Run, variable: MapVariable, minus?: Choice['minus']): Promise<Float32Array> {
  const held = run.model.flow.steady && !minus && 'frame' in variable && variable.kind !== 'concentration'
  const wanted = held ? { ...variable, frame: 0 } : variable
  // A second pass of transport replaces the frames that a run showed while it went.
  const key = JSON.stringify([run.key, Boolean(run.result), wanted, minus?.id, minus?.runId])
  return cache.get(key, run.bed.length, () => api.map(run.scenario, wanted, minus?.id))
}
