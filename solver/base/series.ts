/** Values at increasing times: linear between them, and held beyond. */
export interface Series {
  times: Float64Array
  values: Float64Array
}

export function constantSeries(value: number): Series {
  return { times: Float64Array.of(0), values: Float64Array.of(value) }
}

export function seriesFromPairs(pairs: readonly (readonly [number, number])[]): Series {
  return { times: Float64Array.from(pairs, (p) => p[0]), values: Float64Array.from(pairs, (p) => p[1]) }
}

/** The index of the first entry that is greater than `value`. */
export function firstAbove(sorted: ArrayLike<number>, value: number): number {
  let low = 0
  let high = sorted.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle] > value) high = middle
    else low = middle + 1
  }
  return low
}

export function valueAt({ times, values }: Series, time: number): number {
  const next = firstAbove(times, time)
  if (next === 0) return values[0]
  if (next === times.length) return values[next - 1]
  const share = (time - times[next - 1]) / (times[next] - times[next - 1])
  return values[next - 1] + share * (values[next] - values[next - 1])
}

/** The exact mean from `from` to `to`. */
export function meanOver(series: Series, from: number, to: number): number {
  const { times, values } = series
  let next = firstAbove(times, from)
  if (next === times.length || times[next] >= to) return valueAt(series, (from + to) / 2)
  let sum = 0
  let time = from
  let value = valueAt(series, from)
  for (; next < times.length && times[next] < to; next++) {
    sum += (times[next] - time) * (value + values[next])
    time = times[next]
    value = values[next]
  }
  sum += (to - time) * (value + valueAt(series, to))
  return sum / (2 * (to - from))
}

/** The greatest value from `from` to `to`. */
export function maxOver(series: Series, from: number, to: number): number {
  const { times, values } = series
  let most = Math.max(valueAt(series, from), valueAt(series, to))
  for (let i = firstAbove(times, from); i < times.length && times[i] < to; i++)
    most = Math.max(most, values[i])
  return most
}
