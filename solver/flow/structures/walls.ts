// A closed face reflects waves, as a wall does. A wall of the mesh also damps those that are only a few cells long.
import { DEPTH, GAIN, GAIN_X, GAIN_Y, STRIDE } from '../kernel.ts'
import { BayOpening } from './bay.ts'
import type { Opening, Setting } from './opening.ts'

/** The cells that lie at closed faces, each with the unit normal out through them. */
export interface Walls {
  cells: Uint32Array
  normals: Float64Array
}

export function wallsOf(openings: Opening[]): Walls {
  const sums = new Map<number, [x: number, y: number, length: number]>()
  for (const opening of openings) {
    if (!(opening instanceof BayOpening) || !opening.bay.closesFace) continue
    const { normal, frontage } = opening.bay
    opening.ends.forEach(([cell], side) => {
      const [x, y, length] = sums.get(cell) ?? [0, 0, 1e-9]
      const outwards = side === 0 ? frontage : -frontage
      sums.set(cell, [x + outwards * normal[0], y + outwards * normal[1], length + frontage])
    })
  }
  return {
    cells: Uint32Array.from(sums.keys()),
    normals: Float64Array.from([...sums.values()].flatMap(([x, y, length]) => [x / length, y / length])),
  }
}

/**
 * A wall pushes back with s h u, where s = √(1.5 g h). Here h u is what the cell does not pass on, which is half its
 * gain. So a steady flow feels nothing.
 */
export function dampWaves({ kernel: { state }, gravity }: Setting, { cells, normals }: Walls): void {
  for (let k = 0; k < cells.length; k++) {
    const base = STRIDE * cells[k]
    const impulse = 0.5 * state[base + GAIN] * Math.sqrt(1.5 * gravity * state[base + DEPTH])
    state[base + GAIN_X] -= impulse * normals[2 * k]
    state[base + GAIN_Y] -= impulse * normals[2 * k + 1]
  }
}
