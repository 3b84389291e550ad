// Samples along a line drawn on the map. The places are found once, and then serve every frame.
import type { Point } from '../base/errors.ts'
import { WET_DEPTH } from '../base/limits.ts'
import type { ChannelMesh } from '../mesh/mesh.ts'
import type { Stencil } from '../mesh/mesh.ts'
import { stencilBehindCrests, terrainAt, type Ground } from '../model/subgrid.ts'

export interface Profile {
  /** Metres along the line; in a channel, x. */
  distance: Float64Array
  points: Point[]
  /** Undefined outside the mesh. */
  stencils: (Stencil | undefined)[]
}

/** The distance along a line to each of its points. */
export function distancesAlong(line: Point[]): Float64Array {
  const distance = new Float64Array(line.length)
  for (let i = 1; i < line.length; i++)
    distance[i] = distance[i - 1] + Math.hypot(line[i][0] - line[i - 1][0], line[i][1] - line[i - 1][1])
  return distance
}

/** `count` points at equal distances along a line, its ends among them. */
export function evenPoints(line: Point[], count: number): Point[] {
  const along = distancesAlong(line)
  let next = Math.min(1, line.length - 1)
  return Array.from({ length: count }, (_, i) => {
    const distance = (along.at(-1)! * i) / (count - 1)
    while (next < line.length - 1 && along[next] < distance) next++
    const [from, to] = [line[Math.max(0, next - 1)], line[next]]
    const share = (distance - along[next - 1]) / (along[next] - along[next - 1]) || 0
    return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]
  })
}

/** `locator` is the mesh's `meshLocator`. */
export function profileAlong(
  locator: { stencil(x: number, y: number): Stencil | undefined },
  line: Point[],
  count = 400,
): Profile {
  const points = evenPoints(line, count)
  const length = distancesAlong(line).at(-1)!
  return {
    distance: Float64Array.from(points, (_, i) => (length * i) / (count - 1)),
    points,
    stencils: points.map(([x, y]) => locator.stencil(x, y)),
  }
}

/** One sample at each cell of a channel. */
export function channelProfile({ x }: ChannelMesh): Profile {
  return {
    distance: x,
    points: Array.from(x, (at) => [at, 0]),
    stencils: Array.from(x, (_, i) => ({ nodes: Uint32Array.of(i), weights: Float64Array.of(1) })),
  }
}

/** The value at a place. With a depth, it comes from the wet nodes alone, as at a gauge, and is NaN where none is wet. */
export function valueIn(
  stencil: Stencil | undefined,
  values: ArrayLike<number>,
  depth?: ArrayLike<number>,
): number {
  if (!stencil) return NaN
  let sum = 0
  let total = 0
  for (let k = 0; k < stencil.nodes.length; k++) {
    const node = stencil.nodes[k]
    if (!(stencil.weights[k] > 0) || (depth && !(depth[node] > WET_DEPTH))) continue
    sum += stencil.weights[k] * values[node]
    total += stencil.weights[k]
  }
  return sum / total
}

/** NaN outside the mesh and, if a depth is given, on dry ground. */
export function profileValues(
  profile: Profile,
  values: ArrayLike<number>,
  depth?: ArrayLike<number>,
): Float64Array {
  return Float64Array.from(profile.stencils, (stencil) => valueIn(stencil, values, depth))
}

/** The bed, and the water's surface where it lies above the bed. With `ground`, a line on the map follows the terrain. */
export function waterProfile(
  profile: Profile,
  bed: ArrayLike<number>,
  depth: ArrayLike<number>,
  subgrid?: { ground: Ground; level: ArrayLike<number> },
): { bed: Float64Array; level: Float64Array } {
  const ground = subgrid?.ground.mesh.kind === 'triangles' ? subgrid.ground : undefined
  const { points, stencils } = profile
  const terrain = profileValues(profile, bed).map((level, i) =>
    ground && stencils[i] ? terrainAt(ground, ...points[i]) : level,
  )
  const level = Float64Array.from(stencils, (own, i) => {
    const stencil = own && ground ? stencilBehindCrests(ground, points[i], own) : own
    const surface = subgrid
      ? valueIn(stencil, subgrid.level, depth)
      : valueIn(stencil, bed, depth) + valueIn(stencil, depth, depth)
    return surface > terrain[i] ? surface : NaN
  })
  return { bed: terrain, level }
}
