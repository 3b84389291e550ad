import { describe, expect, it, vi } from 'vitest'
import { largestLoad, largestLoads, mergeLoads } from '../../../solver/analysis/largest-load.ts'
import { sourceLoad } from '../../../solver/analysis/loads.ts'
import { mixingZones } from '../../../solver/analysis/mixing-zone.ts'
import { formatAllowed } from '../../../solver/analysis/wording.ts'
import { rerunOn } from '../../../solver/analysis/rerun.ts'
import { buildModel } from '../../../solver/model/build.ts'
import { runInMemory } from '../../../solver/run/in-memory.ts'
import { kernels } from '../../support/kernels.ts'

const THRESHOLD = 2
const spill = (kg) => ({ name: 'spill', at: [105, 0], start: 50, end: 150, mass: { dye: kg } })
const question = { gauge: 'intake', substance: 'dye', source: 'spill' }

/** 10 m³/s at 0.5 m/s. */
const river = (sources, background = 0) => ({
  name: 'River',
  duration: 1500,
  saveEvery: 500,
  mesh: { line: { from: 0, to: 600, cells: 60, width: 10 } },
  initial: { level: 2, velocity: [0.5, 0] },
  boundaries: [
    { name: 'in', on: 'west', discharge: 10, concentration: { dye: background } },
    { name: 'out', on: 'east', level: 2 },
  ],
  substances: [{ name: 'dye', threshold: THRESHOLD, initial: background }],
  sources,
  gauges: [
    { name: 'intake', at: [455, 0] },
    { name: 'above', at: [15, 0] },
  ],
})

const run = async (scenario) => runInMemory(await buildModel(scenario), kernels)
const rerunOf = (results) => rerunOn(results.store.flow, kernels)
const peakOf = async (scenario) => (await run(scenario)).summary.gauges.intake.substances.dye.peak

