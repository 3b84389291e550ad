// Exact solutions for reactions, dead zones and diffusers.

/** Streeter and Phelps's deficit after `days`, and when it is greatest. */
export function oxygenSag(
  decay: number,
  reaeration: number,
  demand: number,
  deficit: number,
): { deficit(days: number): number; worstAt: number } {
  const gap = reaeration - decay
  return {
    deficit: (days) =>
      ((decay * demand) / gap) * (Math.exp(-decay * days) - Math.exp(-reaeration * days)) +
      deficit * Math.exp(-reaeration * days),
    worstAt: Math.log((reaeration / decay) * (1 - (deficit * gap) / (decay * demand))) / gap,
  }
}

/** Bateman's solution: the share of a chain's first member that has become its last. The rates must differ. */
export function chainShare(rates: number[], days: number): number {
  const formed = rates.slice(0, -1).reduce((product, rate) => product * rate, 1)
  const term = (rate: number): number =>
    Math.exp(-rate * days) /
    rates.reduce((product, other) => product * (other === rate ? 1 : other - rate), 1)
  return formed * rates.reduce((sum, rate) => sum + term(rate), 0)
}

/** What is left of `a`, which reacts one for one with `b` at `rate` × a × b. */
export const secondOrder = (a: number, b: number, rate: number, days: number): number =>
  (a * (b - a)) / (b * Math.exp(rate * (b - a) * days) - a)

/** By Simpson's rule, to 1e-9. */
export function erf(x: number): number {
  const [end, pieces] = [Math.max(-6, Math.min(6, x)), 400]
  let sum = 0
  for (let k = 0; k <= pieces; k++)
    sum += (k === 0 || k === pieces ? 1 : 2 + 2 * (k % 2)) * Math.exp(-(((k * end) / pieces) ** 2))
  return (2 * sum * end) / (3 * pieces * Math.sqrt(Math.PI))
}

export interface StoringStream {
  speed: number
  dispersion: number
  share: number
  exchange: number
}

/**
 * The concentration `x` below a sudden release of 1 for each m² of the stream's section. Its Laplace transform is that of
 * advection and dispersion, with s + α s / (s + α / share) for s. That is inverted as a Fourier series of period `period`.
 */
export function storedCloud(
  { speed, dispersion, share, exchange }: StoringStream,
  x: number,
  period: number,
): (time: number) => number {
  const terms = Array.from({ length: 600 }, (_, k) => {
    const frequency = (2 * Math.PI * k) / period
    const back = exchange / share
    const delay = (exchange * frequency) / (frequency ** 2 + back ** 2)
    const [re, im] = [
      speed ** 2 + 4 * dispersion * delay * frequency,
      4 * dispersion * (frequency + delay * back),
    ]
    const [size, angle] = [Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2]
    const amplitude = Math.exp((x * (speed - size * Math.cos(angle))) / (2 * dispersion)) / size
    return {
      frequency,
      amplitude: k === 0 ? amplitude : 2 * amplitude,
      lag: angle + (x * size * Math.sin(angle)) / (2 * dispersion),
    }
  })
  return (time) =>
    terms.reduce(
      (sum, { frequency, amplitude, lag }) => sum + amplitude * Math.cos(frequency * time - lag),
      0,
    ) / period
}
