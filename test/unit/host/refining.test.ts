import { afterAll, beforeAll, expect, it } from 'vitest'
import { scratchFolder } from '../../support/cli.ts'
import { reach, writeCase } from '../../support/projects.ts'
import { startService } from '../../support/service.ts'

let api, close
beforeAll(async () => {
  process.env.THALWEG_DATA = scratchFolder()
  ;({ api, close } = await startService())
})
afterAll(() => close())

it('gives a coarse answer that is marked as such, and then the refined one with its fine cells', async () => {
  await api.open(writeCase(scratchFolder(), reach({ transport: { dispersion: 0.1, refine: 2 } })))
  const [coarse] = (await api.run([1], true)).scenarios
  expect(coarse).toMatchObject({ results: 'complete', outOfDate: true, stale: 'coarse' })
  expect((await api.results(1)).result.summary.transport).toMatchObject({ refine: 1, refineWanted: 2 })
  await expect(api.fineCells(1)).rejects.toThrow('no fine cells')

  expect((await api.run([1])).scenarios[0]).toMatchObject({ outOfDate: false, stale: null })
  const { model, result } = await api.results(1)
  expect(result.summary).toMatchObject({ flow: { reused: true }, transport: { refine: 2 } })
  const { mesh } = await api.fineCells(1)
  expect(mesh.x.length).toBeGreaterThan(2 * model.mesh.x.length)
  const depth = await api.fineMap(1, { kind: 'depth', frame: 2 })
  const dye = await api.fineMap(1, { kind: 'concentration', substance: 0, frame: 2 })
  expect(dye.reduce((grams, c, i) => grams + c * depth[i] * mesh.area[i], 0)).toBeCloseTo(2000, 1)
})
