// A plume's axis, and the sections of the river across it.
//
// The axis starts as the shortest path through the plume to its far end, which cannot cross land or get lost in an eddy.
// Each of its points then moves across the river to the plume's centre of mass, so that it follows the flow round bends.
import type { Point } from '../base/errors.ts'
import type { TriangleMesh } from '../mesh/mesh.ts'
import { distance, pointOf } from '../mesh/plane.ts'
import type { Stencil } from '../mesh/mesh.ts'
import { distancesAlong, evenPoints, valueIn } from './profile.ts'

export interface PlumeField {
  mesh: TriangleMesh
  locator: { stencil(x: number, y: number): Stencil | undefined }
  /** As `signedDepth` and `extendToShore` give them. */
  depth: Float64Array
  concentration: Float64Array
  background: number
  u: Float64Array
  v: Float64Array
}

/** A place in the water, `offset` metres to the left of the axis. */
export interface Sample {
  offset: number
  depth: number
  concentration: number
  stencil: Stencil
}

const MOST_STATIONS = 120
const RELAXATIONS = 3

const cellSize = ({ mesh }: PlumeField, node: number): number => Math.sqrt(mesh.area[node])

/** The unit tangent at each point of an evenly spaced line. */
export function tangents(line: Point[]): Point[] {
  return line.map((_, i) => {
    const [from, to] = [line[Math.max(0, i - 2)], line[Math.min(line.length - 1, i + 2)]]
    const length = Math.hypot(to[0] - from[0], to[1] - from[1])
    return length > 0 ? [(to[0] - from[0]) / length, (to[1] - from[1]) / length] : [1, 0]
  })
}

/**
 * The stretches of water on the line through `at` that is square to `along`, each sampled from right to left. It goes on
 * past a pier or an island no wider than twice the water so far, if the water beyond flows the same way.
 */
export function crossSection(field: PlumeField, at: Point, along: Point, size: number): Sample[][] {
  const sample = (offset: number): Sample | undefined => {
    const stencil = field.locator.stencil(at[0] - offset * along[1], at[1] + offset * along[0])
    const depth = valueIn(stencil, field.depth)
    if (!stencil || !(depth > 0)) return undefined
    return { offset, depth, concentration: valueIn(stencil, field.concentration) || 0, stencil }
  }
  const shore = (wet: Sample, dry: number): Sample => {
    for (let halvings = 0; halvings < 10; halvings++) {
      const middle = (wet.offset + dry) / 2
      const found = sample(middle)
      if (found) wet = found
      else dry = middle
    }
    return wet
  }
  /** From a wet place to the shore on one side. */
  const walk = (from: Sample, side: number): Sample[] => {
    const samples = [from]
    for (let last = from; ; samples.push(last)) {
      const offset =
        last.offset + (side * Math.min(...Array.from(last.stencil.nodes, (n) => cellSize(field, n)))) / 3
      const next = sample(offset)
      if (!next) return [...samples, shore(last, offset)]
      last = next
    }
  }
  const stretchRound = (wet: Sample): Sample[] => [...walk(wet, -1).reverse(), ...walk(wet, 1).slice(1)]
  /** The nearest wet place beyond `from`, within `reach`. */
  const seek = (from: number, side: number, reach: number): Sample | undefined => {
    const step = Math.max(size / 2, reach / 200)
    for (let gap = step; gap <= reach; gap += step) {
      const found = sample(from + side * gap)
      if (found) return found
    }
  }
  const discharge = (stretch: Sample[]): number =>
    integrate(
      stretch,
      ({ depth, stencil }) =>
        depth * (valueIn(stencil, field.u) * along[0] + valueIn(stencil, field.v) * along[1]),
    )

  const nearest = [sample(0) ?? seek(0, 1, 50 * size), sample(0) ?? seek(0, -1, 50 * size)]
    .filter((found) => found !== undefined)
    .sort((a, b) => Math.abs(a.offset) - Math.abs(b.offset))
  if (!nearest.length) return []
  const stretches = [stretchRound(nearest[0])]
  const direction = Math.sign(discharge(stretches[0]))
  for (const side of [1, -1])
    for (let edge = stretches[0].at(side > 0 ? -1 : 0)!; ;) {
      const beyond = seek(edge.offset, side, 2 * wetWidth(stretches))
      const stretch = beyond && stretchRound(beyond)
      if (!stretch || !(discharge(stretch) * direction > 0)) break
      stretches.push(stretch)
      edge = stretch.at(side > 0 ? -1 : 0)!
    }
  return stretches
}

export const wetWidth = (stretches: Sample[][]): number =>
  stretches.reduce((sum, stretch) => sum + stretch.at(-1)!.offset - stretch[0].offset, 0)

function integrate(stretch: Sample[], value: (sample: Sample) => number): number {
  const values = stretch.map(value)
  let sum = 0
  for (let i = 1; i < stretch.length; i++)
    sum += ((values[i - 1] + values[i]) * (stretch[i].offset - stretch[i - 1].offset)) / 2
  return sum
}

/** Evens out the zigzags of a line, and keeps its ends. */
function smooth(line: Point[], passes: number): Point[] {
  for (let pass = 0; pass < passes; pass++)
    line = line.map((point, i, { length }) =>
      i === 0 || i === length - 1
        ? point
        : (point.map((value, k) => (line[i - 1][k] + 2 * value + line[i + 1][k]) / 4) as Point),
    )
  return line
}

