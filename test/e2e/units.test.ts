// US customary units in the window, on a State Plane grid.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, describe, expect, it } from 'vitest'
import { noBrowser, scratchFolder, startApp } from '../support/app.ts'
import { eventually, userOf } from '../support/window.ts'

// Indiana East, in US survey feet.
const [X, Y] = [406_000, 1_802_000]
const pool = {
  name: 'Pool',
  units: 'us',
  crs: 'EPSG:2965',
  duration: 10,
  mesh: { outline: [[X, Y], [X + 400, Y], [X + 400, Y + 100], [X, Y + 100]], size: 10 }, // prettier-ignore
  bed: 280,
  initial: { level: 282 },
  transport: { refine: 1 },
  gauges: [{ name: 'post', at: [X + 200, Y + 50] }],
}

describe.skipIf(noBrowser)('US customary units in the window', () => {
  let app
  afterAll(() => app?.close())

  it('are read and typed, and switching changes no stored number', async () => {
    const folder = scratchFolder()
    writeFileSync(join(folder, 'pool.json'), JSON.stringify(pool))
    app = await startApp({ project: join(folder, 'pool.json') })
    const user = userOf(app)
    const value = (name) => () => user.field(name).inputValue()
    const units = (from, to) => user.menu(new RegExp(`^Units: ${from}`), to)

    await user.goTo('Sources')
    await user.select('post')
    await eventually(value('x')).toBe('406200')
    await user.type('y', Y + 60)
    await user.saved()
    await eventually(value('x')).toBe('406200')

    await user.goTo('Mesh')
    await eventually(value('Triangle size')).toBe('32.8084')
    await user.type('Triangle size', '3 kg')
    await app.page.getByText('“kg” is not a unit for this').first().waitFor()
    await user.type('Triangle size', '12 m')
    await eventually(value('Triangle size')).toBe('39.3701')
    await user.type('Triangle size', '30')
    await units('US', /^SI/)
    await eventually(value('Triangle size')).toBe('9.144')
    await units('SI', /^US/)
    await eventually(value('Triangle size')).toBe('30')

    await user.run()
    await user.upToDate()
    await user.goTo('Results')
    await app.page.getByRole('application', { name: 'Map: Depth (ft)' }).waitFor()
    expect(app.errors).toEqual([])
  })
})
