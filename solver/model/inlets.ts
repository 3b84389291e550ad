// Culvert inlets by name: the constants of FHWA's HDS-5, and the usual entrance loss.
import type { InletConstants, InletName } from '../case/structures.ts'

export interface Inlet extends InletConstants {
  label: string
  shape: 'round' | 'box'
  entranceLoss: number
  slopeFactor: number
}

export const USUAL_SLOPE_FACTOR = -0.5
export const USUAL_ENTRANCE_LOSS = 0.5

const inlet = (
  label: string,
  shape: Inlet['shape'],
  [form, K, M, c, Y]: [1 | 2, number, number, number, number],
  entranceLoss: number,
  slopeFactor = USUAL_SLOPE_FACTOR,
): Inlet => ({ label, shape, form, K, M, c, Y, entranceLoss, slopeFactor })

// prettier-ignore
export const INLETS: Record<InletName, Inlet> = {
  'concrete-square-headwall': inlet('Concrete, square edge in a headwall', 'round', [1, 0.0098, 2, 0.0398, 0.67], 0.5),
  'concrete-groove-headwall': inlet('Concrete, groove end in a headwall', 'round', [1, 0.0018, 2, 0.0292, 0.74], 0.2),
  'concrete-groove-projecting': inlet('Concrete, groove end projecting', 'round', [1, 0.0045, 2, 0.0317, 0.69], 0.2),
  'metal-headwall': inlet('Corrugated metal in a headwall', 'round', [1, 0.0078, 2, 0.0379, 0.69], 0.5),
  'metal-mitred': inlet('Corrugated metal, mitred to the slope', 'round', [1, 0.021, 1.33, 0.0463, 0.75], 0.7, 0.7),
  'metal-projecting': inlet('Corrugated metal, projecting', 'round', [1, 0.034, 1.5, 0.0553, 0.54], 0.9),
  'bevelled-ring': inlet('Ring with 45° bevels', 'round', [1, 0.0018, 2.5, 0.03, 0.74], 0.2),
  'box-flared-wingwalls': inlet('Wingwalls flared 30° to 75°', 'box', [1, 0.026, 1, 0.0347, 0.81], 0.4),
  'box-square-headwall': inlet('Square edges in a headwall', 'box', [1, 0.061, 0.75, 0.04, 0.8], 0.5),
  'box-parallel-wingwalls': inlet('Parallel wingwalls', 'box', [1, 0.061, 0.75, 0.0423, 0.82], 0.7),
  'box-chamfered-headwall': inlet('Headwall with chamfers', 'box', [2, 0.515, 0.667, 0.0375, 0.79], 0.5),
  'box-bevelled-headwall': inlet('Headwall with 45° bevels', 'box', [2, 0.495, 0.667, 0.0314, 0.82], 0.2),
}
