// The fields of a case: bed, friction, the water at the start and the substances in it.
import type { Case } from '../case/schema.ts'
import { isField, type Field } from '../case/values.ts'
import type { Problem } from '../base/errors.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { LIMITS } from '../base/limits.ts'
import { pointOf, rangeOf } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Domain } from './domain.ts'
import { buildField, usesFile } from './fields.ts'
import { substanceUnit } from '../base/units.ts'
import { fillCells } from './initial-volumes.ts'
import type { Subgrid } from './subgrid.ts'
import type { Quantity } from './inputs.ts'
import type { Friction, Model, Substance, Viscosity } from './model.ts'
import { coordinates, counted, figure } from '../base/text.ts'

/** Another program's depths may undershoot by this much (m). */
const UNDERSHOOT = 0.1

/** No river bed is this far from its datum (m), but the usual marks for missing data are. */
const NO_BED = 9000

/** Far beyond any river's (m²/s). */
const MOST_VISCOSITY = 1e4

/** A problem at the node that holds a value. */
function atValue(
  { mesh }: Domain,
  values: Float64Array,
  value: number,
  place: string,
  what: string,
): Problem {
  const at = pointOf(mesh, values.indexOf(value))
  return { place, at, cause: `${what} is ${figure(value)} at ${coordinates(at)}.` }
}

export async function buildBed(context: BuildContext, domain: Domain): Promise<Float64Array> {
  const base = domain.bed ?? 0
  const bed = await buildField(context, domain, {
    field: context.draft.bed ?? (domain.bed ? [] : 0),
    place: 'bed',
    quantity: 'bed',
    base,
  })
  const extreme = rangeOf(bed).find((value) => Math.abs(value) > NO_BED)
  if (extreme !== undefined)
    refuse({
      ...atValue(domain, bed, extreme, 'bed', 'The bed'),
      remedy:
        'If that marks missing data, declare it as nodata or remove it. Otherwise give the unit of the heights.',
    })
  return bed
}

/** `given` is in the case's own law. */
export async function buildFriction(
  context: BuildContext,
  domain: Domain,
  input: NonNullable<Case['friction']>,
): Promise<{ friction: Friction; given: Float64Array }> {
  const [[law, field]] = Object.entries(input) as [string, Field][]
  const place = `friction.${law}`
  const given = await buildField(context, domain, { field, place, quantity: 'friction', base: NaN })
  const [min, max] = rangeOf(given)
  const about = (value: number): Problem => atValue(domain, given, value, place, 'The friction coefficient')
  if (law === 'strickler' ? min <= 0 : min < 0) refuse({ ...about(min), remedy: 'Give a positive value.' })
  if (law === 'manning' && max > 1)
    context.warn({
      ...about(max),
      remedy: "That looks like Strickler's K: Manning's n is near 0.03 in a river.",
    })
  if (law === 'strickler' && min < 1)
    context.warn({
      ...about(min),
      remedy: "That looks like Manning's n: Strickler's K is near 30 in a river.",
    })
  const values = law === 'strickler' ? given.map((k) => 1 / k) : given
  return { friction: { law: law === 'nikuradse' ? law : 'manning', values }, given }
}

/** Slightly negative values in a file become 0. */
async function nonNegativeField(
  context: BuildContext,
  domain: Domain,
  field: Field,
  place: string,
  quantity: 'depth' | 'concentration',
  unit?: string,
): Promise<Float64Array> {
  const values = await buildField(context, domain, { field, place, quantity, unit, base: 0 })
  const [min, max] = rangeOf(values)
  if (quantity === 'concentration' && max > LIMITS.concentration)
    refuse({
      ...atValue(domain, values, max, place, 'The concentration'),
      remedy: `Give at most ${LIMITS.concentration.toExponential()}.`,
    })
  if (min >= 0) return values
  const lowest = atValue(domain, values, min, place, `The ${quantity}`)
  const slight = Math.max(quantity === 'depth' ? UNDERSHOOT : 0, 0.05 * max)
  if (!usesFile(field) || min < -slight) refuse({ ...lowest, remedy: `Give a ${quantity} of 0 or more.` })
  const count = counted(values.filter((value) => value < 0).length, 'node')
  context.warn({
    ...lowest,
    cause: `Slightly negative ${quantity}s at ${count} became 0. The lowest was ${figure(min)}.`,
  })
  return values.map((value) => Math.max(value, 0))
}

