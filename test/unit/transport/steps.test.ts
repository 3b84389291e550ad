import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { buildCells, reorder } from '../../../solver/mesh/cells.ts'
import { Curve } from '../../../solver/base/curve.ts'
import { kernels } from '../../support/kernels.ts'
import { randomModel, seededRandom } from '../../support/models.ts'
import {
  carry,
  expectWithin,
  heldWindows,
  highest,
  imbalance,
  losses,
  lowest,
  setUp,
  stillWindows,
  straightChannel,
  streamRates,
} from './flows.ts'

async function lake(seed, keys) {
  const substances = [{ name: 'dye', initial: { file: 'random' } }]
  const model = await randomModel(seed, { saveEvery: 2, substances, ...keys })
  const cells = buildCells(model.mesh, model.boundaries)
  return { model, cells, depth: reorder(model.initial.depth, cells.nodeOf), kernel: kernels.transport }
}

/** Windows that pass test (26) of Audusse and Bristeau, some only just, and the values that their (22) gives. */
function paperSteps({ model, cells, depth }, random) {
  const { left, right } = cells.faces
  let volume = depth.map((each, cell) => each * cells.area[cell])
  let values = reorder(model.substances[0].initial, cells.nodeOf)
  const windows = stillWindows({ model, cells }).map((window) => {
    const wanted = window.faces.map(() => random() - 0.5)
    const upwind = (face) => (wanted[face] > 0 ? left[face] : right[face])
    const given = new Float64Array(cells.count)
    wanted.forEach((each, face) => (given[upwind(face)] += Math.abs(each)))
    const shares = given.map((each, cell) => (Math.min(0.999, 1.3 * random()) * volume[cell]) / each)
    const faces = wanted.map((each, face) => each * shares[upwind(face)])
    const lostMass = losses(
      cells,
      faces.map((each, face) => each * values[upwind(face)]),
    )
    const next = losses(cells, faces).map((lost, cell) => volume[cell] - lost)
    values = values.map((value, cell) =>
      next[cell] > 0 ? (value * volume[cell] - lostMass[cell]) / next[cell] : value,
    )
    volume = next
    return { ...window, faces }
  })
  return { windows, values: reorder(values, cells.cellOf) }
}

describe('transport steps', () => {
  it("are the paper's own, one for each window that passes its test", () =>
    fc.assert(
      fc.asyncProperty(fc.nat(), fc.constantFrom(1, 2), async (seed, order) => {
        const setup = await lake(seed, { transport: { order } })
        const { windows, values } = paperSteps(setup, seededRandom(seed))
        const { steps, last } = carry(setup, windows)
        expect(steps).toBe(windows.length)
        if (order === 1)
          expect(highest(last.map((value, node) => Math.abs(value - values[node])))).toBeLessThan(1e-9)
      }),
      { seed: 2, numRuns: 30 },
    ))

  it.each([1, 2, 3])('of unequal length leave a steady plume steady, on rough bed %i', async (seed) => {
    const setup = await lake(seed, {
      ...{ duration: 3000, saveEvery: 3000, bed: 0, initial: { depth: { file: 'random' } } },
      boundaries: [
        { name: 'in', on: 'west', discharge: 15 },
        { name: 'out', on: 'east', level: 1 },
      ],
      substances: [{ name: 'dye' }],
      sources: [{ name: 'leak', at: [10, 30], start: 0, end: 3000, mass: { dye: 30 } }],
      gauges: [30, 50, 70, 90].flatMap((x) =>
        [22.5, 30, 37.5].map((y) => ({ name: `${x} ${y}`, at: [x, y] })),
      ),
    })
    const { dye } = carry(
      setup,
      heldWindows(
        setup,
        streamRates(setup, (_, y) => y / 4),
      ),
    )
    for (const { times, values } of dye.gauges) {
      const late = values.filter((_, k) => times[k] > 2000)
      expect(highest(late) - lowest(late)).toBeLessThanOrEqual(0.01 * highest(late))
    }
  })

  it('number one in a lake at rest with islands, and move nothing', async () => {
    const setup = await lake(3, { duration: 86_400, saveEvery: 8640 })
    const { steps, last } = carry(setup, stillWindows(setup))
    expect(steps).toBe(1)
    expect(last).toEqual(setup.model.substances[0].initial)
  })

  it('are not taken while the river is clean', async () => {
    const { setup, windows } = await straightChannel({
      ...{ length: 100, duration: 1e9, saveEvery: 1e9 },
      sources: [{ name: 'drum', at: [10, 0], start: 1e9 - 100, mass: { dye: 1 } }],
    })
    expect(carry(setup, windows).steps).toBeLessThan(100)
  })

  it.each([
    ['a sudden spill', {}],
    ['a leak', { end: 50 }],
  ])('end when %s has left the river', async (_, times) => {
    const { setup, windows } = await straightChannel({
      ...{ length: 100, duration: 1e7, saveEvery: 1e7, transport: { dispersion: 0.1 } },
      sources: [{ name: 'drum', at: [10, 0], start: 0, mass: { dye: 1 }, ...times }],
    })
    const { steps, dye } = carry(setup, windows)
    expect(steps).toBeLessThan(2000)
    expect(dye.mass.out).toBeCloseTo(1, 9)
  })
})

describe('decay in a still pond, over 30 days with one frame', () => {
  const pond = async (halfLife) => {
    const setup = await setUp({
      ...{ duration: 30 * 86_400, saveEvery: 30 * 86_400, initial: { level: 1 } },
      mesh: { line: { from: 0, to: 10, cells: 2 } },
      substances: [{ name: 'dye', initial: 1, threshold: 0.25, halfLife }],
    })
    return carry(setup, stillWindows(setup))
  }

  it('takes two half-lives to reach a quarter', async () => {
    const { dye, warnings } = await pond(600)
    expectWithin(dye.maxima.timeAbove[0], 1200, 0.01)
    expect(warnings).toEqual([])
  })

  it('is warned of where it is too fast for the steps', async () => {
    expect((await pond(1)).warnings).toMatchObject([{ place: 'substances[0].halfLife' }])
  })
})

describe('a release on dry ground', () => {
  it.each([{}, { method: 'particles' }, { method: 'particles', dispersion: 1, particles: 100 }])(
    'stays there, in the budget and with a warning, by %o',
    async (transport) => {
      const setup = await setUp({
        ...{ duration: 10, mesh: { line: { from: 0, to: 10, cells: 10 } }, initial: { level: 1 }, transport },
        bed: [0, { in: { x: [5, 10] }, value: 2 }],
        substances: [{ name: 'dye' }],
        sources: [{ name: 'drum', at: [7.5, 0], mass: { dye: 4 } }],
      })
      const { dye, warnings } = carry(setup, stillWindows(setup))
      expect(dye.max).toBe(0)
      expect(imbalance(dye.mass)).toBeLessThan(1e-12)
      expect(warnings).toMatchObject([
        { cause: expect.stringContaining('4 kg of "dye" lies on dry'), at: [7.5, 0] },
      ])
    },
  )
})

describe('a curve', () => {
  it('stays small however long it grows, and keeps its peak', () => {
    const curve = new Curve()
    for (let time = 0; time < 50_000; time++) curve.add(time, time === 12_345 ? 7 : 1 + Math.sin(time / 300))
    const { times, values } = curve.series()
    expect(times.length).toBeLessThan(8192)
    expect(times[values.indexOf(7)]).toBe(12_345)
  })
})
