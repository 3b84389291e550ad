// Scenarios that extend another. Each is stored whole like any other, and also as its differences, by which a change
// to the base reaches it. The base is known by name, so it may come into the project later.
import type { Extension } from '../../preload/study-api.ts'
import {
  checkAgainst,
  followRenames,
  inherit,
  InputError,
  overridesFor,
  overridesSchema,
  parsePath,
  type Draft,
  type Overrides,
} from '../../solver/index.ts'
import { damaged } from '../base/file-errors.ts'
import type { Database } from './database.ts'
import { digestOfJson, getScenario, putScenario, scenarioId } from './scenarios.ts'

export function extensionOf(db: Database, scenario: number): Extension | null {
  const row = db.get<{ base: string; overrides: string }>(
    'SELECT * FROM extensions WHERE scenario = ?',
    scenario,
  )
  if (!row) return null
  try {
    const overrides = checkAgainst(overridesSchema, JSON.parse(row.overrides))
    Object.keys({ ...overrides.set, ...overrides.scale }).forEach(parsePath)
    return { base: row.base, ...overrides }
  } catch {
    throw damaged(db.path, `the differences of scenario ${scenario} cannot be read`)
  }
}

function putExtension(db: Database, scenario: number, { base, set, scale }: Extension): void {
  db.change(
    'INSERT OR REPLACE INTO extensions VALUES (?, ?, ?)',
    scenario,
    base,
    JSON.stringify({ set, scale }),
  )
}

export function standAlone(db: Database, scenario: number): void {
  db.change('DELETE FROM extensions WHERE scenario = ?', scenario)
}

export function releaseHeirs(db: Database, base: string): void {
  db.change('DELETE FROM extensions WHERE base = ?', base)
}

function passOn(db: Database, before: Draft | undefined, after: Draft, seen: number[]): void {
  if (before && digestOfJson(before) === digestOfJson(after)) return
  if (before) db.change('UPDATE extensions SET base = ? WHERE base = ?', after.name, before.name)
  const heirs = db.all<{ id: number }>(
    'SELECT id FROM scenarios JOIN extensions ON scenario = id WHERE base = ?',
    after.name,
  )
  for (const { id } of heirs.filter(({ id }) => !seen.includes(id))) {
    const [old, held] = [getScenario(db, id).draft, extensionOf(db, id)!]
    const overrides = before ? followRenames(held, before, after) : held
    const { draft } = inherit(after, old.name, overrides)
    putExtension(db, id, { ...overrides, base: after.name })
    putScenario(db, id, draft)
    passOn(db, old, draft, [...seen, id])
  }
}

function refuseCircle(db: Database, scenario: number, base: string): void {
  const seen = new Set<number>()
  for (let id = scenarioId(db, base); id !== undefined && !seen.has(id);) {
    if (id === scenario)
      throw new InputError({
        cause: `The scenario cannot extend "${base}", which is itself or extends it.`,
        remedy: 'Choose another base.',
      })
    seen.add(id)
    id = scenarioId(db, extensionOf(db, id)?.base ?? '')
  }
}

/** Makes a scenario, as it is now, extend that one. */
export function extend(db: Database, scenario: number, base: Draft, declared?: Overrides): void {
  refuseCircle(db, scenario, base.name)
  putExtension(db, scenario, {
    base: base.name,
    ...overridesFor(base, getScenario(db, scenario).draft, declared),
  })
}

/**
 * Stores a draft, and changes the scenarios that extend it. A null id adds a scenario. Without `extension` it keeps
 * the base that it has, and with null it stands alone.
 */
export function changeScenario(
  db: Database,
  id: number | null,
  draft: Draft,
  extension?: { base: Draft; overrides: Overrides } | null,
): number {
  return db.write(() => {
    const before = id === null ? undefined : getScenario(db, id).draft
    const written = putScenario(db, id, draft)
    const held = extension === undefined ? extensionOf(db, written) : null
    const base = held ? scenarioId(db, held.base) : undefined
    if (extension) extend(db, written, extension.base, extension.overrides)
    else if (held && base !== undefined) extend(db, written, getScenario(db, base).draft, held)
    // With no base at hand, an edit cannot be told as a difference.
    else standAlone(db, written)
    // Only a case file can be the base that others wait for, and not a scenario that happens to take its name.
    if (extension === undefined && before?.name !== draft.name) releaseHeirs(db, draft.name)
    passOn(db, before, draft, [written])
    return written
  })
}
