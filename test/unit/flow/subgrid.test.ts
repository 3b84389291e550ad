// Levels on coarse meshes, against exact discharges and heads.
import { describe, expect, it } from 'vitest'
import { levelsOf } from '../../../solver/record/gauge.ts'
import { memoryStore } from '../../../solver/run/in-memory.ts'
import { modelOf, randomModel } from '../../support/models.ts'
import { forSeeds, gap, imbalance, largest, lastFrame, run, runCase } from './support.ts'

const G = 9.81
const raster = (height, cellSize = 2) => ({
  terrain: { kind: 'raster', cellSize, sample: async (x, y) => x.map((at, k) => height(at, y[k])) },
})
const onTerrain = async (height, keys) =>
  run(await modelOf({ bed: { file: 'terrain' }, flow: { steady: true }, ...keys }, raster(height)))
const box = (length, width, place = (x, y) => [x, y]) => ({
  outline: [place(0, 0), place(length, 0), place(length, width), place(0, width)],
  west: [place(0, 0), place(0, width)],
  east: [place(length, 0), place(length, width)],
})
const integral = (f, width, strips = 4000) =>
  Array.from({ length: strips }, (_, k) => f(((k + 0.5) * width) / strips)).reduce((a, b) => a + b) *
  (width / strips)

describe('uniform flow on cells of 10 m', () => {
  const SECTIONS = [
    ['a parabola', 48, (y) => 2 * ((y - 24) / 20) ** 2],
    ['a trapezoid', 44, (y) => Math.max(0, (Math.abs(y - 22) - 16) / 2)],
    ['a compound channel', 60, (y) => Math.min(1.5, Math.max(0, (Math.abs(y - 30) - 10) / 2))],
  ]
  // The mesh has no side along the channel where that crosses it at a slant.
  it.each(SECTIONS.flatMap((section) => [0, 0.06].map((slant) => [...section, slant])))(
    'is 2 m deep in %s (%#)',
    async (_, width, section, slant) => {
      const [length, drift] = [600, 600 * slant]
      const stretch = Math.hypot(1, slant)
      const discharge =
        (integral((y) => Math.max(0, 2 - section(y)) ** (5 / 3), width) * Math.sqrt(0.002)) / 0.03
      const across = (x, y) => (y - slant * x) / stretch
      const fall = (x, y) => (0.002 * (length - x + slant * (drift + width / 2 - y))) / stretch
      const { outline, west, east } = box(length, width * stretch + drift)
      const inside = (y) => y >= 0 && y <= width
      const at = [150, 150 * slant + width / 2]
      const { summary } = await onTerrain(
        (x, y) => fall(x, y) + (inside(across(x, y)) ? section(across(x, y)) : 4),
        {
          ...{ mesh: { outline, size: 10 }, friction: { manning: 0.03 }, gauges: [{ name: 'g', at }] },
          initial: {
            level: {
              profile: [
                [0, 3.2],
                [length, 2],
              ],
            },
          },
          boundaries: [
            { name: 'in', on: west, discharge },
            { name: 'out', on: east, level: 2 },
          ],
        },
      )
      expect(Math.abs((summary.gauges.g.level - fall(...at)) / 2 - 1)).toBeLessThan(0.02)
    },
  )
})

it('a meander is as deep on cells of 20 and 10 m as on 5 m', async () => {
  const swing = (x) =>
    14 * Math.max(0, Math.min(1, Math.min(x - 100, 700 - x) / 100)) * Math.sin((Math.PI * x) / 100)
  const valley = (x, y) =>
    Math.min(3, Math.max(0, (Math.abs(y - 40 - swing(x)) - 12) / 2)) + 0.002 * (800 - x)
  const { outline, west, east } = box(800, 80)
  const depth = async (size) => {
    const { summary } = await onTerrain(valley, {
      ...{
        mesh: { outline, size },
        friction: { manning: 0.03 },
        initial: {
          level: {
            profile: [
              [0, 3.6],
              [800, 2],
            ],
          },
        },
        gauges: [{ name: 'g', at: [50, 40] }],
      },
      boundaries: [
        { name: 'in', on: west, discharge: 126 },
        { name: 'out', on: east, level: 2 },
      ],
    })
    return summary.gauges.g.level - 1.5
  }
  const depths = [await depth(20), await depth(10), await depth(5)]
  if (process.env.FIGURES) console.log('meander', depths)
  expect(Math.abs(depths[0] / depths[2] - 1)).toBeLessThan(0.05)
  expect(Math.abs(depths[1] / depths[2] - 1)).toBeLessThan(0.02)
})

