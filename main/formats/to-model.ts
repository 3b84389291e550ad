// A file's content as the solver wants it: in the model's coordinates and the case's units.
import {
  distance,
  listed,
  quoted,
  suggestion,
  type FieldData,
  type Geometry,
  type Point,
  type Quantity,
  type RawMesh,
  type ScatteredPoints,
} from '../../solver/index.ts'
import type { Content, Feature, Grid, MeshContent, RasterContent, Triple } from './content.ts'
import type { Projection } from './coordinates/projection.ts'
import type { Located } from './extent.ts'
import { plainName, roleOf } from './names.ts'
import { attributeRuns, attributeTable, heightsOf, namesOf } from './outline/attributes.ts'
import { nestRings, openRing } from './outline/rings.ts'
import { closedStrokes, joinLines, looseEnd } from './outline/strokes.ts'
import { toMap, toPixel } from './raster/affine.ts'
import { sampleGrid } from './raster/sample.ts'
import { refuse, warn, type ReadContext } from './read-context.ts'
import { findNamed, findQuantity } from './table/columns.ts'
import { sectionRows } from './table/cross-sections.ts'
import { keptPoints, pointColumns, pointValues, tableFeatures, type Places } from './table/points.ts'
import { checkOneUnit, type Table } from './table/table.ts'
import { converted, DIMENSIONS, parseUnit, unitOf } from './units.ts'

export interface Placed extends Located {
  /** From the file's coordinates to the model's. Undefined where they are the same. */
  projection?: Projection
}

const KIND_NAMES = {
  mesh: 'a mesh',
  raster: 'a raster',
  image: 'an image',
  outline: 'shapes',
  table: 'a table',
}

export function refuseKind(
  reading: ReadContext,
  { kind, format }: Content,
  wanted: string,
  remedy: string,
): never {
  return refuse(reading, {
    cause: `The file holds ${KIND_NAMES[kind]} (${format}), where ${wanted} is needed.`,
    remedy,
  })
}

export function placedPoint({ reading, projection }: Placed, point: Point): Point {
  const moved = projection?.forward(point) ?? point
  if (!Number.isNaN(moved[0])) return moved
  return refuse(reading, {
    cause: `The point (${point.join(', ')}) cannot be converted to the model's coordinate system.`,
    remedy: 'Check the point, and both systems.',
  })
}

export function placedPoints<Points extends { x: Float64Array; y: Float64Array }>(
  placed: Placed,
  points: Points,
): Points {
  if (!placed.projection) return points
  const [x, y] = [points.x.slice(), points.y.slice()]
  for (let i = 0; i < x.length; i++) [x[i], y[i]] = placedPoint(placed, [x[i], y[i]])
  return { ...points, x, y }
}

function warnOfFeet(placed: Placed, quantity: Quantity): void {
  const { reading, system } = placed
  const isInFeet =
    (system?.unitLength ?? 1) !== 1 ||
    /f(ee|oo)?t/i.test(reading.reference.coordinateUnit ?? placed.coordinateUnit ?? '')
  if (DIMENSIONS[quantity] === 'length' && isInFeet)
    warn(reading, {
      cause:
        'The file’s x and y are not in metres, and it does not give the unit of its heights. They were read as metres.',
      remedy: 'Set "unit" to "ft" or "m" to settle it.',
      question: { key: 'unit', choices: ['ft', 'US ft', 'm'].map((value) => ({ value, label: value })) },
    })
}

/** Turns values that the file has in `declared`, or in no stated unit, into the case's. */
export function converter(
  placed: Placed,
  name: string,
  declared: string | undefined,
  quantity: Quantity,
): (values: Float64Array) => Float64Array {
  const { reading, system } = placed
  const dimension = DIMENSIONS[quantity]
  const unit = unitOf(
    reading,
    { name, unit: declared ?? (dimension === 'length' ? system?.heightUnit : undefined) },
    dimension,
  )
  if (!unit) warnOfFeet(placed, quantity)
  return (values) => converted(values, unit, reading.reference.offset)
}

