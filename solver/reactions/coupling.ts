// Which substances bear on which, through a model's reactions.
import { namesIn } from '../case/expression.ts'
import type { Model } from '../model/model.ts'
import type { Reaction } from '../model/reactions.ts'

type Reacting = Pick<Model, 'substances' | 'reactions' | 'temperature'>

/** The names of the substances that a reaction changes. */
export function changedBy(reaction: Reaction): string[] {
  if (reaction.kind === 'custom') return Object.keys(reaction.changes)
  if (reaction.kind !== 'oxygen') return [reaction.substance]
  return [reaction.oxygen, reaction.demand, reaction.ammonia, reaction.nitrate].filter(
    (name) => name !== undefined,
  )
}

/** What a reaction's change of `changed` depends on. That oxidation slows without oxygen is left aside. */
function readBy(reaction: Reaction, changed: string, { temperature }: Reacting): string[] {
  const warmth = typeof temperature === 'string' ? [temperature] : []
  if (reaction.kind === 'custom')
    return namesIn(reaction.expression).flatMap((name) => (name === 'temperature' ? [name, ...warmth] : name))
  if (reaction.kind === 'settling') return [reaction.substance]
  if (reaction.kind === 'unionised') return [reaction.ammonia, ...warmth]
  if (reaction.kind !== 'oxygen') return warmth
  const { oxygen, demand, ammonia, nitrate } = reaction
  const drivers = changed === oxygen ? [demand, ammonia] : changed === nitrate ? [ammonia] : []
  return [...drivers.filter((name) => name !== undefined), ...warmth]
}

export const reactionsOn = ({ substances, reactions = [] }: Reacting, substance: number): Reaction[] =>
  reactions.filter((reaction) => changedBy(reaction).includes(substances[substance].name))

/** The substance itself, and all whose concentrations can change it. */
export function influencesOn(model: Reacting, substance: number): number[] {
  const found = new Set([substance])
  for (const each of found)
    for (const name of reactionsOn(model, each).flatMap((reaction) =>
      readBy(reaction, model.substances[each].name, model),
    ))
      found.add(model.substances.findIndex((other) => other.name === name)).delete(-1)
  return [...found]
}

export const isLoss = ({ kind }: Reaction): boolean =>
  kind === 'dieOff' || kind === 'volatile' || kind === 'settling'

/** Its reactions, if any, take it away in proportion to itself. It then answers to its own load in proportion. */
export const onlyLoses = (model: Reacting, substance: number): boolean =>
  reactionsOn(model, substance).every(isLoss)

export const losesAtAll = (model: Reacting, substance: number): boolean =>
  model.substances[substance].decayRate > 0 || reactionsOn(model, substance).length > 0

/** Whether a series within it changes. */
export const varies = (part: unknown): boolean =>
  typeof part === 'object' &&
  part !== null &&
  ('times' in part && part.times instanceof Float64Array
    ? part.times.length > 1
    : Object.values(part).some(varies))
