// The public cases, on the flow solver's own records.
import { expect, it } from 'vitest'
import { mixingZone } from '../../../solver/analysis/mixing-zone.ts'
import { buildModel, createBuildCache } from '../../../solver/model/build.ts'
import { fineView } from '../../../solver/record/fine-view.ts'
import { memoryStore, runInMemory } from '../../../solver/run/in-memory.ts'
import { kernels } from '../../support/kernels.ts'
import { describeWithData } from '../../support/shared-data.ts'
import { figure, inputsFor, sharedCase } from '../../verification/support.ts'
import { AREA, LENGTH, WIDTH } from '../analysis/gaussian.ts'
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
  ])('is the Gaussian plume by the method %s', async (method, tolerance) => {
    const input = sharedCase('plume')
    const results = await run({ ...input, transport: { ...input.transport, method } }, first)
    first ??= results
    const { gauges, sections, substances, warnings } = results.summary
    const { peak, deviation } = crossing(results.model.mesh, results.concentration(4, 0), 550)
    expectWithin(figure(`${method}: peak`, peak), PEAK, tolerance)
    expectWithin(figure(`${method}: deviation`, deviation), DEVIATION, tolerance)
    expectWithin(figure(`${method}: gauge`, gauges['500 m below'].substances.dye.peak), PEAK, tolerance)
    const fine = fineView(results)
    const zone = mixingZone(fine, fine.model.sources[0], 0)
    for (const [measure, exact] of Object.entries({ length: LENGTH, width: WIDTH, area: AREA }))
      expectWithin(figure(`${method}: the zone's ${measure}`, zone[measure]), exact, tolerance)
    expectWithin(sections.oblique.discharge, 100, 0.001)
    // All that was released passes, but for the 560 s that it takes to get there.
    expectWithin(sections.oblique.mass.dye, 18.4, 0.01)
    expect(imbalance(substances.dye.mass)).toBeLessThan(1e-10)
    expect(warnings).toEqual([])
  })
})

describeWithData('shear-spill.json', () => {
  /** Peak, arrival and time above, from a solution in 80 strips across and Fourier modes along. */
  const REFERENCE = { near: [39.84, 690, 855], far: [11.32, 1770, 1645], across: [7.49, 1795, 815] }

  it('has the reference answers on cells a fifth of the width', async () => {
    const { gauges } = (await run(sharedCase('shear-spill'))).summary
    for (const [gauge, [peak, arrival, timeAbove]] of Object.entries(REFERENCE)) {
      const found = gauges[gauge].substances.dye
      expectWithin(figure(`${gauge}: peak`, found.peak), peak, 0.15)
      expectWithin(figure(`${gauge}: arrival`, found.arrival), arrival, 0.03)
      expectWithin(figure(`${gauge}: time above`, found.timeAbove), timeAbove, 0.15)
    }
  })
})

describeWithData('short-steps.json', () => {
  it('has one peak, whatever shortens the steps', async () => {
    const input = sharedCase('../faults/short-steps')
    const substances = input.substances.slice(0, 1)
    const first = await run(input)
    const peaks = [first.summary.gauges.intake.substances.dye.peak]
    for (const keys of [{}, { saveEvery: 2 }, { duration: 40_000 }])
      peaks.push(
        (await run({ ...input, substances, ...keys }, first)).summary.gauges.intake.substances.dye.peak,
      )
    expectWithin(
      figure('short steps: highest', highest(peaks)),
      figure('short steps: lowest', lowest(peaks)),
      0.03,
    )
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
    expectWithin(figure('culm: rise and fall over twice the peak', travel / (2 * highest(values))), 1, 0.02)
    expect(replayed.summary.flow.reused).toBe(true)
    expect(replayed.store.frames).toEqual(computed.store.frames)
    expect(replayed.summary.substances).toEqual(computed.summary.substances)
  })
})
