// Friction laws, and typical values.
import type { Draft } from '../../../solver/index.ts'
import type { NumberRule } from '../../ui/numbers.ts'

export type FrictionLaw = 'manning' | 'strickler' | 'nikuradse'

export const FRICTION_LAWS: Record<FrictionLaw, { label: string; unit: string; rule: NumberRule }> = {
  manning: { label: 'Manning’s n', unit: 's/m¹ᐟ³', rule: { min: 0 } },
  strickler: { label: 'Strickler’s K', unit: 'm¹ᐟ³/s', rule: { above: 0 } },
  nikuradse: { label: 'Nikuradse’s kₛ', unit: 'm', rule: { min: 0 } },
}

/** Manning's n of a clean natural river. */
export const DEFAULT_FRICTION = 0.03

/** Manning's n: low, usual and high. */
export const TYPICAL_FRICTION: [surface: string, low: number, usual: number, high: number][] = [
  ['Concrete', 0.011, 0.013, 0.017],
  ['Asphalt road', 0.013, 0.016, 0.02],
  ['Earth canal, clean', 0.018, 0.022, 0.025],
  ['River, clean and straight', 0.025, 0.03, 0.033],
  ['River, winding, with pools', 0.033, 0.04, 0.045],
  ['Stream with cobbles, boulders', 0.04, 0.05, 0.07],
  ['River, sluggish and weedy', 0.05, 0.07, 0.08],
  ['Short grass', 0.025, 0.03, 0.035],
  ['Field crops', 0.03, 0.04, 0.05],
  ['Light brush', 0.04, 0.06, 0.08],
  ['Forest', 0.08, 0.1, 0.12],
]

export const frictionLaw = (draft: Draft): FrictionLaw | undefined =>
  Object.keys(draft.friction ?? {})[0] as FrictionLaw | undefined

/** By K = 1/n, and Strickler's K = 26 / kₛ^(1/6), to three digits. Infinite for a Strickler K with no friction. */
export function convertFriction(value: number, from: FrictionLaw, to: FrictionLaw): number {
  if (from === to) return value
  const n = from === 'manning' ? value : from === 'strickler' ? 1 / value : value ** (1 / 6) / 26
  return Number((to === 'manning' ? n : to === 'strickler' ? 1 / n : (26 * n) ** 6).toPrecision(3))
}
