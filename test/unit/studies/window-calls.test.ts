import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { overridden } from '../../../solver/index.ts'
import { scratchFolder } from '../../support/cli.ts'
import { startService } from '../../support/service.ts'
import { FLOW, folderWith, LOAD, reach } from '../../support/study-cases.ts'

describe('studies and bases through the window’s calls', { timeout: 120_000 }, () => {
  let api, events, close
  beforeAll(async () => {
    vi.stubEnv('THALWEG_DATA', scratchFolder())
    ;({ api, events, close } = await startService())
  }, 120_000)
  afterAll(() => close())

  const open = async () => (await api.open(folderWith({ 'case.json': reach() })('case.json'))).scenarios[0]
  const scenario = async (id) => (await api.project()).scenarios.find((each) => each.id === id)
  const edit = async (id, set) => api.putScenario(id, overridden((await scenario(id)).draft, { set }))

  test('a scenario keeps its differences while its base is edited, renamed and deleted', async () => {
    const base = await open()
    const { id } = await api.putScenario(null, { ...base.draft, name: 'Heir' })
    await api.extendScenario(id, base.id)
    await edit(id, { [LOAD]: 99 })
    expect((await scenario(id)).extension).toMatchObject({ base: 'Reach', set: { [LOAD]: 99 } })
    await edit(base.id, { [FLOW]: 7, [LOAD]: 1, '/name': 'River', '/sources/tanker/name': 'lorry' })
    const inherited = { boundaries: [{ discharge: 7 }, {}], sources: [{ name: 'lorry', mass: { dye: 99 } }] }
    expect(await scenario(id)).toMatchObject({ draft: inherited, extension: { base: 'River' } })
    await expect(api.extendScenario(base.id, id)).rejects.toThrow('cannot extend')

    const whole = (await scenario(base.id)).draft
    await edit(base.id, { '/sources/lorry': null })
    expect((await scenario(id)).draft.sources).toEqual([])
    await api.putScenario(base.id, whole)
    expect((await scenario(id)).draft).toMatchObject(inherited)

    await api.deleteScenario(base.id)
    await api.putScenario(null, { name: 'River', duration: 1 })
    expect(await scenario(id)).toMatchObject({ draft: inherited, extension: null })
  })

  test('a cancelled study goes on from its runs, and is out of date after an edit', async () => {
    const base = await open()
    const study = { name: 'Loads', sample: { count: 60, of: { [LOAD]: { uniform: [1, 20] } } } }
    const running = api.runStudy(base.id, study).catch((error) => error.kind)
    await vi.waitUntil(() => events.some(({ progress }) => progress?.done > 2), {
      timeout: 100_000,
      interval: 2,
    })
    await api.cancel('studying')
    expect(await running).toBe('cancelled')
    const [{ id }] = (await api.project()).studies
    const part = await api.studyOutcome(id)
    expect(part.complete).toBe(false)
    events.length = 0
    await api.runStudy(base.id, study)
    expect(events.find(({ progress }) => progress?.total).progress.done).toBe(part.runs.length)
    expect(await api.studyOutcome(id)).toMatchObject({
      complete: true,
      outOfDate: false,
      bands: [{ label: 'dye at intake' }],
    })
    await edit(base.id, { [FLOW]: 7 })
    expect((await api.studyOutcome(id)).outOfDate).toBe(true)
  })

  test('variations go with their values and with their study, unless they were edited', async () => {
    const base = await open()
    const names = async () => (await api.project()).scenarios.map(({ draft }) => draft.name)
    const run = (values) => api.runStudy(base.id, { name: 'V', vary: { [LOAD]: { values } } })
    await run([1, 2])
    const [, , kept] = (await api.project()).scenarios
    await run([2, 3])
    expect(await names()).toEqual(['Reach', 'V: Tanker mass of dye 2 kg', 'V: Tanker mass of dye 3 kg'])
    expect((await scenario(kept.id)).runId).toBe(kept.runId)
    await edit(kept.id, { '/transport/dispersion': 5 })
    await edit(base.id, { [FLOW]: 7 })
    await api.deleteStudy((await api.project()).studies[0].id)
    expect(await names()).toEqual(['Reach', 'V: Tanker mass of dye 2 kg'])
  })
})
