import type { Series } from './series.ts'

/** A curve that reaches this many points is thinned to half as many. */
const MOST_POINTS = 8192

/** A series that grows step by step, yet stays small. Its greatest value is always kept. */
export class Curve {
  private times: number[]
  private values: number[]

  constructor(series?: Series) {
    this.times = [...(series?.times ?? [])]
    this.values = [...(series?.values ?? [])]
  }

  add(time: number, value: number): void {
    const { times, values } = this
    const last = times.length - 1
    if (last >= 0 && time <= times[last]) return this.jump(value)
    if (last > 0 && value === values[last] && value === values[last - 1]) times[last] = time
    else this.append(time, value)
  }

  /** A sudden change at the last time. The value before it moves a hair earlier, to keep the times increasing. */
  private jump(value: number): void {
    const { times, values } = this
    const last = times.length - 1
    const time = times[last]
    const before = time * (1 - 1e-12)
    if (last === 0 || before <= times[last - 1]) values[last] = value
    else if (value !== values[last]) {
      times[last] = before
      this.append(time, value)
    }
  }

  private append(time: number, value: number): void {
    this.times.push(time)
    if (this.values.push(value) < MOST_POINTS) return
    const weight = importance(this.times, this.values)
    const least = weight.toSorted()[MOST_POINTS / 2]
    this.times = this.times.filter((_, k) => weight[k] > least)
    this.values = this.values.filter((_, k) => weight[k] > least)
  }

  series(): Series {
    return { times: Float64Array.from(this.times), values: Float64Array.from(this.values) }
  }
}

/**
 * The error at which Douglas and Peucker's method keeps each point. It is measured against the value itself, down to
 * a thousandth of the greatest, so that a faint first arrival keeps its time.
 */
function importance(times: number[], values: number[]): Float64Array {
  const last = times.length - 1
  const peak = values.reduce((best, value, k) => (value > values[best] ? k : best), 0)
  const floor = 1e-3 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-300)
  const weight = new Float64Array(times.length)
  weight[0] = weight[peak] = weight[last] = Infinity
  const spans = [0, peak, peak, last]
  while (spans.length > 0) {
    const [from, to] = spans.splice(-2)
    const slope = (values[to] - values[from]) / (times[to] - times[from])
    let worst = 0
    let split = from
    for (let k = from + 1; k < to; k++) {
      const miss = Math.abs(values[from] + slope * (times[k] - times[from]) - values[k])
      const error = miss / (Math.abs(values[k]) + floor)
      if (error <= worst) continue
      worst = error
      split = k
    }
    if (split === from) continue
    // Strictly less than the points that it hangs from, so that no two weights tie.
    weight[split] = Math.min(worst, Math.min(weight[from], weight[to]) * (1 - 1e-9))
    spans.push(from, split, split, to)
  }
  return weight
}
