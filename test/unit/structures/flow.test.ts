import { describe, expect, it } from 'vitest'
import { flowKeyParts } from '../../../solver/run/flow-key.ts'
import { memoryStore, quietHost, runInMemory } from '../../../solver/run/in-memory.ts'
import { runScenario } from '../../../solver/run/simulate.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf, randomModel } from '../../support/models.ts'
import { ACROSS, BASIN, budgetError, CHANNEL, pipe, run, through, twoLevels, WALL } from './support.ts'

const KINDS = {
  weir: [{ name: 'It', weir: { line: ACROSS, crest: 0.5 } }],
  gate: [{ name: 'It', gate: { line: ACROSS, sill: 0, opening: 0.2 } }],
  bridge: [{ name: 'It', bridge: { line: ACROSS, soffit: 0.3, deck: 3, piers: { count: 2, width: 1 } } }],
  culvert: [WALL, { ...pipe({ barrels: 2 }), name: 'It' }],
}

describe.each(Object.keys(KINDS))('a %s', (kind) => {
  const structures = KINDS[kind]

  it('moves nothing in still water, among islands', async () => {
    const model = await randomModel(
      3,
      { structures, duration: 30, initial: { level: 0.7 } },
      { length: 60, width: 20 },
    )
    const { summary, maxima } = runInMemory(model, kernels)
    expect(summary.structures.It.maxDischarge).toBeLessThan(1e-9)
    expect(Math.max(...maxima.speed)).toBeLessThan(1e-9)
  })

  it.each([
    ['2D', BASIN],
    ['1D', CHANNEL],
  ])('brings two ponds to rest at one level, against its direction, in %s', async (_, mesh) => {
    const { summary, curves, flow } = await run({
      mesh,
      structures,
      // Over a drowned weir they slosh, and friction takes that down only as 1 / t.
      duration: 3000,
      initial: twoLevels(1, 1.3),
      friction: { manning: 0.05 },
    })
    const { discharge } = curves.structures.at(-1)
    const late = discharge.values.filter((_, k) => discharge.times[k] > 2900)
    expect(Math.min(...discharge.values)).toBeLessThan(-1)
    expect(Math.max(...late.map(Math.abs))).toBeLessThan(0.05 * summary.structures.It.maxDischarge)
    expect(Math.max(...flow(50).depth) - Math.min(...flow(50).depth)).toBeLessThan(0.02)
    expect(budgetError(summary.flow.volume)).toBeLessThan(1e-12)
  })

  it.each([{}, { subgrid: false }, { scheme: 'central-upwind' }])(
    'drains onto dry ground, and overdraws no cell: %o',
    async (flow) => {
      const { summary } = await run({
        ...{ mesh: BASIN, structures, duration: 60, flow, initial: twoLevels(1, 0) },
        boundaries: [{ name: 'Out', on: 'east', free: true }],
      })
      expect(summary.flow.volume.out).toBeGreaterThan(5)
      expect(summary.flow.minDepth).toBeGreaterThanOrEqual(0)
      expect(budgetError(summary.flow.volume)).toBeLessThan(1e-12)
    },
  )
})

it('a weir counts its own length, however it lies on the mesh, with an uneven crest', async () => {
  const line = [
    [22, 0],
    [33, 9],
    [37, 20],
  ]
  const { summary } = await run({
    mesh: {
      outline: [
        [0, 0],
        [60, 0],
        [60, 20],
        [0, 20],
      ],
      size: 4.3,
    },
    ...{ bed: -4, duration: 200, initial: { level: [0, { in: [[-1, -1], ...line, [-1, 21]], value: 1.4 }] } },
    boundaries: [
      {
        name: 'In',
        on: [
          [0, 0],
          [0, 20],
        ],
        level: 1.4,
      },
      {
        name: 'Out',
        on: [
          [60, 0],
          [60, 20],
        ],
        level: 0,
      },
    ],
    structures: [{ name: 'It', weir: { line, crest: [1, 1, 1.4] } }],
  })
  // The mean of head^1.5 over a crest that rises to the surface is 0.4 of the deepest.
  const exact = 1.705 * 0.4 ** 1.5 * (Math.hypot(11, 9) + 0.4 * Math.hypot(4, 11))
  expect(summary.structures.It.discharge / exact).toBeCloseTo(1, 1.5)
})

