// How the fine cells of transport nest in the flow's cells, and how deep the water is in each.
//
// A side is cut into an even number of parts, so the faces of the flow's cells run along those of the fine ones, or through
// their middles. A fine cell is therefore one piece of one coarse cell, or two halves in two.
import { edgeId, startsOf } from '../mesh/half-edges.ts'
import type { Subdivision } from '../mesh/subdivide.ts'
import type { Model } from './model.ts'
import { ridgesOf } from './ridges.ts'

export interface Pieces {
  /** Coarse node i has the pieces from `start[i]` up to `start[i + 1]`. */
  start: Uint32Array
  /** Each piece's coarse node, fine node and area. */
  owner: Uint32Array
  node: Uint32Array
  area: Float64Array
  /** Two for each fine node: its pieces, which are the same unless it is halved. */
  ofNode: Uint32Array
}

/** The edges across which water may be kept apart, by `edgeId`. */
export const partingEdges = (model: Model): Set<number> =>
  new Set(
    [
      ...model.structures.flatMap(({ passages }) => passages.filter(({ closesFace }) => closesFace)),
      ...ridgesOf(model),
    ].map(({ from, to }) => edgeId(from, to)),
  )

/** A cell that a structure's line or a ridge would halve goes whole to one side, since it must not join the two. */
export function cutPieces(coarse: Model, { mesh, corners, weights }: Subdivision): Pieces {
  const closed = partingEdges(coarse)
  const owners: number[] = []
  const nodes: number[] = []
  for (let node = 0, at = 0; at < corners.length; node++, at += 3) {
    const most = Math.max(weights[at], weights[at + 1], weights[at + 2])
    for (let k = at, first = -1; k < at + 3; k++) {
      if (weights[k] < most || (first >= 0 && closed.has(edgeId(first, corners[k])))) continue
      first = corners[k]
      owners.push(first)
      nodes.push(node)
    }
  }
  const start = startsOf(coarse.bed.length, 1, Uint32Array.from(owners))
  const next = start.slice()
  const [owner, node] = [new Uint32Array(owners.length), new Uint32Array(owners.length)]
  const area = new Float64Array(owners.length)
  const ofNode = new Uint32Array(2 * mesh.x.length)
  nodes.forEach((fine, k) => {
    const piece = next[owners[k]]++
    const isSecond = nodes[k - 1] === fine
    owner[piece] = owners[k]
    node[piece] = fine
    area[piece] = mesh.area[fine] / (isSecond || nodes[k + 1] === fine ? 2 : 1)
    ofNode[2 * fine + 1] = piece
    if (!isSecond) ofNode[2 * fine] = piece
  })
  return { start, owner, node, area, ofNode }
}

/** The fine cells' ground, with what it was cut from. */
export interface FineGround {
  coarse: Model
  subdivision: Subdivision
  pieces: Pieces
  /** The mean of the terrain over each fine cell. */
  bed: Float64Array
}

/** A neighbour's level tilts a cell's surface in full while they differ by less than this share of the depth. */
const GENTLE = 0.5

/**
 * The height of the water over each piece, negative where it is dry, so that each coarse cell holds its `volume`.
 * The surface has the slope of the neighbours' levels; over a fall, only as far as the bed falls with it.
 */
export function pieceHeights(
  { coarse, subdivision, pieces, bed }: FineGround,
  volume: Float64Array,
): Float64Array {
  const { start, node } = pieces
  const { corners, weights } = subdivision
  const { area } = coarse.mesh
  const heights = new Float64Array(node.length)
  const levels = new Float64Array(volume.length)
  for (let i = 0; i < volume.length; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) heights[p] = coarse.bed[i] - bed[node[p]]
    levels[i] = coarse.bed[i] + fill(pieces, i, volume[i], heights)
  }
  for (let i = 0; i < volume.length; i++) {
    if (!(volume[i] > 0) || start[i + 1] - start[i] === 1) continue
    for (let p = start[i]; p < start[i + 1]; p++)
      for (let k = 3 * node[p], end = k + 3; k < end; k++) {
        const j = corners[k]
        if (j === i || !(volume[j] > 0)) continue
        let rise = levels[j] - levels[i]
        if (Math.abs(rise) > GENTLE * Math.min(volume[i] / area[i], volume[j] / area[j])) {
          const ofBed = coarse.bed[j] - coarse.bed[i]
          rise = rise * ofBed <= 0 ? 0 : Math.abs(rise) < Math.abs(ofBed) ? rise : ofBed
        }
        heights[p] += weights[k] * rise
      }
    fill(pieces, i, volume[i], heights)
  }
  return heights
}

/** Lifts a cell's heights alike until it holds the volume, and returns the lift. Newton's method, from above. */
function fill({ start, area }: Pieces, cell: number, volume: number, heights: Float64Array): number {
  const [from, to] = [start[cell], start[cell + 1]]
  let highest = -Infinity
  for (let p = from; p < to; p++) highest = Math.max(highest, heights[p])
  // From the deepest piece, so that the last trace of water is not lost to rounding.
  for (let p = from; p < to; p++) heights[p] -= highest
  let lift = volume > 0 ? Infinity : 0
  for (let wetBefore = Infinity; lift > 0;) {
    let [wet, held] = [0, 0]
    for (let p = from; p < to; p++) {
      if (!(heights[p] + lift > 0)) continue
      wet += area[p]
      held += area[p] * heights[p]
    }
    if (wet >= wetBefore) break
    wetBefore = wet
    lift = (volume - held) / wet
  }
  for (let p = from; p < to; p++) heights[p] += lift
  return lift - highest
}

/** Each fine node's depth, from its pieces' heights. */
export function fineDepths(
  { pieces: { node, area }, subdivision: { mesh } }: FineGround,
  heights: Float64Array,
): Float64Array {
  const depth = new Float64Array(mesh.x.length)
  for (let p = 0; p < node.length; p++)
    if (heights[p] > 0) depth[node[p]] += (heights[p] * area[p]) / mesh.area[node[p]]
  return depth
}
