// Fifty processes are killed at seeded random moments of runs, edits and imports. Nothing that was finished may be lost.
import { copyFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { withDatabase } from '../../main/project/database.ts'
import { listFiles, projectFiles } from '../../main/project/files.ts'
import { listScenarios, readView } from '../../main/project/scenarios.ts'
import { scratchFolder, serve, startThalweg, thalwegJson } from '../support/cli.ts'
import { digestOf, reach, spillAt, storedResults, writeCase } from '../support/projects.ts'
import { apiAt } from '../support/service.ts'

const shares = (count, seed) =>
  fc.sample(fc.noBias(fc.nat(1000)), { numRuns: count, seed }).map((n) => n / 1000)
const env = { THALWEG_CHECKPOINT_SECONDS: '0.02' }

async function timed(work) {
  const start = performance.now()
  await work()
  return performance.now() - start
}

/** Opens the project as the next program would, which takes in the killed one's log. */
const expectWhole = (project) =>
  withDatabase(project, 'write', (db) => expect(db.setting('integrity_check')).toBe('ok'))

describe('a killed run', () => {
  const folder = scratchFolder()
  const mesh = { rectangle: { length: 200, width: 20, nx: 80, ny: 10 } }
  const draft = reach({ mesh, duration: 240, saveEvery: 10, transport: { dispersion: 0.2 } })
  const casePath = writeCase(folder, draft)
  const earlier = join(folder, 'earlier.thalweg')
  let old, expected, milliseconds

  beforeAll(async () => {
    await thalwegJson(['run', writeCase(folder, reach(), 'earlier.json'), '-o', earlier])
    old = await storedResults(earlier, 'Spill')
    const whole = join(folder, 'whole.thalweg')
    milliseconds = await timed(() => thalwegJson(['run', casePath, '-o', whole], { env }))
    expected = await storedResults(whole, 'Spill')
  })

  async function expectNothingLost(project, before, reportedFrames) {
    if (before || existsSync(project)) {
      await expectWhole(project)
      const [shown, newest] = [
        await storedResults(project, 'Spill'),
        await storedResults(project, 'Spill', true),
      ]
      if (before) expect([before, expected]).toContainEqual(shown)
      const frames =
        !newest || (newest.frames.length === before?.frames.length && newest.summary) ? [] : newest.frames
      expect(frames).toEqual(expected.frames.slice(0, Math.max(frames.length, reportedFrames)))
    }
    await thalwegJson(['run', casePath, '-o', project])
    expect(await storedResults(project, 'Spill')).toEqual(expected)
    expect(readdirSync(dirname(project)).filter((name) => !name.startsWith('.'))).toEqual(['a.thalweg'])
  }

  it.each(shares(18, 1).map((share, i) => [share, i % 2 === 1]))(
    'of the command, %f of the way, replacing: %s',
    async (share, replacing) => {
      const project = join(scratchFolder(), 'a.thalweg')
      if (replacing) copyFileSync(earlier, project)
      const child = startThalweg(['run', casePath, '-o', project], { env })
      await sleep((0.15 + 0.85 * share) * milliseconds)
      child.kill('SIGKILL')
      await child.ended
      await expectNothingLost(project, replacing ? old : null, 0)
    },
  )

  it.each(shares(10, 2))('of the window, %f of the way', async (share) => {
    const project = join(scratchFolder(), 'a.thalweg')
    copyFileSync(earlier, project)
    const { address, stop } = await serve([project], { env })
    let reportedFrames = 0
    get(`${address.replace('?token=', '')}/events`, (events) =>
      events
        .on('error', () => {})
        .on('data', (text) => {
          for (const [, frames] of String(text).matchAll(/"frames":(\d+),/g)) reportedFrames = Number(frames)
        }),
    ).on('error', () => {})
    await apiAt(address).putScenario(1, draft)
    apiAt(address)
      .run([1])
      .catch(() => {})
    await sleep(share * milliseconds)
    await stop('SIGKILL')
    await expectNothingLost(project, old, reportedFrames)
  })
})

describe('a killed sequence of edits and imports', () => {
  const folder = scratchFolder()
  const project = join(folder, 'edits.thalweg')
  let step = 0

  const stored = () =>
    withDatabase(project, 'read', (db) => ({
      scenarios: Object.fromEntries(listScenarios(db).map(({ id, draft }) => [draft.name, { id, draft }])),
      files: Object.fromEntries(
        listFiles(db).map(({ name, size }) => [name, digestOf(projectFiles(db).open(name).read(0, size))]),
      ),
      view: readView(db),
    }))

  /** Changes `state` to what the project will hold, and gives the call that makes it so. */
  function nextEdit(api, state, choice) {
    const names = Object.keys(state.scenarios)
    const { id, draft } = state.scenarios[names[++step % names.length]]
    if (choice < 0.15) {
      const [name, bytes] = [`survey ${step}.csv`, Buffer.alloc(Math.round(choice * 8e6), step)]
      writeFileSync(join(folder, name), bytes)
      state.files[name] = digestOf(bytes)
      return api.importFile(join(folder, name))
    }
    if (choice < 0.3) return api.putView((state.view = { step }))
    if (choice < 0.45 && names.length > 1) {
      delete state.scenarios[draft.name]
      return api.deleteScenario(id)
    }
    const isNew = choice < 0.6
    const edited = { ...draft, name: isNew ? `Copy ${step}` : draft.name, sources: spillAt(40, step) }
    state.scenarios[edited.name] = { id: isNew ? expect.any(Number) : id, draft: edited }
    return api
      .putScenario(isNew ? null : id, edited)
      .then((put) => (state.scenarios[edited.name].id = put.id))
  }

  beforeAll(() => thalwegJson(['run', writeCase(folder, reach()), '-o', project]))

  it.each(shares(22, 3).map((share, i) => [share, i]))(
    '%f of the way through an edit',
    async (share, seed) => {
      let finished = await stored()
      let begun = finished
      const { address, stop } = await serve([project])
      const choices = shares(1000, seed)
      let killed
      try {
        for (const [i, choice] of choices.entries()) {
          if (i === seed % 8) killed = sleep(20 * share).then(() => stop('SIGKILL'))
          begun = structuredClone(finished)
          await nextEdit(apiAt(address), begun, choice)
          finished = begun
        }
      } catch (error) {
        expect(error.kind, error.message).toBeUndefined()
      }
      expect((await killed).signal).toBe('SIGKILL')
      expect(await stored()).toBeOneOf([finished, begun])
      if (seed % 2 === 0) await expectWhole(project)
    },
  )
})
