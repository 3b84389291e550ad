import { describe, expect, it } from 'vitest'
import { toMap } from '../../../renderer/map/camera.ts'
import { velocityGrid } from '../../../renderer/map/ink/screen-grid.ts'
import { modelScene } from '../../../renderer/map/model-scene.ts'
import { spacedParticles } from '../../../renderer/map/particles.ts'
import { meshShading, paintable } from '../../../renderer/map/surface.ts'
import { buildModel } from '../../../solver/model/build.ts'

const draft = { name: 'Flume', duration: 1, mesh: { rectangle: { length: 100, width: 50, nx: 10, ny: 5 } } }
const { mesh } = await buildModel(draft)
const field = (value) => Float32Array.from(mesh.x, (x, i) => value(x, mesh.y[i]))
const valuesAt = (values, x) => [...new Set(values.filter((_, i) => mesh.x[i] === x))]

describe('what the map draws', () => {
  it('lights slopes that face north-west, darkens the others, and leaves level ground alone', () => {
    expect(
      meshShading(
        mesh,
        field((x, y) => (x - y) / 20),
      ).every((light) => light > 0.05),
    ).toBe(true)
    expect(
      meshShading(
        mesh,
        field((x, y) => (y - x) / 20),
      ).every((light) => light < -0.05),
    ).toBe(true)
    expect(
      meshShading(
        mesh,
        field(() => 265),
      ).every((light) => light === 0),
    ).toBe(true)
  })

  it("gives the bank the water's value, so that no fringe of another colour shows at the shore", () => {
    const { value, cover } = paintable(
      mesh,
      field((x) => (x <= 50 ? 7 : 0)),
      field((x) => (x <= 50 ? 1 : 0)),
    )
    expect([valuesAt(value, 60), valuesAt(cover, 60)]).toEqual([[7], [1]])
  })

  it('leaves clear the places where a time never came, at the shore too', () => {
    const { value, cover } = paintable(
      mesh,
      field((x) => (x <= 20 ? 300 : NaN)),
      field((x) => (x <= 50 ? 1 : 0)),
    )
    expect([20, 30, 50, 60].map((x) => valuesAt(cover, x))).toEqual([[1], [-1], [-1], [-1]])
    expect(value.every(Number.isFinite)).toBe(true)
  })

  it('finds the velocity under each arrow, and puts none on land', () => {
    const view = { centre: [50, 25], metresPerPixel: 0.23, width: 640, height: 400 }
    const velocity = { u: field((x) => x / 100), v: field((x, y) => -y / 100), reference: 1 }
    const grid = velocityGrid(
      mesh,
      velocity,
      field((x) => (x <= 50 ? 1 : 0)),
      view,
      26,
    )
    let wet = 0
    grid.u.forEach((u, i) => {
      const [x, y] = toMap(view, [
        grid.left + 26 * (i % grid.columns),
        grid.top + 26 * Math.floor(i / grid.columns),
      ])
      if (x > 60 || x < -1e-6 || y < -1e-6 || y > 50) expect(u).toBeNaN()
      if (x < 1 || x > 50 || y < 1 || y > 49) return
      expect([u, grid.v[i]]).toEqual([expect.closeTo(x / 100, 6), expect.closeTo(-y / 100, 6)])
      wet++
    })
    expect(wet).toBe(64)
  })

  it('marks the cells that limit the time step, the worst first', () => {
    const cellStep = field((x, y) =>
      x === 80 && y === 20 ? 0.01 : x === 20 && y === 30 ? 0.1 : x ? 2 : Infinity,
    )
    const { markers } = modelScene('quality', draft, { mesh, cellStep }, undefined)
    expect(markers.map(({ at }) => at)).toEqual([
      [80, 20],
      [20, 30],
    ])
  })
})

it('thins a dense cloud of particles, keeps a stray one, and shows more when zoomed in', () => {
  // 10,000 in a square of 20 m, and one far from them.
  const x = Float64Array.from({ length: 10_001 }, (_, i) => (i < 10_000 ? 0.1 + (i % 100) / 5 : -90))
  const y = Float64Array.from(x, (_, i) => 0.1 + Math.floor(i / 100) / 5)
  const seen = (metresPerPixel) =>
    spacedParticles({ x, y }, { centre: [10, 10], metresPerPixel, width: 800, height: 600 }).x
  expect(seen(1)).toHaveLength(5 * 5 + 1)
  expect(seen(1).at(-1)).toBe(-90)
  expect(seen(0.04)).toHaveLength(10_000)
})
