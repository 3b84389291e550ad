// The model on the finer cells that transport may use.
import type { Point } from '../base/errors.ts'
import { edgeId } from '../mesh/half-edges.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { TriangleMesh } from '../mesh/mesh.ts'
import { spreadOver, subdivide, type Subdivision } from '../mesh/subdivide.ts'
import type { Model } from './model.ts'
import { cutPieces, fineDepths, partingEdges, pieceHeights, type FineGround } from './pieces.ts'
import { sourceStencil, takesWholeCells } from './source-stencil.ts'
import type { Structure } from './structure-types.ts'
import { frictionIn, terrainIn } from './subgrid.ts'

/** Which triangles transport cuts, and each side into how many parts. */
export interface Refinement {
  parts: number
  /** A flag for each triangle. */
  triangles: Uint8Array
}

export interface RefinedModel extends FineGround {
  /** All that transport and its answers read. No flow can be computed on it. */
  model: Model
}

/** The weights of its own corner, and of each other, at the centroid of the third of a triangle that is in a cell. */
const [OWN, OTHER] = [22 / 36, 7 / 36]

/** The mean over each fine cell of something that is known at every place of the coarse triangles. */
function cellMeans(
  coarse: TriangleMesh,
  { mesh, corners, weights, parent }: Subdivision,
  valueIn: (triangle: number, s: number, t: number) => number,
): Float64Array {
  const means = new Float64Array(mesh.x.length)
  const first = new Float64Array(mesh.x.length).fill(NaN)
  const [s, t] = [new Float64Array(3), new Float64Array(3)]
  for (let fine = 0; fine < parent.length; fine++) {
    const triangle = parent[fine]
    for (let k = 0; k < 3; k++) {
      s[k] = t[k] = 0
      for (let at = 3 * mesh.triangles[3 * fine + k], end = at + 3; at < end; at++) {
        if (corners[at] === coarse.triangles[3 * triangle + 1]) s[k] += weights[at]
        if (corners[at] === coarse.triangles[3 * triangle + 2]) t[k] += weights[at]
      }
    }
    const share = Math.abs((s[1] - s[0]) * (t[2] - t[0]) - (s[2] - s[0]) * (t[1] - t[0]))
    const third = (share * triangleArea(coarse, triangle)) / 3
    const [sumS, sumT] = [OTHER * (s[0] + s[1] + s[2]), OTHER * (t[0] + t[1] + t[2])]
    for (let k = 0; k < 3; k++) {
      const node = mesh.triangles[3 * fine + k]
      const value = valueIn(triangle, sumS + (OWN - OTHER) * s[k], sumT + (OWN - OTHER) * t[k])
      // Differences keep level ground level to the last bit.
      if (Number.isNaN(first[node])) first[node] = value
      means[node] += ((value - first[node]) * third) / mesh.area[node]
    }
  }
  return means.map((mean, node) => first[node] + mean)
}

function triangleArea({ x, y, triangles }: TriangleMesh, triangle: number): number {
  const [a, b, c] = [triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]]
  return ((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])) / 2
}

/** The fine nodes that have a piece in any of these cells. */
function nodesIn({ pieces: { start, node } }: FineGround, cells: Uint32Array): Uint32Array {
  const found = new Set<number>()
  for (const cell of cells) for (let p = start[cell]; p < start[cell + 1]; p++) found.add(node[p])
  return Uint32Array.from(found)
}

/** Links keep their nodes. A face that a structure closes becomes all the fine faces along it. */
function finePassages({ pieces, subdivision: { mesh } }: FineGround, structure: Structure): Structure {
  const { start, node, ofNode } = pieces
  const closed = structure.passages.filter(({ closesFace }) => closesFace)
  if (closed.length === 0) return structure
  const near = new Set(closed.flatMap(({ from }) => [...node.subarray(start[from], start[from + 1])]))
  const edges: [number, number][] = []
  for (let t = 0; t < mesh.triangles.length; t += 3)
    for (let k = 0; k < 3; k++) {
      const from = mesh.triangles[t + k]
      if (!near.has(from)) continue
      edges.push([from, mesh.triangles[t + ((k + 1) % 3)]], [from, mesh.triangles[t + ((k + 2) % 3)]])
    }
  const isIn = (fine: number, cell: number): boolean =>
    pieces.owner[ofNode[2 * fine]] === cell || pieces.owner[ofNode[2 * fine + 1]] === cell
  const passages = structure.passages.flatMap((passage) => {
    if (!passage.closesFace) return [passage]
    const across = edges.filter(
      ([a, b]) =>
        isIn(a, passage.from) && isIn(b, passage.to) && !isIn(b, passage.from) && !isIn(a, passage.to),
    )
    return across.map(([from, to]) => ({ ...passage, from, to }))
  })
  return { ...structure, passages } as Structure
}

/**
 * A concentration on the fine cells, with the mass that each coarse cell has. It slopes as the neighbours do, as far as
 * it stays within their range.
 */
