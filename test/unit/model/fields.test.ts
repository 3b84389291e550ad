import { describe, expect, it } from 'vitest'
import { rectangleMesh } from '../../../solver/mesh/rectangle.ts'
import { orderedSections } from '../../../solver/model/cross-sections.ts'
import { scattered } from '../../../solver/model/sampling.ts'
import { modelOf, randomMesh, seededRandom } from '../../support/models.ts'

const rectangle = { length: 100, width: 60, nx: 20, ny: 12 }
const wet = { mesh: { rectangle }, initial: { depth: 1 } }
const plane = (x, y) => 5 + 0.02 * x - 0.01 * y
const raster = (value, cellSize = 1) => ({
  kind: 'raster',
  cellSize,
  sample: async (x, y) => x.map((_, i) => value(x[i], y[i])),
})
const withBed = (data, bed = { file: 'terrain' }) => modelOf({ ...wet, bed }, { terrain: data })
const worst = ({ mesh, bed }, exact) =>
  Math.max(...bed.map((z, node) => Math.abs(z - exact(mesh.x[node], mesh.y[node]))))
const problemOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error.problem,
  )

describe('layers', () => {
  it('apply in order, and a node on the edge of a shape is inside', async () => {
    const bed = [
      {
        profile: [
          [0, 0],
          [100, 10],
        ],
      },
      { in: { x: [10, 20] }, value: -1 },
      { in: { centre: [20, 30], radius: 5 }, add: 100 },
      {
        in: [
          [50, 0],
          [100, 0],
          [100, 50],
        ],
        value: 7,
      },
    ]
    const model = await modelOf({ ...wet, bed })
    const at = (x, y) => model.bed[(y / 5) * 21 + x / 5]
    expect([at(5, 0), at(10, 0), at(20, 0), at(20, 35), at(25, 30), at(75, 25), at(75, 30)]).toEqual([
      0.5, -1, -1, 99, 102.5, 7, 7.5,
    ])
  })

  it("start from the mesh file's bed, and know its materials", async () => {
    const mesh = rectangleMesh({ length: 2, width: 1, nx: 2, ny: 1 })
    const files = {
      mesh: {
        ...mesh,
        bed: mesh.x,
        boundaries: [],
        materials: [{ name: '7', triangles: Uint32Array.of(0, 1) }],
      },
    }
    const keys = { mesh: { file: 'mesh' }, bed: [{ in: { x: [2, 2] }, add: 1 }] }
    const model = await modelOf({ ...keys, friction: { strickler: [20, { material: 7, value: 50 }] } }, files)
    expect([...model.bed]).toEqual([0, 1, 3, 0, 1, 3])
    expect([...model.friction.values]).toEqual([0.02, 0.02, 0.05, 0.02, 0.02, 0.05])
    const wrong = await problemOf(
      modelOf({ ...keys, friction: { manning: [{ material: 'reed', value: 1 }] } }, files),
    )
    expect(wrong).toMatchObject({
      place: 'friction.manning[0].material',
      remedy: expect.stringContaining('"7"'),
    })
  })

  it('keep a lake level to the last bit, and dry land at its bed', async () => {
    const { initial, bed } = await modelOf({
      ...wet,
      bed: {
        profile: [
          [0, 0.1],
          [100, 1.3],
        ],
      },
      initial: { level: 0.7, unitDischarge: [0.3, 0] },
      flow: { subgrid: false },
    })
    expect(initial.level).toEqual(bed.map((z) => Math.max(z, 0.7)))
    expect([initial.u[0], initial.u[20]]).toEqual([expect.closeTo(0.5), 0])
  })
})

