import type { Case } from '../case/schema.ts'
import { pointOf } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Domain } from './domain.ts'
import type { Boundary, BoundaryCondition } from './model.ts'
import { buildConcentrations, buildWaterSeries, type SeriesUse } from './series-input.ts'
import { seriesFromPairs, type Series } from '../base/series.ts'
import { edgeIds, findStretch, openStretches, stretchMiddle, type Stretch } from './stretches.ts'

type BoundaryInput = NonNullable<Case['boundaries']>[number]

export interface BuiltBoundaries {
  /** Where each lies, known even while its condition is wrong. */
  stretches: (Stretch | undefined)[]
  boundaries: (Boundary | undefined)[]
}

export async function buildBoundaries(context: BuildContext, domain: Domain): Promise<BuiltBoundaries> {
  const { boundaries: inputs = [], duration } = context.draft
  const stretches: BuiltBoundaries['stretches'] = []
  for (const [k, { on }] of inputs.entries()) {
    const place = `boundaries[${k}].on`
    stretches.push(await context.attempt(place, () => findStretch(context, domain, on, place)))
  }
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
  const water = (key: 'discharge' | 'level'): Promise<Series> =>
    buildWaterSeries(context, input[key]!, key, within(use, key))
  const { discharge, level, rating, slope } = input
  if (discharge !== undefined && level !== undefined)
    return { kind: 'torrential', discharge: await water('discharge'), level: await water('level') }
  if (discharge !== undefined) return { kind: 'discharge', discharge: await water('discharge') }
  if (level !== undefined) return { kind: 'level', level: await water('level') }
  if (rating)
    return {
      kind: 'rating',
      rating: Array.isArray(rating) ? seriesFromPairs(rating) : await context.inputs.rating(rating),
    }
  if (slope === undefined) return { kind: 'free' }
  if (context.draft.friction) return { kind: 'normal', slope }
  return refuse({
    place: `${use.place}.slope`,
    at: use.at,
    cause: 'Normal depth follows from the friction, and the case has none.',
    remedy: 'Set a friction, or give a level or a rating curve here.',
  })
}
