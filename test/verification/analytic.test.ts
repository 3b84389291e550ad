// The tables of SWASHES and TELEMAC check our exact solutions, and the solver at their laboratory scales.
import { expect, it } from 'vitest'
import { interpolate, meshLocator } from '../../solver/mesh/locate.ts'
import { damBreak, MACDONALD, overBump, thackerBowl } from '../../solver/verification/exact.ts'
import { bump, bumpBed, depthError, largest, lastFlow } from '../../solver/verification/measures.ts'
import { bowlKeys } from '../../solver/verification/unsteady.ts'
import { describeWithData } from '../support/shared-data.ts'
import { figure, inputsFor, run, table } from './support.ts'

const swashes = (name) => table('analytic', 'swashes', `${name}.dat`)
const worst = (rows, error) => largest(rows.map((row) => Math.abs(error(row))))

/** In per cent, against rows of x, y and depth. */
function tableError(results, rows) {
  const locator = meshLocator(results.model.mesh)
  const errors = rows.map(
    ([x, y, depth]) => interpolate(locator.stencil(x, y), lastFlow(results).depth) - depth,
  )
  return (
    (100 * errors.reduce((sum, error) => sum + Math.abs(error), 0)) /
    rows.reduce((sum, row) => sum + row[2], 0)
  )
}

describeWithData('published tables of exact solutions', () => {
  it("Stoker's dam break, 5 mm deep", async () => {
    const rows = swashes('stoker_512')
    expect(worst(rows, ([x, depth]) => damBreak(0.005, 0.001).at(x - 5, 6).depth - depth)).toBeLessThan(5e-8)
    const results = await run({
      duration: 6,
      mesh: { line: { from: 0, to: 10, cells: 512 } },
      initial: { depth: [0.001, { in: { x: [0, 5] }, value: 0.005 }] },
    })
    expect(
      figure(
        'Stoker, %',
        tableError(
          results,
          rows.map(([x, depth]) => [x, 0, depth]),
        ),
      ),
    ).toBeLessThan(0.3)
  })

  it("Thacker's bowl, 0.1 m deep", async () => {
    const rows = swashes('thacker_2d_planar')
    const { bed, level, period } = thackerBowl(1, 0.1)
    expect(
      worst(rows, ([x, y, depth]) => Math.max(0, level(x, y, 3 * period) - bed(x, y)) - depth),
    ).toBeLessThan(1e-5)
    expect(figure('Thacker, %', tableError(await run(bowlKeys(1, 0.1, 100)), rows))).toBeLessThan(3)
  })

  it("MacDonald's channel, on triangles", async () => {
    const rows = swashes('macdonald_manning_transition_shock').filter((row) => row[1] === 0.05)
    // The table holds means over 1 m, which differ from point values next to the jump.
    const smooth = rows.filter(([x]) => Math.abs(x - MACDONALD.jump) > 1)
    expect(worst(smooth, ([x, , depth]) => MACDONALD.depth(x) - depth)).toBeLessThan(1e-3)
    expect(worst(smooth, (row) => MACDONALD.bed(row[0]) - row[6])).toBeLessThan(5e-3)
    const results = await run({
      duration: 600,
      mesh: { rectangle: { length: 100, width: 2, nx: 200, ny: 2 } },
      bed: { profile: [[0, MACDONALD.bed(0)], ...rows.map((row) => [row[0], row[6]]), [100, 0]] },
      friction: { manning: 0.0328 },
      initial: { level: 2.87871 },
      boundaries: [
        { name: 'in', on: 'west', discharge: 4 },
        { name: 'out', on: 'east', level: 2.87871 },
      ],
    })
    expect(
      figure(
        'MacDonald, %',
        tableError(
          results,
          rows.map(([x, , depth]) => [x, 1, depth]),
        ),
      ),
    ).toBeLessThan(1)
  })

  it.each(['kinetic', 'central-upwind'])(
    'a lake at rest round a bump that stands out of it, %s',
    async (scheme) => {
      const results = await run({
        duration: 20,
        mesh: {
          outline: [
            [0, 0],
            [25, 0],
            [25, 2],
            [0, 2],
          ],
          size: 0.25,
        },
        bed: bumpBed(),
        initial: { level: 0.1 },
        flow: { scheme },
      })
      expect(
        largest(
          lastFlow(results).depth.map((depth, node) => Math.abs(depth - results.model.initial.depth[node])),
        ),
      ).toBeLessThan(1e-13)
      expect(largest(results.maxima.speed)).toBeLessThan(1e-12)
    },
  )

  it.each([
    ['bumpflu', 8.858893836, 1.8],
    ['bumpcri', 0.6, -0.15],
  ])("TELEMAC's %s, on its own mesh", async (name, discharge, level) => {
    const file = `../data/analytic/telemac-bump/f2d_${name}.slf`
    const exact = await inputsFor({}).field({ file, variable: 'EXACT DEPTH' }, 'depth')
    const { x, y } = exact.mesh
    const end = (at) => [Math.min(...y), Math.max(...y)].map((side) => [at, side])
    const results = await run({
      duration: 80,
      mesh: { file },
      initial: { level: Math.max(level, 0.5) },
      boundaries: [
        { name: 'in', on: end(Math.min(...x)), discharge },
        { name: 'out', on: end(Math.max(...x)), level },
      ],
    })
    const rows = Array.from(x, (_, node) => [x[node], y[node], exact.values[node]])
    expect(figure(`${name}, %`, tableError(results, rows))).toBeLessThan(1)
  })
})

it('the exact jump behind the bump conserves momentum, and a strip of triangles finds it', async () => {
  const depth = overBump(bump, 10, 0.18, 0.33)
  // SWASHES puts the jump at 11.665 m.
  expect([depth(11.66) < 0.1, depth(11.67) > 0.25]).toEqual([true, true])
  const results = await run({
    duration: 120,
    mesh: {
      outline: [
        [0, 0],
        [25, 0],
        [25, 0.6],
        [0, 0.6],
      ],
      size: 0.15,
    },
    bed: bumpBed(),
    initial: { level: 0.33 },
    boundaries: [
      {
        name: 'in',
        on: [
          [0, 0],
          [0, 0.6],
        ],
        discharge: 0.108,
      },
      {
        name: 'out',
        on: [
          [25, 0],
          [25, 0.6],
        ],
        level: 0.33,
      },
    ],
  })
  expect(figure('jump in 2D, %', depthError(results, depth))).toBeLessThan(1)
})
