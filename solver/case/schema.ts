// The case: the one description of a model that the window, the command line and the project share.
import { z } from 'zod'
import { LIMITS } from '../base/limits.ts'
import { imported } from './imported.ts'
import { infiltration, rain, structure, wind } from './structures.ts'
import { reaction } from './reaction-schema.ts'
import * as v from './values.ts'

const count = z.int().min(1).max(LIMITS.nodes)
const order = z.literal([1, 2])
const concentrations = z.record(z.string(), v.series)

export const meshFile = v.fileReference.extend({ boundaryFile: z.string().min(1).optional() })

export const MOST_SPLITS = 5

const refinement = {
  refine: z.array(z.strictObject({ in: v.shape, size: v.positive })).optional(),
  /** How many times every triangle is then cut into four. */
  split: z.int().min(0).max(MOST_SPLITS).optional(),
}

const generatedMesh = z.strictObject({
  outline: v.shape,
  holes: z.array(v.shape).optional(),
  breaklines: z.array(z.union([v.polyline, v.shapeFile])).optional(),
  size: v.positive,
  /** Metres by which the outline, holes and breaklines may be straightened before meshing. */
  simplify: v.nonNegative.optional(),
  ...refinement,
})

const riverLine = z.union([v.polyline, v.shapeFile])
/** The number of cells from bank to bank, and their length. */
const riverCells = { across: z.int().min(1).max(1000), along: v.positive.optional() }
const river = z.union([
  z.strictObject({ banks: z.union([z.tuple([riverLine, riverLine]), v.shapeFile]), ...riverCells }),
  z.strictObject({ centreline: riverLine, width: v.positive, ...riverCells }),
])
const profile = z.strictObject({ profile: v.pairs })
const width = z.union([v.positive, profile]).optional()

const channel = z.union([
  z.strictObject({ from: z.number(), to: z.number(), cells: count, width }),
  z.strictObject({ faces: z.array(z.number()).min(2), width }),
])

const mesh = z.union([
  meshFile.extend(refinement),
  generatedMesh,
  z.strictObject({ river }),
  z.strictObject({
    rectangle: z.strictObject({ length: v.positive, width: v.positive, nx: count, ny: count }),
    ...refinement,
  }),
  z.strictObject({ line: channel, width }),
])

const boundary = z.strictObject({
  name: v.name,
  on: z.union([z.string().min(1), z.tuple([v.point, v.point])]),
  discharge: v.series.optional(),
  level: v.series.optional(),
  rating: z.union([v.pairs, v.seriesFile]).optional(),
  slope: v.positive.optional(),
  free: z.boolean().optional(),
  concentration: concentrations.optional(),
})

const substance = z.strictObject({
  name: v.name,
  /** Of its concentrations and limits. */
  unit: z.string().trim().min(1).max(40).optional(),
  initial: v.field.optional(),
  halfLife: v.positive.optional(),
  threshold: v.nonNegative.optional(),
  /** A lower limit, as for oxygen. */
  minimum: v.nonNegative.optional(),
  /** Its limits apply to the running mean over this many seconds. */
  averaging: v.positive.optional(),
  /** Where its limits come from. The report quotes it. */
  reference: z.string().max(1000).optional(),
})

const source = z.strictObject({
  name: v.name,
  at: v.point.optional(),
  /** In place of `at`: a diffuser, spread along the line or over that many even ports. */
  line: v.polyline.optional(),
  ports: z.int().min(1).max(10_000).optional(),
  radius: v.nonNegative.optional(),
  start: v.nonNegative.optional(),
  end: v.nonNegative.optional(),
  discharge: v.series.optional(),
  concentration: concentrations.optional(),
  mass: z.record(z.string(), v.nonNegative).optional(),
})

/** A quantity is level, depth, speed, unitDischarge or a substance's name. */
const observation = z.union([
  z.strictObject({ name: v.name, gauge: v.name, quantity: v.name, series: z.union([v.pairs, v.seriesFile]) }),
  z.strictObject({
    name: v.name,
    marks: z.union([z.array(z.tuple([z.number(), z.number(), z.number()])).min(1), v.fieldFile]),
    /** When the levels were taken. Without it they are the highest. */
    time: v.nonNegative.optional(),
  }),
  /** Values along x at one time, such as an exact solution. */
  z.strictObject({ name: v.name, quantity: v.name, time: v.nonNegative, profile: v.pairs }),
])

const mixingZone = z.strictObject({
  source: v.name,
  substance: v.name,
  maxLength: v.positive.optional(),
  maxWidth: v.positive.optional(),
  /** A fraction of the river's width, up to 1. */
  maxWidthShare: v.positive.max(1).optional(),
  maxArea: v.positive.optional(),
})

export const REPORT_PARTS = [
  'findings',
  'site',
  'mesh',
  'bed',
  'boundaries',
  'method',
  'maps',
  'curves',
  'scenarios',
  'observations',
  'budgets',
  'warnings',
  'limits',
] as const

