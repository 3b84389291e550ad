// The case's outline, holes, breaklines and zones, read and checked for the mesher.
import type { Case } from '../case/schema.ts'
import type { Shape } from '../case/values.ts'
import type { Point } from '../base/errors.ts'
import { nextEdge } from '../mesh/half-edges.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { TriangleMesh } from '../mesh/mesh.ts'
import { checkOutline } from '../mesh/overlaps.ts'
import { boxOf, distance, nodeDistance, pointOf, roundingOf, turn, type Box } from '../mesh/plane.ts'
import { checkCount, estimateNodes, generateMesh, type MeshPlan } from '../mesher/generate.ts'
import { circleRing, selfCrossing, withoutRepeats, type Polygon } from '../mesher/polygons.ts'
import { simplifyLine, simplifyRing } from '../mesher/simplify.ts'
import { sizeField, type Zone } from '../mesher/sizes.ts'
import { refuse, type BuildContext } from './context.ts'
import { filePolygons, readGeometry } from './shapes.ts'
import { coordinates, counted, figure } from '../base/text.ts'

type OutlineInput = Extract<Case['mesh'], { outline: unknown }>

/** A circle has at least this many sides, however coarse the mesh. */
const CIRCLE_SIDES = 12
const ZONE_SIDES = 96

/** Cells this much smaller than asked for are worth a warning. */
const TINY = 0.05
/** So are this many times the nodes that the sizes alone would give, unless they are few. */
const DENSE = 3
const FEW_NODES = 3000

export async function meshOutline(context: BuildContext, input: OutlineInput): Promise<TriangleMesh> {
  const { size, simplify = 0 } = input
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
      polygon.map((ring) =>
        simplifyRing(
          checkedRing(ring, place, 'file' in shape ? shape.file : undefined),
          'centre' in shape ? 0 : simplify,
        ),
      ),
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
      all
        .map((points) => simplifyLine(withoutRepeats(points, 0, false), simplify))
        .filter((points) => points.length > 1),
    )
  }

  const plan = {
    outline,
    holes: holes.flat(),
    breaklines: breaklines.flat(),
    size,
    zones,
    simplified: simplify,
  }
  const mesh = generateMesh(plan)
  for (const note of checkOutline(mesh)) context.warn({ ...note, place: 'mesh' })
  holes.forEach((polygons, k) => warnIfOutside(context, mesh, polygons.flat(), `mesh.holes[${k}]`))
  breaklines.forEach((lines, k) => warnIfOutside(context, mesh, lines, `mesh.breaklines[${k}]`))
  warnIfTiny(context, mesh, sizes)
  warnIfDense(context, mesh, plan)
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
      cause: 'It lies outside the mesh or along its edge, so it has no effect.',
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

function warnIfDense(context: BuildContext, mesh: TriangleMesh, plan: MeshPlan): void {
  const needed = Math.round(Number(estimateNodes(plan).toPrecision(2)))
  if (mesh.x.length < Math.max(FEW_NODES, DENSE * needed)) return
  context.warn({
    place: 'mesh.simplify',
    cause: `The lines' short sides and narrow gaps need ${counted(mesh.x.length, 'node')}, where the size alone would give about ${counted(needed, 'node')}. That will slow the run.`,
    remedy: `If their detail does not matter, let them be simplified, by ${figure(plan.size / 10)} m or more.`,
  })
}
