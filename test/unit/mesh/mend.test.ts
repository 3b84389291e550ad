import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { InputError } from '../../../solver/base/errors.ts'
import { buildCells } from '../../../solver/mesh/cells.ts'
import { interpolate, meshLocator } from '../../../solver/mesh/locate.ts'
import { mendMesh } from '../../../solver/mesh/mend.ts'
import { outlineRings, ringPoints } from '../../../solver/mesh/outline.ts'
import { pointOf, ringArea } from '../../../solver/mesh/plane.ts'
import { meshQuality } from '../../../solver/mesh/quality.ts'
import { rectangleMesh } from '../../../solver/mesh/rectangle.ts'
import { randomMesh, seededRandom } from '../../support/models.ts'

const raw = (points, triangles) => ({
  x: Float64Array.from(points, ([x]) => x),
  y: Float64Array.from(points, ([, y]) => y),
  triangles: Uint32Array.from(triangles.flat()),
})
const SQUARE = [
  [0, 0],
  [2, 0],
  [2, 2],
  [0, 2],
]
const HALVES = [
  [0, 1, 2],
  [0, 2, 3],
]
const seeds = (test) => fc.assert(fc.property(fc.nat(), test), { seed: 8, numRuns: 30 })

function refusal(mesh) {
  try {
    mendMesh(mesh)
  } catch (error) {
    return error.problem
  }
}

describe('mending a mesh', () => {
  it('leaves a sound mesh as it is', () =>
    seeds((seed) => {
      const mesh = randomMesh(seed)
      expect(mendMesh(mesh)).toMatchObject({ mesh, notes: [] })
    }))

  it('rebuilds a mesh from loose triangles that face either way', () =>
    seeds((seed) => {
      const [mesh, random] = [randomMesh(seed), seededRandom(seed)]
      const points = Array.from(mesh.triangles, (node) => [mesh.x[node] + 500_000, mesh.y[node] + 6_500_000])
      const loose = Array.from({ length: points.length / 3 }, (_, t) =>
        (random() < 0.5 ? [0, 1, 2] : [0, 2, 1]).map((k) => 3 * t + k),
      )
      const mended = mendMesh(raw(points, loose))
      expect(meshQuality(mended.mesh)).toMatchObject({ nodes: mesh.x.length, area: expect.closeTo(6000, 4) })
      expect(outlineRings(mended.mesh)).toHaveLength(1)
      expect(mended.notes.map(({ cause }) => cause)).toEqual([
        expect.stringMatching(/Merged 459 duplicate nodes/),
      ])
      expect(mended.fileNode).toEqual(mended.fileNode.toSorted())
    }))

  it('drops unused nodes and repeated triangles, and keeps the order of the rest', () => {
    const { mesh, meshNode, notes } = mendMesh(
      raw(
        [[9, 9], ...SQUARE],
        [
          [1, 2, 3],
          [1, 3, 4],
          [3, 2, 1],
        ],
      ),
    )
    expect([...mesh.x]).toEqual([0, 2, 2, 0])
    expect([...meshNode]).toEqual([-1, 0, 1, 2, 3])
    expect(notes).toMatchObject([{ cause: expect.stringMatching(/1 repeated triangle/) }, { at: [9, 9] }])
  })

  it('closes the crack that a flat triangle filled', () => {
    const { mesh, notes } = mendMesh(
      raw(
        [...SQUARE, [1, 1]],
        [
          [0, 1, 2],
          [0, 2, 4],
          [0, 4, 3],
          [4, 2, 3],
        ],
      ),
    )
    expect(outlineRings(mesh).map((ring) => ring.length)).toEqual([4])
    expect(meshQuality(mesh)).toMatchObject({ triangles: 4, area: expect.closeTo(4), minAngle: 45 })
    expect(notes).toHaveLength(1)
  })

  it('parts triangles that meet at one node', () => {
    const { mesh, notes } = mendMesh(
      raw(
        [
          [0, 0],
          [1, 0],
          [1, 1],
          [2, 1],
          [2, 2],
        ],
        [
          [0, 1, 2],
          [2, 3, 4],
        ],
      ),
    )
    expect(pointOf(mesh, 5)).toEqual([1, 1])
    expect(notes.map(({ cause }) => cause).join()).toMatch(/touches itself.*2 separate parts/)
  })

  it('points to a hanging node', () => {
    const points = [...SQUARE, [2, 1], [4, 1]]
    expect(
      mendMesh(raw(points, [...HALVES, [1, 5, 4], [4, 5, 2]]))
        .notes.map(({ cause }) => cause)
        .join(),
    ).toMatch(/without sharing/)
  })

  it.each([
    ['folded', [[1.5, 0.2]], [[0, 4, 2]]],
    [
      'crossing',
      [
        [1, 1.2],
        [5, 1],
        [5, 3],
      ],
      [[4, 5, 6]],
    ],
    [
      'enclosed',
      [
        [1, 0.2],
        [1.8, 0.2],
        [1.8, 1],
      ],
      [[4, 5, 6]],
    ],
  ])('refuses %s triangles with the place', (_, points, triangles) => {
    const { cause, at } = refusal(raw([...SQUARE, ...points], [...HALVES, ...triangles]))
    expect(cause).toMatch(/overlap/)
    expect(at.every((value) => value >= 0 && value <= 2)).toBe(true)
  })

  it('refuses any jumble of triangles on a few points, or gives cells that close', () =>
    fc.assert(
      fc.property(fc.noBias(fc.nat()), (seed) => {
        const random = seededRandom(seed)
        const below = (count) => Math.floor(count * random())
        const points = Array.from({ length: 16 }, (_, k) => [k % 4, k >> 2])
        const corner = (near) => (near + [0, 1, 2, 4, 5][below(5)]) % 16
        const triangles = Array.from({ length: 1 + below(9) }, () => Array(3).fill(below(11)).map(corner))
        let mesh
        try {
          mesh = mendMesh(raw(points, triangles)).mesh
        } catch (error) {
          expect(error).toBeInstanceOf(InputError)
          return
        }
        const { faces, walls } = buildCells(mesh, [])
        const gaps = new Float64Array(2 * mesh.x.length)
        for (const [cells, of, sign] of [
          [faces.left, faces, 1],
          [faces.right, faces, -1],
          [walls.cell, walls, 1],
        ])
          cells.forEach((cell, f) => {
            gaps[2 * cell] += sign * of.nx[f] * of.length[f]
            gaps[2 * cell + 1] += sign * of.ny[f] * of.length[f]
          })
        expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(1e-12)
        expect(Math.min(...mesh.area)).toBeGreaterThan(0)
        const enclosed = outlineRings(mesh).reduce((sum, ring) => sum + ringArea(ringPoints(mesh, ring)), 0)
        expect(enclosed).toBeCloseTo(meshQuality(mesh).area, 12)
      }),
      { seed: 8, numRuns: Number(process.env.MESHER_RUNS ?? 1000) },
    ))

  it('refuses numbers that make no mesh', () => {
    expect(refusal(raw(SQUARE, [[0, 1, 7]])).cause).toMatch(/lacks/)
    expect(refusal(raw([[NaN, 0], ...SQUARE], HALVES)).cause).toMatch(/Node 1/)
    expect(refusal(raw(SQUARE, [[0, 1, 1]])).cause).toMatch(/no triangle/)
    expect(refusal(raw(SQUARE, [])).cause).toMatch(/no triangle/)
  })
})

