// An invented lowland river, 60 km long, that takes a town's treated sewage in a dry summer.
import { rounded, type Example } from '../case/example.ts'
import type { Case } from '../case/schema.ts'
import { applyTemplate, TEMPLATES } from '../case/templates.ts'

const [LENGTH, SLOPE, OUTLET_BED] = [60_000, 8e-5, 12]
const DAY = 86_400

function river(): Case {
  const widths = Array.from({ length: 13 }, (_, k): [number, number] => [
    (k * LENGTH) / 12,
    rounded(15 + k / 2 + 2 * Math.sin(1.7 * k), 1),
  ])
  const model: Case = {
    name: 'Dry summer',
    description: sewageWorks.description,
    duration: 6 * DAY,
    saveEvery: DAY / 8,
    mesh: { line: { from: 0, to: LENGTH, cells: 150, width: { profile: widths } } },
    bed: {
      profile: [
        [0, OUTLET_BED + SLOPE * LENGTH],
        [LENGTH, OUTLET_BED],
      ],
    },
    friction: { manning: 0.045 },
    initial: { depth: 1.3 },
    boundaries: [
      { name: 'Upstream', on: 'west', discharge: 5 },
      { name: 'Downstream', on: 'east', slope: SLOPE },
    ],
    temperature: 22,
    gauges: [
      { name: 'Mill bridge', at: [12_000, 0] },
      { name: 'Fishery', at: [25_000, 0] },
      { name: 'Intake', at: [50_000, 0] },
    ],
    flow: { steady: true },
    transport: { dispersion: 'predicted' },
  }
  const source = { name: 'Sewage works', discharge: 1, concentration: { Oxygen: 4, BOD: 120, Ammonia: 6 } }
  applyTemplate(model, { ...TEMPLATES.sewageWorks, source }, [5000, 0])
  return model
}

export const sewageWorks: Example = {
  id: 'sewage-works',
  title: 'A sewage works’ permit',
  description:
    'An overloaded works on an invented lowland river. Run it, see the oxygen sag, and ask how much demand the works may release.',
  group: 'Rivers',
  case: river,
}
