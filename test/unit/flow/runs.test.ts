import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { describe, expect, it } from 'vitest'
import { seriesFromPairs } from '../../../solver/base/series.ts'
import { flowKeyParts } from '../../../solver/run/flow-key.ts'
import { gaugeAnswer } from '../../../solver/run/gauge-answer.ts'
import { memoryStore, quietHost } from '../../../solver/run/in-memory.ts'
import { flowRecord } from '../../../solver/record/flow-record.ts'
import { runScenario } from '../../../solver/run/simulate.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf, randomModel } from '../../support/models.ts'
import { gap, largest, lastFrame, outcome, run } from './support.ts'

const river = (keys = {}, shape = {}) =>
  randomModel(
    5,
    {
      ...{ duration: 120, saveEvery: 40, friction: { manning: 0.04 } },
      boundaries: [
        { name: 'in', on: 'west', discharge: 30 },
        { name: 'out', on: 'east', level: 0.6 },
      ],
      substances: [{ name: 'dye' }],
      sources: [{ name: 'spill', at: [20, 30], start: 15, end: 50, mass: { dye: 2 } }],
      gauges: [{ name: 'intake', at: [70, 30] }],
      sections: [
        {
          name: 'bridge',
          line: [
            [50, -1],
            [50, 61],
          ],
        },
      ],
      ...keys,
      transport: { refine: 1, ...keys.transport },
    },
    shape,
  )

const KINDS = [
  ['an unsteady flow', {}],
  ['a steady flow', { flow: { steady: true } }],
  ['central-upwind', { flow: { scheme: 'central-upwind' } }],
  ['every-step transport', { transport: { method: 'every-step' } }],
  ['every-step transport on a steady flow', { flow: { steady: true }, transport: { method: 'every-step' } }],
]

it.each(KINDS)(
  'a run of %s that is cancelled again and again ends with the same results',
  async (_, keys) => {
    const model = await river(keys)
    const whole = run(model)
    const store = memoryStore()
    let [asked, starts, result] = [0, 0, undefined]
    const cancelled = () => ++asked % (3 + 2 * starts) === 0
    for (; !result; starts++) result = runScenario(model, store, { ...quietHost(kernels), cancelled })
    expect(starts).toBeGreaterThan(3)
    expect(outcome(result)).toEqual(outcome(whole))
    expect(store.frames).toEqual(whole.store.frames)
  },
)

describe.each(KINDS.slice(0, 2))('the record of %s', (_, keys) => {
  it('balances every cell', async () => {
    const results = run(await river(keys))
    const { cells, depth, count, window } = flowRecord(results.model, results.store.flow)
    const volume = depth.map((h, i) => h * cells.area[i])
    for (let k = 0; k < count; k++) {
      const { faces, open } = window(k)
      faces.forEach((passed, f) => (volume[cells.faces.left[f]] -= passed))
      faces.forEach((passed, f) => (volume[cells.faces.right[f]] += passed))
      open.forEach((passed, f) => (volume[cells.open.cell[f]] += passed))
    }
    const final = lastFrame(results).depth
    expect(largest(volume.map((each, i) => each / cells.area[i] - final[cells.nodeOf[i]]))).toBeLessThan(
      1e-12,
    )
  })

  it('gives another spill what a run from nothing gives', async () => {
    const first = run(await river(keys))
    const other = await river({
      ...keys,
      sources: [{ name: 'drum', at: [30, 20], start: 5, mass: { dye: 7 } }],
    })
    expect(flowKeyParts(other)).toEqual(flowKeyParts(first.model))
    const replay = run(other, memoryStore(first.store.flow))
    expect(replay.summary.flow.reused).toBe(true)
    expect(outcome(replay)).toEqual(outcome(run(other)))
  })

  it('answers for a gauge that the flow did not know', async () => {
    const other = await river({ ...keys, gauges: [{ name: 'new', at: [41, 33] }] })
    const replayed = run(other, memoryStore(run(await river(keys)).store.flow)).summary.gauges.new
    const fresh = run(other).summary.gauges.new
    expect(replayed.substances).toEqual(fresh.substances)
    expect(replayed.level).toBeCloseTo(fresh.level, 11)
    expect(replayed.maxLevel).toBeCloseTo(fresh.maxLevel, 2)
  })
})

