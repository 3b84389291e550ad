import { beforeAll, expect, it } from 'vitest'
import { inStrips } from '../../../main/report/figures/strips.ts'
import { fitted, nodePoints, turnedExtent } from '../../../main/report/figures/view.ts'
import { buildModel, extremesAlong, riverAxis } from '../../../solver/index.ts'

// Half a circle of radius 1 km, 20 m wide. The water is said to flow along it, so no run is needed.
const RADIUS = 1000
const place = (angle, radius = RADIUS) => [radius * Math.cos(angle), radius * Math.sin(angle)]
const bank = (radius) => Array.from({ length: 101 }, (_, k) => place((Math.PI * k) / 100, radius))
const steady = (discharge) => ({
  discharge: { times: Float64Array.of(0), values: Float64Array.of(discharge) },
})

let results
beforeAll(async () => {
  const model = await buildModel({
    name: 'Bend',
    duration: 1,
    mesh: { river: { banks: [bank(RADIUS - 10), bank(RADIUS + 10)], across: 3, along: 25 } },
    boundaries: [
      { name: 'out', on: [place(Math.PI, RADIUS - 10), place(Math.PI, RADIUS + 10)], level: 1 },
      { name: 'in', on: [place(0, RADIUS - 10), place(0, RADIUS + 10)], discharge: 20 },
    ],
  })
  const ones = model.bed.map(() => 1)
  results = { model, maxima: { depth: ones, speed: ones }, curves: { boundaries: [steady(-20), steady(20)] } }
})

it('chainage is the length of arc from the inflow, on either bank', () => {
  const axis = riverAxis(results)
  expect(axis.to / (Math.PI * RADIUS)).toBeCloseTo(1, 2)
  for (const angle of [0.3, 1.5, 2.9])
    for (const radius of [RADIUS - 9, RADIUS + 9])
      expect(Math.abs(axis.chainageAt(place(angle, radius)) - angle * RADIUS)).toBeLessThan(8)
})

it('each stretch gives its highest node', () => {
  const { x, y } = results.model.mesh
  const { nodes } = extremesAlong(riverAxis(results), (node) => Math.hypot(x[node], y[node]))
  expect(nodes.length).toBeGreaterThan(40)
  for (const node of nodes) expect(Math.hypot(x[node], y[node])).toBeGreaterThan(RADIUS + 9)
})

it('a model through which no water passes has no chainage', () => {
  expect(riverAxis({ ...results, curves: { boundaries: [steady(0), steady(0)] } })).toBeUndefined()
})

it('a thin reach is cut into strips of one larger scale', () => {
  const points = nodePoints(results.model.mesh)
  const single = fitted(turnedExtent(points, 0), 0, 300)
  const strips = inStrips(riverAxis(results), points, single, 300)
  expect(strips.length).toBeGreaterThan(1)
  expect(new Set(strips.map(({ metresPerPoint }) => metresPerPoint)).size).toBe(1)
  expect(strips[0].metresPerPoint).toBeLessThan(single.metresPerPoint / 1.5)
})