describe('terrain', () => {
  it('is linear between soundings', async () => {
    const random = seededRandom(3)
    const points = Array.from({ length: 900 }, () => [140 * random() - 20, 100 * random() - 20])
    const model = await withBed({ kind: 'points', ...scattered(points.map(([x, y]) => [x, y, plane(x, y)])) })
    expect(worst(model, plane)).toBeLessThan(1e-12)
    expect(model.warnings).toEqual([])
  })

  it('comes from another mesh', async () => {
    const mesh = randomMesh(5)
    expect(
      worst(await withBed({ kind: 'mesh', mesh, values: mesh.x.map((x, i) => plane(x, mesh.y[i])) }), plane),
    ).toBeLessThan(1e-12)
  })

  it('has its small gaps filled, with a warning, under whatever is added', async () => {
    const holed = raster((x, y) => (x > 99.5 || Math.hypot(x - 50, y - 30) < 6 ? NaN : plane(x, y)))
    const model = await withBed(holed, [{ file: 'terrain' }, { in: { centre: [50, 30], radius: 1 }, add: 3 }])
    expect(worst(model, (x, y) => plane(x, y) + (x === 50 && y === 30 ? 3 : 0))).toBeLessThan(0.06)
    expect(model.warnings).toMatchObject([
      { file: 'terrain', cause: expect.stringMatching(/no terrain at 18 nodes.*filled/) },
    ])
  })

  it('is refused where a gap is large, or where it misses the mesh', async () => {
    expect(await problemOf(withBed(raster((x) => (x > 70 ? NaN : 1))))).toMatchObject({
      place: 'bed',
      at: [75, 0],
    })
    expect((await problemOf(withBed(raster(() => NaN)))).remedy).toMatch(/coordinate system/)
    expect((await problemOf(withBed(raster((x) => (x > 70 ? -9999 : 1))))).remedy).toMatch(/nodata/)
  })

  it('shows through where a later survey has nothing', async () => {
    const patch = {
      points: [
        [20, 20, 1],
        [40, 20, 1],
        [40, 40, 1],
        [20, 40, 1],
      ],
    }
    const model = await withBed(
      raster(() => 9),
      [{ file: 'terrain' }, patch],
    )
    expect(worst(model, (x, y) => (Math.abs(x - 30) <= 10 && Math.abs(y - 30) <= 10 ? 1 : 9))).toBeLessThan(
      1e-12,
    )
  })

  it('warns where soundings are far apart', async () => {
    const { x, y } = rectangleMesh({ length: 100, width: 60, nx: 100, ny: 60 })
    const points = Array.from(x, (at, i) => [at, y[i], 1]).filter(([at]) => at < 30 || at > 70)
    expect((await withBed({ kind: 'points', ...scattered(points) })).warnings[0].cause).toMatch(/far apart/)
  })
})

