// Where the water of a settling flow can go, and where it goes round.
import { DRY } from '../../kernels/flow/layout.ts'
import type { Passage } from '../../model/structure-types.ts'
import { portTotals } from '../../record/layout.ts'
import { DEPTH, LEVEL, STRIDE } from '../kernel.ts'
import type { Stepper } from '../stepper.ts'

/** An eddy that turns less than this share of the river's discharge cannot unsettle it. */
const WEAK_EDDY = 0.01

/** Whether water joins every inflow to a boundary that can let it out. Rain finds its own way. */
export function reachesOutlet({ model, cells, kernel }: Stepper): boolean {
  const { state, layout, tables } = kernel
  const { around } = cells
  const isWet = (cell: number): boolean => state[STRIDE * cell + DEPTH] > DRY
  const portsOf = ({ first, end }: (typeof layout.owners)[number]): number[] => [
    ...layout.ports.cell.subarray(first, end),
  ]
  const isOutlet = ({ kind, index }: (typeof layout.owners)[number]): boolean =>
    kind === 'boundary' && !('discharge' in model.boundaries[index].condition)
  const reached = new Set(layout.owners.filter(isOutlet).flatMap(portsOf).filter(isWet))
  const linked = new Map<number, number[]>()
  for (const { from, to } of model.structures.flatMap(({ passages }): Passage[] => passages))
    for (const [a, b] of [
      [from, to],
      [to, from],
    ])
      linked.set(cells.cellOf[a], [...(linked.get(cells.cellOf[a]) ?? []), cells.cellOf[b]])
  for (const i of reached) {
    for (let k = around.start[i]; k < around.start[i + 1]; k++) {
      const j = around.cell[k]
      if (
        isWet(j) &&
        Math.max(state[STRIDE * i + LEVEL], state[STRIDE * j + LEVEL]) > tables!.faces.floor[around.face[k]]
      )
        reached.add(j)
    }
    for (const j of linked.get(i) ?? []) if (isWet(j)) reached.add(j)
  }
  const inlets = layout.owners.filter((owner) => owner.kind === 'boundary' && !isOutlet(owner))
  const feeders = inlets.length > 0 ? inlets : layout.owners.filter(({ kind }) => kind === 'source')
  return reached.size > 0 && feeders.every((owner) => portsOf(owner).some((cell) => reached.has(cell)))
}

/** Groups of the cells that lie on or between closed loops of strong discharges: all that are left when ends are peeled off. */
export function findEddies({ cells, kernel }: Stepper, rates: Float64Array): number[][] {
  const { count, faces, around } = cells
  const least = WEAK_EDDY * portTotals(kernel.layout, rates).in
  const outward = (i: number, k: number): number =>
    (faces.left[around.face[k]] === i ? 1 : -1) * rates[around.face[k]]
  const [entering, leaving] = [new Int32Array(count), new Int32Array(count)]
  for (let i = 0; i < count; i++)
    for (let k = around.start[i]; k < around.start[i + 1]; k++) {
      if (outward(i, k) > least / 4) leaving[i]++
      if (outward(i, k) < -least / 4) entering[i]++
    }
  const gone = Uint8Array.from(entering, (_, i) => Number(entering[i] === 0 || leaving[i] === 0))
  const queue = [...gone.keys()].filter((i) => gone[i])
  for (const i of queue)
    for (let k = around.start[i]; k < around.start[i + 1]; k++) {
      const j = around.cell[k]
      if (gone[j] || !(Math.abs(outward(i, k)) > least / 4)) continue
      if (--(outward(i, k) > 0 ? entering : leaving)[j] > 0) continue
      gone[j] = 1
      queue.push(j)
    }
  const eddies: number[][] = []
  for (let seed = gone.indexOf(0); least > 0 && seed >= 0; seed = gone.indexOf(0, seed)) {
    const eddy = [seed]
    gone[seed] = 1
    for (const i of eddy)
      for (const j of around.cell.subarray(around.start[i], around.start[i + 1])) {
        if (!gone[j]) eddy.push(j)
        gone[j] = 1
      }
    eddies.push(eddy)
  }
  return eddies
}

/** The water, less the pools that another flow left behind where this one does not reach. */
export function withoutStrandedWater(stepper: Stepper, rates: Float64Array): Float64Array {
  const { cells, kernel, model } = stepper
  const { around, nodeOf } = cells
  const { state, layout, tables } = kernel
  const trickle = 1e-9 * portTotals(layout, rates).in
  const reached = new Set([...layout.ports.cell, ...layout.links.from, ...layout.links.to])
  for (const i of reached)
    for (let k = around.start[i]; k < around.start[i + 1]; k++) {
      const [j, f] = [around.cell[k], around.face[k]]
      const enters = (j > i ? rates[f] : -rates[f]) > trickle
      if (enters || Math.min(state[STRIDE * i + LEVEL], state[STRIDE * j + LEVEL]) > tables!.faces.floor[f])
        reached.add(j)
    }
  const water = stepper.water()
  nodeOf.forEach((node, i) => {
    if (!reached.has(i)) water.set([Math.min(water[3 * i], model.initial.depth[node]), 0, 0], 3 * i)
  })
  return water
}
