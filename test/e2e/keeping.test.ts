// No edit is lost: not to a refusal, a moved date, a key or another tab. The tests follow each other in one project.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { inElectron, noBrowser, scratchFolder, startApp } from '../support/app.ts'
import { writeCase } from '../support/projects.ts'
import { eventually, userOf } from '../support/window.ts'

const folder = scratchFolder()
const REACH = {
  name: 'Reach',
  duration: 3600,
  mesh: {
    outline: [
      [0, 0],
      [400, 0],
      [400, 60],
      [0, 60],
    ],
    size: 30,
  },
  friction: { manning: 0.03 },
  initial: { level: 1 },
  boundaries: [
    {
      name: 'in',
      on: [
        [0, 0],
        [0, 60],
      ],
      discharge: 10,
    },
    {
      name: 'out',
      on: [
        [400, 0],
        [400, 60],
      ],
      level: 1,
    },
  ],
  transport: { refine: 1 },
  substances: [{ name: 'dye' }],
  sources: [{ name: 'drum', at: [100, 30], mass: { dye: 2 } }],
}
const HYDROGRAPH =
  'Date\tDischarge (m3/s)\n2031-05-17 08:00\t10\n2031-05-17 09:00\t20\n2031-05-17 10:00\t30\n'

describe.skipIf(noBrowser)('edits', () => {
  let app, page, user
  beforeAll(async () => {
    app = await startApp()
    page = app.page
    await page.emulateMedia({ reducedMotion: 'reduce' })
    user = userOf(app)
    await user.button('New project').waitFor()
    await user.open(writeCase(folder, REACH))
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))
  afterAll(() => app?.close())

  async function inflow(of = user) {
    await of.goTo('Boundaries')
    await of.select('in')
  }
  async function waterEntered() {
    await user.goTo('Run')
    await user.run()
    await user.upToDate()
    return user.fact('Entered', user.section('Water budget'))
  }
  const cell = (row, column) => page.locator(`[data-cell="${row} ${column}"]`)
  async function paste(text) {
    await cell(0, 0).focus()
    await cell(0, 0).evaluate((input, pasted) => {
      const clipboardData = new DataTransfer()
      clipboardData.setData('text/plain', pasted)
      input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }))
    }, text)
    const dialog = page.getByRole('dialog', { name: /^Import / })
    await user.accept(dialog)
    await eventually(() => cell(0, 0).inputValue()).toBe('2031-05-17 08:00')
  }

  it('keeps a refused entry in view, and holds back the run', async () => {
    await user.goTo('Sources')
    await user.select('drum')
    await user.field('Mass of dye').fill('1,500')
    await user.goTo('Mesh')
    await user.problems.getByText('“1,500” was not taken').waitFor()
    await user.run()
    expect(await user.field('Mass of dye').inputValue()).toBe('1,500')
    expect(await user.standing()).toBe('entry refused')

    await user.type('Mass of dye', 1500)
    expect(await user.standing()).toBe('not run')
    await waterEntered()
    expect(await user.fact('Entered', user.section('Budget of dye'))).toBe('1,500 kg')
  })

  it('lets a table survive Escape, undoes a paste, and changes nothing when cancelled', async () => {
    await inflow()
    await user.press('Vary Discharge with time')
    await cell(0, 1).fill('77')
    await cell(1, 1).fill('99')
    await page.keyboard.press('Escape')
    expect([await cell(0, 1).inputValue(), await cell(1, 1).inputValue()]).toEqual(['77', '10'])
    await paste(HYDROGRAPH)
    await cell(0, 0).press('Control+z')
    expect(await cell(0, 1).inputValue()).toBe('77')
    await user.press('Cancel')
    expect(await user.standing()).toBe('up to date')
  })

  it('keeps a pasted and edited series on its dates when the start moves', async () => {
    await user.press('Vary Discharge with time')
    await paste(HYDROGRAPH)
    await cell(2, 1).fill('40')
    await user.press('Apply')
    await user.button('Edit the table of Discharge').waitFor()
    expect(await waterEntered()).toBe('54,000 m³')

    await page.getByRole('tab', { name: 'Settings' }).click()
    await user.type('Start date', '2031-05-17 08:30')
    // Half an hour from 15 to 20 m³/s, and half an hour from 20 to 30.
    expect(await waterEntered()).toBe('76,500 m³')
  })

  it('gives a hydrograph back with its kind of boundary', async () => {
    await inflow()
    await user.choose('Kind', 'Water level')
    await user.choose('Kind', 'Discharge')
    await user.button('Edit the table of Discharge').waitFor()
    await user.upToDate()
  })

  it('takes many dropped files with one answer, and says what goes with their outline', async () => {
    const files = [150, 200, 250].map((x) => ({
      name: `house ${x}.geojson`,
      text: JSON.stringify({
        type: 'Polygon',
        coordinates: [
          [
            [x, 200],
            [x + 20, 200],
            [x + 20, 220],
            [x, 200],
          ],
        ],
      }),
    }))
    for (const { name, text } of files) writeFileSync(join(folder, name), text)
    await user.drop(...files.map(({ name }) => join(folder, name)))
    await user.choose('Use it as', 'Islands or buildings')
    await page.getByText('Use for all 3').click()
    await user.accept(page.getByRole('dialog', { name: 'Import house 150.geojson' }))
    await user.button('Undo: Import 3 files').waitFor()

    await user.select('Outline')
    await page.keyboard.press('Delete')
    await page.getByText('also removed 3 islands').waitFor()
    await page.keyboard.press('Control+z')
    await page.getByText('also removed').waitFor({ state: 'detached' })
    await page.keyboard.press('Control+z')
    await user.upToDate()
  })

  it.skipIf(inElectron)('has a second tab follow, and shows a conflict', async () => {
    const tab = await page.context().browser().newPage()
    const other = userOf({ page: tab })
    await tab.goto(app.address)
    for (const each of [user, other]) {
      await each.goTo('Sources')
      await each.select('drum')
    }
    await user.type('Mass of dye', 3)
    await eventually(() => other.field('Mass of dye').inputValue()).toBe('3')

    // The second tab's edit is on its way when the first tab's arrives.
    const overtaken = Promise.withResolvers()
    await tab.route('**/putScenario', (route) => overtaken.promise.then(() => route.continue()))
    await other.type('Mass of dye', 5)
    await user.type('Mass of dye', 4)
    await user.saved()
    overtaken.resolve()
    await other.press('Keep mine as a new scenario')
    await eventually(() => other.field('Mass of dye').inputValue()).toBe('5')
    expect(await user.field('Mass of dye').inputValue()).toBe('4')

    await user.upToDate()
    await other.field('Mass of dye').fill('6')
    await user.menu('File', 'New project')
    await tab.getByText(/“Change drum” was not saved/).waitFor()
    await eventually(() => tab.title()).toBe('Untitled – Thalweg')
    expect(await other.noteOf('Sources')).toBe('')
    await tab.close()
  })
})
