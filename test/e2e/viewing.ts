// A spill whose plume is known exactly, and ways to read the window's map and charts.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import Papa from 'papaparse'
import { fitted, toScreen } from '../../renderer/map/camera.ts'
import { eventually } from '../support/window.ts'

export const [LENGTH, WIDTH, SPEED, DISPERSION] = [200, 20, 0.5, 0.5]
export const [SPILL_X, INTAKE_X, THRESHOLD] = [40, 120, 0.5]
/** Names that a page or a spreadsheet could take for something else. */
export const [DYE, INTAKE] = ['<b>dye', '=1+1']

/** Water 1 m deep in even flow, with a mass released at t = 0. */
export const spill = (name, kg, changes = {}) => ({
  name,
  duration: 280,
  saveEvery: 40,
  startDate: '2031-05-17T08:30',
  mesh: { rectangle: { length: LENGTH, width: WIDTH, nx: 100, ny: 8 } },
  bed: 10,
  initial: { level: 11, velocity: [SPEED, 0] },
  boundaries: [
    { name: 'in', on: 'west', discharge: SPEED * WIDTH },
    { name: 'out', on: 'east', level: 11 },
  ],
  substances: [{ name: DYE, threshold: THRESHOLD }],
  sources: [{ name: 'drum', at: [SPILL_X, 10], start: 0, mass: { [DYE]: kg } }],
  gauges: [{ name: INTAKE, at: [INTAKE_X, 10] }],
  sections: [{ name: 'weir', line: [71, 71].map((x, end) => [x, WIDTH * end]) }],
  flow: { steady: true },
  transport: { dispersion: DISPERSION },
  ...changes,
})

/** The Gaussian cloud of a release that has mixed across the channel, in mg/L. */
export function exactCloud(kg, x, time) {
  const spread = 4 * DISPERSION * time
  const offset = x - SPILL_X - SPEED * time
  return ((1000 * kg) / (WIDTH * Math.sqrt(Math.PI * spread))) * Math.exp(-(offset ** 2) / spread)
}

export const numberIn = (text) => parseFloat(text.replaceAll(',', '').replace('−', '-'))

/** The red, green and blue of a decoded PNG at a place. */
export function colourIn({ data, width, channels }, [left, top]) {
  const start = channels * (Math.round(top) * width + Math.round(left))
  return [...data.subarray(start, start + 3)]
}

export function viewerOf({ page }, user, folder) {
  const map = page.locator('[data-test="map"]')
  let files = 0

  /** From the map's top left corner, while it shows the whole channel. */
  async function pixelOf(point) {
    const { width, height } = await map.boundingBox()
    return toScreen({ ...fitted([0, 0, LENGTH, WIDTH], width, height), width, height }, point)
  }

  async function onScreen(point) {
    const [{ x, y }, [left, top]] = await Promise.all([map.boundingBox(), pixelOf(point)])
    return [x + left, y + top]
  }

  async function save(button, extension) {
    const path = join(folder, `saved ${++files}.${extension}`)
    await user.withFile(path, () => button.click())
    // A file appears whole or not at all.
    await eventually(() => existsSync(path)).toBe(true)
    await page.getByText(/Writing saved/).waitFor({ state: 'detached' })
    return readFileSync(path)
  }

  return {
    map,
    pixelOf,
    save,
    legend: () => map.getAttribute('aria-label'),
    time: async () => (await page.locator('[data-test="time"]').innerText()).replaceAll('\u00a0', ' '),
    seek: (frame) => page.getByRole('slider', { name: 'Time' }).fill(String(frame)),
    tab: (name) => page.getByRole('tab', { name }).click(),
    tick: (name) => page.getByRole('checkbox', { name }).click(),
    click: async (point) => page.mouse.click(...(await onScreen(point))),

    /** The channel as it is on the screen. */
    async look() {
      const [[x, y], [right, bottom]] = [await onScreen([0, WIDTH]), await onScreen([LENGTH, 0])]
      return page.screenshot({ clip: { x, y, width: right - x, height: bottom - y } })
    },
    async colourAt(point) {
      const [x, y] = await onScreen(point)
      return colourIn(decode(await page.screenshot({ clip: { x, y, width: 1, height: 1 } })), [0, 0])
    },
    /** The number that shows under this name while the pointer is at the place. */
    async read(name, point) {
      await page.mouse.move(...(await onScreen(point)))
      const rows = await page.locator('[data-test="readout"] .row').allInnerTexts()
      const row = rows.find((text) => text.startsWith(name))
      return row === undefined ? NaN : numberIn(row.slice(name.length))
    },
    /** A figure on one of the cards of answers. */
    async figure(card, name) {
      const label = page.getByText(name, { exact: true })
      const row = user.properties.getByRole('group', { name: card }).locator('dl > div', { has: label })
      return numberIn(await row.locator('dd').innerText())
    },
    /** Saves a chart as CSV, and gives its header and its rows of numbers. */
    async table(title) {
      const chart = page.getByRole('figure', { name: title })
      const text = (await save(user.button('Save the chart as CSV', chart), 'csv')).toString()
      const [header, ...rows] = Papa.parse(text.trim()).data
      return { header, rows: rows.map((row) => row.map(parseFloat)) }
    },
  }
}