describe('finding things in a mesh', () => {
  it('interpolates a plane exactly, and finds nothing outside', () =>
    seeds((seed) => {
      const [mesh, random] = [randomMesh(seed), seededRandom(seed)]
      const plane = mesh.x.map((x, node) => 2 * x - 3 * mesh.y[node])
      const [x, y] = [100 * random(), 60 * random()]
      const locator = meshLocator(mesh)
      expect(interpolate(locator.stencil(x, y), plane)).toBeCloseTo(2 * x - 3 * y, 9)
      expect(interpolate(locator.stencil(x, 60), plane)).toBeCloseTo(2 * x - 180, 9)
      expect(locator.stencil(x, 60.01)).toBeUndefined()
      expect(locator.closest(x, 63).distance).toBeCloseTo(3, 9)
      const gaps = mesh.x.map((_, node) => Math.hypot(mesh.x[node] - x, mesh.y[node] - y))
      expect(gaps[locator.nearest(x, y)]).toBe(Math.min(...gaps))
    }))

  it('answers alike before and after it has built its indices, on edges and nodes too', () => {
    const mesh = rectangleMesh({ length: 8, width: 8, nx: 8, ny: 8 })
    const answers = (locator, x, y) => [
      locator.stencil(x, y),
      locator.nearest(x, y),
      locator.nodesIn([x - 1, y - 1, x + 1, y + 1]).sort(),
    ]
    const used = meshLocator(mesh)
    for (let k = 0; k < 17 ** 2; k++) {
      const at = [(k % 17) / 2, Math.floor(k / 17) / 2]
      expect(answers(used, ...at)).toEqual(answers(meshLocator({ ...mesh }), ...at))
    }
  })

  it('traces the outline anticlockwise', () => {
    const mesh = randomMesh(1)
    expect(ringArea(ringPoints(mesh, outlineRings(mesh)[0]))).toBeCloseTo(6000, 9)
  })
})
