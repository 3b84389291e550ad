import { describe, expect, it } from 'vitest'
import { valueAt } from '../../../solver/base/series.ts'
import { figure } from '../../verification/support.ts'
import {
  carry,
  crossing,
  expectWithin,
  highest,
  imbalance,
  moments,
  setUp,
  stillWindows,
  straightChannel,
  straightRiver,
} from './flows.ts'

const carried = ({ setup, windows }) => ({ ...carry(setup, windows), mesh: setup.model.mesh })
const bell = (x) => Math.exp(-(((x - 30) / 8) ** 2))

describe.each([
  ['finite volumes', {}],
  ['particles', { method: 'particles', particles: 8000 }],
])('%s against exact solutions', (_, method) => {
  const tolerance = method.method ? 0.1 : 0.05

  it('a sudden release that drifts, spreads and decays', async () => {
    const [dispersion, seconds, halfLife] = [0.25, 200, 150]
    const { mesh, last, dye } = carried(
      await straightRiver({
        ...{ length: 190, width: 80, size: 2.5, duration: 220, saveEvery: 220 },
        substances: [{ name: 'dye', halfLife }],
        sources: [{ name: 'drum', at: [30, 40], start: 20, mass: { dye: 3 } }],
        transport: { dispersion, ...method },
      }),
    )
    const left = 3 * 0.5 ** (seconds / halfLife)
    const { cx, vx, vy } = moments(mesh, last)
    expectWithin(highest(last), (1000 * left) / (4 * Math.PI * 2 * dispersion * seconds), tolerance)
    expectWithin(Math.sqrt(vx), 10, 0.05)
    expectWithin(Math.sqrt(vy), 10, 0.05)
    expect(Math.abs(cx - 130)).toBeLessThan(1.5)
    expectWithin(dye.mass.final, left, 1e-6)
    expectWithin(dye.mass.decayed, 3 - left, 1e-6)
  })

  it('dispersion along and across the flow, in proportion to depth × shear velocity', async () => {
    const scale = 2 * 0.5 * 0.05 * Math.sqrt(9.81 / Math.cbrt(2))
    const { mesh, frames } = carried(
      await straightRiver({
        ...{ length: 300, width: 60, size: 2, duration: 300, saveEvery: 150, friction: { manning: 0.05 } },
        sources: [{ name: 'drum', at: [50, 30], mass: { dye: 1 } }],
        transport: { dispersion: { along: 6, across: 0.6 }, ...method },
      }),
    )
    const [early, late] = [1, 2].map((frame) => moments(mesh, frames[frame].concentration[0]))
    expectWithin((late.vx - early.vx) / 300, 6 * scale, tolerance)
    expectWithin((late.vy - early.vy) / 300, 0.6 * scale, tolerance)
  })

  it('a cloud in a channel, at a gauge and through a section', async () => {
    const { dye } = carried(
      await straightChannel({
        ...{ length: 300, duration: 600, saveEvery: 600 },
        sources: [{ name: 'drum', at: [50.5, 0], mass: { dye: 1 } }],
        gauges: [{ name: 'gauge', at: [150.5, 0] }],
        sections: [
          {
            name: 'section',
            line: [
              [150, -1],
              [150, 1],
            ],
          },
        ],
        transport: { dispersion: 0.5, ...method },
      }),
    )
    const exact = (t) => (500 * Math.exp(-((100 - 0.5 * t) ** 2) / (2 * t))) / Math.sqrt(2 * Math.PI * t)
    for (const time of [170, 200, 240]) expectWithin(valueAt(dye.gauges[0], time), exact(time), tolerance)
    expectWithin(valueAt(dye.sections[0], 199), 0.5, 0.03)
    expectWithin(valueAt(dye.sections[0], 600), 1, 1e-6)
  })

  it('a cloud in still water drifts to the deep side at K ∇h / h', async () => {
    const profile = Array.from({ length: 41 }, (_, k) => [2.5 * k, -Math.exp((2.5 * k - 50) / 25)])
    const setup = await setUp({
      ...{ duration: 100, saveEvery: 100, bed: { profile }, initial: { level: 0 } },
      mesh: { rectangle: { length: 100, width: 20, nx: 50, ny: 10 } },
      substances: [{ name: 'dye' }],
      sources: [{ name: 'drum', at: [50, 10], mass: { dye: 1 } }],
      transport: { dispersion: 0.5, ...method },
    })
    const { last } = carry(setup, stillWindows(setup))
    const grams = last.map((value, node) => value * setup.model.initial.depth[node])
    expectWithin(moments(setup.model.mesh, grams).cx - 50, (100 * 0.5) / 25, tolerance)
  })
})