/** Sections cross on the inside of a kink, so points that move along them can get out of order. Those are dropped. */
function withoutFolds(line: Point[], directions: Point[]): Point[] {
  const kept = [line[0]]
  line.forEach(([x, y], i) => {
    const [lastX, lastY] = kept.at(-1)!
    if ((x - lastX) * directions[i][0] + (y - lastY) * directions[i][1] > 0) kept.push([x, y])
  })
  return kept.length > 1 ? kept : line
}

/** Pulls a path taut within the plume. Along edges it leans with the triangles, and may even set off across the river. */
function taut(field: PlumeField, path: Point[], size: number, inPlume: (node: number) => boolean): Point[] {
  const isClear = (from: Point, to: Point): boolean =>
    evenPoints([from, to], 2 + Math.min(MOST_STATIONS, Math.ceil(distance(from, to) / size)))
      .slice(1, -1)
      .every((at) => field.locator.stencil(...at)?.nodes.some(inPlume))
  const kept = [path[0]]
  for (let i = 1; i < path.length - 1; i++) if (!isClear(kept.at(-1)!, path[i + 1])) kept.push(path[i])
  return [...kept, path.at(-1)!]
}

export interface Axis {
  points: Point[]
  /** The typical size of the cells along it (m). */
  size: number
}

/** `path` leads from the source to the plume's far end, and only nodes that are `inPlume` draw the axis to them. */
export function plumeAxis(field: PlumeField, path: number[], inPlume: (node: number) => boolean): Axis {
  const { mesh, background } = field
  const size = path.reduce((sum, node) => sum + cellSize(field, node), 0) / path.length
  const nodes = path.map((node) => pointOf(mesh, node))
  const whole = taut(field, evenPoints(nodes, Math.min(nodes.length + 1, 4 * MOST_STATIONS)), size, inPlume)
  const length = distancesAlong(whole).at(-1)!
  const total = Math.min(MOST_STATIONS, Math.ceil(length / (2 * size)) + 1)
  if (total < 6) return { points: evenPoints([whole[0], whole.at(-1)!], 3), size }
  // The farthest node of a wide plume is in a corner. The path's swerve towards it is cut off, and replaced at the end.
  const meanWidth = mesh.area.reduce((sum, area, node) => (inPlume(node) ? sum + area : sum), 0) / length
  const count = Math.floor(total * Math.max(0.6, 1 - (1.5 * meanWidth) / length))
  const mass = ({ depth, concentration, stencil }: Sample): number =>
    stencil.nodes.some(inPlume) ? depth * Math.max(1e-9 * concentration, concentration - background) : 0
  let points = smooth(evenPoints(whole, total).slice(0, count), 8)
  for (let round = 0; round < RELAXATIONS; round++) {
    const directions = tangents(points)
    const moved = directions.map((along, i): Point => {
      const [x, y] = points[i]
      if (i === 0) return [x, y]
      const stretches = crossSection(field, points[i], along, size)
      const sum = (value: (sample: Sample) => number): number =>
        stretches.reduce((total, stretch) => total + integrate(stretch, value), 0)
      const centre = sum((sample) => sample.offset * mass(sample)) / sum(mass) || 0
      return [x - centre * along[1], y + centre * along[0]]
    })
    points = evenPoints(smooth(withoutFolds(moved, directions), 4), count)
  }
  return { points: carryOn(field, points, 2 * (total - count), inPlume), size }
}

/** Lengthens an axis to the plume's end: with the flow, or straight on where that is still or turns sharply. */
function carryOn(
  field: PlumeField,
  axis: Point[],
  mostSteps: number,
  inPlume: (node: number) => boolean,
): Point[] {
  const points = [...axis]
  const spacing = distancesAlong(axis)[1]
  let along = tangents(axis).at(-1)!
  for (let step = 0; step < mostSteps; step++) {
    const [x, y] = points.at(-1)!
    const halfway = field.locator.stencil(x + (spacing * along[0]) / 2, y + (spacing * along[1]) / 2)
    const [u, v] = [valueIn(halfway, field.u), valueIn(halfway, field.v)]
    const speed = Math.hypot(u, v)
    if (u * along[0] + v * along[1] > 0.9 * speed) along = [u / speed, v / speed]
    const next: Point = [x + spacing * along[0], y + spacing * along[1]]
    if (!field.locator.stencil(...next)?.nodes.some(inPlume)) break
    points.push(next)
  }
  return points
}

/** How far along the axis, carried straight on past its end, each point lies. */
export function distancesOnAxis(axis: Point[], points: Point[]): number[] {
  const along = distancesAlong(axis)
  const directions = tangents(axis)
  return points.map(([x, y]) => {
    let nearest = 0
    let least = Infinity
    axis.forEach((station, i) => {
      const squared = (station[0] - x) ** 2 + (station[1] - y) ** 2
      if (squared < least) [nearest, least] = [i, squared]
    })
    const [dx, dy] = directions[nearest]
    return along[nearest] + (x - axis[nearest][0]) * dx + (y - axis[nearest][1]) * dy
  })
}
