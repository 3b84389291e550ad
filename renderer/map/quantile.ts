const SAMPLE = 20_000

/** The value that `share` of the finite values lie under, from an even sample of a large array. */
export function quantile(values: ArrayLike<number>, share: number): number | null {
  const stride = Math.ceil(values.length / SAMPLE)
  const sample: number[] = []
  for (let i = 0; i < values.length; i += stride) if (Number.isFinite(values[i])) sample.push(values[i])
  return Float64Array.from(sample).sort()[Math.round(share * (sample.length - 1))] ?? null
}
