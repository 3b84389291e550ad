// Dams that interpolation builds across a channel, where the survey shows none.
import type { Point, Problem } from '../base/errors.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { TriangleMesh } from '../mesh/mesh.ts'
import { between, pointOf, rangeOf } from '../mesh/plane.ts'
import { neighbourLookup, nodesWhere } from '../mesh/gaps.ts'
import type { ScatteredPoints } from './inputs.ts'
import { coordinates, counted } from '../base/text.ts'

/** A rise of this share of the channel's depth is a dam. */
const DAM = 0.5

/** Where the mesh has no deep way from one section to the next. The sections are in order along the river. */
export function damsBetweenSections(
  sections: ScatteredPoints[],
  mesh: TriangleMesh,
  bed: Float64Array,
): Problem[] {
  const [locator, neighbours] = [meshLocator(mesh), neighbourLookup(mesh)]
  const deepest = sections.map((section) => {
    const { values } = section
    const [lowest] = rangeOf(values)
    const at = pointOf(section, values.indexOf(lowest))
    const corners = [...(locator.stencil(...at)?.nodes ?? [])].filter((node) => Number.isFinite(bed[node]))
    const node = corners.sort((a, b) => bed[a] - bed[b]).at(0)
    return { at, node, depth: Math.min(values[0], values.at(-1)!) - lowest }
  })
  const joined = (from: number, to: number, level: number): boolean => {
    const reached = new Set([from])
    for (const node of reached) {
      if (node === to) return true
      for (const other of neighbours(node)) if (bed[other] <= level) reached.add(other)
    }
    return false
  }
  const dams = deepest.slice(1).flatMap((to, k): Point[] => {
    const from = deepest[k]
    const depth = Math.min(from.depth, to.depth)
    if (from.node === undefined || to.node === undefined || depth <= 0) return []
    const level = Math.max(bed[from.node], bed[to.node]) + DAM * depth
    return joined(from.node, to.node, level) ? [] : [between(from.at, to.at, 0.5)]
  })
  if (dams.length === 0) return []
  return [
    {
      at: dams[0],
      cause: `On the mesh, the deep channel breaks off between cross-sections in ${places(dams)}. That may dam the river.`,
      remedy:
        'Add sections where the river bends, or refine the mesh if the channel is narrower than its cells.',
    },
  ]
}

/**
 * Fills the bed from its lowest node up, and notes where two deep pools first meet. `spanned` marks the nodes between
 * soundings that are far apart: a sill there was not measured.
 */
export function damsBetweenSoundings(mesh: TriangleMesh, bed: Float64Array, spanned: Uint8Array): Problem[] {
  if (!spanned.includes(1)) return []
  const rising = nodesWhere(bed, Number.isFinite).sort((a, b) => bed[a] - bed[b])
  // High ground at the edge of the mesh is no part of the channel's depth.
  const depth = bed[rising[Math.floor(0.75 * rising.length)]] - bed[rising[0]]
  const neighbours = neighbourLookup(mesh)
  /** Leads from each flooded node towards the lowest of its pool. */
  const lower = new Int32Array(bed.length).fill(-1)
  const bottomOf = (node: number): number => {
    while (lower[node] !== node) node = lower[node] = lower[lower[node]]
    return node
  }
  const dams: Point[] = []
  for (const node of rising) {
    lower[node] = node
    for (const other of neighbours(node)) {
      if (lower[other] < 0) continue
      const [deep, shallow] = [bottomOf(node), bottomOf(other)].sort((a, b) => bed[a] - bed[b])
      if (deep === shallow) continue
      lower[shallow] = deep
      if (spanned[node] && depth > 0 && bed[node] - bed[shallow] > DAM * depth) dams.push(pointOf(mesh, node))
    }
  }
  // One sill may be the bank of a pond. Tracks make one after another.
  if (dams.length < 2) return []
  return [
    {
      at: dams[0],
      cause: `Between lines of soundings, the interpolated bed rises across the deep water in ${places(dams)}. That may dam the river.`,
      remedy:
        'Check the bed on the map. Give tracks that cross the river as a layer of cross-sections, over the other points.',
    },
  ]
}

const places = (dams: Point[]): string =>
  `${counted(dams.length, 'place')}, ${dams.length > 1 ? 'the first ' : ''}near ${coordinates(dams[0])}`
