import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { scratchFolder } from '../../support/cli.ts'
import { endless, reach, spillAt, storedResults, until, writeCase } from '../../support/projects.ts'
import { startService } from '../../support/service.ts'

let api, events, close
beforeAll(async () => {
  process.env.THALWEG_DATA = scratchFolder()
  ;({ api, events, close } = await startService())
})
afterAll(() => close())

const scenario = async (id) => (await api.start()).project.scenarios.find((each) => each.id === id)
const summary = async (id) => (await api.results(id)).result.summary

describe('a project in the window', () => {
  const folder = scratchFolder()
  const path = join(folder, 'Étude.thalweg')

  it('starts from a case file, as an untitled project that has its own copies', async () => {
    const inputs = scratchFolder()
    writeFileSync(join(inputs, 'bed.xyz'), 'x y z\n-9 -9 0\n209 -9 0\n209 29 0\n-9 29 0\n')
    const project = await api.open(writeCase(inputs, reach({ bed: { file: './bed.xyz' } })))
    rmSync(inputs, { recursive: true })
    expect(project).toMatchObject({
      untitled: true,
      files: [{ name: 'bed.xyz' }],
      scenarios: [{ results: 'none' }],
    })
    const view = await api.viewDraft(project.scenarios[0].draft, null)
    expect(view).toMatchObject({ errors: [], needsFlow: true, mesh: { kind: 'triangles' } })
    expect((await api.viewDraft(project.scenarios[0].draft, view.meshKey)).mesh).toBeUndefined()
  })

  it('runs, and serves maps, histories and answers', async () => {
    expect((await api.run([1])).scenarios[0]).toMatchObject({ results: 'complete', outOfDate: false })
    expect(events.some(({ type }) => type === 'progress')).toBe(true)
    const { model, times } = await api.results(1)
    expect([...times]).toEqual([0, 20, 40, 60, 80, 100, 120])
    const depth = await api.map(1, { kind: 'depth', frame: 2 })
    const dye = await api.map(1, { kind: 'concentration', substance: 0, frame: 2 })
    expect(dye.reduce((grams, c, i) => grams + c * depth[i] * model.mesh.area[i], 0)).toBeCloseTo(2000, 1)
    const node = model.mesh.x.findIndex((x, i) => x === 50 && model.mesh.y[i] === 10)
    expect((await api.history(1, [50, 10])).substances[0].values[2]).toBeCloseTo(dye[node], 4)
    expect((await api.answers(1)).loads[0]).toMatchObject({ gauge: 'intake', load: 2 })
    await expect(api.map(1, { kind: 'depth', frame: 7 })).rejects.toThrow(/no frame 7/)
  })

  it('runs another spill on the stored flow', async () => {
    const draft = { ...(await scenario(1)).draft, name: 'Double', sources: spillAt(40, 4) }
    expect((await api.viewDraft(draft, null)).needsFlow).toBe(false)
    expect((await api.viewDraft({ ...draft, friction: { manning: 0.04 } }, null)).needsFlow).toBe(true)
    await api.run([(await api.putScenario(null, draft)).id])
    expect((await summary(2)).flow.reused).toBe(true)
    const peak = { kind: 'peak', substance: 0 }
    const [single, extra] = [await api.map(1, peak), await api.map(2, peak, 1)]
    expect(Math.max(...extra)).toBeCloseTo(Math.max(...single), 3)
    const csv = join(scratchFolder(), 'difference.csv')
    await api.exportResults({ scenario: 2, minus: 1, what: 'map', variable: peak, path: csv })
    const rows = readFileSync(csv, 'utf8').trim().split('\n').slice(1)
    expect(Float32Array.from(rows, (row) => Number(row.split(',').at(-1)))).toEqual(extra)
    await expect(api.putScenario(1, draft)).rejects.toThrow(/Another scenario is called "Double"/)
  })

  it('shows results that are out of date, and needs no run for a name or an observation', async () => {
    const { draft } = await scenario(2)
    await api.putScenario(2, { ...draft, mesh: { rectangle: { length: 200, width: 20, nx: 2, ny: 2 } } })
    expect(await scenario(2)).toMatchObject({ results: 'complete', outOfDate: true })
    expect(await api.map(2, { kind: 'maxDepth' })).toHaveLength(21 * 5)
    const observations = [{ name: 'staff', gauge: 'intake', quantity: 'level', series: [[0, 1.25]] }]
    await api.putScenario(2, { ...draft, name: 'Twice', observations })
    expect(await scenario(2)).toMatchObject({ outOfDate: false })
    expect((await summary(2)).scenario).toBe('Twice')
    expect((await api.answers(2)).observations[0].fit.bias).toBeCloseTo(-0.25, 9)
  })

  it('starts a scenario from a frame of another', async () => {
    const draft = await api.startFromResult({ ...(await scenario(1)).draft, name: 'Later' }, 1, 6)
    const { initialDepth } = await api.viewDraft(draft, null)
    expect(initialDepth).toEqual(await api.map(1, { kind: 'depth', frame: 6 }))
  })

  it('is one file when closed, and reopens as it was', async () => {
    const untitled = (await api.start()).project.path
    await api.putView({ camera: [1, 2] })
    const saved = await api.saveAs(path)
    await expect(api.writeFile(path, Uint8Array.of(1))).rejects.toThrow(/the project itself/)
    const before = await api.results(1)
    await api.close()
    expect([readdirSync(folder), existsSync(untitled)]).toEqual([['Étude.thalweg'], false])
    expect((await api.start()).recent).toEqual([path])
    expect(await api.open(path)).toEqual({
      ...saved,
      files: saved.files.slice(0, 1),
      view: { camera: [1, 2] },
    })
    expect(await api.results(1)).toEqual(before)
  })

  it('stays open when another cannot be opened', async () => {
    await expect(api.open(writeCase(scratchFolder(), reach({ bed: { file: 'lost.tif' } })))).rejects.toThrow(
      /lost\.tif/,
    )
    await expect(api.open(join(scratchFolder(), 'none.thalweg'))).rejects.toThrow(/no such file/)
    expect(await api.start()).toMatchObject({ project: { path }, recent: [path] })
  })

  it('keeps a shared flow until its last results are deleted, and then shrinks', async () => {
    const [full, frames] = [statSync(path).size, await storedResults(path, 'Twice')]
    await api.deleteScenario(1)
    expect(await storedResults(path, 'Twice')).toEqual(frames)
    expect((await api.deleteResults(2)).scenarios).toMatchObject([{ results: 'none' }])
    expect(statSync(path).size).toBeLessThan(full)
    expect((await api.viewDraft((await scenario(2)).draft, null)).needsFlow).toBe(true)
  })
})

