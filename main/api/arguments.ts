// What each call accepts. The window is not trusted to have checked anything.
import {
  SUBSTANCE_MAPS,
  checkDraft,
  HAZARD_KINDS,
  checkStudy,
  InputError,
  LIMITS,
  reportSettings,
  valueSchemas,
} from '../../solver/index.ts'
import { isAbsolute } from 'node:path'
import { z } from 'zod'
import type { Calls } from '../../preload/api.ts'

const MOST_VIEW_BYTES = 1024 ** 2

const id = z.int().min(1)
const index = z.int().min(0)
const name = z.string().max(1000)
const path = z
  .string()
  .max(32_767)
  .refine(
    (text) => isAbsolute(text) && !text.includes('\0'),
    'Give a whole path, from the top folder or drive',
  )
const bytes = z.instanceof(Uint8Array).refine(({ length }) => length <= LIMITS.fileBytes, 'Too large')

/** Its errors are the case file's own, which name the key and the remedy. */
const draft = z.unknown().transform((value) => checkDraft(value))

const view = z.custom<Record<string, unknown>>(
  (value) =>
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    JSON.stringify(value).length < MOST_VIEW_BYTES,
  'Expected an object of less than 1 MB',
)

const variable = z.union([
  z.object({ kind: z.enum(['depth', 'level', 'speed', 'u', 'v', 'froude', 'shear']), frame: index }),
  z.object({ kind: z.literal('concentration'), substance: index, frame: index }),
  z.object({ kind: z.enum(['bed', 'maxDepth', 'maxLevel', 'maxSpeed', 'wetAt', ...HAZARD_KINDS]) }),
  z.object({ kind: z.enum(SUBSTANCE_MAPS), substance: index }),
])

const exportRequest = z.strictObject({
  scenario: id,
  path,
  what: z
    .enum([
      'time',
      'maxima',
      'gauges',
      'particles',
      'frames',
      'mesh',
      'case',
      'map',
      'contours',
      'plume',
      'flood',
    ])
    .optional(),
  time: valueSchemas.nonNegative.optional(),
  variable: variable.optional(),
  minus: id.optional(),
  levels: z.array(z.number()).max(1000).optional(),
  cellSize: valueSchemas.positive.optional(),
  single: z.boolean().optional(),
  lonLat: z.boolean().optional(),
  crs: valueSchemas.crs.optional(),
})

const quantity = z.enum([
  'bed',
  'level',
  'depth',
  ...(['opening', 'intensity', 'initial loss', 'direction', 'value'] as const),
  'u',
  'v',
  'qx',
  'qy',
  'speed',
  'friction',
  'discharge',
  'concentration',
  'rating',
])

const backwardQuestion = z.strictObject({
  gauge: z.union([name, valueSchemas.point]),
  substance: name.optional(),
  time: valueSchemas.nonNegative.optional(),
  spillTime: valueSchemas.nonNegative.optional(),
})

type Schemas<Arguments> = { [I in keyof Arguments]-?: z.ZodType<Arguments[I]> }

const ARGUMENTS: { [Name in keyof Calls]: Schemas<Parameters<Calls[Name]>> } = {
  start: [],
  project: [],
  forgetRecent: [path],
  newProject: [],
  openExample: [name],
  open: [path],
  saveAs: [path],
  close: [],
  putScenario: [id.nullable(), draft, name.optional()],
  deleteScenario: [id, name.optional()],
  deleteResults: [id],
  putView: [view],
  listFolder: [z.string().max(32_767).nullable()],
  stageFiles: [z.array(z.strictObject({ name, bytes })).max(1000)],
  inspectFile: [
    z.strictObject({
      ...valueSchemas.seriesFile.shape,
      ...valueSchemas.fieldFile.shape,
      ...valueSchemas.shapeFile.shape,
      file: path,
    }),
  ],
  importFile: [path],
  meshWithGmsh: [path],
  startFromResult: [draft, id, index],
  viewDraft: [draft, name.nullable()],
  readGeometry: [draft, valueSchemas.shapeFile],
  readSeries: [draft, valueSchemas.seriesFile, quantity],
  readTable: [draft, valueSchemas.seriesFile, quantity, name.nullish()],
  readTerrain: [draft, valueSchemas.fieldFile],
  readBackground: [draft],
  run: [z.array(id).max(10_000), z.boolean().nullish()],
  followRuns: [],
  cancel: [z.enum(['runs', 'building', 'jobs', 'studying']).optional()],
  results: [id],
  map: [id, variable, id.nullish()],
  fineCells: [id],
  fineMap: [id, variable],
  particles: [id, index],
  riverLine: [id],
  history: [id, valueSchemas.point],
  answers: [id],
  checkMesh: [id],
  largestLoad: [
    id,
    z.strictObject({
      gauge: name.or(z.literal('')),
      substance: name,
      source: name,
      limitOf: name.optional(),
    }),
  ],
  backward: [id, backwardQuestion],
  exportBackward: [id, backwardQuestion, path],
  exportResults: [exportRequest],
  report: [id, path, reportSettings],
  writeFile: [path, bytes],
  extendScenario: [id, id.nullable()],
  runStudy: [id, z.unknown().transform((value) => checkStudy(value)), z.array(name).max(100).optional()],
  studyStatus: [],
  studyOutcome: [id],
  exportStudy: [id, path, z.boolean().optional()],
  deleteStudy: [id],
}

export function checkCall(call: unknown, args: unknown): { name: keyof Calls; args: unknown[] } {
  if (typeof call !== 'string' || !Object.hasOwn(ARGUMENTS, call))
    throw new InputError({ cause: `There is no call "${String(call).slice(0, 100)}".` })
  const schemas = ARGUMENTS[call as keyof Calls] as z.ZodType[]
  if (!Array.isArray(args) || args.length > schemas.length)
    throw new InputError({ place: call, cause: `It takes a list of ${schemas.length} arguments.` })
  const checked = schemas.map((schema, i) => {
    const { data, error } = schema.safeParse(args[i])
    if (!error) return data
    const [{ path: keys, message }] = error.issues
    throw new InputError({ place: [`${call}, argument ${i + 1}`, ...keys].join('.'), cause: `${message}.` })
  })
  return { name: call as keyof Calls, args: checked }
}
