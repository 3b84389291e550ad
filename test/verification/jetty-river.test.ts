// The papers' own river, which is TELEMAC's.
import { expect, it } from 'vitest'
import { guarantees } from '../../solver/verification/checks.ts'
import { backflow, drained, filledTo } from '../../solver/verification/rivers.ts'
import { describeWithData } from '../support/shared-data.ts'
import { expectPassed, figure, run, sharedCase } from './support.ts'

const BEHIND_JETTY = [270, 300, 550, 480]

function river(keys) {
  const { mesh, boundaries } = sharedCase('river-outfall')
  const [inlet, outlet] = boundaries.map(({ on }) => on)
  return run({ mesh, friction: { strickler: 25 }, ...keys(inlet, outlet) })
}

describeWithData('the river with a jetty', () => {
  it('carries the outfall of river-outfall.json', async () => {
    const results = await run(sharedCase('river-outfall'))
    const { flow, transport, substances, boundaries } = results.summary
    expectPassed(guarantees(results))
    expect(substances.dye.mass.in).toBeCloseTo(800, 7)
    expect(substances.dye.min).toBeGreaterThanOrEqual(0)
    expect(substances.dye.max).toBeLessThanOrEqual(100)
    expect(Math.abs(figure('inflow', boundaries.upstream.discharge) - 750)).toBeLessThan(7.5)
    expect(Math.abs(figure('outflow', boundaries.downstream.discharge) + 750)).toBeLessThan(7.5)
    expect(figure('flow steps', flow.steps) / figure('transport steps', transport.steps)).toBeGreaterThan(100)
    figure('backflow at first order', backflow(results, BEHIND_JETTY))
  })

  it('turns an eddy behind the jetty at second order', async () => {
    const results = await run({ ...sharedCase('river-outfall'), duration: 1800, flow: { order: 2 } })
    expect(figure('backflow', backflow(results, BEHIND_JETTY))).toBeGreaterThan(0.02)
  })

  it('fills from dry to 254 m', async () => {
    const results = await river((inlet) => ({
      duration: 14_400,
      boundaries: [{ name: 'inlet', on: inlet, level: 254 }],
    }))
    const level = filledTo(results, 254)
    figure(level.quantity, level.computed)
    expectPassed([level, ...guarantees(results)])
  })

  it('drains until its outlet turns torrential', async () => {
    const results = await river((_, outlet) => ({
      duration: 3600,
      initial: { level: 255 },
      // The checks take each cell of the outlet as a rectangle.
      flow: { subgrid: false },
      boundaries: [
        {
          name: 'outlet',
          on: outlet,
          discharge: [
            [0, 0],
            [1800, -500],
          ],
        },
      ],
    }))
    drained(results).forEach(({ quantity, computed }) => figure(quantity, computed))
    expectPassed([...drained(results), ...guarantees(results)])
  })
})
