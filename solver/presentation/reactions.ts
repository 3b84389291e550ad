// Reactions in words, for the window and the report.
import type { Series } from '../base/series.ts'
import type { ReactionKind } from '../case/reaction-schema.ts'
import { rangeOf } from '../mesh/plane.ts'
import type { Reaction } from '../model/reactions.ts'
import { formatNumber, formatQuantity, formatRange } from './format.ts'

export const REACTION_NAMES: Record<ReactionKind, string> = {
  oxygen: 'Oxygen balance',
  dieOff: 'Die-off',
  heat: 'Heat exchange',
  volatile: 'Volatilisation',
  settling: 'Settling',
  unionised: 'Un-ionised ammonia',
  custom: 'Your own rate',
}

export function formatSeries({ values }: Pick<Series, 'values'>, unit: string): string {
  const [min, max] = rangeOf(values)
  return formatRange({ min, max }, unit).trim()
}

const daily = (rate: number): string => `${formatNumber(rate)} a day`

function facts(reaction: Reaction): (string | false)[] {
  switch (reaction.kind) {
    case 'oxygen': {
      const {
        oxygen,
        demand,
        decay,
        reaeration,
        ammonia,
        nitrate,
        nitrification = 0,
        bedDemand,
        saturation,
        altitude,
      } = reaction
      return [
        `${demand} decays at ${daily(decay)} and uses ${oxygen}`,
        ammonia !== undefined &&
          `${ammonia} is nitrified${nitrate ? ` to ${nitrate}` : ''} at ${daily(nitrification)}`,
        `reaeration ${reaeration === 'predicted' ? 'is predicted from depth and speed' : daily(reaeration)}`,
        !!bedDemand && `bed demand ${formatQuantity(bedDemand, 'g/m²/d')}`,
        saturation
          ? `saturation ${formatNumber(saturation)}`
          : `saturation follows the temperature${altitude ? `, at ${formatQuantity(altitude, 'm')}` : ''}`,
      ]
    }
    case 'dieOff': {
      const { substance, rate, light, theta } = reaction
      const sun =
        light && 'sunlight' in light
          ? `sunlight ${formatSeries(light.sunlight, 'W/m²')}, extinction ${formatQuantity(light.extinction, '1/m')}`
          : light && `${formatSeries(light, '')} a day more in light`
      return [
        `${substance} dies off at ${daily(rate)}`,
        sun ?? false,
        !!theta && `θ = ${formatNumber(theta, 4)}`,
      ]
    }
    case 'heat':
      return [
        `${reaction.substance} tends to ${formatSeries(reaction.equilibrium, '°C')}`,
        `exchange ${formatQuantity(reaction.exchange, 'W/m²/K')}`,
      ]
    case 'weather': {
      const { airTemperature, dewPoint, wind, sunlight } = reaction.weather
      return [
        `${reaction.substance} follows the weather: air ${formatSeries(airTemperature, '°C')}`,
        ...[
          `dew point ${formatSeries(dewPoint, '°C')}`,
          `wind ${formatSeries(wind, 'm/s')}`,
          `sunlight ${formatSeries(sunlight, 'W/m²')}`,
        ],
      ]
    }
    case 'volatile':
      return 'velocity' in reaction
        ? [`${reaction.substance} escapes to the air at ${formatQuantity(reaction.velocity, 'm/d')}`]
        : [
            `${reaction.substance} escapes to the air through two films`,
            `Henry’s constant ${formatQuantity(reaction.henry, 'Pa m³/mol')}`,
            `molar mass ${formatQuantity(reaction.molarMass, 'g/mol')}`,
          ]
    case 'settling':
      return [`${reaction.substance} settles at ${formatQuantity(reaction.velocity, 'm/d')}`]
    case 'unionised':
      return [
        `${reaction.substance} is the un-ionised share of ${reaction.ammonia} at pH ${formatSeries(reaction.pH, '')}`,
      ]
    case 'custom':
      return [
        `Rate ${reaction.rate} a day`,
        ...Object.entries(reaction.constants ?? {}).map(
          ([name, value]) => `${name} = ${formatNumber(value, 6)}`,
        ),
        ...Object.entries(reaction.changes).map(
          ([name, gain]) => `${name} ${gain < 0 ? 'loses' : 'gains'} ${formatNumber(Math.abs(gain), 6)}`,
        ),
      ]
  }
}

export const describeReaction = (reaction: Reaction): string => facts(reaction).filter(Boolean).join('; ')
