import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { nextEdge } from '../../../solver/mesh/half-edges.ts'
import { meshLocator } from '../../../solver/mesh/locate.ts'
import { outlineRings } from '../../../solver/mesh/outline.ts'
import { checkOutline } from '../../../solver/mesh/overlaps.ts'
import {
  distance,
  nodeDistance,
  nodeTurn,
  pointOf,
  ringArea,
  segmentDistance,
} from '../../../solver/mesh/plane.ts'
import { cornerAngle, meshQuality } from '../../../solver/mesh/quality.ts'
import { modelOf, seededRandom } from '../../support/models.ts'

const box = (left, bottom, right, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
]
const build = (mesh, files) => modelOf({ mesh, initial: { depth: 1 } }, files)
const meshOf = async (input, files) => (await build(input, files)).mesh
const refusal = (mesh) =>
  build(mesh).then(
    () => undefined,
    (error) => error.problem,
  )
const edgesOf = (mesh) => Array.from(mesh.triangles, (node, edge) => [node, mesh.triangles[nextEdge(edge)]])
const property = (runs, test) =>
  fc.assert(fc.asyncProperty(fc.noBias(fc.nat()), test), {
    seed: 4,
    numRuns: Number(process.env.MESHER_RUNS ?? runs),
    endOnFailure: true,
  })

/** A ring that winds once round its centre, so that it cannot cross itself. */
function star(random, [x, y], radius, corners) {
  return Array.from({ length: corners }, (_, k) => {
    const [angle, reach] = [(2 * Math.PI * (k + 0.8 * random())) / corners, radius * (0.3 + 0.7 * random())]
    return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)]
  })
}

/** The nodes of the outline whose angle of water is under `degrees`. */
function sharpCorners(mesh, degrees) {
  const angles = new Float64Array(mesh.x.length)
  mesh.triangles.forEach((node, edge) => (angles[node] += cornerAngle(mesh, edge)))
  return [...angles.keys()].filter((node) => angles[node] < degrees)
}

function expectSound(mesh) {
  checkOutline(mesh)
  const { triangles } = mesh
  const turned = triangles.filter(
    (_, t) => t % 3 === 0 && !(nodeTurn(mesh, ...triangles.subarray(t, t + 3)) > 0),
  )
  expect(turned).toHaveLength(0)
  expect(mesh.area.every((area) => area > 0)).toBe(true)
}

function thinCorners(mesh) {
  const sharp = sharpCorners(mesh, 25)
  const thin = [...mesh.triangles.keys()].filter((edge) => cornerAngle(mesh, edge) < 25)
  return thin
    .map((edge) => mesh.triangles[edge])
    .filter((node) => !sharp.includes(node))
    .map((node) => pointOf(mesh, node))
}

