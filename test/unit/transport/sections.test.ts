import { describe, expect, it } from 'vitest'
import { runInMemory } from '../../../solver/run/in-memory.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf } from '../../support/models.ts'
import { expectWithin } from './flows.ts'

const LINE = { line: { from: 0, to: 100, cells: 50, width: 10 } }
const GRID = { rectangle: { length: 100, width: 10, nx: 50, ny: 5 } }

/** 10 m³/s at 1 m/s, with a front of 2 mg/L that is at x = 60 by the end. A direction of 1 counts the flow as positive. */
async function sectionsOn(mesh, places) {
  const model = await modelOf({
    ...{ mesh, duration: 60, initial: { level: 1, velocity: [1, 0] } },
    boundaries: [
      { name: 'in', on: 'west', discharge: 10, concentration: { dye: 2 } },
      { name: 'out', on: 'east', level: 1 },
    ],
    substances: [{ name: 'dye' }],
    sections: places.map(([x, direction], k) => ({
      name: `section ${k}`,
      line: [-20, 20].map((y) => [x, direction * y]),
    })),
  })
  return Object.values(runInMemory(model, kernels).summary.sections)
}

describe('sections', () => {
  it('that share a face count the same mass', async () => {
    const [first, second] = await sectionsOn(LINE, [
      [50, 1],
      [50, 1],
    ])
    expect(second).toEqual(first)
    expectWithin(second.mass.dye, 0.2, 1e-3)
  })

  it('on a row of nodes count the mass that passes that row, whichever way they are drawn', async () => {
    const [forth, back] = await sectionsOn(GRID, [
      [40, 1],
      [40, -1],
    ])
    expectWithin(forth.mass.dye, 0.4, 0.01)
    expectWithin(back.mass.dye, -forth.mass.dye, 1e-12)
  })

  it.each([
    ['a channel', LINE],
    ['a map', GRID],
  ])('at the very ends of %s carry its discharge', async (_, mesh) => {
    const places = [0, 100].flatMap((x) => [1, -1].map((direction) => [x, direction]))
    const sections = await sectionsOn(mesh, places)
    sections.forEach(({ discharge }, k) => expectWithin(discharge, 10 * places[k][1], 1e-3))
  })
})
