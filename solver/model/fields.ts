// Lays a field's layers on the mesh, in order.
import type { Field, FieldFile, Layer } from '../case/values.ts'
import { InputError, type Problem } from '../base/errors.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { pointOf } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Domain } from './domain.ts'
import { fillSmallGaps, missingNodes, nodesWhere } from '../mesh/gaps.ts'
import type { FieldData, Quantity } from './inputs.ts'
import { BESIDE, sampleData, scattered, SPARSE, type Samples } from './sampling.ts'
import { seriesFromPairs, valueAt } from '../base/series.ts'
import { usesSubgrid } from './settings.ts'
import { nodesInShape, shapeMeetsMesh, shapePlace } from './shapes.ts'
import { coordinates, counted, quotedList } from '../base/text.ts'

export interface FieldRequest {
  field: Field
  place: string
  quantity: Quantity
  unit?: string
  /** What lies under the first layer, unless that is a survey. NaN where a layer must give a value. */
  base: number | Float64Array
}

/** A layer that may not cover the mesh. */
export type Survey = Extract<Layer, { file: string } | { points: unknown } | { sections: unknown }>

const isFile = (layer: Layer): layer is FieldFile => typeof layer === 'object' && 'file' in layer
export const isSurvey = (layer: Layer): layer is Survey =>
  typeof layer === 'object' && ('file' in layer || 'points' in layer || 'sections' in layer)
export const layersOf = (field: Field): Layer[] => (Array.isArray(field) ? field : [field])

export const usesFile = (field: Field): boolean => layersOf(field).some(isFile)

/** The state of a field while its layers are laid. What is added waits until the gaps under it are filled. */
interface Canvas {
  values: Float64Array
  added?: Float64Array
  support: Uint8Array
  surveyed?: boolean
  /** The last file that was laid. */
  file?: string
}

export async function buildField(
  context: BuildContext,
  domain: Domain,
  request: FieldRequest,
): Promise<Float64Array> {
  const { field, place, base } = request
  const count = domain.mesh.x.length
  if (typeof field === 'number') return new Float64Array(count).fill(field)
  const layers = layersOf(field)
  const under = isSurvey(layers[0]) ? NaN : base
  const canvas: Canvas = {
    values: typeof under === 'number' ? new Float64Array(count).fill(under) : under.slice(),
    support: new Uint8Array(count),
  }
  for (const [k, layer] of layers.entries()) {
    const layerPlace = Array.isArray(field) ? `${place}[${k}]` : place
    if (isSurvey(layer)) await laySurvey(context, domain, canvas, layer, { ...request, place: layerPlace })
    else await layValues(context, domain, canvas, layer, { ...request, place: layerPlace })
  }
  closeGaps(context, domain, canvas, request)
  const { values, added } = canvas
  if (added) for (let node = 0; node < count; node++) values[node] += added[node]
  return values
}

function put(canvas: Canvas, node: number, value: number, support = 0): void {
  canvas.values[node] = value
  if (canvas.added) canvas.added[node] = 0
  canvas.support[node] = support
}

async function layValues(
  context: BuildContext,
  { mesh, materials }: Domain,
  canvas: Canvas,
  layer: Exclude<Layer, Survey>,
  { place, quantity }: FieldRequest,
): Promise<void> {
  if (typeof layer === 'number') {
    canvas.values.fill(layer)
    canvas.support.fill(0)
    canvas.added = undefined
    return
  }
  if ('profile' in layer) {
    const profile = seriesFromPairs(layer.profile)
    return mesh.x.forEach((x, node) => put(canvas, node, valueAt(profile, x)))
  }
  if ('material' in layer) {
    const names = materials.map(({ name }) => name)
    const material = materials[names.indexOf(String(layer.material))]
    if (material) return material.nodes.forEach((node) => put(canvas, node, layer.value))
    refuse({
      place: `${place}.material`,
      cause: `The mesh has no material "${layer.material}".`,
      remedy: names.length > 0 ? `Use one of ${quotedList(names)}.` : 'Draw a zone in its place.',
    })
  }
  const nodes = await nodesInShape(context, mesh, layer.in)
  const seesBetweenNodes = usesSubgrid(context.draft) && (quantity === 'bed' || quantity === 'friction')
  if (nodes.length === 0 && !(seesBetweenNodes && (await shapeMeetsMesh(context, mesh, layer.in))))
    context.warn({
      place: `${place}.in`,
      cause: 'The zone holds no node of the mesh, so it has no effect.',
      remedy: 'Move or widen it, or refine the mesh there.',
      at: shapePlace(layer.in),
    })
  if ('value' in layer) return nodes.forEach((node) => put(canvas, node, layer.value))
  const added = (canvas.added ??= new Float64Array(mesh.x.length))
  for (const node of nodes) added[node] += layer.add
}