it.each(
  [4, 2, 1].flatMap((size) => [
    [size, 'a channel'],
    [size, 'triangles'],
  ]),
)('a weir in the bed holds the head of critical flow, on cells of %i m in %s', async (size, kind) => {
  const cells = 60 / size
  const { summary } = await runCase({
    mesh:
      kind === 'a channel'
        ? { line: { from: 0, to: 60, cells, width: 8 } }
        : { rectangle: { length: 60, width: 8, nx: cells, ny: 8 / size } },
    bed: [0, { in: { x: [29.3, 33.3] }, value: 1 }],
    initial: { level: [0.5, { in: { x: [-1, 31] }, value: 1.6 }] },
    ...{ friction: { manning: 0.01 }, flow: { steady: true }, gauges: [{ name: 'g', at: [15, 4] }] },
    boundaries: [
      { name: 'in', on: 'west', discharge: 8 },
      { name: 'out', on: 'east', level: 0.5 },
    ],
  })
  if (process.env.FIGURES) console.log('weir', size, kind, summary.gauges.g.level - 1, summary.flow.steps)
  expect(Math.abs((summary.gauges.g.level - 1) / 0.69 - 1)).toBeLessThan(0.05)
})

describe.each([6, 0.4])('a road %d m wide across cells of 10 m', (width) => {
  const { outline, west, east } = box(200, 100)
  const strip = (from, to) => [
    [from, -10],
    [to, -10],
    [to + 30, 110],
    [from + 30, 110],
  ]
  const road = (level, more = []) =>
    runCase({
      ...{ duration: 600, mesh: { outline, size: 10 }, friction: { manning: 0.02 } },
      bed: [0, { in: strip(90 - width / 2, 90 + width / 2), value: 1.5 }],
      initial: { level: [0, { in: strip(-50, 90), value: level }] },
      boundaries: [{ name: 'in', on: west, level }, ...more],
      gauges: [
        { name: 'before', at: [70, 50] },
        { name: 'behind', at: [109.5, 50] },
      ],
    })

  it('keeps the land behind it dry', async () => {
    const { model, maxima, summary } = await road(1.4)
    const isBehind = (node) => model.mesh.x[node] > 90 + width / 2 + (model.mesh.y[node] + 10) / 4
    expect(largest(maxima.depth.filter((_, node) => isBehind(node)))).toBe(0)
    expect(summary.gauges.behind.wetAt).toBeNull()
  })

  it("passes a weir's discharge once it is overtopped", async () => {
    const { summary, curves } = await road(1.8, [{ name: 'out', on: east, free: true }])
    const head = summary.gauges.before.level - 1.5 + curves.gauges[0].speed.values.at(-1) ** 2 / (2 * G)
    const weir = 1.705 * Math.hypot(100, 25) * head ** 1.5
    if (process.env.FIGURES) console.log('road', width, summary.boundaries.in.discharge / weir)
    expect(Math.abs(summary.boundaries.in.discharge / weir - 1)).toBeLessThan(0.15)
  })
})

it("the speed at mid-stream in a slow river is Manning's, on cells of 4 m", async () => {
  const depth = (y) => Math.max(0, 1.25 - 0.00375 * (y - 20) ** 2)
  const speed = (y) => (depth(y) ** (2 / 3) * Math.sqrt(0.0004)) / 0.033
  const { outline, west, east } = box(500, 40)
  const { curves } = await onTerrain((x, y) => 0.00375 * (y - 20) ** 2 + 0.0004 * (500 - x), {
    ...{
      mesh: { outline, size: 4 },
      friction: { manning: 0.033 },
      initial: { level: 1.35 },
      gauges: [{ name: 'g', at: [350, 20] }],
    },
    boundaries: [
      { name: 'in', on: west, discharge: integral((y) => depth(y) * speed(y), 40) },
      { name: 'out', on: east, level: 1.25 },
    ],
  })
  if (process.env.FIGURES) console.log('mid-stream', curves.gauges[0].speed.values.at(-1) / speed(20))
  expect(Math.abs(curves.gauges[0].speed.values.at(-1) / speed(20) - 1)).toBeLessThan(0.02)
})

