// The kinds of value that a case is made of: points, file references, shapes, fields and series.
import { z } from 'zod'

export const name = z.string().trim().min(1).max(200)
export const point = z.tuple([z.number(), z.number()])
export const polyline = z.array(point).min(2)
export const positive = z.number().positive()
export const nonNegative = z.number().min(0)
export const crs = z.string().regex(/^[Ee][Pp][Ss][Gg]:\d+$/, 'Write it as "EPSG:32756".')

/** A file, with the user's answers to what the file leaves open. */
export const fileReference = z.strictObject({
  file: z.string().min(1),
  encoding: z.string().optional(),
  decimal: z.enum(['.', ',']).optional(),
  sheet: z.string().optional(),
  /** The file's coordinate system, where it declares none. "local" is the model's own, whatever it declares. */
  crs: z
    .string()
    .regex(/^([Ee][Pp][Ss][Gg]:\d+|local)$/, 'Write it as "EPSG:32756", or "local" for plain metres.')
    .optional(),
  /** The unit of x and y in a file that has no coordinate system. */
  coordinateUnit: z.string().optional(),
  /** The unit of the file's values: ft, cm, ft3/s, L/s and so on. It overrules the file's own. */
  unit: z.string().optional(),
  /** Added to the file's values once they are converted: a gauge's datum, say. */
  offset: z.number().optional(),
})

export const shapeFile = fileReference.extend({ layer: z.string().optional() })

export const shape = z.union([
  z.array(point).min(3),
  z.strictObject({ centre: point, radius: positive }),
  z.strictObject({ x: point }),
  shapeFile,
])

/** Multiplies a file's values, after `unit` and `offset`. */
const scale = z.number().optional()

export const fieldFile = shapeFile.extend({
  scale,
  variable: z.string().optional(),
  /** Reads a table of points as surveyed cross-sections, to be interpolated along the channel. */
  crossSections: z.boolean().optional(),
})

const profile = z.strictObject({ profile: z.array(point).min(1) })

const surveyed = z.tuple([z.number(), z.number(), z.number()])
const soundings = z.strictObject({ points: z.array(surveyed).min(3) })
const crossSections = z.strictObject({ sections: z.array(z.array(surveyed).min(2)).min(2) })

export const layer = z.union([
  z.number(),
  fieldFile,
  profile,
  soundings,
  crossSections,
  z.strictObject({ in: shape, value: z.number() }),
  z.strictObject({ in: shape, add: z.number() }),
  /** The elements of a mesh file's material or physical surface. */
  z.strictObject({ material: z.union([z.string(), z.number()]), value: z.number() }),
])

export const field = z.union([
  z.number(),
  fieldFile,
  profile,
  soundings,
  crossSections,
  z.array(layer).min(1),
])

export const seriesFile = fileReference.extend({
  scale,
  /** A heading, or a position counted from 1. */
  column: z.union([z.string(), z.int().min(1)]).optional(),
  /** The heading of the dates, in a table that has several columns of them. */
  timeColumn: z.string().optional(),
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  timeUnit: z.enum(['s', 'min', 'h', 'd']).optional(),
  /** The unit of a rating curve's levels, where the file declares none. */
  levelUnit: z.string().optional(),
})

export const pairs = z.array(point).min(1)
export const series = z.union([z.number(), pairs, seriesFile])

export type FileReference = z.infer<typeof fileReference>
export type ShapeFile = z.infer<typeof shapeFile>
export type FieldFile = z.infer<typeof fieldFile>
export type SeriesFile = z.infer<typeof seriesFile>
export type Shape = z.infer<typeof shape>
export type Layer = z.infer<typeof layer>
export type Field = z.infer<typeof field>
export type SeriesInput = z.infer<typeof series>

/** Tells a field from an object of settings that may stand in its place. */
export const isField = (value: unknown): value is Field =>
  typeof value === 'number' ||
  Array.isArray(value) ||
  ['file', 'profile', 'points', 'sections'].some((key) => key in (value as object))