export function placedMesh(placed: Placed): RawMesh {
  const { reading, content } = placed
  if (content.kind !== 'mesh')
    return refuseKind(
      reading,
      content,
      'a mesh',
      'Give a .msh, .2dm or SELAFIN file, or use this one as the outline or the bed.',
    )
  const { mesh, bedUnit } = content
  return {
    ...placedPoints(placed, mesh),
    bed: mesh.bed && converter(placed, 'bed', bedUnit, 'bed')(mesh.bed),
  }
}

export function featuresOf(placed: Placed): Feature[] {
  const { reading, content, places } = placed
  if (content.kind === 'table' && places) return tableFeatures(reading, content.table, places)
  if (content.kind === 'outline') return content.features
  return refuseKind(
    reading,
    content,
    'a file of shapes',
    'Give GeoJSON, a shapefile, DXF or a CSV of x and y.',
  )
}

export const layersOf = (features: Feature[]): string[] =>
  [...new Set(features.map(({ layer }) => layer))].filter(Boolean)

function chosenFeatures(placed: Placed): Feature[] {
  const features = featuresOf(placed)
  const { layer } = placed.reading.reference
  if (layer === undefined) return features
  const exact = features.filter((feature) => feature.layer === layer)
  const chosen =
    exact.length > 0
      ? exact
      : features.filter((feature) =>
          namesOf(feature).some((name) => name.toLowerCase() === layer.trim().toLowerCase()),
        )
  if (chosen.length > 0) return chosen
  const names = layersOf(features)
  return refuse(placed.reading, {
    cause: `The file has no layer ${quoted(layer)}${names.length > 0 ? `: it has ${listed(names.map(quoted), 'and')}` : ''}.`,
    remedy: names.length > 0 ? suggestion(layer, names) : 'Remove "layer".',
  })
}

export type ShapeUse = 'lines' | 'outline' | 'any'

/** In the file's own coordinates. */
export function fileGeometry(placed: Placed, use: ShapeUse = 'any'): Geometry {
  const { content } = placed
  const features = chosenFeatures(placed)
  const polygons = features.flatMap((feature) => feature.polygons)
  const lines = features.flatMap((feature) => feature.lines)
  if (use === 'lines') return { polygons, lines }
  const closing = (strokes: Point[][]): Point[][] => closedStrokes(placed.reading, strokes, use === 'outline')
  // A list of corners seldom repeats its first, so it serves as a line and as a polygon.
  if (content.kind === 'table')
    return { polygons: nestRings([...polygons.flat(), ...lines.map(openRing)]), lines }
  if (content.kind === 'outline' && content.looseRings) {
    const layers = [...Map.groupBy(features, ({ layer }) => layer).values()]
    const rings = layers.map((parts) => [
      ...parts.flatMap((part) => part.polygons.flat()),
      ...closing(parts.flatMap((part) => part.lines)),
    ])
    if (use === 'outline' && rings.filter(({ length }) => length > 0).length > 1) {
      const cause =
        'The closed shapes on all its layers make the outline, and one inside another is an island.'
      warn(placed.reading, { cause, remedy: 'Set "layer" to use one layer alone.' })
      return { polygons: nestRings(rings.flat()), lines }
    }
    if (rings.flat().length > 0) return { polygons: rings.flatMap(nestRings), lines }
  }
  // Banks and ends may be drawn as separate strokes.
  if (polygons.length > 0) return { polygons, lines }
  const rings = closing(lines)
  if (use === 'outline' && rings.length === 0 && lines.length > 0)
    refuse(placed.reading, looseEnd(joinLines(lines)[0]))
  return { polygons: nestRings(rings), lines }
}

export function placedGeometry(placed: Placed, use: ShapeUse = 'any'): Geometry {
  const { polygons, lines } = fileGeometry(placed, use)
  const move = (run: Point[]): Point[] => run.map((point) => placedPoint(placed, point))
  return {
    polygons: polygons.map((rings) => rings.map(move)),
    lines: lines.map(move),
    ...lineAttributes(placed),
  }
}

