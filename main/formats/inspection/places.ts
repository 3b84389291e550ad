// What a file that lies on the map holds.
import type { Extent, Inspection, Range } from '../../../preload/previews.ts'
import {
  boxOf,
  cornerAngle,
  nodeTurn,
  pointOf,
  rangeOf,
  ringArea,
  type Geometry,
  type Quantity,
  type RawMesh,
} from '../../../solver/index.ts'
import type { Feature, ImageContent, MeshContent, RasterContent } from '../content.ts'
import { pairsOf } from '../coordinates/projection.ts'
import {
  cellSides,
  converter,
  featuresOf,
  fileGeometry,
  layersOf,
  placedGeometry,
  placedMesh,
  placedPoint,
  shownQuantity,
  surveyedField,
  type Placed,
} from '../to-model.ts'
import { heightsOf, numericColumns } from '../outline/attributes.ts'
import { imagePreview, placedRasterExtent, rasterPreview, surfacePreview } from '../previews.ts'
import { eachRun } from '../raster/sample.ts'
import { refuse, warn } from '../read-context.ts'
import { findNamed } from '../table/columns.ts'
import { sectionRows } from '../table/cross-sections.ts'
import { pointColumns, type Places } from '../table/points.ts'
import type { Table } from '../table/table.ts'
import { DIMENSIONS } from '../units.ts'

type Kind<Name> = Omit<Extract<Inspection, { kind: Name }>, 'format' | 'warnings' | 'crs' | 'asGiven'> & {
  /** In the file's own coordinates. */
  givenArea?: number
}
export type PlaceFacts = Kind<'mesh'> | Kind<'raster'> | Kind<'points'> | Kind<'outline'> | Kind<'image'>

const MOST_DOTS = 1000
const PREVIEW_SIDE = 400

function range(values: ArrayLike<number>): Range {
  const [min, max] = rangeOf(values)
  return { min, max }
}

function meshArea(mesh: RawMesh): number {
  const { triangles } = mesh
  let area = 0
  for (let i = 0; i < triangles.length; i += 3)
    area += Math.abs(nodeTurn(mesh, triangles[i], triangles[i + 1], triangles[i + 2])) / 2
  return area
}

export function inspectMesh(placed: Placed, content: MeshContent, preview: boolean): Kind<'mesh'> {
  const mesh = placedMesh(placed)
  const { x, y, triangles } = mesh
  return {
    kind: 'mesh',
    nodes: x.length,
    triangles: triangles.length / 3,
    area: meshArea(mesh),
    givenArea: placed.projection && meshArea(content.mesh),
    bed: mesh.bed ? range(mesh.bed) : null,
    minAngle: triangles.reduce((least, _, edge) => Math.min(least, cornerAngle(mesh, edge)), 180),
    boundaries: mesh.boundaries.map(({ name }) => name),
    materials: mesh.materials.map(({ name }) => name),
    variables: content.variables.map(({ name }) => name),
    extent: boxOf(pairsOf(mesh)),
    ...(preview && { preview: { x, y, triangles } }),
  }
}

export async function inspectRaster(
  placed: Placed,
  raster: RasterContent,
  preview: boolean,
): Promise<Kind<'raster'>> {
  const { grid, affine } = raster
  const tally = { count: 0, sum: 0, least: Infinity, most: -Infinity }
  await eachRun(grid, (values) => {
    for (let i = 0; i < values.length; i++) {
      const value = values[i]
      if (Number.isNaN(value)) continue
      tally.count++
      tally.sum += value
      if (value < tally.least) tally.least = value
      if (value > tally.most) tally.most = value
    }
  })
  const { count, sum, least, most } = tally
  if (count === 0)
    refuse(placed.reading, {
      cause: 'Every cell of the raster is marked as having no data.',
      remedy: 'Export the part that has values.',
    })
  if (shownQuantity(raster) !== 'bed')
    warn(placed.reading, { cause: `Its values are no heights: the file gives them in ${raster.unit}.` })
  const [min, max, mean] = converter(
    placed,
    'the raster',
    raster.unit,
    shownQuantity(raster),
  )(Float64Array.of(least, most, sum / count))
  const [width, height] = cellSides(placed, raster)
  return {
    kind: 'raster',
    columns: grid.columns,
    rows: grid.rows,
    cellSize: Math.max(width, height),
    nodata: grid.columns * grid.rows - count,
    area: count * width * height,
    givenArea: count * Math.abs(affine[1] * affine[5] - affine[2] * affine[4]),
    bed: { min, max, mean },
    extent: placedRasterExtent(placed, affine, grid),
    ...(preview && { preview: await rasterPreview(placed, raster, PREVIEW_SIDE) }),
  }
}

