import { describe, expect, it } from 'vitest'
import { checkCase } from '../../../solver/case/check.ts'
import { EXAMPLES } from '../../../solver/examples/index.ts'
import { rectangleMesh, rectangleSides } from '../../../solver/mesh/rectangle.ts'
import { buildDraft, createBuildCache } from '../../../solver/model/draft.ts'
import { seriesFromPairs } from '../../../solver/base/series.ts'
import { inputsOf, modelOf } from '../../support/models.ts'

const rectangle = { length: 100, width: 40, nx: 10, ny: 4 }
const base = { mesh: { rectangle }, initial: { level: 2 }, substances: [{ name: 'dye' }] }
const build = (keys, files) => modelOf({ ...base, ...keys }, files)
const problemOf = (keys) =>
  build(keys).then(
    () => undefined,
    (error) => error.problem,
  )
const nodesOf = (boundary) => [...new Set(boundary.on)].sort((a, b) => a - b)
const west = (keys) => ({ boundaries: [{ name: 'in', on: 'west', ...keys }] })
const source = (keys) => ({ sources: [{ name: 'pipe', at: [52, 21], ...keys }] })

describe('a model', () => {
  it('has the defaults', async () => {
    expect(await modelOf({ mesh: { line: { from: 0, to: 10, cells: 5 } } })).toMatchObject({
      gravity: 9.81,
      mesh: { width: 1, x: Float64Array.of(1, 3, 5, 7, 9) },
      bed: new Float64Array(5),
      friction: null,
      initial: { depth: new Float64Array(5) },
      flow: { scheme: 'kinetic', order: 2, cfl: null, steady: false, theta: 2 },
      transport: { method: 'two-step', order: 2, dispersion: 0 },
    })
  })

  it.each([
    [10, 4, [0, 4, 8, 10]],
    [0.4, 0.1, [0, 0.1, 0.2, 0.3, 0.4]],
    [2.1, 0.7, [0, 0.7, 1.4, 2.1]],
    [5, 60, [0, 5]],
  ])('saves the first and last frames of %s s at every %s s', async (duration, saveEvery, times) => {
    expect([...(await build({ duration, saveEvery })).frameTimes]).toEqual(times)
  })

  it('takes the shorter way between two points, round a corner', async () => {
    const { boundaries } = await build(
      west({
        on: [
          [19, -1],
          [0.5, 21],
        ],
        free: true,
      }),
    )
    expect(nodesOf(boundaries[0])).toEqual([0, 1, 2, 11, 22])
  })

  it("snaps to the ends of a boundary file's stretch, and notes one that is left a wall", async () => {
    const [left, right] = rectangleSides(rectangle)
    const lines = [
      { ...left, name: 'open-1' },
      { ...right, name: 'open-2' },
    ]
    const files = { mesh: { ...rectangleMesh(rectangle), boundaries: lines, materials: [] } }
    const model = await build(
      {
        mesh: { file: 'mesh' },
        ...west({
          on: [
            [0, 33],
            [7, 0],
          ],
          discharge: 1,
        }),
      },
      files,
    )
    expect(nodesOf(model.boundaries[0])).toEqual([0, 11, 22, 33, 44])
    expect(model.warnings).toMatchObject([{ cause: expect.stringContaining('"open-2"'), at: [100, 20] }])
  })

  it('centres a source where it was put, and gives a withdrawal whole cells', async () => {
    for (const keys of [{ mass: { dye: 1 } }, { discharge: 1 }, { radius: 7, discharge: 1 }]) {
      const { mesh, sources } = await build(source({ at: [53, 22], ...keys }))
      const { nodes, weights } = sources[0].stencil
      const mean = (values) => weights.reduce((sum, weight, k) => sum + weight * values[nodes[k]], 0)
      expect([mean(mesh.x), mean(mesh.y)]).toEqual([expect.closeTo(53, 5), expect.closeTo(22, 5)])
    }
    const { stencil } = (await build(source({ at: [50, 0], radius: 10, discharge: -1 }))).sources[0]
    expect([...stencil.nodes]).toEqual([4, 5, 6, 16])
    expect([...stencil.weights]).toEqual([0.2, 0.2, 0.2, 0.4].map((weight) => expect.closeTo(weight, 12)))
  })

  it('keeps a source on its own side of a thin wall', async () => {
    const outline = [
      [0, 0],
      [50, 0],
      [50, 60],
      [50.2, 60],
      [50.2, 7],
      [100, 7],
      [100, 100],
      [0, 100],
    ]
    for (let y = 10; y < 50; y += 4) {
      const { mesh, sources } = await build({
        mesh: { outline, size: 20 },
        ...source({ at: [49.9, y], discharge: 1 }),
      })
      for (const node of sources[0].stencil.nodes) expect(mesh.x[node]).toBeLessThan(50.1)
    }
  })

  it('takes any name for a substance', async () => {
    const substances = [{ name: 'constructor' }, { name: '__proto__', halfLife: 10 }]
    const model = await build({ substances, ...source({ mass: JSON.parse('{"__proto__": 3}') }) })
    expect(model.sources[0].mass).toEqual([0, 3])
    expect(model.substances[1].decayRate).toBeCloseTo(Math.LN2 / 10)
  })

  it('lets concentrations and masses vary on a steady flow', async () => {
    const pulse = {
      discharge: [
        [0, 5],
        [10, 5],
        [20, 9],
      ],
      concentration: {
        dye: [
          [0, 0],
          [5, 1],
          [6, 0],
        ],
      },
    }
    const keys = { flow: { steady: true }, ...west(pulse), ...source({ start: 3, mass: { dye: 1 } }) }
    expect(await problemOf(keys)).toBeUndefined()
  })

  const steady = { flow: { steady: true } }
  it.each([
    ['sources[0].at', source({ at: [120, 5], discharge: 1 }), /outside the mesh, by 20 m/],
    ['gauges[0].at', { gauges: [{ name: 'g', at: [5, -3] }] }, /outside/],
    [
      'sections[0].line',
      {
        sections: [
          {
            name: 's',
            line: [
              [200, 0],
              [200, 9],
            ],
          },
        ],
      },
      /does not cross/,
    ],
    [
      'boundaries[0].on[1]',
      west({
        on: [
          [0, 0],
          [0, 400],
        ],
        free: true,
      }),
      /from the outline/,
    ],
    [
      'boundaries[0].on',
      west({
        on: [
          [0, 1],
          [0, 2],
        ],
        free: true,
      }),
      /one node/,
    ],
    [
      'boundaries[1].on',
      { boundaries: ['a', 'b'].map((name) => ({ name, on: 'west', free: true })) },
      /overlaps/,
    ],
    ['boundaries[0].slope', west({ slope: 0.001 }), /friction/],
    [
      'boundaries[0].level',
      {
        ...steady,
        ...west({
          level: [
            [0, 2],
            [5, 3],
            [10, 2],
          ],
        }),
      },
      /steady/,
    ],
    ['sources[0].start', { ...steady, ...source({ start: 3, discharge: 1 }) }, /steady/],
    ['sources[0].end', { ...steady, ...source({ end: 3, discharge: 1 }) }, /steady/],
    ['friction.strickler', { friction: { strickler: 0 } }, /is 0/],
    ['substances[0].initial', { substances: [{ name: 'dye', initial: -1 }] }, /is -1/],
    ['substances[0].initial', { substances: [{ name: 'dye', initial: 1e300 }] }, /is 1e\+300/],
  ])('refuses a bad %s, with a remedy and its place on the map', async (place, keys, cause) => {
    expect(await problemOf(keys)).toMatchObject({
      place,
      cause: expect.stringMatching(cause),
      remedy: expect.any(String),
      at: expect.any(Array),
    })
  })

  it.each([
    ['boundaries[0].level', { bed: 1, ...west({ level: 0.5 }) }, /below the bed/],
    [
      'boundaries[0].level',
      { bed: 9.5, initial: { level: 10 }, ...west({ level: 1.02 }) },
      /higher\. It looks like a depth.*zero\.$/,
    ],
    ['boundaries[0].discharge', west({ discharge: { file: 'late' } }), /begins 10 years after.*it is over/],
    ['boundaries[0].discharge', west({ discharge: { file: 'early' } }), /ends 5 days before/],
    [
      'boundaries[0].on',
      {
        boundaries: [
          {
            name: 'in',
            on: [
              [50, 0],
              [50, 40],
            ],
            discharge: 1,
          },
        ],
      },
      /40 m apart.*all 140 m/,
    ],
    [
      'boundaries[0].on',
      {
        boundaries: [
          {
            name: 'in',
            on: [
              [0, 14],
              [0, 26],
            ],
            discharge: 1,
          },
        ],
      },
      /12 m apart.*20 m wide/,
    ],
    ['initial.level', { bed: 100, initial: { level: 335 } }, /level may be in feet/],
    ['initial.level', { bed: 328, initial: { level: 102 } }, /bed may be in feet/],
    ['boundaries[0].level', { bed: 1.5, ...west({ level: 320 }) }, /centimetres/],
    ['boundaries[0].discharge', west({ discharge: { file: 'gauge' } }), /shorter than the run/],
    [
      'boundaries[0].discharge',
      west({
        discharge: [
          [0, 1],
          [2, 5],
          [4, 3],
        ],
      }),
      /shorter than the run/,
    ],
    ['friction.manning', { friction: { manning: 30 } }, /is 30/],
    ['sources[0].start', source({ start: 99, mass: { dye: 1 } }), /run ends/],
    [
      'bed[0].in',
      { bed: [{ in: { centre: [5, 5], radius: 1 }, add: 1 }], flow: { subgrid: false } },
      /no node/,
    ],
  ])('warns of a doubtful %s, with its place on the map', async (place, keys, cause) => {
    const { warnings } = await build(keys, {
      gauge: seriesFromPairs([
        [0, 1],
        [5, 1],
      ]),
      late: seriesFromPairs([3652, 3653].map((day) => [86_400 * day, 1])),
      early: seriesFromPairs([-6, -5].map((day) => [86_400 * day, 1])),
    })
    expect(warnings[0]).toMatchObject({ place, cause: expect.stringMatching(cause), at: expect.any(Array) })
  })
})

