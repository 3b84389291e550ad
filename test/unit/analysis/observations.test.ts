import { describe, expect, it } from 'vitest'
import { compareObservation, fitOf } from '../../../solver/analysis/observations.ts'
import { seriesFromPairs } from '../../../solver/base/series.ts'
import { gridMesh, madeUp } from './made-up.ts'

const numbers = (...values) => Float64Array.from(values)
const mesh = gridMesh(10, 4, (s, t) => [10 * s, 4 * t])

describe('observations', () => {
  it('give bias, RMS error and Nash-Sutcliffe efficiency by their definitions', () => {
    expect(fitOf(numbers(1, 2, 3, 6), numbers(2, 2, 5, 5))).toEqual({
      count: 4,
      bias: 0.5,
      rms: Math.sqrt(1.5),
      nse: 1 - 6 / 14,
    })
    expect(fitOf(numbers(1, 2, 3), numbers(2, 2, 2)).nse).toBe(0)
    expect(fitOf(numbers(0.1, 0.1, 0.1), numbers(1, 2, 3)).nse).toBeNull()
    expect(fitOf(numbers(), numbers())).toEqual({ count: 0, bias: null, rms: null, nse: null })
  })

  it('at a gauge are paired with the model at their own times, and only within the run', async () => {
    const results = await madeUp(mesh, { gauges: [{ name: 'bridge' }] })
    results.curves = {
      gauges: [
        {
          level: seriesFromPairs([
            [0, 10],
            [100, 11],
          ]),
          depth: {},
        },
      ],
    }
    const series = seriesFromPairs([
      [-5, 0],
      [25, 10],
      [50, 10.25],
      [130, 99],
    ])
    const observation = { kind: 'series', name: 'log', gauge: 'bridge', quantity: 'level', series }
    expect(compareObservation(results, observation)).toMatchObject({
      skipped: 2,
      unit: 'm',
      fit: { count: 2, bias: 0.25, rms: 0.25 },
    })
    expect(() => compareObservation(results, { ...observation, gauge: 'weir' })).toThrow(/gauge "weir"/)
  })

  it('of high water use the nearest node that was ever deeper than 0.01 m', async () => {
    const results = await madeUp(mesh, { bed: (x) => x, depth: (x) => (x < 5.5 ? 2 : x < 7.5 ? 0.01 : 0) })
    const marks = { x: numbers(8, 1.2), y: numbers(2, 1), values: numbers(7.5, 3) }
    const comparison = compareObservation(results, { kind: 'marks', name: 'marks', marks })
    expect([...comparison.modelled]).toEqual([7, 3])
    expect(comparison.marks[0].distance).toBe(3)
    expect(comparison.fit.bias).toBe(-0.25)
  })

  it('along x are compared with the middle of a 2D mesh, at the nearest frame', async () => {
    const results = await madeUp(mesh, { dye: (x, y, t) => x + y + t })
    const profile = seriesFromPairs([
      [0.5, 102.5],
      [7.3, 109.3],
      [12, 0],
    ])
    const { fit, time, skipped } = compareObservation(results, {
      kind: 'profile',
      name: 'exact',
      quantity: 'dye',
      time: 90,
      profile,
    })
    expect([time, skipped]).toEqual([100, 1])
    expect(fit.rms).toBeLessThan(1e-12)
  })
})
