// Anderson's acceleration of the iteration x ← x + f(x), in the form of Walker and Ni (2011).

const MEMORY = 12

export class Anderson {
  /** Differences of weighted f, and of x + f, from one iterate to the next. */
  private readonly steps: Float32Array[] = []
  private readonly moves: Float32Array[] = []
  private products: number[][] = []
  private overlaps: number[] = []
  private readonly lastStep: Float64Array
  private readonly lastTarget: Float64Array
  private count = -1

  constructor(size: number) {
    this.lastStep = new Float64Array(size)
    this.lastTarget = new Float64Array(size)
  }

  restart(): void {
    this.count = -1
    this.products = []
    this.overlaps = []
  }

  /** Takes f and x + f, and turns the second into the combination of recent ones whose weighted f is least. */
  mix(step: Float64Array, target: Float64Array, weight: Float64Array): void {
    const { lastStep, lastTarget, steps, moves, products, overlaps } = this
    const slot = Math.max(0, this.count) % MEMORY
    const newStep = (steps[slot] ??= new Float32Array(step.length))
    const newMove = (moves[slot] ??= new Float32Array(step.length))
    let overlap = 0
    for (let k = 0; k < step.length; k++) {
      const weighted = step[k] * weight[k]
      newStep[k] = weighted - lastStep[k]
      newMove[k] = target[k] - lastTarget[k]
      overlap += newStep[k] * weighted
      lastStep[k] = weighted
      lastTarget[k] = target[k]
    }
    const held = Math.min(++this.count, MEMORY)
    if (held === 0) return
    products[slot] = []
    for (let m = 0; m < held; m++) {
      products[m][slot] = products[slot][m] = dot(steps[m], newStep)
      // Each older difference's product with f moves by its product with the newest.
      overlaps[m] = m === slot ? overlap : overlaps[m] + products[m][slot]
    }
    leastSquares(products, overlaps).forEach((share, m) => subtract(target, share, moves[m]))
  }
}

function dot(a: Float32Array, b: Float32Array): number {
  let [x, y, z] = [0, 0, 0]
  for (let k = 0; k < a.length; k += 3) {
    x += a[k] * b[k]
    y += a[k + 1] * b[k + 1]
    z += a[k + 2] * b[k + 2]
  }
  return x + y + z
}

function subtract(from: Float64Array, share: number, values: Float32Array): void {
  for (let k = 0; k < from.length; k++) from[k] -= share * values[k]
}

/** The normal equations, by Gauss and Jordan, with a little on the diagonal against differences that are nearly alike. */
function leastSquares(products: number[][], right: number[]): number[] {
  const rows = products.map((row, i) => [
    ...row.map((value, j) => (i === j ? value * (1 + 1e-5) + 1e-300 : value)),
    right[i],
  ])
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k]
      for (let j = k; j < row.length; j++) row[j] -= factor * pivot[j]
    }
  })
  return rows.map((row, k) => row[rows.length] / row[k])
}
