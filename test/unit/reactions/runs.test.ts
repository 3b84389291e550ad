// Reactions, units and limits through whole runs.
import { describe, expect, it } from 'vitest'
import { inputsOf } from '../formats/support.ts'
import { largestLoads } from '../../../solver/analysis/largest-load.ts'
import { mixingLengths } from '../../../solver/analysis/near-field.ts'
import { rerunOn } from '../../../solver/analysis/rerun.ts'
import { checkCase } from '../../../solver/case/check.ts'
import { applyTemplate, TEMPLATES } from '../../../solver/case/templates.ts'
import { buildModel } from '../../../solver/model/build.ts'
import { imbalance } from '../../../solver/presentation/budget.ts'
import { influencesOn } from '../../../solver/reactions/coupling.ts'
import { oxygenSaturation } from '../../../solver/reactions/oxygen.ts'
import { memoryStore, quietHost, runInMemory } from '../../../solver/run/in-memory.ts'
import { runScenario } from '../../../solver/run/simulate.ts'
import { oxygenSag } from '../../../solver/verification/exact-quality.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf, randomModel } from '../../support/models.ts'

const DAY = 86_400
const run = async (keys) => runInMemory(await modelOf(keys), kernels)

/** 10 m³/s at 0.25 m/s, for two days of travel. */
const river = (concentration = {}, length = 43_200) => ({
  duration: 3 * DAY,
  mesh: { line: { from: 0, to: length, cells: 60, width: 20 } },
  initial: { level: 2, velocity: [0.25, 0] },
  boundaries: [
    { name: 'in', on: 'west', discharge: 10, concentration },
    { name: 'out', on: 'east', level: 2 },
  ],
  flow: { steady: true },
})
const pond = {
  mesh: { line: { from: 0, to: 10, cells: 2 } },
  initial: { level: 1 },
  flow: { steady: true },
  gauges: [{ name: 'G', at: [5, 0] }],
}

describe('a sloshing lake with islands, reactions and dead zones', () => {
  const keys = {
    duration: 60,
    initial: { level: [0.3, { in: { x: [0, 30] }, value: 0.8 }] },
    substances: [
      { name: 'O', initial: 8, minimum: 7, averaging: 10 },
      { name: 'L', initial: { file: 'random' }, halfLife: 100 },
      { name: 'N' },
      { name: 'inert', initial: 3 },
    ],
    reactions: [
      {
        name: 'Oxygen',
        oxygen: { oxygen: 'O', demand: 'L', decay: 2000, reaeration: 'predicted', bedDemand: 50 },
      },
      { name: 'Fast', custom: { rate: '1e6 * N * L', changes: { N: -1, L: -1 } } },
    ],
    sources: [
      {
        name: 'S',
        line: [
          [10, 10],
          [10, 50],
        ],
        start: 20,
        mass: { N: 0.1 },
      },
    ],
    gauges: [{ name: 'G', at: [20, 30] }],
    transport: { refine: 1, dispersion: 0.1, storage: { share: 0.2, exchange: 0.01 } },
  }

  it('closes its budgets, and gives the same bits when it is stopped and resumed', async () => {
    const model = await randomModel(3, keys)
    const whole = runInMemory(model, kernels)
    for (const { mass, min } of Object.values(whole.summary.substances)) {
      expect(imbalance(mass)).toBeLessThan(1e-12)
      expect(min).toBeGreaterThanOrEqual(0)
    }
    expect(whole.summary.substances.O.mass.reacted).toBeLessThan(0)
    expect(whole.summary.substances.inert).toMatchObject({ min: 3, max: 3, mass: { reacted: 0 } })

    const store = memoryStore(whole.store.flow)
    let [resumed, asked, stops] = [undefined, 0, -1]
    for (; !resumed; stops++)
      resumed = runScenario(model, store, { ...quietHost(kernels), cancelled: () => ++asked % 97 === 0 })
    expect(stops).toBeGreaterThan(1)
    expect([resumed.summary.substances, resumed.summary.gauges, resumed.maxima]).toEqual([
      whole.summary.substances,
      whole.summary.gauges,
      whole.maxima,
    ])
  })
})

