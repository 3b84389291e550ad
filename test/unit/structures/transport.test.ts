import { describe, expect, it } from 'vitest'
import { buildModel } from '../../../solver/model/build.ts'
import { flowRecord } from '../../../solver/record/flow-record.ts'
import { memoryStore, runInMemory } from '../../../solver/run/in-memory.ts'
import { backwardMap } from '../../../solver/transport/backward.ts'
import { kernels } from '../../support/kernels.ts'
import { ACROSS, BASIN, budgetError, CHANNEL, pipe, run, through, twoLevels, WALL } from './support.ts'

const SPILL = {
  ...{
    name: 'Spill',
    duration: 1200,
    friction: { manning: 0.05 },
    initial: twoLevels(0.9, 0.3),
    boundaries: through(1.2, 0.3),
  },
  substances: [{ name: 'Dye' }],
  sources: [{ name: 'Spill', at: [15, 10], start: 10, mass: { Dye: 1 } }],
  sections: [{ name: 'Road', line: ACROSS }],
  gauges: [{ name: 'Below', at: [50, 10] }],
}
const WAYS = { culvert: [WALL, pipe()], weir: [{ name: 'Weir', weir: { line: ACROSS, crest: 0.8 } }] }
const METHODS = [
  { refine: 1 },
  { order: 1, refine: 1 },
  { refine: 2 },
  { method: 'particles', particles: 1000 },
]

describe.each([
  ['2D', BASIN],
  ['1D', CHANNEL],
])('in %s', (_, mesh) => {
  const flows = new Map()
  it.each(Object.keys(WAYS).flatMap((way) => METHODS.map((transport) => [way, transport])))(
    'a spill passes a %s: %j',
    async (way, transport) => {
      const model = await buildModel({ ...SPILL, mesh, structures: WAYS[way], transport })
      const { summary, store } = runInMemory(model, kernels, memoryStore(flows.get(way)))
      flows.set(way, store.flow)
      const { mass, min } = summary.substances.Dye
      expect(budgetError(mass)).toBeLessThan(1e-12)
      expect(min).toBeGreaterThanOrEqual(0)
      expect(mass.out).toBeGreaterThan(0.5)
      expect(summary.sections.Road.discharge).toBeCloseTo(1.2, 1)
      expect(summary.sections.Road.mass.Dye).toBeGreaterThanOrEqual(mass.out - 0.01)
      expect(summary.sections.Road.mass.Dye).toBeLessThanOrEqual(1.01)
    },
  )

  it.each([METHODS[0], METHODS[2], METHODS[3]])(
    'nothing disperses through a dry crest: %j',
    async (method) => {
      const transport = { ...method, dispersion: 2 }
      const { summary } = await run({
        ...SPILL,
        mesh,
        duration: 200,
        boundaries: [],
        structures: [WALL],
        transport,
      })
      expect(summary.gauges.Below.substances.Dye.peak).toBe(0)
    },
  )
})

it('a uniform concentration stays uniform through a culvert', async () => {
  const boundaries = SPILL.boundaries.map((boundary) => ({ ...boundary, concentration: { Dye: 7 } }))
  const substances = [{ name: 'Dye', initial: 7 }]
  const { summary } = await run({
    ...SPILL,
    mesh: BASIN,
    duration: 200,
    structures: WAYS.culvert,
    sources: [],
    substances,
    boundaries,
  })
  expect([summary.substances.Dye.min, summary.substances.Dye.max]).toEqual([7, 7])
})

it('the backward map reaches through a culvert', async () => {
  const model = await buildModel({
    ...SPILL,
    mesh: BASIN,
    structures: WAYS.culvert,
    transport: { refine: 1 },
    flow: { steady: true },
  })
  const { summary, store } = runInMemory(model, kernels)
  const map = backwardMap(model, flowRecord(model, store.flow), kernels.transport, { gauge: 'Below' })
  expect(
    map.concentration[model.sources[0].stencil.nodes[0]] / summary.gauges.Below.substances.Dye.peak,
  ).toBeCloseTo(1, 0.7)
})

describe.each([{ refine: 1 }, { method: 'particles', particles: 1000 }])('in a pond, %j', (transport) => {
  const pond = {
    mesh: BASIN,
    duration: 360,
    initial: { depth: 0.2 },
    substances: [{ name: 'Salt', initial: 10 }],
    transport,
  }
  const meanOf = ({ summary }) => (1000 * summary.substances.Salt.mass.final) / summary.flow.volume.final

  it('rain brings its own concentration', async () => {
    expect(
      meanOf(await run({ ...pond, rain: [{ name: 'Rain', intensity: 1000, concentration: { Salt: 40 } }] })),
    ).toBeCloseTo(20, 6)
  })

  it('evaporation leaves salt behind, and infiltration takes it', async () => {
    const dried = await run({ ...pond, rain: [{ name: 'Sun', intensity: -1000 }] })
    expect(meanOf(dried)).toBeCloseTo(20, 6)
    if (!transport.method) expect(dried.concentration(50, 0)[20]).toBeCloseTo(20, 6)
    expect(meanOf(await run({ ...pond, infiltration: { rate: 1000 } })) / 10).toBeCloseTo(1, 1)
  })
})
