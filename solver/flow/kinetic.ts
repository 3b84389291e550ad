// The half fluxes of a state (h, u) along u's axis, for the box function χ (Bristeau and Coussin, 4.13).
// Those against the axis are their mirror images: pass -u.

export function halfMass(h: number, u: number, g: number): number {
  const s = Math.sqrt(1.5 * g * h)
  const a = Math.max(0, u - s)
  const b = Math.max(0, u + s)
  return (s * (b * b - a * a)) / (6 * g)
}

export function halfMomentum(h: number, u: number, g: number): number {
  const s = Math.sqrt(1.5 * g * h)
  const a = Math.max(0, u - s)
  const b = Math.max(0, u + s)
  return (s * (b * b * b - a * a * a)) / (9 * g)
}
