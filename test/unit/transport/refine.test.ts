import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { buildCells, reorder } from '../../../solver/mesh/cells.ts'
import { outlineEdges } from '../../../solver/mesh/outline.ts'
import { subdivide } from '../../../solver/mesh/subdivide.ts'
import { refineModel } from '../../../solver/model/refined.ts'
import { fineView } from '../../../solver/record/fine-view.ts'
import { flowRecord } from '../../../solver/record/flow-record.ts'
import { addGains, recordLayout } from '../../../solver/record/layout.ts'
import { memoryStore, quietHost } from '../../../solver/run/in-memory.ts'
import { runScenario } from '../../../solver/run/simulate.ts'
import { FineFlow } from '../../../solver/transport/refine/fine-flow.ts'
import { FlowState } from '../../../solver/transport/flow-state.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf, randomMesh, randomModel, seededRandom } from '../../support/models.ts'
import { largest, outcome, run } from '../flow/support.ts'
import { expectWithin, highest, imbalance, lowest, streamRates } from './flows.ts'

const forAll = (numRuns, check) =>
  fc.assert(fc.asyncProperty(fc.nat(1e6), fc.constantFrom(2, 4, 8), check), {
    ...{ seed: 14, numRuns: numRuns * Number(process.env.TRANSPORT_RUNS ?? 1), endOnFailure: true },
  })
const sum = (values) => values.reduce((total, value) => total + value, 0)
const someTriangles = (seed, { triangles }) => {
  const random = seededRandom(seed)
  return Uint8Array.from({ length: triangles.length / 3 }, () => random() < (seed % 4) / 8 + 0.05)
}

/** A flood over islands, with an outfall, an intake, a weir, a pump and rain. */
const flood = (seed, transport = {}) =>
  randomModel(
    seed,
    {
      ...{ duration: 60, saveEvery: 20, friction: { manning: 0.03 } },
      boundaries: [
        { name: 'in', on: 'west', discharge: 15, concentration: { salt: 1, dye: 3 } },
        { name: 'out', on: 'east', level: 0.1, concentration: { salt: 1 } },
      ],
      substances: [
        { name: 'salt', initial: 1 },
        { name: 'dye', initial: { file: 'random' } },
        { name: 'spill' },
      ],
      sources: [
        { name: 'outfall', at: [31, 22], radius: 12, discharge: 1, concentration: { salt: 1, dye: 2 } },
        { name: 'intake', at: [70, 40], discharge: -0.2 },
        { name: 'drum', at: [22, 33], start: 5, mass: { spill: 2 } },
      ],
      structures: [
        {
          name: 'weir',
          weir: {
            line: [
              [52, -1],
              [58, 35],
            ],
            crest: 0.35,
          },
        },
        { name: 'pump', pump: { from: [15, 15], to: [85, 45], discharge: 0.3 } },
      ],
      rain: [{ name: 'storm', intensity: 50, concentration: { salt: 1 } }],
      transport: { dispersion: 0.1, ...transport },
    },
    { nx: 6, ny: 4 },
  )

describe('a subdivided mesh', () => {
  it('covers the same ground, and has no node hanging on a side', () =>
    forAll(12, async (seed, parts) => {
      const coarse = randomMesh(seed)
      const { mesh } = subdivide(coarse, someTriangles(seed, coarse), parts)
      const lengths = outlineEdges(mesh).map(([a, b]) =>
        Math.hypot(mesh.x[a] - mesh.x[b], mesh.y[a] - mesh.y[b]),
      )
      expect(sum(lengths)).toBeCloseTo(320, 9)
      expect(sum(mesh.area)).toBeCloseTo(6000, 8)
      expect(lowest(mesh.area)).toBeGreaterThan(0)
      expect(mesh.x.subarray(0, coarse.x.length)).toEqual(coarse.x)
    }))
})

