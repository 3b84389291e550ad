// What is exported, apart from its format: named arrays over the mesh's nodes, read one step at a time.
import {
  concentrationUnit,
  depthVariable,
  HAZARD_KINDS,
  hazardValues,
  levelsOf,
  mapsOf,
  mapValues,
  shownUnit,
  variableUnit,
  type Frames,
  type Mappable,
  type MapVariable,
  type Model,
  type RunResult,
} from '../../solver/index.ts'

const ROLES = [
  'bed',
  'depth',
  'level',
  'u',
  'v',
  'maxDepth',
  'maxLevel',
  'maxSpeed',
  'wetAt',
  ...HAZARD_KINDS,
] as const

export type Role = (typeof ROLES)[number]

export interface FieldInfo {
  /** Its CSV heading. */
  name: string
  unit: string
  /** Set on the model's own quantities, for which formats have their own names. A user's name never has one. */
  role?: Role
  /** It has no meaning where the ground is dry, so a raster leaves it out there. */
  wetOnly?: boolean
}

export interface Dataset {
  model: Model
  fields: FieldInfo[]
  /** Null where the values belong to no one time. There is then one step. */
  times: number[] | null
  /** One array for each field. NaN is no value. */
  read(step: number): Float64Array[]
  /** The depth that says where the first step's `wetOnly` fields have a meaning. */
  wetDepth?(): Float64Array
}

export interface NodeArray extends FieldInfo {
  values: Float64Array
}

export const BED: FieldInfo = { name: 'bed', unit: 'm', role: 'bed' }

/** Of a dataset that has been converted. */
export const shownBed = (): FieldInfo => ({ ...BED, unit: shownUnit(BED.unit).symbol })

export const stepCount = (dataset: Dataset): number => dataset.times?.length ?? 1

/** QGIS would pair a velocity's component with whatever else it finds, so one alone needs another name. */
export const hasBothComponents = (fields: FieldInfo[]): boolean =>
  ['u', 'v'].every((component) => fields.some(({ role }) => role === component))

export function arraysDataset(model: Model, arrays: NodeArray[], time?: number): Dataset {
  const times = time === undefined ? null : [time]
  return { model, fields: arrays, times, read: () => arrays.map(({ values }) => values) }
}

export function framesDataset(results: Frames, frames: number[]): Dataset {
  const { model } = results
  return {
    model,
    times: frames.map((frame) => results.times[frame]),
    fields: [
      { name: 'depth', unit: 'm', role: 'depth' },
      { name: 'level', unit: 'm', role: 'level', wetOnly: true },
      { name: 'u', unit: 'm/s', role: 'u', wetOnly: true },
      { name: 'v', unit: 'm/s', role: 'v', wetOnly: true },
      ...model.substances.map((substance) => ({
        name: substance.name,
        unit: concentrationUnit(substance),
        wetOnly: true,
      })),
    ],
    wetDepth: () => results.flow(frames[0]).depth,
    read(step) {
      const water = results.flow(frames[step])
      const substances = model.substances.map((_, s) => results.concentration(frames[step], s))
      return [water.depth, levelsOf(model.bed, water), water.u, water.v, ...substances]
    },
  }
}

export function maximaDataset(model: Model, maxima: RunResult['maxima']): Dataset {
  const own = (role: Role, unit: string, values: Float64Array): NodeArray => ({
    name: role,
    role,
    unit,
    values,
    wetOnly: role !== 'maxDepth',
  })
  const dataset = arraysDataset(model, [
    own('maxDepth', 'm', maxima.depth),
    own('maxLevel', 'm', levelsOf(model.bed, maxima)),
    own('maxSpeed', 'm/s', maxima.speed),
    own('wetAt', 's', maxima.wetAt),
    ...model.substances.flatMap((each, substance) =>
      mapsOf(each).map((kind) => ({
        name: `${each.name}.${kind}`,
        unit: variableUnit({ kind, substance }, model),
        values: maxima.substances[substance][kind]!,
        wetOnly: true,
      })),
    ),
    ...(maxima.hazard ? HAZARD_KINDS : []).map((kind) =>
      own(kind, variableUnit({ kind }), hazardValues(model, maxima, kind)),
    ),
  ])
  return { ...dataset, wetDepth: () => maxima.depth }
}

/** As a CSV heading has it: "depth", "dye" or "dye.peak". */
export function columnName(model: Model, variable: MapVariable): string {
  if (!('substance' in variable)) return variable.kind
  const { name } = model.substances[variable.substance]
  return variable.kind === 'concentration' ? name : `${name}.${variable.kind}`
}

export function mapDataset(results: Mappable, variable: MapVariable): Dataset {
  const depth = depthVariable(variable)
  const array: NodeArray = {
    name: columnName(results.model, variable),
    unit: variableUnit(variable, results.model),
    role: ROLES.find((role) => role === variable.kind),
    wetOnly: depth?.kind !== variable.kind,
    values: mapValues(results, variable),
  }
  const time = 'frame' in variable ? results.times[variable.frame] : undefined
  return {
    ...arraysDataset(results.model, [array], time),
    ...(depth && { wetDepth: () => mapValues(results, depth) }),
  }
}

/** The bed comes first in every format that holds the mesh. */
export function withBed(dataset: Dataset): Dataset {
  if (dataset.fields.some(({ role }) => role === 'bed')) return dataset
  return {
    ...dataset,
    fields: [shownBed(), ...dataset.fields],
    read: (step) => [dataset.model.bed, ...dataset.read(step)],
  }
}
