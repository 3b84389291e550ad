// Streaks that drift with the current. They show its direction and relative speed, not true travel times.
import type { ScreenGrid } from './screen-grid.ts'

export const TRACE_SPACING = 4
const PIXELS_FOR_EACH = 170
const MOST = 3000
const LIFE = 2.5
/** Pixels a second, at the reference speed. */
const PACE = 55
/** Seconds in which a streak's tail fades to 1/e. */
const FADING = 0.3

export class Traces {
  private readonly x = new Float32Array(MOST)
  private readonly y = new Float32Array(MOST)
  private readonly life = new Float32Array(MOST)
  private grid: ScreenGrid | null = null
  private water: number[] = []
  private reference = 1

  follow(grid: ScreenGrid, reference: number): void {
    this.grid = grid
    this.reference = reference
    this.water = []
    for (let i = 0; i < grid.u.length; i++) if (!Number.isNaN(grid.u[i])) this.water.push(i)
  }

  restart(): void {
    this.life.fill(0)
  }

  advance(ink: CanvasRenderingContext2D, seconds: number, colour: string): void {
    if (!this.grid) return
    const { x, y, life, water } = this
    const { left, top, spacing, columns, rows, u, v } = this.grid
    ink.globalCompositeOperation = 'destination-out'
    ink.fillStyle = `rgb(0 0 0 / ${1 - Math.exp(-seconds / FADING)})`
    ink.fillRect(0, 0, columns * spacing, rows * spacing)
    ink.globalCompositeOperation = 'source-over'
    ink.beginPath()
    const count = Math.min(MOST, (water.length * spacing ** 2) / PIXELS_FOR_EACH)
    const stride = (PACE * seconds) / (this.reference * spacing)
    for (let i = 0; i < count; i++) {
      const column = Math.round(x[i])
      const cell = column >= 0 && column < columns ? Math.round(y[i]) * columns + column : -1
      life[i] -= seconds
      if (life[i] > 0 && Number.isFinite(u[cell])) {
        ink.moveTo(left + x[i] * spacing, top + y[i] * spacing)
        x[i] += stride * u[cell]
        y[i] -= stride * v[cell]
        ink.lineTo(left + x[i] * spacing, top + y[i] * spacing)
      } else {
        const start = water[Math.floor(Math.random() * water.length)]
        x[i] = (start % columns) + Math.random() - 0.5
        y[i] = Math.floor(start / columns) + Math.random() - 0.5
        life[i] = LIFE * Math.random()
      }
    }
    ink.lineWidth = 1.1
    ink.strokeStyle = colour
    ink.stroke()
  }
}
