// A cell's halves of the outline's edges merge into one face, with the mean normal (Bristeau and Coussin, 4.1).
import type { OuterFaces } from './cells.ts'

/** Each cell's share of the outline, as its outward normal times its length. */
export type OuterShares = Map<number, [number, number]>

export function addShare(shares: OuterShares, cell: number, x: number, y: number): void {
  const [oldX, oldY] = shares.get(cell) ?? [0, 0]
  shares.set(cell, [oldX + x, oldY + y])
}

type Share = [cell: number, normal: [number, number]]

/** The two sides of a slit's tip cancel, and leave no face. */
export function keptShares(shares: OuterShares): Share[] {
  return [...shares].filter(([, [x, y]]) => x !== 0 || y !== 0).sort((a, b) => a[0] - b[0])
}

export function outerFaces(shares: Share[]): OuterFaces {
  const length = Float64Array.from(shares, ([, [x, y]]) => Math.hypot(x, y))
  return {
    count: shares.length,
    cell: Uint32Array.from(shares, ([cell]) => cell),
    nx: length.map((size, f) => shares[f][1][0] / size),
    ny: length.map((size, f) => shares[f][1][1] / size),
    length,
  }
}
