import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { chartTable, xAxisOf, yAxisOf } from '../../../solver/index.ts'
import { chartOption } from '../../../renderer/charts/option.ts'
import { budgetFigures } from '../../../renderer/features/results/curves/figures.ts'

describe('charts', () => {
  it('become a table with every value, where series differ in their times, jump or have gaps', () => {
    const series = [
      { name: 'Model', x: [0, 60, 120], y: [0.1 + 0.2, NaN, 3] },
      { name: 'Exact', x: [60, 60, 90], y: [1, 2, 2] },
    ]
    expect(chartTable({ series, xLabel: 'Time', timeAxis: true, yUnit: 'm' })).toEqual({
      header: ['Time (s)', 'Model (m)', 'Exact (m)'],
      rows: [
        [0, 0.1 + 0.2, null],
        [60, null, 1],
        [60, null, 2],
        [90, null, 2],
        [120, 3, null],
      ],
    })
  })

  it('have room on their axis for every value and threshold', () => {
    const value = fc.integer({ min: -1e6, max: 1e6 })
    fc.assert(
      fc.property(
        fc.array(value, { minLength: 2 }),
        fc.integer({ min: -12, max: 6 }),
        fc.integer({ min: 3, max: 8 }),
        (whole, power, ticks) => {
          const [threshold, ...y] = whole.map((each) => each * 10 ** power)
          const { min, max } = yAxisOf(
            { series: [{ name: '', x: y, y }], levels: [{ value: threshold }] },
            ticks,
          )
          const slack = 1e-6 * (max - min)
          expect(max).toBeGreaterThan(min)
          for (const each of [threshold, ...y]) expect(each >= min - slack && each <= max + slack).toBe(true)
        },
      ),
    )
  })

  it('show a long run in hours', () => {
    const series = [{ name: '', x: [0, 36_000], y: [0, 0] }]
    expect(xAxisOf({ series, timeAxis: true })).toEqual({ min: 0, max: 10, unit: 'h', size: 3600 })
  })

  it('keep the unit when the name of an axis must be cut', () => {
    const chart = { series: [], yLabel: 'Concentration of a substance with a long name', yUnit: 'mg/L' }
    const { yAxis } = chartOption(chart, { dark: false, width: 200, height: 150 })
    expect(yAxis.name).toMatch(/^Concentration.*… \(mg\/L\)$/)
  })

  it('never hand a name to ECharts as a template or a key', () => {
    const name = '{a|<b>x</b>} {c}'
    const chart = { series: [{ name, x: [0, 1], y: [0, 1] }], places: [{ value: 0.5, label: name }] }
    const option = chartOption(chart, { dark: false, width: 600, height: 300 })
    expect(JSON.stringify(option)).not.toMatch(/<b>|rich/)
    expect(option.legend.formatter(option.series[0].name)).toBe(name)
  })
})

it("a budget's error counts what came in, left and decayed", () => {
  const figures = new Map(budgetFigures({ initial: 20, in: 80, out: 50, decayed: 9, final: 40 }, 'kg'))
  expect(figures.get('Error, as a share of the total')).toBe('0.01')
})
