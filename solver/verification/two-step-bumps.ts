// The cases of Audusse and Bristeau (2002) with a bump: sections 6.3, 6.4 and 6.5.
import type { ScenarioResults } from '../record/results.ts'
import { channel, type Spacing } from './channels.ts'
import { atMost, near, stepCounts, stepRatio, type VerificationCase } from './checks.ts'
import { bumpBed, exactProfile, largest, lastConcentration, levelError, sampled } from './measures.ts'
import { EVERY_STEP, FIRST_ORDER, twoStepCase } from './two-step-dams.ts'

const DAY = 86_400

const lake = twoStepCase({
  id: 'lake-at-rest',
  title: 'Polluted lake at rest',
  description:
    'Section 6.3: still water over a bump keeps its dye in place for a day, in one transport step.',
  keys: () => ({
    duration: DAY,
    saveEvery: DAY,
    mesh: channel(0, 20, 101, 'regular'),
    bed: bumpBed(),
    initial: { level: 1 },
    substances: [{ name: 'dye', initial: [0, { in: { x: [8, 10] }, value: 1 }] }],
    ...FIRST_ORDER,
    observations: [
      exactProfile(
        'level',
        DAY,
        sampled(0, 20, 20, () => 1),
      ),
      exactProfile(
        'dye',
        DAY,
        sampled(0, 20, 100, (x) => Number(x >= 8 && x <= 10)),
      ),
    ],
  }),
  async checks(results, runWith) {
    const { initial } = results.model.substances[0]
    const change = (of: ScenarioResults): number =>
      largest(lastConcentration(of).map((value, i) => Math.abs(value - initial[i])))
    const everyStep = await runWith({ ...EVERY_STEP, duration: 100, saveEvery: 100 })
    return [
      near('transport steps', results.summary.transport.steps, 1, 0),
      atMost(
        'largest change of level (m)',
        levelError(results, 1, () => true),
        1e-12,
      ),
      atMost('largest change of dye (mg/L)', change(results), 1e-12),
      atMost('the same by every-step, in 100 s', change(everyStep), 1e-12),
    ]
  },
})

/** The tenth of the points, which are 5 m apart. */
const SOURCE = 45

/** 0.05 m³/s of 10 mg/L mixes with 1 m³/s for 200 s. The slug then drifts at 0.5 m/s, 2 m deep. */
const PLATEAU = 0.5 / 1.05
const TAIL = SOURCE + 0.5 * (750 - 300)
const slug = (x: number): number => (x > TAIL && x < TAIL + (1.05 * 200) / 2 ? PLATEAU : 0)

/** Transport and flow steps after 750 s. */
const TABLE_3: [Spacing, number, number][] = [
  ['regular', 89, 890],
  ['perturbed', 243, 2669],
  ['random', 1207, 12_064],
]

const table3 = TABLE_3.map(([spacing, ...steps]) =>
  twoStepCase({
    id: `emission-${spacing}`,
    title: `Emission, ${spacing} cells`,
    description: 'Table 3: waste water enters a slow river for 200 s, and drifts away as a slug.',
    keys: () => ({
      duration: 750,
      saveEvery: 750,
      mesh: channel(0, 1000, 201, spacing),
      bed: bumpBed(),
      initial: { level: 2, unitDischarge: [1, 0] },
      boundaries: [
        { name: 'upstream', on: 'west', discharge: 1 },
        { name: 'downstream', on: 'east', level: 2 },
      ],
      substances: [{ name: 'dye' }],
      sources: [
        {
          name: 'outfall',
          at: [SOURCE, 0],
          start: 100,
          end: 300,
          discharge: 0.05,
          concentration: { dye: 10 },
        },
      ],
      ...FIRST_ORDER,
      observations: [exactProfile('dye', 750, sampled(0, 1000, 200, slug))],
    }),
    async checks(results, runWith) {
      const mass = near('dye in the channel (kg)', results.summary.substances.dye.mass.final, 0.1, 1e-11)
      if (spacing !== 'regular') return [stepRatio(results, steps), mass]
      const early = await runWith({ duration: 350, saveEvery: 350 })
      return [
        ...stepCounts(early, [42, 416], (count) => 0.03 * count, ' in 350 s'),
        ...stepCounts(results, steps, (count) => 0.03 * count, ' in 750 s'),
        near('plateau (mg/L)', largest(lastConcentration(results)), PLATEAU, 0.02 * PLATEAU),
        mass,
      ]
    },
  }),
)

export const TWO_STEP_BUMPS: VerificationCase[] = [lake, ...table3]
