// A case that extends another holds only what differs. These keep those differences true as either of the two changes.
import { z } from 'zod'
import { InputError } from '../base/errors.ts'
import { draftProblems } from './check.ts'
import { areEqual, differences, overridden, type Overrides } from './overrides.ts'
import { formatPath, isMembers, parsePath, stepsFrom, valueAtPath, type Members } from './paths.ts'
import type { Draft } from './schema.ts'

export const overridesSchema = z.strictObject({
  set: z.record(z.string(), z.unknown()).optional(),
  scale: z.record(z.string(), z.number()).optional(),
})

export const extensionSchema = overridesSchema.extend({ extends: z.string().min(1).optional() })

export interface Inherited {
  draft: Draft
  /** Paths that the base no longer has a place for. They are kept, since the base may get it back. */
  unused: string[]
}

/** The base with as many of the overrides as still apply. */
export function inherit(base: Draft, name: string, overrides: Overrides): Inherited {
  let draft: Draft = { ...base, name }
  const unused: string[] = []
  for (const kind of ['set', 'scale'] as const)
    for (const [path, value] of Object.entries(overrides[kind] ?? {}))
      try {
        const next = overridden(draft, { [kind]: { [path]: value } })
        if (draftProblems(next, false).length === 0) draft = next
        else unused.push(path)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        unused.push(path)
      }
  return { draft, unused }
}

const only = <Value>(
  entries: Record<string, Value> = {},
  keep: (path: string) => boolean,
): Record<string, Value> => Object.fromEntries(Object.entries(entries).filter(([path]) => keep(path)))

/** The overrides that give `draft` from `base`. Those of `previous` that are still true stay as they were written. */
export function overridesFor(base: Draft, draft: Draft, previous: Overrides = {}): Overrides {
  const before = inherit(base, draft.name, previous).draft
  const keeping = (keep: (path: string) => boolean): Overrides => ({
    set: only(previous.set, keep),
    scale: only(previous.scale, keep),
  })
  const changes = (kept: Overrides): Record<string, unknown> =>
    differences(inherit(base, draft.name, kept).draft, draft)
  const holds = (path: string): boolean =>
    !path.endsWith('/-') && areEqual(valueAtPath(before, path), valueAtPath(draft, path))
  const replaced = Object.keys(changes(keeping(holds)))
  const kept = keeping((path) => holds(path) && !replaced.some((other) => `${path}/`.startsWith(`${other}/`)))
  const result = { set: { ...kept.set, ...changes(kept) }, scale: kept.scale }
  return areEqual(inherit(base, draft.name, result).draft, draft) ? result : { set: changes({}) }
}

/** A substance's name is a key in these, and the value of these. */
const BY_SUBSTANCE = ['mass', 'concentration', 'changes']
const NAMING: Record<string, string[]> = {
  substances: ['substance', 'quantity', 'oxygen', 'demand', 'ammonia', 'nitrate'],
  sources: ['source'],
  gauges: ['gauge'],
}

function renamedIn(value: unknown, key: string, list: string, from: string, to: string): unknown {
  if (value === from && NAMING[list]?.includes(key)) return to
  if (Array.isArray(value)) return value.map((item) => renamedIn(item, key, list, from, to))
  if (!isMembers(value)) return value
  const isKeyed = list === 'substances' && BY_SUBSTANCE.includes(key)
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [
      isKeyed && name === from ? to : name,
      renamedIn(member, name, list, from, to),
    ]),
  )
}

/** Follows a thing that was renamed in the base: one name of a list changed, and the rest stayed in their places. */
export function followRenames(overrides: Overrides, before: Draft, after: Draft): Overrides {
  let followed = overrides
  for (const list of stepsFrom(after)) {
    const [old, now] = [before, after].map((draft) => (draft as Members)[list])
    if (!Array.isArray(old) || !Array.isArray(now) || old.length !== now.length) continue
    const [oldNames, newNames] = [stepsFrom(old), stepsFrom(now)]
    const changed = oldNames.filter((name, i) => name !== newNames[i])
    if (changed.length !== 1) continue
    const [from, to] = [changed[0], newNames[oldNames.indexOf(changed[0])]]
    const follow = <Value>(entries: Record<string, Value> = {}): Record<string, Value> =>
      Object.fromEntries(
        Object.entries(entries).map(([path, value]) => {
          const steps = parsePath(path).map((step, i, all) => {
            const isItem = i === 1 && all[0] === list
            const isKey = list === 'substances' && BY_SUBSTANCE.includes(all[i - 1])
            return step === from && (isItem || isKey) ? to : step
          })
          return [formatPath(steps), renamedIn(value, steps.at(-1)!, list, from, to) as Value]
        }),
      )
    followed = { set: follow(followed.set), scale: follow(followed.scale) }
  }
  return followed
}