describe('the flow on the fine cells', () => {
  it('brings each the water that its depth says, through wetting, sources and structures', () =>
    forAll(6, async (seed, parts) => {
      const results = run(await flood(seed, { refine: 1 }))
      const { model } = results
      const record = flowRecord(model, results.store.flow)
      const refined = refineModel(
        model,
        { parts, triangles: someTriangles(seed, model.mesh) },
        model.initial.depth,
      )
      const flow = new FineFlow(refined, record.cells, model.initial.depth)
      const cells = buildCells(refined.model.mesh, refined.model.boundaries)
      const volume = reorder(refined.model.initial.depth, cells.nodeOf).map((h, i) => h * cells.area[i])
      for (let k = 0; k < record.count; k++) {
        const { faces, open, sources, links } = flow.follow(record.window(k))
        addGains(
          cells,
          recordLayout(refined.model, cells),
          Float64Array.of(...faces, ...open, ...sources, ...links),
          volume,
        )
      }
      const { node, area } = refined.pieces
      flow.heights.forEach((height, p) => (volume[cells.cellOf[node[p]]] -= area[p] * Math.max(0, height)))
      expect(largest(volume)).toBeLessThan(1e-8)
      expect(
        largest(flow.volume.map((held, i) => held / model.mesh.area[i] - results.flow(3).depth[i])),
      ).toBeLessThan(1e-11)
    }))
})

describe('refined transport', () => {
  it('keeps mass, bounds and a background, and gives each node the mean of its cell', () =>
    forAll(4, async (seed, parts) => {
      const results = run(await flood(seed, { refine: Math.min(parts, 4) }))
      const { salt, dye, spill } = results.summary.substances
      for (const { mass } of [salt, dye, spill]) expect(imbalance(mass)).toBeLessThan(1e-10)
      expect([salt.min, salt.max]).toEqual([1, 1])
      expect(Math.min(dye.min, spill.min)).toBeGreaterThanOrEqual(0)
      expect(dye.max).toBeLessThanOrEqual(3)
      const massIn = ({ model, flow, concentration }, frame) =>
        sum(concentration(frame, 1).map((c, i) => c * flow(frame).depth[i] * model.mesh.area[i])) / 1000
      expectWithin(massIn(results, 3), dye.mass.final, 1e-8)
      const { mesh, initial, substances } = results.model
      expectWithin(
        sum(substances[1].initial.map((c, i) => c * initial.depth[i] * mesh.area[i])) / 1000,
        dye.mass.initial,
        1e-10,
      )
    }))

  it.each([{}, { method: 'particles', particles: 200 }])(
    'replays and resumes to the last bit, with %o',
    async (method) => {
      const model = await flood(3, { refine: 2, ...method })
      const whole = run(model)
      expect(outcome(run(model, memoryStore(whole.store.flow)))).toEqual(outcome(whole))
      const store = memoryStore(whole.store.flow)
      let [asked, refiningStops] = [0, 0]
      let result
      const host = { ...quietHost(kernels), cancelled: () => ++asked % 3 === 0 }
      while (!(result = runScenario(model, store, host)))
        refiningStops += Number(Boolean(store.checkpoint().choice))
      expect(refiningStops).toBeGreaterThan(0)
      expect(outcome(result)).toEqual(outcome(whole))
      expect(store.frames).toEqual(whole.store.frames)
    },
  )

  const river = (keys) =>
    modelOf({
      ...{
        duration: 200,
        saveEvery: 200,
        mesh: {
          outline: [
            [0, 0],
            [200, 0],
            [200, 120],
            [0, 120],
          ],
          size: 8,
        },
      },
      ...{ initial: { level: 2, velocity: [0.5, 0] }, substances: [{ name: 'dye' }] },
      boundaries: [
        {
          name: 'in',
          on: [
            [0, 0],
            [0, 120],
          ],
          discharge: 120,
        },
        {
          name: 'out',
          on: [
            [200, 0],
            [200, 120],
          ],
          level: 2,
        },
      ],
      sources: [{ name: 'drum', at: [41.3, 32.7], mass: { dye: 1 } }],
      gauges: [{ name: 'below', at: [121.3, 32.7] }],
      ...keys,
    })

  it('by "auto" finds the exact cloud that the mesh cannot hold, where it was put, and refines only round it', async () => {
    const results = run(await river({ transport: { dispersion: 0.1 } }))
    const peakAfter = (seconds) => 1000 / (4 * Math.PI * 2 * 0.1 * seconds)
    expect(results.summary.transport.refine).toBeGreaterThan(2)
    expectWithin(results.summary.gauges.below.substances.dye.peak, peakAfter(160), 0.06)
    const fine = fineView(results)
    const { x, y, area } = fine.model.mesh
    const mass = fine.concentration(1, 0).map((value, node) => value * area[node])
    expectWithin(highest(fine.concentration(1, 0)), peakAfter(200), 0.06)
    expect(Math.abs(sum(mass.map((each, node) => each * x[node])) / sum(mass) - 141.3)).toBeLessThan(0.4)
    expect(Math.abs(sum(mass.map((each, node) => each * y[node])) / sum(mass) - 32.7)).toBeLessThan(0.2)
    expect(highest(y.subarray(results.model.bed.length))).toBeLessThan(85)
    expect(
      results
        .concentration(1, 0)
        .every((mean, node) => mean <= results.maxima.substances[0].peak[node] + 1e-9),
    ).toBe(true)
  })

  it('by "auto" leaves alone a cloud that the mesh resolves, and the papers\' schemes', async () => {
    const wide = {
      sources: [],
      substances: [
        {
          name: 'dye',
          initial: {
            profile: [
              [0, 0],
              [200, 1],
            ],
          },
        },
      ],
      duration: 20,
    }
    for (const keys of [wide, { transport: { order: 1 }, duration: 20 }])
      expect(run(await river(keys)).summary.transport.refine).toBe(1)
  })
})

