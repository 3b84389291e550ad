// Places along a line, by their distance from its start. Beyond its ends it goes on straight.
import type { Point } from '../base/errors.ts'
import { firstAbove } from '../base/series.ts'
import { between, distance } from './plane.ts'

export class Polyline {
  readonly points: Point[]
  readonly chainages: number[] = [0]
  readonly length: number

  /** A point that repeats the one before is left out. */
  constructor(points: Point[]) {
    this.points = points.filter((point, k) => k === 0 || distance(point, points[k - 1]) > 0)
    for (let k = 1; k < this.points.length; k++)
      this.chainages.push(this.chainages[k - 1] + distance(this.points[k - 1], this.points[k]))
    this.length = this.chainages.at(-1)!
  }

  /** `offset` is to the line's right. */
  at(chainage: number, offset = 0): Point {
    const k = this.segmentAt(chainage)
    const share = (chainage - this.chainages[k]) / (this.chainages[k + 1] - this.chainages[k])
    const [x, y] = between(this.points[k], this.points[k + 1], share)
    const [nx, ny] = this.normalAt(chainage)
    return [x + offset * nx, y + offset * ny]
  }

  /** From its left to its right. */
  normalAt(chainage: number): Point {
    const k = this.segmentAt(chainage)
    const [a, b] = [this.points[k], this.points[k + 1]]
    const length = distance(a, b)
    return [(b[1] - a[1]) / length, (a[0] - b[0]) / length]
  }

  private segmentAt(chainage: number): number {
    return Math.max(0, Math.min(this.points.length - 2, firstAbove(this.chainages, chainage) - 1))
  }
}
