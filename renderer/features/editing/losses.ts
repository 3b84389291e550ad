// Inputs that an edit takes with it, beside the one that it is about. The user is told of them.
import { type Draft } from '../../../solver/index.ts'
import type { EntityKind } from '../../state/entity-types.ts'
import { whileLatest } from '../../state/store.ts'
import { notify } from '../../ui/notices.ts'
import { itemsOf } from './items.ts'

interface Part {
  one: string
  many: string
  count(draft: Draft): number
  /** It is plain that deleting such a thing takes this. */
  within: EntityKind[]
}

const ofKind = (kind: EntityKind, one: string, many = `${one}s`): Part => ({
  one,
  many,
  count: (draft) => itemsOf(draft, { kind }).length,
  within: [kind],
})
const entries = (records: (object | undefined)[]): number =>
  records.flatMap((record) => Object.keys(record ?? {})).length

const PARTS: Part[] = [
  ofKind('hole', 'island'),
  ofKind('breakline', 'breakline'),
  ofKind('refine', 'refinement'),
  ofKind('mixingZone', 'set of mixing-zone limits', 'sets of mixing-zone limits'),
  {
    one: 'observation',
    many: 'observations',
    count: ({ observations = [] }) => observations.length,
    within: [],
  },
  {
    one: 'spilled mass',
    many: 'spilled masses',
    count: ({ sources = [] }) => entries(sources.map(({ mass }) => mass)),
    within: ['source'],
  },
  {
    one: 'concentration',
    many: 'concentrations',
    count: ({ sources = [], boundaries = [] }) =>
      entries([...sources, ...boundaries].map(({ concentration }) => concentration)),
    within: ['source', 'boundary'],
  },
]

const list = new Intl.ListFormat('en-GB')

/** `deleted` is the kind of thing that the user asked to delete, if they did. */
export function reportLosses(before: Draft, after: Draft, cause: string, deleted?: EntityKind): void {
  const lost = PARTS.flatMap(({ one, many, count, within }) => {
    const fewer = count(before) - count(after)
    return fewer > 0 && !(deleted && within.includes(deleted)) ? [`${fewer} ${fewer === 1 ? one : many}`] : []
  })
  if (before.crs && !after.crs) lost.push(`the coordinate system, ${before.crs}`)
  if (lost.length > 0)
    notify(`${cause} also removed ${list.format(lost)}. Undo brings it all back.`, 'warning', whileLatest())
}
