import { toMap, type Viewport } from './camera.ts'

interface Points {
  x: Float64Array
  y: Float64Array
}

const CELL_PIXELS = 4

/** Those in view, and one alone from each small square of the screen: a dense cloud would otherwise hide its colours. */
export function spacedParticles({ x, y }: Points, view: Viewport): Points {
  const size = CELL_PIXELS * view.metresPerPixel
  // The squares are fixed to the ground, so that panning picks the same particles.
  const [west, south] = toMap(view, [0, view.height]).map((metres) => Math.floor(metres / size))
  const [columns, rows] = [view.width, view.height].map((pixels) => Math.ceil(pixels / CELL_PIXELS) + 1)
  const taken = new Uint8Array(columns * rows)
  const kept: number[] = []
  for (let i = 0; i < x.length; i++) {
    const column = Math.floor(x[i] / size) - west
    const row = Math.floor(y[i] / size) - south
    if (column < 0 || column >= columns || row < 0 || row >= rows || taken[row * columns + column]) continue
    taken[row * columns + column] = 1
    kept.push(i)
  }
  return { x: Float64Array.from(kept, (i) => x[i]), y: Float64Array.from(kept, (i) => y[i]) }
}
