// Least squares in the unit cube by Levenberg's and Marquardt's method, with the runs of each Jacobian side by side.
import { dot } from './sampling.ts'

/** Null where the model cannot be run at a point. */
export type Residuals = (points: number[][]) => Promise<(number[] | null)[]>

export interface Descent {
  point: number[]
  residuals: number[]
  /** A column for each axis, taken at the last point but one, or at the last. */
  jacobian: number[][]
  converged: boolean
}

/** Wide enough to stand above the noise of a flow that has only nearly settled. */
const DIFFERENCE = 0.01
const LONGEST_STEP = 0.35
const SHORTEST_STEP = 2e-4
const RETRIES = 5

/** The inverse of a positive definite matrix, by Gauss and Jordan's elimination. */
export function inverse(matrix: number[][]): number[][] {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))])
  rows.forEach((_, k) => {
    const pivot = (rows[k] = rows[k].map((value, _, row) => value / row[k]))
    rows.forEach((row, i) => i !== k && (rows[i] = row.map((value, j) => value - row[k] * pivot[j])))
  })
  return rows.map((row) => row.slice(matrix.length))
}

export const normalMatrix = (columns: number[][], ridge: number): number[][] =>
  columns.map((a, i) => columns.map((b, j) => dot(a, b) + (i === j ? ridge : 0)))

const clamp = (share: number): number => Math.max(0, Math.min(1, share))

async function jacobianAt(residualsAt: Residuals, point: number[], residuals: number[]): Promise<number[][]> {
  const steps = point.map((share) => (share + DIFFERENCE > 1 ? -DIFFERENCE : DIFFERENCE))
  const moved = await residualsAt(steps.map((step, axis) => point.with(axis, point[axis] + step)))
  return moved.map((other, axis) =>
    residuals.map((value, i) => (other ? (other[i] - value) / steps[axis] : 0)),
  )
}

/** Axes that the step would take out of the cube are held at its face, and the rest are solved for again. */
function dampedStep(point: number[], residuals: number[], jacobian: number[][], damping: number): number[] {
  const ridge = damping * Math.max(...jacobian.map((column) => dot(column, column))) + 1e-300
  let free = [...point.keys()]
  for (;;) {
    const columns = free.map((axis) => jacobian[axis])
    const gradient = columns.map((column) => dot(column, residuals))
    const solved = inverse(normalMatrix(columns, ridge)).map((row) => -dot(row, gradient))
    const inside = free.filter((axis, k) => (solved[k] < 0 ? point[axis] > 0 : point[axis] < 1))
    if (inside.length === free.length) {
      const shortening = Math.min(1, LONGEST_STEP / Math.max(...solved.map(Math.abs)))
      return point.map((share, axis) => clamp(share + (shortening * solved[free.indexOf(axis)] || 0)))
    }
    free = inside
  }
}

/** Stops when a step gains less than `tolerance` of the sum of squares. Null where the start cannot be run. */
export async function descend(
  residualsAt: Residuals,
  start: number[],
  { iterations, tolerance }: { iterations: number; tolerance: number },
): Promise<Descent | null> {
  const [first] = await residualsAt([start])
  if (!first) return null
  let [point, residuals, damping] = [start, first, 1e-4]
  let jacobian: number[][] = []
  const ended = (converged: boolean): Descent => ({ point, residuals, jacobian, converged })
  for (let iteration = 0; iteration < iterations; iteration++) {
    jacobian = await jacobianAt(residualsAt, point, residuals)
    const cost = dot(residuals, residuals)
    for (let retry = 0; ; retry++) {
      const next = dampedStep(point, residuals, jacobian, damping)
      const step = next.map((share, axis) => share - point[axis])
      if (retry === RETRIES || step.every((change) => Math.abs(change) < SHORTEST_STEP)) return ended(true)
      const [found] = await residualsAt([next])
      const gain = found ? cost - dot(found, found) : 0
      if (gain > 0) {
        ;[point, residuals] = [next, found!]
        if (gain < tolerance * cost && retry === 0) return ended(true)
        damping /= 5
        break
      }
      const expected = residuals.map(
        (value, i) => value + step.reduce((sum, change, axis) => sum + change * jacobian[axis][i], 0),
      )
      if (cost - dot(expected, expected) < tolerance * cost) return ended(true)
      damping = Math.max(damping * 10, 1e-3)
    }
  }
  return ended(false)
}
