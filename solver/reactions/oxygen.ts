// The oxygen balance, and the un-ionised share of ammonia. The forms are QUAL2Kw's (Pelletier and Chapra).
import type { Reaction } from '../model/reactions.ts'
import {
  byTemperature,
  milligramsPerLitre,
  process,
  warmed,
  type Coefficient,
  type FindSubstance,
  type Process,
} from './process.ts'

export const THETA = { demand: 1.047, nitrification: 1.083, reaeration: 1.024, bed: 1.065 }
export const KELVIN = 273.15
/** Grams of oxygen for each gram of nitrogen. */
const NITRIFICATION_OXYGEN = 4.57
/** Oxidation slows in proportion below this (mg/L), and not at all above it. */
const SCARCE_OXYGEN = 0.1

/** mg/L in fresh water, at a temperature in °C and an altitude in m. */
export function oxygenSaturation(temperature: number, altitude = 0): number {
  const t = temperature + KELVIN
  const logarithm =
    -139.34411 + 1.575701e5 / t - 6.642308e7 / t ** 2 + 1.2438e10 / t ** 3 - 8.621949e11 / t ** 4
  return Math.exp(logarithm) * (1 - 0.0001148 * altitude)
}

/** Per day at 20 °C: Owens in shallow water, O'Connor and Dobbins in deep and slow, and otherwise Churchill. */
export function predictedReaeration(speed: number, depth: number): number {
  if (depth < 0.61) return (5.32 * speed ** 0.67) / depth ** 1.85
  if (depth > 3.45 * speed * speed * Math.sqrt(speed)) return (3.93 * Math.sqrt(speed / depth)) / depth
  return (5.026 * speed) / depth ** 1.67
}

export function unionisedShare(temperature: number, pH: number): number {
  return 1 / (1 + 10 ** (0.09018 + 2729.92 / (temperature + KELVIN) - pH))
}

export function oxygenProcesses(
  reaction: Extract<Reaction, { kind: 'oxygen' }>,
  find: FindSubstance,
): Process[] {
  const { decay, reaeration, nitrification = 0, bedDemand = 0, saturation, altitude } = reaction
  const { index: O, substance: oxygen } = find(reaction.oxygen)
  const unit = milligramsPerLitre(oxygen)
  const available = `min(1, O * ${unit / SCARCE_OXYGEN})`

  function oxidation(name: string, k: Coefficient, oxygenUsed: number, product?: string): Process {
    const { index: C, substance } = find(name)
    const grams = milligramsPerLitre(substance)
    const changes: Process['changes'] = [
      [C, -1],
      [O, (-oxygenUsed * grams) / unit],
    ]
    if (product !== undefined)
      changes.push([find(product).index, grams / milligramsPerLitre(find(product).substance)])
    return process(`k * C * ${available}`, { k, C, O }, changes)
  }

  const warming = warmed(1, THETA.reaeration)
  const k: Coefficient = (water) =>
    warming(water) * (reaeration === 'predicted' ? predictedReaeration(water.speed, water.depth) : reaeration)
  const full = byTemperature((temperature) => saturation ?? oxygenSaturation(temperature, altitude) / unit)
  const processes = [
    process('k * (full - O)', { k, full, O }, [[O, 1]]),
    oxidation(reaction.demand, warmed(decay, THETA.demand), 1),
  ]
  if (reaction.ammonia !== undefined)
    processes.push(
      oxidation(
        reaction.ammonia,
        warmed(nitrification, THETA.nitrification),
        NITRIFICATION_OXYGEN,
        reaction.nitrate,
      ),
    )
  const bed = warmed(bedDemand, THETA.bed)
  if (bedDemand > 0)
    processes.push(
      process(`k * ${available}`, { k: (water) => bed(water) / water.depth, O }, [[O, -1 / unit]]),
    )
  return processes
}
