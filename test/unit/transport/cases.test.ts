// The public cases, on the flow solver's own records.
import { expect, it } from 'vitest'
import { buildModel, createBuildCache } from '../../../solver/model/build.ts'
import { memoryStore, runInMemory } from '../../../solver/run/in-memory.ts'
import { kernels } from '../../support/kernels.ts'
import { describeWithData } from '../../support/shared-data.ts'
import { figure, inputsFor, sharedCase } from '../../verification/support.ts'
import { crossing, expectWithin, highest, imbalance, lowest } from './flows.ts'

const cache = createBuildCache()

/** With `earlier`, it replays that run's flow. */
const run = async (input, earlier?) =>
  runInMemory(await buildModel(input, inputsFor(input), cache), kernels, memoryStore(earlier?.store.flow))

describeWithData('plume.json', () => {
  const DEVIATION = Math.sqrt((2 * 0.05 * 500) / 0.5)
  const PEAK = 10 / (2 * 0.5 * Math.sqrt(2 * Math.PI) * DEVIATION)
  let first

  it.each([
    ['two-step', 0.05],
    ['particles', 0.1],
  ])('is the Gaussian plume by the method %s', { timeout: 600_000 }, async (method, tolerance) => {
    const input = sharedCase('plume')
    const results = await run({ ...input, transport: { ...input.transport, method } }, first)
    first ??= results
    const { gauges, sections, substances, warnings } = results.summary
    const { peak, deviation } = crossing(results.model.mesh, results.concentration(4, 0), 550)
    expectWithin(figure(`${method}: peak`, peak), PEAK, tolerance)
    expectWithin(figure(`${method}: deviation`, deviation), DEVIATION, tolerance)
    expectWithin(figure(`${method}: gauge`, gauges['500 m below'].substances.dye.peak), PEAK, tolerance)
    expectWithin(sections.oblique.discharge, 100, 0.001)
    // All that was released passes, but for the 560 s that it takes to get there.
    expectWithin(sections.oblique.mass.dye, 18.4, 0.01)
    expect(imbalance(substances.dye.mass)).toBeLessThan(1e-10)
    expect(warnings).toEqual([])
  })
})

describeWithData('culm-spill.json', () => {
  it('keeps its background and its budgets with a withdrawal, computed or replayed', async () => {
    const flood = sharedCase('culm-spill')
    const input = {
      ...flood,
      flow: { order: 1 },
      gauges: [{ name: 'Hele', at: [946.7, 1744.2] }],
      sources: [{ name: 'pump', at: [190, 150], discharge: -20 }],
      transport: { dispersion: { along: 6, across: 0.6 } },
    }
    const computed = await run(input)
    const replayed = await run(input, computed)
    const { background, dye } = computed.summary.substances
    expect(Math.max(1 - background.min, background.max - 1)).toBeLessThan(1e-9)
    expect(imbalance(background.mass)).toBeLessThan(1e-10)
    expect(figure('culm: dye budget', imbalance(dye.mass))).toBeLessThan(1e-10)
    for (const { concentration } of computed.store.frames) {
      expect(lowest(concentration[1])).toBeGreaterThanOrEqual(0)
      expect(highest(concentration[1])).toBeLessThanOrEqual(10)
    }
    // 1 mg/L in the flow's own volumes, which transport never sees.
    expectWithin(background.mass.final, computed.summary.flow.volume.final / 1000, 1e-10)
    // One pulse goes by, so the curve rises once and falls once.
    const { values } = computed.curves.gauges[0].substances[1]
    const travel = values.subarray(1).reduce((sum, value, k) => sum + Math.abs(value - values[k]), 0)
    expectWithin(travel, 2 * highest(values), 0.02)
    expect(replayed.summary.flow.reused).toBe(true)
    expect(replayed.store.frames).toEqual(computed.store.frames)
    expect(replayed.summary.substances).toEqual(computed.summary.substances)
  })
})
