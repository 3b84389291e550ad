// The three kinds of 1D mesh in section 6.5 of Audusse and Bristeau (2002).
import type { Case } from '../case/schema.ts'
import { rounded } from '../case/example.ts'

export type Spacing = 'regular' | 'perturbed' | 'random'

/** A perturbed point moves by up to this share of the spacing. */
const PERTURBATION = 0.75

/**
 * The paper does not print its points. Its flow steps in Tables 2 and 3 give the smallest cell as these shares of
 * the mean. Its transport steps in Table 2 grow as much, so that cell lies by the dam, where the water moves at once.
 */
const SMALLEST = { perturbed: 1 / 2.9, random: 1 / 13.3 }

function isLikeThePapers(faces: number[], smallest: number): boolean {
  const cells = faces.slice(1).map((face, k) => face - faces[k])
  const least = Math.min(...cells)
  const place = (faces[cells.indexOf(least)] - faces[0]) / (faces.at(-1)! - faces[0])
  return Math.abs(least / smallest - 1) < 0.05 && Math.abs(place - 0.5) < 0.05
}

/** `count` points from `from` to `to`, each in a cell that reaches halfway to its neighbours. */
export function channel(from: number, to: number, count: number, spacing: Spacing): Case['mesh'] {
  const step = (to - from) / (count - 1)
  if (spacing === 'regular') return { line: { from: from - step / 2, to: to + step / 2, cells: count } }
  let seed = 2002
  const uniform = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647
  const point = (_: unknown, k: number): number =>
    from +
    (spacing === 'random' ? (to - from) * uniform() : step * (k + 1 + PERTURBATION * (2 * uniform() - 1)))
  for (;;) {
    const inner = Array.from({ length: count - 2 }, point).sort((a, b) => a - b)
    const points = [from - step, from, ...inner, to, to + step]
    const faces = points.slice(1).map((x, k) => rounded((points[k] + x) / 2, 3))
    if (isLikeThePapers(faces, SMALLEST[spacing] * step)) return { line: { faces } }
  }
}
