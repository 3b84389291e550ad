// One case from another: values set and scaled by their paths. Scenarios, studies and checks all change cases so.
import { z } from 'zod'
import { InputError } from '../base/errors.ts'
import { draftProblems } from './check.ts'
import { parseKeyPath } from './key-path.ts'
import {
  child,
  formatPath,
  isMembers,
  keyOf,
  parsePath,
  pathTo,
  requireValue,
  stepsFrom,
  wrongStep,
  type Members,
} from './paths.ts'
import { draftSchema, type Draft } from './schema.ts'

export interface Overrides {
  /** Values by path. Null removes a key or an item, and a whole item under a new name is added to its list. */
  set?: Record<string, unknown>
  /** Factors by path, applied after `set`. A series or a field has all its values scaled. */
  scale?: Record<string, number>
}

type Schema = z.core.$ZodType

function alternatives(schema: Schema): Schema[] {
  if (schema instanceof z.ZodOptional) return alternatives(schema.unwrap())
  return schema instanceof z.ZodUnion ? schema.options.flatMap(alternatives) : [schema]
}

function schemasBelow(schemas: Schema[], step: string): Schema[] {
  const below = schemas.flatMap((schema): Schema[] => {
    if (schema instanceof z.ZodObject) return Object.hasOwn(schema.shape, step) ? [schema.shape[step]] : []
    if (schema instanceof z.ZodRecord) return [schema.valueType]
    if (schema instanceof z.ZodTuple) return [...schema.def.items]
    return schema instanceof z.ZodArray ? [schema.element] : []
  })
  return below.flatMap(alternatives)
}

const keysOf = (schemas: Schema[]): string[] => [
  ...new Set(schemas.flatMap((schema) => (schema instanceof z.ZodObject ? Object.keys(schema.shape) : []))),
]

/** Copies only what lies on the path, so that a survey held in the case is shared. */
function withValue(root: unknown, steps: string[], value: unknown): unknown {
  const descend = (held: unknown, depth: number, schemas: Schema[]): unknown => {
    const step = steps[depth]
    const isLast = depth === steps.length - 1
    const below = schemasBelow(schemas, step)
    const parent = held ?? (schemas.every((schema) => schema instanceof z.ZodArray) ? [] : {})
    const next = (): unknown => (isLast ? value : descend(child(parent, step), depth + 1, below))
    if (Array.isArray(parent)) {
      const index = keyOf(parent, step) as number | undefined
      const isNamed = keysOf(below).includes('name') && isMembers(value) && isLast
      const item = (): unknown =>
        isNamed && step !== '-' ? { name: (parent[index ?? -1] as Members)?.name ?? step, ...value } : next()
      if (index !== undefined)
        return isLast && value === null ? parent.toSpliced(index, 1) : parent.with(index, item())
      if (isNamed || (isLast && step === '-' && value !== null)) return [...parent, item()]
      throw wrongStep(steps, depth, stepsFrom(parent))
    }
    if (!isMembers(parent)) throw wrongStep(steps, depth, [])
    if (below.length === 0) throw wrongStep(steps, depth, keysOf(schemas))
    const members = Object.entries({ ...parent, [step]: next() })
    return Object.fromEntries(members.filter(([, member]) => member !== null))
  }
  return descend(root, 0, [draftSchema])
}

const isRow = (value: unknown): value is number[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'number')

/** Undefined for what is not a number, a series, a field, or a group of those. */
function scaled(value: unknown, factor: number): unknown {
  if (typeof value === 'number') return value * factor
  const all = (items: unknown[]): unknown[] | undefined => {
    const results = items.map((item) => scaled(item, factor))
    return results.includes(undefined) ? undefined : results
  }
  // In a series, a profile or a survey, a row's value is its last number.
  if (Array.isArray(value))
    return value.every(isRow) ? value.map((row) => row.with(-1, row.at(-1)! * factor)) : all(value)
  if (!isMembers(value) || typeof value.name === 'string') return undefined
  if (typeof value.file === 'string') return { ...value, scale: Number(value.scale ?? 1) * factor }
  if ('in' in value || 'material' in value) {
    const key = 'add' in value ? 'add' : 'value'
    return typeof value[key] === 'number' ? { ...value, [key]: value[key] * factor } : undefined
  }
  const keys = stepsFrom(value)
  const members = all(keys.map((key) => value[key]))
  return members && Object.fromEntries(keys.map((key, i) => [key, members[i]]))
}

/** Keys that hold places, where a factor would move things off the map. */
const PLACES = new Set([
  'at',
  'on',
  'in',
  'line',
  'outline',
  'holes',
  'breaklines',
  'centre',
  'mesh',
  'river',
  'banks',
  'centreline',
])

/** The result is not checked, since a draft may be unfinished. A wrong path is refused, with the nearest right one. */
export function overridden<Base extends Draft>(base: Base, { set = {}, scale = {} }: Overrides): Base {
  let result: unknown = base
  for (const [path, value] of Object.entries(set)) result = withValue(result, parsePath(path), value)
  for (const [path, factor] of Object.entries(scale)) {
    const steps = parsePath(path)
    const value = scaled(requireValue(result, path), factor)
    if (value === undefined || (PLACES.has(steps.at(-1)!) && typeof value !== 'number'))
      throw new InputError({
        place: path,
        cause: 'Only a number, a series or a field can be scaled.',
        remedy: 'Lengthen the path until it names one.',
      })
    result = withValue(result, steps, value)
  }
  return result as Base
}

/** The base with these changes, which must leave it a valid case. The base itself is left as it is. */
export function applyOverrides<Base extends Draft>(base: Base, overrides: Overrides): Base {
  const result = overridden(base, overrides)
  const [problem] = draftProblems(result)
  if (!problem) return result
  throw new InputError({ ...problem, place: problem.place && pathTo(result, parseKeyPath(problem.place)) })
}

export const areEqual = (a: unknown, b: unknown): boolean =>
  a === b ||
  (typeof a === 'object' &&
    typeof b === 'object' &&
    a !== null &&
    b !== null &&
    Array.isArray(a) === Array.isArray(b) &&
    Object.keys({ ...a, ...b }).every((key) => areEqual((a as Members)[key], (b as Members)[key])))

const isNamedList = (value: unknown): value is { name: string }[] =>
  Array.isArray(value) &&
  value.every((item) => isMembers(item) && typeof item.name === 'string' && !/^(\d+|-)$/.test(item.name)) &&
  new Set(stepsFrom(value)).size === value.length

/** The least `set` that turns one draft into the other. Series, shapes and other unnamed lists are set whole. */
export function differences(from: Draft, to: Draft): Record<string, unknown> {
  const set: Record<string, unknown> = {}
  const compare = (before: unknown, after: unknown, steps: string[]): void => {
    if (areEqual(before, after)) return
    const [old, now] = [stepsFrom(before), stepsFrom(after)]
    const kept = old.filter((step) => now.includes(step))
    // New items go to the end of a list, so one whose order has changed is set whole.
    const isAlike = isNamedList(before)
      ? isNamedList(after) && kept.every((step, i) => step === now[i])
      : isMembers(before) && isMembers(after) && (kept.length > 0 || old.length === 0)
    if (!isAlike) set[formatPath(steps)] = after ?? null
    else
      for (const step of new Set([...old, ...now]))
        compare(child(before, step), child(after, step), [...steps, step])
  }
  compare(from, to, [])
  return set
}
