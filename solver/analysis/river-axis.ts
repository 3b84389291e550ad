// The river's centreline, and distance along it: its chainage.
//
// Each wet node lies some way from the main inflow and some way from the main outflow, through the water. The difference
// of the two grows steadily down the river, and the centreline joins the centres of flow of the nodes that share it.
import type { Point } from '../base/errors.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { nextEdge } from '../mesh/half-edges.ts'
import { pointIndex } from '../mesh/locate.ts'
import type { TriangleMesh } from '../mesh/mesh.ts'
import { nodeDistance, pointOf } from '../mesh/plane.ts'
import type { ScenarioResults } from '../record/results.ts'
import { distancesFrom } from './paths.ts'
import { tangents } from './plume-axis.ts'
import { distancesAlong, evenPoints } from './profile.ts'

export interface RiverAxis {
  /** Evenly spaced, from upstream. A channel's is its x axis. */
  points: Point[]
  /** The chainage of its two ends (m). */
  from: number
  to: number
  /** The mean width of the water that flows along it (m). */
  width: number
  /** Of the nodes along it (m). A stretch of twice this has nodes right across the river. */
  spacing: number
  chainageAt(point: Point): number
  /** At each node. */
  chainage: Float64Array
}

const MOST_STATIONS = 400

/** The nodes of the boundaries through which most water enters, and most leaves. */
function mainBoundaries({ model, curves }: ScenarioResults): number[][] | undefined {
  const means = curves.boundaries.map(
    ({ discharge: { values } }) => values.reduce((a, b) => a + b, 0) / values.length,
  )
  const [most, least] = [Math.max(...means), Math.min(...means)]
  if (!(most > 0 && least < most)) return undefined
  return [most, least].map((mean) => {
    const { on } = model.boundaries[means.indexOf(mean)]
    return typeof on === 'string' ? [] : [...new Set(on)]
  })
}

/** The longest side of the larger triangles in the water. */
function longSide({ triangles, ...nodes }: TriangleMesh, isWet: (node: number) => boolean): number {
  const sides: number[] = []
  for (let t = 0; t < triangles.length; t += 3)
    if (isWet(triangles[t]))
      sides.push(
        Math.max(...[t, t + 1, t + 2].map((k) => nodeDistance(nodes, triangles[k], triangles[nextEdge(k)]))),
      )
  return Float64Array.from(sides).sort()[Math.floor(0.8 * sides.length)]
}

function centreline(
  results: ScenarioResults,
  mesh: TriangleMesh,
): Pick<RiverAxis, 'points' | 'spacing'> | undefined {
  const { depth, speed } = results.maxima
  const isWet = (node: number): boolean => depth[node] > WET_DEPTH
  const ends = mainBoundaries(results)?.map((nodes) => nodes.filter(isWet))
  if (!ends?.every((nodes) => nodes.length)) return undefined
  const [down, up] = ends.map((seeds) => distancesFrom(mesh, seeds, isWet).distance)
  const length = ends[1].reduce((least, node) => Math.min(least, down[node]), Infinity)
  const spacing = longSide(mesh, isWet)
  if (!(length > 2 * spacing && length < Infinity)) return undefined
  const count = Math.min(MOST_STATIONS, Math.floor(length / spacing))
  const flowAt = (node: number): number =>
    mesh.area[node] * (depth[node] * speed[node]) ** 2 + Number.MIN_VALUE
  const sums = Array.from({ length: count + 1 }, () => [0, 0, 0])
  const add = (station: number, node: number, weight: number): void => {
    const sum = sums[station]
    sum[0] += weight * mesh.x[node]
    sum[1] += weight * mesh.y[node]
    sum[2] += weight
  }
  for (let node = 0; node < down.length; node++) {
    if (!(down[node] + up[node] < Infinity)) continue
    const place = (count * (down[node] - up[node] + length)) / (2 * length)
    // A tributary lies off the way from one end to the other.
    const weight =
      flowAt(node) / (1 + ((down[node] + up[node] - length) / (0.05 * length + 4 * spacing)) ** 4)
    for (let station = Math.max(1, Math.ceil(place - 1.5)); station < Math.min(count, place + 1.5); station++)
      add(station, node, weight * (1.5 - Math.abs(place - station)))
  }
  ends.forEach((nodes, end) => nodes.forEach((node) => add(end * count, node, flowAt(node))))
  const centres = sums
    .filter(([, , weight]) => weight > 1e-300)
    .map(([x, y, weight]): Point => [x / weight, y / weight])
  if (centres.length < 3) return undefined
  const smoothed = centres.map((point, i) =>
    i === 0 || i === centres.length - 1
      ? point
      : (point.map((value, k) => (centres[i - 1][k] + 2 * value + centres[i + 1][k]) / 4) as Point),
  )
  return { points: evenPoints(smoothed, 2 * count + 1), spacing }
}

/** Undefined where no water passes from one boundary to another, as in a lake or a dam break. */
export function riverAxis(results: ScenarioResults): RiverAxis | undefined {
  const { mesh } = results.model
  if (mesh.kind === 'channel') {
    const [from, to] = [mesh.faces[0], mesh.faces.at(-1)!]
    const points = [from, to].map((x): Point => [x, 0])
    return { points, from, to, width: mesh.width, spacing: 0, chainageAt: ([x]) => x, chainage: mesh.x }
  }
  const line = centreline(results, mesh)
  if (!line) return undefined
  const { points } = line
  const [along, directions] = [distancesAlong(points), tangents(points)]
  const index = pointIndex(
    points.map(([x]) => x),
    points.map(([, y]) => y),
  )
  const to = along.at(-1)!
  function chainageAt([x, y]: Point): number {
    const [k] = index.neighbors(x, y, 1)
    const beyond = (x - points[k][0]) * directions[k][0] + (y - points[k][1]) * directions[k][1]
    return Math.min(to, Math.max(0, along[k] + beyond))
  }
  const wetArea = mesh.area.reduce(
    (sum, area, node) => (results.maxima.depth[node] > WET_DEPTH ? sum + area : sum),
    0,
  )
  const chainage = mesh.x.map((_, node) => chainageAt(pointOf(mesh, node)))
  return { ...line, from: 0, to, width: wetArea / to, chainageAt, chainage }
}

const MOST_STRETCHES = 250

/**
 * For each short stretch of the river, the node with the highest `score`, from upstream.
 * Nodes whose score is NaN are passed over, and a stretch that has no other gives −1.
 */
export function extremesAlong(
  { from, to, spacing, chainage }: RiverAxis,
  score: (node: number) => number,
): { distance: Float64Array; nodes: Int32Array } {
  if (!spacing)
    return {
      distance: chainage,
      nodes: Int32Array.from(chainage, (_, node) => (Number.isNaN(score(node)) ? -1 : node)),
    }
  const count = Math.max(1, Math.min(MOST_STRETCHES, Math.floor((to - from) / (2 * spacing))))
  const nodes = new Int32Array(count).fill(-1)
  const best = new Float64Array(count).fill(-Infinity)
  chainage.forEach((distance, node) => {
    const k = Math.min(count - 1, Math.floor((count * (distance - from)) / (to - from)))
    const value = score(node)
    if (value > best[k]) [best[k], nodes[k]] = [value, node]
  })
  const middle = (k: number): number => from + ((k + 0.5) * (to - from)) / count
  return { distance: Float64Array.from(nodes, (node, k) => (node < 0 ? middle(k) : chainage[node])), nodes }
}
