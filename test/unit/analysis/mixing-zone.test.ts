import { describe, expect, it } from 'vitest'
import { mixingZones } from '../../../solver/analysis/mixing-zone.ts'
import { channelMesh, triangleMesh } from '../../../solver/mesh/mesh.ts'
import { ringArea } from '../../../solver/mesh/plane.ts'
import { rectangleMesh } from '../../../solver/mesh/rectangle.ts'
import { AREA, centreline, gaussian, LENGTH, THRESHOLD, WIDTH } from './gaussian.ts'
import { gridMesh, madeUp } from './made-up.ts'

const near = (value, exact, share) => expect(Math.abs(value / exact - 1)).toBeLessThan(share)
const straight = (keep?) => gridMesh(250, 60, (s, t) => [500 * s - 20, 60 * t - 30], keep)
const zoneOf = async (mesh, fields) => mixingZones(await madeUp(mesh, { source: [0, 0], ...fields }))[0]

/** The plume, a patch over the threshold in the far corner, and perhaps a second source. */
async function withPatch(other?) {
  const results = await madeUp(straight(), {
    source: [0, 0],
    dye: (x, y) => gaussian(x, y) + (x > 400 && y > 20 ? 3 : 0),
    mixingZones: [{ source: 'outfall', substance: 'dye', maxLength: 350 }],
  })
  if (other) {
    const [source] = (await madeUp(results.model.mesh, { source: other })).model.sources
    results.model.sources.push({ ...source, name: 'other' })
  }
  return mixingZones(results)[0]
}

