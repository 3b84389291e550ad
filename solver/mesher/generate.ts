// From an outline to a mesh. docs/meshing.md describes the steps.
import { InputError, type Point } from '../base/errors.ts'
import { LIMITS } from '../base/limits.ts'
import { edgeId } from '../mesh/half-edges.ts'
import { splitPinches } from '../mesh/mend.ts'
import { triangleMesh, type TriangleMesh } from '../mesh/mesh.ts'
import { boxOf, distance, ringArea, roundingOf } from '../mesh/plane.ts'
import { counted } from '../base/text.ts'
import { arrange, chain, joinEnds, type Graph } from './arrangement.ts'
import { apartFromRings } from './beside.ts'
import { waterTriangles, wetSides, type Water } from './constrained.ts'
import { advanceFront } from './front.ts'
import { latticePoints } from './lattice.ts'
import { perimeter, polygonArea, polygonFinder, withoutCrowding, type Polygon } from './polygons.ts'
import { refineThin } from './refine.ts'
import { leastCone, segmentTree } from './segment-tree.ts'
import { divide, GRADING, sizeField, smallFeatures, type SizeField, type Zone } from './sizes.ts'
import { evenDegrees, smooth } from './smooth.ts'
import { FREE, Triangulation } from './triangulation.ts'

/** Its rings do not cross themselves, but anything may overlap anything else. */
export interface MeshPlan {
  outline: Polygon[]
  holes: Polygon[]
  breaklines: Point[][]
  size: number
  zones: Zone[]
  /** Metres by which the lines have been straightened. */
  simplified?: number
}

// As shares of the size: lines this close are one; a breakline's end this close to a line meets it;
// and the lattice keeps this far from lines, to leave room for rows that follow them.
const MERGING = 0.005
const JOINING = 0.1
const LATTICE_CLEARANCE = 2.2

const TRIANGLE_PAIR = Math.sqrt(3) / 2

export function generateMesh(input: MeshPlan): TriangleMesh {
  const origin = input.outline[0][0][0]
  const plan = shifted(input, origin)
  checkCount(estimateNodes(plan))
  const zoneSizes = sizeField(plan.size, plan.zones)
  const finest = plan.zones.reduce((least, zone) => Math.min(least, zone.size), plan.size)
  const [inOutline, inHole] = [polygonFinder(plan.outline), polygonFinder(plan.holes)]
  const water: Water = {
    contains: (x, y) => inOutline(x, y).length > 0 && inHole(x, y).length === 0,
    smallestPool: finest ** 2 / 2,
  }
  const tolerance = mergingDistance(plan, finest)
  const lines = wetLines(plan, zoneSizes, water, tolerance)
  const features = smallFeatures(lines, zoneSizes, water.contains)
  checkCount(features.reduce((sum, { from, to, weight }) => sum + distance(from, to) / weight, 0))
  const sizes = sizeField(plan.size, plan.zones, features)

  const mesh = firstTriangulation(plan, lines, sizes, water)
  advanceFront(mesh, sizes, tolerance)
  for (let round = 0; round < 2; round++) {
    evenDegrees(mesh)
    smooth(mesh, 4)
  }
  refineThin(mesh, lines, tolerance / 8)
  smooth(mesh, 3)
  return triangleMesh(
    Float64Array.from(mesh.x, (x) => x + origin[0]),
    Float64Array.from(mesh.y, (y) => y + origin[1]),
    Uint32Array.from(mesh.triangles),
  )
}

/** Map coordinates are large, so the work is done relative to a point of the outline. */
function shifted(plan: MeshPlan, [x0, y0]: Point): MeshPlan {
  const shift = (lines: Point[][]): Point[][] =>
    lines.map((line) => line.map(([x, y]): Point => [x - x0, y - y0]))
  return {
    outline: plan.outline.map(shift),
    holes: plan.holes.map(shift),
    breaklines: shift(plan.breaklines),
    size: plan.size,
    simplified: plan.simplified,
    zones: plan.zones
      .filter(({ size }) => size < plan.size)
      .map((zone) => ({ ...zone, polygon: shift(zone.polygon) })),
  }
}

/** From the sizes alone, without what short sides and narrow gaps add. */
export function estimateNodes({ outline, size, zones }: MeshPlan): number {
  const box = boxOf(outline.flat(2))
  const whole = outline.reduce((sum, polygon) => sum + polygonArea(polygon), 0)
  const inZones = zones.map(({ polygon, size }) => {
    const other = boxOf(polygon[0])
    const [width, height] = [0, 1].map((k) => Math.min(box[k + 2], other[k + 2]) - Math.max(box[k], other[k]))
    if (width <= 0 || height <= 0) return 0
    const border = Math.min(perimeter(polygon[0]), 2 * (width + height))
    return (
      (Math.min(polygonArea(polygon), width * height, whole) / size + border / GRADING) / size / TRIANGLE_PAIR
    )
  })
  const onOutline = outline.flat().reduce((sum, ring) => sum + perimeter(ring), 0) / size
  return inZones.reduce((sum, nodes) => sum + nodes, whole / size ** 2 / TRIANGLE_PAIR + onOutline / 2)
}