describe('the largest load', () => {
  it('of a lone source comes from scaling, and running it just reaches the threshold', async () => {
    const [intake, above] = largestLoads(await run(river([spill(5)])))
    expect(intake).toMatchObject({ outcome: 'found', method: 'scaling', load: 5, stillRising: false })
    expect(await peakOf(river([spill(intake.largest)]))).toBeCloseTo(THRESHOLD, 8)
    expect(above).toMatchObject({ outcome: 'unreached', largest: null })
  })

  it('of a steady release is the room under the threshold times the discharge', async () => {
    const results = await run(river([{ ...spill(3), start: 0, end: 1500 }], 0.5))
    const { largest } = largestLoad(results, question, rerunOf(results))
    expect(largest / (((THRESHOLD - 0.5) * 10 * 1500) / 1000)).toBeCloseTo(1, 2)
  })

  it.each([0.05, 40])(
    'beside a background and another source is confirmed by a run, starting from %s kg',
    async (kg) => {
      const other = { name: 'drain', at: [205, 0], start: 300, end: 420, mass: { dye: 1 } }
      const results = await run(river([spill(kg), other], 0.5))
      expect(largestLoad(results, question).outcome).toBe('needs-run')
      const found = largestLoad(results, question, rerunOf(results))
      expect(found).toMatchObject({ outcome: 'found', method: 'run' })
      expect(await peakOf(river([spill(found.largest), other], 0.5))).toBeLessThanOrEqual(THRESHOLD)
      expect(await peakOf(river([spill(1.01 * found.largest), other], 0.5))).toBeGreaterThan(THRESHOLD)
    },
  )

  it('of an outfall changes its concentration and not its water', async () => {
    const outfall = (dye) => ({ name: 'spill', at: [105, 0], discharge: 0.5, concentration: { dye } })
    const results = await run(river([outfall(100)], 0.5))
    const { concentration } = largestLoad(results, question, rerunOf(results))
    expect(concentration / ((THRESHOLD * 10.5 - 0.5 * 10) / 0.5)).toBeLessThan(1.005)
    const peak = await peakOf(river([outfall(concentration)], 0.5))
    expect(peak).toBeLessThanOrEqual(THRESHOLD)
    expect(peak).toBeGreaterThan(0.995 * THRESHOLD)
  })

  it('does not exist where the background is already over the threshold', async () => {
    const results = await run(river([spill(1)], 3))
    expect(largestLoad(results, question, rerunOf(results))).toMatchObject({
      outcome: 'exceeded',
      largest: null,
    })
    expect(() => largestLoad(results, { ...question, gauge: 'weir' })).toThrow(/no gauge "weir"/)
  })

  it.each([300, 780])(
    'is not settled where the run ends before the peak, at %s s, and is still safe',
    async (duration) => {
      const [intake] = largestLoads(await run({ ...river([spill(5)]), duration }))
      expect(intake).toMatchObject({ stillRising: true, settled: false })
      expect(await peakOf(river([spill(intake.largest)]))).toBeLessThanOrEqual(THRESHOLD * (1 + 1e-3))
    },
  )

  it('over an even background needs no run', async () => {
    const [intake] = largestLoads(await run(river([spill(1)], 0.5)))
    expect(intake).toMatchObject({ outcome: 'found', method: 'scaling', settled: true })
    expect(await peakOf(river([spill(intake.largest)], 0.5))).toBeCloseTo(THRESHOLD, 3)
  })

  it.each([0, 0.5])(
    "keeps the mixing zone's limits too, over a decaying background of %s mg/L",
    async (background) => {
      const outfall = (kg, gauges) => ({
        ...river([{ ...spill(kg), start: 0, end: 1500 }], background),
        substances: [{ name: 'dye', threshold: THRESHOLD, initial: background, halfLife: 400 }],
        mixingZones: [{ source: 'spill', substance: 'dye', maxLength: 100 }],
        ...(gauges && { gauges }),
      })
      const results = await run(outfall(20))
      const found = largestLoad(results, question, rerunOf(results))
      expect(found).toMatchObject({ limitedBy: 'length', settled: true })
      const [zone] = mixingZones(await run(outfall(found.largest)))
      expect(zone.length).toBeLessThanOrEqual(100)
      expect(zone.length).toBeGreaterThan(97)
      const bare = await run(outfall(20, []))
      expect(largestLoads(bare, rerunOf(bare))[0].largest / found.largest).toBeCloseTo(1, 2)
    },
  )

  it('takes two runs of its own substance alone, and none once it is known', async () => {
    const drain = { name: 'drain', at: [205, 0], end: 1500, mass: { dye: 5, salt: 1 } }
    const scenario = river([spill(5), drain])
    const results = await run({ ...scenario, substances: [{ name: 'salt' }, ...scenario.substances] })
    const rerun = vi.fn(rerunOf(results))
    const found = largestLoads(results, rerun, { source: 'spill' })
    expect(rerun.mock.calls.map(([{ substances }]) => substances.length)).toEqual([1, 1])
    const knownLoads = mergeLoads(results, found)
    expect(largestLoads({ ...results, knownLoads }, rerun, { source: 'spill' })).toEqual(found)
    expect(rerun).toHaveBeenCalledTimes(2)
  })

  it('is printed rounded down', () => {
    expect([12.999, 189_999, 0.05].map((kg) => formatAllowed(kg, ''))).toEqual(['12.9', '189,000', '0.05'])
  })
})

it("a source's load is the integral of discharge times concentration, while it adds water", async () => {
  const source = {
    name: 'spill',
    at: [105, 0],
    discharge: [
      [0, -1],
      [200, 1],
    ],
    concentration: {
      dye: [
        [100, 0],
        [200, 30],
      ],
    },
    end: 300,
  }
  const model = await buildModel(river([source]))
  expect(sourceLoad(model, model.sources[0], 0)).toBeCloseTo((3000 / 3 + 3000) / 1000, 12)
})