it('a gate that is narrower than a cell works in a wall, and follows its opening', async () => {
  const gate = {
    line: [
      [31, 9],
      [31, 10],
    ],
    sill: 0,
    opening: [
      [0, 0],
      [20, 0],
      [21, 0.2],
    ],
  }
  const { summary, curves } = await run({
    ...{ mesh: BASIN, duration: 60, initial: twoLevels(2, 0), structures: [WALL, { name: 'It', gate }] },
    boundaries: [
      { name: 'In', on: 'west', level: 2 },
      { name: 'Out', on: 'east', free: true },
    ],
  })
  expect(curves.structures[1].regimes.map(({ regime }) => regime)).toEqual(['closed', 'free orifice'])
  expect(summary.structures.It.discharge / (0.122 * Math.sqrt(2 * 9.81 * (2 - 0.122)))).toBeCloseTo(1, 1.5)
  expect(summary.structures.Wall.maxDischarge).toBe(0)
})

it('a bridge with nothing in the water leaves a uniform flow as it is', async () => {
  const [slope, depth] = [0.002, 1]
  const { summary } = await run({
    ...{ mesh: BASIN, duration: 200, friction: { manning: 0.03 }, initial: { depth } },
    bed: {
      profile: [
        [0, 60 * slope],
        [60, 0],
      ],
    },
    boundaries: through((20 * Math.sqrt(slope)) / 0.03, depth),
    structures: [{ name: 'It', bridge: { line: ACROSS, soffit: 3, deck: 4 } }],
    gauges: [{ name: 'Above', at: [10, 10] }],
  })
  expect(Math.abs(summary.gauges.Above.level - (50 * slope + depth))).toBeLessThan(0.005)
})

it('a flap shuts against the tide', async () => {
  const { summary } = await run({
    mesh: BASIN,
    initial: twoLevels(0.5, 1.5),
    structures: [WALL, pipe({ flap: true })],
  })
  expect(summary.structures.Pipe).toMatchObject({ maxDischarge: 0, regime: 'closed' })
})

it('water leaves a culvert with its momentum', async () => {
  const { flow, model, summary } = await run({
    mesh: BASIN,
    duration: 20,
    initial: twoLevels(3, 1.2),
    structures: [WALL, pipe()],
  })
  const at = (x, y) =>
    flow(50).u[model.mesh.x.findIndex((own, node) => own === x && model.mesh.y[node] === y)]
  // Without its momentum, the water there could not be faster than all of it spread over the basin's width.
  expect(at(45, 10)).toBeGreaterThan(summary.structures.Pipe.maxDischarge / (20 * 1.2))
  expect(at(45, 0)).toBeLessThan(0.1)
})

const PUMPED = {
  ...{ mesh: BASIN, duration: 600, initial: twoLevels(0.5, 2), friction: { manning: 0.1 } },
  sources: [{ name: 'Drain', at: [10, 10], discharge: 0.5 }],
  structures: [
    WALL,
    { name: 'Pump', pump: { from: [24, 10], to: [38, 10], discharge: 1.5, on: 0.6, off: 0.45 } },
  ],
}

it('a pump starts and stops at its levels', async () => {
  const { regimes, levels } = (await run(PUMPED)).curves.structures[1]
  expect(regimes.slice(0, 4).map(({ regime }) => regime)).toEqual(['off', 'on', 'off', 'on'])
  expect(Math.max(...levels[0].values)).toBeCloseTo(0.6, 1.5)
  expect(Math.min(...levels[0].values)).toBeCloseTo(0.45, 1.5)
})

