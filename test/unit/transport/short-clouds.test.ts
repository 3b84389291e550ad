import { expect, it } from 'vitest'
import { runInMemory } from '../../../solver/run/in-memory.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf } from '../../support/models.ts'

it.each([0.02, 0.1, 0.5, 2])(
  'a spill with a dispersion of %f has its exact peak within 10%, or a warning',
  async (dispersion) => {
    const model = await modelOf({
      ...{ duration: 4000, flow: { steady: true }, transport: { dispersion } },
      mesh: { line: { from: 0, to: 1500, cells: 150, width: 10 } },
      initial: { level: 2, velocity: [0.5, 0] },
      boundaries: [
        { name: 'in', on: 'west', discharge: 10 },
        { name: 'out', on: 'east', level: 2 },
      ],
      substances: [{ name: 'dye' }],
      sources: [{ name: 'drum', at: [205, 0], mass: { dye: 10 } }],
      gauges: [{ name: 'intake', at: [1205, 0] }],
    })
    const { gauges, warnings } = runInMemory(model, kernels).summary
    const exact = 10_000 / 20 / Math.sqrt(4 * Math.PI * dispersion * 2000)
    const isLow = gauges.intake.substances.dye.peak < 0.9 * exact
    expect(warnings.some((warning) => warning.includes('cells long'))).toBe(isLow)
  },
)
