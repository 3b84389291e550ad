// Interpolates a surface at points that follow closely on one another, by walking from triangle to triangle.
import { fansOf, twinsOf } from './half-edges.ts'
import { nodeDistance } from './plane.ts'

interface Surface {
  x: Float64Array
  y: Float64Array
  values: Float64Array
  triangles: Uint32Array
}

/** An index is quicker than a longer walk. */
const MOST_STEPS = 48

export interface SurfaceWalk {
  /** Undefined where the point is far, or the way to it leaves the surface. */
  to(x: number, y: number): number | undefined
  from(triangle: number): void
  /** Of the triangle in which the last walk ended. */
  longestSide(): number
}

export function surfaceWalk(surface: Surface): SurfaceWalk {
  const { x, y, values, triangles } = surface
  const twins = twinsOf(triangles, fansOf(x.length, triangles))
  let edge = 0
  return {
    from: (triangle) => void (edge = 3 * triangle),
    longestSide: () =>
      Math.max(
        nodeDistance(surface, triangles[edge], triangles[edge + 1]),
        nodeDistance(surface, triangles[edge + 1], triangles[edge + 2]),
        nodeDistance(surface, triangles[edge + 2], triangles[edge]),
      ),
    to(px, py) {
      for (let step = 0; step < MOST_STEPS; step++) {
        const a = triangles[edge]
        const b = triangles[edge + 1]
        const c = triangles[edge + 2]
        const ofA = (x[b] - px) * (y[c] - py) - (x[c] - px) * (y[b] - py)
        const ofB = (x[c] - px) * (y[a] - py) - (x[a] - px) * (y[c] - py)
        const ofC = (x[a] - px) * (y[b] - py) - (x[b] - px) * (y[a] - py)
        const whole = ofA + ofB + ofC
        const least = whole > 0 ? Math.min(ofA, ofB, ofC) : Math.max(ofA, ofB, ofC)
        if (least / whole >= 0) {
          const value = (ofA / whole) * values[a] + (ofB / whole) * values[b] + (ofC / whole) * values[c]
          return Number.isFinite(value) ? value : undefined
        }
        const twin = twins[edge + (least === ofC ? 0 : least === ofA ? 1 : 2)]
        if (twin < 0) return undefined
        edge = twin - (twin % 3)
      }
      return undefined
    },
  }
}
