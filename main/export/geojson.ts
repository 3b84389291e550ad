// GeoJSON of contours, of the plume's outline and of particles.
import {
  amountUnit,
  concentrationUnit,
  contourLines,
  extendToShore,
  FOOT,
  InputError,
  mapGrid,
  niceTicks,
  outlineAbove,
  ringArea,
  shownUnit,
  shownValues,
  valueRange,
  type MapVariable,
  type Model,
  type Point,
} from '../../solver/index.ts'
import { toLonLat } from '../formats/crs.ts'
import { placed } from './converted.ts'
import { mapDataset } from './dataset.ts'
import { affluxFeatures, floodFeatures } from './flood.ts'
import { epsgNumber } from './georeference.ts'
import type { Encoded, Pieces } from './output.ts'
import type { ExportOptions, Subject } from './request.ts'
import { chosenVariable, finished, frameAt, particlesAt, type Exportable } from './selection.ts'

type Nested = Point | Nested[]

export interface Feature {
  type: 'Point' | 'MultiLineString' | 'MultiPolygon'
  coordinates: Nested
  properties: Record<string, string | number | null>
}

/** As a gauge's arrival does, an outline without a threshold takes this share of the peak. */
const SHARE_OF_PEAK = 0.01
const CONTOUR_COUNT = 10

/** Without a "crs" member, readers take the coordinates for degrees. */
function crsMember(model: Model): object {
  const { definition, crs, symbol } = mapGrid()
  const epsg = epsgNumber(definition ? { crs } : model)
  const local = `LOCAL_CS["Model coordinates",${symbol === 'm' ? 'UNIT["metre",1]' : `UNIT["foot",${FOOT}]`}]`
  return {
    type: 'name',
    properties: { name: epsg ? `urn:ogc:def:crs:EPSG::${epsg}` : (definition ?? local) },
  }
}

function degrees(model: Model): (point: Point) => Point {
  const convert = model.crs ? toLonLat(model.crs) : undefined
  if (convert) return convert
  throw new InputError({
    cause: model.crs
      ? `The definition of ${model.crs} is not built in.`
      : 'The case has no coordinate system.',
    remedy: "Export in the model's own coordinates, not in longitude and latitude.",
  })
}

function* collection(model: Model, features: Iterable<Feature>, lonLat = false): Pieces {
  const convert = lonLat ? degrees(model) : placed
  const moved = (nested: Nested): Nested =>
    typeof nested[0] === 'number' ? convert(nested as Point) : (nested as Nested[]).map(moved)
  yield `{"type":"FeatureCollection",${lonLat ? '' : `"crs":${JSON.stringify(crsMember(model))},`}"features":[`
  let separator = '\n'
  for (const { type, coordinates, properties } of features) {
    const geometry = { type, coordinates: moved(coordinates) }
    yield separator + JSON.stringify({ type: 'Feature', properties, geometry })
    separator = ',\n'
  }
  yield '\n]}\n'
}

/** A map's values, with none on dry ground, and the properties that its features share. */
function drawable(
  results: Exportable,
  variable: MapVariable,
): { values: Float64Array; about: Feature['properties'] } {
  const { fields, times, read, wetDepth } = mapDataset(results, variable)
  const values = shownValues(read(0)[0], fields[0].unit)
  return {
    values: fields[0].wetOnly && wetDepth ? extendToShore(results.model.mesh, values, wetDepth()) : values,
    about: { variable: fields[0].name, unit: shownUnit(fields[0].unit).symbol, time: times?.[0] ?? null },
  }
}

function contours(results: Exportable, variable: MapVariable, wanted?: number[]): Feature[] {
  const { values, about } = drawable(results, variable)
  const range = valueRange(values)
  const levels =
    wanted ?? (range ? niceTicks(range.min, range.max, CONTOUR_COUNT).filter((v) => v > range.min) : [])
  return levels.map((value) => ({
    type: 'MultiLineString',
    coordinates: contourLines(results.model.mesh, values, value),
    properties: { ...about, value },
  }))
}

