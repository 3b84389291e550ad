// The answers from a real run of the public plume case, against the exact Gaussian plume.
import { expect, it } from 'vitest'
import { answers } from '../../../solver/analysis/answers.ts'
import { describeWithData } from '../../support/shared-data.ts'
import { figure, run, sharedCase } from '../../verification/support.ts'
import { AREA, centreline, LENGTH, RATE, THRESHOLD, WIDTH } from './gaussian.ts'

describeWithData('plume.json', () => {
  it('has the mixing zone, the dilution and the largest load of the exact plume', async () => {
    const { mixingZones, loads } = answers(await run(sharedCase('plume')))
    const [[zone], [load]] = [mixingZones, loads]
    const error = (name, value, exact) => Math.abs(figure(name, value) / exact - 1)
    expect(error('largest load', load.rate, (RATE * THRESHOLD) / centreline(500))).toBeLessThan(0.05)
    expect(error('width', zone.width, WIDTH)).toBeLessThan(0.05)
    expect(error('length', zone.length, LENGTH)).toBeLessThan(0.05)
    expect(error('area', zone.area, AREA)).toBeLessThan(0.05)
    expect(zone).toMatchObject({ leavesModel: false, stillGrowing: false, unresolved: false })
    const { distance, concentration } = zone.dilution
    const far = distance.findIndex((along) => along > 400)
    expect(error('peak at 400 m', concentration[far], centreline(distance[far]))).toBeLessThan(0.05)
  })
})
