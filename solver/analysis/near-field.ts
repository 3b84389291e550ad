// How far below a source the water is mixed over the depth, and so from where a depth-averaged model applies.
import { WET_DEPTH } from '../base/limits.ts'
import { cellWidth } from '../mesh/mesh.ts'
import { dragCoefficient } from '../model/friction.ts'
import type { Source } from '../model/model.ts'
import { MIXING } from '../model/predicted-dispersion.ts'
import type { Frames } from '../record/results.ts'

/** A release at one side is mixed to 5% after this many u L² / ε (Fischer and others 1979, chapter 5). */
const MIXED = 0.4
/** The shear velocity over the speed, where the model has no friction to tell it. */
const USUAL_SHEAR = 0.1

export interface MixingLengths {
  /** m, for a release at the bed or the surface that has no momentum or buoyancy of its own. */
  overDepth: number
  /** m, for a release at a bank. Only in a 1D channel, which takes that mixing as done. */
  across: number | null
}

/** With the water of the frame in which the release ends, or the last. Null where that is dry or still. */
export function mixingLengths(results: Frames, source: Source): MixingLengths | null {
  const { mesh, friction, gravity } = results.model
  const frame = results.times.findLastIndex(
    (time, k) => k === 0 || results.times[k - 1] < source.end || time <= source.end,
  )
  const { depth, u, v } = results.flow(frame)
  const wet = [...source.stencil.nodes].filter(
    (node) => depth[node] > WET_DEPTH && Math.hypot(u[node], v[node]) > 1e-3,
  )
  if (wet.length === 0) return null
  const node = wet.reduce((deepest, each) => (depth[each] > depth[deepest] ? each : deepest))
  const shear = (friction && Math.sqrt(dragCoefficient(friction, node, depth[node], gravity))) || USUAL_SHEAR
  const length = (across: number, mixing: number): number =>
    (MIXED * across ** 2) / (mixing * depth[node] * shear)
  return {
    overDepth: length(depth[node], MIXING.vertical),
    across: mesh.kind === 'channel' ? length(cellWidth(mesh, node), MIXING.across) : null,
  }
}
