import { createHash } from 'node:crypto'
import { crc32 } from 'node:zlib'
import { pack } from '../../preload/packing.ts'
import { checkDraft, InputError, type Draft } from '../../solver/index.ts'
import { damaged } from '../base/file-errors.ts'
import type { Database } from './database.ts'

export interface Scenario {
  id: number
  draft: Draft
  /** Equal for drafts that give equal results. */
  inputs: string
}

/** The keys that say how results are shown and judged. Editing them needs no run. */
export const PRESENTATION = [
  '$schema',
  'name',
  'description',
  'background',
  'mixingZones',
  'imported',
  'observations',
  'report',
  'units',
  'sourceCrs',
] as const

export function withoutPresentation(draft: Draft): Partial<Draft> {
  const inputs: Partial<Draft> = { ...draft }
  for (const key of PRESENTATION) delete inputs[key]
  return inputs
}

/** The order of keys makes no difference to it. */
export function digestOfJson(value: unknown): string {
  const sorted = (_: string, item: unknown): unknown =>
    item && typeof item === 'object' && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item
  return createHash('sha256').update(JSON.stringify(value, sorted)).digest('hex')
}

/** What a project holds is checked as a case file is, since anyone may have written it. */
export function storedDraft(db: Database, read: () => unknown): Draft {
  try {
    return checkDraft(read())
  } catch (error) {
    if (error instanceof InputError && error.problem.file === db.path) throw error
    throw damaged(db.path, `a scenario is not a valid case (${(error as Error).message})`)
  }
}

interface Row {
  id: number
  inputs: string
  checksum: number
  draft: string
}

function toScenario(db: Database, { id, inputs, checksum, draft }: Row): Scenario {
  if (crc32(String(draft)) !== checksum) throw damaged(db.path, `scenario ${id} fails its checksum`)
  return { id, inputs, draft: storedDraft(db, () => JSON.parse(draft)) }
}

export const listScenarios = (db: Database): Scenario[] =>
  db.all<Row>('SELECT * FROM scenarios ORDER BY id').map((row) => toScenario(db, row))

const deleted = (): InputError =>
  new InputError({ cause: 'The scenario has been deleted.', remedy: 'Choose another.' })

export function getScenario(db: Database, id: number): Scenario {
  const row = db.get<Row>('SELECT * FROM scenarios WHERE id = ?', id)
  if (!row) throw deleted()
  return toScenario(db, row)
}

export const scenarioId = (db: Database, name: string): number | undefined =>
  db.get<{ id: number }>('SELECT id FROM scenarios WHERE name = ?', name)?.id

export function scenarioNamed(db: Database, name: string): number {
  const id = scenarioId(db, name)
  if (id !== undefined) return id
  const names = listScenarios(db).map(({ draft }) => `"${draft.name}"`)
  throw new InputError({
    file: db.path,
    cause: `There is no scenario "${name}".`,
    remedy: names.length > 0 ? `Choose one of ${names.join(', ')}.` : 'Add one by running a case file.',
  })
}

/** A null id adds a scenario. */
export function putScenario(db: Database, id: number | null, draft: Draft): number {
  const text = JSON.stringify(draft)
  const inputs = digestOfJson(withoutPresentation(draft))
  return db.write(() => {
    if (id !== null && !db.get('SELECT 1 FROM scenarios WHERE id = ?', id)) throw deleted()
    if ((scenarioId(db, draft.name) ?? id) !== id)
      throw new InputError({
        place: 'name',
        cause: `Another scenario is called "${draft.name}".`,
        remedy: 'Choose a different name.',
      })
    return db.change(
      'INSERT OR REPLACE INTO scenarios VALUES (?, ?, ?, ?, ?)',
      id,
      draft.name,
      inputs,
      crc32(text),
      text,
    )
  })
}

/** The window's state is not worth refusing a project for: where it cannot be read it is empty. */
export function readView(db: Database): Record<string, unknown> {
  const row = db.get<{ value: string }>("SELECT value FROM settings WHERE name = 'view'")
  try {
    const view = JSON.parse(row?.value ?? '{}')
    // Throws where it is nested too deeply to be sent to the window.
    pack([[[view]]])
    return view && typeof view === 'object' && !Array.isArray(view) ? view : {}
  } catch {
    return {}
  }
}

export function putView(db: Database, view: Record<string, unknown>): void {
  db.change("INSERT OR REPLACE INTO settings VALUES ('view', ?)", JSON.stringify(view))
}