export function checkCount(nodes: number): void {
  if (nodes <= LIMITS.nodes) return
  const many =
    nodes < 1e9 ? `${counted(Number(nodes.toPrecision(2)), 'node')} or more` : 'over a billion nodes'
  throw new InputError({
    place: 'mesh.size',
    cause: `The mesh would have ${many}, and the limit is ${counted(LIMITS.nodes, 'node')}.`,
    remedy: 'Raise the size, and refine only where it matters.',
  })
}

/** Small beside the size, and beside the thinnest ring, so that a thin wall stays a wall. */
function mergingDistance({ outline, holes }: MeshPlan, finest: number): number {
  const thinnest = [...outline, ...holes]
    .flat()
    .reduce((least, ring) => Math.min(least, Math.abs(ringArea(ring)) / perimeter(ring)), Infinity)
  return Math.max(Math.min(MERGING * finest, thinnest / 20), 100 * roundingOf(boxOf(outline.flat(2))))
}

/** All the plan's lines, cut where they meet, less the parts that border no water. */
function wetLines(plan: MeshPlan, sizes: SizeField, water: Water, tolerance: number): Graph {
  const thinned = (line: Point[]): Point[] => withoutCrowding(line, (at) => sizes(at) / 2)
  const rings = [...plan.outline, ...plan.holes].flat().map((ring) => thinned([...ring, ring[0]]))
  const isClosed = (line: Point[]): boolean => distance(line[0], line.at(-1)!) === 0
  // Simplifying may move a bank and its breakline in opposite ways.
  const beside = (at: Point): number =>
    Math.max(JOINING * sizes(at), Math.min(2 * (plan.simplified ?? 0), sizes(at) / 2))
  const breaklines = apartFromRings(plan.breaklines.map(thinned), rings, beside)
  const closed = [...rings, ...breaklines.filter(isClosed)]
  const open = breaklines.filter((line) => !isClosed(line))
  const joined = joinEnds(open, closed, (at) => JOINING * sizes(at))
  const { points, segments } = arrange([...closed, ...joined], tolerance)
  const nodes = { x: points.map(([x]) => x), y: points.map(([, y]) => y) }
  const sides = wetSides(waterTriangles(nodes, segments, water), segments)
  if (sides.some((count) => count > 0)) return { points, segments: segments.filter((_, k) => sides[k] > 0) }
  throw new InputError({
    place: 'mesh.holes',
    cause: 'The holes cover the whole outline, so nothing is left to mesh.',
    remedy: 'Remove the hole that holds the outline.',
  })
}

function firstTriangulation(plan: MeshPlan, lines: Graph, sizes: SizeField, water: Water): Triangulation {
  const [x, y]: number[][] = [[], []]
  const add = (point: Point): number => {
    checkCount(y.push(point[1]))
    return x.push(point[0]) - 1
  }
  const known = new Map<Point, number>()
  const addOnce = (point: Point): number => known.get(point) ?? known.set(point, add(point)).get(point)!
  const pieces = lines.segments.map(([a, b]) =>
    chain(divide(lines.points[a], lines.points[b], sizes).map(addOnce)),
  )
  const lineOf = new Map(
    pieces.flatMap((edges, line) => edges.map((ends) => [edgeId(...ends), line] as const)),
  )
  const onLines = x.length

  const sides = lines.segments.map(([a, b]) => ({ from: lines.points[a], to: lines.points[b], weight: 0 }))
  const tree = segmentTree(sides)
  const { from, to } = sides.reduce((a, b) => (distance(b.from, b.to) > distance(a.from, a.to) ? b : a))
  const along: Point = [(to[0] - from[0]) / distance(from, to), (to[1] - from[1]) / distance(from, to)]
  for (const size of new Set([plan.size, ...plan.zones.map((zone) => zone.size)])) {
    const zones = plan.zones.filter((zone) => zone.size === size).map(({ polygon }) => polygon)
    const clearance = LATTICE_CLEARANCE * size
    for (const point of latticePoints(size === plan.size ? plan.outline : zones, plan.outline, size, along))
      if (sizes(point, size) === size && leastCone(tree, point, 1, 0, clearance) === clearance) add(point)
  }

  // Nodes on land are dropped, and those where two banks touch are doubled.
  const triangles = waterTriangles({ x, y }, pieces.flat(), water)
  const used = [...new Set(triangles)].sort((a, b) => a - b)
  const place = new Uint32Array(x.length)
  used.forEach((node, k) => (place[node] = k))
  const renumbered = triangles.map((node) => place[node])
  const source = used.concat(splitPinches(used.length, renumbered).map((node) => used[node]))
  return new Triangulation(
    { x: source.map((node) => x[node]), y: source.map((node) => y[node]), triangles: renumbered },
    (a, b) => (source[a] < onLines ? (lineOf.get(edgeId(source[a], source[b])) ?? FREE) : FREE),
    checkCount,
  )
}
