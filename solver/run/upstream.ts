// The water from which a substance can still reach a gauge.
import { WET_DEPTH } from '../base/limits.ts'
import type { Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import type { FlowFrame } from '../record/results.ts'

/** Against a current, dispersion leaves e^-Pe of a concentration, for the Péclet number Pe of the way. */
const MOST_PECLET = 8
/** Of a cell: the scheme mixes at least this much. */
const CELL_PECLET = 3
const BUCKETS_PER_PECLET = 4

/**
 * The nodes from which water in `flow` comes to `starts`, or nearly so. `dispersion` is the greatest along the flow
 * (m²/s); with Infinity, all the water that is joined to them counts. This is Dijkstra's method with Dial's buckets.
 */
export function upstreamOf(
  { mesh }: Model,
  { around, nodeOf, cellOf }: Cells,
  { depth, u, v }: FlowFrame,
  starts: Iterable<number>,
  dispersion: (node: number) => number,
): number[] {
  const cost = new Float64Array(depth.length).fill(Infinity)
  const buckets = [[...starts]]
  for (const node of buckets[0]) cost[node] = 0
  const done = new Uint8Array(depth.length)
  const found: number[] = []
  for (let bucket = 0; bucket < buckets.length; bucket++)
    for (const node of buckets[bucket] ?? []) {
      if (done[node]) continue
      done[node] = 1
      found.push(node)
      for (let k = around.start[cellOf[node]]; k < around.start[cellOf[node] + 1]; k++) {
        const from = nodeOf[around.cell[k]]
        if (done[from] || !(depth[from] > WET_DEPTH)) continue
        const [dx, dy] = [mesh.x[from] - mesh.x[node], mesh.y[from] - mesh.y[node]]
        const [meanU, meanV] = [(u[from] + u[node]) / 2, (v[from] + v[node]) / 2]
        const against = meanU * dx + meanV * dy
        const mixing = Math.max(
          dispersion(from),
          (Math.hypot(meanU, meanV) * Math.hypot(dx, dy)) / CELL_PECLET,
        )
        const through = cost[node] + (against > 0 ? against / mixing : 0)
        if (!(through < Math.min(cost[from], MOST_PECLET))) continue
        cost[from] = through
        const later = (buckets[Math.max(bucket, Math.floor(BUCKETS_PER_PECLET * through))] ??= [])
        later.push(from)
      }
    }
  return found.filter((node) => depth[node] > WET_DEPTH)
}
