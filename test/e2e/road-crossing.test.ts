// A job from start to finish: a flood at a road crossing, from the start screen to the report.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync } from 'fflate'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { noBrowser, scratchFolder, startApp } from '../support/app.ts'
import { eventually, userOf } from '../support/window.ts'

describe.skipIf(noBrowser)('a flood at a road crossing', () => {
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

  async function peakOf(structure) {
    await user.goTo('Results')
    await tab('Structures')
    await user.choose('Structure', structure)
    return parseFloat(await page.locator('.curve-tab dt:text-is("Greatest") + dd').innerText())
  }

  let overRoad
  it('opens from the start screen, and the flood overtops the road', async () => {
    await user.press('A flood at a road crossing')
    await user.run()
    await user.upToDate()
    overRoad = await peakOf('Road')
    // The box passes 7 m³/s with its headwater at the road, and the flood brings 20.
    expect(overRoad).toBeGreaterThan(3)
    expect(await peakOf('Culvert')).toBeGreaterThan(6)
  })

  it('shows the culvert against the terrain, and three barrels spare the road', async () => {
    await user.press('Duplicate scenario')
    await user.goTo('Structures')
    await user.select('Culvert')
    await page.getByRole('img', { name: 'Section against the terrain' }).waitFor()
    await user.type('Barrels', 3)
    await user.run()
    await user.upToDate()
    await eventually(() => peakOf('Road')).toBeLessThan(overRoad / 3)
  })

  it('maps hazard and afflux, and exports the land that is no longer flooded', async () => {
    await user.choose('Quantity', 'Hazard class (Australia)')
    await user.choose('Quantity', 'Highest water level')
    await user.choose('Minus scenario', /^Flood with today’s culvert$/)
    await tab('Export')
    await user.choose('What to export', /afflux/)
    const { features } = JSON.parse(await saved('afflux.geojson', 'Export…'))
    expect(
      features.find(({ properties }) => properties.change === 'was wet, now dry').properties.area,
    ).toBeGreaterThan(500)
  })

  it('reports the structures and the hazard', async () => {
    await user.goTo('Report')
    const text = new TextDecoder()
      .decode(unzipSync(await saved('road.docx', 'Save as Word…'))['word/document.xml'])
      .replace(/<[^>]+>/g, '')
      .replace(/\s/g, ' ')
    for (const words of [
      '3 of 2 m × 1.2 m box',
      'outlet control',
      'Australian hazard classes',
      'was wet and is now dry',
    ])
      expect(text).toContain(words)
  })
})