describe('the mesher', () => {
  it('fills the bulk with equilateral triangles of the given size', async () => {
    const quality = meshQuality(await meshOf({ outline: box(0, 0, 200, 100), size: 2 }))
    expect(quality.area).toBeCloseTo(20_000, 6)
    expect(quality.edge.median).toBeCloseTo(2, 6)
    expect(quality.edge.min).toBeGreaterThan(1)
    expect(quality.angleCounts[11] / quality.triangles).toBeGreaterThan(0.9)
  })

  it('covers any outline exactly, on map coordinates, with no thin angle but at its own sharp corners', () =>
    property(40, async (seed) => {
      const random = seededRandom(seed)
      const outline = star(random, [500_000, 6_500_000], 100, 4 + Math.floor(30 * random()))
      const mesh = await meshOf({ outline, size: 5 + 30 * random() })
      expectSound(mesh)
      expect(meshQuality(mesh).area / ringArea(outline)).toBeCloseTo(1, 3)
      expect(thinCorners(mesh)).toEqual([])
    }))

  it('does so with holes that overlap each other and the outline, and with zones', () =>
    property(40, async (seed) => {
      const random = seededRandom(seed)
      const somewhere = () => [200 * random(), 120 * random()]
      const holes = [0, 1, 2, 3, 4].map(() => star(random, somewhere(), 35, 4 + Math.floor(5 * random())))
      const refine = [{ in: { centre: somewhere(), radius: 20 }, size: 3 + 8 * random() }]
      const mesh = await meshOf({ outline: box(0, 0, 200, 120), holes, refine, size: 12 })
      expectSound(mesh)
      expect(thinCorners(mesh)).toEqual([])
    }))

  it('follows breaklines that cross each other and the outline', () =>
    property(40, async (seed) => {
      const random = seededRandom(seed)
      const breaklines = [0, 1, 2].map(() => [
        [-20, 100 * random()],
        [120, 100 * random()],
      ])
      breaklines.push([
        [100 * random(), -20],
        [100 * random(), 120],
      ])
      const mesh = await meshOf({ outline: box(0, 0, 100, 100), breaklines, size: 10 })
      expectSound(mesh)
      expect(meshQuality(mesh).area).toBeCloseTo(10_000, -1)
      const [a, b] = breaklines[0]
      const along = edgesOf(mesh).filter((ends) =>
        ends.every((node) => segmentDistance(pointOf(mesh, node), a, b) < 0.1),
      )
      const length = along.reduce((sum, ends) => sum + nodeDistance(mesh, ...ends), 0) / 2
      expect(length).toBeGreaterThan((0.99 * 100 * distance(a, b)) / 140)
    }))

  it('keeps its angles round breaklines that meet at 30° or more', async () => {
    const fan = [0, 30, 65, 140, 200].map((degrees) => {
      const [angle, length] = [(degrees * Math.PI) / 180, 23 + degrees / 11]
      return [
        [50, 50],
        [50 + length * Math.cos(angle), 50 + length * Math.sin(angle)],
      ]
    })
    expect(thinCorners(await meshOf({ outline: box(0, 0, 100, 100), breaklines: fan, size: 9 }))).toEqual([])
  })

  it('joins a breakline that just misses the bank, without tiny cells', async () => {
    const mesh = await meshOf({
      outline: box(0, 0, 100, 50),
      breaklines: [
        [
          [40, 0.1],
          [45, 50.2],
        ],
      ],
      size: 5,
    })
    expect(meshQuality(mesh).edge.min).toBeGreaterThan(2)
  })

  it('leaves out a breakline where it weaves along the bank, and keeps it where it turns away', async () => {
    const weaving = Array.from({ length: 9 }, (_, k) => [10 + 7 * k, k % 2 ? 0.2 : -0.1])
    const mesh = await meshOf({ outline: box(0, 0, 100, 50), breaklines: [[...weaving, [66, 31]]], size: 5 })
    expect(thinCorners(mesh)).toEqual([])
    expect(meshQuality(mesh).edge.min).toBeGreaterThan(2)
    expect(meshLocator(mesh).nodesIn([65.999, 30.999, 66.001, 31.001])).toHaveLength(1)
  })

  it('cuts out the union of holes that overlap, share a side or touch at a corner', async () => {
    const holes = [
      box(10, 10, 30, 30),
      box(20, 20, 40, 40),
      box(40, 20, 50, 30),
      box(50, 30, 60, 40),
      box(90, -10, 110, 10),
    ]
    const mesh = await meshOf({ outline: box(0, 0, 100, 60), holes, size: 5 })
    expectSound(mesh)
    expect(meshQuality(mesh).area).toBeCloseTo(6000 - 700 - 100 - 100 - 100, 6)
    expect(outlineRings(mesh)).toHaveLength(2)
  })

  it('keeps a thin wall, and the islands of a file', async () => {
    const river = { polygons: [[box(0, 0, 100, 60), box(20, 10, 20.01, 50)]], lines: [] }
    const mesh = await meshOf({ outline: { file: 'river' }, size: 10 }, { river })
    expect(meshQuality(mesh).area).toBeCloseTo(6000 - 0.4, 6)
    expect(thinCorners(mesh)).toEqual([])
  })

  it('grades from a zone to a bulk 16 times as coarse, with no cell twice the size of its neighbour', async () => {
    const mesh = await meshOf({
      outline: box(0, 0, 300, 300),
      size: 16,
      refine: [{ in: box(130, 130, 170, 170), size: 1 }],
    })
    const areaAt = (x, y) => mesh.area[meshLocator(mesh).nearest(x, y)]
    expect(areaAt(150, 150)).toBeCloseTo(Math.sqrt(3) / 2, 2)
    expect(areaAt(40, 40)).toBeGreaterThan(150)
    const inner = edgesOf(mesh).filter((ends) => ends.every((node) => !outlineRings(mesh)[0].includes(node)))
    expect(Math.max(...inner.map(([a, b]) => Math.sqrt(mesh.area[a] / mesh.area[b])))).toBeLessThan(2)
  })

  it('passes over crowded points on a straight bank', async () => {
    const bank = Array.from({ length: 1001 }, (_, k) => [k / 10, 0])
    expect(
      meshQuality(await meshOf({ outline: [...bank, [100, 50], [0, 50]], size: 10 })).edge.min,
    ).toBeGreaterThan(5)
  })

  it('warns of densely digitised banks, and straightens them when asked, keeping corners and a pier', async () => {
    const random = seededRandom(5)
    const bank = (y) => Array.from({ length: 401 }, (_, x) => [x, y + 20 * Math.sin(x / 60) + 0.4 * random()])
    const outline = [...bank(0), ...bank(60).reverse()]
    const input = { outline, holes: [box(186, 27, 194, 28.5)], size: 10 }
    const dense = await build(input)
    expect(dense.warnings).toMatchObject([{ place: 'mesh.simplify' }])
    const { mesh, warnings } = await build({ ...input, simplify: 2 })
    expect(warnings).toEqual([])
    expect(mesh.x.length).toBeLessThan(dense.mesh.x.length / 4)
    const [banks, pier] = outlineRings(mesh).map((ring) => Array.from(ring, (node) => pointOf(mesh, node)))
    expect(ringArea(pier)).toBeCloseTo(-12, 9)
    const gap = (point) => Math.min(...banks.map((from, k) => segmentDistance(point, banks.at(k - 1), from)))
    expect(Math.max(...outline.map(gap))).toBeLessThanOrEqual(2)
    expect(Math.max(...[0, 400, 401, 801].map((k) => gap(outline[k])))).toBeLessThan(1e-9)
  })

  it('gives the same mesh every time', async () => {
    const input = {
      outline: star(seededRandom(1), [0, 0], 100, 20),
      holes: [{ centre: [0, 0], radius: 9 }],
      size: 6,
    }
    expect(await meshOf(input)).toEqual(await meshOf(input))
  })

  it('refuses an outline that crosses itself, with the place', async () => {
    const bow = [
      [0, 0],
      [10, 10],
      [10, 0],
      [0, 10],
    ]
    expect(await refusal({ outline: bow, size: 1 })).toMatchObject({ place: 'mesh.outline', at: [5, 5] })
    expect(await refusal({ outline: bow.toSpliced(3, 0, [5, 5]), size: 1 })).toMatchObject({ at: [5, 5] })
  })

  it('refuses what it cannot mesh, before the work', async () => {
    const outline = box(0, 0, 1000, 1000)
    expect((await refusal({ outline, size: 1e-6 })).cause).toMatch(/limit is 4,000,000 nodes/)
    expect((await refusal({ outline, size: 50, refine: [{ in: outline, size: 0.01 }] })).cause).toMatch(
      /limit/,
    )
    expect((await refusal({ outline, size: 50, holes: [box(-1, -1, 1001, 1001)] })).place).toBe('mesh.holes')
    expect(
      (
        await refusal({
          outline: [
            [0, 0],
            [1, 1],
            [2, 2],
          ],
          size: 1,
        })
      ).cause,
    ).toMatch(/no area/)
  })

  it('warns of a hole that misses the mesh, and of one that cuts it in two', async () => {
    const { warnings } = await build({
      outline: box(0, 0, 100, 50),
      holes: [box(500, 0, 510, 9), { x: [40, 50] }],
      size: 10,
    })
    expect(warnings.map(({ cause }) => cause)).toEqual([
      expect.stringMatching(/2 separate parts/),
      expect.stringMatching(/outside the mesh/),
    ])
  })
})
