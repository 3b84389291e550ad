// Measurements to compare the results with, as purposes of a file.
import type { Draft } from '../../../solver/index.ts'
import { freeName } from '../../state/names.ts'
import { stemOf } from '../../ui/paths.ts'
import type { Purpose } from './purposes.ts'

type Observation = NonNullable<Draft['observations']>[number]

function addObservation(draft: Draft, observation: Observation): void {
  const name = freeName(observation.name.slice(0, 190), draft.observations)
  draft.observations = [...(draft.observations ?? []), { ...observation, name }]
}

export const MARKS_PURPOSE: Purpose = {
  label: 'High-water marks',
  holds: 'values',
  only: 'points',
  quantity: 'level',
  step: 'results',
  apply: (draft, { reference }) => addObservation(draft, { name: stemOf(reference.file), marks: reference }),
}

/** `measured` is a quantity of the water or, with `quantity` a concentration, a substance's name. */
export const observedPurpose = (gauge: string, measured: string, quantity: Purpose['quantity']): Purpose => ({
  label: `${gauge}: observed ${measured}`,
  holds: 'series',
  quantity,
  step: 'results',
  apply: (draft, { reference }) =>
    addObservation(draft, { name: `Observed at ${gauge}`, gauge, quantity: measured, series: reference }),
})

export const observationPurposes = ({ gauges = [], substances = [] }: Draft): Purpose[] => [
  MARKS_PURPOSE,
  ...gauges.flatMap((gauge) => [
    observedPurpose(gauge.name, 'level', 'level'),
    ...substances.map(({ name }) => observedPurpose(gauge.name, name, 'concentration')),
  ]),
]
