import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { fitted, panned, shows, toMap, toScreen, zoomed } from '../../../renderer/map/camera.ts'
import { placement } from '../../../renderer/map/gl/device.ts'

const view = { centre: [382_400.25, 6_354_400.5], metresPerPixel: 0.01, width: 800, height: 600 }
const pixel = fc.tuple(fc.integer({ min: 0, max: 800 }), fc.integer({ min: 0, max: 600 }))
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits))

describe('the camera', () => {
  it('has north up and east to the right', () => {
    expect(toScreen(view, [382_401.25, 6_354_402.5])).toEqual(near([500, 100], 5))
  })

  it('keeps the point under the pointer there through a zoom or a drag', () => {
    fc.assert(
      fc.property(pixel, pixel, fc.double({ min: 0.1, max: 10, noNaN: true }), (from, to, factor) => {
        const at = toMap(view, from)
        expect(toScreen({ ...view, ...zoomed(view, factor, at) }, at)).toEqual(near(from, 4))
        const dragged = panned(view, [to[0] - from[0], to[1] - from[1]])
        expect(toScreen({ ...view, ...dragged }, at)).toEqual(near(to, 4))
      }),
    )
  })

  it.each([[[0, 0, 5000, 10]], [[-0.1, 0, 0.1, 3]], [[7, 7, 7, 7]]])('fits all of %j', (extent) => {
    const fit = { ...view, ...fitted(extent, 800, 600) }
    for (const corner of [extent.slice(0, 2), extent.slice(2)]) {
      const [left, top] = toScreen(fit, corner)
      expect(Math.min(left, top, 800 - left, 600 - top)).toBeGreaterThan(20)
    }
  })

  it('knows when the model is out of sight or too small to see', () => {
    const extent = [0, 0, 100, 100]
    const fit = { ...view, ...fitted(extent, 800, 600) }
    expect([view, fit, { ...fit, metresPerPixel: 50 }].map((each) => shows(each, extent))).toEqual([
      false,
      true,
      false,
    ])
  })

  it('places survey coordinates within a hundredth of a pixel in single precision', () => {
    const origin = [382_250.123, 6_354_300.456]
    const node = [382_400.789, 6_354_401.321]
    const uniforms = placement(view, origin)
    const { fround } = Math
    const clip = fround(
      fround(fround(node[1] - origin[1]) + fround(uniforms.origin[1])) * fround(uniforms.zoom[1]),
    )
    expect(Math.abs(300 * (1 - clip) - toScreen(view, node)[1])).toBeLessThan(0.01)
  })
})