describe('finite volumes', () => {
  async function bellError(order, cells) {
    const profile = Array.from({ length: 2001 }, (_, k) => [k / 20, bell(k / 20)])
    const { mesh, last } = carried(
      await straightChannel({
        ...{ length: 100, cells, duration: 70.3, saveEvery: 70.3 / 3, transport: { order } },
        substances: [{ name: 'dye', initial: { profile } }],
      }),
    )
    return last.reduce((sum, value, cell) => sum + Math.abs(value - bell(mesh.x[cell] - 35.15)), 0) / cells
  }

  it('converge at second order on a smooth cloud', async () => {
    const errors = [await bellError(2, 50), await bellError(2, 200)]
    expect(Math.log2(errors[0] / errors[1]) / 2).toBeGreaterThan(1.7)
    expect(errors[1]).toBeLessThan((await bellError(1, 200)) / 5)
  })

  /** The summed error of a round cloud that has drifted 12 m and spread, on a generated mesh. */
  async function cloudError(order, dispersion, size) {
    const seconds = 24
    const { setup, windows } = await straightRiver({
      ...{ length: 52, width: 36, size, duration: seconds, saveEvery: seconds },
      transport: { order, dispersion },
    })
    const { x, y, area } = setup.model.mesh
    const cloudAt = (time) => {
      const variance = 16 + 2 * dispersion * time
      const squared = (node) => (x[node] - 20 - 0.5 * time) ** 2 + (y[node] - 18) ** 2
      return x.map((_, node) => (16 / variance) * Math.exp(-squared(node) / (2 * variance)))
    }
    setup.model.substances[0].initial = cloudAt(0)
    const { last } = carry(setup, windows)
    return cloudAt(seconds).reduce((sum, exact, node) => sum + Math.abs(last[node] - exact) * area[node], 0)
  }

  // Dispersion takes forward Euler steps, so its small error falls only as the step does.
  it.each([
    [1, 0, 0.7],
    [2, 0, 2],
    [2, 0.02, 1],
  ])(
    'of order %i, with a dispersion of %f, converge on triangles at an order over %f',
    async (order, dispersion, least) => {
      const [coarse, fine] = [
        await cloudError(order, dispersion, 2),
        await cloudError(order, dispersion, 0.5),
      ]
      expect(
        figure(`order ${order}, dispersion ${dispersion}`, Math.log2(coarse / fine) / 2),
      ).toBeGreaterThan(least)
    },
  )

  it.each([200, 0.5, 0.1])(
    'keep a smooth peak and do not overshoot at a front, in steps of up to %f s',
    async (saveEvery) => {
      // The high value at the outlet leaves at once, but would allow any overshoot under it.
      const shaped = (shape) => ({
        profile: Array.from({ length: 801 }, (_, k) => [k / 4, k > 780 ? 2 : shape(k / 4)]),
      })
      const { substances, frames } = carried(
        await straightChannel({
          ...{ length: 200, duration: 200, saveEvery },
          substances: [
            { name: 'dye', initial: shaped((x) => Math.exp(-((x - 30.5) ** 2) / 50)) },
            { name: 'block', initial: shaped((x) => Number(x > 15 && x < 55)) },
          ],
        }),
      )
      expectWithin(highest(frames.at(-1).concentration[0]), 1, 0.025)
      expect(highest(substances[1].maxima.peak.subarray(0, 190))).toBeLessThan(1.001)
    },
  )

  const plume = async (transport) =>
    carried(
      await straightRiver({
        ...{ length: 220, width: 80, size: 2, duration: 500, saveEvery: 500, transport },
        sources: [{ name: 'diffuser', at: [10, 40], start: 0, end: 500, mass: { dye: 5 } }],
      }),
    )

  it.each([
    [1, 0.1],
    [2, 0.003],
  ])('of order %i warn of their own mixing, and tell its size', async (order, dispersion) => {
    const { mesh, last, warnings } = await plume({ order, dispersion })
    const numerical = crossing(mesh, last, 210).deviation ** 2 / (2 * 400) - dispersion
    expect(warnings).toHaveLength(1)
    expectWithin(Number(/about ([\d.]+) m²\/s/.exec(warnings[0].cause)[1]), numerical, 0.3)
    expect(Math.abs(warnings[0].at[1] - 40)).toBeLessThan(3)
  })

  it('do not warn where dispersion governs', async () => {
    const { mesh, last, warnings } = await plume({ dispersion: 0.1 })
    expect(warnings).toEqual([])
    expectWithin(crossing(mesh, last, 210).deviation, Math.sqrt(80), 0.05)
  })

  it.each([{ threshold: 0.01 }, {}])('time a front at every node, with %o', async (substance) => {
    const { dye } = carried(
      await straightChannel({
        ...{ length: 200, duration: 500, saveEvery: 500, substances: [{ name: 'dye', ...substance }] },
        inflow: {
          dye: [
            [0, 0],
            [100, 1],
            [110, 1],
            [210, 0],
          ],
        },
      }),
    )
    expect(Math.abs(dye.maxima.arrival[100] - 202)).toBeLessThan(3)
    expect(Math.abs(dye.maxima.timeAbove[100] - 208)).toBeLessThan(6)
    expectWithin(dye.maxima.peak[100], 1, 0.01)
    expectWithin(dye.mass.in, 0.11, 1e-12)
    expect(imbalance(dye.mass)).toBeLessThan(1e-12)
  })
})