it('viscosity gives the profile across a compound channel', async () => {
  // g h S - g n² u² / h^(1/3) + (h ν u')' = 0, solved in 600 strips by Newton's method and Thomas's.
  const [viscosity, slope, manning, width, strips] = [0.5, 0.001, 0.03, 60, 600]
  const bed = (y) => Math.min(1.2, Math.max(0, (y - 20) / 5))
  const h = Array.from({ length: strips }, (_, k) => 2 - bed(((k + 0.5) * width) / strips))
  const link = (k) =>
    k < 0 || k >= strips - 1 ? 0 : (viscosity * (h[k] + h[k + 1])) / 2 / (width / strips) ** 2
  const u = h.map(() => 1)
  for (let turn = 0; turn < 12; turn++) {
    const drag = h.map((depth, k) => (G * manning ** 2 * u[k]) / Math.cbrt(depth))
    const diagonal = h.map((_, k) => 2 * drag[k] + link(k - 1) + link(k))
    const right = h.map((depth, k) => G * depth * slope + drag[k] * u[k])
    for (let k = 1; k < strips; k++) {
      diagonal[k] -= link(k - 1) ** 2 / diagonal[k - 1]
      right[k] += (link(k - 1) * right[k - 1]) / diagonal[k - 1]
    }
    for (let k = strips - 1; k >= 0; k--) u[k] = (right[k] + link(k) * (u[k + 1] ?? 0)) / diagonal[k]
  }
  const places = [4, 16, 22, 28, 34, 50]
  const { curves } = await onTerrain((x, y) => bed(y) + slope * (1000 - x), {
    mesh: { rectangle: { length: 1000, width, nx: 50, ny: 30 } },
    ...{
      friction: { manning },
      flow: { steady: true, viscosity },
      initial: {
        level: {
          profile: [
            [0, 3],
            [1000, 2],
          ],
        },
      },
    },
    gauges: places.map((y) => ({ name: `${y}`, at: [760, y] })),
    boundaries: [
      {
        name: 'in',
        on: 'west',
        discharge: u.reduce((sum, speed, k) => sum + (speed * h[k] * width) / strips, 0),
      },
      { name: 'out', on: 'east', level: 2 },
    ],
  })
  const errors = places.map(
    (y, g) => (2 * curves.gauges[g].speed.values.at(-1)) / (u[10 * y - 1] + u[10 * y]) - 1,
  )
  if (process.env.FIGURES) console.log('viscous profile', errors)
  expect(largest(errors)).toBeLessThan(0.02)
})

it('with viscosity, the eddy behind a groyne keeps its length when the cells are halved', async () => {
  const { west, east } = box(320, 48)
  const length = async (size) => {
    const results = await runCase({
      mesh: {
        outline: [
          [0, 0],
          [58, 0],
          [58, 16],
          [62, 16],
          [62, 0],
          [320, 0],
          [320, 48],
          [0, 48],
        ],
        size,
      },
      ...{ friction: { manning: 0.025 }, initial: { level: 2 }, flow: { steady: true, viscosity: 0.1 } },
      boundaries: [
        { name: 'in', on: west, discharge: 40 },
        { name: 'out', on: east, level: 2 },
      ],
    })
    const [{ x, y }, { u }] = [results.model.mesh, lastFrame(results)]
    const bank = [...x.keys()].filter((node) => y[node] < 1e-6 && x[node] > 62).sort((a, b) => x[a] - x[b])
    const [a, b] = bank.slice(bank.findLastIndex((node) => u[node] < 0))
    return x[a] + ((x[b] - x[a]) * u[a]) / (u[a] - u[b]) - 62
  }
  expect(Math.abs((await length(4)) / (await length(2)) - 1)).toBeLessThan(0.1)
})

it('on rough terrain within the cells, a lake stays at rest and a flood keeps its volume', () =>
  forSeeds(async (seed) => {
    const rough = (x, y) =>
      Math.sin(x / 7 + seed) * Math.cos(y / 5) + 0.4 * Math.sin(x + 2 * seed) * Math.sin(1.3 * y)
    const keys = {
      mesh: { outline: box(100, 60).outline, size: 12 },
      friction: { manning: 0.03 },
      duration: 100,
      flow: {},
    }
    const lake = await onTerrain(rough, { ...keys, initial: { level: 0.2 } })
    const still = lastFrame(lake)
    expect(gap(still.depth, lake.model.initial.depth)).toBeLessThan(1e-13)
    expect(
      largest(levelsOf(lake.model.bed, still).map((level, i) => still.depth[i] && level - 0.2)),
    ).toBeLessThan(1e-12)
    const flood = await onTerrain(rough, {
      ...keys,
      initial: { level: [-2, { in: { x: [0, 30] }, value: 3 }] },
    })
    expect(imbalance(flood)).toBeLessThan(1e-13)
    // Twice the speed of waves in the deepest water.
    expect(largest(flood.maxima.speed)).toBeLessThan(2 * Math.sqrt(4.4 * G))
  }, 4))

