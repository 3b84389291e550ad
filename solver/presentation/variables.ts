// The quantities that can be mapped, with their names and units.
import { levelsOf } from '../record/gauge.ts'
import { RunError } from '../base/errors.ts'
import { dragCoefficient } from '../model/friction.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { DEFAULT_SUBSTANCE_UNIT } from '../base/units.ts'
import type { Model } from '../model/model.ts'
import type { Frames, RunResult } from '../record/results.ts'
import { hazardValues, isHazardKind, type HazardKind } from './hazard.ts'
import { concentrationUnit } from './units.ts'

/** What a run keeps of each substance at each node. The last three need a minimum, or a limit on a running mean. */
export const SUBSTANCE_MAPS = ['peak', 'arrival', 'timeAbove', 'lowest', 'timeBelow', 'highestMean'] as const

export type SubstanceMap = (typeof SUBSTANCE_MAPS)[number]

export const mapsOf = ({ minimum, averaging }: Model['substances'][number]): SubstanceMap[] => [
  ...SUBSTANCE_MAPS.slice(0, minimum === undefined ? 3 : 5),
  ...(averaging ? (['highestMean'] as const) : []),
]

export type MapVariable =
  | { kind: 'depth' | 'level' | 'speed' | 'u' | 'v' | 'froude' | 'shear'; frame: number }
  | { kind: 'concentration'; substance: number; frame: number }
  | { kind: 'bed' | 'maxDepth' | 'maxLevel' | 'maxSpeed' | 'wetAt' | HazardKind }
  | { kind: SubstanceMap; substance: number }

export type VariableKind = MapVariable['kind']

/** An unfinished run has frames but no maxima. */
export type Mappable = Frames & {
  maxima?: RunResult['maxima']
  /** For maps that must not be derived from its frames. */
  ownValues?(variable: MapVariable): Float64Array | undefined
}

export const VARIABLES: Record<VariableKind, { name: string; unit: string }> = {
  depth: { name: 'Depth', unit: 'm' },
  level: { name: 'Water level', unit: 'm' },
  speed: { name: 'Speed', unit: 'm/s' },
  u: { name: 'Velocity along x', unit: 'm/s' },
  v: { name: 'Velocity along y', unit: 'm/s' },
  froude: { name: 'Froude number', unit: '' },
  shear: { name: 'Bed shear stress', unit: 'Pa' },
  concentration: { name: 'Concentration', unit: DEFAULT_SUBSTANCE_UNIT },
  bed: { name: 'Bed level', unit: 'm' },
  maxDepth: { name: 'Greatest depth', unit: 'm' },
  maxLevel: { name: 'Highest water level', unit: 'm' },
  maxSpeed: { name: 'Greatest speed', unit: 'm/s' },
  wetAt: { name: 'Arrival time of water', unit: 's' },
  maxUnitDischarge: { name: 'Greatest depth × speed', unit: 'm²/s' },
  hazard: { name: 'Hazard rating (UK)', unit: '' },
  hazardClass: { name: 'Hazard class (Australia)', unit: '' },
  timeWet: { name: 'Time wet', unit: 's' },
  peak: { name: 'Peak concentration', unit: DEFAULT_SUBSTANCE_UNIT },
  arrival: { name: 'Arrival time', unit: 's' },
  timeAbove: { name: 'Time above the threshold', unit: 's' },
  lowest: { name: 'Lowest concentration', unit: DEFAULT_SUBSTANCE_UNIT },
  timeBelow: { name: 'Time below the minimum', unit: 's' },
  highestMean: { name: 'Highest running mean', unit: DEFAULT_SUBSTANCE_UNIT },
}

/** A backward map is of a spilled mass, whichever substance lends it its decay. */
export const BACKWARD_UNIT = `${DEFAULT_SUBSTANCE_UNIT} per kg`

const WATER_DENSITY = 1000