it('a steady flow passes its discharge through a section, and is shared across durations', async () => {
  const results = run(await river({ flow: { steady: true } }))
  expect(results.summary.sections.bridge.discharge).toBeCloseTo(30, 10)
  expect(results.summary.flow.volume.in).toBeCloseTo(30 * 120, 8)
  expect(flowKeyParts(await river({ flow: { steady: true }, duration: 900 }))).toEqual(
    flowKeyParts(results.model),
  )
})

it.each([
  { duration: 121 },
  { gravity: 9.8 },
  { friction: { manning: 0.041 } },
  { initial: { level: 0.31 } },
  { flow: { order: 1 } },
  { boundaries: [{ name: 'in', on: 'west', discharge: 30 }] },
  { sources: [{ name: 'pipe', at: [20, 30], discharge: 1 }] },
])('%j calls for a new flow', async (keys) => {
  expect(flowKeyParts(await river(keys))).not.toEqual(flowKeyParts(await river()))
})

it.each([{ order: 1 }, { order: 2 }, { scheme: 'central-upwind' }])(
  'three threads give the bits that one gives, with %j',
  async (flow) => {
    const model = await river({ flow, duration: 6, saveEvery: 3 }, { nx: 90, ny: 54 })
    const threads = JSON.stringify(new URL('../../../solver/flow/threads.ts', import.meta.url).href)
    const code = `import(${threads}).then(({ assist }) => {
      const { ready, ...assignment } = require('node:worker_threads').workerData
      Atomics.store(ready, 0, 1)
      Atomics.notify(ready, 0)
      assist(assignment)
    })`
    const exits = []
    const startHelper = (assignment) => {
      const ready = new Int32Array(new SharedArrayBuffer(4))
      exits.push(once(new Worker(code, { eval: true, workerData: { ...assignment, ready } }), 'exit'))
      Atomics.wait(ready, 0, 0, 20_000)
    }
    const shared = runScenario(model, memoryStore(), { ...quietHost(kernels), threads: 3, startHelper })
    expect(await Promise.all(exits)).toEqual([[0], [0]])
    expect(outcome(shared)).toEqual(outcome(run(model)))
  },
)

it('local steps do a fraction of the work where a few cells are small, and give the same levels', async () => {
  const sizes = Array.from({ length: 300 }, (_, i) => Math.min(10, 0.5 * 1.3 ** Math.abs(i - 150)))
  const faces = sizes.reduce((sums, size) => [...sums, sums.at(-1) + size], [0])
  const keys = {
    ...{
      mesh: { line: { faces } },
      duration: 900,
      saveEvery: 900,
      initial: { level: 2 },
      friction: { manning: 0.03 },
    },
    boundaries: [
      {
        name: 'in',
        on: 'west',
        discharge: [
          [0, 0],
          [300, 1],
        ],
      },
    ],
  }
  const [local, global] = [
    run(await modelOf(keys)),
    run(await modelOf({ ...keys, flow: { localSteps: false } })),
  ]
  expect(local.summary.flow.cellUpdates).toBeLessThan(global.summary.flow.cellUpdates / 5)
  // 1% of the wave's height, which is q / √(g h).
  expect(gap(lastFrame(local).depth, lastFrame(global).depth)).toBeLessThan(0.01 / Math.sqrt(9.81 * 2))
})

it("a gauge's answers are those of its curve", () => {
  const triangle = seriesFromPairs([
    [0, 0],
    [1000, 0],
    [4600, 8],
    [11_800, 0],
    [20_000, 0],
  ])
  const answer = gaugeAnswer(triangle, 2)
  expect(answer).toMatchObject({
    peak: 8,
    peakAt: 4600,
    arrival: 1900,
    timeAbove: 8100,
    maxFourDayMean: null,
  })
  // The best hour has equal ends: 1,200 s before the peak and 2,400 s after it.
  expect(answer.maxHourMean).toBeCloseTo((8 + 16 / 3) / 2, 12)
  expect(gaugeAnswer(triangle, null).arrival).toBeCloseTo(1036, 9)
  expect(
    gaugeAnswer(
      seriesFromPairs([
        [0, 0],
        [9, 0],
      ]),
      null,
    ),
  ).toMatchObject({ peakAt: null, arrival: null })
})
