import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import Papa from 'papaparse'
import { describe, expect, test } from 'vitest'
import { normalQuantile } from '../../../solver/studies/sampling.ts'
import { Random } from '../../../solver/transport/particles/random.ts'
import { thalweg, thalwegJson } from '../../support/cli.ts'
import { describeWithData } from '../../support/shared-data.ts'
import { antietamStudy, FLOW, folderWith, LOAD, PEAK, reach, twelve } from '../../support/study-cases.ts'

const peakOf = (summary) => summary.gauges.intake.substances.dye.peak
const study = (at, name = 'study.json', ...flags) =>
  thalwegJson(['study', at(name), '-o', at('p.thalweg'), ...flags])

describe('thalweg study', () => {
  test('twelve variations compute three flows, and name the governing case', async () => {
    const at = folderWith({ 'base.json': reach(), 'study.json': twelve('base.json') })
    const { runs, governing } = await study(at)
    expect(runs.map(({ values }) => values[FLOW])).toEqual([5, 10, 20].flatMap((flow) => Array(4).fill(flow)))
    expect(runs.filter(({ summary }) => !summary.flow.reused)).toHaveLength(3)
    expect(peakOf(runs[3].summary) / peakOf(runs[0].summary)).toBeCloseTo(8, 4)
    expect(governing[0]).toMatchObject({ path: PEAK, scenario: runs[3].scenario, verdict: 'exceeded' })
    await thalweg(['export', at('p.thalweg'), '-o', at('runs.csv'), '--study', 'Permit'])
    const { data } = Papa.parse(readFileSync(at('runs.csv'), 'utf8').trim(), {
      header: true,
      dynamicTyping: true,
    })
    expect(data.map((row) => row[PEAK])).toEqual(runs.map(({ summary }) => peakOf(summary)))
    expect(data.filter((row) => row.governing)).toMatchObject([{ [FLOW]: 5, [LOAD]: 2 }])
  })

  test('one bad run does not lose the rest, and a wrong path is refused before anything is made', async () => {
    const varying = (path, values) => ({ name: 'Places', case: reach(), vary: { [path]: { values } } })
    const at = folderWith({
      'wrong.json': varying('/sources/tankr/start', [1, 2]),
      'study.json': varying('/sources/tanker/at', [
        [100, 0],
        [5000, 0],
      ]),
    })
    const wrong = await thalweg(['study', at('wrong.json'), '-o', at('p.thalweg')])
    expect(wrong).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/wrong.json, line 1.*Did you mean "\/sources\/tanker\/start"/),
    })
    expect(existsSync(at('p.thalweg'))).toBe(false)
    const { status, stdout, stderr } = await thalweg([
      'study',
      at('study.json'),
      '-o',
      at('p.thalweg'),
      '--json',
    ])
    expect(status).toBe(1)
    expect(stderr).toContain('"Places: Tanker at no. 2" failed')
    expect(JSON.parse(stdout).runs).toMatchObject([
      { summary: { scenario: 'Places: Tanker at no. 1' } },
      { summary: null },
    ])
  })

  test('a log-normal load gives a log-normal peak, and no frames are stored', async () => {
    const of = {
      [LOAD]: { logNormal: [1, 2], scale: true },
      '/substances/dye/halfLife': { uniform: [1e12, 2e12] },
    }
    const at = folderWith({
      'base.json': reach(),
      'study.json': { name: 'Loads', case: 'base.json', sample: { count: 100, of } },
    })
    const { runs, percentiles, exceedance, ranking } = await study(at)
    const median = peakOf(runs[0].summary) / runs[0].values[LOAD]
    const exact = { p5: median / 2 ** 1.644854, p50: median, p95: median * 2 ** 1.644854 }
    for (const key in exact) expect(Math.abs(percentiles[PEAK][key] / exact[key] - 1)).toBeLessThan(0.035)
    expect(median * 2 ** normalQuantile(1 - exceedance[PEAK])).toBeCloseTo(2, 0.7)
    expect(ranking[PEAK][0]).toMatchObject({ path: LOAD, correlation: expect.closeTo(1, 6) })
    expect(await thalwegJson(['inspect', at('p.thalweg')])).toMatchObject({
      flows: 1,
      scenarios: [{ name: 'Reach' }],
    })
  })

  test('calibration recovers two zones of friction from noisy levels, and adopts them', async () => {
    // Normal depth in a wide channel, (n q / √S)^0.6, holds at the outlet and far above the change of friction.
    const truth = { '/friction/manning/0': 0.025, '/friction/manning/1/value': 0.045 }
    const random = new Random(3, 0)
    const marks = [0.025, 0.045].flatMap((n, zone) =>
      [0, 1, 2, 3, 4, 5].map((k) => {
        const x = 5000 * zone + 550 + 400 * k
        return [x, 0, 10 - x / 1000 + (n / Math.sqrt(0.001)) ** 0.6 + 0.01 * normalQuantile(random.next())]
      }),
    )
    const long = {
      ...{ ...reach(), substances: [], sources: [], observations: [{ name: 'Marks', marks }] },
      mesh: { line: { from: 0, to: 10_000, cells: 100, width: 10 } },
      bed: {
        profile: [
          [0, 10],
          [10_000, 0],
        ],
      },
      friction: { manning: [0.035, { in: { x: [5000, 10_000] }, value: 0.035 }] },
    }
    const calibrate = Object.fromEntries(Object.keys(truth).map((path) => [path, [0.01, 0.1]]))
    const at = folderWith({ 'study.json': { name: 'Friction', case: long, calibrate } })
    const { runs, best, rms, rmsBefore, uncertainty } = await study(at, 'study.json', '--adopt')
    expect(runs.length).toBeLessThanOrEqual(30)
    for (const path in truth) {
      expect(Math.abs(best[path] / truth[path] - 1)).toBeLessThan(0.03)
      expect(uncertainty[path].high / uncertainty[path].low).toBeLessThan(1.1)
    }
    expect([rms < 0.02, rmsBefore > 0.1]).toEqual([true, true])
    await thalweg(['export', at('p.thalweg'), '-o', at('fitted.json')])
    expect(JSON.parse(readFileSync(at('fitted.json'), 'utf8')).friction.manning[0]).toBe(
      best['/friction/manning/0'],
    )
  })
})