describe('cross-sections', () => {
  const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]
  const arc = (radius, count) =>
    Array.from({ length: count + 1 }, (_, k) => polar(radius, (k * Math.PI) / count))

  it('follow a bend, whichever bank each starts from', async () => {
    const sections = [0, 1, 2, 3].map((k) => {
      const section = [
        [80, 5],
        [100, 0],
        [120, 5],
      ].map(([radius, z]) => [...polar(radius, (k * Math.PI) / 3), z])
      return k % 2 ? section.reverse() : section
    })
    const mesh = { outline: [...arc(119, 40), ...arc(81, 40).reverse()], size: 5 }
    const model = await modelOf({ ...wet, mesh, bed: { sections } })
    expect(worst(model, (x, y) => Math.abs(Math.hypot(x, y) - 100) / 4)).toBeLessThan(0.05)
  })

  it('keep the deepest line deep as it crosses the river', async () => {
    const section = (x, deepest) => [
      [x, 0, 5],
      [x, deepest - 5, 4],
      [x, deepest, 0],
      [x, deepest + 5, 4],
      [x, 60, 5],
    ]
    const { mesh, bed } = await modelOf({
      ...wet,
      mesh: { rectangle: { ...rectangle, ny: 120 } },
      bed: { sections: [section(0, 10), section(100, 50)] },
    })
    for (let x = 0; x <= 100; x += 5)
      expect(Math.min(...bed.filter((_, node) => Math.abs(mesh.x[node] - x) < 1))).toBeLessThan(0.25)
  })

  /** A V-shaped channel round a half circle, whose bed rises by 1 m for each radian. */
  const bend = { outline: [...arc(119, 40), ...arc(81, 40).reverse()], size: 5 }
  const bendBed = (x, y) => Math.abs(Math.hypot(x, y) - 100) / 4 + Math.abs(Math.atan2(y, x))
  const across = (k, radii = [80, 90, 100, 110, 120]) =>
    radii.map((radius) => polar(radius, (k * Math.PI) / 11)).map(([x, y]) => [x, y, bendBed(x, y)])
  const inOrder = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]

  it.each([
    ['by name', [0, 1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9]],
    ['with one added later', [0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 6]],
    ['with two swapped', [0, 1, 2, 4, 3, 5, 6, 7, 8, 9, 10, 11]],
  ])('listed %s are put in order, with a warning', async (_, order) => {
    const model = await modelOf({ ...wet, mesh: bend, bed: { sections: order.map((k) => across(k)) } })
    expect(worst(model, bendBed)).toBeLessThan(0.05)
    expect(model.warnings).toMatchObject([{ place: 'bed', cause: expect.stringMatching(/put in order/) }])
  })

  it('may have their banks listed before their beds', async () => {
    const sections = inOrder.map((k) => across(k, [80, 120, 90, 100, 110]))
    const model = await modelOf({ ...wet, mesh: bend, bed: { sections } })
    expect(worst(model, bendBed)).toBeLessThan(0.05)
    expect(model.warnings).toEqual([])
  })

  it('keep their order round a hairpin, where the nearest lies across the neck', async () => {
    const limb = (x, side) => [10, 20, 30].map((y, k) => [x, side * y, k === 1 ? 0 : 4])
    const apex = [10, 20, 30].map((x, k) => [x, 0, k === 1 ? 0 : 4])
    const sections = [
      limb(-200, 1),
      limb(-100, 1),
      limb(0, 1),
      apex,
      limb(0, -1),
      limb(-100, -1),
      limb(-200, -1),
    ]
    expect(orderedSections(sections.map(scattered))).toEqual({
      sections: sections.map(scattered),
      doubts: [],
    })
  })

  it('are doubted where they are too few to follow the river', async () => {
    const sections = [-100, 100].map((x) => [-15, 0, 15].map((d) => [x + d / 2, 30 + d, d ? 5 : 0]))
    const { warnings } = await modelOf({ ...wet, mesh: bend, bed: [5, { sections }] })
    expect(warnings[0].cause).toMatch(/deep channel breaks off/)
  })

  it('read as soundings among the points of the banks are doubted, and alone are not', async () => {
    const tracks = [0, 25, 50, 75, 100].flatMap((x) =>
      Array.from({ length: 61 }, (_, y) => [x, y, Math.min(3, Math.abs(y - 30) / 2)]),
    )
    const banks = [24, 36].flatMap((y) => Array.from({ length: 100 }, (_, x) => [x + 0.5, y, 3]))
    expect((await modelOf({ ...wet, bed: { points: tracks } })).warnings).toEqual([])
    const { warnings } = await modelOf({ ...wet, bed: { points: [...tracks, ...banks] } })
    expect(warnings[0].cause).toMatch(/rises across the deep water in 4 places/)
  })

  it('are refused where they cross', async () => {
    const sections = [
      [
        [0, 0, 1],
        [100, 60, 1],
      ],
      [
        [100, 0, 1],
        [0, 60, 1],
      ],
    ]
    expect(await problemOf(modelOf({ ...wet, bed: { sections } }))).toMatchObject({
      place: 'bed',
      at: [50, 30],
    })
  })
})

describe("another program's depths", () => {
  const start = (value) =>
    modelOf({ ...wet, initial: { depth: { file: 'depth' } } }, { depth: raster(value) })

  it('become 0 where slightly negative, with a warning', async () => {
    const { initial, warnings } = await start((x) => (x > 90 ? -0.003 : 1))
    expect(Math.min(...initial.depth)).toBe(0)
    expect(warnings[0].cause).toMatch(/negative depths at 26 nodes/)
  })

  it('are dry where a flood map has none, and refused where far below 0', async () => {
    expect((await start((x) => (x > 49.5 ? NaN : 1))).initial.depth.slice(9, 11)).toEqual(
      Float64Array.of(1, 0),
    )
    expect((await problemOf(start(() => -2))).place).toBe('initial.depth')
  })
})
