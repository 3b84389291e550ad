// Two real floods, against what was observed.
import { statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { guarantees } from '../../solver/verification/checks.ts'
import { scratchFolder, thalweg, thalwegJson } from '../support/cli.ts'
import { describeWithData, shared } from '../support/shared-data.ts'
import { expectPassed, figure, numberRows, rms, run, sharedCase, table } from './support.ts'

describeWithData('real floods', () => {
  /** By the command line, as a user would. Gives the errors at the marks, and the times from transformer A to B and to C.
   * With one height to a cell: on the sub-grid bed it takes minutes, and `npm run bench -- malpasset` runs that. */
  async function malpasset(order) {
    const folder = scratchFolder()
    const [caseFile, project, maxima] = ['case.json', 'flood.thalweg', 'maxima.csv'].map((name) =>
      join(folder, name),
    )
    const input = sharedCase('malpasset')
    input.mesh.file = input.initial.depth.file = shared('cases', input.mesh.file)
    writeFileSync(caseFile, JSON.stringify({ ...input, flow: { order, subgrid: false } }))
    const { flow, gauges } = await thalwegJson(['run', caseFile, '-o', project, '--threads', '1'])
    expect(flow.minDepth).toBeGreaterThanOrEqual(0)
    expect(Math.abs(figure('change of volume', flow.volume.final / flow.volume.initial - 1))).toBeLessThan(
      1e-12,
    )
    expect(figure('project, MB', statSync(project).size / 1e6)).toBeLessThan(300)

    await thalweg(['export', project, '-o', maxima, '--maxima'])
    const wet = numberRows(maxima).filter(([, , , , maxDepth]) => maxDepth > 0.01)
    const errors = table('malpasset', 'obs_police_marks.csv').map(([, x, y, , level]) => {
      const gap = (node) => Math.hypot(node[0] - x, node[1] - y)
      return wet.reduce((a, b) => (gap(b) < gap(a) ? b : a))[5] - level
    })
    expect(errors).toHaveLength(17)
    const { A, B, C } = gauges
    const times = figure('A to B, A to C', [B.wetAt - A.wetAt, C.wetAt - A.wetAt])
    figure(`Malpasset ${order}: RMS, P1, RMS of the rest`, [rms(errors), errors[0], rms(errors.slice(1))])
    return { errors, times }
  }

  it('Malpasset meets the police marks at first order', async () => {
    expect(rms((await malpasset(1)).errors)).toBeLessThan(3)
  })

  describe('Malpasset at second order', () => {
    let flood
    beforeAll(async () => void (flood = await malpasset(2)))

    it('meets the travel times', () => {
      expect(Math.abs(flood.times[0] / 1140 - 1)).toBeLessThan(0.1)
      expect(Math.abs(flood.times[1] / 1320 - 1)).toBeLessThan(0.1)
    })

    it('meets the 16 police marks after P1', () => {
      expect(rms(flood.errors.slice(1))).toBeLessThan(3)
    })

    // A hydraulic jump runs up past P1. See docs/verification.md.
    it('is no further from all 17 marks than the 3.71 m that was measured', () => {
      expect(rms(flood.errors)).toBeLessThan(3.75)
    })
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
