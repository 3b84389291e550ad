// The inputs of a case that a study can change, with the names and units by which people know them.
import { formatPath, isMembers, parsePath, stepsFrom, child, valueAtPath } from '../case/paths.ts'
import type { Draft } from '../case/schema.ts'
import { amountUnit, concentrationUnit } from '../presentation/units.ts'

export interface CaseInput {
  path: string
  label: string
  unit: string
  /** Null for a series or a field, which can only be scaled. */
  value: number | null
}

const WORDS: Record<string, string> = {
  manning: 'Manning’s n',
  strickler: 'Strickler’s K',
  nikuradse: 'roughness height',
  halfLife: 'half-life',
  storage: 'dead zones’',
}
/** Steps that the rest of a path makes plain. */
const UNSAID = [
  'boundaries',
  'sources',
  'substances',
  'structures',
  'reactions',
  'friction',
  'transport',
  'flow',
  'value',
]

const UNITS: Record<string, string[]> = {
  m: [
    'level',
    'depth',
    'bed',
    'radius',
    'nikuradse',
    'crest',
    'sill',
    'opening',
    'soffit',
    'deck',
    'diameter',
    'span',
    'rise',
    'length',
    'width',
    'size',
    'on',
    'off',
  ],
  'm³/s': ['discharge', 'rating'],
  s: ['start', 'end', 'halfLife', 'duration', 'averaging'],
  'm²/s': ['dispersion', 'viscosity'],
  '°C': ['temperature', 'equilibrium'],
  'mm/h': ['intensity'],
  'm/s': ['speed'],
}

function unitAt(draft: Draft, steps: string[]): string {
  const substance = (name: string): NonNullable<Draft['substances']>[0] | undefined =>
    draft.substances?.find((each) => each.name === name)
  const [parent, last] = [steps.at(-2), steps.at(-1)!]
  if (parent === 'mass') return amountUnit(substance(last))
  if (parent === 'concentration') return concentrationUnit(substance(last))
  if (steps[0] === 'substances' && ['threshold', 'minimum', 'initial'].includes(steps[2]))
    return concentrationUnit(substance(steps[1]))
  const key = steps.findLast((step) => !/^(\d+|value|add)$/.test(step))!
  return Object.keys(UNITS).find((unit) => UNITS[unit].includes(key)) ?? ''
}

/** Zones are counted among themselves, as the window lists them. */
function layerName(layers: unknown[], index: number): string {
  const isZone = (layer: unknown): boolean => isMembers(layer) && 'in' in layer
  if (isZone(layers[index])) return `in zone ${layers.slice(0, index + 1).filter(isZone).length}`
  return index === 0 && layers.length > 1 && layers.slice(1).every(isZone)
    ? 'outside the zones'
    : `no. ${index + 1}`
}

export function describeInput(draft: Draft, path: string): CaseInput {
  const steps = parsePath(path)
  let held: unknown = draft
  const words = steps.flatMap((step, i) => {
    const [parent, item] = [held, (held = child(held, step))]
    if (Array.isArray(parent)) {
      if (isMembers(item) && typeof item.name === 'string') return item.name
      return /^\d+$/.test(step) ? layerName(parent, Number(step)) : step
    }
    if (['mass', 'concentration'].includes(steps[i - 1])) return `of ${step}`
    if (UNSAID.includes(step) && steps.length > 1) return []
    return Object.hasOwn(WORDS, step)
      ? WORDS[step]
      : step.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  })
  const label = words.join(' ') || path
  const value = valueAtPath(draft, path)
  return {
    path,
    label: label[0].toUpperCase() + label.slice(1),
    unit: unitAt(draft, steps),
    value: typeof value === 'number' ? value : null,
  }
}

const OFFERED = [
  'boundaries',
  'sources',
  'friction',
  'transport',
  'substances',
  'reactions',
  'structures',
  'flow',
  'rain',
  'infiltration',
  'wind',
  'temperature',
]
/** Places, counts and numerical settings. */
const NOT_OFFERED = [
  'at',
  'on',
  'in',
  'line',
  'from',
  'to',
  'inverts',
  'order',
  'seed',
  'particles',
  'refine',
  'cfl',
  'theta',
  'ports',
  'barrels',
  'count',
  'changes',
]

/** Every number, series and field that it makes sense to vary. */
export function caseInputsToVary(draft: Draft): CaseInput[] {
  const paths = (value: unknown, steps: string[]): string[][] => {
    if (typeof value === 'number') return [steps]
    const isWhole = Array.isArray(value)
      ? Array.isArray(value[0])
      : isMembers(value) && ['file', 'profile', 'points', 'sections'].some((key) => key in value)
    if (isWhole) return [steps]
    const isLayered = Array.isArray(value) && value.length > 1 && stepsFrom(value)[0] === '0'
    const within = stepsFrom(value)
      .filter((step) => Array.isArray(value) || !NOT_OFFERED.includes(step))
      .flatMap((step) => paths(child(value, step), [...steps, step]))
    return isLayered ? [steps, ...within] : within
  }
  const starts = (draft.sources ?? []).flatMap(({ name, start, mass }) =>
    mass && start === undefined
      ? [{ ...describeInput(draft, formatPath(['sources', name, 'start'])), value: 0 }]
      : [],
  )
  const found = OFFERED.flatMap((key) => paths(child(draft, key), [key]))
  return [...found.map((steps) => describeInput(draft, formatPath(steps))), ...starts]
}