export async function surveyData(
  context: BuildContext,
  survey: Survey,
  quantity: Quantity,
  unit?: string,
): Promise<FieldData> {
  if ('points' in survey) return { kind: 'points', ...scattered(survey.points) }
  if ('sections' in survey) return { kind: 'sections', sections: survey.sections.map(scattered) }
  return context.inputs.field(survey, quantity, unit)
}

/** A survey's values at the mesh's nodes. */
export function surveySamples(
  context: BuildContext,
  mesh: Mesh,
  survey: Survey,
  quantity: Quantity,
  unit?: string,
): Promise<Samples> {
  const file = isFile(survey) ? survey.file : undefined
  return context.remember([context.draft.mesh, survey, quantity, unit], async (): Promise<Samples> => {
    const data = await surveyData(context, survey, quantity, unit)
    const samples = await sampleData(data, mesh, quantity === 'bed').catch((error: unknown) => {
      throw error instanceof InputError ? new InputError({ file, ...error.problem }) : error
    })
    if (data.kind !== 'raster' || !['level', 'depth'].includes(quantity)) return samples
    // A flood map has no data where it is dry.
    const wet = samples.values.map((value, node) => (samples.support[node] === BESIDE ? NaN : value))
    return { ...samples, values: wet }
  })
}

async function laySurvey(
  context: BuildContext,
  { mesh }: Domain,
  canvas: Canvas,
  survey: Survey,
  { quantity, unit, place }: FieldRequest,
): Promise<void> {
  const file = isFile(survey) ? survey.file : undefined
  const { values, support, doubts = [] } = await surveySamples(context, mesh, survey, quantity, unit)
  if (!values.some(Number.isFinite))
    refuse({
      file,
      place,
      cause: `It has no value at any node of the mesh, which lies near ${coordinates(pointOf(mesh, 0))}.`,
      remedy: 'Check that the file and the mesh have the same coordinate system and unit of length.',
      at: pointOf(mesh, 0),
    })
  for (const doubt of doubts) context.warn({ file, place, ...doubt })
  values.forEach((value, node) => {
    const yields = support[node] === BESIDE || (support[node] === SPARSE && canvas.surveyed)
    if (Number.isFinite(value) && !(yields && Number.isFinite(canvas.values[node])))
      put(canvas, node, value, support[node])
  })
  canvas.file = file
  canvas.surveyed = true
}

/** The bed and friction are needed everywhere. Water and substances are absent where a file has none. */
function closeGaps(
  context: BuildContext,
  { mesh }: Domain,
  { values, support, file }: Canvas,
  { quantity, place, base }: FieldRequest,
): void {
  const about = (nodes: number[], text: string): Problem => {
    const at = pointOf(mesh, nodes[0])
    const where = `${counted(nodes.length, 'node')}, ${nodes.length > 1 ? 'the first ' : ''}at ${coordinates(at)}`
    return { file, place, at, cause: text.replace('#', where) }
  }
  const supported = (kind: number): number[] =>
    support.includes(kind) ? nodesWhere(support, (value) => value === kind) : []
  let filled = supported(BESIDE)
  const missing = missingNodes(values)
  const what = quantity === 'bed' ? 'terrain' : quantity === 'friction' ? 'friction' : 'value'
  if (what !== 'value') {
    const left = fillSmallGaps(mesh, values)
    if (left.length > 0)
      refuse({
        ...about(left, `There is no ${what} at #.`),
        remedy: 'Add a layer that covers the gap, or keep the mesh within the data.',
      })
    filled = filled.concat(missing)
  } else if (missing.length > 0) {
    for (const node of missing) values[node] = typeof base === 'number' ? base : base[node]
    const taken = quantity === 'level' || quantity === 'depth' ? 'dry' : '0'
    context.warn(about(missing, `There is no value at #. That part starts as ${taken}.`))
  }
  if (filled.length > 0)
    context.warn(
      about(filled, `There is no ${what} at #. These small gaps were filled from the values nearby.`),
    )
  const sparse = supported(SPARSE)
  if (sparse.length > 0)
    context.warn({
      ...about(sparse, 'The points are far apart round #. Values there are interpolated across the gap.'),
      remedy: 'Check them on the map.',
    })
}
