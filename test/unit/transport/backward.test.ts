import { describe, expect, it } from 'vitest'
import { meshLocator } from '../../../solver/mesh/locate.ts'
import { buildModel } from '../../../solver/model/build.ts'
import { valueAt } from '../../../solver/base/series.ts'
import { memoryStore, runInMemory } from '../../../solver/run/in-memory.ts'
import { flowRecord } from '../../../solver/record/flow-record.ts'
import { backwardMap } from '../../../solver/transport/backward.ts'
import { kernels } from '../../support/kernels.ts'
import { expectWithin } from './flows.ts'

// A bend with a sloping bed, a side inflow and a pump.
const outline = [
  [0, 0],
  [300, 0],
  [420, 90],
  [385, 135],
  [280, 55],
  [0, 55],
]
const river = {
  name: 'Bend',
  ...{ duration: 1500, saveEvery: 300, friction: { manning: 0.03 }, initial: { level: 2 } },
  mesh: { outline, size: 8, refine: [{ in: { centre: [290, 40], radius: 25 }, size: 4 }] },
  bed: [0, { in: { centre: [150, 10], radius: 30 }, value: 1 }],
  substances: [{ name: 'dye', halfLife: 2000 }],
  sources: [
    { name: 'brook', at: [100, 50], discharge: 2 },
    { name: 'pump', at: [320, 40], discharge: -3 },
  ],
  gauges: [{ name: 'intake', at: [370, 95] }],
}
const boundaries = (discharge) => [
  { name: 'in', on: [outline[0], outline[5]], discharge },
  { name: 'out', on: [outline[2], outline[3]], level: 2 },
]
const STEADY = { boundaries: boundaries(55), flow: { steady: true, order: 1 } }
const FLOOD = {
  duration: 900,
  flow: { order: 1 },
  boundaries: boundaries([
    [0, 20],
    [600, 70],
  ]),
}
const PLACES = [
  [20, 30],
  [80, 20],
  [140, 35],
  [210, 25],
  [290, 30],
]

const flows = new Map()

async function asked(keys, transport, question = {}) {
  const input = { ...river, ...keys, transport }
  const model = await buildModel(input)
  if (!flows.has(keys)) flows.set(keys, runInMemory(model, kernels).store.flow)
  const flow = flows.get(keys)
  const whole = { gauge: 'intake', substance: 'dye', ...question }
  const map = backwardMap(model, flowRecord(model, flow), kernels.transport, whole)
  const forward = async (near) => {
    const node = meshLocator(model.mesh).nearest(...near)
    const at = [model.mesh.x[node], model.mesh.y[node]]
    const spill = { name: 'spill', at, start: question.spillTime ?? 0, mass: { dye: 1 } }
    const spilled = await buildModel({ ...input, sources: [...river.sources, spill] })
    const { summary, curves } = runInMemory(spilled, kernels, memoryStore(flow))
    return { node, ...summary.gauges.intake.substances.dye, curve: curves.gauges[0].substances[0] }
  }
  return { map, forward, model }
}

describe('the backward map', () => {
  it.each([0, 0.3, { along: 6, across: 0.6 }])(
    'gives the peaks and warning times of forward runs, with dispersion %o',
    async (dispersion) => {
      const { map, forward } = await asked(STEADY, { order: 1, dispersion })
      expect(map.warnings).toEqual([])
      for (const place of PLACES) {
        const { node, peak, arrival } = await forward(place)
        expectWithin(map.concentration[node], peak, 0.02)
        expectWithin(map.warningTime[node], arrival, 0.02)
      }
    },
  )

  it.each([1, 2])(
    'stays close to forward runs at order 2, which is not linear, refined by %i',
    async (refine) => {
      const { map, forward } = await asked(STEADY, { dispersion: 0.3, refine })
      expect(Boolean(map.fine)).toBe(refine > 1)
      for (const place of PLACES) {
        const { node, peak } = await forward(place)
        expectWithin(map.concentration[node], peak, 0.1)
      }
    },
  )

  it.each([1, 2])('gives the concentration at a chosen time in a flood, refined by %i', async (refine) => {
    const { map, forward } = await asked(
      FLOOD,
      { order: 1, dispersion: 0.3, refine },
      { time: 777, spillTime: 333 },
    )
    for (const place of [110, 130, 150, 170, 190].map((x) => [x, 35])) {
      const { node, curve } = await forward(place)
      expectWithin(map.concentration[node], valueAt(curve, 777), 0.02)
    }
  })

  it('gives the concentration at a chosen time on a steady flow too', async () => {
    const { map, forward } = await asked(STEADY, { order: 1, dispersion: 0.3 }, { time: 700, spillTime: 200 })
    const { node, curve } = await forward([140, 35])
    expectWithin(map.concentration[node], valueAt(curve, 700), 0.02)
  })

  it('is the same for a scenario with particles', async () => {
    const { map } = await asked(STEADY, { method: 'particles', dispersion: 0.3, refine: 1 })
    expect(map).toEqual((await asked(STEADY, { dispersion: 0.3, refine: 1 })).map)
  })

  it('shows no arrival from downstream', async () => {
    const { map, model } = await asked(STEADY, { order: 1 }, { gauge: [100, 20] })
    expect(map.warningTime[meshLocator(model.mesh).nearest(250, 20)]).toBeNaN()
  })

  it.each([
    [{ gauge: 'well' }, 'no gauge "well". Choose one of "intake"'],
    [{ gauge: [0, 500] }, 'outside the mesh'],
    [{ substance: 'oil' }, 'no substance "oil"'],
    [{ time: 2000 }, 'outside the run'],
    [{ time: 100, spillTime: 100 }, 'cannot reach the intake'],
  ])('refuses %o', (question, message) => expect(asked(STEADY, {}, question)).rejects.toThrow(message))
})

describe('the backward map of a channel', () => {
  /** For a spill 400 m above the intake, where the water runs at `speed` as far as a brook at x = 455. */
  async function farUpstream(speed, brook, substance) {
    const input = {
      ...{ name: 'Channel', duration: 40_000, saveEvery: 200, flow: { steady: true }, initial: { level: 2 } },
      mesh: { line: { from: 0, to: 600, cells: 60, width: 10 } },
      boundaries: [
        { name: 'in', on: 'west', discharge: 20 * speed },
        { name: 'out', on: 'east', level: 2 },
      ],
      substances: [{ name: 'dye', ...substance }],
      sources: [
        { name: 'brook', at: [455, 0], discharge: brook },
        { name: 'spill', at: [105, 0], mass: { dye: 1 } },
      ],
      gauges: [{ name: 'intake', at: [505, 0] }],
      transport: { order: 1 },
    }
    const model = await buildModel(input)
    const { store, summary } = runInMemory(model, kernels)
    const question = { gauge: 'intake', substance: 'dye' }
    const map = backwardMap(model, flowRecord(model, store.flow), kernels.transport, question)
    expect(map.warnings).toEqual([])
    return { backward: map.concentration[10], forward: summary.gauges.intake.substances.dye.peak }
  }

  it.each([
    ['beyond where decay leaves 1%', 0.25, 1, { halfLife: 100 }],
    ['up a stream that brings under 1% of the water', 0.01, 30, {}],
  ])('reaches %s', async (_, speed, brook, substance) => {
    const { backward, forward } = await farUpstream(speed, brook, substance)
    expectWithin(backward, forward, 0.02)
  })
})