describe('a run in the window', () => {
  const framesComing = () => until(() => events.some(({ frames }) => frames > 1))

  it('shows its frames as they come, and leaves the old results when cancelled', async () => {
    await api.newProject()
    await api.putScenario(1, reach())
    const { runId } = (await api.run([1])).scenarios[0]
    await api.putScenario(1, endless())
    events.length = 0
    const running = api.run([1])
    await framesComing()
    expect(await api.results(1)).toMatchObject({ result: null, model: { duration: 2e6 } })
    expect(await api.map(1, { kind: 'depth', frame: 1 })).toHaveLength(61 * 9)
    await expect(api.saveAs(join(scratchFolder(), 'a.thalweg'))).rejects.toThrow(/while a run is going/)
    await api.cancel()
    expect((await running).scenarios[0]).toMatchObject({
      results: 'complete',
      runId,
      outOfDate: true,
      resumable: true,
    })
  })

  it('goes on when other work is cancelled, and can be followed by a page that did not start it', async () => {
    events.length = 0
    const running = api.run([1])
    await framesComing()
    await api.cancel('jobs')
    await api.cancel('building')
    expect((await api.start()).project.running).toEqual([1])

    const followed = api.followRuns()
    const path = join(scratchFolder(), 'mesh.2dm')
    const exported = api.exportResults({ scenario: 1, path })
    await api.start()
    await api.cancel('runs')
    expect((await exported).paths).toEqual([path])
    expect(await followed).toMatchObject({ running: [], scenarios: [{ resumable: true }] })
    await running
  })

  it('says so when its worker crashes, and the project works on', async () => {
    const workers = []
    const note = (worker) => workers.push(worker)
    const { path } = (await api.start()).project
    await api.close()
    process.on('worker', note)
    await api.open(path)
    events.length = 0
    const running = api.run([1])
    await framesComing()
    process.off('worker', note)
    const failure = running.catch((error) => error)
    await Promise.all(workers.map((worker) => worker.terminate()))
    expect(await failure).toMatchObject({
      kind: 'run',
      message: expect.stringMatching(/stopped unexpectedly/),
    })
    await api.putScenario(1, reach({ sources: spillAt(60) }))
    expect((await api.run([1])).scenarios[0]).toMatchObject({ results: 'complete', outOfDate: false })
  })

  it('computes one flow for scenarios that share it', async () => {
    const add = async (name, changes) => (await api.putScenario(null, reach({ name, ...changes }))).id
    const rough = { friction: { manning: 0.05 } }
    const ids = [
      await add('a', rough),
      await add('b', { ...rough, sources: spillAt(20) }),
      await add('c', { gravity: 9 }),
    ]
    await api.run(ids)
    const reused = await Promise.all(ids.map(async (id) => (await summary(id)).flow.reused))
    expect(reused).toEqual([false, true, false])
  })
})

describe('other work', () => {
  it('cancels meshing, and meshes again afterwards', async () => {
    await api.newProject()
    const square = (size) => ({
      name: 'a',
      duration: 1,
      mesh: {
        outline: [
          [0, 0],
          [900, 0],
          [900, 900],
          [0, 900],
        ],
        size,
      },
    })
    await api.viewDraft(square(300), null)
    const meshing = expect(api.viewDraft(square(1), null)).rejects.toMatchObject({ kind: 'cancelled' })
    await api.start()
    await api.cancel('building')
    await meshing
    expect((await api.viewDraft(square(300), null)).errors).toEqual([])
  })

  it('keeps an untitled project that was worked on, and not one that was only looked at', async () => {
    const looked = (await api.openExample((await api.start()).examples[0].id)).path
    const worked = (await api.newProject()).path
    await api.putScenario(1, reach())
    await api.close()
    expect([existsSync(looked), (await api.start()).recent[0]]).toEqual([false, worked])
  })

  it('keeps dropped files in its own folder, whatever their names', async () => {
    const [path] = await api.stageFiles([{ name: '../../q.csv', bytes: Uint8Array.of(49) }])
    expect(readFileSync(path, 'utf8')).toBe('1')
    expect(path).toMatch(/thalweg-.*files-\w+.q\.csv$/)
    expect((await api.listFolder(join(path, '..'))).entries).toEqual([{ name: 'q.csv', path, folder: false }])
  })
})
