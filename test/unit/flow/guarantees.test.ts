import { describe, expect, it } from 'vitest'
import { PlainFlow } from '../../../solver/flow/reference-solver.ts'
import { levelsOf } from '../../../solver/record/gauge.ts'
import { modelOf, randomModel, seededRandom } from '../../support/models.ts'
import { forSeeds, gap, imbalance, largest, lastFrame, run, SCHEMES, stepperOf } from './support.ts'

const RANDOM = { file: 'random' }

/** Puddles, films and dry patches, moving every way at up to 4 m/s. */
async function wildModel(seed, keys) {
  const model = await randomModel(seed, keys)
  const random = seededRandom(seed + 3)
  const depth = model.bed.map(() => (random() < 0.3 ? 0 : 2 * random() ** 6))
  const [u, v] = [0, 1].map(() => depth.map(() => 8 * (random() - 0.5)))
  return { ...model, initial: { depth, level: depth.map((h, node) => model.bed[node] + h), u, v } }
}

/** Σ A (h |u|² + g η²) / 2, where η is the rise above a level. */
function waveEnergy({ mesh, bed, gravity, initial }, frame, level) {
  const { depth, u, v } = frame
  const levels = levelsOf(bed, frame)
  const lift = (i) => (depth[i] > 0 ? Math.abs((depth[i] - initial.depth[i]) * (levels[i] - level)) : 0)
  return depth.reduce(
    (sum, h, i) => sum + (mesh.area[i] * (h * (u[i] ** 2 + v[i] ** 2) + gravity * lift(i))) / 2,
    0,
  )
}

describe.each(SCHEMES)('on random meshes and beds, %s', (_, flow) => {
  it('keeps a lake with islands at rest, and its dye in place', () =>
    forSeeds(async (seed) => {
      const substances = [{ name: 'dye', initial: RANDOM }]
      const results = run(await randomModel(seed, { flow, duration: 200, saveEvery: 200, substances }))
      const { depth, u, v } = lastFrame(results)
      expect(gap(depth, results.model.initial.depth)).toBeLessThan(1e-13)
      expect(largest(u) + largest(v)).toBeLessThan(1e-12)
      expect(gap(results.concentration(1, 0), results.concentration(0, 0))).toBeLessThan(1e-12)
    }))

  it('keeps depths non-negative and the volume whole, through wetting and drying', () =>
    forSeeds(async (seed) => {
      const friction = seed % 2 ? { manning: 0.03 } : undefined
      const results = run(await wildModel(seed, { flow, friction, duration: 60, saveEvery: 30 }))
      expect(results.summary.flow.minDepth).toBeGreaterThanOrEqual(0)
      expect(imbalance(results)).toBeLessThan(1e-13)
      // The fastest water starts at 5.7 m/s, and a fall of 4 m adds 9.
      expect(largest(results.maxima.speed)).toBeLessThan(25)
    }))

  it('closes the budgets with boundaries, a source and a withdrawal', () =>
    forSeeds(async (seed) => {
      const model = await randomModel(seed, {
        ...{ flow, duration: 120, saveEvery: 60, friction: { strickler: 30 }, transport: { refine: 1 } },
        boundaries: [
          {
            name: 'in',
            on: 'west',
            discharge: [
              [0, 0],
              [60, 40],
              [120, -5],
            ],
            concentration: { dye: 1 },
          },
          {
            name: 'out',
            on: 'east',
            level: [
              [0, 0.3],
              [60, -0.5],
              [120, 1],
            ],
          },
        ],
        substances: [{ name: 'dye', initial: RANDOM }],
        sources: [
          { name: 'pipe', at: [30, 30], discharge: 2, start: 10, end: 70 },
          { name: 'pump', at: [70, 20], discharge: -3 },
        ],
      })
      const results = run(model)
      const { min, max, mass } = results.summary.substances.dye
      expect(results.summary.flow.minDepth).toBeGreaterThanOrEqual(0)
      expect(imbalance(results)).toBeLessThan(1e-12)
      expect(Math.abs(mass.initial + mass.in - mass.out - mass.final)).toBeLessThan(
        1e-10 * (mass.initial + mass.in),
      )
      expect(min).toBeGreaterThanOrEqual(-1e-12)
      expect(max).toBeLessThanOrEqual(1 + 1e-12)
    }))

  const ripple = (model, seed, level) => {
    const random = seededRandom(seed)
    const depth = model.initial.depth.map((h) => (h > 0.01 ? h + 0.002 * (random() - 0.5) : h))
    const initial = { ...model.initial, depth, level: depth.map((h, node) => model.bed[node] + h) }
    const results = run({ ...model, initial })
    const energies = Array.from(results.times, (_, frame) => waveEnergy(model, results.flow(frame), level))
    expect(Math.max(...energies.slice(1))).toBeLessThan(energies[0])
    expect(energies.at(-1)).toBeLessThanOrEqual(1.001 * energies[2])
  }
  // Central-upwind's steps are a third as long, and cost three times as much.
  const duration = flow.scheme ? 300 : 1500
  const long = { flow, duration, saveEvery: duration / 10 }

  it('never lets a small ripple grow', () =>
    forSeeds(async (seed) => {
      ripple(await randomModel(seed, long), seed, 0.3)
      ripple(await randomModel(seed, { ...long, initial: { level: 3 } }), seed, 3)
    }, 3))

  it.each([
    ['a channel', { line: { from: 0, to: 400, cells: 50 } }],
    ['squares', { rectangle: { length: 100, width: 100, nx: 10, ny: 10 } }],
    ['long cells', { rectangle: { length: 400, width: 50, nx: 8, ny: 8 } }],
  ])('never lets a ripple grow on %s', async (_, mesh) =>
    ripple(await modelOf({ ...long, mesh, initial: { level: 1 } }), 7, 1),
  )
})

it.each([[undefined], [{ manning: 0.04 }], [{ nikuradse: 0.05 }]])(
  'the kernel agrees with the plain TypeScript scheme, with friction %j',
  (friction) =>
    forSeeds(async (seed) => {
      const model = await wildModel(seed, { flow: { order: 1, localSteps: false, subgrid: false }, friction })
      const [plain, stepper] = [new PlainFlow(model), stepperOf(model)]
      for (let step = 0; step < 5; step++) {
        const before = stepper.clock.time
        stepper.step(Infinity)
        expect((stepper.clock.time - before) / plain.longestStep()).toBeCloseTo(1, 7)
        plain.step(stepper.clock.time - before)
      }
      const [ours, theirs] = [stepper.frame(), plain.frame()]
      for (const name of ['depth', 'u', 'v'])
        expect(gap(ours[name], theirs[name])).toBeLessThan(friction ? 1e-7 : 1e-9)
    }),
)
