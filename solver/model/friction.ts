import type { Friction } from './model.ts'

/** The ratio of bed shear stress to ρ|u|². Nikuradse's law is Chézy's C = 18 log₁₀(12 h / kₛ). */
export function dragCoefficient(
  { law, values }: Friction,
  node: number,
  depth: number,
  gravity: number,
): number {
  const value = values[node]
  if (law === 'manning') return (gravity * value * value) / Math.cbrt(depth)
  return gravity / (18 * Math.log10(Math.max((12 * depth) / value, Math.E))) ** 2
}
