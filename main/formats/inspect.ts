// Says what a file holds, read just as a model would read it.
import type { Inspection } from '../../preload/previews.ts'
import { describeProblem } from '../../solver/index.ts'
import { CaseFiles } from './case-inputs.ts'
import type { FileStore } from './files.ts'
import { inspectRating, inspectSeries } from './inspection/curves.ts'
import {
  inspectImage,
  inspectMesh,
  inspectOutline,
  inspectPoints,
  inspectRaster,
  type PlaceFacts,
} from './inspection/places.ts'
import { tableKind, type TableKind } from './inspection/table-kind.ts'
import type { Placed } from './to-model.ts'
import type { Reference } from './read-context.ts'

export { describeInspection } from './inspection/describe.ts'

function placeFacts(
  placed: Placed,
  kind: TableKind | undefined,
  preview: boolean,
): PlaceFacts | Promise<PlaceFacts> {
  const { content, reading } = placed
  if (content.kind === 'mesh') return inspectMesh(placed, content, preview)
  if (content.kind === 'raster') return inspectRaster(placed, content, preview)
  if (content.kind === 'image') return inspectImage(placed, content, preview)
  const hasNoShapes =
    content.kind === 'outline' &&
    content.features.every(({ polygons, lines }) => polygons.length + lines.length === 0)
  return kind === 'points' || hasNoShapes || reading.reference.crossSections
    ? inspectPoints(placed, preview)
    : inspectOutline(placed, preview)
}

export async function inspectFile(
  reference: Reference,
  files: FileStore,
  preview: boolean,
): Promise<Inspection> {
  const inputs = new CaseFiles({}, files)
  const [reading, content] = await inputs.read(reference)

  const common = (): Pick<Inspection, 'format' | 'warnings' | 'problems'> => ({
    format: content.format,
    warnings: inputs.warnings.map((problem) => describeProblem({ ...problem, file: undefined })),
    ...(preview && { problems: inputs.warnings }),
  })
  const kind = content.kind === 'table' ? tableKind(reading, content.table) : undefined
  if (content.kind === 'table' && (kind === 'series' || kind === 'rating'))
    return {
      ...(kind === 'series' ? inspectSeries : inspectRating)(reading, content.table, preview),
      ...common(),
    }
  const placed = await inputs.place(reference, kind === 'outline' ? 'shape' : 'field')
  const { givenArea, ...facts } = await placeFacts(placed, kind, preview)
  const asGiven = placed.projection && {
    crs: placed.system?.code ?? null,
    extent: placed.extent,
    area: givenArea,
  }
  return { ...facts, crs: inputs.crs ?? null, ...(asGiven && { asGiven }), ...common() }
}
