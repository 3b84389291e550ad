// The nodes that share a source, so that its centre is where it was put and not at the nearest node.
import type { Point } from '../base/errors.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { Mesh, Stencil } from '../mesh/mesh.ts'
import { lineStencil } from './diffuser.ts'
import type { Source } from './model.ts'
import { nodesInCircle } from './shapes.ts'

/** A circle with this many nodes in it needs no finer sampling. */
const MANY_NODES = 200
const SAMPLES = 400
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5))
/** A smaller weight is rounding, from a point on a node or an edge. */
const LEAST_WEIGHT = 1e-6

export type SourcePlace = Pick<Source, 'at' | 'radius' | 'line' | 'ports'>

function normalised(shares: Iterable<[number, number]>): Stencil {
  const all = [...shares]
  const sumOf = (list: typeof all): number => list.reduce((sum, [, share]) => sum + share, 0)
  const least = LEAST_WEIGHT * sumOf(all)
  const kept = all.filter(([, share]) => share > least).sort(([a], [b]) => a - b)
  const total = sumOf(kept)
  return {
    nodes: Uint32Array.from(kept, ([node]) => node),
    weights: Float64Array.from(kept, ([, share]) => share / total),
  }
}

/** Points that cover a circle evenly, in opposite pairs. A channel has only its diameter. */
function circlePoints(mesh: Mesh, [x, y]: Point, radius: number): Point[] {
  return Array.from({ length: SAMPLES / 2 }, (_, k): Point[] => {
    const share = (2 * k + 1) / SAMPLES
    const [reach, angle] = mesh.kind === 'channel' ? [share, 0] : [Math.sqrt(share), k * GOLDEN_ANGLE]
    return [radius, -radius].map((r) => [x + r * reach * Math.cos(angle), y + r * reach * Math.sin(angle)])
  }).flat()
}

/**
 * The linear weights of a point, or their mean over a circle. With `whole`, the source takes whole cells instead: those
 * within its radius by their areas, or the one that holds it.
 */
export function sourceStencil(mesh: Mesh, place: SourcePlace, whole = false): Stencil {
  const { at, radius, line, ports } = place
  if (line) return lineStencil(mesh, line, ports)
  const locator = meshLocator(mesh)
  const inside = radius > 0 ? nodesInCircle(mesh, mesh.kind === 'channel' ? [at[0], 0] : at, radius) : []
  const byArea = (): Stencil => normalised(inside.map((node) => [node, mesh.area[node]]))
  if (inside.length >= (whole ? 1 : MANY_NODES)) return byArea()
  const points = radius > 0 && !whole ? circlePoints(mesh, at, radius) : []
  const stencils = points.flatMap((point) => locator.stencil(...point) ?? [])
  if (stencils.length === 0 && inside.length > 0) return byArea()
  if (stencils.length === 0) stencils.push(locator.closest(...at).stencil)
  const shares = new Map<number, number>()
  for (const { nodes, weights } of stencils)
    nodes.forEach((node, k) => shares.set(node, (shares.get(node) ?? 0) + weights[k]))
  if (!whole) return normalised(shares)
  const heaviest = [...shares].reduce((a, b) => (b[1] > a[1] ? b : a))[0]
  return normalised([[mesh.kind === 'channel' ? locator.nearest(...at) : heaviest, 1]])
}

/** A withdrawal must not draw on a dry bank beside it. In a channel, water enters one cell, as in the papers. */
export const takesWholeCells = (
  mesh: Mesh,
  source: Pick<Source, 'kind'> & { discharge?: { values: Float64Array } },
): boolean =>
  source.kind === 'water' && (mesh.kind === 'channel' || source.discharge!.values.some((value) => value < 0))
