// Rain, infiltration and wind, from a case's millimetres and hours to metres and seconds.
import { constantSeries, type Series } from '../base/series.ts'
import { figure } from '../base/text.ts'
import type { Case } from '../case/schema.ts'
import type { RainInput } from '../case/structures.ts'
import { pointOf, rangeOf } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Domain } from './domain.ts'
import { buildField } from './fields.ts'
import { buildConcentrations, buildWaterSeries, type SeriesUse } from './series-input.ts'
import { nodesInShape, shapePlace } from './shapes.ts'
import type { Infiltration, Rain, Wind } from './structure-types.ts'

/** In m/s. */
export const MM_PER_HOUR = 1e-3 / 3600
/** Beyond these (mm/h and m/s), a unit has probably been mistaken. */
const [HEAVIEST_RAIN, STRONGEST_WIND] = [1000, 70]

const throughout = ({ draft }: BuildContext, place: string): SeriesUse => ({
  place,
  from: 0,
  to: draft.duration,
})

export async function buildRain(
  context: BuildContext,
  { mesh }: Domain,
  input: RainInput,
  place: string,
): Promise<Rain> {
  const nodes = input.in
    ? Uint32Array.from(await nodesInShape(context, mesh, input.in))
    : Uint32Array.from(mesh.x, (_, node) => node)
  if (nodes.length === 0)
    context.warn({
      place: `${place}.in`,
      at: shapePlace(input.in!),
      cause: `The rain "${input.name}" falls on no node of the mesh.`,
      remedy: 'Move or widen its zone, or refine the mesh there.',
    })
  const use = throughout(context, `${place}.intensity`)
  const { times, values } = await buildWaterSeries(context, input.intensity, 'intensity', use)
  const [, heaviest] = rangeOf(values.map(Math.abs))
  if (heaviest > HEAVIEST_RAIN)
    context.warn({
      place: use.place,
      cause: `The rain "${input.name}" reaches ${figure(heaviest)} mm/h, which is more than any storm brings.`,
      remedy: 'Check its unit.',
    })
  const given = await buildConcentrations(
    context,
    input.concentration,
    throughout(context, `${place}.concentration`),
  )
  return {
    name: input.name,
    nodes,
    intensity: { times, values: values.map((value) => value * MM_PER_HOUR) },
    concentration: given.map((series) => series ?? constantSeries(0)),
  }
}

export async function buildInfiltration(
  context: BuildContext,
  domain: Domain,
  input: NonNullable<Case['infiltration']>,
): Promise<Infiltration> {
  const lay = async (key: 'initial' | 'rate', factor: number): Promise<Float64Array> => {
    const place = `infiltration.${key}`
    const quantity = key === 'rate' ? 'intensity' : 'initial loss'
    const values = await buildField(context, domain, { field: input[key] ?? 0, place, quantity, base: 0 })
    const negative = values.findIndex((value) => value < 0)
    if (negative < 0) return values.map((value) => value * factor)
    const at = pointOf(domain.mesh, negative)
    return refuse({
      place,
      at,
      cause: 'The infiltration is negative.',
      remedy: 'Give 0 or more. Water that wells up is a source.',
    })
  }
  return { initial: await lay('initial', 1e-3), rate: await lay('rate', MM_PER_HOUR) }
}

/** From 350° to 10° is a turn of 20°. */
function unwound({ times, values }: Series): Series {
  const angles = values.slice()
  for (let k = 1; k < angles.length; k++) angles[k] -= 360 * Math.round((angles[k] - angles[k - 1]) / 360)
  return { times, values: angles }
}

export async function buildWind(context: BuildContext, input: NonNullable<Case['wind']>): Promise<Wind> {
  const speed = await buildWaterSeries(context, input.speed, 'speed', throughout(context, 'wind.speed'))
  const from = await buildWaterSeries(context, input.from, 'direction', throughout(context, 'wind.from'))
  const [least, most] = rangeOf(speed.values)
  if (least < 0)
    refuse({
      place: 'wind.speed',
      cause: 'The speed of the wind is negative.',
      remedy: 'Give its direction under "from".',
    })
  if (most > STRONGEST_WIND)
    context.warn({
      place: 'wind.speed',
      cause: `The wind reaches ${figure(most)} m/s, which is more than a hurricane's.`,
      remedy: 'Check its unit.',
    })
  return { speed, from: unwound(from) }
}
