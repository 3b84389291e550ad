import { WET_DEPTH } from '../base/limits.ts'
import { distance, pointOf } from '../mesh/plane.ts'
import type { FlowState } from './flow-state.ts'
import type { Release } from './ports.ts'

/**
 * The weights of a release's nodes. They reach beyond the release itself, and a spill in the water must not land on the
 * bank for that: dry nodes outside it leave their shares to the wet ones.
 */
export function releaseShares(
  water: FlowState,
  { stencil, at, radius, line }: Release,
  time: number,
): Float64Array {
  const { nodes, weights } = stencil
  const isWet = (k: number): boolean => water.isDeeperThan(WET_DEPTH, water.cells.cellOf[nodes[k]], time)
  const isBeyond = (k: number): boolean =>
    !isWet(k) && distance(at, pointOf(water.model.mesh, nodes[k])) >= radius
  const sumOf = (chosen: (k: number) => boolean): number =>
    weights.reduce((sum, weight, k) => (chosen(k) ? sum + weight : sum), 0)
  const [wet, beyond] = [sumOf(isWet), sumOf(isBeyond)]
  if (line || wet === 0 || beyond === 0) return weights
  return weights.map((weight, k) => (isWet(k) ? weight * (1 + beyond / wet) : isBeyond(k) ? 0 : weight))
}
