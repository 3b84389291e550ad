import { describe, expect, it } from 'vitest'
import { buildCells, reorder } from '../../../solver/mesh/cells.ts'
import { meshLocator } from '../../../solver/mesh/locate.ts'
import { valueAt } from '../../../solver/base/series.ts'
import { filterWiggles } from '../../../solver/transport/particles/filter.ts'
import { kernels } from '../../support/kernels.ts'
import { randomModel } from '../../support/models.ts'
import {
  carry,
  expectWithin,
  heldWindows,
  highest,
  lowest,
  setUp,
  stillWindows,
  straightChannel,
  straightRiver,
  streamRates,
} from './flows.ts'
import { randomRecord } from './random-flows.ts'

const particles = (count, rest = {}) => ({ method: 'particles', particles: count, ...rest })

/** The dual cell that holds a point is that of the triangle's corner with the greatest weight. */
function nodeAt(mesh, x, y) {
  const { nodes, weights } = meshLocator(mesh).stencil(x, y)
  return nodes[weights.indexOf(highest(weights))]
}

/** Pearson's χ² of the particles in each cell against 1 mg/L, over its mean. Chance alone gives 1 or less. */
function unevenness(mesh, depth, { x, y, mass }) {
  const grams = new Float64Array(depth.length)
  mass.forEach((kg, k) => (grams[nodeAt(mesh, x[k], y[k])] += 1000 * kg))
  const one = (1000 * mass.reduce((sum, kg) => sum + kg * kg, 0)) / mass.reduce((sum, kg) => sum + kg, 0)
  const nodes = [...depth.keys()].filter((node) => depth[node] * mesh.area[node] > 3 * one)
  const miss = (node) =>
    (grams[node] - depth[node] * mesh.area[node]) ** 2 / (depth[node] * mesh.area[node] * one)
  return nodes.reduce((sum, node) => sum + miss(node), 0) / nodes.length
}

async function basin(seed, keys) {
  const model = await randomModel(seed, { substances: [{ name: 'dye', initial: 1 }], ...keys })
  const cells = buildCells(model.mesh, model.boundaries)
  return { model, cells, depth: reorder(model.initial.depth, cells.nodeOf), kernel: kernels.transport }
}

describe('a random walk', () => {
  it.each([0, 0.5, { along: 6, across: 0.6 }, { along: 6, across: 0 }])(
    'stays evenly mixed in an eddy over an uneven bed, with dispersion %o',
    async (dispersion) => {
      const setup = await basin(7, {
        ...{ duration: 300, saveEvery: 300, initial: { level: 1 }, friction: { manning: 0.06 } },
        transport: particles(8000, { dispersion }),
      })
      const eddy = (x, y) => 15 * Math.sin((Math.PI * x) / 100) * Math.sin((Math.PI * y) / 60)
      const { frames } = carry(setup, heldWindows(setup, streamRates(setup, eddy)))
      const { mesh, initial } = setup.model
      expect(highest(initial.depth) / lowest(initial.depth)).toBeGreaterThan(4)
      expect(unevenness(mesh, initial.depth, frames[1].particles[0])).toBeLessThan(1.4)
    },
  )

  it.each([0, 0.5])(
    'stays evenly mixed through wetting, drying, inflow and withdrawal (%f m²/s)',
    async (dispersion) => {
      const { setup, windows, depths } = await randomRecord(4, particles(20_000, { dispersion }))
      setup.model.substances.length = 1
      setup.model.boundaries[1].concentration = setup.model.boundaries[0].concentration
      const { frames } = carry(setup, windows)
      expect(unevenness(setup.model.mesh, depths.at(-1), frames.at(-1).particles[0])).toBeLessThan(1.4)
    },
  )

  it('never crosses a dry bank, however long its steps', async () => {
    const setup = await basin(2, {
      ...{ duration: 600, saveEvery: 200, transport: particles(500, { dispersion: 10 }) },
      bed: [-1, { in: { x: [46, 54] }, value: 1 }],
      substances: [{ name: 'dye', initial: [0, { in: { x: [0, 20] }, value: 1 }] }],
    })
    const { frames, last } = carry(setup, stillWindows(setup))
    const { mesh, initial } = setup.model
    const { x, y } = frames.at(-1).particles[0]
    expect(x).toHaveLength(500)
    expect(highest(x)).toBeGreaterThan(40)
    expect(x.every((_, k) => x[k] < 50 && initial.depth[nodeAt(mesh, x[k], y[k])] > 0)).toBe(true)
    expect(highest(last.filter((_, node) => mesh.x[node] > 46))).toBe(0)
  })

  const river = (transport, rest = {}) =>
    straightRiver({
      ...{ length: 100, width: 30, size: 5, duration: 100, saveEvery: 100, transport },
      sources: [{ name: 'drum', at: [11.3, 13.7], mass: { dye: 1 } }],
      ...rest,
    }).then(({ setup, windows }) => carry(setup, windows))

  it('follows an even current exactly, on an uneven mesh', async () => {
    const { x, y } = (await river(particles(1))).frames[1].particles[0]
    expect(x[0]).toBeCloseTo(61.3, 6)
    expect(y[0]).toBeCloseTo(13.7, 6)
  })

  it('repeats with its seed, and changes with another', async () => {
    const cloud = async (seed) =>
      (await river(particles(50, { dispersion: 0.1, seed }))).frames[1].particles[0]
    expect(await cloud(3)).toEqual(await cloud(3))
    expect((await cloud(4)).x).not.toEqual((await cloud(3)).x)
  })

  it('enters at a boundary, and is counted where it leaves', async () => {
    const keys = { sources: [], inflow: { dye: 2 }, duration: 500, saveEvery: 500 }
    const { dye } = await river(particles(3000), keys)
    expectWithin(dye.mass.in, 30, 1e-12)
    expectWithin(dye.mass.out, 18, 0.01)
  })

  it('warns where too few particles reach a gauge', async () => {
    const gauges = [{ name: 'Intake', at: [40, 14] }]
    const warnings = async (count) =>
      (await river(particles(count, { dispersion: 0.1 }), { gauges })).warnings
    expect(await warnings(10)).toMatchObject([{ cause: expect.stringContaining('reach the gauge "Intake"') }])
    expect(await warnings(1000)).toEqual([])
  })
})