describe('a river with shallow banks, on cells a fifth of its width', () => {
  const depthAt = (y) => Math.max(0, 1.25 - 1.5 * (y / 20) ** 2)
  const section = (x) =>
    Array.from({ length: 41 }, (_, k) => [x, k - 20, 0.0004 * (120 - x) + 1.5 * (k / 20 - 1) ** 2])

  it("has Manning's speed in each fine cell", async () => {
    const model = await modelOf({
      ...{
        mesh: {
          outline: [
            [0, -20],
            [120, -20],
            [120, 20],
            [0, 20],
          ],
          size: 8,
        },
        friction: { manning: 0.033 },
      },
      ...{
        bed: { sections: [section(0), section(120)] },
        initial: {
          level: {
            profile: [
              [0, 1.298],
              [120, 1.25],
            ],
          },
        },
      },
      boundaries: [
        {
          name: 'in',
          on: [
            [0, -20],
            [0, 20],
          ],
          discharge: 18.252,
        },
        {
          name: 'out',
          on: [
            [120, -20],
            [120, 20],
          ],
          level: 1.25,
        },
      ],
      flow: { steady: true },
    })
    const speedAt = (y) => (depthAt(y) ** (2 / 3) * Math.sqrt(0.0004)) / 0.033
    const strips = Array.from({ length: 20_001 }, (_, k) => (k - 10_000) / 500)
    let passed = 0
    const stream = strips.map((y) => (passed += (speedAt(y) * depthAt(y)) / 500))
    const cells = buildCells(model.mesh, model.boundaries)
    const rates = streamRates({ model, cells }, (_, y) => stream[Math.round(500 * y) + 10_000])
    const { depth } = model.initial
    const everywhere = new Uint8Array(model.mesh.triangles.length / 3).fill(1)
    const flow = new FineFlow(refineModel(model, { parts: 4, triangles: everywhere }, depth), cells, depth)
    const water = new FlowState({ ...flow.setup(), kernel: kernels.transport })
    water.enter(flow.follow({ start: 0, end: 1, links: new Float64Array(), ...rates }))
    water.pace()
    const { x, y } = water.model.mesh
    const errors = [...x.keys()]
      .filter((node) => x[node] > 10 && x[node] < 110 && depthAt(y[node]) > 0.3)
      .map((node) => water.velocity[2 * water.cells.cellOf[node]] / speedAt(y[node]) - 1)
    expect(Math.sqrt(sum(errors.map((error) => error ** 2)) / errors.length)).toBeLessThan(0.03)
  })
})

describe('a road narrower than a cell, with water on both sides', () => {
  it.each([{ refine: 1 }, { refine: 4 }, { method: 'particles', particles: 500, refine: 2 }])(
    'lets nothing disperse across it, with %o',
    async (transport) => {
      const road = [
        [47, -10],
        [50, -10],
        [56, 50],
        [53, 50],
      ]
      const { summary } = run(
        await modelOf({
          ...{
            duration: 200,
            saveEvery: 200,
            mesh: {
              outline: [
                [0, 0],
                [100, 0],
                [100, 40],
                [0, 40],
              ],
              size: 10,
            },
          },
          ...{ bed: [0, { in: road, value: 1.5 }], initial: { level: 1 }, substances: [{ name: 'dye' }] },
          sources: [{ name: 'drum', at: [40, 20], mass: { dye: 1 } }],
          gauges: [
            { name: 'before', at: [30, 20] },
            { name: 'behind', at: [62, 20] },
          ],
          transport: { dispersion: 0.5, ...transport },
        }),
      )
      expect(summary.gauges.before.substances.dye.peak).toBeGreaterThan(0.3)
      expect(summary.gauges.behind.substances.dye.peak).toBe(0)
    },
  )
})
