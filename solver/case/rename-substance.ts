// Carries a substance's new name, or its removal, into the reactions and the temperature.
import { reactionKind, type ReactionInput } from './reaction-schema.ts'
import type { Draft } from './schema.ts'

export const SUBSTANCE_KEYS = ['substance', 'oxygen', 'demand', 'ammonia', 'nitrate']

/** Text in quotes, a number, or a word that is not a function's name. */
const TOKEN =
  /"(?:[^"\\]|\\.)*"|'[^']*'|[\d.]+(?:[eE][+-]?\d+)?|[\p{L}_$][\p{L}\p{N}_$]*(?![\p{L}\p{N}_$]|\s*\()/gu

/** As an expression has to write it. */
export const nameInExpression = (name: string): string =>
  /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !['true', 'false', 'null', 'this'].includes(name)
    ? name
    : JSON.stringify(name)

function renamed(reaction: ReactionInput, from: string, to: string | undefined): ReactionInput[] {
  const kind = reactionKind(reaction)
  if (!kind) return [reaction]
  if (reaction.custom) {
    const { rate, changes } = reaction.custom
    const isName = (token: string): boolean => [from, JSON.stringify(from), `'${from}'`].includes(token)
    const kept = Object.entries(changes).flatMap(([name, gain]) =>
      name !== from ? [[name, gain]] : to === undefined ? [] : [[to, gain]],
    )
    if (to === undefined && (kept.length === 0 || rate.match(TOKEN)?.some(isName))) return []
    const text = rate.replace(TOKEN, (token) => (isName(token) ? nameInExpression(to!) : token))
    return [{ ...reaction, custom: { ...reaction.custom, rate: text, changes: Object.fromEntries(kept) } }]
  }
  const keys: Record<string, unknown> = { ...reaction[kind] }
  for (const key of SUBSTANCE_KEYS.filter((each) => keys[each] === from)) {
    if (to !== undefined) keys[key] = to
    else if (kind !== 'oxygen' || key === 'oxygen' || key === 'demand') return []
    else
      for (const gone of key === 'ammonia' ? ['ammonia', 'nitrate', 'nitrification'] : [key])
        delete keys[gone]
  }
  return [{ ...reaction, [kind]: keys }]
}

/** With no new name, the reactions that cannot do without the substance go too. */
export function renameInReactions(draft: Draft, from: string, to: string | undefined): void {
  if (draft.temperature === from) draft.temperature = to
  draft.reactions &&= draft.reactions.flatMap((reaction) => renamed(reaction, from, to))
}
