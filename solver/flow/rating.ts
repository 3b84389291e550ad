import { firstAbove, type Series } from '../base/series.ts'

/** A rating curve's outflow. Its end segments are continued, but not into an inflow. */
export function ratedOutflow({ times: levels, values }: Series, level: number): number {
  if (levels.length === 1) return values[0]
  const next = Math.min(Math.max(firstAbove(levels, level), 1), levels.length - 1)
  const slope = (values[next] - values[next - 1]) / (levels[next] - levels[next - 1])
  return Math.max(Math.min(0, values[0]), values[next - 1] + slope * (level - levels[next - 1]))
}

/**
 * The outflow that meets both the curve and the wave that leaves the model, along which the level falls by
 * 1 / `admittance` for each m³/s more than the inner `outflow`. Solving them together keeps a steep curve stable.
 */
export function coupledOutflow(rating: Series, level: number, outflow: number, admittance: number): number {
  const plain = ratedOutflow(rating, level)
  let low = Math.min(outflow, plain)
  let high = Math.max(outflow, plain)
  for (let halving = 0; halving < 50 && high - low > 1e-12 * Math.abs(high); halving++) {
    const middle = (low + high) / 2
    if (ratedOutflow(rating, level + (outflow - middle) / admittance) > middle) low = middle
    else high = middle
  }
  return (low + high) / 2
}