function lineAttributes(placed: Placed): Pick<Geometry, 'lineAttributes'> {
  const isPlain = ([, cell]: [string, unknown]): boolean =>
    ['string', 'number', 'boolean'].includes(typeof cell)
  const rows = chosenFeatures(placed).flatMap((feature) =>
    feature.lines.map(() => Object.entries(feature.attributes?.() ?? {}).filter(isPlain)),
  )
  const attributes = rows.map((row) => Object.fromEntries(row)) as Geometry['lineAttributes']
  return rows.some((row) => row.length > 0) ? { lineAttributes: attributes } : {}
}

function meshValues(
  placed: Placed,
  { mesh, variables, bedUnit }: MeshContent,
  quantity: Quantity,
): Float64Array {
  const { reading } = placed
  const wanted = reading.reference.variable
  const isBed =
    wanted === undefined
      ? quantity === 'bed' || variables.length === 0
      : variables.length === 0 && ['z', 'bottom', 'bed'].includes(plainName(wanted))
  if (mesh.bed && isBed) return converter(placed, 'bed', bedUnit, quantity)(mesh.bed)
  const choices = variables.map((variable) => ({ ...variable, role: roleOf(variable.name) }))
  const read = ({ name, unit, read }: (typeof choices)[number], as: Quantity): Float64Array =>
    converter(placed, name, unit, as)(read())
  if (wanted !== undefined) return read(findNamed(reading, 'variable', wanted, choices), quantity)
  const [own, depth, level, velocity] = [quantity, 'depth', 'level', quantity === 'qx' ? 'u' : 'v'].map(
    (role) => choices.find((choice) => choice.role === role),
  )
  const bed = mesh.bed && converter(placed, 'bed', bedUnit, 'bed')(mesh.bed)
  if (!own && bed && depth && quantity === 'level')
    return read(depth, 'depth').map((value, i) => value + bed[i])
  if (!own && bed && level && quantity === 'depth')
    return read(level, 'level').map((value, i) => value - bed[i])
  if (!own && depth && velocity && (quantity === 'qx' || quantity === 'qy')) {
    const depths = read(depth, 'depth')
    return read(velocity, 'u').map((value, i) => value * depths[i])
  }
  // A bed is never taken for a level here, as it is in a table: results name what they hold.
  const fitting = choices.filter(({ role }) => role === quantity)
  return read(
    findQuantity(
      reading,
      'variable',
      quantity,
      fitting.length > 0 ? fitting : choices.map((choice) => ({ ...choice, role: 'label' as const })),
    ),
    quantity,
  )
}

/** The sides of the middle cell, in metres. */
export function cellSides(placed: Placed, { affine, grid }: RasterContent): [number, number] {
  if (!placed.projection) return [Math.hypot(affine[1], affine[4]), Math.hypot(affine[2], affine[5])]
  const corner = (right: number, down: number): Point =>
    placedPoint(placed, toMap(affine, [grid.columns / 2 + right, grid.rows / 2 + down]))
  return [distance(corner(0, 0), corner(1, 0)), distance(corner(0, 0), corner(0, 1))]
}

/** What to show a raster as, before its use is known: the bed, unless its unit is no length. */
export function shownQuantity({ unit }: RasterContent): Quantity {
  const dimension = parseUnit(unit ?? '')?.dimension ?? 'length'
  const quantities = Object.keys(DIMENSIONS) as Quantity[]
  // Friction takes any unit.
  return quantities.find((quantity) => DIMENSIONS[quantity] === dimension) ?? 'friction'
}

