// Flood hazard: the UK's rating, and the Australian classes.
import { WET_DEPTH } from '../base/limits.ts'
import type { Model } from '../model/model.ts'
import { levelsOf } from '../record/gauge.ts'
import type { FlowMaxima } from '../record/results.ts'

export const HAZARD_KINDS = ['maxUnitDischarge', 'hazard', 'hazardClass', 'timeWet'] as const
export type HazardKind = (typeof HAZARD_KINDS)[number]

export const isHazardKind = (kind: string): kind is HazardKind => HAZARD_KINDS.includes(kind as HazardKind)

/** The greatest depth × speed (m²/s), depth (m) and speed (m/s) of H1 to H5. All else is H6. */
const CLASS_LIMITS = [
  [0.3, 0.3, 2],
  [0.6, 0.5, 2],
  [0.6, 1.2, 2],
  [1, 2, 2],
  [4, 4, 4],
]

export const HAZARD_CLASS_MEANINGS = [
  'Generally safe for people, vehicles and buildings',
  'Unsafe for small vehicles',
  'Unsafe for vehicles, children and the elderly',
  'Unsafe for people and vehicles',
  'Unsafe for people and vehicles; buildings may be damaged',
  'Unsafe for people and vehicles; any building may fail',
]

/** From 1 to 6. */
export function hazardClass(unitDischarge: number, depth: number, speed: number): number {
  const index = CLASS_LIMITS.findIndex(([q, h, u]) => unitDischarge <= q && depth <= h && speed <= u)
  return index < 0 ? 6 : index + 1
}

/** A flow that was stored before these were kept has NaN throughout. */
export function hazardValues(model: Model, maxima: FlowMaxima, kind: HazardKind): Float64Array {
  const { depth, speed, unitDischarge, hazard, timeWet } = maxima
  if (!unitDischarge || !hazard || !timeWet) return depth.map(() => NaN)
  if (kind === 'maxUnitDischarge') return unitDischarge
  if (kind === 'hazard') return hazard
  if (kind === 'timeWet') return model.flow.steady ? timeWet.map((share) => share * model.duration) : timeWet
  // A class is passed as soon as any one limit is, so the three maxima give the worst class at any step.
  const levels = levelsOf(model.bed, maxima)
  return depth.map((mean, node) =>
    mean > WET_DEPTH
      ? hazardClass(unitDischarge[node], Math.max(mean, levels[node] - model.bed[node]), speed[node])
      : 0,
  )
}
