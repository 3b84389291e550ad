// What a reaction is made of. A new kind of reaction only has to give its processes.
import { parseExpression, type Expression } from '../case/expression.ts'
import type { Substance } from '../model/model.ts'

export const DAY = 86_400

/** The water in one cell: m, m/s, °C and s. */
export interface Water {
  depth: number
  speed: number
  temperature: number
  time: number
}

/** A part of a rate that depends on the water but on no substance. It is found once, and kept until the water changes. */
export type Coefficient = (water: Water) => number

export interface Process {
  /** Per day. */
  rate: Expression
  /** What each name in `rate` stands for: a substance's index, or a coefficient. */
  inputs: Map<string, number | Coefficient>
  /** What each substance gains for a unit of the rate. */
  changes: [substance: number, gain: number][]
}

/** Finds a model's substance by its name. */
export type FindSubstance = (name: string) => { index: number; substance: Substance }

export function process(
  rate: string,
  inputs: Record<string, number | Coefficient>,
  changes: Process['changes'],
): Process {
  return {
    rate: parseExpression(rate, Object.keys(inputs)),
    inputs: new Map(Object.entries(inputs)),
    changes,
  }
}

/** Most cells have their neighbour's temperature, so the last answer is kept. */
export function byTemperature(law: (temperature: number) => number): Coefficient {
  let [last, value] = [NaN, NaN]
  return ({ temperature }) => (temperature === last ? value : (value = law((last = temperature))))
}

/** k(T) = k(20) θ^(T − 20). */
export const warmed = (rate: number, theta: number): Coefficient =>
  byTemperature((temperature) => rate * theta ** (temperature - 20))

/** mg/L in one of a weighed substance's own units. */
export const milligramsPerLitre = ({ amountPerVolume }: Substance): number => 1000 * amountPerVolume
