// A difference in arrival has no value where only one of the two scenarios arrives, and that is where they differ most.
import { valueIn, WET_DEPTH, type VariableKind } from '../../../../solver/index.ts'
import { locatorOf } from '../../../map/locator.ts'
import { nodeValues, variableOf, type Choice } from './frames.ts'
import { otherRun, substanceIn } from './other-run.ts'
import type { Run } from './run.ts'

/** At each node: 1 where only this scenario arrives, -1 where only the other does, and else 0. */
export function loneArrivals(ours: Float32Array, theirs: (node: number) => number | undefined): Int8Array {
  return Int8Array.from(ours, (time, node) => {
    const other = theirs(node)
    return other === undefined ? 0 : Number(Number.isFinite(time)) - Number(Number.isFinite(other))
  })
}

/** Its difference is an afflux, which likewise has no value where only one scenario is wet. */
export const isOfFlood = (kind: VariableKind): boolean => kind === 'maxLevel' || kind === 'maxDepth'

const wetOnly = (depths: Float32Array): Float32Array =>
  depths.map((depth) => (depth > WET_DEPTH ? depth : NaN))

export async function loadLoneArrivals(run: Run, choice: Choice): Promise<Int8Array | undefined> {
  const other =
    choice.minus &&
    (['arrival', 'wetAt'].includes(choice.kind) || isOfFlood(choice.kind)) &&
    (await otherRun(choice.minus, run))
  if (!other) return undefined
  const [ours, theirs] = await Promise.all(
    isOfFlood(choice.kind)
      ? [run, other].map((each) => nodeValues(each, { kind: 'maxDepth' }).then(wetOnly))
      : [
          nodeValues(run, variableOf(choice, 0)),
          nodeValues(
            other,
            variableOf({ ...choice, substance: substanceIn(other, run, choice.substance) }, 0),
          ),
        ],
  )
  const { mesh } = run.model
  if (other.model.mesh === mesh) return loneArrivals(ours, (node) => theirs[node])
  const locator = locatorOf(other.model.mesh)
  return loneArrivals(ours, (node) => {
    const stencil = locator.stencil(mesh.x[node], mesh.y[node])
    return stencil ? valueIn(stencil, theirs) : undefined
  })
}