/** Lifts a level that lies under the bed, and returns the depths. */
function raiseToBed(level: Float64Array, bed: Float64Array): Float64Array {
  const depth = new Float64Array(bed.length)
  for (let node = 0; node < bed.length; node++) {
    level[node] = Math.max(level[node], bed[node])
    depth[node] = level[node] - bed[node]
  }
  return depth
}

export async function buildInitial(
  context: BuildContext,
  domain: Domain,
  bed: Float64Array,
  subgrid: Subgrid | null,
  friction: Friction | null,
): Promise<Model['initial']> {
  const input = context.draft.initial ?? {}
  const lay = (
    field: Field,
    key: string,
    quantity: Quantity,
    base: number | Float64Array,
  ): Promise<Float64Array> => buildField(context, domain, { field, place: `initial.${key}`, quantity, base })

  let level: Float64Array
  let depth: Float64Array
  if (input.level === undefined) {
    depth = await nonNegativeField(context, domain, input.depth ?? 0, 'initial.depth', 'depth')
    level = bed.slice()
    for (let node = 0; node < bed.length; node++) level[node] += depth[node]
  } else {
    level = await lay(input.level, 'level', 'level', bed)
    depth = subgrid ? level.map((surface, node) => Math.max(0, surface - bed[node])) : raiseToBed(level, bed)
  }
  // Velocities come from the depths at the nodes, as they were given.
  const water = subgrid
    ? fillCells({ mesh: domain.mesh, bed, subgrid }, friction, level, typeof input.depth === 'number')
    : { level, depth }

  const component = async (k: 0 | 1): Promise<Float64Array> => {
    if (!input.unitDischarge) {
      if (!input.velocity) return new Float64Array(bed.length)
      const velocity = await lay(input.velocity[k], `velocity[${k}]`, k ? 'v' : 'u', 0)
      return velocity.map((value, node) => (water.depth[node] > 0 ? value : 0))
    }
    const flux = await lay(input.unitDischarge[k], `unitDischarge[${k}]`, k ? 'qy' : 'qx', 0)
    // A film of water at the shore cannot carry the river's discharge: it would have to race.
    const film = Math.min(WET_DEPTH, 1e-3 * rangeOf(depth)[1])
    return flux.map((value, node) => (depth[node] > film ? value / depth[node] : 0))
  }
  const [u, v] = [await component(0), await component(1)]
  return { ...water, u, v: domain.mesh.kind === 'channel' ? v.fill(0) : v }
}

export async function buildViscosity(context: BuildContext, domain: Domain): Promise<Viscosity | null> {
  const input = context.draft.flow?.viscosity
  if (input === undefined || input === 0) return null
  if (!isField(input)) {
    const { depth = 0, smagorinsky = 0 } = input
    return depth + smagorinsky > 0 ? { given: null, depth, smagorinsky } : null
  }
  const place = 'flow.viscosity'
  const given = await buildField(context, domain, { field: input, place, quantity: 'value', base: 0 })
  const odd = rangeOf(given).find((value) => value < 0 || value > MOST_VISCOSITY)
  if (odd !== undefined)
    refuse({
      ...atValue(domain, given, odd, place, 'The viscosity'),
      remedy: `Give it in m²/s, from 0 to ${MOST_VISCOSITY}.`,
    })
  return { given, depth: 0, smagorinsky: 0 }
}

export async function buildSubstance(
  context: BuildContext,
  domain: Domain,
  {
    name,
    initial = 0,
    halfLife,
    threshold,
    unit,
    minimum,
    averaging,
  }: NonNullable<Case['substances']>[number],
  place: string,
): Promise<Substance> {
  return {
    name,
    ...substanceUnit(unit),
    initial: await nonNegativeField(context, domain, initial, `${place}.initial`, 'concentration', unit),
    decayRate: halfLife ? Math.LN2 / halfLife : 0,
    threshold: threshold ?? null,
    ...(minimum !== undefined && { minimum }),
    ...(averaging !== undefined && { averaging }),
  }
}