/** `grid` is the raster's own, or one of its overviews. */
export function rasterField(
  placed: Placed,
  raster: RasterContent,
  quantity: Quantity,
  grid: Grid = raster.grid,
): FieldData & { kind: 'raster' } {
  const convert = converter(placed, 'the raster', raster.unit, quantity)
  return {
    kind: 'raster',
    cellSize: Math.max(...cellSides(placed, raster)),
    async sample(x, y) {
      const [columns, rows] = [new Float64Array(x.length), new Float64Array(x.length)]
      for (let i = 0; i < x.length; i++) {
        const [column, row] = toPixel(raster.affine, placed.projection?.inverse([x[i], y[i]]) ?? [x[i], y[i]])
        columns[i] = column * (grid.columns / raster.grid.columns)
        rows[i] = row * (grid.rows / raster.grid.rows)
      }
      return convert(await sampleGrid(grid, columns, rows))
    },
  }
}

function tableValues(
  placed: Placed,
  table: Table,
  places: Pick<Places, 'columns'>,
  quantity: Quantity,
): Float64Array {
  checkOneUnit(placed.reading, table)
  const values = pointValues(placed.reading, table, places, quantity)
  if (!placed.reading.reference.unit && !pointColumns(table, places).some(({ unit }) => unit))
    warnOfFeet(placed, quantity)
  return values
}

/** The surveyed points: all in one list, or one list for each cross-section. */
function surveyedRuns(placed: Placed, quantity: Quantity): ScatteredPoints[] {
  const { reading, content, places } = placed
  const { crossSections } = reading.reference
  if (content.kind === 'table' && places) {
    const values = tableValues(placed, content.table, places, quantity)
    const groups = crossSections ? (sectionRows(content.table, places) ?? []) : [undefined]
    return groups.map((rows) => keptPoints(places, values, rows))
  }
  const features = chosenFeatures(placed)
  const runs = features.flatMap(({ heights, isFlat }) => (isFlat ? [] : heights))
  const table = attributeTable(reading, features, quantity)
  const inRuns = (all: Triple[][], convert = (z: Float64Array) => z): ScatteredPoints[] =>
    (crossSections ? all : [all.flat()]).map((run) => {
      const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(run, (vertex) => vertex[axis]))
      return { x, y, values: convert(z) }
    })
  if (table) return inRuns(attributeRuns(features, tableValues(placed, table, { columns: [] }, quantity)))
  if (runs.length === 0)
    refuse(reading, {
      cause: 'The shapes in the file have no heights.',
      remedy: 'Export them in 3D, or use the file as an outline or a zone.',
    })
  if (heightsOf(features) === 'zero')
    warn(reading, {
      cause: 'Every height in the file is exactly 0.',
      remedy: 'If the values are in an attribute of its points or lines, set "variable" to its name.',
    })
  if (features.some(({ isFlat }) => isFlat))
    warn(reading, {
      cause: 'Whatever the drawing has at a height of exactly 0 was taken to have no height, and left out.',
    })
  return inRuns(
    runs,
    converter(placed, 'z', content.kind === 'outline' ? content.coordinateUnit : undefined, quantity),
  )
}

/** A field from anything but a raster. */
export function surveyedField(placed: Placed, quantity: Quantity): Exclude<FieldData, { kind: 'raster' }> {
  const { reading, content } = placed
  if (content.kind === 'image')
    return refuseKind(reading, content, 'a terrain or another field', 'Use it as the background.')
  if (content.kind === 'mesh')
    return {
      kind: 'mesh',
      mesh: placedPoints(placed, content.mesh),
      values: meshValues(placed, content, quantity),
    }
  const runs = surveyedRuns(placed, quantity).map((run) => placedPoints(placed, run))
  if (!reading.reference.crossSections)
    return runs[0].x.length > 0
      ? { kind: 'points', ...runs[0] }
      : refuse(reading, {
          cause: 'None of its points has a value.',
          remedy: 'Choose another column or file.',
        })
  const sections = runs.filter(({ x }) => x.length > 1)
  if (sections.length > 1) return { kind: 'sections', sections }
  return refuse(reading, {
    cause: 'The points do not fall into two or more cross-sections.',
    remedy: 'Add a column that names each point’s section, or leave a blank row between sections.',
  })
}

export function placedField(placed: Placed, quantity: Quantity): FieldData {
  const { content } = placed
  return content.kind === 'raster' ? rasterField(placed, content, quantity) : surveyedField(placed, quantity)
}
