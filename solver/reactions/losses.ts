// First-order losses: die-off, volatilisation and settling.
import { valueAt } from '../base/series.ts'
import type { Reaction } from '../model/reactions.ts'
import { byTime } from './heat.ts'
import { KELVIN, predictedReaeration, THETA } from './oxygen.ts'
import { process, warmed, type Coefficient, type FindSubstance, type Process } from './process.ts'

type Loss<Kind = 'dieOff' | 'volatile' | 'settling'> = Extract<Reaction, { kind: Kind }>

export const DIE_OFF_THETA = 1.07
/** W/m² in a langley an hour, which kills at a rate of 1 a day. */
const LETHAL_SUNLIGHT = 41_840 / 3600
export const DEFAULT_WIND = 2
/** J/mol for each kelvin. */
const GAS_CONSTANT = 8.314

function dieOff({ rate, theta = DIE_OFF_THETA, light }: Loss<'dieOff'>): Coefficient {
  const dark = warmed(rate, theta)
  if (!light) return dark
  const surface = byTime((time) =>
    'sunlight' in light ? valueAt(light.sunlight, time) / LETHAL_SUNLIGHT : valueAt(light, time),
  )
  const extinction = 'sunlight' in light ? light.extinction : 0
  // The mean over the depth of light that falls off by Beer's law.
  const reaching = (optical: number): number => (optical > 0 ? -Math.expm1(-optical) / optical : 1)
  return (water) => dark(water) + surface(water) * reaching(extinction * water.depth)
}

/** Whitman's two films in series. The water's is scaled from oxygen, and the air's from water vapour. */
function volatilisation(reaction: Loss<'volatile'>): Coefficient {
  const warming = warmed(1, THETA.reaeration)
  if ('velocity' in reaction) return (water) => (reaction.velocity * warming(water)) / water.depth
  const { henry, molarMass, wind = DEFAULT_WIND } = reaction
  const [likeOxygen, airFilm] = [(32 / molarMass) ** 0.25, 168 * wind * (18 / molarMass) ** 0.25]
  return (water) => {
    const waterFilm =
      likeOxygen * warming(water) * predictedReaeration(water.speed, water.depth) * water.depth
    const partition = henry / (GAS_CONSTANT * (water.temperature + KELVIN))
    return 1 / (1 / waterFilm + 1 / (partition * airFilm)) / water.depth
  }
}

export function lossProcesses(reaction: Loss, find: FindSubstance): Process[] {
  const C = find(reaction.substance).index
  const k: Coefficient =
    reaction.kind === 'dieOff'
      ? dieOff(reaction)
      : reaction.kind === 'volatile'
        ? volatilisation(reaction)
        : ({ depth }) => reaction.velocity / depth
  return [process('k * C', { k, C }, [[C, -1]])]
}
