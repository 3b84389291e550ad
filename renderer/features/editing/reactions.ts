// Adding reactions, diffusers and templates to the model.
import {
  applyTemplate,
  nameInExpression,
  REACTION_NAMES,
  type Draft,
  type ReactionInput,
  type ReactionKind,
  type Template,
} from '../../../solver/index.ts'
import type { Selection } from '../../state/entity-types.ts'
import { freeName } from '../../state/names.ts'
import { draw, firstSubstance, place } from './adding.ts'
import { addItem } from './items.ts'

/** The substance of that name, which is added if there is none. */
function substanceNamed(draft: Draft, name: string, unit?: string): string {
  if (!draft.substances?.some((each) => each.name === name))
    addItem(draft, 'substance', { name, ...(unit && { unit }) })
  return name
}

function startingKeys(draft: Draft, kind: ReactionKind): Omit<ReactionInput, 'name'> {
  if (kind === 'oxygen')
    return {
      oxygen: {
        oxygen: substanceNamed(draft, 'Oxygen'),
        demand: substanceNamed(draft, 'BOD'),
        decay: 0.25,
        reaeration: 'predicted',
      },
    }
  if (kind === 'unionised')
    return {
      unionised: {
        ammonia: substanceNamed(draft, 'Ammonia'),
        substance: substanceNamed(draft, 'Un-ionised ammonia', 'µg/L'),
        pH: 7.5,
      },
    }
  if (kind === 'heat') {
    const substance =
      draft.substances?.find(({ unit }) => unit === '°C')?.name ?? substanceNamed(draft, 'Temperature', '°C')
    return { heat: { substance, equilibrium: 18, exchange: 30 } }
  }
  const substance = firstSubstance(draft)
  if (kind === 'dieOff') return { dieOff: { substance, rate: 0.8 } }
  if (kind !== 'custom') return { [kind]: { substance, velocity: 1 } }
  return {
    custom: { rate: `k * ${nameInExpression(substance)}`, changes: { [substance]: -1 }, constants: { k: 1 } },
  }
}

export const addReaction = (draft: Draft, kind: ReactionKind): Selection =>
  addItem(draft, 'reaction', {
    name: freeName(kind === 'custom' ? 'Reaction' : REACTION_NAMES[kind], draft.reactions),
    ...startingKeys(draft, kind),
  })

export const placeTemplate = (template: Template): void =>
  place(`the ${template.source.name.toLowerCase()}`, 0.1, (draft, at) => {
    applyTemplate(draft, template, at, freeName(template.source.name, draft.sources))
    return { kind: 'source', index: draft.sources!.length - 1 }
  })

export const drawDiffuser = (): void =>
  draw('pair', 'a diffuser', 'Click the two ends of the diffuser.', (draft, line) =>
    addItem(draft, 'source', {
      name: freeName('Diffuser', draft.sources),
      line,
      discharge: 0.1,
      concentration: (draft.substances?.length ?? 0) > 1 ? undefined : { [firstSubstance(draft)]: 100 },
    }),
  )
