// How large a zone could be that the cells are too large to show.
//
// A cell of size Δ dilutes a release over its own width. If that leaves r times the threshold, with r ≤ 1, the exact
// Gaussian plume or cloud is at most Δ√r wide, and a zone of width w is about w² u / (π K) long at most.
import { dragCoefficient } from '../model/friction.ts'
import type { ScenarioResults } from '../record/results.ts'
import type { LimitCheck } from './answer-types.ts'

export type ZoneSize = Record<LimitCheck['measure'], number>

/** Speed over the dispersion across the flow (1/m). Without dispersion nothing dilutes a plume, and it is infinite. */
function slenderness({ model, maxima }: ScenarioResults, node: number): number {
  const { transport, friction, gravity } = model
  const depth = maxima.depth[node]
  if (typeof transport.dispersion === 'number')
    return transport.dispersion > 0 ? maxima.speed[node] / transport.dispersion : Infinity
  // A channel's own dispersion is along it, and its plume already fills its width.
  if (!('across' in transport.dispersion)) return 0
  const drag = friction ? dragCoefficient(friction, node, depth, gravity) : 0
  return 1 / (transport.dispersion.across * depth * Math.sqrt(drag))
}

/** For a zone that starts at `entries`, is at most `width` wide, and lies in a river `riverWidth` wide. */
export function greatestSize(
  results: ScenarioResults,
  entries: number[],
  width: number,
  riverWidth: number,
): ZoneSize {
  const slender = entries.reduce((most, node) => Math.max(most, slenderness(results, node)), 0)
  const length = width > 0 ? width + (width * width * slender) / Math.PI : 0
  return { length, width, widthShare: Math.min(1, width / riverWidth), area: length * width }
}
