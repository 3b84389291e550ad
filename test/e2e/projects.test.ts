// Examples, case files and scenarios in the window: running, cancelling, resuming and reopening.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { noBrowser, scratchFolder, startApp } from '../support/app.ts'
import { describeWithData, shared } from '../support/shared-data.ts'
import { eventually, userOf } from '../support/window.ts'

describe.skipIf(noBrowser)('projects in the window', () => {
  let app, page, user
  beforeAll(async () => {
    app = await startApp()
    page = app.page
    await page.emulateMedia({ reducedMotion: 'reduce' })
    user = userOf(app)
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))
  afterAll(() => app?.close())

  const entered = (substance) => user.fact('Entered', user.section(`Budget of ${substance}`))

  const mapHeight = async () => (await page.locator('.map-view').boundingBox()).height

  describe('the built-in example', () => {
    const path = () => join(folder, 'Bends.thalweg')
    let folder

    it('runs with a moved source, and keeps its place and its results when reopened', async () => {
      folder = scratchFolder()
      await user.press('Open the example')
      await user.choose('Cells of the transport', "The mesh's own")
      await user.goTo('Mesh')
      await user.type('Triangle size', 14)
      await user.goTo('Sources')
      await user.select('Spill')
      const x = Number(await user.field('x').inputValue())
      await eventually(() => user.stateOf('Mesh')).toBe('done')
      const map = await page.locator('.map-view').boundingBox()
      expect((await user.centreOf(user.pin('Intake')))[0]).toBeLessThan(map.x + map.width)
      await user.drag(user.pin('Spill'), [20, -25])
      await eventually(async () => Number(await user.field('x').inputValue())).toBeGreaterThan(x + 10)
      const moved = await user.field('x').inputValue()

      // The first results arrive while a source is held, and the charts wait for its release.
      const height = await mapHeight()
      await user.pin('Spill').hover()
      await page.mouse.down()
      await page.keyboard.press('Control+Enter')
      await user.upToDate()
      expect(await mapHeight()).toBe(height)
      await page.mouse.up()
      await user.section('Timeline and charts').waitFor()
      await user.goTo('Run')
      expect(await entered('Solvent')).toBe('150 kg')

      await user.pin('Spill').click()
      await user.saveAs(path())
      await user.close()
      await user.open(path())
      await user.upToDate()
      expect(await user.field('x').inputValue()).toBe(moved)
    })

    it('answers for another spill on the stored flow', async () => {
      const height = await mapHeight()
      await user.press('Duplicate scenario')
      await page.getByRole('combobox', { name: 'Scenario' }).getByText('Spill and outfall 2').waitFor()
      await page.getByText('This scenario has not been run.').waitFor()
      expect(await mapHeight()).toBe(height)
      await user.type('Mass of Solvent', 600)
      await user.upToDate()
      await user.drag(user.pin('Spill'), [-20, 25])
      await user.upToDate()
      await user.goTo('Run')
      await eventually(() => entered('Solvent')).toBe('600 kg')
      expect(await user.fact('Flow')).toBe('stored, and used again')

      await user.choose('Scenario', /^Spill and outfall\s*up to date/)
      await eventually(() => entered('Solvent')).toBe('150 kg')
    })

    it('says when an edit needs a new flow, and keeps the old results when that run is cancelled', async () => {
      await user.pin('Outfall').click()
      await user.type('Discharge', 2)
      await page.getByText('this edit needs a new flow').waitFor()
      expect(await user.standing()).toBe('out of date')

      // A run that is far too long to end by itself.
      await user.goTo('Run')
      await page.getByRole('tab', { name: 'Settings' }).click()
      await page.getByRole('checkbox', { name: 'Steady flow' }).click()
      await user.type('Save every', 600)
      await user.type('Duration', 5000)
      await user.run()
      await page
        .getByRole('banner')
        .getByText(/ left$/)
        .waitFor()
      await user.press('Cancel the run')
      await user.button('Resume the run').waitFor()

      await user.close()
      await user.open(path())
      await user.button('Resume the run').waitFor()
      await page.getByRole('tab', { name: 'Summary' }).click()
      expect(await entered('Solvent')).toBe('150 kg')
    })

    it('shrinks the file when results are deleted', async () => {
      await user.close()
      const full = statSync(path()).size
      await user.open(path())
      await user.menu('More for scenarios', 'Delete results')
      await user.press('Delete')
      await eventually(user.standing).toBe('not run')
      await user.close()
      expect(statSync(path()).size).toBeLessThan(full)
    })
  })

  it('opens a 1D example from the list, and runs it with another method', async () => {
    await user.press('Dam break, 1 m to 0.5 m')
    await user.button('Run this scenario').click()
    await user.upToDate()
    // Audusse and Bristeau's Table 1, within one step.
    const steps = async () => [parseInt(await user.fact('Flow')), parseInt(await user.fact('Transport'))]
    const [flow, transport] = await steps()
    expect(Math.abs(flow - 51)).toBeLessThanOrEqual(1)
    expect(Math.abs(transport - 13)).toBeLessThanOrEqual(1)

    await page.getByRole('tab', { name: 'Settings' }).click()
    await user.choose('Method', 'At every flow step')
    await page.getByText('this edit needs a new flow').waitFor()
    await user.run()
    await user.upToDate()
    await eventually(steps).toEqual([flow, flow])
  })

  describeWithData('river-outfall.json', () => {
    it('runs in the window', async () => {
      await user.open(shared('cases', 'river-outfall.json'))
      await user.mark('outfall').waitFor()
      await user.run()
      // An edit that is made during the run is caught up with, on that run's flow.
      await eventually(user.standing).toBe('running')
      await user.goTo('Sources')
      await user.select('dye')
      await user.type('Threshold', 0.123)
      await user.goTo('Run')
      await user.upToDate()
      await page.getByRole('tab', { name: 'Summary' }).click()
      expect(await entered('dye')).toBe('800 kg')
      for (const boundary of ['upstream', 'downstream'])
        expect(Math.abs(parseFloat(await user.fact(boundary)) / 750 - 1)).toBeLessThan(0.01)
    })
  })
})