describe('a river', () => {
  it('at equilibrium stays there to the last bit', async () => {
    const full = oxygenSaturation(15)
    const { summary } = await run({
      ...river({ O: full, T: 15 }),
      temperature: 'T',
      substances: [{ name: 'O', initial: full }, { name: 'L' }, { name: 'T', unit: '°C', initial: 15 }],
      reactions: [
        { name: 'Oxygen', oxygen: { oxygen: 'O', demand: 'L', decay: 1, reaeration: 'predicted' } },
        { name: 'Heat', heat: { substance: 'T', equilibrium: 15, exchange: 30 } },
      ],
    })
    expect(summary.substances).toMatchObject({
      O: { min: full, max: full },
      T: { min: 15, max: 15, mass: { reacted: 0 } },
    })
  })

  it('shows no trace of a substance that reacts away at once', async () => {
    const { summary, concentration } = await run({
      ...river({
        A: [
          [DAY, 0],
          [DAY + 1, 5],
        ],
      }),
      substances: [{ name: 'A' }, { name: 'B' }],
      reactions: [{ name: 'R', custom: { rate: '1e7 * A', changes: { A: -1, B: 1 } } }],
    })
    expect(summary.substances.A.max).toBeLessThan(1e-4)
    expect(concentration(50, 1)[10]).toBeCloseTo(5, 3)
    // The limiter sees the two apart, so the product overshoots by 9% at a sharp front.
    expect(summary.substances.B.max).toBeLessThan(5.5)
  })

  it('allows the oxygen demand that Streeter and Phelps say, anywhere and at a gauge', async () => {
    const results = await run({
      ...river({ O: 8 }),
      substances: [{ name: 'O', initial: 8, minimum: 5 }, { name: 'L' }],
      reactions: [
        { name: 'R', oxygen: { oxygen: 'O', demand: 'L', decay: 0.4, reaeration: 2, saturation: 8 } },
      ],
      sources: [{ name: 'works', at: [1080, 0], end: 3 * DAY, mass: { L: 0.1 * 3 * DAY } }],
      gauges: [{ name: 'G', at: [1080 + 0.5 * 21_600, 0] }],
    })
    expect(largestLoads(results).map(({ outcome }) => outcome)).toEqual(['needs-run', 'needs-run'])
    const [anywhere, atGauge] = largestLoads(results, rerunOn(results.store.flow, kernels))
    // The load is 10 mg/L in the river, and the deficit may be 3.
    const sag = oxygenSag(0.4, 2, 10, 0)
    expect(anywhere).toMatchObject({
      gauge: '',
      substance: 'L',
      limitOf: 'O',
      limitedBy: 'minimum',
      method: 'run',
      settled: true,
    })
    expect(anywhere.factor * sag.deficit(sag.worstAt)).toBeCloseTo(3, 1)
    expect(atGauge.factor * sag.deficit(0.5)).toBeCloseTo(3, 1)
    // 0.4 u h² over 0.067 h u*, with u* a tenth of u.
    expect(mixingLengths(results, results.model.sources[0]).overDepth).toBeCloseTo(119.4, 0)
  })

  it('of varying width keeps its energy through a narrows, and a lake in it stays at rest', async () => {
    const mesh = {
      line: {
        from: 0,
        to: 1000,
        cells: 50,
        width: {
          profile: [
            [200, 20],
            [500, 8],
            [800, 20],
          ],
        },
      },
    }
    const lake = await run({ mesh, duration: 50, initial: { level: 2 } })
    expect(Math.max(...lake.flow(50).u.map(Math.abs))).toBeLessThan(1e-12)
    const { depth, u } = (await run({ ...river(), mesh })).flow(0)
    expect(u[24]).toBeCloseTo(10 / (8.4 * depth[24]), 1)
    for (const cell of [2, 18, 32])
      expect(depth[cell] + u[cell] ** 2 / 19.62).toBeCloseTo(2 + 0.25 ** 2 / 19.62, 2)
  })
})

