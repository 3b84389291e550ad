// A job from start to finish: a tanker spill above an intake, from the start screen to the report.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { unzipSync } from 'fflate'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { noBrowser, scratchFolder, startApp } from '../support/app.ts'
import { eventually, userOf } from '../support/window.ts'

describe.skipIf(noBrowser)('a tanker spill above an intake', () => {
  const folder = scratchFolder()
  let app, page, user
  beforeAll(async () => {
    app = await startApp({ viewport: { width: 1366, height: 768 } })
    page = app.page
    await page.emulateMedia({ reducedMotion: 'reduce' })
    user = userOf(app)
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))
  afterAll(() => app?.close())

  const tab = (name) => page.getByRole('tab', { name, exact: true }).click()
  async function saved(name, button) {
    await user.withFile(join(folder, name), () => user.press(button))
    await page.getByText(`Saved ${name}`).waitFor()
    return readFileSync(join(folder, name))
  }

  it('opens from the start screen, and all of the spill passes', async () => {
    await user.press('A tanker spill above an intake')
    await user.choose('Cells of the transport', "The mesh's own")
    await user.run()
    await user.upToDate()
    const budget = user.section('Budget of Solvent')
    expect([await user.fact('Entered', budget), await user.fact('Left', budget)]).toEqual([
      '600 kg',
      '600 kg',
    ])
  })

  it('gives a tenth of the spill a tenth of the peak', async () => {
    await user.press('Duplicate scenario')
    await user.goTo('Sources')
    await user.select('Tanker')
    await user.type('Mass of Solvent', 60)
    await user.upToDate()
    await user.goTo('Results')
    await tab('Scenarios')
    const rows = page.getByRole('row', { name: /^Waterworks/ })
    await eventually(() => rows.count()).toBe(2)
    const column = (await page.getByRole('columnheader').allInnerTexts()).findIndex((text) =>
      /^Peak/.test(text),
    )
    const [small, large] = await Promise.all(
      [0, 1].map(async (row) => parseFloat(await rows.nth(row).getByRole('cell').nth(column).innerText())),
    )
    // 600 kg in 900 s of 45 m³/s are 14.8 mg/L, which the far bank cannot exceed.
    expect(large).toBeGreaterThan(2)
    expect(large).toBeLessThan(14.8)
    expect(large / small).toBeCloseTo(10, 0)
  })

  it('shows and saves the two side by side, and saves the map on show', async () => {
    await user.choose('Second map', /^Tanker at mean flow$/)
    await page.locator('[data-test="second-map"][aria-label^="Map: "]').waitFor()
    const { width } = await page.locator('.map-view').boundingBox()
    await tab('Export')
    expect(Math.abs(decode(await saved('both.png', 'Save as PNG…')).width - 2 * width)).toBeLessThan(6)

    await tab('Map')
    await user.choose('Second map', 'Nothing')
    await tab('Export')
    const plume = await saved('plume.png', 'Save as PNG…')
    await user.choose('Map layer', 'Bed level')
    expect(await user.button('Play (Space)').isDisabled()).toBe(true)
    expect((await saved('bed.png', 'Save as PNG…')).equals(plume)).toBe(false)
  })

  it('marks a scenario that is out of date, in the window and in the report', async () => {
    await user.goTo('Boundaries')
    await user.select('Upstream')
    await user.type('Discharge', 12)
    await user.choose('Scenario', /^Tanker at mean flow\s*up to date/)
    await user.goTo('Results')
    await page.getByRole('cell', { name: 'Tanker at mean flow 2 (out of date)' }).first().waitFor()

    await user.menu('File', 'Report…')
    const word = await saved('spill.docx', 'Save as Word…')
    const text = new TextDecoder().decode(unzipSync(word)['word/document.xml']).replace(/<[^>]+>/g, '')
    for (const words of ['Waterworks', 'Tanker at mean flow 2 (out of date)']) expect(text).toContain(words)
  })
})
