// The case's `reactions`. Rates are per day at 20 °C.
import { z } from 'zod'
import * as v from './values.ts'

/** θ in k(T) = k(20) θ^(T − 20). */
const theta = z.number().min(0.5).max(2)

const oxygen = z.strictObject({
  oxygen: v.name,
  demand: v.name,
  decay: v.nonNegative,
  reaeration: z.union([v.nonNegative, z.enum(['predicted'])]),
  ammonia: v.name.optional(),
  nitrate: v.name.optional(),
  nitrification: v.nonNegative.optional(),
  /** g/m² a day. */
  bedDemand: v.nonNegative.optional(),
  saturation: v.positive.optional(),
  altitude: z.number().min(-500).max(6000).optional(),
})

const dieOff = z.strictObject({
  substance: v.name,
  rate: v.nonNegative,
  /** A further rate, or the sunlight (W/m²) that gives one, with its extinction in the water (1/m). */
  light: z.union([v.series, z.strictObject({ sunlight: v.series, extinction: v.nonNegative })]).optional(),
  theta: theta.optional(),
})

/** °C, m/s at 10 m, and W/m² of sunlight on the water. */
const weather = z.strictObject({
  airTemperature: v.series,
  dewPoint: v.series,
  wind: v.series,
  sunlight: v.series,
})

const heat = z.union([
  z.strictObject({ substance: v.name, equilibrium: v.series, exchange: v.nonNegative }),
  z.strictObject({ substance: v.name, weather }),
])

/** m a day. */
const transfer = z.strictObject({ substance: v.name, velocity: v.nonNegative })

const volatile = z.union([
  transfer,
  /** Pa m³/mol, g/mol and m/s. */
  z.strictObject({
    substance: v.name,
    henry: v.positive,
    molarMass: v.positive,
    wind: v.nonNegative.optional(),
  }),
])

/** `substance` is kept at the un-ionised share of `ammonia`. */
const unionised = z.strictObject({ substance: v.name, ammonia: v.name, pH: v.series })

const custom = z.strictObject({
  rate: z.string().min(1).max(2000),
  changes: z.record(z.string(), z.number()),
  constants: z.record(z.string(), z.number()).optional(),
})

export const REACTION_KINDS = [
  'oxygen',
  'dieOff',
  'heat',
  'volatile',
  'settling',
  'unionised',
  'custom',
] as const

export const reaction = z.strictObject({
  name: v.name,
  /** Where its values come from. The report quotes it. */
  reference: z.string().max(1000).optional(),
  oxygen: oxygen.optional(),
  dieOff: dieOff.optional(),
  heat: heat.optional(),
  volatile: volatile.optional(),
  settling: transfer.optional(),
  unionised: unionised.optional(),
  custom: custom.optional(),
})

export type ReactionInput = z.infer<typeof reaction>
export type ReactionKind = (typeof REACTION_KINDS)[number]

export const reactionKind = (input: ReactionInput): ReactionKind | undefined =>
  REACTION_KINDS.find((kind) => input[kind] !== undefined)
