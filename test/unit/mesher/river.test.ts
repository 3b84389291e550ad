import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { buildModel, checkCase, meshQuality, type Point } from '../../../solver/index.ts'

const meshOf = async (river: object, more = {}) =>
  await buildModel(checkCase({ name: 'River', duration: 1, mesh: { river }, ...more }))
const areaOf = ({ mesh }) => mesh.area.reduce((sum, area) => sum + area)
const line = (count: number, at: (share: number) => Point) =>
  Array.from({ length: count + 1 }, (_, k) => at(k / count))
const arc = (radius: number, count: number) =>
  line(count, (s) => [radius * Math.cos(1.5 * Math.PI * s), radius * Math.sin(1.5 * Math.PI * s)])

describe('cells along a river', () => {
  test('a straight reach has exactly the cells asked for, and named ends and banks', async () => {
    const boundaries = ['upstream', 'downstream', 'left'].map((on) => ({ name: on, on, free: true }))
    const model = await meshOf(
      { centreline: line(1, (s) => [1000 * s, 0]), width: 40, across: 10 },
      { boundaries },
    )
    expect(model.mesh.x.length).toBe(11 * 64)
    expect(areaOf(model)).toBeCloseTo(40_000, 6)
    const [inflow, outflow, left] = model.boundaries.map(({ on }) => [...(on as Uint32Array)])
    for (const node of inflow) expect(model.mesh.x[node]).toBeCloseTo(0)
    for (const node of outflow) expect(model.mesh.x[node]).toBeCloseTo(1000)
    for (const node of left) expect(model.mesh.y[node]).toBeCloseTo(20)
  })

  test('rows are radii in a bend, whichever way the second bank was drawn', async () => {
    const model = await meshOf({ banks: [arc(50, 90), arc(100, 131).reverse()], across: 8, along: 100 })
    const { x, y } = model.mesh
    for (let row = 0; row < x.length; row += 9) {
      const sine = (x[row] * y[row + 8] - y[row] * x[row + 8]) / (50 * 100)
      expect(Math.abs(sine)).toBeLessThan(0.06)
    }
    expect(areaOf(model) / (0.75 * Math.PI * (100 ** 2 - 50 ** 2))).toBeCloseTo(1, 1)
  })

  test('a centreline with a right angle keeps its width', async () => {
    const centreline = [
      [0, 0],
      [300, 0],
      [300, 300],
    ]
    const model = await meshOf({ centreline, width: 40, across: 8 })
    expect(areaOf(model) / (600 * 40)).toBeCloseTo(1, 1)
    expect(meshQuality(model.mesh).maxAngle).toBeLessThan(150)
  })

  test('meanders with rough banks of changing width are meshed', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 20, max: 100 }),
        fc.integer({ min: 1, max: 30 }),
        async (swing, across) => {
          const banks: Point[][] = [[], []]
          let [x, y, area] = [500_000, 6_000_000, 0]
          for (let s = 0; s <= 3000; s += 5) {
            const heading = ((swing * Math.PI) / 180) * Math.sin(s / 130)
            const half = 25 + 8 * Math.sin(s / 77)
            banks.forEach((bank, k) => {
              const offset = (k ? -1 : 1) * (half + 1.5 * Math.sin(s * (0.31 + 0.2 * k)))
              bank.push([x - offset * Math.sin(heading), y + offset * Math.cos(heading)])
            })
            ;[x, y, area] = [x + 5 * Math.cos(heading), y + 5 * Math.sin(heading), area + 10 * half]
          }
          expect(Math.abs(areaOf(await meshOf({ banks, across })) / area - 1)).toBeLessThan(0.12)
        },
      ),
      { seed: 1, numRuns: 8 },
    ))

  test('banks that cross are refused, with the place', async () => {
    const banks = [line(1, (s) => [1000 * s, 20 - 40 * s]), line(1, (s) => [1000 * s, 40 * s - 20])]
    await expect(meshOf({ banks, across: 4 })).rejects.toThrow(/banks meet/)
    await expect(meshOf({ banks: [banks[0], banks[0]], across: 4 })).rejects.toThrow(/banks meet/)
  })
})
