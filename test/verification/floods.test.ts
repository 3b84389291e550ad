// Two real floods, against what was observed.
import { expect, it } from 'vitest'
import { compareObservation } from '../../solver/analysis/observations.ts'
import { guarantees } from '../../solver/verification/checks.ts'
import { describeWithData } from '../support/shared-data.ts'
import { expectPassed, figure, rms, run, sharedCase, table } from './support.ts'

describeWithData('real floods', () => {
  async function malpasset(order) {
    const marks = table('malpasset', 'obs_police_marks.csv').map(([, x, y, , level]) => [x, y, level])
    const results = await run({
      ...sharedCase('malpasset'),
      flow: { order },
      observations: [{ name: 'Police', marks }],
    })
    const { minDepth, volume } = results.summary.flow
    expect(minDepth).toBeGreaterThanOrEqual(0)
    expect(Math.abs(volume.final / volume.initial - 1)).toBeLessThan(1e-12)
    const { fit } = compareObservation(results, results.model.observations[0])
    expect(fit.count).toBe(17)
    expect(figure(`Malpasset ${order}, RMS`, fit.rms)).toBeLessThan(3)
    const { A, B, C } = results.summary.gauges
    return figure('A to B, A to C', [B.wetAt - A.wetAt, C.wetAt - A.wetAt])
  }

  it('Malpasset meets the police marks at first order', () => malpasset(1))

  it('Malpasset meets the police marks and the travel times at second order', async () => {
    const [toB, toC] = await malpasset(2)
    expect(Math.abs(toB / 1140 - 1)).toBeLessThan(0.1)
    expect(Math.abs(toC / 1320 - 1)).toBeLessThan(0.1)
  })

  it('Merewether is meshed, has its terrain mended, and meets the five peak levels', async () => {
    const results = await run(sharedCase('merewether'))
    expectPassed(guarantees(results))
    expect(results.summary.warnings).toContainEqual(expect.stringMatching(/small gaps were filled/))
    const observed = table('merewether', 'ObservationPoints.csv')
    const errors = observed.map(([, , id, , level]) => results.summary.gauges[id].maxLevel - level)
    expect(errors).toHaveLength(5)
    expect(figure('Merewether, RMS', rms(figure('errors', errors)))).toBeLessThan(0.25)
  })
})
