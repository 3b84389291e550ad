// A batch of small sparse matrices of one pattern, factored without pivoting: their diagonals dominate for short steps.
import { column, type Column } from './columns.ts'

export class SparseLu {
  /** Undefined where the entry is 0, before and after factoring. */
  readonly entries: (Column | undefined)[][]

  constructor(size: number, pattern: [row: number, column: number][]) {
    const entries = Array.from({ length: size }, (_, i) =>
      Array.from({ length: size }, (_, j) => (i === j ? column() : undefined)),
    )
    for (const [i, j] of pattern) entries[i][j] ??= column()
    for (let k = 0; k < size; k++)
      for (let i = k + 1; i < size; i++)
        for (let j = k + 1; entries[i][k] && j < size; j++) if (entries[k][j]) entries[i][j] ??= column()
    this.entries = entries
  }

  setDiagonal(values: Column, count: number): void {
    this.entries.forEach((row, i) =>
      row.forEach((entry, j) => (i === j ? entry!.set(values) : entry?.fill(0, 0, count))),
    )
  }

  factor(count: number): void {
    const { entries } = this
    entries.forEach((pivotRow, k) => {
      for (let i = k + 1; i < entries.length; i++) {
        const factor = entries[i][k]
        if (!factor) continue
        divide(factor, pivotRow[k]!, count)
        for (let j = k + 1; j < entries.length; j++)
          subtractProduct(entries[i][j]!, pivotRow[j], factor, count)
      }
    })
  }

  /** In place. */
  solve(values: Column[], count: number): void {
    const { entries } = this
    for (let i = 0; i < entries.length; i++)
      for (let j = 0; j < i; j++) subtractProduct(values[i], entries[i][j], values[j], count)
    for (let i = entries.length - 1; i >= 0; i--) {
      for (let j = i + 1; j < entries.length; j++) subtractProduct(values[i], entries[i][j], values[j], count)
      divide(values[i], entries[i][i]!, count)
    }
  }
}

function divide(out: Column, by: Column, count: number): void {
  for (let i = 0; i < count; i++) out[i] /= by[i]
}

function subtractProduct(out: Column, a: Column | undefined, b: Column, count: number): void {
  if (a) for (let i = 0; i < count; i++) out[i] -= a[i] * b[i]
}
