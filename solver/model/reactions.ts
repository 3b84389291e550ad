// The case's reactions and temperature, with their series read. Substances are still named.
import { constantSeries, type Series } from '../base/series.ts'
import { figure } from '../base/text.ts'
import { parseExpression, WATER_NAMES, type Expression } from '../case/expression.ts'
import type { ReactionInput } from '../case/reaction-schema.ts'
import type { SeriesInput } from '../case/values.ts'
import { rangeOf } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import { buildSeries } from './series-input.ts'

export const DEFAULT_TEMPERATURE = 20

export type Weather = Record<'airTemperature' | 'dewPoint' | 'wind' | 'sunlight', Series>

type Given<Kind extends keyof ReactionInput> = NonNullable<ReactionInput[Kind]>

export type Reaction = { name: string; reference?: string } & (
  | ({ kind: 'oxygen' } & Given<'oxygen'>)
  | {
      kind: 'dieOff'
      substance: string
      rate: number
      theta?: number
      light?: Series | { sunlight: Series; extinction: number }
    }
  | { kind: 'heat'; substance: string; equilibrium: Series; exchange: number }
  | { kind: 'weather'; substance: string; weather: Weather }
  | ({ kind: 'volatile' } & Given<'volatile'>)
  | ({ kind: 'settling' } & Given<'settling'>)
  | { kind: 'unionised'; substance: string; ammonia: string; pH: Series }
  | ({ kind: 'custom'; expression: Expression } & Given<'custom'>)
)

/** The values that each kind of series can have, and its unit. */
const RANGES = {
  water: [0, 100, '°C'],
  air: [-60, 70, '°C'],
  wind: [0, 100, 'm/s'],
  sunlight: [0, 1500, 'W/m²'],
  rate: [0, 1e9, '1/d'],
  pH: [0, 14, 'pH'],
} as const

async function boundedSeries(
  context: BuildContext,
  input: SeriesInput,
  kind: keyof typeof RANGES,
  place: string,
): Promise<Series> {
  const [low, high, unit] = RANGES[kind]
  const series = await buildSeries(context, input, 'value', {
    place,
    unit,
    from: 0,
    to: context.draft.duration,
  })
  const [min, max] = rangeOf(series.values)
  if (min >= low && max <= high) return series
  return refuse({
    place,
    cause: `${figure(min < low ? min : max)} is out of range.`,
    remedy: `Give ${low} to ${figure(high)} ${unit}.`,
  })
}

export async function buildTemperature(context: BuildContext): Promise<Series | string> {
  const { temperature } = context.draft
  if (temperature === undefined) return constantSeries(DEFAULT_TEMPERATURE)
  return typeof temperature === 'string'
    ? temperature
    : boundedSeries(context, temperature, 'water', 'temperature')
}

export async function buildReaction(
  context: BuildContext,
  input: ReactionInput,
  place: string,
): Promise<Reaction> {
  const { name, reference, oxygen, dieOff, heat, volatile, settling, unionised } = input
  const common = { name, ...(reference !== undefined && { reference }) }
  const series = (given: SeriesInput, kind: keyof typeof RANGES, key: string): Promise<Series> =>
    boundedSeries(context, given, kind, `${place}.${key}`)
  if (oxygen) return { ...common, kind: 'oxygen', ...oxygen }
  if (volatile) return { ...common, kind: 'volatile', ...volatile }
  if (settling) return { ...common, kind: 'settling', ...settling }
  if (unionised)
    return {
      ...common,
      kind: 'unionised',
      ...unionised,
      pH: await series(unionised.pH, 'pH', 'unionised.pH'),
    }
  if (dieOff) {
    const { light, ...dark } = dieOff
    if (light === undefined) return { ...common, kind: 'dieOff', ...dark }
    const built =
      typeof light === 'object' && 'sunlight' in light
        ? { ...light, sunlight: await series(light.sunlight, 'sunlight', 'dieOff.light.sunlight') }
        : await series(light, 'rate', 'dieOff.light')
    return { ...common, kind: 'dieOff', ...dark, light: built }
  }
  if (heat && 'equilibrium' in heat)
    return {
      ...common,
      kind: 'heat',
      ...heat,
      equilibrium: await series(heat.equilibrium, 'air', 'heat.equilibrium'),
    }
  if (heat) {
    const { airTemperature, dewPoint, wind, sunlight } = heat.weather
    const weather = {
      airTemperature: await series(airTemperature, 'air', 'heat.weather.airTemperature'),
      dewPoint: await series(dewPoint, 'air', 'heat.weather.dewPoint'),
      wind: await series(wind, 'wind', 'heat.weather.wind'),
      sunlight: await series(sunlight, 'sunlight', 'heat.weather.sunlight'),
    }
    return { ...common, kind: 'weather', substance: heat.substance, weather }
  }
  const custom = input.custom!
  const substances = (context.draft.substances ?? []).map((substance) => substance.name)
  const names = [...substances, ...WATER_NAMES, ...Object.keys(custom.constants ?? {})]
  return { ...common, kind: 'custom', ...custom, expression: parseExpression(custom.rate, names) }
}
