// Over fifty processes are killed at seeded random moments of runs, edits and imports. Nothing that was finished may be lost.
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { createProject, withDatabase } from '../../main/project/database.ts'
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

const mesh = { rectangle: { length: 200, width: 20, nx: 60, ny: 8 } }
const held = { boundaries: [{ name: 'in', on: 'west', discharge: 15 }, reach().boundaries[1]] }
const channel = {
  mesh: { line: { from: 0, to: 200, cells: 600, width: 20 } },
  sources: [{ name: 'pipe', at: [40, 0], start: 10, discharge: 1, concentration: { dye: 5 } }],
  gauges: [{ name: 'intake', at: [90, 0] }],
}

/** Each keeps a different state in its checkpoints. */
const METHODS = {
  'two steps, with dispersion': { transport: { dispersion: 0.2 } },
  'a bank that floods': {
    bed: {
      profile: [
        [0, 0],
        [120, 0],
        [150, 1.1],
        [200, 0],
      ],
    },
  },
  'a steady flow': { ...held, flow: { steady: true, order: 1 } },
  'every step': { flow: { scheme: 'central-upwind' }, transport: { method: 'every-step' }, duration: 60 },
  particles: { transport: { method: 'particles', particles: 2000, dispersion: 0.2 } },
  'particles in a channel': {
    ...channel,
    flow: { scheme: 'central-upwind' },
    transport: { method: 'particles' },
  },
  'refined transport': { mesh: reach().mesh, transport: { dispersion: 0.2, refine: 'auto' } },
  'two threads': { mesh: { rectangle: { length: 200, width: 20, nx: 160, ny: 20 } }, duration: 25 },
}

const earlier = join(scratchFolder(), 'earlier.thalweg')
let old, startMilliseconds

beforeAll(async () => {
  const short = writeCase(scratchFolder(), reach({ duration: 20, transport: { refine: 1 } }))
  startMilliseconds = await timed(() => thalwegJson(['run', short, '-o', earlier]))
  old = await storedResults(earlier, 'Spill')
})

describe.each(Object.keys(METHODS).map((name, i) => [name, i]))('a killed run: %s', (name, seed) => {
  const transport = { refine: 1, ...METHODS[name].transport }
  const draft = reach({ mesh, duration: 200, saveEvery: 10, ...METHODS[name], transport })
  const casePath = writeCase(scratchFolder(), draft)
  const project = join(scratchFolder(), 'a.thalweg')
  const replacing = seed % 2 === 0
  const [first, ...later] = shares(4, seed)
  let expected, milliseconds
  let keptFrames = 0

  beforeAll(async () => {
    const whole = join(scratchFolder(), 'whole.thalweg')
    milliseconds = await timed(() => thalwegJson(['run', casePath, '-o', whole]))
    expected = await storedResults(whole, 'Spill')
    if (replacing) copyFileSync(earlier, project)
  })

  async function expectNothingLost(reportedFrames = 0) {
    if (!existsSync(project)) return expect([replacing, reportedFrames]).toEqual([false, 0])
    await expectWhole(project)
    const [shown, newest] = [
      await storedResults(project, 'Spill'),
      await storedResults(project, 'Spill', true),
    ]
    if (replacing) expect([old, expected]).toContainEqual(shown)
    const frames = !newest || isDeepStrictEqual(newest, old) ? [] : newest.frames
    // A run that finished is followed by a new one, with no frames yet.
    if (isDeepStrictEqual(shown, expected)) keptFrames = reportedFrames = 0
    keptFrames = Math.max(frames.length, keptFrames, reportedFrames)
    // A run that refines shows the frames of its coarse pass until the fine ones replace them.
    if (transport.refine === 'auto') expect(frames).toHaveLength(keptFrames)
    else expect(frames).toEqual(expected.frames.slice(0, keptFrames))
  }

  // Each kill falls on the run that resumes the last, and they leave some of it to do.
  const moment = (share) => startMilliseconds + (share * Math.max(0, milliseconds - startMilliseconds)) / 3

  /** A run that ended before its kill is undone, and killed sooner. */
  async function killCommand(afterMilliseconds) {
    const before = existsSync(project) && readFileSync(project)
    const child = startThalweg(['run', casePath, '-o', project], { env })
    await sleep(afterMilliseconds)
    child.kill('SIGKILL')
    const { status } = await child.ended
    if (status === null) return expectNothingLost()
    expect(status, child.output.stderr).toBe(0)
    if (before) writeFileSync(project, before)
    else rmSync(project)
    await killCommand(0.7 * afterMilliseconds)
  }

  it('as the command starts', () => killCommand((0.4 + 0.6 * first) * startMilliseconds))

  it.each(later.slice(1))('in the command, at %f', (share) => killCommand(moment(share)))

  it('in the window', async () => {
    if (!existsSync(project)) await createProject(project)
    const { address, stop } = await serve([project], { env })
    const api = apiAt(address)
    const { scenarios } = (await api.start()).project
    let reportedFrames = 0
    get(`${address.replace('?token=', '')}/events`, (events) =>
      events
        .on('error', () => {})
        .on('data', (text) => {
          for (const [, frames] of String(text).matchAll(/"frames":(\d+),/g)) reportedFrames = Number(frames)
        }),
    ).on('error', () => {})
    const { id } = await api.putScenario(scenarios[0]?.id ?? null, draft)
    api.run([id]).catch(() => {})
    await sleep(moment(later[0]))
    await stop('SIGKILL')
    await expectNothingLost(reportedFrames)
  })

  it('ends with the same results, bit for bit, in one file', async () => {
    await thalwegJson(['run', project])
    expect(await storedResults(project, 'Spill')).toEqual(expected)
    expect(readdirSync(dirname(project)).filter((file) => !file.startsWith('.'))).toEqual(['a.thalweg'])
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

  beforeAll(() => copyFileSync(earlier, project))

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
