// Dye tests in real rivers, against what was measured.
import { expect, it } from 'vitest'
import { valueAt } from '../../solver/base/series.ts'
import { PREDICTION_FACTOR, predictedDispersion } from '../../solver/model/predicted-dispersion.ts'
import { describeWithData } from '../support/shared-data.ts'
import { antietam, antietamCurves, records, severn } from './dye-tests.ts'
import { figure, rms, run } from './support.ts'

describeWithData('dye tests', () => {
  it('the predicted dispersion is as close to 71 measured values as the docs say', () => {
    const errors = records('dispersion-coefficients', 'measured.csv').map((row) =>
      Math.abs(
        Math.log(
          predictedDispersion(row.width_m, row.mean_depth_m, row.velocity_ms, row.shear_velocity_ms) /
            row.dispersion_m2s,
        ),
      ),
    )
    const within = (factor) => errors.filter((error) => error < Math.log(factor)).length
    expect(figure('within a factor of two', within(2))).toBeGreaterThanOrEqual(46)
    expect(figure('within the range', within(PREDICTION_FACTOR))).toBeGreaterThanOrEqual(69)
  })

  it('the Severn’s peaks are predicted with nothing fitted, and the range holds them', async () => {
    const { gauges } = (await run(severn())).summary
    const errors = records('severn', 'peaks.csv').map(({ station_m, peak_mgL }) => {
      const { peak, dispersionRange } = gauges[`${station_m} m`].substances.dye
      figure(`Severn, ${station_m} m`, `${peak} in ${JSON.stringify(dispersionRange.peak)}`)
      expect(dispersionRange.peak.low).toBeLessThan(peak_mgL)
      expect(dispersionRange.peak.high).toBeGreaterThan(peak_mgL)
      return Math.abs(peak / peak_mgL - 1)
    })
    expect(
      figure('Severn, mean error of the peaks', errors.reduce((a, b) => a + b) / errors.length),
    ).toBeLessThan(0.25)
  })

  it('Antietam Creek’s curves are matched with fitted dead zones', async () => {
    const { curves } = await run(antietam())
    const errors = antietamCurves().map((observed, k) => {
      const peak = Math.max(...observed.map(([, value]) => value))
      const error =
        rms(observed.map(([time, value]) => valueAt(curves.gauges[k].substances[0], time) - value)) / peak
      return figure(`Antietam, S${k + 1}, RMS over the peak`, error)
    })
    expect(Math.max(...errors)).toBeLessThan(0.05)
  })
})