describe('particles in a channel, without dispersion', () => {
  const channel = (keys) =>
    straightChannel({ length: 100, transport: particles(20), ...keys }).then(({ setup, windows }) =>
      carry(setup, windows),
    )

  it("are born at a source with the paper's equal weights, and keep the slug square", async () => {
    const sources = [{ name: 'leak', at: [10.5, 0], start: 3, end: 33, mass: { dye: 0.06 } }]
    const { frames, last } = await channel({ duration: 100, saveEvery: 100, sources })
    const { x, mass } = frames[1].particles[0]
    expect(x).toHaveLength(20)
    for (const kg of mass) expect(kg).toBeCloseTo(0.003, 10)
    last.forEach((value, cell) => expect(value).toBeCloseTo(cell >= 44 && cell < 59 ? 2 : 0, 7))
  })

  it('keep a background even as it enters and leaves', async () => {
    const substances = [{ name: 'dye', initial: 3 }]
    const { dye } = await channel({ duration: 333, saveEvery: 37, substances, inflow: { dye: 3 } })
    expectWithin(dye.min, 3, 1e-7)
    expectWithin(dye.max, 3, 1e-7)
    expectWithin(dye.mass.out, 0.999, 1e-7)
  })

  it('decay with their age, and are counted at a section', async () => {
    const line = [
      [50, -1],
      [50, 1],
    ]
    const { dye, last } = await channel({
      ...{ duration: 400, saveEvery: 400, inflow: { dye: 1 }, sections: [{ name: 'half', line }] },
      substances: [{ name: 'dye', halfLife: 100 }],
    })
    for (const cell of [10, 50, 90]) expectWithin(last[cell], 0.5 ** ((cell + 0.5) / 50), 0.02)
    expectWithin(valueAt(dye.sections[0], 400), 0.15, 0.02)
    expectWithin(dye.mass.out, 0.05, 0.02)
  })

  it("fill still water from a spring at the spring's own concentration", async () => {
    const setup = await setUp({
      ...{ duration: 100, saveEvery: 100, initial: { level: 2 }, transport: particles(20) },
      mesh: { line: { from: 0, to: 101, cells: 101 } },
      boundaries: ['west', 'east'].map((on) => ({ name: on, on, level: 2 })),
      substances: [{ name: 'dye' }],
      sources: [{ name: 'spring', at: [50.5, 0], discharge: 1, concentration: { dye: 4 } }],
    })
    const faces = new Float64Array(100).map((_, face) => (face < 50 ? -0.5 : 0.5))
    const rates = { faces, open: Float64Array.of(-0.5, -0.5), sources: Float64Array.of(1) }
    const { dye, last } = carry(setup, heldWindows(setup, rates))
    for (const cell of [35, 49, 50, 51, 65]) expectWithin(last[cell], 4, 1e-3)
    expect(last[24] + last[76]).toBeLessThan(1e-9)
    expect(dye.max).toBeLessThan(4 + 1e-9)
  })

  it('lose weight to a withdrawal, and keep their concentration', async () => {
    const setup = await setUp({
      ...{ duration: 200, saveEvery: 200, initial: { level: 2 }, transport: particles(20) },
      mesh: { line: { from: 0, to: 100, cells: 100 } },
      boundaries: [
        { name: 'in', on: 'west', discharge: 1 },
        { name: 'out', on: 'east', level: 2 },
      ],
      substances: [{ name: 'dye', initial: [0, { in: { x: [10, 30] }, value: 1 }] }],
      sources: [{ name: 'pump', at: [50.5, 0], discharge: -0.4 }],
    })
    const faces = new Float64Array(99).map((_, face) => (face < 50 ? 1 : 0.6))
    const rates = { faces, open: Float64Array.of(1, -0.6), sources: Float64Array.of(-0.4) }
    const { dye, last } = carry(setup, heldWindows(setup, rates))
    expectWithin(dye.mass.out, 0.4 * 0.04, 1e-9)
    expectWithin(highest(last), 1, 1e-3)
  })
})

describe('the nonlinear filter', () => {
  const filtered = (values, volumes = values.map(() => 1)) => {
    const result = Float64Array.from(values)
    filterWiggles(result, Float64Array.from(volumes))
    return [...result]
  }

  it('takes out a wiggle and keeps its mass', () => {
    const [values, volumes] = [
      [1, 1, 1.2, 0.7, 1.1, 1, 1],
      [1, 2, 3, 2, 1, 1, 1],
    ]
    const mass = (of) => of.reduce((sum, value, cell) => sum + value * volumes[cell], 0)
    const result = filtered(values, volumes)
    expect(mass(result)).toBeCloseTo(mass(values), 12)
    expect(highest(result) - lowest(result)).toBeLessThan(0.11)
  })

  it('leaves a front and a lone peak as they are', () => {
    const values = [1, 1, 0.4, 0, 0, 0, 5, 0, 0]
    expect(filtered(values)).toEqual(values)
  })
})
