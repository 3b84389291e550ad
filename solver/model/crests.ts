// Finds walls and levees that are thin enough to pass between the points of the sub-grid's lattice.
import type { Point } from '../base/errors.ts'
import type { Field, Shape } from '../case/values.ts'
import { elementCount, latticeLinks, latticeSize, type LatticePoints } from '../mesh/lattice.ts'
import { boxIndex } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { boxOf, pointOf } from '../mesh/plane.ts'
import type { BuildContext } from './context.ts'
import { layersOf } from './fields.ts'
import { filePolygons } from './shapes.ts'
import { CREST } from './subgrid.ts'

/** A probe lies this share of a link to each side of a shape's edge. */
const ASIDE = 1e-4

/** Further points on the links of the lattice, each with the nearer and the farther end of its link. */
export interface Probes {
  x: Float64Array
  y: Float64Array
  nearEnd: Float64Array
  farEnd: Float64Array
}

/** Probes where the bed's shapes cross a link, and along all links where a survey of that `spacing` is finer than they are. */
export async function crestProbes(
  context: BuildContext,
  mesh: Mesh,
  bed: Field,
  divisions: number,
  { x, y, pointAt }: LatticePoints,
  spacing: number,
  most: number,
): Promise<Probes> {
  const found: [number[], number[], number[], number[]] = [[], [], [], []]
  const probe = (a: number, b: number, share: number): void => {
    if (!(share > 0 && share < 1)) return
    found[0].push(x[a] + share * (x[b] - x[a]))
    found[1].push(y[a] + share * (y[b] - y[a]))
    found[2].push(share < 0.5 ? a : b)
    found[3].push(share < 0.5 ? b : a)
  }
  const edges = await shapeEdges(context, bed)
  const index = edges.length > 0 ? boxIndex(edges.map((edge) => boxOf(edge))) : undefined
  const links = latticeLinks(mesh, divisions)
  const size = latticeSize(mesh, divisions)
  const corners = mesh.kind === 'channel' ? [0, divisions] : [0, divisions, size - 1]
  const mostOnLink = Math.floor(most / ((elementCount(mesh) * links.length) / 2))
  for (let start = 0; start < pointAt.length; start += size) {
    const near =
      index?.search(...boxOf(corners.map((place) => pointOf({ x, y }, pointAt[start + place])))) ?? []
    if (near.length === 0 && spacing === Infinity) continue
    for (let k = 0; k < links.length; k += 2) {
      const a = pointAt[start + links[k]]
      const b = pointAt[start + links[k + 1]]
      const dx = x[b] - x[a]
      const dy = y[b] - y[a]
      const count = Math.min(mostOnLink, Math.floor(Math.sqrt(dx * dx + dy * dy) / spacing))
      for (let m = 1; m <= count; m++) probe(a, b, m / (count + 1))
      for (const edge of near) {
        const [[px, py], [qx, qy]] = edges[edge]
        const across = dx * (qy - py) - dy * (qx - px)
        const onEdge = ((px - x[a]) * dy - (py - y[a]) * dx) / across
        if (!(onEdge >= 0 && onEdge <= 1)) continue
        const share = ((px - x[a]) * (qy - py) - (py - y[a]) * (qx - px)) / across
        probe(a, b, share - ASIDE)
        probe(a, b, share + ASIDE)
      }
    }
  }
  const [probeX, probeY, nearEnd, farEnd] = found.map((values) => Float64Array.from(values))
  return { x: probeX, y: probeY, nearEnd, farEnd }
}

/** Gives a crest's level to the nearer end of each link that it crosses. `terrain` holds the lattice's `count` points, then the probes. */
export function raiseCrests(terrain: Float64Array, count: number, { nearEnd, farEnd }: Probes): void {
  const sampled = terrain.slice(0, count)
  nearEnd.forEach((near, k) => {
    const level = terrain[count + k]
    if (level > Math.max(sampled[near], sampled[farEnd[k]]) + CREST)
      terrain[near] = Math.max(terrain[near], level)
  })
}

async function shapeEdges(context: BuildContext, bed: Field): Promise<[Point, Point][]> {
  const rings: Point[][] = []
  for (const layer of layersOf(bed)) {
    if (typeof layer === 'number') continue
    if ('in' in layer) rings.push(...(await ringsOf(context, layer.in)))
    if (!('profile' in layer)) continue
    const { profile } = layer
    const peaks = profile.filter(
      ([, z], k) => z >= (profile[k - 1]?.[1] ?? z) && z >= (profile[k + 1]?.[1] ?? z),
    )
    rings.push(...peaks.map(([at]) => acrossAt(at)))
  }
  return rings.flatMap((ring) => ring.map((point, k): [Point, Point] => [point, ring[(k + 1) % ring.length]]))
}

const acrossAt = (x: number): Point[] => [
  [x, -1e8],
  [x, 1e8],
]

async function ringsOf(context: BuildContext, shape: Shape): Promise<Point[][]> {
  if (Array.isArray(shape)) return [shape]
  if ('x' in shape) return shape.x.map(acrossAt)
  return 'centre' in shape ? [] : (await filePolygons(context, shape)).flat()
}
