// Where on the outline a boundary lies.
import type { Point } from '../base/errors.ts'
import { edgeId } from '../mesh/half-edges.ts'
import { widthAt, type Mesh } from '../mesh/mesh.ts'
import { edgeLines, outlineEdges, outlineRings } from '../mesh/outline.ts'
import { distance, nearestShare, nodeDistance, pointOf, segmentDistance } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Domain } from './domain.ts'
import type { Boundary } from './model.ts'
import { coordinates, counted, figure, quotedList } from '../base/text.ts'

export type Stretch = Boundary['on']

/** A point within this many edges of an open stretch's end means that end. */
const SNAP_EDGES = 1.5
/** A stretch this many times the distance between its ends takes in the banks. A half circle is 1.57. */
const ROUNDABOUT = 2
/** Nodes that widen or narrow an opening by this factor change what it passes. */
const RESIZED = 1.4

/** The stretches that a boundary file declares open. */
export const openStretches = ({ lines }: Domain): Domain['lines'] =>
  lines.filter(({ name, edges }) => /^open-\d+$/.test(name) && edges.length > 0)

export function findStretch(
  context: BuildContext,
  domain: Domain,
  on: string | [Point, Point],
  place: string,
): Stretch {
  if (domain.mesh.kind === 'channel') {
    if (on === 'west' || on === 'east') return on
    refuse({ place, cause: 'A 1D channel is open only at its ends.', remedy: 'Use "west" or "east".' })
  }
  if (typeof on === 'string') return namedStretch(context, domain, on, place)
  const open = openStretches(domain).find(({ edges }) => hasEndsAt(domain.mesh, edges, on))
  if (open) return namedStretch(context, domain, open.name, place)
  return stretchBetween(context, domain.mesh, on, place)
}

export function stretchLines(mesh: Mesh, stretch: Stretch): Point[][] {
  if (typeof stretch !== 'string') return edgeLines(mesh, stretch)
  if (mesh.kind !== 'channel') return []
  const x = mesh.faces.at(stretch === 'west' ? 0 : -1)!
  return [[-0.5, 0.5].map((side): Point => [x, side * widthAt(mesh, x)])]
}

export function stretchNodes(mesh: Mesh, stretch: Stretch): number[] {
  if (typeof stretch !== 'string') return [...stretch]
  return [stretch === 'west' ? 0 : mesh.x.length - 1]
}

export function stretchMiddle(mesh: Mesh, stretch: Stretch): Point {
  const nodes = stretchNodes(mesh, stretch)
  return pointOf(mesh, nodes[nodes.length >> 1])
}

export function edgeIds(edges: Uint32Array): number[] {
  return Array.from({ length: edges.length / 2 }, (_, k) => edgeId(edges[2 * k], edges[2 * k + 1]))
}

function namedStretch(context: BuildContext, { mesh, lines }: Domain, name: string, place: string): Stretch {
  const named = lines.filter((line) => line.name === name)
  if (named.length === 0) {
    const names =
      lines.length > 0 ? `Use one of ${quotedList(lines.map((line) => line.name))}, or give` : 'Give'
    refuse({
      place,
      cause: `The mesh has no line named "${name}".`,
      remedy: `${names} two points on the outline.`,
    })
  }
  const wanted = new Set(named.flatMap(({ edges }) => edgeIds(edges)))
  const found = outlineEdges(mesh).filter(([a, b]) => wanted.has(edgeId(a, b)))
  const at = named[0].edges.length > 0 ? pointOf(mesh, named[0].edges[0]) : undefined
  if (found.length === 0)
    refuse({
      place,
      at,
      cause: `The line "${name}" does not run along the outline of the mesh.`,
      remedy: 'Choose a line on the outline, or give two points on it.',
    })
  if (found.length < wanted.size)
    context.warn({
      place,
      at,
      cause: `The line "${name}" has ${counted(wanted.size - found.length, 'edge')} off the outline. Only the rest is open.`,
    })
  return Uint32Array.from(found.flat())
}

