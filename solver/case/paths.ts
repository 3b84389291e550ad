// A path names a place in a case or a summary: a JSON Pointer (RFC 6901), with a list's item given by its name.
import { InputError } from '../base/errors.ts'
import type { KeyPath } from './key-path.ts'
import { listed, nearest, quoted } from './suggest.ts'

export type Members = Record<string, unknown>

export const isMembers = (value: unknown): value is Members =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

export const formatPath = (steps: readonly (string | number)[]): string =>
  steps.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')

export function parsePath(path: string): string[] {
  if (!path.startsWith('/'))
    throw new InputError({
      place: path,
      cause: 'A path starts with a slash.',
      remedy: `Write it as "/${path.replaceAll('.', '/') || 'boundaries/upstream/discharge'}".`,
    })
  return path
    .slice(1)
    .split('/')
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))
}

const nameOf = (item: unknown): string | undefined =>
  isMembers(item) && typeof item.name === 'string' ? item.name : undefined

/** The steps that lead on from a value. An item that has no name goes by its position, counted from 0. */
export function stepsFrom(value: unknown): string[] {
  if (Array.isArray(value)) return value.map((item, i) => nameOf(item) ?? String(i))
  return isMembers(value) ? Object.keys(value).filter((key) => value[key] !== undefined) : []
}

/** The key or index that a step means, if the value has it. A name comes before a position. */
export function keyOf(value: unknown, step: string): string | number | undefined {
  if (isMembers(value)) return Object.hasOwn(value, step) && value[step] !== undefined ? step : undefined
  if (!Array.isArray(value)) return undefined
  const named = value.findIndex((item) => nameOf(item) === step)
  if (named >= 0) return named
  return /^(0|[1-9]\d*)$/.test(step) && Number(step) < value.length ? Number(step) : undefined
}

export function child(value: unknown, step: string): unknown {
  const key = keyOf(value, step)
  return key === undefined ? undefined : (value as Members)[key]
}

/** Undefined where there is nothing. */
export const valueAtPath = (root: unknown, path: string): unknown => parsePath(path).reduce(child, root)

/** The path to a key, with names in place of positions. */
export function pathTo(root: unknown, keys: KeyPath): string {
  let value = root
  const steps = keys.map((key) => {
    value = (value as Members | undefined)?.[key]
    return (typeof key === 'number' ? nameOf(value) : undefined) ?? key
  })
  return formatPath(steps)
}

/** The error for a path whose step at `depth` is none of the `known` ones. It suggests the nearest path. */
export function wrongStep(steps: string[], depth: number, known: string[]): InputError {
  const near = nearest(steps[depth], known)
  const parent = depth === 0 ? 'The case' : formatPath(steps.slice(0, depth))
  const choices =
    known.length > 0
      ? `Use ${listed(known.map(quoted), 'or')}.`
      : `End the path at ${formatPath(steps.slice(0, depth))}, or give it a value first.`
  return new InputError({
    place: formatPath(steps),
    cause: `${parent} has no ${quoted(steps[depth])}.`,
    remedy: near === undefined ? choices : `Did you mean "${formatPath(steps.with(depth, near))}"?`,
  })
}

/** As `valueAtPath`, but a wrong path is an error. */
export function requireValue(root: unknown, path: string): unknown {
  const steps = parsePath(path)
  return steps.reduce((value: unknown, step, depth) => {
    const next = child(value, step)
    if (next === undefined) throw wrongStep(steps, depth, stepsFrom(value))
    return next
  }, root)
}
