// Heat through the surface: towards an equilibrium temperature, or from the weather as in QUAL2Kw's heat balance.
import { valueAt } from '../base/series.ts'
import type { Reaction } from '../model/reactions.ts'
import { KELVIN } from './oxygen.ts'
import { DAY, process, type Coefficient, type FindSubstance, type Process } from './process.ts'

/** J/m³ for each kelvin. */
export const HEAT_CAPACITY = 4.18e6
/** Stefan and Boltzmann's constant, times the share that water emits and absorbs. */
const RADIATION = 0.97 * 5.670374e-8
/** The share of sunlight that the surface does not reflect. */
const ABSORBED = 0.94
/** mmHg for each kelvin. */
const BOWEN = 0.47

/** mmHg. */
const vapourPressure = (temperature: number): number =>
  4.596 * Math.exp((17.27 * temperature) / (237.3 + temperature))

/** Brady, Graves and Geyer's, in W/m² for each mmHg. It takes the wind at 7 m. */
const windFunction = (windAt10: number): number => 9.2 + 0.46 * (windAt10 * 0.7 ** 0.15) ** 2

/** Kelvin a day for each W/m². */
const warming: Coefficient = ({ depth }) => DAY / (HEAT_CAPACITY * depth)

/** All cells share the time, so the last answer is kept. */
export function byTime(law: (time: number) => number): Coefficient {
  let [last, value] = [NaN, NaN]
  return ({ time }) => (time === last ? value : (value = law((last = time))))
}

export function heatProcesses(
  reaction: Extract<Reaction, { kind: 'heat' | 'weather' }>,
  find: FindSubstance,
): Process[] {
  const T = find(reaction.substance).index
  if (reaction.kind === 'heat') {
    const equilibrium = byTime((time) => valueAt(reaction.equilibrium, time))
    const k: Coefficient = (water) => reaction.exchange * warming(water)
    return [process('k * (equilibrium - T)', { k, equilibrium, T }, [[T, 1]])]
  }
  const { airTemperature, dewPoint, wind, sunlight } = reaction.weather
  const f = byTime((time) => windFunction(valueAt(wind, time)))
  // All that does not depend on the water's temperature. The sky's emissivity is Brunt's.
  const received = byTime((time) => {
    const [air, vapour] = [valueAt(airTemperature, time), vapourPressure(valueAt(dewPoint, time))]
    const sky = RADIATION * (0.6 + 0.031 * Math.sqrt(vapour)) * (air + KELVIN) ** 4
    return (
      ABSORBED * valueAt(sunlight, time) + sky + windFunction(valueAt(wind, time)) * (BOWEN * air + vapour)
    )
  })
  const lost = `${RADIATION} * (T + ${KELVIN})^4 + f * (${BOWEN} * T + 4.596 * exp(17.27 * T / (237.3 + T)))`
  return [process(`warming * (received - (${lost}))`, { warming, received, f, T }, [[T, 1]])]
}
