// Real runs with a source or a gauge at the water's edge, where "nothing seen" must not pass for "nothing there".
import { describe, expect, it } from 'vitest'
import { mixingZones } from '../../../solver/analysis/mixing-zone.ts'
import { runInMemory } from '../../../solver/run/in-memory.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf } from '../../support/models.ts'

const row = (y) => [
  [-1, y - 1],
  [201, y - 1],
  [201, y + 1],
  [-1, y + 1],
]

/** A river 1 m deep, with a film of 5 mm along y = 20, and dry land beyond. Its bed is given at the nodes alone. */
async function river(source, keys = {}) {
  const model = await modelOf({
    duration: 600,
    mesh: { rectangle: { length: 200, width: 30, nx: 40, ny: 6 } },
    bed: [0, { in: row(20), value: 0.995 }, { in: row(25), value: 2 }, { in: row(30), value: 3 }],
    initial: { level: 1, velocity: [0.4, 0] },
    boundaries: [
      {
        name: 'in',
        on: [
          [0, 0],
          [0, 15],
        ],
        discharge: 7,
      },
      { name: 'out', on: 'east', level: 1 },
    ],
    substances: [{ name: 'dye', threshold: 1 }],
    sources: [{ name: 'spill', ...source }],
    gauges: [{ name: 'intake', at: [150, 15] }],
    mixingZones: [{ source: 'spill', substance: 'dye', maxLength: 100 }],
    flow: { subgrid: false },
    transport: { dispersion: 0.1, refine: 1 },
    ...keys,
  })
  const results = runInMemory(model, kernels)
  return { ...results.summary, zone: mixingZones(results)[0] }
}

describe("at the water's edge", () => {
  it.each([
    ['a spill into a film', { at: [20, 20], mass: { dye: 10 } }],
    ['an outfall on the dry bank', { at: [20, 30], discharge: 0.002, concentration: { dye: 10_000 } }],
  ])('%s has a zone that reaches the intake which it pollutes', async (_, source) => {
    const { gauges, zone } = await river(source)
    expect(gauges.intake.substances.dye.peak).toBeGreaterThan(1)
    expect(zone.length).toBeGreaterThan(130)
    expect(zone.checks).toMatchObject([{ holds: false }])
  })

  it('a spill on dry land settles no limit, and a dry gauge is pointed out', async () => {
    const { zone, warnings } = await river(
      { at: [20, 30], mass: { dye: 10 } },
      { gauges: [{ name: 'intake', at: [150, 27] }] },
    )
    expect(zone).toMatchObject({ area: 0, missesWater: true, checks: [{ holds: null }] })
    expect(warnings.join()).toContain('The gauge "intake" is dry throughout')
  })

  it('a spill that stays in a film is pointed out', async () => {
    const still = { initial: { level: 1 }, boundaries: [], transport: { refine: 1 } }
    const { zone, warnings } = await river({ at: [20, 20], mass: { dye: 10 } }, still)
    expect(zone.checks).toMatchObject([{ holds: null }])
    expect(warnings.join()).toContain('10 kg of "dye" lies in water under 0.01 m deep')
  })
})