describe('the mixing zone', () => {
  it('has the length, width, area and dilution of the Gaussian plume', async () => {
    const zone = await zoneOf(straight(), { dye: gaussian })
    near(zone.length, LENGTH, 0.005)
    near(zone.width, WIDTH, 0.01)
    near(zone.widthShare, WIDTH / 60, 0.01)
    near(zone.area, AREA, 0.01)
    near(ringArea(zone.outline[0][0]), AREA, 0.01)
    const { distance, factor, reference } = zone.dilution
    expect(distance.at(-1)).toBeGreaterThan(450)
    distance.forEach((s, i) => s > 20 && near(factor[i], reference / centreline(s), 0.02))
  })

  it('follows a river round a bend of 260°, at map coordinates', async () => {
    const [radius, east, north] = [70, 500_000, 6_500_000]
    const mesh = gridMesh(200, 40, (s, t) => {
      const [angle, r] = [(400 * s - 20) / radius, radius + 20 - 40 * t]
      return [east + r * Math.cos(angle), north + r * Math.sin(angle)]
    })
    const angle = (x, y) => ((Math.atan2(y - north, x - east) + 2 * Math.PI + 0.5) % (2 * Math.PI)) - 0.5
    const zone = await zoneOf(mesh, {
      source: [east + radius, north],
      dye: (x, y) => gaussian(radius * angle(x, y), Math.hypot(x - east, y - north) - radius),
      u: (x, y) => -Math.sin(angle(x, y)),
      v: (x, y) => Math.cos(angle(x, y)),
    })
    near(zone.length, LENGTH, 0.015)
    near(zone.width, WIDTH, 0.02)
    near(zone.widthShare, WIDTH / 40, 0.02)
    near(zone.area, AREA, 0.015)
  })

  it('runs along the middle of a bend that it fills, to the end of the model', async () => {
    const mesh = gridMesh(120, 12, (s, t) => [Math.cos, Math.sin].map((wave) => (170 - 40 * t) * wave(3 * s)))
    const zone = await zoneOf(mesh, { source: [150, 0], dye: () => 1, u: (x, y) => -y, v: (x) => x })
    near(zone.length, 3 * 150, 0.02)
    near(zone.width, 40, 0.05)
    expect(zone.widthShare).toBeCloseTo(1, 9)
  })

  it.each([200, 500, 1000])(
    'runs straight down a reach %i m wide, whichever way its triangles lean',
    async (width) => {
      const { x, y, triangles } = rectangleMesh({ length: width, width: 2000, nx: width / 20, ny: 100 })
      const zone = await zoneOf(triangleMesh(x, y, triangles), {
        source: [width / 2, 100],
        dye: () => 1,
        u: () => 0,
        v: () => 1,
      })
      near(zone.length, 1900, 0.02)
      near(zone.width, width, 0.02)
    },
  )

  it('is half as wide from a bank, and counts only the wet width', async () => {
    const bed = (x, y) => Math.max(0, y - 18.5)
    const zone = await zoneOf(
      straight((s, t) => t > 0.5),
      { dye: gaussian, bed, depth: (x, y) => Math.max(0, 2 - bed(x, y)) },
    )
    near(zone.length, LENGTH, 0.01)
    near(zone.width, WIDTH / 2, 0.02)
    near(zone.widthShare, WIDTH / 2 / 20.5, 0.02)
  })

  it("counts the water beyond a pier in the river's width", async () => {
    const zone = await zoneOf(
      straight((s, t) => !(s > 0.2 && s < 0.4 && t > 2 / 3 && t < 0.75)),
      { dye: gaussian },
    )
    near(zone.widthShare, WIDTH / 55, 0.02)
  })

  it("leaves out another source's zone", async () => {
    const zone = await withPatch([450, 25])
    near(zone.area, AREA, 0.01)
    near(zone.length, LENGTH, 0.005)
    expect(zone.outline).toHaveLength(1)
    expect(zone).toMatchObject({ detachedArea: 0, checks: [{ holds: true }] })
  })

  it("takes in a patch that lies apart, where it can only be the source's", async () => {
    const zone = await withPatch()
    expect(zone.length).toBeGreaterThanOrEqual(480)
    expect(zone.checks).toMatchObject([{ holds: false }])
  })

  it('settles no limit that a patch of doubtful origin would break', async () => {
    const zone = await withPatch([-10, -25])
    near(zone.length, LENGTH, 0.005)
    near(zone.detachedArea, 80 * 10, 0.1)
    expect(zone.checks).toMatchObject([{ holds: null }])
  })

  it('is as wide as the wider of the two arms that a tide gives it', async () => {
    const dye = (x, y) => Number(x < 100 ? x > 0 && Math.abs(y) < 20.5 : x < 400 && Math.abs(y) < 5.5)
    const zone = await zoneOf(straight(), { source: [150, 0], dye })
    near(zone.length, 250, 0.01)
    near(zone.width, 41, 0.02)
  })

  it("is found where particles have left the source's own cell clean", async () => {
    const zone = await zoneOf(straight(), {
      dye: (x, y) => (x < 3 ? 0 : gaussian(x, y)),
      transport: { method: 'particles' },
    })
    near(zone.length, LENGTH, 0.005)
    near(zone.dilution.reference, centreline(4), 1e-9)
  })

  it('is marked where the cells are too large for it', async () => {
    expect(await zoneOf(straight(), { dye: gaussian })).toMatchObject({ unresolved: false })
    const thin = await zoneOf(straight(), { dye: gaussian, threshold: 3.5 })
    expect(thin.unresolved).toBe(true)
    near(thin.cellSize, Math.SQRT2, 0.2)
  })

  it('is empty where the threshold is never passed', async () => {
    const zone = await zoneOf(straight(), { dye: gaussian, threshold: 100 })
    expect(zone).toMatchObject({ length: 0, width: 0, area: 0, unresolved: true, missesWater: false })
  })

  it('settles only the limits that no zone hidden in the cells could break', async () => {
    // 10 g/s mixed over cells of 25 m give 0.4 mg/L, which hides the whole of the exact zone.
    const coarse = gridMesh(20, 4, (s, t) => [500 * s, 100 * t - 50])
    const holds = async (maxLength, dispersion) => {
      const { checks } = await zoneOf(coarse, {
        dye: (x, y) => (y === 0 ? 0.4 : 0),
        source: [25, 0],
        transport: { dispersion },
        mixingZones: [{ source: 'outfall', substance: 'dye', maxLength }],
      })
      return checks[0].holds
    }
    expect(await holds(0.99 * LENGTH, 0.05)).toBe(null)
    expect(await holds(10 * LENGTH, 0.05)).toBe(true)
    expect(await holds(10 * LENGTH, 0)).toBe(null)
  })

  it("is checked against the user's limits", async () => {
    const mixingZones = [{ source: 'outfall', substance: 'dye', maxLength: 300, maxWidthShare: 0.25 }]
    const { checks } = await zoneOf(straight(), { dye: gaussian, mixingZones })
    expect(checks.map(({ measure, holds }) => [measure, holds])).toEqual([
      ['length', false],
      ['widthShare', true],
    ])
  })

  const channel = channelMesh(
    Float64Array.from({ length: 202 }, (_, i) => 5 * i - 502.5),
    8,
  )

  it.each([1, -1])(
    'in a channel ends where decay has brought it down, in direction %i',
    async (direction) => {
      const zone = await zoneOf(channel, {
        dye: (x) => (x * direction < 0 ? 0 : 4 * Math.exp(-Math.abs(x) / 100)),
      })
      near(zone.length, 100 * Math.log(4 / THRESHOLD), 0.001)
      expect(zone).toMatchObject({ width: 8, widthShare: 1, leavesModel: false })
      near(zone.dilution.factor[20], Math.E, 1e-9)
    },
  )

  it('is not said to hold a limit when it leaves the model', async () => {
    const mixingZones = [{ source: 'outfall', substance: 'dye', maxLength: 900 }]
    const zone = await zoneOf(channel, {
      dye: (x) => (x < 0 ? 0 : 4),
      boundaries: [{ on: 'east', concentration: [null] }],
      mixingZones,
    })
    expect(zone).toMatchObject({ leavesModel: true, checks: [{ holds: null }] })
  })
})

it('a zone that fills its river is no wider than that, where its axis sets off at a slant', async () => {
  const mesh = gridMesh(60, 10, (s, t) => [240 * s, 40 * t])
  const dye = (x, y) => (x > 20 && x < 120 ? 0.6 + 50 * Math.exp(-((y - 0.8 * (x - 20)) ** 2) / 30) : 0)
  const [zone] = mixingZones(await madeUp(mesh, { dye, source: [24, 4] }))
  expect(zone.width).toBeCloseTo(40, 1)
})
