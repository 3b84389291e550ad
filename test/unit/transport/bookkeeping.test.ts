// Answers must not depend on what is only bookkeeping. That threads change no bit is tested with the flow.
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { rectangleMesh, rectangleSides } from '../../../solver/mesh/rectangle.ts'
import { modelOf } from '../../support/models.ts'
import { run } from '../flow/support.ts'
import { expectWithin } from './flows.ts'

const SIZES = {
  small: { length: 240, width: 8, nx: 120, ny: 2 },
  large: { length: 240, width: 180, nx: 120, ny: 84 },
}
const [DURATION, FAR] = [200, [612_345, 5_432_109]]

/** Each has a fall along the river, and its boundaries for a discharge `q` that is reached at about `rise`. */
const KINDS = {
  flood: (q, rise) => ({
    fall: 0.5,
    initial: { depth: 0.4, velocity: [0.8, 0] },
    ends: [
      {
        discharge: [
          [0, q / 3],
          [rise, q],
          [4 * rise, q / 2],
        ],
      },
      { slope: 0.5 / 240 },
    ],
  }),
  'dry start': (q, rise) => ({
    fall: 1,
    initial: { depth: 0 },
    ends: [
      {
        discharge: [
          [0, 0],
          [rise, q],
          [5 * rise, q / 4],
        ],
      },
      { slope: 1 / 240 },
    ],
  }),
  tide: (q, rise) => ({
    fall: 0,
    initial: { level: 0.8, velocity: [1.2, 0] },
    ends: [
      { discharge: q },
      { level: Array.from({ length: 200 }, (_, k) => [10 * k, 0.7 + 0.2 * Math.sin((20 * k) / rise)]) },
    ],
  }),
}

async function answers({ kind, size, strength, rise, release }, { origin = [0, 0], more = false, ...keys }) {
  const shape = SIZES[size]
  const { fall, initial, ends } = KINDS[kind](strength * shape.width, rise)
  const { x, y, triangles } = rectangleMesh(shape)
  const mesh = {
    ...{ x: x.map((each) => each + origin[0]), y: y.map((each) => each + origin[1]), triangles },
    ...{
      bed: x.map((each) => fall * (1 - each / shape.length)),
      boundaries: rectangleSides(shape),
      materials: [],
    },
  }
  const at = (along, across = shape.width / 2) => [origin[0] + along, origin[1] + across]
  const pulse = Array.from({ length: 21 }, (_, k) => [
    release + 2 * k,
    10 * Math.sin((Math.PI * k) / 20) ** 2,
  ])
  const model = await modelOf(
    {
      ...{ duration: DURATION, mesh: { file: 'mesh' }, friction: { manning: 0.025 }, initial },
      boundaries: [
        { name: 'in', on: 'west', ...ends[0], concentration: { pulse } },
        { name: 'out', on: 'east', ...ends[1] },
      ],
      substances: [
        { name: 'pulse', threshold: 0.5 },
        { name: 'spill' },
        ...(more ? [{ name: 'other', halfLife: 3 }] : []),
      ],
      sources: [
        { name: 'drum', at: at(25), radius: 14, start: release + 25, end: release + 55, mass: { spill: 5 } },
      ],
      gauges: [{ name: 'intake', at: at(120) }, ...(more ? [{ name: 'other', at: at(51, 1) }] : [])],
      sections: [{ name: 'bridge', line: [at(61, -1), at(61, shape.width + 1)] }],
      transport: { dispersion: 0.2, refine: 1 },
      ...keys,
    },
    { mesh },
  )
  const { summary, curves } = run(model)
  return ['pulse', 'spill'].map((name, s) => {
    const { times, values } = curves.gauges[0].substances[s]
    const released = release + 25 * s
    expect(values.filter((value, k) => times[k] <= released && value > 0)).toHaveLength(0)
    const { peak, arrival } = summary.gauges.intake.substances[name]
    return { peak, travel: arrival - released, passed: summary.sections.bridge.mass[name] }
  })
}

const CHANGES = [
  { saveEvery: DURATION },
  { saveEvery: 0.7, origin: FAR },
  { duration: 3 * DURATION, more: true },
]

describe.each(Object.keys(KINDS))('on a %s', (kind) => {
  it.each([
    ['small', 3, CHANGES],
    ['large', 1, [{ duration: 1.2 * DURATION, saveEvery: 1000, origin: FAR, more: true }]],
  ])(
    'and a %s mesh, no answer moves by over a fiftieth, and nothing arrives before it is released',
    (size, numRuns, changes) =>
      fc.assert(
        fc.asyncProperty(
          fc.record({
            strength: fc.integer({ min: 9, max: 12 }).map((tenths) => tenths / 10),
            rise: fc.integer({ min: 30, max: 70 }),
            release: fc.integer({ min: 20, max: 35 }),
          }),
          async (drawn) => {
            const usual = await answers({ kind, size, ...drawn }, {})
            for (const change of changes)
              (await answers({ kind, size, ...drawn }, change)).forEach((found, s) => {
                for (const key of ['peak', 'travel', 'passed']) expectWithin(found[key], usual[s][key], 0.02)
              })
          },
        ),
        { seed: 11, numRuns: numRuns * Number(process.env.TRANSPORT_RUNS ?? 1), endOnFailure: true },
      ),
  )
})

describe('the windows of the record', () => {
  const channel = (keys) =>
    modelOf({
      mesh: { line: { from: 0, to: 1000, cells: 100 } },
      ...{
        bed: {
          profile: [
            [0, 2],
            [1000, 0],
          ],
        },
        friction: { manning: 0.035 },
        substances: [{ name: 'dye' }],
      },
      ...keys,
    })
  const ends = (discharge, concentration) => [
    { name: 'in', on: 'west', discharge, concentration },
    { name: 'out', on: 'east', slope: 0.002 },
  ]

  it('let in the integral of discharge × concentration on a dry start, with one frame in a day', async () => {
    const boundaries = ends(
      [
        [0, 0],
        [600, 1],
        [3600, 0],
      ],
      {
        dye: [
          [0, 100],
          [300, 0],
        ],
      },
    )
    const { summary } = run(await channel({ duration: 86_400, saveEvery: 86_400, boundaries }))
    expectWithin(summary.substances.dye.mass.in, (0.1 * 300 ** 2) / (6 * 600), 0.01)
  })

  it('follow a small pulse from an outfall, which leaves the river as it is', async () => {
    const discharge = [
      [0, 0],
      [9000, 0],
      [9050, 0.001],
      [9100, 0],
    ]
    const { summary } = run(
      await channel({
        ...{ duration: 20_000, saveEvery: 20_000, boundaries: ends(1), initial: { depth: 0.86 } },
        sources: [{ name: 'outfall', at: [105, 0], discharge, concentration: { dye: 1000 } }],
        gauges: [{ name: 'below', at: [205, 0] }],
      }),
    )
    const { peak, peakAt } = summary.gauges.below.substances.dye
    expectWithin(peak, 0.9, 0.12)
    expectWithin(peakAt - 9050, 100 * 0.86, 0.15)
  })

  it('are none the more for a steady spell', async () => {
    const countOver = async (duration) =>
      run(await channel({ duration, saveEvery: duration, boundaries: ends(1) })).store.flow.result()
        .windowCount
    expect((await countOver(100_000)) - (await countOver(10_000))).toBeLessThanOrEqual(2)
  })
})
