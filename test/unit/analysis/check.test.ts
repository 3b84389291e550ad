import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { answers } from '../../../solver/analysis/answers.ts'
import { errorBar } from '../../../solver/analysis/check/error-bar.ts'
import { applyRemedy } from '../../../solver/analysis/check/remedy.ts'
import { judgeStored } from '../../../solver/analysis/judged.ts'
import { outlineRings } from '../../../solver/mesh/outline.ts'
import { nodeTurn } from '../../../solver/mesh/plane.ts'
import { splitSides } from '../../../solver/mesh/split.ts'
import { REASONS } from '../../../solver/run/verdict.ts'
import { channelSpill, checked, cloud, ritter } from '../../support/exact-answers.ts'
import { randomMesh, randomModel, seededRandom } from '../../support/models.ts'

const sum = (values) => values.reduce((total, value) => total + value, 0)
const unrefined = (example) => ({
  ...example,
  input: { ...example.input, transport: { ...example.input.transport, refine: 1 } },
})
const misses = ({ answers: found }, exact) =>
  Object.entries(exact).filter(([path, value]) => {
    const { low, high } = found.find((answer) => answer.path === path)
    return !(low <= value && value <= high)
  })

describe('an error bar', () => {
  it('holds the limit of any sequence of order 0.7 to 3, and is under five times its error wide from order 1', () => {
    const sequences = [fc.double({ min: 0.7, max: 3, noNaN: true }), fc.constantFrom(-3, -0.1, 0.1, 3)]
    const holds = fc.property(...sequences, (order, error) => {
      const [coarser, value, finer] = [2, 1, 0.5].map((size) => 10 + error * size ** order)
      const { low, high, trend } = errorBar({ coarser, value, finer, floor: 0 })
      expect(trend).toBe('converges')
      expect(low <= Math.min(10, value) && high >= Math.max(10, value)).toBe(true)
      if (order >= 1) expect(high - low).toBeLessThan(5 * Math.abs(error))
    })
    fc.assert(holds, { seed: 1 })
  })

  it('is wide where the changes grow, and does not trust a last change that is small by chance', () => {
    const growing = errorBar({ coarser: 10, value: 10.5, finer: 11.5, floor: 0 })
    expect(growing.trend).toBe('diverges')
    expect(growing.high).toBeGreaterThan(14)
    const lucky = errorBar({ coarser: 16, value: 10, finer: 10, floor: 0.1 })
    expect(lucky.high - lucky.low).toBeGreaterThan(3)
  })
})

describe('the mesh check', () => {
  it.each([
    ['a spill in a channel', channelSpill(30)],
    ['a dam break', ritter(4)],
    ['a cloud on an imported mesh', unrefined(cloud(10, 'imported'))],
  ])('gives ranges that hold the exact answers of %s', async (_, example) => {
    expect(misses((await checked(example)).check, example.exact)).toEqual([])
  })

  it('unsettles a limit within a range, and its remedy settles it', async () => {
    const { input, exact } = channelSpill(80)
    input.substances[0].threshold = 0.85 * exact['/gauges/far/substances/dye/peak']
    async function judged() {
      const { results, check } = await checked({ input })
      const ranged = { ...results, check, ...judgeStored({ ...results, check }) }
      const far = ({ summary }) => summary.gauges.far.substances.dye
      return { before: far(results), after: far(ranged), remedies: answers(ranged).remedies }
    }
    const coarse = await judged()
    expect(coarse.before.verdict).toBe('holds')
    expect(coarse.after).toMatchObject({ verdict: 'not settled', reason: REASONS.mesh })
    applyRemedy(input, coarse.remedies[0])
    expect(await judged()).toMatchObject({ after: { verdict: 'exceeded' }, remedies: [] })
  })
})

describe('splitting a mesh', () => {
  it('keeps its area and its one outline, whichever sides are cut', () => {
    for (const seed of [1, 2, 3]) {
      const random = seededRandom(seed)
      let mesh = randomMesh(seed)
      for (let round = 0; round < 3; round++) mesh = splitSides(mesh, () => random() < 0.05).mesh
      expect(sum(mesh.area)).toBeCloseTo(6000, 8)
      // A node in the middle of a neighbour's side would open a slit, with an outline of its own.
      expect(outlineRings(mesh)).toHaveLength(1)
      for (let t = 0; t < mesh.triangles.length; t += 3)
        expect(nodeTurn(mesh, ...mesh.triangles.subarray(t, t + 3))).toBeGreaterThan(0)
    }
  })

  it("refines an imported mesh in a zone alone, with the file's bed and its named lines", async () => {
    const boundaries = [{ name: 'in', on: 'west', level: 0.3 }]
    const refine = [{ in: { x: [0, 30] }, size: 2 }]
    const [plain, zoned, split] = await Promise.all(
      [{}, { refine }, { split: 1 }].map((keys) =>
        randomModel(4, { mesh: { file: 'mesh', ...keys }, boundaries }),
      ),
    )
    expect(split.mesh.triangles.length).toBe(4 * plain.mesh.triangles.length)
    const volume = ({ mesh, bed }) => sum(bed.map((level, node) => level * mesh.area[node]))
    for (const model of [zoned, split]) expect(volume(model)).toBeCloseTo(volume(plain), 6)
    const beyond = ({ mesh }) => mesh.x.filter((x) => x > 70).length
    expect(beyond(zoned)).toBe(beyond(plain))
    expect(Math.max(...zoned.mesh.area.filter((_, node) => zoned.mesh.x[node] < 25))).toBeLessThan(8)
    expect(new Set(zoned.boundaries[0].on).size).toBe(zoned.mesh.x.filter((x) => x === 0).length)
  })
})