/** "Depth", or "Peak concentration of dye". */
export function variableName(model: Pick<Model, 'substances'>, variable: MapVariable): string {
  const { name } = VARIABLES[variable.kind]
  if (!('substance' in variable)) return name
  const joint = variable.kind.startsWith('time') ? 'for' : 'of'
  return `${name} ${joint} ${model.substances[variable.substance].name}`
}

/** Its SI unit. A concentration has its substance's. */
export function variableUnit(
  { kind, substance = 0 }: { kind: VariableKind; substance?: number },
  model?: Pick<Model, 'substances'>,
): string {
  const { unit } = VARIABLES[kind]
  return unit === DEFAULT_SUBSTANCE_UNIT ? concentrationUnit(model?.substances[substance]) : unit
}

/** The depth that says where a variable has a meaning. The bed has one everywhere. */
export function depthVariable(variable: MapVariable): MapVariable | null {
  if (variable.kind === 'bed') return null
  return 'frame' in variable ? { kind: 'depth', frame: variable.frame } : { kind: 'maxDepth' }
}

function flowValues(results: Frames, kind: VariableKind, frame: number): Float64Array {
  const { bed, gravity, friction } = results.model
  const water = results.flow(frame)
  const { depth, u, v } = water
  const squared = (i: number): number => u[i] * u[i] + v[i] * v[i]
  switch (kind) {
    case 'level':
      return levelsOf(bed, water)
    case 'speed':
      return depth.map((_, i) => Math.sqrt(squared(i)))
    case 'u':
      return u
    case 'v':
      return v
    case 'froude':
      return depth.map((h, i) => (h > WET_DEPTH ? Math.sqrt(squared(i) / (gravity * h)) : 0))
    case 'shear':
      return depth.map((h, i) =>
        friction && h > WET_DEPTH ? WATER_DENSITY * dragCoefficient(friction, i, h, gravity) * squared(i) : 0,
      )
    default:
      return depth
  }
}

/**
 * One value for each node, dry ones included; only a time that never came is NaN.
 * The array may be the results' own: copy it before changing it.
 */
export function mapValues(results: Mappable, variable: MapVariable): Float64Array {
  const { model, maxima } = results
  const own = results.ownValues?.(variable)
  if (own) return own
  if (variable.kind === 'bed') return model.bed
  if (variable.kind === 'concentration') return results.concentration(variable.frame, variable.substance)
  if ('frame' in variable) return flowValues(results, variable.kind, variable.frame)
  if (!maxima)
    throw new RunError({ cause: 'Maxima are known only when a run has ended.', remedy: 'Finish the run.' })
  if ('substance' in variable) {
    const values = maxima.substances[variable.substance][variable.kind]
    if (values) return values
    const key = variable.kind === 'highestMean' ? 'averaging' : 'minimum'
    throw new RunError({
      cause: `This run did not keep the ${variableName(model, variable).replace(/^./, (first) => first.toLowerCase())}.`,
      remedy: `Give the substance its "${key}", and run again.`,
    })
  }
  if (isHazardKind(variable.kind)) return hazardValues(model, maxima, variable.kind)
  if (variable.kind === 'maxLevel') return levelsOf(model.bed, maxima)
  if (variable.kind === 'maxDepth') return maxima.depth
  return variable.kind === 'maxSpeed' ? maxima.speed : maxima.wetAt
}

/** The least and greatest finite values, over wet nodes only if a depth is given. Null where there are none. */
export function valueRange(
  values: ArrayLike<number>,
  depth?: ArrayLike<number>,
): { min: number; max: number } | null {
  let min = Infinity
  let max = -Infinity
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (!Number.isFinite(value) || (depth && !(depth[i] > WET_DEPTH))) continue
    if (value < min) min = value
    if (value > max) max = value
  }
  return min <= max ? { min, max } : null
}

/** The index of the frame that is nearest to a time. */
export function nearestFrame(times: ArrayLike<number>, time: number): number {
  let best = 0
  for (let i = 1; i < times.length; i++)
    if (Math.abs(times[i] - time) < Math.abs(times[best] - time)) best = i
  return best
}
