// The water outside a free boundary: as it was at the start. See docs/flow.md for why it is not always a plain copy.
import { DRY } from '../kernels/flow/layout.ts'
import type { Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import { dragCoefficient } from './friction.ts'

export interface Outside {
  depth: number
  /** Along the outward normal, at the start. */
  normal: number
  /** The velocity falls as 1 / (1 + slowing × time). */
  slowing: number
}

/** For an open face. Null at the level end of a channel, where Bristeau and Coussin's copy (6.41) is stable. */
export function outsideOf(model: Model, { open, around, nodeOf }: Cells, face: number): Outside | null {
  const { initial, bed, friction, gravity } = model
  const cell = open.cell[face]
  const node = nodeOf[cell]
  const neighbours = around.cell.subarray(around.start[cell], around.start[cell + 1]).map((j) => nodeOf[j])
  if (model.mesh.kind === 'channel' && neighbours.every((other) => bed[other] === bed[node])) return null
  const depth = initial.depth[node]
  if (!(depth > DRY)) return { depth: 0, normal: 0, slowing: 0 }
  const [u, v] = [initial.u[node], initial.v[node]]
  // A sloping surface is taken to balance friction. A level one cannot.
  const isLevel = neighbours.every(
    (other) => initial.depth[other] <= DRY || initial.level[other] === initial.level[node],
  )
  const drag = friction && isLevel ? dragCoefficient(friction, node, depth, gravity) : 0
  return { depth, normal: u * open.nx[face] + v * open.ny[face], slowing: (drag * Math.hypot(u, v)) / depth }
}