function hasEndsAt(mesh: Mesh, edges: Uint32Array, [first, second]: [Point, Point]): boolean {
  const ends = [...edges.keys()].filter((k) => edges.indexOf(edges[k]) === edges.lastIndexOf(edges[k]))
  if (ends.length !== 2) return false
  const span = nodeDistance(mesh, edges[ends[0]], edges[ends[1]])
  const near = (point: Point, k: number): boolean =>
    distance(point, pointOf(mesh, edges[k])) <=
    Math.min(SNAP_EDGES * nodeDistance(mesh, edges[k], edges[k ^ 1]), 0.45 * span)
  return (near(first, ends[0]) && near(second, ends[1])) || (near(first, ends[1]) && near(second, ends[0]))
}

interface Foot {
  /** The place in the ring of the node that the point means. */
  index: number
  gap: number
  edge: number
}

function footOnRing(mesh: Mesh, ring: Uint32Array, point: Point): Foot {
  let best: Foot = { index: 0, gap: Infinity, edge: 0 }
  ring.forEach((node, k) => {
    const next = (k + 1) % ring.length
    const [a, b] = [pointOf(mesh, node), pointOf(mesh, ring[next])]
    const gap = segmentDistance(point, a, b)
    if (gap < best.gap)
      best = { index: nearestShare(point, a, b) > 0.5 ? next : k, gap, edge: distance(a, b) }
  })
  return best
}

/** The shorter way round the ring that is nearest to both points. */
function stretchBetween(context: BuildContext, mesh: Mesh, points: [Point, Point], place: string): Stretch {
  const { ring, feet } = outlineRings(mesh)
    .map((ring) => ({ ring, feet: points.map((point) => footOnRing(mesh, ring, point)) }))
    .reduce((a, b) => (b.feet[0].gap + b.feet[1].gap < a.feet[0].gap + a.feet[1].gap ? b : a))
  const [first, second] = feet.map(({ index }) => index)
  const span = nodeDistance(mesh, ring[first], ring[second])
  feet.forEach(({ gap, edge }, k) => {
    const problem = {
      place: `${place}[${k}]`,
      at: points[k],
      cause: `The point ${coordinates(points[k])} is ${figure(Number(gap.toPrecision(3)))} m from the outline.`,
      remedy: 'Put both points on the outline of the mesh.',
    }
    if (gap > Math.max(span / 2, 3 * edge)) refuse(problem)
    if (gap > Math.max(span / 20, edge)) context.warn(problem)
  })
  if (first === second)
    refuse({
      place,
      at: points[0],
      cause: 'Both points fall on one node of the outline, so the boundary has no length.',
      remedy: 'Move them apart, or refine the mesh there.',
    })
  const walk = (from: number, to: number): { edges: number[]; length: number } => {
    const way = { edges: [] as number[], length: 0 }
    for (let k = from; k !== to; k = (k + 1) % ring.length) {
      const next = ring[(k + 1) % ring.length]
      way.edges.push(ring[k], next)
      way.length += nodeDistance(mesh, ring[k], next)
    }
    return way
  }
  const [forth, back] = [walk(first, second), walk(second, first)]
  const { edges, length } = forth.length <= back.length ? forth : back
  const metres = (value: number): string => `${Number(value.toPrecision(3))} m`
  const apart = distance(...points)
  if (length > ROUNDABOUT * span)
    context.warn({
      place,
      at: pointOf(mesh, edges[edges.length >> 1]),
      cause: `Its ends are ${metres(span)} apart, and it opens all ${metres(length)} of the outline between them.`,
      remedy:
        'A boundary follows the outline. To open the end of a reach, put the points on its two corners.',
    })
  else if (Math.max(span / apart, apart / span) > RESIZED)
    context.warn({
      place,
      at: points[0],
      cause: `Its points are ${metres(apart)} apart, but their nearest nodes make it ${metres(span)} wide.`,
      remedy: 'Refine the mesh there.',
    })
  return Uint32Array.from(edges)
}
