// The dispersion in each cell of a 1D channel, where it is not one number.
import { WET_DEPTH } from '../base/limits.ts'
import { cellWidth } from '../mesh/mesh.ts'
import { dragCoefficient } from '../model/friction.ts'
import { MIXING, predictedDispersion } from '../model/predicted-dispersion.ts'
import type { FlowState } from './flow-state.ts'

/** Fills the kernel's column for the loaded window. */
export function setChannelDispersion(water: FlowState): void {
  const { mesh, transport, friction, gravity, sources } = water.model
  const { dispersion } = transport
  if (mesh.kind !== 'channel' || typeof dispersion === 'number' || 'along' in dispersion) return
  const out = water.kernel.column('isotropic', mesh.x.length)
  if ('values' in dispersion) return out.set(dispersion.values)
  water.kernel.run.findVelocities()
  const releases = sources.filter((source) => source.kind === 'mass').map(({ at }) => at[0])
  for (let cell = 0; cell < out.length; cell++) {
    const [width, depth, speed] = [
      cellWidth(mesh, cell),
      water.meanDepth(cell),
      Math.abs(water.velocity[2 * cell]),
    ]
    const shear =
      depth > WET_DEPTH && friction ? speed * Math.sqrt(dragCoefficient(friction, cell, depth, gravity)) : 0
    out[cell] = dispersion.predicted * predictedDispersion(width, depth, speed, shear)
    if (!dispersion.developing || !(out[cell] > 0)) continue
    // Shear disperses a cloud only as it mixes across the river, whose slowest mode dies out over this distance.
    const mixingLength = (speed * width ** 2) / (Math.PI ** 2 * MIXING.across * depth * shear)
    out[cell] *= -Math.expm1(-Math.min(...releases.map((x) => Math.abs(mesh.x[cell] - x))) / mixingLength)
  }
}
