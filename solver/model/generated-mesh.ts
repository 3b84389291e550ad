// The case's outline, holes, breaklines and zones, read and checked for the mesher.
import type { Case } from '../case/schema.ts'
import type { Shape } from '../case/values.ts'
import type { Point } from '../errors.ts'
import { nextEdge } from '../mesh/half-edges.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { TriangleMesh } from '../mesh/mesh.ts'
import { checkOutline } from '../mesh/overlaps.ts'
import { boxOf, distance, nodeDistance, pointOf, roundingOf, turn, type Box } from '../mesh/plane.ts'
import { checkCount, generateMesh } from '../mesher/generate.ts'
import { circleRing, selfCrossing, withoutRepeats, type Polygon } from '../mesher/polygons.ts'
import { sizeField, type Zone } from '../mesher/sizes.ts'
import { refuse, type BuildContext } from './context.ts'
import { filePolygons, readGeometry } from './shapes.ts'
import { coordinates } from './words.ts'

type OutlineInput = Extract<Case['mesh'], { outline: unknown }>

/** A circle has at least this many sides, however coarse the mesh. */
const CIRCLE_SIDES = 12
const ZONE_SIDES = 96

/** Cells this much smaller than asked for are worth a warning. */
const TINY = 0.05

export async function meshOutline(context: BuildContext, input: OutlineInput): Promise<TriangleMesh> {
  const { size } = input
  if ('x' in input.outline)
    refuse({
      place: 'mesh.outline',
      cause: 'A band has no ends.',
      remedy: 'Give the outline as a ring of points.',
    })
  const rough = await polygonsOf(context, input.outline, [0, 0, 0, 0], () => ZONE_SIDES)
  const extent = boxOf(rough.flat(2), size)

  const zones: Zone[] = []
  for (const [k, zone] of (input.refine ?? []).entries()) {
    for (const polygon of await polygonsOf(context, zone.in, extent, () => ZONE_SIDES))
      zones.push({ polygon, size: zone.size })
    if (zone.size > size)
      context.warn({
        place: `mesh.refine[${k}].size`,
        cause: `A zone can only refine, so its size of ${zone.size} m has no effect in a mesh of ${size} m.`,
        remedy: 'Give the mesh its coarsest size, and refine the rest.',
      })
  }
  const sizes = sizeField(size, zones)
  const circleSides = (centre: Point, radius: number): number => {
    const finest = Math.min(...circleRing(centre, radius, ZONE_SIDES).map((point) => sizes(point)))
    const sides = Math.round((2 * Math.PI * radius) / finest)
    checkCount(sides)
    return Math.max(CIRCLE_SIDES, sides)
  }
  const checked = async (shape: Shape, place: string): Promise<Polygon[]> =>
    (await polygonsOf(context, shape, extent, circleSides)).map((polygon) =>
      polygon.map((ring) => checkedRing(ring, place, 'file' in shape ? shape.file : undefined)),
    )
  const outline = await checked(input.outline, 'mesh.outline')
  const holes: Polygon[][] = []
  for (const [k, hole] of (input.holes ?? []).entries()) holes.push(await checked(hole, `mesh.holes[${k}]`))
  const breaklines: Point[][][] = []
  for (const line of input.breaklines ?? []) {
    const { lines, polygons } = Array.isArray(line)
      ? { lines: [line], polygons: [] }
      : await readGeometry(context, line)
    const all = [...lines, ...polygons.flat().map((ring) => [...ring, ring[0]])]
    breaklines.push(
      all.map((points) => withoutRepeats(points, 0, false)).filter((points) => points.length > 1),
    )
  }

  const mesh = generateMesh({ outline, holes: holes.flat(), breaklines: breaklines.flat(), size, zones })
  for (const note of checkOutline(mesh)) context.warn({ ...note, place: 'mesh' })
  holes.forEach((polygons, k) => warnIfOutside(context, mesh, polygons.flat(), `mesh.holes[${k}]`))
  breaklines.forEach((lines, k) => warnIfOutside(context, mesh, lines, `mesh.breaklines[${k}]`))
  warnIfTiny(context, mesh, sizes)
  return mesh
}

async function polygonsOf(
  context: BuildContext,
  shape: Shape,
  [, bottom, , top]: Box,
  sides: (centre: Point, radius: number) => number,
): Promise<Polygon[]> {
  if (Array.isArray(shape)) return [[shape]]
  if ('file' in shape) return filePolygons(context, shape)
  if ('centre' in shape) return [[circleRing(shape.centre, shape.radius, sides(shape.centre, shape.radius))]]
  const edge = (x: number): Point[] => [bottom, top].map((y) => [x, y])
  return [[[...edge(shape.x[0]), ...edge(shape.x[1]).reverse()]]]
}

function checkedRing(points: Point[], place: string, file: string | undefined): Point[] {
  const isOutline = place === 'mesh.outline'
  const what = isOutline ? 'The outline' : 'The hole'
  const box = boxOf(points)
  if (!box.every((value) => Math.abs(value) < 1e9))
    refuse({ file, place, cause: `${what} lies off any map.`, remedy: 'Give its coordinates in metres.' })
  const rounding = roundingOf(box)
  const ring = withoutRepeats(points, rounding, true)
  const crossed = ring.length > 3 ? selfCrossing(ring) : undefined
  const inLine = ring.every(
    (point) => Math.abs(turn(ring[0], ring.at(-1)!, point)) <= rounding * distance(ring[0], point),
  )
  const at = crossed ?? (isOutline && ring.length > 3 && !inLine ? selfCrossing(ring, rounding) : undefined)
  if (at)
    refuse({
      file,
      place,
      at,
      cause: `${what} ${crossed ? 'crosses' : 'crosses or touches'} itself at ${coordinates(at)}.`,
      remedy: 'Move or reorder its points there.',
    })
  if (inLine)
    refuse({
      file,
      place,
      at: ring[0],
      cause: `${what} at ${coordinates(ring[0])} encloses no area.`,
      remedy: 'Give it at least three points that are not in line.',
    })
  return ring
}

function warnIfOutside(context: BuildContext, mesh: TriangleMesh, lines: Point[][], place: string): void {
  const locator = meshLocator(mesh)
  const meets = (line: Point[]): boolean => locator.nodesIn(boxOf(line, roundingOf(boxOf(line)))).length > 0
  if (!lines.some(meets))
    context.warn({
      place,
      at: lines[0]?.[0],
      cause: 'It lies outside the mesh, so it has no effect.',
      remedy: 'Check that it has the coordinate system of the outline.',
    })
}

function warnIfTiny(context: BuildContext, mesh: TriangleMesh, sizes: (at: Point) => number): void {
  let [shortest, node] = [Infinity, 0]
  mesh.triangles.forEach((from, edge) => {
    const length = nodeDistance(mesh, from, mesh.triangles[nextEdge(edge)])
    if (length < shortest) [shortest, node] = [length, from]
  })
  const at = pointOf(mesh, node)
  if (shortest < TINY * Math.min(sizes(at), Math.sqrt(mesh.area.reduce((sum, area) => sum + area))))
    context.warn({
      place: 'mesh',
      at,
      cause: `A narrow gap, a short side or a sharp corner at ${coordinates(at)} needs cells of ${shortest.toPrecision(2)} m, which will slow the run.`,
      remedy: 'Simplify the lines there.',
    })
}
