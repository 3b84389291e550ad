// The cells in front of a culvert's or a pump's ends, which give and take its water.
import type { Point } from '../base/errors.ts'
import { offNodes } from '../mesh/cuts.ts'
import { meshLocator } from '../mesh/locate.ts'
import { crossing, distance, pointOf } from '../mesh/plane.ts'
import { faceKey } from './bays.ts'
import type { Site } from './structure-site.ts'
import type { Thread } from './structure-types.ts'

export interface Mouth {
  at: Point
  /** The conduit's other end. */
  other: Point
  /** A pump has none. */
  invert: number | null
  rise: number
  /** How far from the mouth its water is spread. */
  radius: number
}

/** The other structures, which part a mouth from what lies behind them. */
export interface Barriers {
  lines: Point[][]
  closed: Set<string>
}

/** In order across the conduit, with shares that sum to 1. */
export type Apron = { node: number; share: number }[]

/** The nearest cell on the mouth's own side that is low enough to hold its water. The mouth may lie in a bank's cell. */
function nearestCell(
  site: Site,
  { at, other, invert, rise }: Mouth,
  { lines }: Barriers,
): number | undefined {
  const { mesh } = site
  const { stencil, cellSize } = meshLocator(mesh).closest(...at)
  const near = [...new Set([...stencil.nodes].flatMap((node) => [node, ...site.neighbours(node)]))]
  const paths = lines.map(offNodes)
  const isParted = (point: Point): boolean =>
    paths.some((path) => path.slice(1).some((end, k) => crossing(path[k], end, at, point)))
  const cost = (node: number): number => {
    const point = pointOf(mesh, node)
    const tooHigh = invert === null ? 0 : Math.max(0, (site.floorOf(node) - invert) / rise - 0.25)
    const wrongSide = Number(distance(point, other) <= distance(point, at)) + 2 * Number(isParted(point))
    return distance(point, at) / cellSize + 4 * Math.min(tooHigh, 5) + 100 * wrongSide
  }
  const costs = near.map(cost)
  return near[costs.indexOf(Math.min(...costs))]
}

/**
 * Cells that are small beside the opening would show its own drawdown and jet, which its rating already holds. So the
 * water is spread over the low ground within a radius, less and less towards its edge.
 */
export function layApron(site: Site, mouth: Mouth, barriers: Barriers): Apron {
  const { mesh } = site
  const { at, other, invert, rise, radius } = mouth
  const first = nearestCell(site, mouth, barriers)!
  const highest = Math.max(invert ?? -Infinity, site.floorOf(first)) + rise / 4
  const nodes = new Set([first])
  for (const node of nodes)
    for (const next of site.neighbours(node)) {
      const point = pointOf(mesh, next)
      const isNear = distance(point, at) < Math.min(radius, distance(point, other))
      if (isNear && site.floorOf(next) <= highest && !barriers.closed.has(faceKey({ from: node, to: next })))
        nodes.add(next)
    }
  const weight = (node: number): number =>
    mesh.area[node] * Math.max(0.05, 1 - (distance(pointOf(mesh, node), at) / radius) ** 2 || 0)
  const total = [...nodes].reduce((sum, node) => sum + weight(node), 0)
  return [...nodes].map((node) => ({ node, share: weight(node) / total }))
}

/** Pairs the cells of two aprons in their order across the conduit, so that each has its share of the water. */
export function threadAprons(site: Site, [from, to]: Point[], aprons: Apron[]): Thread[] {
  const side = (node: number): number =>
    (to[0] - from[0]) * site.mesh.y[node] - (to[1] - from[1]) * site.mesh.x[node]
  const [a, b] = aprons.map((apron) =>
    apron.map((cell) => ({ ...cell })).sort((p, q) => side(p.node) - side(q.node)),
  )
  const threads: Thread[] = []
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const share = Math.min(a[i].share, b[j].share)
    const [from, to] = [a[i].node, b[j].node]
    if (from !== to)
      threads.push({ from, to, share, closesFace: false, floors: [site.floorOf(from), site.floorOf(to)] })
    if ((a[i].share -= share) < 1e-9) i++
    if ((b[j].share -= share) < 1e-9) j++
  }
  return threads
}