describe('a draft', () => {
  const draft = { name: 'Draft', duration: 10, ...base }

  it('may have no mesh', async () => {
    expect(await buildDraft({ name: 'New', duration: 1 })).toMatchObject({
      errors: [],
      mesh: undefined,
      model: undefined,
    })
  })

  it('is drawn as far as it can be, with all its errors', async () => {
    const view = await buildDraft({ ...draft, ...west({}), ...source({ at: [-50, 0], discharge: 1 }) })
    expect(view.errors.map(({ place }) => place)).toEqual(['boundaries[0]', 'sources[0].at'])
    expect(view.boundaries).toEqual([[[40, 30, 20, 10, 0].map((y) => [0, y])]])
    expect(view.cellStep.every((step) => step > 0 && step < 10)).toBe(true)
    expect(view.model).toBeUndefined()
  })

  it('reads and samples again only what has changed, and keeps its warnings', async () => {
    let samplings = 0
    const terrain = {
      kind: 'raster',
      cellSize: 1,
      sample: async (x) => (samplings++, x.map((at) => (at > 99.5 ? NaN : 1))),
    }
    const cache = createBuildCache()
    // A sub-grid bed probes the terrain along each zone's edge, so it samples again when a zone changes.
    const flow = { subgrid: false }
    const view = (keys) =>
      buildDraft({ ...draft, flow, bed: { file: 'terrain' }, ...keys }, inputsOf({ terrain }), cache)
    const first = await view({})
    const once = samplings
    const second = await view({ bed: [{ file: 'terrain' }, { in: { x: [0, 5] }, add: 0.5 }] })
    expect([samplings, second.bed[0], second.warnings]).toEqual([once, 1.5, first.warnings])
    expect(second.mesh).toBe(first.mesh)
    await view({ mesh: { rectangle: { ...rectangle, nx: 5 } } })
    expect(samplings).toBe(2 * once)
  })
})

it.each(EXAMPLES)('the example $id is a whole case with nothing to warn of', async (example) => {
  const { errors, warnings } = await buildDraft(checkCase(JSON.parse(JSON.stringify(example.case()))))
  expect([...errors, ...warnings]).toEqual([])
})
