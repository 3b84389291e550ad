// A reach that fills or drains towards its steady state does so geometrically, so most of the way can be skipped.

/** Two spans' changes must have the same shape: the cosine between them is at least this. */
const ALIKE = 0.98
/** Below the first ratio the wait is short anyway. Above the second no outlet is felt yet, and the end is unknown. */
const RATIOS = [0.5, 0.985]
/** Falling short costs a few spans. Going too far could leave pools on the banks. */
const SHARE = 0.8

/** Aitken's extrapolation: for how many more spans to apply the latest rise of the depths at once. 0 where it is unsafe. */
export function spansToSkip(area: Float64Array, before: Float64Array, rise: Float64Array): number {
  let [stored, storedBefore, both, size, sizeBefore] = [0, 0, 0, 0, 0]
  for (let i = 0; i < before.length; i++) {
    stored += area[i] * rise[i]
    storedBefore += area[i] * before[i]
    both += area[i] * rise[i] * before[i]
    size += area[i] * rise[i] ** 2
    sizeBefore += area[i] * before[i] ** 2
  }
  const ratio = stored / storedBefore
  const isGeometric = both > ALIKE * Math.sqrt(size * sizeBefore) && ratio > RATIOS[0] && ratio < RATIOS[1]
  return isGeometric ? (SHARE * ratio) / (1 - ratio) : 0
}

/** `water` after rising for `seconds`, at its old velocities. No depth more than doubles or halves. */
export function risen(water: Float64Array, rise: Float64Array, seconds: number): Float64Array {
  return water.map((value, k) => {
    const i = Math.floor(k / 3)
    return value && value * Math.min(2, Math.max(0.5, 1 + (seconds * rise[i]) / water[3 * i]))
  })
}