describe('limits', () => {
  const decaying = (limits) =>
    run({ ...pond, duration: 400, substances: [{ name: 'C', initial: 8, halfLife: 100, ...limits }] })

  it('from below give the lowest value and the time under it, at gauges and on the map', async () => {
    const { summary, maxima } = await decaying({ minimum: 2 })
    const answer = summary.gauges.G.substances.C
    expect(answer).toMatchObject({ verdict: 'exceeded', lowestAt: 400, lowest: expect.closeTo(0.5, 9) })
    const { lowest, timeBelow, arrival } = maxima.substances[0]
    for (const time of [answer.timeBelow, answer.arrival, timeBelow[0], arrival[0]])
      expect(time).toBeCloseTo(200, 0)
    expect(lowest[0]).toBeCloseTo(0.5, 9)
  })

  it('on a running mean let a higher instant pass', async () => {
    const { summary, maxima } = await decaying({ threshold: 6, averaging: 100 })
    const answer = summary.gauges.G.substances.C
    expect(answer).toMatchObject({ verdict: 'holds', peak: 8, timeAbove: 0, arrival: null })
    for (const mean of [answer.highestMean, maxima.substances[0].highestMean[0]])
      expect(mean).toBeCloseTo(4 / Math.LN2, 1)
  })

  it('on un-ionised ammonia follow pH and temperature', async () => {
    const { summary } = await run({
      ...pond,
      substances: [
        { name: 'N', initial: 1 },
        { name: 'free', unit: 'µg/L', threshold: 20 },
      ],
      reactions: [{ name: 'R', unionised: { substance: 'free', ammonia: 'N', pH: 8 } }],
    })
    expect(summary.gauges.G.substances.free).toMatchObject({
      verdict: 'exceeded',
      peak: expect.closeTo(38.1, 1),
      arrival: 0,
    })
  })
})

describe('a substance’s unit', () => {
  it.each([
    ['µg/L', 1e6],
    ['CFU/100 mL', 1e-4],
    ['Bq/L', 1e-3],
  ])('%s turns an amount in 10 m³ into its concentration', async (unit, perCubicMetre) => {
    const { summary } = await run({
      ...pond,
      substances: [{ name: 'C', unit }],
      sources: [{ name: 'S', at: [5, 0], radius: 9, mass: { C: 20 } }],
    })
    expect(summary.substances.C.max / perCubicMetre).toBeCloseTo(2, 9)
    expect(summary.substances.C.mass).toMatchObject({
      in: expect.closeTo(20, 9),
      final: expect.closeTo(20, 9),
    })
  })

  it.each([
    ['µg/L', 'c (mg/L)', 50_000],
    ['µg/L', 'c', 50],
    ['°C', 'Temp (°F)', 10],
    ['CFU/100 mL', 'c (cfu/mL)', 5000],
  ])('%s is reached from a column headed %s', async (unit, heading, value) => {
    const input = { name: 'T', ...river({ C: { file: 'c.csv' } }), substances: [{ name: 'C', unit }] }
    const model = await buildModel(
      input,
      inputsOf({ 'c.csv': `time (s),${heading}\n0,50\n300000,50\n` }, input),
    )
    expect(model.boundaries[0].concentration[0].values[0]).toBeCloseTo(value, 6)
  })
})

describe('templates', () => {
  it('let demand and ammonia bear on oxygen, and ammonia alone on its un-ionised share', async () => {
    const draft = river()
    applyTemplate(draft, TEMPLATES.sewageWorks, [100, 0])
    const model = await modelOf(draft)
    expect([0, 1, 3].map((substance) => influencesOn(model, substance))).toEqual([[0, 1, 2], [1], [3, 2]])
  })

  it('go together in one case, and give every inflow the river’s background', () => {
    const draft = { name: 'T', ...river() }
    for (const template of Object.values(TEMPLATES)) applyTemplate(draft, template, [100, 0])
    const { boundaries, sources } = checkCase(draft)
    for (const { concentration } of [boundaries[0], sources[2]])
      expect(concentration).toMatchObject({ Oxygen: 8.5, Temperature: 18 })
    expect(sources[0].concentration).toMatchObject({ Oxygen: 4, Temperature: 18 })
  })
})