function fineConcentration(ground: FineGround, heights: Float64Array, values: Float64Array): Float64Array {
  const { start, node, area } = ground.pieces
  const { corners, mesh } = ground.subdivision
  const linear = spreadOver(ground.subdivision, values)
  const result = new Float64Array(mesh.x.length)
  const held = new Float64Array(mesh.x.length)
  const volumeOf = (p: number): number => area[p] * Math.max(heights[p], 1e-200)
  values.forEach((own, i) => {
    let [sum, volume, low, high] = [0, 0, own, own]
    for (let p = start[i]; p < start[i + 1]; p++) {
      sum += volumeOf(p) * (linear[node[p]] - own)
      volume += volumeOf(p)
      for (let k = 3 * node[p]; k < 3 * node[p] + 3; k++) {
        low = Math.min(low, values[corners[k]])
        high = Math.max(high, values[corners[k]])
      }
    }
    const offOf = (p: number): number => linear[node[p]] - own - sum / volume
    let share = 1
    for (let p = start[i]; p < start[i + 1]; p++)
      if (offOf(p) !== 0) share = Math.min(share, ((offOf(p) > 0 ? high : low) - own) / offOf(p))
    for (let p = start[i]; p < start[i + 1]; p++) {
      const value = Math.min(high, Math.max(low, own + share * offOf(p)))
      const before = result[node[p]]
      held[node[p]] += volumeOf(p)
      const mean = before + (volumeOf(p) / held[node[p]]) * (value - before)
      result[node[p]] = Math.min(Math.max(before, value), Math.max(Math.min(before, value), mean))
    }
  })
  return result
}

/** `depth` is each coarse node's at t = 0. */
export function refineModel(
  coarse: Model,
  { parts, triangles }: Refinement,
  depth: Float64Array,
): RefinedModel {
  const coarseMesh = coarse.mesh as TriangleMesh
  const subdivision = subdivide(coarseMesh, triangles, parts)
  const { mesh } = subdivision
  const bed = cellMeans(coarseMesh, subdivision, (triangle, s, t) => terrainIn(coarse, triangle, s, t))
  const ground = { coarse, subdivision, pieces: cutPieces(coarse, subdivision), bed }
  const heights = pieceHeights(
    ground,
    depth.map((each, node) => each * coarseMesh.area[node]),
  )
  const fineDepth = fineDepths(ground, heights)
  const spread = (values: Float64Array): Float64Array => spreadOver(subdivision, values)
  const { friction, transport, infiltration, initial } = coarse
  const { storage } = transport
  const parting = partingEdges(coarse)
  // The fine cells are too small to say which side of a ridge a place is on, so there the mesh's nodes stand.
  const isParted = (at: Point): boolean => {
    const { nodes } = meshLocator(coarseMesh).closest(...at).stencil
    return nodes.some((node, k) => parting.has(edgeId(node, nodes[(k + 1) % 3])))
  }
  const model: Model = {
    ...coarse,
    ...{ mesh, bed, subgrid: null, viscosity: null },
    friction: friction && {
      law: friction.law,
      values: cellMeans(coarseMesh, subdivision, (...place) => frictionIn(coarse, friction.values, ...place)),
    },
    initial: {
      level: fineDepth.map((each, node) => bed[node] + each),
      ...{ depth: fineDepth, u: spread(initial.u), v: spread(initial.v) },
    },
    boundaries: coarse.boundaries.map((boundary) => {
      const on = boundary.on as Uint32Array
      const edges = Array.from({ length: on.length / 2 }, (_, k) =>
        subdivision.along(on[2 * k], on[2 * k + 1]),
      )
      const pairs = edges.flatMap((nodes) => nodes.slice(1).flatMap((end, k) => [nodes[k], end]))
      return { ...boundary, on: Uint32Array.from(pairs) }
    }),
    substances: coarse.substances.map((substance) => ({
      ...substance,
      initial: fineConcentration(ground, heights, substance.initial),
    })),
    sources: coarse.sources.map((source) => {
      if (!takesWholeCells(mesh, source))
        return source.radius === 0 && !source.line && isParted(source.at)
          ? source
          : { ...source, stencil: sourceStencil(mesh, source) }
      const nodes = nodesIn(ground, source.stencil.nodes)
      return { ...source, stencil: { nodes, weights: new Float64Array(nodes.length).fill(1 / nodes.length) } }
    }),
    structures: coarse.structures.map((structure) => finePassages(ground, structure)),
    rain: coarse.rain.map((rain) => ({ ...rain, nodes: nodesIn(ground, rain.nodes) })),
    infiltration: infiltration && { initial: spread(infiltration.initial), rate: spread(infiltration.rate) },
    gauges: coarse.gauges.map((gauge) => ({
      ...gauge,
      stencil: isParted(gauge.at) ? gauge.stencil : meshLocator(mesh).closest(...gauge.at).stencil,
    })),
    transport: {
      ...transport,
      refine: 1,
      ...(storage && { storage: { share: spread(storage.share), exchange: spread(storage.exchange) } }),
    },
  }
  return { ...ground, model }
}
