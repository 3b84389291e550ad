import { describe, expect, it } from 'vitest'
import { judgeStored } from '../../../solver/analysis/judged.ts'
import { buildModel } from '../../../solver/model/build.ts'
import { runInMemory } from '../../../solver/run/in-memory.ts'
import { judge, REASONS, worstOf } from '../../../solver/run/verdict.ts'
import { kernels } from '../../support/kernels.ts'

const tanker = (kg, more = {}) => ({
  name: 'tanker',
  at: [100, 20],
  start: 0,
  end: 100,
  mass: { dye: kg },
  ...more,
})
/** 10 g/s, which is 0.5 mg/L once mixed. */
const outfall = (end) => tanker(0.01 * end, { end })

/** 20 m³/s at 0.5 m/s, which takes 1,000 s from the source to the intake. */
const river = (duration, sources, more = {}) => ({
  name: 'River',
  duration,
  mesh: { rectangle: { length: 1200, width: 40, nx: 60, ny: 4 } },
  initial: { level: 1, velocity: [0.5, 0] },
  boundaries: [
    { name: 'in', on: 'west', discharge: 20 },
    { name: 'out', on: 'east', level: 1 },
  ],
  substances: [{ name: 'dye', threshold: 1 }],
  sources,
  gauges: [
    { name: 'intake', at: [600, 20] },
    { name: 'above', at: [10, 20] },
  ],
  flow: { steady: true },
  transport: { dispersion: 0.2, refine: 1 },
  ...more,
})
const run = async (scenario) => runInMemory(await buildModel(JSON.parse(JSON.stringify(scenario))), kernels)
const at = async (scenario, gauge = 'intake') => (await run(scenario)).summary.gauges[gauge].substances.dye

describe('a limit', () => {
  const upper = { side: 'upper', value: 1 }
  it('is not settled where it lies within the range, on either side of the value', () => {
    expect(judge({ value: 0.9, range: { low: 0.8, high: 1.1 } }, upper).reason).toBe(REASONS.mesh)
    expect(judge({ value: 1.05, range: { low: 0.8, high: 1.1 } }, upper).verdict).toBe('not settled')
    expect(judge({ value: 1.2, range: { low: 1.1, high: 1.3 } }, upper).verdict).toBe('exceeded')
    expect(judge({ value: 0.9, range: { low: 0.8, high: 1 } }, upper).verdict).toBe('holds')
  })

  it('from below is exceeded by a low value, and the worst verdict stands for several', () => {
    const lower = { side: 'lower', value: 5 }
    const found = [6, 4].map((value) => judge({ value }, lower))
    expect(found.map(({ verdict }) => verdict)).toEqual(['holds', 'exceeded'])
    expect([worstOf(found), worstOf([])]).toEqual([{ verdict: 'exceeded' }, { verdict: null }])
  })
})

describe('the verdict at a gauge', () => {
  it.each([undefined, 700])(
    'is not settled before the cloud arrives, with saveEvery %s',
    async (saveEvery) => {
      const results = await run(river(700, [tanker(30)], { saveEvery }))
      const { intake, above } = results.summary.gauges
      expect(intake.substances.dye).toMatchObject({
        verdict: 'not settled',
        reason: REASONS.tooSoon,
        unfinished: true,
      })
      expect(above.substances.dye).toMatchObject({ verdict: 'holds', unfinished: false })
      const saved = judgeStored({ ...results, outlook: undefined })
      expect(saved.summary.gauges.intake.substances.dye.verdict).toBe('not settled')
    },
  )

  it('says that a time above has not ended', async () => {
    expect(await at(river(1100, [tanker(30)]))).toMatchObject({
      verdict: 'exceeded',
      stillAbove: true,
      unfinished: true,
    })
    expect(await at(river(1800, [tanker(30)]))).toMatchObject({
      verdict: 'exceeded',
      stillAbove: false,
      unfinished: false,
    })
  })

  it('holds before the cloud arrives if no water is over the limit', async () => {
    expect(await at(river(700, [tanker(1)]))).toMatchObject({ verdict: 'holds', mayRise: true })
  })

  it('holds once a cloud has passed it by, though that is still over the limit downstream', async () => {
    const gauges = [{ name: 'intake', at: [300, 0] }]
    const results = await run(river(1000, [tanker(10, { at: [100, 40] })], { gauges }))
    expect(Math.max(...results.concentration(results.times.length - 1, 0))).toBeGreaterThan(1)
    expect(results.summary.gauges.intake.substances.dye).toMatchObject({
      verdict: 'holds',
      unfinished: false,
    })
  })

  it('waits for a second cloud, and for a release after the run', async () => {
    for (const start of [1600, 2100]) {
      const second = tanker(30, { name: 'second', start, end: start + 100 })
      expect((await at(river(2000, [tanker(1), second]))).verdict).toBe('not settled')
    }
  })

  it.each(['two-step', 'particles'])(
    'holds below an outfall only once its plume is steady, by %s',
    async (method) => {
      const transport = { method, dispersion: 0.2, particles: 20_000, refine: 1 }
      expect((await at(river(800, [outfall(800)], { transport }))).verdict).toBe('not settled')
      expect(await at(river(2000, [outfall(2000)], { transport }))).toMatchObject({
        verdict: 'holds',
        unfinished: false,
      })
    },
  )

  it('is not settled while a tide may bring the cloud back', async () => {
    const level = Array.from({ length: 41 }, (_, k) => [100 * k, 2 + 0.5 * Math.cos((2 * Math.PI * k) / 20)])
    const estuary = {
      ...river(1000, [tanker(30, { at: [620, 0] })]),
      mesh: { line: { from: 0, to: 1200, cells: 120, width: 40 } },
      initial: { level: 2.5 },
      boundaries: [{ name: 'sea', on: 'east', level }],
      gauges: [{ name: 'intake', at: [520, 0] }],
      flow: {},
    }
    expect((await at(estuary)).verdict).toBe('not settled')
  })

  it('is not settled on dry land, and null with no limit', async () => {
    const bed = {
      profile: [
        [0, 0],
        [1150, 0],
        [1160, 3],
        [1200, 3],
      ],
    }
    const gauges = [{ name: 'intake', at: [1190, 20] }]
    const dry = river(50, [tanker(1)], { bed, gauges, boundaries: [], flow: {}, initial: { level: 1 } })
    expect(await at(dry)).toMatchObject({ verdict: 'not settled', reason: REASONS.dry, unfinished: false })
    expect((await at({ ...dry, substances: [{ name: 'dye' }] })).verdict).toBeNull()
  })
})
