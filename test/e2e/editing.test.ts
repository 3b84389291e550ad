// Building a model in the window, as docs/tutorial.md does it. The tests follow each other in one project.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { inElectron, noBrowser, scratchFolder, startApp } from '../support/app.ts'
import { root } from '../support/cli.ts'
import { eventually, userOf } from '../support/window.ts'

const tutorialFile = (name) => join(root, 'docs', 'tutorial', name)

// Shares of the map, which shows the whole terrain.
const LEFT_BANK = [
  [0.12, 0.42],
  [0.3, 0.36],
  [0.7, 0.48],
  [0.88, 0.42],
]
const RIGHT_BANK = [
  [0.12, 0.58],
  [0.3, 0.52],
  [0.7, 0.64],
  [0.88, 0.58],
]

describe.skipIf(noBrowser)('a model made in the window', () => {
  let app, page, user
  beforeAll(async () => {
    app = await startApp()
    page = app.page
    await page.emulateMedia({ reducedMotion: 'reduce' })
    user = userOf(app)
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))
  afterAll(() => app?.close())

  const triangles = async () => Number((await user.noteOf('Mesh')).replace(/\D/g, ''))
  const undo = () => page.keyboard.press('Control+z')

  it('goes from an empty project to results, and reopens as it was saved', async () => {
    await user.press('New project')
    const preview = await user.offer(tutorialFile('terrain.asc'), () => user.press('Import terrain'))
    expect(await user.fact('Cells', preview)).toBe('140 × 56, of 5 m')
    await user.accept(preview)
    await eventually(() => user.button('Show the whole model').isEnabled()).toBe(true)

    await user.press('Draw an outline')
    await user.clickMap(...LEFT_BANK, ...RIGHT_BANK.toReversed())
    await page.keyboard.press('Enter')
    await user.type('Triangle size', 15)
    // 83,000 m² of equilateral triangles of 15 m are 850.
    await eventually(async () => Math.abs((await triangles()) / 850 - 1)).toBeLessThan(0.25)

    await user.goTo('Bed')
    await page.getByRole('button', { name: 'River, clean and straight' }).click()

    await user.goTo('Boundaries')
    await user.choose('Water at the start', 'Filled to a level')
    await user.type('Level', '19,6')
    await user.press('Add an inflow')
    await user.clickMap(LEFT_BANK[0], RIGHT_BANK[0])
    await user.type('Discharge', 25)
    await user.goTo('Boundaries')
    await user.press('Add an outflow')
    await user.clickMap(LEFT_BANK[3], RIGHT_BANK[3])
    await user.type('Slope', 0.0006)

    await user.goTo('Sources')
    await user.press('Add a spill')
    await user.clickMap([0.2, 0.46])
    await user.type('Mass of Pollutant', 40)
    const spillAt = await user.field('x').inputValue()

    await user.goTo('Run')
    await user.choose('Cells of the transport', "The mesh's own")
    await user.run()
    await user.upToDate()
    const summary = async () => ({
      inflow: await user.fact('Inflow'),
      outflow: parseFloat(await user.fact('Outflow')),
      water: await user.fact('Entered', user.section('Water budget')),
      pollutant: await user.fact('Entered', user.section('Budget of Pollutant')),
    })
    const before = await summary()
    expect(before).toEqual({
      inflow: '25 m³/s in',
      outflow: expect.closeTo(25, 0),
      water: '90,000 m³',
      pollutant: '40 kg',
    })

    await user.saveAs(join(scratchFolder(), 'Mill Reach.thalweg'))
    await user.close()
    await page.getByRole('group', { name: 'Recent' }).getByText('Mill Reach.thalweg').click()
    await user.upToDate()
    expect(await summary()).toEqual(before)
    await user.pin('Spill').click()
    expect(await user.field('x').inputValue()).toBe(spillAt)
  })

  it('points to a source outside the mesh, and undoes and redoes the drag', async () => {
    const y = await user.field('y').inputValue()
    await user.drag(user.pin('Spill'), [0, 120])
    await user.problems.getByText('outside the mesh').waitFor()
    expect(await user.stateOf('Sources')).toBe('error')
    const moved = await user.field('y').inputValue()
    expect(Number(moved)).toBeLessThan(Number(y))

    await undo()
    await eventually(() => user.field('y').inputValue()).toBe(y)
    await user.problems.getByText('outside the mesh').waitFor({ state: 'detached' })
    await page.keyboard.press('Control+y')
    await eventually(() => user.field('y').inputValue()).toBe(moved)
    await undo()
    await user.upToDate()
  })

  it('warns of a spill on the dry bank', async () => {
    await user.drag(user.pin('Spill'), [0, 45])
    await user.problems.getByText('lies on dry ground').waitFor()
    await undo()
    await user.upToDate()
  })

  it('brings back a deleted source', async () => {
    await user.press('Delete Spill')
    await user.mark('Spill').waitFor({ state: 'detached' })
    await user.press('Undo: Delete Spill')
    await user.pin('Spill').click()
    expect(await user.field('Mass of Pollutant').inputValue()).toBe('40')
    await user.upToDate()
  })

  it('keeps names as text', async () => {
    await user.type('Name', '<b>Tank</b>')
    await user.select('Pollutant')
    await user.type('Name', '=1+1')
    await page.keyboard.press('F2')
    await user.type('Name', '<img src=x>', page.getByRole('dialog'))
    await user.press('Done')
    await user.select('<b>Tank</b>')
    expect(await user.field('Mass of =1+1').inputValue()).toBe('40')
    expect(await user.mark('<b>Tank</b>').textContent()).toContain('<b>Tank</b>')
    expect(await page.getByRole('combobox', { name: 'Scenario' }).innerText()).toContain('<img src=x>')

    await user.upToDate()
    await user.goTo('Run')
    expect(await user.fact('Entered', user.section('Budget of =1+1'))).toBe('40 kg')
    expect(await page.locator('b, img[src="x"]').count()).toBe(0)
  })

  it('takes a dated gauge record as a boundary’s series, and says that it needs a new flow', async () => {
    const preview = await user.offer(tutorialFile('gauge.csv'))
    expect(await user.fact('Starts', preview)).toBe('2024-05-17 08:00')
    expect(await user.fact('Discharge', preview)).toBe('25 to 66 m³/s')
    await user.choose('Use it as', 'Inflow: discharge')
    await user.accept(preview)
    await page.getByText('this edit needs a new flow').waitFor()

    await user.press('Edit the table of Discharge')
    await eventually(() => user.field('Discharge (m³/s), row 5').inputValue()).toBe('58.5')
    await user.field('Date, row 5').fill('2024-05-17 08:05')
    await page.getByRole('alert').getByText('Row 5').waitFor()
    expect(await user.button('Apply').isDisabled()).toBe(true)
    await user.press('Cancel')
  })

  it('keeps boundaries and sources through remeshing, and refuses an outline that crosses itself', async () => {
    await user.goTo('Mesh')
    const coarse = await triangles()
    await user.type('Triangle size', 10)
    await eventually(triangles).toBeGreaterThan(1.8 * coarse)
    expect([await user.noteOf('Boundaries'), await user.stateOf('Sources')]).toEqual(['2 open', 'done'])

    await user.select('Outline')
    await user.drag(user.mark('Outline').locator('.vertex').nth(1), [0, 170])
    await user.problems.getByText(/crosses.* itself/).waitFor()
    await page.locator('.overlay .problem.error').first().waitFor()
    await undo()
    await eventually(() => user.stateOf('Mesh')).toBe('done')
  })

  it('raises the bed in a drawn zone', async () => {
    await user.goTo('Bed')
    const highest = async () => parseFloat((await user.fact('On the mesh')).split(' to ')[1])
    await user.button('Draw a zone', user.section('Bed')).click()
    await user.clickMap([0.4, 0.4], [0.6, 0.4], [0.6, 0.6], [0.4, 0.6])
    await user.press('Finish')
    await user.choose('In this zone', 'Set the value')
    await user.type('Bed level', 31.5)
    await user.goTo('Bed')
    await eventually(highest).toBe(31.5)
  })

  it.skipIf(inElectron)('opens the list of layers over a notice, which stays until Save As', async () => {
    await page.evaluate(() => {
      const dataTransfer = new DataTransfer()
      dataTransfer.items.add(new File([''], 'other.thalweg'))
      dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true }))
    })
    await page.getByText('Use Open instead').waitFor()
    await user.choose('Map layer', 'Quality')
    await user.saveAs(join(scratchFolder(), 'Copy.thalweg'))
    await page.getByText('Use Open instead').waitFor({ state: 'detached' })
  })

  // A made-up File has no path, which is what the desktop window reads.
  it.skipIf(inElectron)('names the cause when a dropped file cannot be read', async () => {
    const text = readFileSync(tutorialFile('terrain.asc'), 'utf8').slice(0, 2000)
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer()
      dataTransfer.items.add(new File([text], 'cut short.asc'))
      dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true }))
    }, text)
    const preview = page.getByRole('dialog', { name: 'Import cut short.asc' })
    expect(await preview.getByRole('alert').innerText()).toMatch(/7,?840/)
    expect(await user.button('Import', preview).isDisabled()).toBe(true)
  })
})
