// What a user does in the window, with mouse and keyboard alone.
import { expect } from 'vitest'

const PATIENCE = { timeout: Number(process.env.THALWEG_PATIENCE_MS ?? 120_000), interval: 50 }

/** Asks again until the expectation holds. */
export const eventually = (read) => expect.poll(read, PATIENCE)

export function userOf({ page, answerDialog }) {
  page.setDefaultTimeout(PATIENCE.timeout)
  const button = (name, within = page) => within.getByRole('button', { name, exact: true })
  const field = (name, within = page) => within.getByRole('textbox', { name, exact: true })
  const stepButton = (name) => button(name, page.getByRole('navigation', { name: 'Steps' })).first()
  const mark = (name) => page.locator(`[data-thing=${JSON.stringify(name)}]`)
  const pin = (name) => mark(name).locator('.pin')

  /** Shares of the map's width and height, from its top left. */
  async function onMap([across, down]) {
    const { x, y, width, height } = await page.locator('.map-view').boundingBox()
    return [x + across * width, y + down * height]
  }

  async function centreOf(locator) {
    const { x, y, width, height } = await locator.boundingBox()
    return [x + width / 2, y + height / 2]
  }

  async function withFile(path, ask) {
    await answerDialog?.(path)
    await ask()
    if (answerDialog) return
    await field('File name').fill(path)
    await field('File name').press('Enter')
    await field('File name').waitFor({ state: 'detached' })
  }

  async function menu(name, entry) {
    await button(name).click()
    await page.getByRole('menuitem', { name: entry }).click()
  }

  return {
    button,
    field,
    mark,
    pin,
    centreOf,
    withFile,
    menu,
    properties: page.getByRole('complementary', { name: 'Properties' }),
    problems: page.getByRole('region', { name: 'All problems' }),
    section: (name) => page.getByRole('region', { name, exact: true }),
    press: (name) => button(name).click(),
    run: () =>
      page
        .getByRole('banner')
        .getByRole('button', { name: /^(Run|Resume)$/ })
        .first()
        .click(),
    goTo: (step) => stepButton(step).click(),
    stateOf: (step) => stepButton(step).getAttribute('data-state'),
    noteOf: (step) => stepButton(step).locator('.hint').innerText(),
    standing: () => page.getByRole('combobox', { name: 'Scenario' }).locator('.standing').innerText(),
    select: (name) =>
      page.getByRole('navigation', { name: 'Steps' }).getByTitle(name, { exact: true }).click(),
    /** The value beside a label, in a list of facts. */
    async fact(label, within = page) {
      const value = within.locator(`dt:text-is(${JSON.stringify(label)}) + dd`).first()
      return (await value.innerText()).replace(/\s/g, ' ')
    },
    saved: () => page.locator('[data-test="saved"]', { hasNotText: 'saving' }).waitFor(),

    async type(name, text, within = page) {
      await field(name, within).fill(String(text))
      await field(name, within).press('Enter')
    },
    async choose(name, option) {
      await page.getByRole('combobox', { name, exact: true }).click()
      await page.getByRole('option', { name: option }).first().click()
      await page.getByRole('option').first().waitFor({ state: 'hidden' })
    },
    async clickMap(...places) {
      for (const place of places) await page.mouse.click(...(await onMap(place)))
    },
    /** By so many pixels. */
    async drag(locator, [right, down]) {
      const [x, y] = await centreOf(locator)
      await page.mouse.move(x, y)
      await page.mouse.down()
      await page.mouse.move(x + right, y + down, { steps: 2 })
      await page.mouse.up()
    },
    /** Chooses the file, and gives the dialog that previews it. */
    async offer(path, ask = () => page.keyboard.press('Control+i')) {
      await withFile(path, ask)
      const dialog = page.getByRole('dialog', { name: /^Import / })
      await dialog.waitFor()
      await dialog.getByText('Reading the file…').waitFor({ state: 'detached' })
      return dialog
    },
    /** A file input gives the page real files, which then fall on the window. */
    async drop(...paths) {
      await page.evaluate(() =>
        document.body.insertAdjacentHTML('beforeend', '<input id="drop" type="file" multiple>'),
      )
      await page.setInputFiles('#drop', paths)
      await page.locator('#drop').evaluate((input) => {
        const dataTransfer = new DataTransfer()
        for (const file of input.files) dataTransfer.items.add(file)
        input.remove()
        dispatchEvent(new DragEvent('drop', { dataTransfer }))
      })
    },
    async accept(dialog) {
      await button('Import', dialog).click()
      await dialog.waitFor({ state: 'detached' })
    },
    open: (path) => withFile(path, () => page.keyboard.press('Control+o')),
    async saveAs(path) {
      await withFile(path, () => page.keyboard.press('Control+Shift+s'))
      await page.getByRole('banner').getByTitle(path).waitFor()
    },
    /** Waits for the latest edit to be written, and then for its results. */
    async upToDate() {
      await this.saved()
      await eventually(this.standing).toBe('up to date')
    },
    async close() {
      await menu('File', 'Close project')
      await button('New project').waitFor()
    },
  }
}