describeWithData('Antietam Creek', () => {
  test('calibration fits the first two dye curves unaided', async () => {
    const { observations } = await study(folderWith({ 'study.json': antietamStudy(2, 150) }))
    for (const { after } of observations) expect(after.nse).toBeGreaterThan(0.9)
    expect(observations[1].before.nse).toBeLessThan(0)
  })
})

describe('a case that extends another', () => {
  test('finds its base’s files, and follows a change to the base', async () => {
    const base = { ...reach(), set: { [FLOW]: { file: 'flow.csv' } } }
    const at = folderWith({ 'base.json': base, 'flow.csv': 'time (s),discharge (m3/s)\n0,10\n5000,10\n' })
    mkdirSync(at('more'))
    writeFileSync(at('more/Low.json'), JSON.stringify({ extends: '../base.json', scale: { [FLOW]: 0.5 } }))
    const run = (name) => thalwegJson(['run', at(name), '-o', at('p.thalweg')])
    const low = await run('more/Low.json')
    expect(low.scenario).toBe('Low')
    expect(Math.abs(low.boundaries.upstream.discharge)).toBeCloseTo(5, 3)
    writeFileSync(at('base.json'), JSON.stringify({ ...base, scale: { [LOAD]: 3 } }))
    await run('base.json')
    expect((await thalwegJson(['inspect', at('p.thalweg')])).scenarios).toMatchObject([
      { outOfDate: true },
      { outOfDate: false },
    ])
    expect(peakOf(await thalwegJson(['run', at('p.thalweg'), '--pending'])) / peakOf(low)).toBeCloseTo(3, 4)
  })

  test('refuses a circle', async () => {
    const at = folderWith({ 'a.json': { extends: 'b.json' }, 'b.json': { extends: 'a.json' } })
    expect(await thalweg(['run', at('a.json'), '-o', at('p.thalweg')])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a.json → b.json → a.json'),
    })
  })
})