export const reportSettings = z.strictObject({
  title: z.string().max(500).optional(),
  author: z.string().max(500).optional(),
  notes: z.string().max(50_000).optional(),
  parts: z.array(z.enum(REPORT_PARTS)).optional(),
  /** Those that have maps and charts of their own. */
  substances: z.array(v.name).max(LIMITS.substances).optional(),
  /** The times of the report's maps. */
  times: z.array(v.nonNegative).max(50).optional(),
})

export const caseSchema = z.strictObject({
  $schema: z.string().optional(),
  name: v.name,
  description: z.string().max(50_000).optional(),
  duration: v.positive,
  saveEvery: v.positive.optional(),
  /** The calendar time of t = 0, as in 2024-05-17T08:30. */
  startDate: z
    .string()
    .regex(/^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d)?)?$/, 'Write it as "2024-05-17T08:30".')
    .optional(),
  /** What people read and type. The case itself is always SI. */
  units: z.enum(['si', 'us']).optional(),
  gravity: v.positive.optional(),
  crs: v.crs.optional(),
  /** The system that the survey came in. With US units, positions are read, typed and exported in it. */
  sourceCrs: v.crs.optional(),
  mesh,
  /** A georeferenced image to draw over. */
  background: v.fileReference.optional(),
  bed: v.field.optional(),
  friction: z
    .union([
      z.strictObject({ manning: v.field }),
      z.strictObject({ strickler: v.field }),
      z.strictObject({ nikuradse: v.field }),
    ])
    .optional(),
  initial: z
    .strictObject({
      level: v.field.optional(),
      depth: v.field.optional(),
      velocity: z.tuple([v.field, v.field]).optional(),
      unitDischarge: z.tuple([v.field, v.field]).optional(),
    })
    .optional(),
  boundaries: z.array(boundary).optional(),
  substances: z.array(substance).max(LIMITS.substances).optional(),
  /** °C, or the name of the substance that is the temperature. */
  temperature: z.union([v.series, v.name]).optional(),
  reactions: z.array(reaction).max(LIMITS.reactions).optional(),
  sources: z.array(source).optional(),
  structures: z.array(structure).optional(),
  rain: z.array(rain).optional(),
  infiltration: infiltration.optional(),
  wind: wind.optional(),
  gauges: z.array(z.strictObject({ name: v.name, at: v.point })).optional(),
  sections: z.array(z.strictObject({ name: v.name, line: v.polyline })).optional(),
  flow: z
    .strictObject({
      scheme: z.enum(['kinetic', 'central-upwind']).optional(),
      order: order.optional(),
      cfl: v.positive.max(1).optional(),
      cflWalls: z.boolean().optional(),
      steady: z.boolean().optional(),
      /** The generalized minmod's parameter, for central-upwind. */
      theta: z.number().min(1).max(2).optional(),
      localSteps: z.boolean().optional(),
      subgrid: z.boolean().optional(),
      /** m²/s, or a multiple of depth × shear velocity and Smagorinsky's constant. */
      viscosity: z
        .union([
          v.field,
          z.strictObject({
            depth: z.number().min(0).max(100).optional(),
            smagorinsky: z.number().min(0).max(2).optional(),
          }),
        ])
        .optional(),
    })
    .optional(),
  transport: z
    .strictObject({
      method: z.enum(['two-step', 'every-step', 'particles']).optional(),
      order: order.optional(),
      dispersion: z
        .union([
          v.nonNegative,
          z.strictObject({ along: v.nonNegative, across: v.nonNegative }),
          // In a 1D channel: predicted, a multiple of the prediction, or m²/s along it.
          z.enum(['predicted']),
          z.strictObject({ predicted: v.positive }),
          profile,
        ])
        .optional(),
      /** Dead zones: their volume over the stream's, and the stream's rate of exchange with them (1/s). */
      storage: z.strictObject({ share: v.field, exchange: v.field }).optional(),
      /** The parts that transport cuts a triangle's side into. */
      refine: z.union([z.literal([1, 2, 4, 8]), z.enum(['auto'])]).optional(),
      particles: z.int().min(1).max(LIMITS.particles).optional(),
      seed: z.int().min(0).optional(),
      /** The nonlinear filter on the concentration that 1D particles give. */
      filter: z.boolean().optional(),
    })
    .optional(),
  mixingZones: z.array(mixingZone).optional(),
  observations: z.array(observation).optional(),
  report: reportSettings.optional(),
  imported: imported.optional(),
})

/** A case that is still being built in the window, and may have no mesh yet. */
export const draftSchema = caseSchema.partial({ mesh: true })

export type Case = z.infer<typeof caseSchema>
export type Draft = z.infer<typeof draftSchema>
export type River = z.infer<typeof river>
export type MeshFile = z.infer<typeof meshFile>
export type ReportSettings = z.infer<typeof reportSettings>
export type MixingZoneLimits = z.infer<typeof mixingZone>