/** At the time asked for, or else everywhere that the plume ever reached. */
function plumeVariables(results: Exportable, what: Subject, options: ExportOptions): MapVariable[] {
  const { variable, time } = options
  const chosen = variable === undefined ? undefined : chosenVariable(results, what, options)
  const frame = chosen && typeof variable !== 'string' && 'frame' in chosen ? chosen.frame : undefined
  const atFrame = frame ?? (time !== undefined || what === 'time' ? frameAt(results, time) : undefined)
  if (atFrame === undefined) finished(results.maxima, 'maxima')
  const substances =
    chosen && 'substance' in chosen ? [chosen.substance] : [...results.model.substances.keys()]
  return substances.map((substance) =>
    atFrame === undefined
      ? { kind: 'peak', substance }
      : { kind: 'concentration', substance, frame: atFrame },
  )
}

function outlines(
  results: Exportable,
  variable: MapVariable,
  warnings: string[],
  wanted?: number[],
): Feature[] {
  const { mesh, substances } = results.model
  const substance = substances['substance' in variable ? variable.substance : 0]
  const { name } = substance
  const threshold =
    substance.threshold === null ? null : shownUnit(concentrationUnit(substance)).show(substance.threshold)
  const { values, about } = drawable(results, variable)
  const levels = wanted ?? [threshold ?? SHARE_OF_PEAK * (valueRange(values)?.max ?? 0)]
  if (!wanted && threshold === null)
    warnings.push(`"${name}" has no threshold, so its outline is at 1% of its greatest value on this map.`)
  return levels.map((value) => {
    const coordinates = outlineAbove(mesh, values, value)
    const area = coordinates.flat().reduce((sum, ring) => sum + ringArea(ring), 0)
    return {
      type: 'MultiPolygon',
      coordinates,
      properties: { substance: name, ...about, threshold: value, area: shownUnit('m²').show(area) },
    }
  })
}

function* particlePoints(results: Exportable, time: number | undefined): Iterable<Feature> {
  for (const [s, { x, y, mass }] of particlesAt(results, time).entries()) {
    const substance = results.model.substances[s].name
    const { show } = shownUnit(amountUnit(results.model.substances[s]))
    for (let i = 0; i < x.length; i++)
      yield { type: 'Point', coordinates: [x[i], y[i]], properties: { substance, mass: show(mass[i]) } }
  }
}

export function geoJson(
  results: Exportable,
  what: Subject,
  options: ExportOptions,
  before?: Exportable,
): Encoded {
  const { model } = results
  const { levels, lonLat } = options
  const warnings: string[] = []
  if (what === 'particles')
    return { pieces: collection(model, particlePoints(results, options.time), lonLat), warnings }
  if (what === 'flood') {
    const all = before ? affluxFeatures(results, before, options) : floodFeatures(results, options)
    const found = all.filter(({ coordinates }) => coordinates.length > 0)
    if (found.length === 0)
      warnings.push(
        `The file is empty: ${before ? 'the two floods do not differ' : 'no water is that deep'}.`,
      )
    return { pieces: collection(model, found, lonLat), warnings }
  }
  const hasPlume = model.substances.length > 0
  if (options.what === 'plume' && !hasPlume)
    throw new InputError({
      cause: `The scenario "${model.name}" has no substance, and so no plume.`,
      remedy: 'Export contours instead.',
    })
  const asPlume = hasPlume && (what === 'plume' || (what !== 'contours' && options.variable === undefined))
  const features = (
    asPlume
      ? plumeVariables(results, what, options).flatMap((of) => outlines(results, of, warnings, levels))
      : contours(results, chosenVariable(results, what, options), levels)
  ).filter(({ coordinates }) => coordinates.length > 0)
  if (features.length === 0)
    warnings.push(
      `The file is empty: ${asPlume ? 'nothing is above the threshold' : 'the map has no contours'}.`,
    )
  return { pieces: collection(model, features, lonLat), warnings }
}
