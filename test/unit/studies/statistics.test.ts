import { describe, expect, test } from 'vitest'
import { calibrate, checkStudy, plannedValues, zonesToMeasure } from '../../../solver/index.ts'
import { fitOf } from '../../../solver/analysis/observations.ts'
import { normalQuantile, percentilesOf, rankCorrelation, ranksOf } from '../../../solver/studies/sampling.ts'
import { Random } from '../../../solver/transport/particles/random.ts'

const drawn = (law, count = 400, seed = 1) =>
  plannedValues(checkStudy({ name: 's', sample: { count, seed, of: { '/x': law } } })).map(
    (values) => values['/x'],
  )

describe('samples', () => {
  test('the normal quantile has its tabulated values', () => {
    expect(normalQuantile(0.975)).toBeCloseTo(1.959964, 6)
    expect(normalQuantile(1e-6)).toBeCloseTo(-4.753424, 5)
  })

  test.each([
    [{ uniform: [10, 20] }, [10.5, 15, 19.5]],
    [{ logUniform: [1, 100] }, [10 ** 0.1, 10, 10 ** 1.9]],
    [{ normal: [10, 2] }, [10 - 2 * 1.644854, 10, 10 + 2 * 1.644854]],
    [{ logNormal: [3, 2] }, [3 / 2 ** 1.644854, 3, 3 * 2 ** 1.644854]],
    [{ triangular: [1, 2, 5] }, [1 + Math.sqrt(0.2), 5 - Math.sqrt(6), 5 - Math.sqrt(0.6)]],
    [{ choice: [1, 2, 7] }, [1, 2, 7]],
  ])('the percentiles of %j are the exact ones', (law, exact) => {
    Object.values(percentilesOf(drawn(law))).forEach((value, i) =>
      expect(Math.abs(value / exact[i] - 1)).toBeLessThan(0.01),
    )
  })

  test('each slice has one sample, and the seed alone decides which', () => {
    const slices = drawn({ uniform: [0, 50] }, 50).map(Math.floor)
    expect(slices.toSorted((a, b) => a - b)).toEqual([...slices.keys()])
    expect(drawn({ uniform: [0, 1] })).toEqual(drawn({ uniform: [0, 1] }))
    expect(drawn({ uniform: [0, 1] }, 400, 2)).not.toEqual(drawn({ uniform: [0, 1] }))
  })

  test('a mixing zone is measured where the inputs bear on it, or where it is asked for', () => {
    const base = { name: 'b', duration: 1, mixingZones: [{ source: 'pipe', substance: 'ammonia' }] }
    const measured = (path, more = {}) =>
      zonesToMeasure(base, { name: 's', sample: { count: 2, of: { [path]: { uniform: [1, 2] } }, ...more } })
        .length
    expect(
      ['/sources/spill/mass/oil', '/sources/pipe/discharge', '/friction'].map((path) => measured(path)),
    ).toEqual([0, 1, 1])
    expect(measured('/transport/dispersion', { mixingZones: true })).toBe(1)
  })

  test('a time that never came is the latest, and ties share a rank', () => {
    expect(percentilesOf([1, 2, 3, null, 4])).toEqual({ p5: 1, p50: 3, p95: null })
    expect(rankCorrelation(ranksOf([1, 2, 3, 4]), ranksOf([9, 5, 5, 1]))).toBeCloseTo(-Math.sqrt(0.9), 12)
  })

  test.each([
    [{ sample: { count: 1e9, of: { '/x': { uniform: [0, 1] } } } }, /limit is 10,000 runs/],
    [
      { vary: Object.fromEntries([...'abcdefghij'].map((key) => [`/${key}`, { values: [1, 2, 3] }])) },
      /59,049 runs/,
    ],
    [{ sample: { count: 5, of: { '/x': { lognormal: [1, 2] } } } }, /Did you mean "logNormal"/],
    [{ calibrate: { '/x': [2, 1] } }, /lower bound first/],
    [{}, /exactly one/],
  ])('%j is refused', (keys, message) => expect(() => checkStudy({ name: 's', ...keys })).toThrow(message))
})

describe('calibration', () => {
  const times = Float64Array.from({ length: 60 }, (_, k) => 100 * k)
  /** Fits a formula in place of a river. */
  function fit(bounds, formula, truth, noise = () => 0, unit = 'm') {
    const observed = times.map((time) => formula(truth, time) + noise())
    return calibrate({ name: 'b', duration: 1 }, { name: 's', calibrate: bounds }, async (wanted) =>
      wanted.map((values) => {
        const modelled = times.map((time) => formula(Object.values(values), time))
        const comparison = { kind: 'series', quantity: 'level', unit, at: times, observed, modelled }
        return {
          comparisons: [
            { ...comparison, curve: { times, values: modelled }, fit: fitOf(observed, modelled) },
          ],
        }
      }),
    )
  }
  const line = ([a, b], time) => a + (b * time) / 6000

  test('the 95% range holds the truth about that often', async () => {
    const random = new Random(1, 0)
    let held = 0
    for (let trial = 0; trial < 200; trial++) {
      const { fitted } = await fit(
        { '/a': [-5, 5], '/b': [-5, 5] },
        line,
        [1, 2],
        () => 0.1 * normalQuantile(random.next()),
      )
      held += Number(fitted[1].low < 2 && fitted[1].high > 2)
    }
    expect(held).toBeGreaterThan(180)
    expect(held).toBeLessThan(200)
  })

  test('it says which values sit on a bound, cannot be told apart, or do nothing', async () => {
    expect(
      (await fit({ '/a': [-5, 5], '/b': [-5, 1] }, line, [1, 2])).fitted.map(({ onBound }) => onBound),
    ).toEqual([null, 'high'])
    const product = await fit(
      { '/a': [1, 9], '/b': [1, 9], '/c': [1, 9] },
      ([a, b], time) => (a * b * time) / 6000,
      [2, 3],
    )
    expect(product.confounded.map(({ paths }) => paths)).toEqual([['/a', '/b']])
    expect(product.fitted[0].value * product.fitted[1].value).toBeCloseTo(6, 2)
    expect(product.fitted[2].determined).toBe(false)
  })

  test('it finds a cloud that the first guess misses altogether', async () => {
    const cloud = ([at, width], time) => Math.exp(-(((time - at) / width) ** 2))
    const { fitted } = await fit(
      { '/at': [300, 5500], '/width': [80, 400] },
      cloud,
      [4800, 150],
      undefined,
      'mg/L',
    )
    expect(fitted[0].value / 4800).toBeCloseTo(1, 2)
    expect(fitted[1].value / 150).toBeCloseTo(1, 1)
  })
})
