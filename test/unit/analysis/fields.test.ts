import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { contourLines, outlineAbove } from '../../../solver/analysis/contours.ts'
import { mapDifference } from '../../../solver/analysis/difference.ts'
import { pointHistory } from '../../../solver/analysis/history.ts'
import { profileAlong, profileValues, waterProfile } from '../../../solver/analysis/profile.ts'
import { signedDepth } from '../../../solver/analysis/shoreline.ts'
import { mapValues } from '../../../solver/presentation/variables.ts'
import { meshLocator } from '../../../solver/mesh/locate.ts'
import { ringArea } from '../../../solver/mesh/plane.ts'
import { gridMesh, madeUp, onNodes } from './made-up.ts'

const square = (n) => gridMesh(n, n, (s, t) => [10 * s - 5, 10 * t - 5])
const areaOf = (polygons) => polygons.flat().reduce((sum, ring) => sum + ringArea(ring), 0)

describe('map values', () => {
  it('give the Froude number and the shear stress of uniform flow', async () => {
    const mesh = square(2)
    // At normal depth, Manning's law and τ = ρ g h S must agree.
    const [depth, n, slope] = [2, 0.03, 0.001]
    const speed = (depth ** (2 / 3) * Math.sqrt(slope)) / n
    const friction = { law: 'manning', values: onNodes(mesh, () => n) }
    const results = await madeUp(mesh, { u: () => 0.6 * speed, v: () => -0.8 * speed, friction })
    expect(mapValues(results, { kind: 'shear', frame: 0 })[0]).toBeCloseTo(1000 * 9.81 * depth * slope, 9)
    expect(mapValues(results, { kind: 'froude', frame: 0 })[0]).toBeCloseTo(
      speed / Math.sqrt(9.81 * depth),
      12,
    )
  })

  it('say that an unfinished run has no maxima', async () => {
    const results = { ...(await madeUp(square(2))), maxima: undefined }
    expect(() => mapValues(results, { kind: 'maxDepth' })).toThrow(/run has ended/)
  })
})

describe('contours', () => {
  const mesh = square(60)

  it('make a ring into a polygon with a hole, and an island inside it into another', () => {
    const polygons = outlineAbove(
      mesh,
      onNodes(mesh, (x, y) => Math.cos((Math.PI * Math.hypot(x, y)) / 1.8) - (Math.hypot(x, y) > 5 ? 2 : 0)),
      0,
    )
    expect(polygons.map((rings) => rings.length)).toEqual([2, 1])
    const radii = polygons
      .flat()
      .map((ring) => Math.sign(ringArea(ring)) * Math.sqrt(Math.abs(ringArea(ring)) / Math.PI))
    ;[4.5, -2.7, 0.9].forEach((radius, i) => expect(radii[i]).toBeCloseTo(radius, 1))
  })

  it('join into one line across the mesh, with higher values on the left', () => {
    const lines = contourLines(mesh, mesh.x, 1.23)
    expect(lines).toHaveLength(1)
    expect(lines[0].every(([x]) => Math.abs(x - 1.23) < 1e-12)).toBe(true)
    expect([lines[0][0][1], lines[0].at(-1)[1]]).toEqual([5, -5])
  })

  it('split any mesh between what is above and what is below', () => {
    const small = gridMesh(
      5,
      5,
      (s, t) => [5 * s, 5 * t],
      (s, t) => s !== 0.5 || t !== 0.5,
    )
    const values = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 36, maxLength: 36 })
    const property = fc.property(values, (field) => {
      const above = outlineAbove(small, field, 0.4)
      expect(
        areaOf(above) +
          areaOf(
            outlineAbove(
              small,
              field.map((value) => -value),
              -0.4,
            ),
          ),
      ).toBeCloseTo(24, 9)
      for (const ring of above.flat()) expect(ring.at(-1)).toEqual(ring[0])
    })
    fc.assert(property, { seed: 1, numRuns: 200 })
  })
})

describe('on a beach', () => {
  const mesh = square(10)
  const beach = {
    bed: (x) => x,
    depth: (x) => Math.max(0, 1.3 - x),
    dye: (x, y, t) => (x < 1.3 ? t / 10 : 0),
  }

  it('the shoreline is where the level meets the bed', async () => {
    const { model, maxima } = await madeUp(mesh, beach)
    const [shore] = contourLines(mesh, signedDepth(mesh, model.bed, maxima.depth), 0)
    for (const [x] of shore) expect(x).toBeCloseTo(1.3, 12)
  })

  it('a profile keeps the water level up to the shore, and has gaps on land and outside', async () => {
    const { model, maxima } = await madeUp(mesh, beach)
    const profile = profileAlong(
      meshLocator(mesh),
      [
        [-6, 0.2],
        [0, 0.2],
        [4, 0.2],
      ],
      101,
    )
    const { bed, level } = waterProfile(profile, model.bed, maxima.depth)
    expect([bed[0], level[0], level[75]]).toEqual([NaN, NaN, NaN])
    for (const i of [20, 70, 72]) expect(level[i]).toBeCloseTo(1.3, 12)
    expect(profileValues(profile, model.bed)[90]).toBeCloseTo(3, 12)
  })

  it("a point's history comes from the wet nodes", async () => {
    const results = await madeUp(mesh, beach)
    const { level, substances } = pointHistory(results, [1.2, 0.3])
    expect(level.values[1]).toBeCloseTo(1.3, 12)
    expect([...substances[0].values]).toEqual([0, 10])
    expect(pointHistory(results, [3.5, 0]).level.values[0]).toBeCloseTo(3.5, 12)
    expect(() => pointHistory(results, [9, 0])).toThrow(/outside the mesh/)
  })
})

describe('the difference between scenarios', () => {
  const variable = { kind: 'concentration', substance: 0, frame: 1 }

  it('is taken at the same place and time, whatever the mesh and the frames', async () => {
    const ours = await madeUp(square(10), { dye: (x, y, t) => 3 + x + t, times: [0, 30] })
    const half = gridMesh(3, 7, (s, t) => [5 * s, 10 * t - 5])
    const theirs = await madeUp(half, { dye: (x, y, t) => x + t, times: [0, 20, 60] })
    mapDifference(ours, theirs, variable).forEach((value, i) =>
      ours.model.mesh.x[i] < 0 ? expect(value).toBeNaN() : expect(value).toBeCloseTo(3, 9),
    )
  })

  it('is refused past the end of the other, and for a substance that it lacks', async () => {
    const ours = await madeUp(square(2))
    const shorter = await madeUp(square(2), { times: [0, 50] })
    expect(() => mapDifference(ours, shorter, variable)).toThrow(/no results at 1.min.40.s/)
    const clean = await madeUp(square(2), { substances: [] })
    expect(() => mapDifference(ours, clean, variable)).toThrow(/no substance "dye"/)
  })
})
