import { describe, expect, it } from 'vitest'
import { RunError } from '../../../solver/base/errors.ts'
import { levelsOf } from '../../../solver/record/gauge.ts'
import { modelOf, randomModel } from '../../support/models.ts'
import { forSeeds, gap, imbalance, largest, lastFrame, run, runCase, SCHEMES } from './support.ts'

const G = 9.81
const MESHES = [
  ['a channel', { line: { from: 0, to: 200, cells: 50, width: 10 } }],
  ['triangles', { rectangle: { length: 200, width: 10, nx: 40, ny: 2 } }],
]
const ends = (west, east) => [
  { name: 'in', on: 'west', ...west },
  ...(east ? [{ name: 'out', on: 'east', ...east }] : []),
]
const sloping = (slope) => ({
  profile: [
    [0, 200 * slope],
    [200, 0],
  ],
})
const normalDepth = (q, n, slope) => ((q * n) / Math.sqrt(slope)) ** 0.6
const gauges = [{ name: 'middle', at: [100, 0] }]
const depthInMiddle = ({ curves }) => curves.gauges[0].depth.values.at(-1)

describe.each(MESHES)('on %s', (_, mesh) => {
  it('a discharge enters a dry bed in full', async () => {
    const results = await runCase({
      mesh,
      duration: 40,
      boundaries: ends({
        discharge: [
          [0, 0],
          [40, 10],
        ],
      }),
    })
    expect(results.summary.flow.volume.final).toBeCloseTo(200, 9)
    expect(results.summary.boundaries.in.discharge).toBeCloseTo(10, 6)
  })

  it.each([
    ['normal depth', { slope: 0.001 }],
    [
      'a rating curve',
      { rating: [0, 0.5, 1, 1.4, 1.5, 2].map((h) => [h, (10 * h ** (5 / 3) * Math.sqrt(0.001)) / 0.03]) },
    ],
    ['a level', { level: normalDepth(2, 0.03, 0.001) }],
  ])('a river from dry reaches uniform flow above %s', async (_, outlet) => {
    const keys = {
      bed: sloping(0.001),
      friction: { manning: 0.03 },
      boundaries: ends({ discharge: 20 }, outlet),
    }
    const results = await runCase({ mesh, gauges, ...keys, flow: { steady: true } })
    expect(depthInMiddle(results) / normalDepth(2, 0.03, 0.001)).toBeCloseTo(1, 2)
    expect(results.summary.boundaries.out.discharge).toBeCloseTo(-20, 9)
    expect(results.summary.warnings).toEqual([])
  })

  it('a torrent keeps both of its given values, and leaves past a level that it cannot feel', async () => {
    const boundaries = ends({ discharge: 25, level: 0.5 }, { level: 0.2 })
    const { depth, u } = lastFrame(await runCase({ mesh, duration: 300, boundaries }))
    expect(
      gap(
        depth,
        depth.map(() => 0.5),
      ),
    ).toBeLessThan(1e-4)
    expect(
      gap(
        u,
        u.map(() => 5),
      ),
    ).toBeLessThan(1e-3)
  })

  it('a high tailwater drowns a torrential inlet, which then keeps its discharge', async () => {
    const boundaries = ends({ discharge: 25, level: 0.5 }, { level: 2.5 })
    const results = await runCase({ mesh, gauges, boundaries, flow: { steady: true } })
    expect(depthInMiddle(results)).toBeCloseTo(2.5, 2)
    expect(results.summary.boundaries.in.discharge).toBeCloseTo(25, 9)
  })

  it("a level below the bed lets a reservoir out at Ritter's critical discharge", async () => {
    const results = await runCase({
      mesh,
      duration: 40,
      initial: { level: 1 },
      boundaries: ends({ level: -1 }),
    })
    expect(-results.summary.boundaries.in.discharge / (10 * (8 / 27) * Math.sqrt(G))).toBeCloseTo(1, 1)
  })

  it('says so when an outflow cannot be drawn, and not when it can', async () => {
    const drawn = (discharge) =>
      runCase({ mesh, duration: 30, initial: { level: 1 }, boundaries: ends({ discharge }) })
    const [gentle, greedy] = [await drawn(-2), await drawn(-40)]
    expect(gentle.summary.flow.volume.out).toBeCloseTo(60, 9)
    expect(gentle.summary.warnings).toEqual([])
    expect(greedy.summary.warnings).toEqual([expect.stringMatching(/boundary "in" could not all be drawn/)])
    expect(imbalance(greedy)).toBeLessThan(1e-13)
  })

  it('a withdrawal takes no more than there is, and says so', async () => {
    const sources = [{ name: '$& pump', at: [100, 0], discharge: -50 }]
    const { summary } = await runCase({ mesh, duration: 100, initial: { level: 0.1 }, sources })
    expect(summary.flow.volume.out).toBeLessThan(200)
    expect(summary.warnings).toEqual([expect.stringContaining('the source "$& pump"')])
  })

  it('a source on dry ground gives all its water', async () => {
    const sources = [{ name: 'pipe', at: [100, 0], discharge: 0.5, start: 7, end: 47 }]
    const results = await runCase({ mesh, duration: 60, friction: { manning: 0.03 }, sources })
    expect(results.summary.flow.volume.final).toBeCloseTo(20, 10)
    expect(Math.max(...results.maxima.depth)).toBeLessThan(0.3)
  })
})

