import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { noBrowser, scratchFolder, startApp } from '../support/app.ts'
import { thalwegJson } from '../support/cli.ts'
import { channelSpill } from '../support/exact-answers.ts'
import { writeCase } from '../support/projects.ts'
import { eventually, userOf } from '../support/window.ts'
import { numberIn } from './viewing.ts'

describe.skipIf(noBrowser)('answers that are not settled', () => {
  const folder = scratchFolder()
  const project = join(folder, 'river.thalweg')
  const { input, exact } = channelSpill(10)
  const peak = exact['/gauges/far/substances/dye/peak']
  const gauges = input.gauges.slice(1)
  let app, user, card

  async function turnTo(scenario) {
    await user.choose('Scenario', scenario)
    await user.goTo('Results')
    await app.page.getByRole('tab', { name: 'Answers' }).click()
  }
  const verdict = () => card.locator('.verdict').innerText()

  beforeAll(async () => {
    const cases = [
      { ...input, name: 'Too short', gauges, duration: 1000 },
      {
        ...channelSpill(80).input,
        name: 'Too coarse',
        gauges,
        substances: [{ name: 'dye', threshold: 0.85 * peak }],
      },
      {
        ...input,
        name: 'Beside a drain',
        gauges,
        sources: [...input.sources, { name: 'drain', at: [400, 0], mass: { dye: 1 } }],
      },
    ]
    for (const each of cases) await thalwegJson(['run', writeCase(folder, each), '-o', project])
    app = await startApp({ project })
    user = userOf(app)
    card = user.properties.getByRole('group', { name: 'dye at far' })
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))
  afterAll(() => app?.close())

  it('a run that ends before the cloud arrives is not called safe, and can be run on', async () => {
    await turnTo('Too short')
    await eventually(verdict).toBe('Not settled')
    expect(await user.fact('Arrival', card)).toBe('Not in this run')
    const load = user.properties.getByRole('group', { name: 'dye from spill' }).last()
    await eventually(() => load.innerText()).toContain('This is not settled')
    expect(numberIn(await user.fact('Safe whatever comes', load))).toBeLessThan(20 / peak)

    await user.button('Run on until it has left', card).click()
    await app.page.getByText(/The scenario now lasts/).waitFor()
    await eventually(verdict).toBe('Over threshold')
    expect(numberIn(await user.fact('Peak', card)) / peak).toBeCloseTo(1, 1)
    expect(await user.fact('Time above threshold', card)).not.toContain('at least')
  })

  it('a limit within the range of the mesh check is settled by its remedy', async () => {
    await turnTo('Too coarse')
    await eventually(verdict).toBe('Under threshold')
    await user.press('Check the mesh')
    await eventually(verdict).toBe('Not settled')
    await eventually(() => card.innerText()).toMatch(
      /To settle it, use cells of [24]0\sm on the way to "far"/,
    )
    await user.button('Refine and check again', card).click()
    await eventually(verdict).toBe('Over threshold')
    await eventually(() => user.fact('Peak', card)).toMatch(/\(.* to .* mg\/L\)/)
  })

  it('a load that took runs to find is still there when the page is loaded again', async () => {
    await turnTo('Beside a drain')
    const load = user.section('Largest load').getByRole('group', { name: 'dye from spill' })
    await user.button('Find the largest load', load).click()
    const found = await user.fact('Largest load', load)
    await app.page.reload()
    await turnTo('Beside a drain')
    expect(await user.fact('Largest load', load)).toBe(found)
  })
})
