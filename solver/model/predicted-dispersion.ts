// The dispersion along a river, where no dye test has measured it.

/**
 * m²/s, from width and depth (m), speed and shear velocity (m/s). It is the least-squares power law of the 71 field values
 * that Tayfur and Singh (2005) tabulate. Fitted without the value in hand, it errs as little as the best published formula.
 */
export function predictedDispersion(width: number, depth: number, speed: number, shear: number): number {
  if (!(depth > 0 && shear > 0)) return 0
  return 4.86 * (width / depth) ** 0.874 * (speed / shear) ** 0.862 * depth * shear
}

/** 69 of those 71 lie within this factor of the prediction. */
export const PREDICTION_FACTOR = 5

/** Mixing across a river and over its depth, as multiples of depth × shear velocity (Fischer and others 1979). */
export const MIXING = { across: 0.6, vertical: 0.067 }
