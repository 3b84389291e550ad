// One value for each node of the mesh, from those of the fine cells.
import { pieceHeights, type FineGround, type Pieces } from '../../model/pieces.ts'

/** Each cell's mass over its volume. A dry cell shows its lowest piece. */
export function cellMeans(
  { start, node, area }: Pieces,
  heights: Float64Array,
  values: Float64Array,
): Float64Array {
  const means = new Float64Array(start.length - 1)
  for (let cell = 0; cell < means.length; cell++) {
    let deepest = start[cell]
    for (let p = deepest + 1; p < start[cell + 1]; p++) if (heights[p] > heights[deepest]) deepest = p
    // Differences from one piece keep a uniform value exact.
    const base = values[node[deepest]]
    let [sum, volume, low, high] = [0, 0, base, base]
    for (let p = start[cell]; p < start[cell + 1]; p++) {
      if (!(heights[p] > 0)) continue
      sum += area[p] * heights[p] * (values[node[p]] - base)
      volume += area[p] * heights[p]
      low = Math.min(low, values[node[p]])
      high = Math.max(high, values[node[p]])
    }
    means[cell] = volume > 0 ? Math.min(high, Math.max(low, base + sum / volume)) : base
  }
  return means
}

/**
 * The fine node whose history stands for each cell's: the one with the least peak that is not under the cell's mean
 * peak. So a node's peak is not under its concentration in any frame, and agrees with its arrival and time above.
 * `fullest` is the most that each cell has held.
 */
export function typicalPieces(ground: FineGround, fullest: Float64Array, peak: Float64Array): Uint32Array {
  const { start, node } = ground.pieces
  const means = cellMeans(ground.pieces, pieceHeights(ground, fullest), peak)
  return Uint32Array.from(means, (mean, cell) => {
    let best = peak[cell] >= mean ? cell : -1
    for (let p = start[cell]; p < start[cell + 1]; p++)
      if (peak[node[p]] >= mean && (best < 0 || peak[node[p]] < peak[best])) best = node[p]
    return best < 0 ? cell : best
  })
}
