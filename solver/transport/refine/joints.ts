// Where the pieces of the fine cells meet: inside a coarse cell, or across one of its faces.
import type { Cells } from '../../mesh/cells.ts'
import { startsOf } from '../../mesh/half-edges.ts'
import type { Pieces } from '../../model/pieces.ts'
import { faceBetween } from '../../record/layout.ts'

/**
 * A joint is a fine face, or the cut through a halved cell. Coarse face f has the joints from `start[f]` up to
 * `start[f + 1]`, which lead from its left to its right. Those inside the coarse nodes' cells follow, node by node.
 */
export interface Joints {
  start: Uint32Array
  from: Uint32Array
  to: Uint32Array
  /** The fine face plus 1, negative if it runs the other way. 0 for a cut. */
  face: Int32Array
  /** The normal, as long as the joint. */
  nx: Float64Array
  ny: Float64Array
  length: Float64Array
  /** One over the distance between the two nodes. */
  closeness: Float64Array
}

export function findJoints(coarse: Cells, fine: Cells, { owner, ofNode }: Pieces): Joints {
  const { faces, nodeOf, x, y } = fine
  const halved = [...nodeOf.keys()].filter((node) => ofNode[2 * node] !== ofNode[2 * node + 1])
  const count = faces.count + halved.length
  const ends = new Uint32Array(2 * count)
  /** The sum of each piece's outward normals. What it lacks of 0 is the cut. */
  const [openX, openY] = [new Float64Array(owner.length), new Float64Array(owner.length)]
  for (let f = 0; f < faces.count; f++) {
    const i = 2 * nodeOf[faces.left[f]]
    const j = 2 * nodeOf[faces.right[f]]
    const touches = (piece: number, other: number): boolean =>
      owner[piece] === owner[ofNode[other]] || owner[piece] === owner[ofNode[other + 1]]
    const a = (ends[2 * f] = ofNode[!touches(ofNode[i], j) && touches(ofNode[i + 1], j) ? i + 1 : i])
    const b = (ends[2 * f + 1] = ofNode[owner[ofNode[j + 1]] === owner[a] ? j + 1 : j])
    openX[a] += faces.nx[f] * faces.length[f]
    openY[a] += faces.ny[f] * faces.length[f]
    openX[b] -= faces.nx[f] * faces.length[f]
    openY[b] -= faces.ny[f] * faces.length[f]
  }
  halved.forEach((node, k) => ends.set(ofNode.subarray(2 * node, 2 * node + 2), 2 * (faces.count + k)))

  const group = new Uint32Array(count).map((_, k) => {
    const [i, j] = [owner[ends[2 * k]], owner[ends[2 * k + 1]]]
    return i === j ? coarse.faces.count + i : faceBetween(coarse, coarse.cellOf[i], coarse.cellOf[j])
  })
  const start = startsOf(coarse.faces.count + coarse.count, 1, group)
  const next = start.slice()
  const [from, to, face] = [new Uint32Array(count), new Uint32Array(count), new Int32Array(count)]
  const [nx, ny, length, closeness] = [0, 1, 2, 3].map(() => new Float64Array(count))
  for (let k = 0; k < count; k++) {
    const joint = next[group[k]]++
    const [a, b] = [ends[2 * k], ends[2 * k + 1]]
    const sign = coarse.cellOf[owner[a]] > coarse.cellOf[owner[b]] ? -1 : 1
    from[joint] = sign > 0 ? a : b
    to[joint] = sign > 0 ? b : a
    if (k < faces.count) {
      const [i, j] = [faces.left[k], faces.right[k]]
      face[joint] = sign * (k + 1)
      nx[joint] = sign * faces.nx[k] * faces.length[k]
      ny[joint] = sign * faces.ny[k] * faces.length[k]
      closeness[joint] = 1 / Math.hypot(x[j] - x[i], y[j] - y[i])
    } else {
      // On the outline the two halves have equal outer faces, which the difference takes out.
      nx[joint] = (sign * (openX[b] - openX[a])) / 2
      ny[joint] = (sign * (openY[b] - openY[a])) / 2
    }
    length[joint] = Math.sqrt(nx[joint] ** 2 + ny[joint] ** 2)
  }
  return { start, from, to, face, nx, ny, length, closeness }
}
