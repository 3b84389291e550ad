// A job from start to finish: a sewage works' permit, from the start screen to the report.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync } from 'fflate'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { noBrowser, scratchFolder, startApp } from '../support/app.ts'
import { userOf } from '../support/window.ts'

describe.skipIf(noBrowser)('a sewage works’ permit', () => {
  const folder = scratchFolder()
  let app, page, user, allowed
  beforeAll(async () => {
    app = await startApp({ viewport: { width: 1366, height: 768 } })
    page = app.page
    await page.emulateMedia({ reducedMotion: 'reduce' })
    user = userOf(app)
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))
  afterAll(() => app?.close())

  async function showAnswers() {
    await user.goTo('Results')
    await page.getByRole('tab', { name: 'Answers', exact: true }).click()
  }
  const lowest = async () => parseFloat(await user.fact('Lowest now', user.section('Largest load')))

  it('opens from the start screen, and the oxygen sags under its minimum', async () => {
    await user.press('A sewage works’ permit')
    await user.run()
    await user.upToDate()
    await showAnswers()
    expect(await lowest()).toBeLessThan(5)
  })

  it('finds the demand that the river can take, and a run of it keeps the minimum', async () => {
    const loads = user.section('Largest load')
    await loads.getByRole('button', { name: 'Find the largest load' }).first().click()
    allowed = parseFloat(await user.fact('In the effluent', loads))
    expect(allowed).toBeLessThan(120)
    await user.goTo('Sources')
    await user.select('Sewage works')
    await user.type('BOD', allowed)
    await user.upToDate()
    await showAnswers()
    await expect.poll(lowest, { timeout: 20_000 }).toBeGreaterThanOrEqual(5)
    expect(await lowest()).toBeLessThan(5.05)
  })

  it('reports the reactions with their sources, and the load', async () => {
    await user.menu('File', 'Report…')
    const path = join(folder, 'permit.docx')
    await user.withFile(path, () => user.press('Save as Word…'))
    await page.getByText('Saved permit.docx').waitFor()
    const text = new TextDecoder()
      .decode(unzipSync(readFileSync(path))['word/document.xml'])
      .replace(/<[^>]+>/g, '')
    for (const words of [
      'Oxygen balance',
      'QUAL2Kw',
      'set by the minimum of Oxygen',
      'From where the model applies',
    ])
      expect(text).toContain(words)
  })

  it('adds a template, and a rate of one’s own whose slip is pointed out', async () => {
    await user.goTo('Sources')
    await user.menu('Start from a template', /^Bacteria/)
    await page.getByText('CFU/100 mL').first().waitFor()
    await user.press('Back to Sources')
    await user.menu('Add a reaction', 'Your own rate')
    await user.type('Rate a day', 'k * Oxygn')
    await page
      .getByText(/▶Oxygn.*Did you mean "Oxygen"/)
      .first()
      .waitFor()
  })
})
