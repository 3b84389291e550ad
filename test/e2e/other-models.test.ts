// Another program's model, from File > Open to its comparison with that program's results.
import { afterAll, expect, it } from 'vitest'
import { noBrowser, startApp } from '../support/app.ts'
import { describeWithData, shared } from '../support/shared-data.ts'
import { eventually, userOf } from '../support/window.ts'

describeWithData('another program’s model', () => {
  let app
  afterAll(() => app?.close())

  it.skipIf(noBrowser)('opens, says what it lacks, runs, and is compared with its own results', async () => {
    app = await startApp()
    const user = userOf(app)
    await user.button('New project').waitFor()
    await user.open(shared('data', 'hecras-tiny', 'clearWaterTestCases.p02.hdf'))
    await user.goTo('Mesh')
    await eventually(() => user.section('Imported from HEC-RAS').innerText()).toMatch(/terrain.*missing/s)
    await user.run()
    await user.upToDate()
    await user.goTo('Results')
    await app.page.getByRole('tab', { name: /^Checks/ }).click()
    await eventually(() => user.fact('Values', user.section('Observations'))).toBe('2')
    expect(app.errors).toEqual([])
  })
})