it.each([1, 2])(
  'a sheet far thinner than the steps of its bed keeps to normal depth, at order %i',
  async (order) => {
    const results = await runCase({
      ...{
        mesh: MESHES[0][1],
        gauges,
        bed: sloping(0.05),
        friction: { manning: 0.05 },
        duration: 1500,
        flow: { order },
      },
      boundaries: ends({ discharge: 0.05 }, { free: true }),
    })
    expect(Math.abs(depthInMiddle(results) / normalDepth(0.005, 0.05, 0.05) - 1)).toBeLessThan(
      order === 1 ? 0.05 : 0.01,
    )
  },
)

describe('a free boundary', () => {
  const free = (...sides) => sides.map((on) => ({ name: on, on, free: true }))
  const flume = {
    outline: [
      [0, 0],
      [200, 0],
      [200, 20],
      [0, 20],
    ],
    size: 6,
  }
  const [inlet, outlet] = [0, 200].map((x) => [
    [x, 0],
    [x, 20],
  ])

  it.each(SCHEMES)('lets a ripple leave a lake, on any bed, with %s', (_, flow) =>
    forSeeds(async (seed) => {
      const model = await randomModel(seed, {
        ...{ flow, duration: 300, boundaries: free('east', 'west', 'north'), ...(seed % 2 && { bed: 0 }) },
        initial: { level: [1, { in: { centre: [50, 30], radius: 15 }, add: 0.01 }] },
      })
      const frame = lastFrame(run(model))
      expect(largest(levelsOf(model.bed, frame).map((level, i) => frame.depth[i] && level - 1))).toBeLessThan(
        0.001,
      )
    }, 4),
  )

  it.each([1, 2])('keeps normal flow on an unstructured mesh, at order %i', async (order) => {
    const depth = normalDepth(1, 0.03, 0.001)
    const results = await runCase({
      ...{ mesh: flume, bed: sloping(0.001), friction: { manning: 0.03 }, duration: 1500, flow: { order } },
      initial: { depth, unitDischarge: [1, 0] },
      boundaries: [
        { name: 'in', on: inlet, discharge: 20 },
        { name: 'out', on: outlet, free: true },
      ],
    })
    expect(largest(lastFrame(results).depth.map((h) => h / depth - 1))).toBeLessThan(0.02)
  })

  it.each(MESHES)('holds no jump below a torrent that starts from rest, on %s', async (_, mesh) => {
    const depth = normalDepth(1.5, 0.03, 0.02)
    const results = await runCase({
      ...{ mesh, bed: sloping(0.02), friction: { manning: 0.03 }, duration: 400, initial: { depth } },
      boundaries: ends({ discharge: 15, level: 4 + depth }, { free: true }),
    })
    const lower = lastFrame(results).depth.filter((_, i) => results.model.mesh.x[i] > 100)
    // The last cell has no slope, and so feels only half of the fall.
    expect(largest(lower.map((h) => h / depth - 1))).toBeLessThan(0.2)
  })

  it('is an overfall where it starts dry', async () => {
    const results = await runCase({
      ...{ mesh: flume, bed: sloping(0.001), friction: { manning: 0.03 }, duration: 1500 },
      boundaries: [
        { name: 'in', on: inlet, discharge: 20 },
        { name: 'out', on: outlet, free: true },
      ],
      gauges: [{ name: 'brink', at: [200, 10] }],
    })
    expect(Math.abs(results.summary.boundaries.out.discharge / -20 - 1)).toBeLessThan(0.01)
    expect(Math.abs(results.summary.gauges.brink.level / Math.cbrt(1 / G) - 1)).toBeLessThan(0.15)
  })

  it('lets friction slow an even flow evenly', async () => {
    const results = await runCase({
      ...{ mesh: MESHES[1][1], friction: { manning: 0.03 }, duration: 200 },
      ...{ initial: { depth: 2, velocity: [1, 0] }, boundaries: free('west', 'east') },
    })
    const exact = 1 / (1 + (200 * G * 0.03 ** 2) / 2 ** (4 / 3))
    expect(largest(lastFrame(results).u.map((u) => u / exact - 1))).toBeLessThan(0.002)
  })
})

