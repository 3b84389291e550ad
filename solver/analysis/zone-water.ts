// Which water belongs to a source's mixing zone.
//
// Peaks are known only where the water was deeper than WET_DEPTH, but a substance also runs through thinner films. So the
// water over the threshold may start some way from the source, and may lie in several patches.
import { WET_DEPTH } from '../base/limits.ts'
import type { Boundary, Model, Source } from '../model/model.ts'
import { maxOver } from '../base/series.ts'
import { DISSOLVING_DEPTH } from '../transport/carrier.ts'
import { sourceLoad } from './loads.ts'

export type Beside = (node: number) => number[]

/** Particles start at the source's very point, and may be this many cells away when they are first counted. */
const FIRST_FLIGHT = 4

export const boundaryNodes = ({ mesh }: Model, { on }: Pick<Boundary, 'on'>): number[] =>
  on === 'west' ? [0] : on === 'east' ? [mesh.x.length - 1] : [...on]

/** The wet nodes at which a source's plume may start: its own, and the nearest that a film leads to from the others. */
export function entryNodes(model: Model, source: Source, depth: Float64Array, beside: Beside): number[] {
  const isWet = (node: number): boolean => depth[node] > WET_DEPTH
  const found = new Set(source.stencil.nodes)
  const spread = (from: number[]): number[] =>
    from.flatMap(beside).filter((node) => depth[node] > 0 && !found.has(node) && found.add(node))
  // On a steep bank an outfall's water may run off as fast as it comes, and leave no depth.
  let ring = [...found].filter(
    (node) => !isWet(node) && (depth[node] > DISSOLVING_DEPTH || source.kind === 'water'),
  )
  while (ring.length > 0 && !ring.some(isWet)) ring = spread(ring)
  if (model.transport.method === 'particles')
    for (let flight = 0; flight < FIRST_FLIGHT; flight++) spread([...found].filter((node) => depth[node] > 0))
  return [...found].filter(isWet)
}

/** The open nodes that are joined to any of `starts`. */
export function joinedTo(starts: number[], isOpen: (node: number) => boolean, beside: Beside): Set<number> {
  const joined = new Set(starts.filter(isOpen))
  for (const node of joined) for (const next of beside(node)) if (isOpen(next)) joined.add(next)
  return joined
}

/** Where anything but this source may put the water over the threshold. */
export function otherEntries(
  model: Model,
  source: Source,
  substance: number,
  depth: Float64Array,
  beside: Beside,
): number[] {
  const { initial, threshold } = model.substances[substance]
  return [
    ...model.sources
      .filter((other) => other !== source && sourceLoad(model, other, substance) > 0)
      .map((other) => entryNodes(model, other, depth, beside)),
    ...model.boundaries
      .filter(
        ({ concentration: { [substance]: series } }) =>
          series && maxOver(series, 0, model.duration) > threshold!,
      )
      .map((boundary) => boundaryNodes(model, boundary)),
    [...initial.keys()].filter((node) => initial[node] > threshold!),
  ].flat()
}

/** Marks a zone's nodes, and those of short ways from `seed` to each of its patches: through water, where there is any. */
export function bridged(zone: Set<number>, seed: number, depth: Float64Array, beside: Beside): Uint8Array {
  const ways = new Uint8Array(depth.length)
  const previous = new Int32Array(depth.length).fill(-1)
  ways[seed] = 1
  previous[seed] = seed
  const queues = [[seed], [], [], []].map((nodes) => ({ nodes, head: 0 }))
  for (let missing = zone.size - Number(zone.has(seed)); missing > 0;) {
    const queue = queues.find(({ nodes, head }) => head < nodes.length)
    if (!queue) break
    const node = queue.nodes[queue.head++]
    for (const next of beside(node)) {
      if (previous[next] >= 0) continue
      previous[next] = node
      queues[zone.has(next) ? 0 : depth[next] > WET_DEPTH ? 1 : depth[next] > 0 ? 2 : 3].nodes.push(next)
      if (!zone.has(next)) continue
      missing--
      for (let back = next; !ways[back]; back = previous[back]) ways[back] = 1
    }
  }
  return ways
}
