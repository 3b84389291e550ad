// Names are the user's own text, so "constructor" and "__proto__" are names like any other.
import { renameInReactions, type Draft } from '../../solver/index.ts'
import type { EntityKind } from './entity-types.ts'

const LONGEST_NAME = 200

/** `wanted`, or else "wanted 2", "wanted 3" and so on. */
export function freeName(wanted: string, taken: readonly { name: string }[] = []): string {
  const names = new Set(taken.map(({ name }) => name))
  let name = wanted
  const stem = wanted.replace(/ \d{1,2}$/, '').slice(0, LONGEST_NAME - 10)
  for (let count = 2; names.has(name); count++) name = `${stem} ${count}`
  return name
}

export function nameProblem(name: string, taken: readonly (string | undefined)[]): string | undefined {
  if (name === '') return 'Enter a name.'
  if (name.length > LONGEST_NAME) return `Use at most ${LONGEST_NAME} characters.`
  return taken.includes(name) ? `The name “${name}” is already in use.` : undefined
}

export const entryOf = <T>(record: Record<string, T> | undefined, name: string): T | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined

/** A copy with one entry set, or left out where `value` is undefined. */
export function withEntry<T>(
  record: Record<string, T> | undefined,
  name: string,
  value?: T,
): Record<string, T> {
  const entries = new Map(Object.entries(record ?? {}))
  if (value === undefined) entries.delete(name)
  else entries.set(name, value)
  return Object.fromEntries(entries)
}

/** Renames every reference to a thing, or with no new name removes them. */
export function followName(draft: Draft, kind: EntityKind, from: string, to: string | undefined): void {
  function renameKey<T>(record: Record<string, T>): Record<string, T> {
    const rest = withEntry(record, from)
    return to === undefined ? rest : withEntry(rest, to, entryOf(record, from))
  }
  const renameValue = <T extends object>(list: T[] | undefined, key: string): T[] | undefined =>
    list?.flatMap((item) =>
      Reflect.get(item, key) !== from ? [item] : to === undefined ? [] : [{ ...item, [key]: to }],
    )

  if (kind === 'gauge') draft.observations = renameValue(draft.observations, 'gauge')
  if (kind === 'source' || kind === 'substance') draft.mixingZones = renameValue(draft.mixingZones, kind)
  if (kind !== 'substance') return
  renameInReactions(draft, from, to)
  draft.observations = renameValue(draft.observations, 'quantity')
  for (const item of [...(draft.boundaries ?? []), ...(draft.sources ?? []), ...(draft.rain ?? [])])
    item.concentration &&= renameKey(item.concentration)
  for (const source of draft.sources ?? []) source.mass &&= renameKey(source.mass)
}
