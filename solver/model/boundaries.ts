import type { Case } from '../case/schema.ts'
import type { Point } from '../errors.ts'
import { pointOf } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Domain } from './domain.ts'
import type { Boundary, BoundaryCondition } from './model.ts'
import { buildConcentrations, buildWaterSeries, checkedPairs, type SeriesUse } from './series-input.ts'
import type { Series } from './series.ts'
import { edgeIds, findStretch, openStretches, stretchMiddle, type Stretch } from './stretches.ts'
import { figure } from './words.ts'

type BoundaryInput = NonNullable<Case['boundaries']>[number]

export interface BuiltBoundaries {
  /** Where each lies, known even while its condition is wrong. */
  stretches: (Stretch | undefined)[]
  boundaries: (Boundary | undefined)[]
}

export async function buildBoundaries(context: BuildContext, domain: Domain): Promise<BuiltBoundaries> {
  const { boundaries: inputs = [], duration } = context.draft
  const stretches = await context.each('boundaries', inputs, ({ on }, place) =>
    findStretch(context, domain, on, `${place}.on`),
  )
  const owners = new Map<number | string, string>()
  const boundaries = await context.each('boundaries', [...inputs.entries()], async ([k, input], place) => {
    const on = stretches[k]
    if (on === undefined) return undefined
    const use = { place, at: stretchMiddle(domain.mesh, on), from: 0, to: duration }
    for (const [edge, id] of (typeof on === 'string' ? [on] : edgeIds(on)).entries()) {
      if (owners.has(id))
        refuse({
          place: `${place}.on`,
          at: typeof on === 'string' ? use.at : pointOf(domain.mesh, on[2 * edge]),
          cause: `"${input.name}" overlaps the boundary "${owners.get(id)}".`,
          remedy: 'Move the ends of one of them.',
        })
      owners.set(id, input.name)
    }
    return {
      name: input.name,
      on,
      condition: await buildCondition(context, input, use),
      concentration: await buildConcentrations(context, input.concentration, within(use, 'concentration')),
    }
  })
  for (const { name, edges } of openStretches(domain))
    if (!edgeIds(edges).some((id) => owners.has(id)))
      context.warn({
        place: 'boundaries',
        at: stretchMiddle(domain.mesh, edges),
        cause: `The boundary file marks "${name}" as open, but no boundary is on it, so it is a wall.`,
        remedy: `Add a boundary on "${name}" if water should pass there.`,
      })
  return { stretches, boundaries }
}

export const within = (use: SeriesUse, key: string): SeriesUse => ({ ...use, place: `${use.place}.${key}` })

async function buildCondition(
  context: BuildContext,
  input: BoundaryInput,
  use: SeriesUse,
): Promise<BoundaryCondition> {
  const keys = (['discharge', 'level', 'rating', 'slope', 'free'] as const).filter(
    (key) => input[key] !== undefined && input[key] !== false,
  )
  const water = (key: 'discharge' | 'level'): Promise<Series> =>
    buildWaterSeries(context, input[key]!, key, within(use, key))
  const { place, at } = use
  switch (keys.join()) {
    case 'discharge':
      return { kind: 'discharge', discharge: await water('discharge') }
    case 'level':
      return { kind: 'level', level: await water('level') }
    case 'discharge,level':
      return { kind: 'torrential', discharge: await water('discharge'), level: await water('level') }
    case 'rating':
      return { kind: 'rating', rating: await buildRating(context, input.rating!, `${place}.rating`, at) }
    case 'slope':
      if (context.draft.friction) return { kind: 'normal', slope: input.slope! }
      return refuse({
        place: `${place}.slope`,
        at,
        cause: 'Normal depth follows from the friction, and the case has none.',
        remedy: 'Set a friction, or give a level or a rating curve here.',
      })
    case 'free':
      return { kind: 'free' }
  }
  return refuse({
    place,
    at,
    cause: `The boundary "${input.name}" has ${keys.length > 0 ? keys.join(' and ') + ' at once' : 'no condition'}.`,
    remedy: 'Give it a discharge, a level, both of those, a rating, a slope, or "free": true.',
  })
}

async function buildRating(
  context: BuildContext,
  input: NonNullable<BoundaryInput['rating']>,
  place: string,
  at: Point | undefined,
): Promise<Series> {
  const file = Array.isArray(input) ? undefined : input.file
  const rating = Array.isArray(input)
    ? checkedPairs(input, place, 'level', at)
    : await context.inputs.rating(input)
  const { times: levels, values: outflows } = rating
  const remedy = 'Give at least two pairs of level and outflow, in that order, both rising.'
  if (levels[0] === levels.at(-1))
    refuse({ file, place, at, cause: 'The rating curve has only one level.', remedy })
  const falls = outflows.findIndex((outflow, k) => k > 0 && outflow < outflows[k - 1])
  if (falls >= 0)
    refuse({
      file,
      place,
      at,
      cause: `The outflow falls as the level rises to ${figure(levels[falls])} m.`,
      remedy,
    })
  return rating
}
