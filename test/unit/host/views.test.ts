// Several views of one service, and projects whose file is not where or what it was.
import { copyFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { createService } from '../../../main/api/service.ts'
import { Database, withDatabase } from '../../../main/project/database.ts'
import { describeScenarios } from '../../../main/project/run-list.ts'
import { root, scratchFolder } from '../../support/cli.ts'
import { fileDigest } from '../../support/projects.ts'

const events = []
let service
beforeAll(() => {
  process.env.THALWEG_DATA = scratchFolder()
  service = createService({ onEvent: (event) => events.push(event) })
})
afterAll(() => service.close())

const call = async (name, ...args) => (await service.call(name, args)).value

function oldProject() {
  const path = join(scratchFolder(), 'old.thalweg')
  copyFileSync(join(root, 'test', 'fixtures', 'format-1.thalweg'), path)
  return path
}

describe('two views', () => {
  it('refuses a change or a deletion that was made on an older revision', async () => {
    const { path, scenarios } = await call('newProject')
    const [{ id, draft, revision }] = scenarios
    await service.call('putScenario', [id, { ...draft, duration: 10 }, revision], path)
    expect(events.at(-1).project.scenarios[0].draft.duration).toBe(10)
    const late = [
      await service.call('putScenario', [id, { ...draft, duration: 20 }, revision], path),
      await service.call('deleteScenario', [id, revision], path),
    ]
    expect(late.map(({ failure }) => failure.kind)).toEqual(['conflict', 'conflict'])
    expect((await call('project')).scenarios[0].draft.duration).toBe(10)
  })

  it('refuses whatever names a project that is no longer open, but not its name before Save As', async () => {
    const first = await call('project')
    const second = await call('newProject')
    const [{ id, draft }] = second.scenarios
    for (const [name, args] of [
      ['putScenario', [id, draft]],
      ['deleteScenario', [id]],
      ['run', [[id]]],
      ['close', []],
    ])
      expect((await service.call(name, args, first.path)).failure.kind, name).toBe('conflict')
    await call('saveAs', join(scratchFolder(), 'named.thalweg'))
    const reply = await service.call('putScenario', [id, { ...draft, duration: 5 }], second.path)
    expect(reply.value.project.scenarios[0].draft.duration).toBe(5)
  })
})

describe.skipIf(process.platform === 'win32')('Save As rescues a project', () => {
  it.each([
    ['moved', (path) => renameSync(path, `${path}.moved`)],
    ['deleted', (path) => rmSync(path)],
  ])('whose file was %s', async (_, lose) => {
    const { path, scenarios } = await call('open', oldProject())
    await call('putScenario', 1, { ...scenarios[0].draft, description: 'Checked' })
    lose(path)
    expect((await service.call('putScenario', [1, scenarios[0].draft])).failure.message).toMatch(/Save As/)
    const saved = await call('saveAs', join(scratchFolder(), 'rescued.thalweg'))
    expect(saved.scenarios[0]).toMatchObject({ results: 'complete', draft: { description: 'Checked' } })
  })
})

it('reads a project of format 1 without changing it, and marks its results', async () => {
  const path = oldProject()
  const before = fileDigest(path)
  const [scenario] = await withDatabase(path, 'read', (db) => describeScenarios(db, () => false))
  expect(scenario).toMatchObject({ results: 'complete', outOfDate: true, stale: 'earlier method' })
  expect(fileDigest(path)).toBe(before)
})

it('keeps its journal on disk where the write-ahead log is refused', () => {
  const db = new Database(oldProject(), 'write')
  const { pragma } = Sqlite.prototype
  vi.spyOn(db.sqlite, 'pragma').mockImplementation((text, options) =>
    pragma.call(db.sqlite, text.replace('journal_mode = WAL', 'journal_mode'), options),
  )
  db.startLog()
  expect([db.setting('journal_mode'), db.setting('fullfsync')]).toEqual(['delete', 1])
  db.close()
})
