import fc from 'fast-check'
import { expect, it } from 'vitest'
import { placeLabels } from '../../../renderer/map/labels.ts'

it('labels cover no point and no other label, however they crowd', () => {
  const place = fc.tuple(fc.nat(200), fc.nat(120))
  fc.assert(
    fc.property(fc.array(place, { maxLength: 25 }), (places) => {
      const points = places.map((at) => ({ at, label: '+1.25 m' }))
      const boxes = placeLabels(points, []).filter(Boolean)
      const dots = places.map(([x, y]) => [x - 4, y - 4, x + 4, y + 4])
      for (const box of boxes)
        for (const other of [...dots, ...boxes.filter((each) => each !== box)])
          expect([0, 1].some((axis) => box[axis + 2] <= other[axis] || other[axis + 2] <= box[axis])).toBe(
            true,
          )
    }),
    { seed: 1, numRuns: 40 },
  )
})

it('a label moves to the other side of its point to clear an obstacle', () => {
  const [[, , right]] = placeLabels([{ at: [100, 100], label: 'P1' }], [[100, 0, 200, 200]])
  expect(right).toBeLessThan(100)
})