it('a steady flow has a pump’s mean', async () => {
  const boundaries = [{ name: 'Out', on: 'east', level: 2 }]
  const { summary } = await run({ ...PUMPED, boundaries, flow: { steady: true } })
  expect(summary.structures.Pump.discharge).toBeCloseTo(0.5, 2)
})

it('a run that is stopped and resumed gives the same bits', async () => {
  const model = await modelOf({
    ...PUMPED,
    duration: 300,
    rain: [{ name: 'Rain', intensity: 50 }],
    infiltration: { initial: 900, rate: 5 },
    initial: twoLevels(1.4, 2),
  })
  const whole = runInMemory(model, kernels)
  const store = memoryStore()
  let [asked, result] = [0]
  while (!result)
    result = runScenario(model, store, { ...quietHost(kernels), cancelled: () => ++asked % 37 === 0 })
  expect(asked).toBeGreaterThan(100)
  expect(result.curves).toEqual(whole.curves)
  expect(store.flow.frame(50)).toEqual(whole.flow(50))
})

it('a stored flow depends on a structure’s sizes, and not on its name', async () => {
  const key = async (structure) => flowKeyParts(await modelOf({ mesh: BASIN, structures: [WALL, structure] }))
  expect(await key({ ...pipe(), name: 'Other' })).toEqual(await key(pipe()))
  expect(await key(pipe({ manning: 0.02 }))).not.toEqual(await key(pipe()))
})

describe('the ground and the sky', () => {
  const field = { mesh: BASIN, duration: 3600, friction: { manning: 0.05 } }
  const depthOf = ({ summary }) => (1000 * summary.flow.volume.final) / 1200

  it('takes its initial loss, and then its rate', async () => {
    const results = await run({
      ...field,
      rain: [{ name: 'Rain', intensity: 40 }],
      infiltration: { initial: 10, rate: 8 },
    })
    expect(depthOf(results)).toBeCloseTo(0.75 * (40 - 8), 0.5)
    expect(budgetError(results.summary.flow.volume)).toBeLessThan(1e-12)
  })

  it('evaporates no more than there is', async () => {
    const results = await run({
      ...field,
      initial: { depth: 0.005 },
      rain: [{ name: 'Sun', intensity: -10 }],
    })
    expect(
      [depthOf(results), results.summary.flow.minDepth].map(Math.abs).every((value) => value < 2e-3),
    ).toBe(true)
  })
})

describe('a structure that does not fit is named', () => {
  const built = (structure) =>
    modelOf({ mesh: BASIN, bed: 1, initial: { level: 2 }, structures: [structure] })
  const causes = async (structure) => (await built(structure)).warnings.map(({ cause }) => cause).join()

  it('warns of an invert under the bed, and of a crest below the ground', async () => {
    expect(await causes(pipe())).toMatch(/culvert "Pipe" has its invert at "from" under the bed/)
    expect(await causes(KINDS.weir[0])).toMatch(/weir "It" has its crest below the ground/)
  })

  it.each([
    [
      {
        name: 'Far',
        weir: {
          line: [
            [500, 0],
            [500, 20],
          ],
          crest: 2,
        },
      },
      /weir "Far" does not have the mesh on both sides/,
    ],
    [
      {
        name: 'Rim',
        weir: {
          line: [
            [0, 20],
            [60, 20],
          ],
          crest: 2,
        },
      },
      /weir "Rim" does not have the mesh on both sides/,
    ],
    [pipe({ to: [200, 10] }), /culvert "Pipe" has an end at \(200, 10\)/],
    [pipe({ span: 1 }), /culvert "Pipe" has "diameter" and "span"/],
    [{ name: 'Both', ...WALL, ...pipe() }, /is a weir and culvert/],
  ])('refuses %j', (structure, message) => expect(built(structure)).rejects.toThrow(message))
})
