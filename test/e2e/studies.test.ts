import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { noBrowser, startApp } from '../support/app.ts'
import { folderWith, reach } from '../support/study-cases.ts'
import { eventually, userOf } from '../support/window.ts'

describe.skipIf(noBrowser)('studies in the window', () => {
  let app, page, user
  const found = () => page.getByRole('article', { name: 'What the study found' })
  const text = async () => (await found().innerText()).replace(/\s/g, ' ')

  beforeAll(async () => {
    const observations = [
      {
        name: 'Marks',
        marks: [610, 710, 810].map((x) => [x, 0, 1 - x / 1000 + (0.04 / Math.sqrt(0.001)) ** 0.6]),
      },
    ]
    app = await startApp({ project: folderWith({ 'case.json': { ...reach(), observations } })('case.json') })
    page = app.page
    user = userOf(app)
  })
  afterAll(() => app?.close())

  it('runs variations, and names the governing case', async () => {
    await user.goTo('Studies')
    await user.press('New variations study')
    await user.choose('Add an input', 'Upstream discharge')
    await user.type('Upstream discharge: values', '5; 10')
    await user.choose('Add an input', 'Tanker mass of dye')
    await user.press('Run 6 variations')
    await eventually(text).toMatch(
      /governing case is Upstream discharge 5 m³\/s, Tanker mass of dye 20 kg.*Of 6 runs/,
    )
    expect(await found().getByRole('table', { name: 'Every run' }).getByRole('row').count()).toBe(7)
  })

  it('calibrates, and adopts the result in one step', async () => {
    await user.press('All studies')
    await user.press('New calibration study')
    await user.choose('Add an input', 'Manning’s n in zone 1')
    await user.press('Run the study')
    await eventually(text).toMatch(/best fit in \d+ runs has Manning’s n in zone 1 = 0\.0(39|4\b|40)/)
    await user.press('Adopt these values')
    await user.button('Adopted').waitFor()
    await user.goTo('Bed')
    expect(await page.getByRole('navigation', { name: 'Steps' }).innerText()).toMatch(/zone 1\s+0\.0(4|39)/)
  })

  it('meshes a river between two drawn banks', async () => {
    await user.menu('More for scenarios', 'New empty scenario')
    await user.press('Draw a river’s banks')
    for (const down of [0.3, 0.45]) {
      await user.clickMap([0.1, down], [0.4, down + 0.2], [0.6, down + 0.2], [0.9, down])
      await user.press('Finish')
    }
    await user.type('Cells across', 8)
    await user.press('Add an inflow and an outflow')
    await eventually(() => user.noteOf('Boundaries')).toBe('2 open')
    await eventually(async () => parseInt(await user.noteOf('Mesh')) % 16).toBe(0)
    expect(await user.stateOf('Mesh')).toBe('done')
  })
})
