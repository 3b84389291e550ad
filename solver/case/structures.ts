// The case's keys for hydraulic structures, rain and wind.
import { z } from 'zod'
import * as v from './values.ts'

export const INLET_NAMES = [
  'concrete-square-headwall',
  'concrete-groove-headwall',
  'concrete-groove-projecting',
  'metal-headwall',
  'metal-mitred',
  'metal-projecting',
  'bevelled-ring',
  'box-flared-wingwalls',
  'box-square-headwall',
  'box-parallel-wingwalls',
  'box-chamfered-headwall',
  'box-bevelled-headwall',
] as const

/** The constants of inlet control in FHWA's HDS-5, which are for feet and seconds. */
const inletConstants = z.strictObject({
  form: z.literal([1, 2]),
  K: v.positive,
  M: v.positive,
  c: v.positive,
  Y: v.positive,
})

const weir = z.strictObject({
  line: v.polyline,
  crest: z.union([z.number(), z.array(z.number()).min(2), z.enum(['bed'])]),
  coefficient: v.positive.optional(),
})

const gate = z.strictObject({ line: v.polyline, sill: z.number(), opening: v.series })

const bridge = z.strictObject({
  line: v.polyline,
  soffit: z.number(),
  deck: z.number(),
  piers: z.strictObject({ count: z.int().min(0).max(1000), width: v.nonNegative }).optional(),
  /** Velocity heads of the flow between the piers. */
  loss: v.nonNegative.optional(),
})

const culvert = z.strictObject({
  from: v.point,
  to: v.point,
  inverts: z.tuple([z.number(), z.number()]),
  diameter: v.positive.optional(),
  span: v.positive.optional(),
  rise: v.positive.optional(),
  length: v.positive.optional(),
  manning: v.nonNegative,
  inlet: z.union([z.enum(INLET_NAMES), inletConstants]),
  entranceLoss: v.nonNegative.optional(),
  barrels: z.int().min(1).max(1000).optional(),
  flap: z.boolean().optional(),
})

const pump = z.strictObject({
  from: v.point,
  to: v.point,
  discharge: v.series,
  on: z.number().optional(),
  off: z.number().optional(),
})

export const STRUCTURE_KINDS = ['weir', 'gate', 'bridge', 'culvert', 'pump'] as const

/** It has exactly one of the kinds. */
export const structure = z.strictObject({
  name: v.name,
  weir: weir.optional(),
  gate: gate.optional(),
  bridge: bridge.optional(),
  culvert: culvert.optional(),
  pump: pump.optional(),
})

export const rain = z.strictObject({
  name: v.name,
  /** mm/h. A negative one evaporates. */
  intensity: v.series,
  in: v.shape.optional(),
  concentration: z.record(z.string(), v.series).optional(),
})

/** mm, and mm/h. */
export const infiltration = z.strictObject({ initial: v.field.optional(), rate: v.field })

/** m/s at 10 m, and degrees clockwise from north. */
export const wind = z.strictObject({ speed: v.series, from: v.series })

export type StructureKind = (typeof STRUCTURE_KINDS)[number]
export type StructureInput = z.infer<typeof structure>
export type WeirInput = z.infer<typeof weir>
export type GateInput = z.infer<typeof gate>
export type BridgeInput = z.infer<typeof bridge>
export type CulvertInput = z.infer<typeof culvert>
export type PumpInput = z.infer<typeof pump>
export type RainInput = z.infer<typeof rain>
export type InletName = (typeof INLET_NAMES)[number]
export type InletConstants = z.infer<typeof inletConstants>

export const structureKind = (input: StructureInput): StructureKind | undefined =>
  STRUCTURE_KINDS.find((kind) => input[kind])
