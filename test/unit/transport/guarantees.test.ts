import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createTransport } from '../../../solver/transport/create.ts'
import { carry, highest, imbalance, lowest } from './flows.ts'
import { randomRecord } from './random-flows.ts'

const dispersions = fc.constantFrom(0, 0.3, 20, { along: 6, across: 0.6 }, { along: 3, across: 0 })
const volumes = fc.record({ order: fc.constantFrom(1, 2), dispersion: dispersions })
const particles = fc.record({
  method: fc.constant('particles'),
  particles: fc.constantFrom(1, 40, 600),
  dispersion: dispersions,
})
const shapes = fc.record({ channel: fc.boolean(), vigour: fc.constantFrom(0.1, 1, 4) })

const RUNS = Number(process.env.TRANSPORT_RUNS ?? 1)
const forAll = (transports, runs, check) =>
  fc.assert(
    fc.asyncProperty(fc.nat(), transports, shapes, async (...given) => check(await randomRecord(...given))),
    { seed: 5, numRuns: RUNS * runs, endOnFailure: true },
  )

/** Whether water comes in at the free end, and brings the spill back. */
const returns = (windows) => windows.some(({ open }) => open.at(-1) > 0)

/** kg in the water of the nodes for which `chosen` holds. */
const massIn = ({ area, x }, depth, values, chosen = () => true) =>
  values.reduce((sum, value, node) => sum + (chosen(x[node]) ? value * depth[node] * area[node] : 0), 0) /
  1000

describe('finite volumes on random meshes, beds and flows', () => {
  it('close every budget, keep every bound, and leave a background as it is', () =>
    forAll(volumes, 150, ({ setup, windows, depths }) => {
      const { substances, frames } = carry(setup, windows)
      const [background, dye, spill] = substances
      for (const { mass } of substances) expect(imbalance(mass)).toBeLessThan(1e-11)
      expect([background.min, background.max]).toEqual([1, 1])
      expect(Math.min(dye.min, spill.min)).toBeGreaterThanOrEqual(0)
      expect(dye.max).toBeLessThanOrEqual(3)
      if (!returns(windows)) expect(spill.mass.in).toBeCloseTo(3, 12)
      for (const { concentration } of frames) {
        expect(lowest(concentration[1])).toBeGreaterThanOrEqual(0)
        expect(highest(concentration[1])).toBeLessThanOrEqual(3)
        expect(concentration[2].every((value) => value >= 0 && value < Infinity)).toBe(true)
      }
      const shown = massIn(setup.model.mesh, depths.at(-1), frames.at(-1).concentration[1])
      expect(Math.abs(shown - dye.mass.final)).toBeLessThan(1e-10 * (dye.mass.initial + dye.mass.in))
    }))

  it('count at a section what the water beyond it gains', () =>
    forAll(volumes, 30, ({ setup, windows, depths }) => {
      // With the east end shut, the section's far side has no other way in or out.
      const { cells, model } = setup
      const shut = windows.slice(0, 1)
      const gained = Float64Array.from(depths[1])
      for (let face = cells.open.start[1]; face < cells.open.count; face++) {
        if (shut[0].open[face] > 0) return
        gained[cells.nodeOf[cells.open.cell[face]]] -= shut[0].open[face] / cells.area[cells.open.cell[face]]
        shut[0].open[face] = 0
      }
      const { substances, frames } = carry(setup, shut)
      const beyond = (frame, depth) =>
        massIn(model.mesh, depth, frames[frame].concentration[1], (x) => x > 81)
      const passed = substances[1].sections[0].values.at(-1)
      expect(passed).toBeCloseTo(beyond(1, gained) - beyond(0, depths[0]), 9)
    }))

  it('decay what was released by its age alone, where nothing leaves', () =>
    forAll(volumes, 30, ({ setup, windows }) => {
      const still = windows.map(({ faces, open, sources, ...times }) => ({
        ...times,
        ...{ faces: faces.fill(0), open: open.fill(0), sources: sources.fill(0) },
      }))
      const rate = Math.LN2 / 25
      const left = 2 * Math.exp(-47 * rate) + (Math.exp(-23 * rate) - Math.exp(-56 * rate)) / (33 * rate)
      expect(carry(setup, still).substances[2].mass.final).toBeCloseTo(left, 10)
    }))
})

describe('particles on random meshes, beds and flows', () => {
  it('close every budget, hold its final mass, and stay in the mesh', () =>
    forAll(particles, 80, ({ setup, windows }) => {
      const { substances, frames } = carry(setup, windows)
      if (!returns(windows)) expect(substances[2].mass.in).toBeCloseTo(3, 12)
      substances.forEach(({ mass, max }, k) => {
        const cloud = frames.at(-1).particles[k]
        expect(imbalance(mass)).toBeLessThan(1e-11)
        expect(cloud.mass.reduce((sum, each) => sum + each, 0)).toBeCloseTo(mass.final, 10)
        expect(cloud.x.every((x) => x > -1e-9 && x < 100 + 1e-9)).toBe(true)
        expect(cloud.y.every((y) => y > -1e-9 && y < 60 + 1e-9)).toBe(true)
        expect(frames.at(-1).concentration[k].every((value) => value >= 0 && value < Infinity)).toBe(true)
        expect(max).toBeLessThan(Infinity)
      })
    }))
})

describe.each([
  ['finite volumes', volumes],
  ['particles', particles],
])('%s', (_, transports) => {
  it('resume from a checkpoint with the very same results', () =>
    forAll(transports, 20, ({ setup, windows }) => {
      const whole = carry(setup, windows)
      let transport = createTransport(setup)
      const frames = [transport.frame()]
      let pauses = 0
      for (const window of windows) {
        while (transport.time < window.end) {
          transport.advance(window, () => Number.isInteger(Math.log2(++pauses)))
          transport = createTransport({ ...setup, snapshot: structuredClone(transport.snapshot()) })
        }
        frames.push(transport.frame())
      }
      const { steps, substances, warnings } = whole
      expect(frames).toEqual(whole.frames)
      expect(transport.result()).toEqual({ steps, substances, warnings })
    }))
})
