// A steady source of RATE g/s in a stream 2 m deep, at 0.5 m/s, with a transverse dispersion of 0.05 m²/s.
export const [RATE, DEPTH, SPEED, MIXING, THRESHOLD] = [10, 2, 0.5, 0.05, 0.5]
export const centreline = (s) => RATE / (DEPTH * Math.sqrt(4 * Math.PI * MIXING * SPEED * Math.max(s, 1)))
export const gaussian = (s, n) =>
  s < -1e-6 ? 0 : centreline(s) * Math.exp((-SPEED * n * n) / (4 * MIXING * Math.max(s, 1)))

// Its isoline has the half-width √(2 D s ln(L/s) / u), which is greatest at s = L/e.
export const LENGTH = (RATE / (DEPTH * THRESHOLD)) ** 2 / (4 * Math.PI * MIXING * SPEED)
export const WIDTH = 2 * Math.sqrt((2 * MIXING * LENGTH) / (SPEED * Math.E))
export const AREA = Math.sqrt((2 * Math.PI * MIXING) / SPEED) * ((2 * LENGTH) / 3) ** 1.5
