// Exports. The extension picks the format, and a file is written whole or not at all.
import { extname } from 'node:path'
import { detailedView, InputError, type Draft, type Model, type TriangleMesh } from '../../solver/index.ts'
import type { FileStore } from '../formats/files.ts'
import { writeCase } from './case-files.ts'
import { converted } from './converted.ts'
import { arraysDataset, BED, stepCount, type Dataset, type NodeArray } from './dataset.ts'
import { geoJson } from './geojson.ts'
import { writeProjection } from './georeference.ts'
import { geoTiff } from './geotiff.ts'
import { gmshMesh, smsMesh } from './mesh-files.ts'
import { writeWholePieces, type Encoded, type Exported, type Pieces } from './output.ts'
import { extensionChoice, formatOf, planExport } from './request.ts'
import type { ExportOptions, Format, Subject } from './request.ts'
import { selafin } from './selafin.ts'
import {
  chosenDataset,
  finished,
  particlesAt,
  turnedToGrid,
  unfinishedWarnings,
  type Exportable,
} from './selection.ts'
import { gaugeTable, nodeTable, particleTable } from './tables.ts'
import { ugrid } from './ugrid.ts'
import { vtuSteps, writeTimeSeries } from './vtk.ts'

export { needsResults, type ExportOptions } from './request.ts'

/** Rasters and contours follow the terrain within the cells, as far as this allows. */
const MOST_DRAWN_NODES = 2_000_000

export interface ExportSource {
  case: Draft
  files: FileStore
  /** For the mesh. Default: the results' own. */
  model?: Model
  results?: Exportable
  /** For an afflux: the flood to compare with. */
  before?: Exportable
}

async function write(path: string, contents: Encoded | Pieces): Promise<Exported> {
  const { pieces, warnings } = 'pieces' in contents ? contents : { pieces: contents, warnings: [] }
  await writeWholePieces(path, pieces)
  return { paths: [path], warnings }
}

async function writeWithProjection(model: Model, path: string, contents: Encoded): Promise<Exported> {
  await write(path, contents)
  const { paths, warnings } = await writeProjection(model, path)
  return { paths: [path, ...paths], warnings: [...contents.warnings, ...warnings] }
}

function trianglesOf({ mesh }: Model, path: string): TriangleMesh {
  if (mesh.kind === 'triangles') return mesh
  throw new InputError({
    file: path,
    cause: `A ${extname(path)} file needs a mesh of triangles, and this is a 1D channel.`,
    remedy: `End the name with ${extensionChoice(['csv', 'ugrid', 'pvd', 'vtu'])}.`,
  })
}

async function writeDataset(given: Dataset, format: Format, options: ExportOptions): Promise<Exported> {
  const dataset = converted(given)
  const { model } = dataset
  const { path } = options
  switch (format) {
    case 'selafin':
      return writeWithProjection(model, path, selafin(dataset, trianglesOf(model, path), !!options.single))
    case 'msh':
      return writeWithProjection(model, path, gmshMesh(model, trianglesOf(model, path)))
    case 'sms':
      return writeWithProjection(model, path, smsMesh(model, trianglesOf(model, path)))
    case 'geotiff':
      return write(path, geoTiff(dataset, trianglesOf(model, path), options.cellSize))
    case 'ugrid':
      return write(path, ugrid(dataset))
    case 'pvd':
      return { paths: await writeTimeSeries(dataset, path), warnings: [] }
    case 'vtu':
      if (stepCount(dataset) === 1) return write(path, vtuSteps(dataset)(0))
      return writeDataset(given, 'pvd', { path: path.replace(/vtu$/i, 'pvd') })
    default:
      return write(path, nodeTable(dataset, options.what === 'frames'))
  }
}

function writeResults(
  results: Exportable,
  format: Format,
  what: Subject,
  options: ExportOptions,
  before?: Exportable,
): Promise<Exported> {
  const { model } = results
  const { path } = options
  const drawn = (): Exportable => detailedView(results, MOST_DRAWN_NODES)
  if (what === 'flood') trianglesOf(model, path)
  if (format === 'geojson')
    return write(
      path,
      geoJson(what === 'particles' || what === 'flood' ? results : drawn(), what, options, before),
    )
  if (what === 'particles') return write(path, particleTable(model, particlesAt(results, options.time)))
  if (what !== 'gauges')
    return writeDataset(
      chosenDataset(format === 'geotiff' ? drawn() : results, what, options),
      format,
      options,
    )
  if (model.gauges.length === 0)
    throw new InputError({
      cause: `The scenario "${model.name}" has no gauges.`,
      remedy: 'Add one and run it again.',
    })
  return write(path, gaugeTable(model, finished(results.curves, "gauges' curves")))
}

export async function exportResults(source: ExportSource, options: ExportOptions): Promise<Exported> {
  const { format, what } = planExport(options)
  const { results, model = results?.model } = source
  if (what === 'case') return writeCase(source.case, source.files, options.path)
  if (what === 'mesh' && model)
    return writeDataset(arraysDataset(model, [{ ...BED, values: model.bed }]), format, options)
  if (!results?.times.length)
    throw new InputError({
      cause: `The scenario "${source.case.name}" has no results.`,
      remedy: 'Run it first.',
    })
  const { paths, warnings } = await writeResults(turnedToGrid(results), format, what, options, source.before)
  return { paths, warnings: [...unfinishedWarnings(results), ...warnings] }
}

/** Writes any arrays over the model's nodes, such as a backward map's. NaN is no value. */
export async function exportNodeArrays(
  model: Model,
  arrays: Pick<NodeArray, 'name' | 'unit' | 'values'>[],
  path: string,
  options: Pick<ExportOptions, 'cellSize' | 'single'> = {},
): Promise<Exported> {
  const format = formatOf(path, ['csv', 'geotiff', 'selafin', 'ugrid', 'vtu'])
  return writeDataset(arraysDataset(model, arrays), format, { ...options, path })
}