export async function inspectImage(
  placed: Placed,
  image: ImageContent,
  preview: boolean,
): Promise<Kind<'image'>> {
  const { columns, rows, affine } = image
  return {
    kind: 'image',
    columns,
    rows,
    extent: placedRasterExtent(placed, affine, image),
    ...(preview && { preview: await imagePreview(placed) }),
  }
}

const areaOf = ({ polygons }: Geometry): number =>
  polygons
    .flatMap((rings) => rings.map((ring, i) => (i === 0 ? 1 : -1) * Math.abs(ringArea(ring))))
    .reduce((sum, area) => sum + area, 0)

function placedExtent(placed: Placed): Extent {
  const [west, south, east, north] = placed.extent
  return boxOf([west, east].flatMap((x) => [south, north].map((y) => placedPoint(placed, [x, y]))))
}

/** Of several columns that could be the bed, the first is shown and all are offered. */
function shownValues(placed: Placed, table: Table, places: Places): [Placed, Quantity] {
  const { reading } = placed
  const columns = pointColumns(table, places)
  const { variable } = reading.reference
  const beds = columns.filter(({ role }) => role === 'bed')
  if (!table.headed || columns.length === 0 || (variable === undefined && beds.length === 1))
    return [placed, 'bed']
  const shown =
    variable === undefined || /^\d+$/.test(variable)
      ? (beds[0] ?? columns.find(({ role }) => role === 'level') ?? columns[0])
      : findNamed(reading, 'variable', variable, columns)
  const role = shown.role ?? 'bed'
  const quantity =
    role in DIMENSIONS && DIMENSIONS[role as Quantity] !== 'length' ? (role as Quantity) : 'bed'
  return [
    {
      ...placed,
      reading: { ...reading, reference: { ...reading.reference, variable: variable ?? shown.heading } },
    },
    quantity,
  ]
}

export async function inspectPoints(placed: Placed, preview: boolean): Promise<Kind<'points'>> {
  const { content, places } = placed
  const table = content.kind === 'table' ? content.table : undefined
  const [shown, quantity] = table && places ? shownValues(placed, table, places) : [placed, 'bed' as const]
  const data = surveyedField(shown, quantity)
  const runs = data.kind === 'sections' ? data.sections : data.kind === 'points' ? [data] : []
  const points = runs.reduce((sum, { x }) => sum + x.length, 0)
  const dots = points <= MOST_DOTS && {
    places: runs.flatMap((run) => Array.from(run.x, (_, i) => pointOf(run, i))),
  }
  return {
    kind: 'points',
    points,
    crossSections:
      (table && places && sectionRows(table, places)?.length) ?? (data.kind === 'sections' ? runs.length : 0),
    variables: (table && places
      ? pointColumns(table, places)
      : numericColumns(placed.reading, featuresOf(placed))
    ).map(({ heading }) => heading),
    bed: range(runs.flatMap(({ values }) => rangeOf(values))),
    extent: placedExtent(placed),
    ...(preview && { preview: { ...(await surfacePreview(data, PREVIEW_SIDE)), ...dots } }),
  }
}

/** The heights that lines have as an attribute. Lines that have none are still good as breaklines. */
function contourRange(placed: Placed, features: Feature[]): Range | undefined {
  const isAsked = placed.reading.reference.variable !== undefined
  if (placed.content.kind !== 'outline' || (!isAsked && heightsOf(features) === 'given')) return undefined
  const isNamed = (): boolean =>
    features.every(({ polygons }) => polygons.length === 0) &&
    numericColumns(placed.reading, features).filter(({ role }) => role === 'bed').length === 1
  const data = isAsked || isNamed() ? surveyedField(placed, 'bed') : undefined
  return data?.kind === 'points' ? range(data.values) : undefined
}

export function inspectOutline(placed: Placed, preview: boolean): Kind<'outline'> {
  const geometry = placedGeometry(placed)
  const features = featuresOf(placed)
  const heights = features.flatMap(({ heights, isFlat }) =>
    isFlat ? [] : heights.flat().map(([, , z]) => z),
  )
  const points = [...geometry.polygons.flat(2), ...geometry.lines.flat()]
  return {
    kind: 'outline',
    polygons: geometry.polygons.length,
    lines: geometry.lines.length,
    area: areaOf(geometry),
    givenArea: placed.projection && areaOf(fileGeometry(placed)),
    layers: layersOf(features),
    bed:
      contourRange(placed, features) ??
      (heights.length > 0
        ? range(converter(placed, 'z', placed.coordinateUnit, 'bed')(Float64Array.from(rangeOf(heights))))
        : null),
    extent: points.length > 0 ? boxOf(points) : placedExtent(placed),
    ...(preview && { preview: geometry }),
  }
}
