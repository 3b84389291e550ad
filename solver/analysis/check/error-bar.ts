// A range for one answer, from its values on cells twice and half as large.
//
// Where the three values converge, Richardson's extrapolation gives the value on cells of no size, and the range spreads
// round that by a safety factor times the step, as in Roache's grid convergence index. Meshes that engineers can afford
// are seldom in the asymptotic range, so the range also allows for a last change that was small by chance.
import type { Range } from '../../record/results.ts'
import type { Trend } from './types.ts'

export interface Readings {
  value: number
  finer: number
  /** With the cells of both flow and transport twice as large, and with those of transport alone. */
  coarser?: number
  coarserTransport?: number
  /** The least half-width: what time steps and interpolation leave open at any resolution. */
  floor: number
}

const SAFETY = 1.25
/** The schemes are of second order, and of first at fronts and at the water's edge. */
const ORDERS = { least: 1, most: 2 }
/** A change is not believed to shrink more than this from one halving to the next. */
const SHRINKING = 3
/** Of the last change, where it cannot be extrapolated. */
const SPREAD = { oscillates: 1.5, diverges: 2.5, unconfirmed: 1.25 }

export function errorBar(readings: Readings): Range & { trend: Trend; order: number | null } {
  const { value, finer, coarser, coarserTransport, floor } = readings
  const last = finer - value
  const before = coarser === undefined ? undefined : value - coarser
  const earlier = Math.max(Math.abs(before ?? 0), Math.abs(value - (coarserTransport ?? value)))
  const change = Math.max(Math.abs(last), earlier / SHRINKING)
  const round = (centre: number, half: number): Range => ({
    low: Math.min(value, centre - Math.max(half, floor)),
    high: Math.max(value, centre + Math.max(half, floor)),
  })
  if (2 * change <= floor) return { ...round(finer, floor), trend: 'agrees', order: null }
  if (before !== undefined && last * before > 0 && Math.abs(last) < Math.abs(before)) {
    const order = Math.log2(before / last)
    const rest = last / (2 ** Math.min(ORDERS.most, Math.max(ORDERS.least, order)) - 1)
    return { ...round(finer + rest, Math.max(SAFETY * Math.abs(rest), change)), trend: 'converges', order }
  }
  const trend =
    before === undefined ? 'unconfirmed' : Math.abs(last) <= Math.abs(before) ? 'oscillates' : 'diverges'
  const ahead = trend === 'oscillates' ? 0 : last / 2
  return { ...round(finer + ahead, SPREAD[trend] * change), trend, order: null }
}
