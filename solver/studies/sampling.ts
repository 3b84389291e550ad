// Latin hypercube samples (McKay, Beckman and Conover, 1979), and the statistics that are taken of their answers.
import { Random } from '../transport/particles/random.ts'
import type { Law } from './schema.ts'

/** Newton's method on the normal distribution's Taylor series, which from 0 closes in from one side. */
export function normalQuantile(share: number): number {
  let x = 0
  for (let iteration = 0; iteration < 100; iteration++) {
    let [sum, term] = [x, x]
    for (let k = 3; Math.abs(term) > 1e-17 * Math.abs(sum); k += 2) sum += term *= (x * x) / k
    const step = (share - 0.5) * Math.sqrt(2 * Math.PI) * Math.exp((x * x) / 2) - sum
    x += step
    if (Math.abs(step) < 1e-9 || Math.abs(x) > 7) break
  }
  return x
}

/** The value that this share of the draws lies below. */
export function quantileOfLaw(law: Law, share: number): number {
  if ('uniform' in law) return law.uniform[0] + share * (law.uniform[1] - law.uniform[0])
  if ('logUniform' in law) return law.logUniform[0] * (law.logUniform[1] / law.logUniform[0]) ** share
  if ('normal' in law) return law.normal[0] + law.normal[1] * normalQuantile(share)
  if ('logNormal' in law) return law.logNormal[0] * law.logNormal[1] ** normalQuantile(share)
  if ('choice' in law) return law.choice[Math.floor(share * law.choice.length)]
  const [low, mode, high] = law.triangular
  return share * (high - low) < mode - low
    ? low + Math.sqrt(share * (high - low) * (mode - low))
    : high - Math.sqrt((1 - share) * (high - low) * (high - mode))
}

/** `count` points in the unit cube, with one in each of `count` equal slices of every axis. */
export function latinHypercube(count: number, axes: number, seed: number): number[][] {
  const columns = Array.from({ length: axes }, (_, axis) => {
    const random = new Random(seed, axis)
    const shares = Array.from({ length: count }, (_, slice) => (slice + random.next()) / count)
    for (let i = count - 1; i > 0; i--) {
      const j = Math.floor(random.next() * (i + 1))
      ;[shares[i], shares[j]] = [shares[j], shares[i]]
    }
    return shares
  })
  return Array.from({ length: count }, (_, i) => columns.map((shares) => shares[i]))
}

export interface Percentiles {
  p5: number | null
  p50: number | null
  p95: number | null
}

/**
 * The k-th of n sorted values stands at (k − ½) ÷ n, the middle of its slice (Hazen's rule). Null is a time that never
 * came, which is later than any other.
 */
export function percentilesOf(values: (number | null)[]): Percentiles {
  const sorted = Float64Array.from(values, (value) => value ?? Infinity).sort()
  const at = (share: number): number | null => {
    const place = Math.max(0, Math.min(sorted.length - 1, share * sorted.length - 0.5))
    const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]]
    return Number.isFinite(high) ? low + (place % 1) * (high - low) : null
  }
  return { p5: at(0.05), p50: at(0.5), p95: at(0.95) }
}

/** Counted from the middle rank. Ties share their mean. */
export function ranksOf(values: (number | null)[]): number[] {
  const numbers = values.map((value) => value ?? Infinity)
  const order = [...numbers.keys()].sort(
    (a, b) => Number(numbers[a] > numbers[b]) - Number(numbers[a] < numbers[b]),
  )
  const ranks: number[] = new Array(values.length)
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && numbers[order[to]] === numbers[order[from]]) to++
    for (const i of order.slice(from, to)) ranks[i] = (from + to - order.length) / 2
  }
  return ranks
}

export const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i]
  return sum
}

/** Spearman's coefficient, from two lists of ranks. It is 0 where either does not vary. */
export const rankCorrelation = (a: number[], b: number[]): number =>
  dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0