it.each([
  ['a wall', [0, { in: { x: [30, 60] }, value: 3 }]],
  [
    'a beach',
    {
      profile: [
        [0, 0],
        [20, 0],
        [60, 2],
      ],
    },
  ],
])('a wave dies away against %s', async (_, bed) => {
  const results = await runCase({
    ...{ mesh: { line: { from: 0, to: 60, cells: 12 } }, bed, friction: { manning: 0.05 }, duration: 1500 },
    initial: { level: [1, { in: { x: [0, 12] }, value: 1.3 }] },
  })
  expect(largest(lastFrame(results).u)).toBeLessThan(0.01)
})

describe('a steady flow', () => {
  it('is the one that marching reaches', async () => {
    const keys = {
      ...{ friction: { manning: 0.04 }, initial: { level: 1.5 }, duration: 3000, saveEvery: 3000 },
      boundaries: [
        { name: 'in', on: 'west', discharge: 20 },
        { name: 'out', on: 'east', level: 1.5 },
      ],
    }
    const [solved, marched] = [
      run(await randomModel(4, { ...keys, flow: { steady: true } })),
      run(await randomModel(4, keys)),
    ]
    expect(solved.summary.flow.steps).toBeLessThan(marched.summary.flow.steps / 10)
    expect(gap(lastFrame(solved).depth, lastFrame(marched).depth)).toBeLessThan(0.002)
  })

  it('does not depend on a higher flow that it starts from, nor keep the pool that this filled', async () => {
    const river = (level) =>
      modelOf({
        mesh: { rectangle: { length: 200, width: 100, nx: 20, ny: 10 } },
        bed: [
          0,
          {
            in: [
              [-1, 44],
              [201, 44],
              [201, 56],
              [-1, 56],
            ],
            value: 1.5,
          },
        ],
        initial: {
          level: [
            0,
            {
              in: [
                [-1, -1],
                [201, -1],
                [201, 50],
                [-1, 50],
              ],
              value: level,
            },
          ],
        },
        ...{ friction: { manning: 0.03 }, flow: { steady: true } },
        boundaries: [
          {
            name: 'in',
            on: [
              [0, 0],
              [0, 40],
            ],
            discharge: 20,
          },
          {
            name: 'out',
            on: [
              [200, 0],
              [200, 40],
            ],
            level,
          },
        ],
      })
    const flood = lastFrame(run(await river(2)))
    expect(Math.min(...flood.depth)).toBeGreaterThan(0.4)
    const store = memoryStore()
    store.flow.nearby = () => flood
    expect(
      gap(lastFrame(run(await river(1), store)).depth, lastFrame(run(await river(1))).depth),
    ).toBeLessThan(1e-4)
  })

  it.each([0, 3])("brings a pond behind a sill to the river's level, from a level of %i m", async (level) => {
    const across = (from, to, value) => ({
      in: [
        [from, 35],
        [to, 35],
        [to, 65],
        [from, 65],
      ],
      value,
    })
    const { summary } = await runCase({
      mesh: { rectangle: { length: 300, width: 300, nx: 15, ny: 15 } },
      ...{
        bed: [0, across(0, 300, 3), across(115, 165, 1.1)],
        friction: { manning: 0.03 },
        flow: { steady: true },
        initial: { level },
      },
      boundaries: [
        {
          name: 'in',
          on: [
            [0, 0],
            [0, 20],
          ],
          discharge: 20,
        },
        {
          name: 'out',
          on: [
            [300, 0],
            [300, 20],
          ],
          level: 1,
        },
      ],
      gauges: [
        { name: 'river', at: [140, 10] },
        { name: 'pond', at: [150, 200] },
      ],
    })
    // The river falls by 0.06 m along the sill.
    expect(Math.abs(summary.gauges.pond.level - summary.gauges.river.level)).toBeLessThan(0.03)
  })
})
