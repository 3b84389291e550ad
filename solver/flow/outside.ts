// The water beyond a free boundary: an even flow that begins as the initial state. See docs/flow.md.
import { DRY } from '../kernels/flow/layout.ts'
import type { Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import { dragCoefficient } from '../model/friction.ts'

export interface Outside {
  depth: number
  /** The velocity along the outward normal. */
  normal(time: number): number
}

/** For each face. Null at the level end of a channel, where Bristeau and Coussin's copy (6.41) is stable. */
export function outsideOf(model: Model, cells: Cells, boundary: number): (Outside | null)[] {
  const { initial, bed, friction, gravity } = model
  const { open, around, nodeOf } = cells
  const first = open.start[boundary]
  const pull = gravity * outwardFall(model, cells, boundary)
  return Array.from(open.cell.subarray(first, open.start[boundary + 1]), (cell, f) => {
    const node = nodeOf[cell]
    const neighbours = around.cell.subarray(around.start[cell], around.start[cell + 1])
    if (model.mesh.kind === 'channel' && neighbours.every((j) => bed[nodeOf[j]] === bed[node])) return null
    const depth = initial.depth[node]
    if (!(depth > DRY)) return { depth: 0, normal: () => 0 }
    const [u, v] = [initial.u[node], initial.v[node]]
    const start = u * open.nx[first + f] + v * open.ny[first + f]
    const obliquity = start === 0 ? 1 : Math.hypot(u, v) / Math.abs(start)
    const drag = friction ? (obliquity * dragCoefficient(friction, node, depth, gravity)) / depth : 0
    // An inflow is never hastened: the fall that drives it may be a dam's.
    const normal = (time: number): number =>
      start < 0
        ? Math.max(start, -speedAfter(time, -start, -pull, drag))
        : speedAfter(time, start, pull, drag)
    return { depth, normal }
  })
}

/** Solves du/dt = pull - drag u², for a pull that is not against the flow. */
function speedAfter(time: number, start: number, pull: number, drag: number): number {
  const rate = Math.sqrt(Math.max(0, pull) * drag)
  const span = rate > 0 ? Math.tanh(rate * time) / rate : time
  return (start + Math.max(0, pull) * span) / (1 + drag * start * span)
}

/** The slope of the initial surface down towards the boundary, fitted over its wet cells. */
function outwardFall({ initial }: Model, { open, around, nodeOf, x, y }: Cells, boundary: number): number {
  let [fall, weights] = [0, 0]
  for (let f = open.start[boundary]; f < open.start[boundary + 1]; f++) {
    const i = open.cell[f]
    for (const j of around.cell.subarray(around.start[i], around.start[i + 1])) {
      const depth = Math.min(initial.depth[nodeOf[i]], initial.depth[nodeOf[j]])
      const inward = (x[i] - x[j]) * open.nx[f] + (y[i] - y[j]) * open.ny[f]
      fall += depth * inward * (initial.level[nodeOf[j]] - initial.level[nodeOf[i]])
      weights += depth * inward * inward
    }
  }
  return weights > 0 ? fall / weights : 0
}