describe('a run that goes wrong', () => {
  const keys = { mesh: MESHES[1][1], duration: 100, saveEvery: 10, initial: { level: 1 } }

  it('ends when its step collapses, and says where and when', async () => {
    const model = await modelOf({
      ...keys,
      boundaries: ends({
        discharge: [
          [20, 1],
          [21, 1e19],
        ],
      }),
    })
    expect(() => run(model)).toThrow(RunError)
    expect(() => run(model)).toThrow(/step collapsed .* at 20 s, near \([05]\.00, /)
  })

  it('ends when a value is not finite', async () => {
    const model = await modelOf(keys)
    model.initial.u[model.mesh.x.indexOf(100)] = NaN
    expect(() => run(model)).toThrow(/stopped being finite at [\d.]+ s, near \((9[05]|10[05]|110)\.00, /)
  })

  it('is refused where a steady flow has no way out', async () => {
    const model = await modelOf({ ...keys, boundaries: ends({ discharge: 1 }), flow: { steady: true } })
    expect(() => run(model)).toThrow(/cannot become steady/)
  })
})

it('a closed basin without friction settles at its mean level', async () => {
  const initial = {
    level: {
      profile: [
        [0, 1],
        [200, 2],
      ],
    },
  }
  const { depth, u } = lastFrame(await runCase({ mesh: MESHES[1][1], initial, flow: { steady: true } }))
  expect(
    gap(
      depth,
      depth.map(() => 1.5),
    ),
  ).toBeLessThan(1e-3)
  expect(largest(u)).toBeLessThan(0.01)
})

it('a pond that fills slowly is steady at the level of its rating curve, without waiting for it', async () => {
  const { summary } = await runCase({
    ...{
      mesh: MESHES[0][1],
      gauges,
      friction: { manning: 0.03 },
      initial: { level: 1 },
      flow: { steady: true },
    },
    boundaries: ends(
      { discharge: 0.3 },
      {
        rating: [
          [1, 0],
          [2, 0.5],
        ],
      },
    ),
  })
  expect(summary.gauges.middle.level).toBeCloseTo(1.6, 2)
  // It closes in by e in area / (dQ/dh) = 4,000 s, and a step is under Δx / √(1.5 g h).
  const stepsToFill = (4000 * Math.log(1 / 5e-4)) / (4 / Math.sqrt(1.5 * G))
  expect(summary.flow.steps).toBeLessThan(stepsToFill)
})
