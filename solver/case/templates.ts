// Starting points for the usual studies: substances with their units and limits, reactions, and a discharge.
import type { Point } from '../base/errors.ts'
import type { Draft } from './schema.ts'

type Entry<Key extends 'substances' | 'reactions' | 'sources'> = NonNullable<Draft[Key]>[number]

export interface Template {
  title: string
  summary: string
  /** `initial` is also what the river brings at its boundaries. */
  substances: (Entry<'substances'> & { initial?: number })[]
  reactions: Entry<'reactions'>[]
  /** The substance that becomes the case's temperature. */
  temperature?: string
  source: Entry<'sources'>
}

const OWN_PERMIT = 'A starting value, from no one law. Use the limit in your permit.'

export const TEMPLATES = {
  sewageWorks: {
    title: 'Sewage works',
    summary: 'Oxygen, its demand, and ammonia',
    substances: [
      { name: 'Oxygen', initial: 8.5, minimum: 5, reference: OWN_PERMIT },
      {
        name: 'BOD',
        initial: 2,
        reference: 'Ultimate carbonaceous demand, which is more than the five-day value.',
      },
      { name: 'Ammonia', initial: 0.05, reference: 'Total ammonia, as nitrogen.' },
      { name: 'Un-ionised ammonia', unit: 'µg/L', threshold: 20, reference: `As nitrogen. ${OWN_PERMIT}` },
    ],
    reactions: [
      {
        name: 'Oxygen balance',
        reference:
          'Decay and nitrification are those of the oxygen example of TELEMAC’s WAQTEL. Saturation and reaeration are as in QUAL2Kw. Measure or calibrate the rates for your river.',
        oxygen: {
          oxygen: 'Oxygen',
          demand: 'BOD',
          decay: 0.25,
          reaeration: 'predicted',
          ammonia: 'Ammonia',
          nitrification: 0.35,
        },
      },
      {
        name: 'Ammonia equilibrium',
        reference:
          'The dissociation constant is as in QUAL2Kw. The pH is a starting value: use your river’s.',
        unionised: { substance: 'Un-ionised ammonia', ammonia: 'Ammonia', pH: 7.5 },
      },
    ],
    source: { name: 'Sewage works', discharge: 0.3, concentration: { Oxygen: 4, BOD: 40, Ammonia: 8 } },
  },
  coolingWater: {
    title: 'Cooling water',
    summary: 'A warm discharge that loses heat to the air',
    substances: [
      {
        name: 'Temperature',
        unit: '°C',
        initial: 18,
        threshold: 21,
        reference: `3 °C over the river. ${OWN_PERMIT}`,
      },
    ],
    reactions: [
      {
        name: 'Surface heat exchange',
        reference:
          'The slope of QUAL2Kw’s heat balance at 20 °C, in a wind of 4 m/s. The equilibrium is the river’s own temperature.',
        heat: { substance: 'Temperature', equilibrium: 18, exchange: 30 },
      },
    ],
    temperature: 'Temperature',
    source: { name: 'Cooling water', discharge: 1, concentration: { Temperature: 28 } },
  },
  bacteria: {
    title: 'Bacteria',
    summary: 'E. coli from an overflow, dying off',
    substances: [
      {
        name: 'E. coli',
        unit: 'CFU/100 mL',
        threshold: 900,
        reference:
          'Directive 2006/7/EC, Annex I: sufficient quality of inland bathing water, where it is a 90th percentile.',
      },
    ],
    reactions: [
      {
        name: 'Die-off',
        reference:
          'A starting value for the dark, which errs on the safe side by day. Its dependence on temperature is as in QUAL2Kw.',
        dieOff: { substance: 'E. coli', rate: 0.8 },
      },
    ],
    source: { name: 'Overflow', discharge: 0.1, concentration: { 'E. coli': 1e6 } },
  },
  chemicalSpill: {
    title: 'Chemical spill',
    summary: 'A solvent that escapes to the air',
    substances: [
      {
        name: 'Benzene',
        unit: 'µg/L',
        threshold: 5,
        reference: 'A starting value. Use the limit that applies to your intake.',
      },
    ],
    reactions: [
      {
        name: 'Volatilisation',
        reference:
          'Two films, with benzene’s molar mass and a round value of its Henry’s constant. Take your chemical’s from its data sheet.',
        volatile: { substance: 'Benzene', henry: 560, molarMass: 78.11 },
      },
    ],
    source: { name: 'Spill', start: 0, end: 900, mass: { Benzene: 100 } },
  },
} satisfies Record<string, Template>

/** Adds a template's discharge at a place. Substances and reactions that the case has by those names are kept as they are. */
export function applyTemplate(
  draft: Draft,
  template: Template,
  at: Point,
  sourceName = template.source.name,
): void {
  const { substances, reactions, temperature, source } = structuredClone(template)
  const isNew = (known: { name: string }[] | undefined, name: string): boolean =>
    !known?.some((each) => each.name === name)
  const added = substances.filter(({ name }) => isNew(draft.substances, name))
  const background = Object.fromEntries(
    added.flatMap(({ name, initial }) => (initial ? [[name, initial]] : [])),
  )
  draft.substances = [...(draft.substances ?? []), ...added]
  draft.reactions = [
    ...(draft.reactions ?? []),
    ...reactions.filter(({ name }) => isNew(draft.reactions, name)),
  ]
  if (temperature) draft.temperature ??= temperature
  // All water that enters has the background, or it would dilute the oxygen and chill the river.
  const river = Object.fromEntries(
    draft.substances.flatMap(({ name, initial }) =>
      typeof initial === 'number' && initial > 0 ? [[name, initial]] : [],
    ),
  )
  if (Object.keys(background).length > 0)
    for (const inflow of [
      ...(draft.boundaries ?? []),
      ...(draft.sources ?? []).filter(({ mass }) => !mass),
      ...(draft.rain ?? []),
    ])
      inflow.concentration = { ...background, ...inflow.concentration }
  const concentration = source.concentration && { concentration: { ...river, ...source.concentration } }
  draft.sources = [...(draft.sources ?? []), { ...source, ...concentration, name: sourceName, at }]
}
